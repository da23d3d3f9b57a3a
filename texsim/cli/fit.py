"""`texsim fit`: which distribution observed headways follow."""

import argparse

from texsim.cli.study import add_output, folder_for, print_study


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "headways", metavar="FILE", help="a CSV, text or xlsx file with a column of headways in s"
    )
    parser.add_argument(
        "--column", metavar="NAME", help="its heading or number, if there are several"
    )
    parser.add_argument("--times", action="store_true", help="the column holds times of arrival")
    add_output(parser)


def execute(args: argparse.Namespace) -> int:
    from texsim.studies.field.fit import fit

    out = folder_for(args, args.headways, "fit")
    print_study(args, fit(args.headways, column=args.column, times=args.times, out=out), out)
    return 0
