"""`texsim import`: convert another program's files to a scenario."""

import argparse
import io
import os
import sys


def configure(parser: argparse.ArgumentParser) -> None:
    formats = parser.add_subparsers(title="formats", metavar="FORMAT", required=True)
    summary = "Convert a project of the original TEXAS Model, version 6"
    texas = formats.add_parser("texas", help=summary, description=f"{summary}.")
    texas.add_argument("gdvdata", metavar="GDVDATA", help="the file of geometry and traffic")
    texas.add_argument("simdata", metavar="SIMDATA", help="the file of run settings and control")
    texas.add_argument(
        "-o", "--out", metavar="FILE", help="the scenario to write (default: standard output)"
    )
    texas.add_argument(
        "--force", action="store_true", help="write it even if it must be edited before it will run"
    )


def execute(args: argparse.Namespace) -> int:
    from texsim.files import write_whole
    from texsim.formats.texas.convert import convert
    from texsim.formats.texas.project import read_project
    from texsim.scenario.problems import Problem, ScenarioError, refusal

    conversion = convert(read_project(args.gdvdata, args.simdata))
    inputs = (args.gdvdata, args.simdata)
    if args.out and os.path.exists(args.out) and any(os.path.samefile(args.out, f) for f in inputs):
        raise refusal(args.out, "is one of the project's own files.", "Give -o another name.")
    if conversion.problems and not args.force:
        way_out = Problem(
            (), "Nothing was written.", "Add --force to write the scenario and edit it."
        )
        raise ScenarioError("", [*conversion.problems, way_out])

    if args.out:
        write_whole(args.out, conversion.text)
    else:
        # A scenario is UTF-8, whatever the console's encoding.
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(encoding="utf-8")
        print(conversion.text, end="")
    faults = [problem.describe() for problem in conversion.problems]
    for heading, lines in (
        ("Not carried over as it was:", conversion.notes),
        ("To put right before it will run:", faults),
    ):
        if lines:
            print(heading, *(f"- {line}" for line in lines), sep="\n", file=sys.stderr)
    if args.out:
        print(f"Wrote {args.out}.", file=sys.stderr)
    return 0
