"""`texsim import`: convert another program's files to a scenario."""

import argparse
import io
import json
import os
import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING

from texsim.cli import counts
from texsim.cli.options import whole_number

if TYPE_CHECKING:
    from texsim.formats.conversion import Conversion


def configure(parser: argparse.ArgumentParser) -> None:
    formats = parser.add_subparsers(title="formats", metavar="FORMAT", required=True)
    summary = "Convert a project of the original TEXAS Model, version 6"
    texas = formats.add_parser("texas", help=summary, description=f"{summary}.")
    texas.add_argument("gdvdata", metavar="GDVDATA", help="the file of geometry and traffic")
    texas.add_argument("simdata", metavar="SIMDATA", help="the file of run settings and control")
    _add_output(texas)
    texas.set_defaults(importer=_texas)

    summary = "List the nodes of a Synchro UTDF file, or convert one"
    utdf = formats.add_parser("utdf", help=summary, description=f"{summary}.")
    utdf.add_argument("file", metavar="FILE", help="the combined UTDF file, as CSV or xlsx")
    utdf.add_argument(
        "--node",
        type=whole_number(0, 10**9),
        metavar="N",
        help="the node to convert (default: list them)",
    )
    _add_output(utdf)
    utdf.add_argument(
        "--units", choices=("us", "metric"), help="the units of a file that does not state them"
    )
    utdf.add_argument(
        "--flat", action="store_true", help="keep the hour steady: ignore the peak hour factor"
    )
    utdf.add_argument("--json", action="store_true", help="print the list of nodes as JSON")
    utdf.set_defaults(importer=_utdf)

    summary = "Read a turning-movement count, and put its peak hour in a scenario"
    count = formats.add_parser("counts", help=summary, description=f"{summary}.")
    counts.configure(count)
    count.set_defaults(importer=counts.execute)


def _add_output(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-o", "--out", metavar="FILE", help="the scenario to write (default: standard output)"
    )
    parser.add_argument(
        "--force", action="store_true", help="write it even if it must be edited before it will run"
    )


def execute(args: argparse.Namespace) -> int:
    args.importer(args)
    return 0


def _texas(args: argparse.Namespace) -> None:
    from texsim.formats.texas.convert import convert
    from texsim.formats.texas.project import read_project

    inputs = (args.gdvdata, args.simdata)
    _write_scenario(convert(read_project(*inputs)), inputs, args)


def _utdf(args: argparse.Namespace) -> None:
    from texsim.formats.utdf.convert import convert
    from texsim.formats.utdf.listing import list_nodes, node_table
    from texsim.formats.utdf.sections import read_utdf
    from texsim.problems import refusal

    file, node = read_utdf(args.file), args.node
    if node is None and args.out:
        node, *others = file.sections["lanes"]
        if others:
            remedy = "Choose one with --node; leave out -o to list them."
            raise refusal(args.file, f"has {len(others) + 1} intersections.", remedy)
    if node is None and args.json:
        print(json.dumps({"format": 1, "nodes": list_nodes(file)}, indent=2))
    elif node is None:
        print(f"{node_table(list_nodes(file))}\n\nConvert one with --node N -o FILE.")
    elif args.json:
        remedy = "Leave it out; `texsim check FILE --json` prints a scenario as JSON."
        raise refusal("--json", "is for the list of nodes.", remedy)
    else:
        _write_scenario(convert(file, node, units=args.units, flat=args.flat), [args.file], args)


def _write_scenario(
    conversion: "Conversion", inputs: Sequence[str], args: argparse.Namespace
) -> None:
    from texsim.problems import Problem, ScenarioError, refusal
    from texsim.safekeeping import write_for_editing

    if args.out and os.path.exists(args.out) and any(os.path.samefile(args.out, f) for f in inputs):
        raise refusal(args.out, "is a file that is being imported.", "Give -o another name.")
    if conversion.problems and not args.force:
        way_out = Problem(
            (), "Nothing was written.", "Add --force to write the scenario and edit it."
        )
        raise ScenarioError("", [*conversion.problems, way_out])

    if args.out:
        write_for_editing(args.out, conversion.text)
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
