"""`texsim compare`: designs side by side, with the same drivers in each."""

import argparse

from texsim.cli.options import add_overrides
from texsim.cli.own_code import add_own_code, own_code
from texsim.cli.study import add_measure, add_study, run_study
from texsim.studies.limits import MOST_DESIGNS


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("base", metavar="A", help="the scenario that the others are judged against")
    parser.add_argument(
        "others",
        nargs="*",
        metavar="B",
        help=f"up to {MOST_DESIGNS - 1} others; with none, A is run without and with your code",
    )
    add_overrides(parser)
    add_measure(parser, "what the verdict is about")
    parser.add_argument(
        "--independent",
        action="store_true",
        help="give each design a seed, and drivers, of its own",
    )
    add_study(parser, "how many runs of each design")
    add_own_code(parser)


def execute(args: argparse.Namespace) -> int:
    from texsim.studies.compare import compare

    designs = [args.base, *args.others]
    own = {"measure": args.measure, "runs": args.runs, "independent": args.independent}
    own |= own_code(args)
    return run_study(args, "compare", designs, lambda options: compare(designs, **own, **options))
