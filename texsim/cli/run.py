"""`texsim run`: simulate, print the results table, write the output folder."""

import argparse
import sys
from dataclasses import replace
from pathlib import Path

from texsim.cli import BAD_INPUT
from texsim.cli.console import exit_on_termination, folder_name, plus_minus, print_notice
from texsim.cli.options import add_cluster, add_runs, add_scenario, add_tolerance
from texsim.cli.own_code import add_own_code, own_code, prints_aside
from texsim.studies.limits import DEFAULT_MAX_RUNS


def configure(parser: argparse.ArgumentParser) -> None:
    add_scenario(parser)
    add_runs(parser, "how many times to simulate, each with other drivers")
    add_tolerance(parser)
    add_cluster(parser)
    add_own_code(parser)
    parser.add_argument(
        "--out",
        type=folder_name,
        metavar="DIR",
        help="the output folder (default SCENARIO-results)",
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
        help="also write the SAE J2735 messages; about 270 MB and a minute for a busy hour's run",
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
    from texsim.library import INTERPRETED
    from texsim.outputs.results_json import as_json
    from texsim.report.progress import progress_bar
    from texsim.report.table import results_table
    from texsim.scenario.io.reading import load
    from texsim.scenario.resolve.conflicts import COARSE_STEP, LONGEST_STEP
    from texsim.scenario.resolve.to_site import brief_warnings
    from texsim.simulation import traffic
    from texsim.stepping.own_code import OwnCode
    from texsim.studies.replicate import RunRequest, replicate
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
    study = RunRequest.of(
        scenario,
        args.runs,
        args.seed,
        trajectories=args.trajectories,
        events=args.events,
        messages=args.messages,
        pcap=args.pcap,
        ssam=args.ssam,
    )
    with prints_aside():
        study = replace(study, code=OwnCode.of(own_code(args), study.site))
    tolerance = None
    if args.tolerance is not None:
        measure, most = args.measure or "control_delay", args.max_runs or DEFAULT_MAX_RUNS
        tolerance = Tolerance.read(args.tolerance, study.site, measure, most)
    elif args.measure or args.max_runs:
        print("--measure and --max-runs go with --tolerance. Add it, as in 5%.", file=sys.stderr)
        return BAD_INPUT
    for warning in brief_warnings(scenario):
        print_notice("Warning", warning)
    if args.events and study.site.signal is None:
        print_notice("Warning", "There is no signal, so --events has nothing to write.")
    if args.ssam and not study.site.conflicts and study.site.step > LONGEST_STEP:
        print_notice("Warning", f"run.step: {COARSE_STEP} Use step = 0.1 for --ssam.")
    if not traffic.COMPILED:
        print_notice("Note", INTERPRETED)
    with exit_on_termination(), progress_bar("Simulating") as progress, prints_aside():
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
        print(results_table(study.site, results, plus_minus()), flush=True)
    for warning in results["warnings"]:
        print_notice("Warning", warning)
    if out is not None:
        print(f"Results are in {out}", file=sys.stderr)
    return 0
