"""`texsim validate`: compare the simulator with field data, the HCM and theory."""

import argparse
import json
import os
import sys
from pathlib import Path
from typing import get_args

from texsim.cli.options import whole_number
from texsim.library import INTERPRETED
from texsim.problems import refusal
from texsim.report.progress import progress_bar
from texsim.safekeeping import write_output
from texsim.scenario.io.reading import load
from texsim.scenario.profiles import BehaviorParameters, Profile
from texsim.scenario.resolve.to_site import resolve, warnings_of
from texsim.simulation.traffic import COMPILED
from texsim.studies.limits import DEFAULT_SEED, LIMITS
from texsim.studies.validation import text
from texsim.studies.validation.harness import ValidationSetup
from texsim.studies.validation.layouts import crossroads, leg, with_signs
from texsim.studies.validation.page import page
from texsim.studies.validation.suite import EXPERIMENTS, validate
from texsim.studies.workers import usable_cores

MISSED = 1


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "scenario", nargs="?", metavar="SCENARIO", help="test this scenario's [behavior]"
    )
    parser.add_argument("--profile", choices=get_args(Profile), help="test this profile")
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="behavior.KEY=VALUE",
        help="change one key of [behavior]; may be repeated",
    )
    parser.add_argument(
        "--only",
        nargs="+",
        action="extend",
        choices=EXPERIMENTS,
        metavar="NAME",
        help=f"carry out only these experiments: {', '.join(EXPERIMENTS)}",
    )
    parser.add_argument(
        "--quick", action="store_true", help="fewer cases and shorter runs, to the same targets"
    )
    parser.add_argument(
        "--seed",
        type=whole_number(*LIMITS["seed"]),
        default=DEFAULT_SEED,
        metavar="N",
        help=f"the same seed gives the same results (default {DEFAULT_SEED})",
    )
    parser.add_argument(
        "--jobs",
        type=whole_number(*LIMITS["jobs"]),
        metavar="N",
        help="how many experiments go on at once (default one per core)",
    )
    parser.add_argument(
        "--out", type=_page_file, metavar="FILE.html", help="also write a page of plots"
    )
    form = parser.add_mutually_exclusive_group()
    form.add_argument("--json", action="store_true", help="print JSON in place of the table")
    form.add_argument("--markdown", action="store_true", help="print the table as Markdown")


def execute(args: argparse.Namespace) -> int:
    bench = ValidationSetup(_rules(args), args.quick, args.seed)
    if not COMPILED:
        print(f"Note: {INTERPRETED}", file=sys.stderr)
    with progress_bar("Validating") as progress:
        results = validate(bench, args.only or EXPERIMENTS, args.jobs or usable_cores(), progress)
    if args.json:
        print(json.dumps(text.document(results), indent=2, allow_nan=False), flush=True)
    else:
        print((text.markdown if args.markdown else text.terminal_table)(results), flush=True)
    if args.out:
        write_output(args.out, page(results))
        print(f"The plots are in {args.out}", file=sys.stderr)
    return MISSED if results.misses else 0


def _page_file(name: str) -> Path:
    """Checked now, so that a slip costs neither minutes of waiting nor a scenario file."""
    path = Path(name)
    if path.suffix.casefold() not in (".html", ".htm") or path.is_dir():
        raise argparse.ArgumentTypeError(f"{name!r} is no HTML file. Name one, as in plots.html.")
    folder = next(parent for parent in path.absolute().parents if parent.exists())
    if not folder.is_dir() or not os.access(folder, os.W_OK):
        raise argparse.ArgumentTypeError(f"{folder} is not a folder that can be written to.")
    return path


def _rules(args: argparse.Namespace) -> BehaviorParameters:
    for setting in args.set:
        if setting.partition("=")[0].partition(".")[0].strip() != "behavior":
            raise refusal(
                f"--set {setting}",
                "the experiments build their own intersections, and take only [behavior].",
                "Give a key such as behavior.saturation_flow=1750.",
            )
    settings = [f"behavior.profile={args.profile}"] * bool(args.profile) + args.set
    plain = with_signs(crossroads(NB=leg(["T"], {"T": 100})), "none", "stop")
    scenario = load(plain if args.scenario is None else args.scenario, settings)
    for warning in warnings_of(scenario):
        if warning.startswith("behavior"):
            print(f"Warning: {warning}", file=sys.stderr)
    return resolve(scenario).behavior
