"""`texsim live`: one run at the pace of the clock, with messages over UDP and NTCIP."""

from __future__ import annotations

import argparse
import math
import os
import sys
from collections.abc import Callable
from contextlib import closing
from dataclasses import replace
from typing import TYPE_CHECKING

from texsim.cli import BAD_INPUT
from texsim.cli.console import exit_on_termination, folder_name, plus_minus, print_notice
from texsim.cli.options import add_scenario, whole_number
from texsim.live.addresses import LOOPBACK, Address, is_loopback, parse
from texsim.studies.limits import DEFAULT_SEED, LIMITS

if TYPE_CHECKING:
    from texsim.live.session import Session

FLASHED = 1
"""The exit status of a run whose signal went to flashing red."""
ANY_PORT = Address(LOOPBACK, 0)
FORM = "[HOST:]PORT"


def configure(parser: argparse.ArgumentParser) -> None:
    add_scenario(parser)
    parser.epilog = "An address without a host is on this machine alone, at 127.0.0.1."
    add = parser.add_argument
    add(
        "--speed",
        type=_number(0.01, 1000.0),
        default=1.0,
        metavar="X",
        help="simulated seconds to a real one (0.01 to 1,000; default 1)",
    )
    add(
        "--seed",
        type=whole_number(*LIMITS["seed"]),
        default=DEFAULT_SEED,
        metavar="N",
        help=f"the same seed gives the same arrivals (default {DEFAULT_SEED})",
    )
    add("--out", type=folder_name, metavar="DIR", help="also write the usual output folder")
    add("--json", action="store_true", help="print results.json in place of the table")
    add("--events", action="store_true", help="with --out, write the signal's event log")
    add("--messages", action="store_true", help="with --out, write messages.jsonl")

    add = parser.add_argument_group("J2735 messages").add_argument
    add(
        "--send",
        type=_address(1),
        metavar=FORM,
        help="where every message goes (default: each type to its usual port on this machine)",
    )
    add(
        "--listen",
        type=_address(0),
        metavar=FORM,
        help="where BSMs and SRMs come (default: a free port)",
    )
    add("--no-radio", action="store_true", help="neither send messages nor take any")

    add = parser.add_argument_group("NTCIP 1202").add_argument
    add("--ntcip", type=_address(0), metavar=FORM, help="serve the controller here; 0 is any port")
    add("--allow-writes", action="store_true", help="let SNMP place calls and change the timing")
    add("--no-traffic", action="store_true", help="be only a controller, for another to drive")
    add("--controller", type=_address(1), metavar=FORM, help="drive this external controller")
    add(
        "--community",
        type=_community,
        default=b"public",
        metavar="NAME",
        help="for --ntcip or --controller (default public)",
    )
    add(
        "--timeout",
        type=_number(0.1, 60.0),
        default=2.0,
        metavar="S",
        help="the silence after which --controller counts as lost (0.1 to 60; default 2)",
    )
    add(
        "--batch",
        type=whole_number(1, 32),
        default=16,
        metavar="N",
        help="the most objects in a request to --controller (1 to 32; default 16)",
    )


def execute(args: argparse.Namespace) -> int:
    # Imported here so that --help and a mistyped option answer at once.
    from texsim.control.factory import make_controller
    from texsim.control.mirror import Mirror
    from texsim.library import INTERPRETED
    from texsim.live.pacing import NOTABLE_LAG, PacedClock
    from texsim.live.session import Session
    from texsim.outputs.results_json import as_json
    from texsim.report.table import results_table
    from texsim.runs import Run
    from texsim.scenario.io.reading import load
    from texsim.scenario.resolve.to_site import resolve, warnings_of
    from texsim.simulation.traffic import COMPILED
    from texsim.stepping.simulation import STEERED
    from texsim.studies.replicate import RunRequest
    from texsim.studies.single_run import SingleRun

    scenario = load(args.scenario, args.set)
    site = resolve(scenario)
    if mistake := _usage_error(args, site.signal is not None):
        print(mistake, file=sys.stderr)
        return BAD_INPUT
    for warning in warnings_of(scenario):
        _warn(warning)
    if not COMPILED:
        print_notice("Note", INTERPRETED)
    if args.no_traffic:
        site = replace(site, crosswalks=(), preemptions=())
    clock = PacedClock(args.speed, _warn)
    maker = Mirror if args.controller else make_controller
    run = Run(site, args.seed, 1, events=args.events, clock=clock, controller=maker)
    run.open = not args.no_traffic
    study = RunRequest.of(scenario, 1, args.seed, events=args.events)
    study = replace(study, messages=args.messages)
    with exit_on_termination(), closing(SingleRun(study, run, args.out)) as single:
        with Session(run, _warn) as session:
            _join(session, args)
            _print_status(
                f"Running {run.world.measured_to:g} s at speed {args.speed:g}. Ctrl-C stops."
            )
            session.start()
            single.recorder.advance_to(single.recorder.last_step)
            if not args.no_traffic:
                _print_status("The measured period is over. Running on until its traffic has left.")
            record = single.run_to_end()
        if session.listener and (account := session.listener.account()):
            session.warn(account)
        if clock.worst_lag > NOTABLE_LAG:
            session.warn(f"The run fell behind the clock, by {clock.worst_lag:.1f} s at the most.")
        results = single.publish(record, session.warnings + [STEERED] * session.steered)
    if args.json:
        print(as_json(results), end="", flush=True)
    elif not args.no_traffic:
        print(results_table(site, results, plus_minus()), flush=True)
    for warning in [] if args.no_traffic else results["warnings"]:
        if warning not in (*session.warnings, STEERED):
            _warn(warning)
    if args.out is not None:
        _print_status(f"Results are in {args.out}")
    return FLASHED if run.controller and run.controller.fault else 0


def destinations(send: Address | None) -> dict[str, Address]:
    from texsim.outputs.messages import PORTS

    return {kind: send or Address(LOOPBACK, port) for kind, port in PORTS.items()}


def _join(session: Session, args: argparse.Namespace) -> None:
    if not args.no_radio:
        places = destinations(args.send)
        session.send(places)
        each = ", ".join(f"{kind} {address.port}" for kind, address in places.items())
        _print_status(f"Sending messages to {args.send or f'{LOOPBACK}, by port: {each}'}")
        _print_status(f"Taking BSMs and SRMs at {session.listen(args.listen or ANY_PORT)}")
    if args.ntcip:
        bound = session.serve_controller(args.ntcip, args.community, args.allow_writes)
        _print_status(
            f"Serving NTCIP at {bound}, {'with writes' if args.allow_writes else 'read-only'}"
        )
        if args.allow_writes and not is_loopback(bound.host):
            _warn("SNMP sends its community in the clear, so keep this to a closed network.")
    if args.controller:
        session.drive(args.controller, args.community, args.timeout, args.batch)
        _print_status(f"Driving the controller at {args.controller}")
        if args.speed != 1.0:
            _warn(f"The controller too must run at {args.speed:g} times real time.")


def _usage_error(args: argparse.Namespace, has_signal: bool) -> str | None:
    rules = [
        (
            (args.ntcip or args.controller) and not has_signal,
            f"{args.scenario}: signal: there is none, so there is no controller for NTCIP. "
            "Add a [signal], or leave out --ntcip and --controller.",
        ),
        (
            args.ntcip and args.controller,
            "--ntcip serves the built-in controller, which --controller replaces. Give only one.",
        ),
        (
            (args.allow_writes or args.no_traffic) and not args.ntcip,
            "--allow-writes and --no-traffic go with --ntcip. Add it, as in --ntcip 1161.",
        ),
        (
            args.no_radio and (args.send or args.listen),
            "--no-radio leaves nothing for --send or --listen. Give one or the other.",
        ),
        (
            (args.events or args.messages) and args.out is None,
            "--events and --messages write files. Add --out DIR.",
        ),
    ]
    return next((text for broken, text in rules if broken), None)


def _print_status(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def _warn(text: str) -> None:
    print_notice("Warning", text)


def _address(lowest_port: int) -> Callable[[str], Address]:
    def read(text: str) -> Address:
        try:
            return parse(text, lowest_port)
        except ValueError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return read


def _number(lowest: float, highest: float) -> Callable[[str], float]:
    def read(text: str) -> float:
        try:
            number = float(text)
        except ValueError:
            number = math.nan
        if not lowest <= number <= highest:
            raise argparse.ArgumentTypeError(
                f"{text!r} is not allowed. Give a number from {lowest:g} to {highest:,g}."
            )
        return number

    return read


def _community(text: str) -> bytes:
    name = os.fsencode(text)
    if not 1 <= len(name) <= 64:
        raise argparse.ArgumentTypeError("give a name of 1 to 64 characters.")
    return name
