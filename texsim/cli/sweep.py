"""`texsim sweep`: any keys of a scenario over a grid of values."""

import argparse

from texsim.cli.options import add_scenario
from texsim.cli.own_code import add_own_code, own_code
from texsim.cli.study import add_grid, add_study, run_study, varied_keys


def configure(parser: argparse.ArgumentParser) -> None:
    add_scenario(parser)
    add_grid(parser)
    parser.add_argument(
        "--measure",
        action="append",
        default=[],
        metavar="NAME",
        help="what to report, as in NBL.queue_95; may be repeated (default control_delay, volume, "
        "stops and queue_95)",
    )
    add_study(parser, "how many runs of each case")
    add_own_code(parser)


def execute(args: argparse.Namespace) -> int:
    from texsim.studies.sweep import sweep

    source, vary, own = (
        args.scenario,
        varied_keys(args),
        {"measures": args.measure, "runs": args.runs, **own_code(args)},
    )
    return run_study(args, "sweep", [source], lambda options: sweep(source, vary, **own, **options))
