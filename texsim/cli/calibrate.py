"""`texsim calibrate`: fit keys of a scenario to observations."""

import argparse
import sys

from texsim.cli import BAD_INPUT
from texsim.cli.options import add_count, add_scenario
from texsim.cli.study import add_ranges, add_scenario_copy, add_study, run_study, varied_keys


def configure(parser: argparse.ArgumentParser) -> None:
    add_scenario(parser)
    parser.add_argument(
        "observed",
        metavar="OBSERVED",
        help='a CSV or xlsx file with headings such as "movement,volume,delay,max queue"',
    )
    add_ranges(parser, "a key to fit; with none, the errors are only measured", required=False)
    add_count(parser, "trials", "how many values to try; by default 12, and 12 for each key", None)
    add_scenario_copy(parser)
    add_study(parser, "how many fresh runs measure the errors; the search grows in proportion")


def execute(args: argparse.Namespace) -> int:
    from texsim.studies.field.calibrate import calibrate

    if args.copy and not args.vary:
        print("With nothing to fit, -o has no scenario to write. Add --vary.", file=sys.stderr)
        return BAD_INPUT
    inputs = (args.scenario, args.observed, varied_keys(args))
    own = {"trials": args.trials, "runs": args.runs}
    return run_study(
        args, "calibrate", inputs[:1], lambda options: calibrate(*inputs, **own, **options)
    )
