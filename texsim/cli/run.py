"""`texsim run`: simulate, print the results table, write the output folder."""

import argparse
import signal
import sys
import textwrap
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from texsim.cli import BAD_INPUT
from texsim.cli.options import add_cluster, add_scenario, add_tolerance, whole_number
from texsim.studies.limits import DEFAULT_MAX_RUNS, DEFAULT_RUNS, DEFAULT_SEED, LIMITS


def configure(parser: argparse.ArgumentParser) -> None:
    add_scenario(parser)
    for name, default, meaning in (
        ("runs", DEFAULT_RUNS, "how many times to simulate, each with other drivers"),
        ("seed", DEFAULT_SEED, "the same seed gives the same results"),
        ("jobs", None, "how many runs go on at once"),
    ):
        lowest, highest = LIMITS[name]
        parser.add_argument(
            f"--{name}",
            type=whole_number(lowest, highest),
            default=default,
            metavar="N",
            help=f"{meaning} ({lowest:,} to {highest:,}; default {default or 'one per core'})",
        )
    add_tolerance(parser)
    add_cluster(parser)
    parser.add_argument(
        "--out", type=_folder, metavar="DIR", help="the output folder (default SCENARIO-results)"
    )
    parser.add_argument(
        "--json",
        action="store_true",
        help="print results.json in place of the table, and write no files without --out",
    )
    parser.add_argument(
        "--trajectories",
        action="store_true",
        help="also write where every vehicle is at every step; about 100 MB a busy hour's run",
    )
    parser.add_argument(
        "--events",
        action="store_true",
        help="also write the signal's high-resolution event log, as ATSPM tools read it",
    )
    parser.add_argument(
        "--messages",
        action="store_true",
        help="also write the SAE J2735 messages; about 200 MB and a minute for a busy hour's run",
    )
    parser.add_argument(
        "--pcap", action="store_true", help="also write those messages as a capture of UDP packets"
    )
    parser.add_argument(
        "--ssam",
        action="store_true",
        help="also write each run's trajectories for SSAM; about 100 MB a busy hour's run",
    )
    parser.add_argument(
        "--conflicts",
        action="store_true",
        help="add SSAM's conflicts to the results, as a [conflicts] table in the scenario does",
    )
    parser.add_argument(
        "--emissions",
        action="store_true",
        help="add fuel and emissions to the results, as an [emissions] table in the scenario does",
    )


def execute(args: argparse.Namespace) -> int:
    # Imported here so that --help and a mistyped option answer at once.
    from texsim import simulation
    from texsim.library import INTERPRETED
    from texsim.outputs.document import as_json
    from texsim.report.progress import progress_bar
    from texsim.report.table import results_table
    from texsim.scenario.conflicts import COARSE_STEP, LONGEST_STEP
    from texsim.scenario.reading import load
    from texsim.scenario.resolve import resolve, resolved, warnings_of
    from texsim.studies.replicate import Study, replicate
    from texsim.studies.tolerance import Tolerance

    out = args.out or (None if args.json else Path(f"{Path(args.scenario).stem}-results"))
    if args.trajectories and out is None:
        print("--json alone writes no files. Add --out DIR for --trajectories.", file=sys.stderr)
        return BAD_INPUT
    if args.events and out is None:
        print("--json alone writes no files. Add --out DIR for --events.", file=sys.stderr)
        return BAD_INPUT
    if (args.messages or args.pcap) and out is None:
        flag = "--messages" if args.messages else "--pcap"
        print(f"--json alone writes no files. Add --out DIR for {flag}.", file=sys.stderr)
        return BAD_INPUT
    if args.ssam and out is None:
        print("--json alone writes no files. Add --out DIR for --ssam.", file=sys.stderr)
        return BAD_INPUT
    added = [
        f"{table}.enabled=true" for table in ("conflicts", "emissions") if getattr(args, table)
    ]
    scenario = load(args.scenario, args.set + added)
    study = Study(
        resolve(scenario),
        resolved(scenario),
        args.runs,
        args.seed,
        args.trajectories,
        events=args.events,
        messages=args.messages,
        pcap=args.pcap,
        ssam=args.ssam,
    )
    tolerance = None
    if args.tolerance is not None:
        measure, most = args.measure or "control_delay", args.max_runs or DEFAULT_MAX_RUNS
        tolerance = Tolerance.read(args.tolerance, study.site, measure, most)
    elif args.measure or args.max_runs:
        print("--measure and --max-runs go with --tolerance. Add it, as in 5%.", file=sys.stderr)
        return BAD_INPUT
    for warning in warnings_of(scenario):
        _tell("Warning", warning)
    if args.events and study.site.signal is None:
        _tell("Warning", "There is no signal, so --events has nothing to write.")
    if args.ssam and not study.site.conflicts and study.site.step > LONGEST_STEP:
        _tell("Warning", f"run.step: {COARSE_STEP} Use step = 0.1 for --ssam.")
    if not simulation.COMPILED:
        _tell("Note", INTERPRETED)
    with _ending_tidily(), progress_bar("Simulating") as progress:
        results = replicate(
            study,
            jobs=args.jobs,
            out=out,
            progress=progress,
            tolerance=tolerance,
            cluster=args.cluster,
        )
    if args.json:
        print(as_json(results), end="", flush=True)
    else:
        print(results_table(study.site, results, _plus_minus()), flush=True)
    for warning in results["warnings"]:
        _tell("Warning", warning)
    if out is not None:
        print(f"Results are in {out}", file=sys.stderr)
    return 0


def _folder(text: str) -> Path:
    if not text.strip():
        raise argparse.ArgumentTypeError("the name is empty. Name a folder.")
    return Path(text)


def _tell(kind: str, message: str) -> None:
    from texsim.report.table import WIDTH, printable

    text = f"{kind}: {printable(message)}"
    if sys.stderr.isatty():
        text = textwrap.fill(
            text, WIDTH, subsequent_indent="  ", break_long_words=False, break_on_hyphens=False
        )
    print(text, file=sys.stderr)


def _plus_minus() -> str:
    return "±" if "±".encode(sys.stdout.encoding or "utf-8", "ignore") else "+/-"


@contextmanager
def _ending_tidily() -> Iterator[None]:
    """Turn a request to end into an exit, so that workers and half-written files go too."""
    names = ("SIGTERM", "SIGHUP") if threading.current_thread() is threading.main_thread() else ()
    numbers = [getattr(signal, name) for name in names if hasattr(signal, name)]
    # One that is ignored, as under nohup, stays so.
    numbers = [number for number in numbers if signal.getsignal(number) == signal.SIG_DFL]
    for number in numbers:
        signal.signal(number, lambda received, _: sys.exit(128 + received))
    try:
        yield
    finally:
        for number in numbers:
            signal.signal(number, signal.SIG_DFL)
