"""`texsim export`: write a scenario for another program."""

import argparse
import re
import sys
from pathlib import Path

from texsim.cli.options import add_scenario, whole_number


def configure(parser: argparse.ArgumentParser) -> None:
    formats = parser.add_subparsers(title="formats", metavar="FORMAT", required=True)
    summary = "Write the network, routes and signal plan for Eclipse SUMO"
    sumo = formats.add_parser("sumo", help=summary, description=f"{summary}.")
    add_scenario(sumo)
    sumo.add_argument(
        "-o",
        "--out",
        metavar="DIR",
        help="the folder to write (default: SCENARIO's name and -sumo)",
    )
    sumo.add_argument(
        "--no-build", action="store_true", help="write netconvert's input, but do not run it"
    )
    sumo.set_defaults(export=_sumo)
    summary = "Write a timing sheet that can be keyed into a controller"
    timing = formats.add_parser("timing", help=summary, description=f"{summary}.")
    add_scenario(timing)
    timing.add_argument(
        "-o", "--out", metavar="FILE", help=".html, .xlsx or .csv (default SCENARIO-timing.html)"
    )
    timing.set_defaults(export=_timing)
    summary = "Write a UTDF file for Synchro, or put the timing into the one that it came from"
    utdf = formats.add_parser("utdf", help=summary, description=f"{summary}.")
    add_scenario(utdf)
    utdf.add_argument("-o", "--out", metavar="FILE", help="default: SCENARIO-utdf.csv")
    utdf.add_argument(
        "--into",
        metavar="UTDF",
        help="write a copy of this file in which only the node's timing is changed",
    )
    utdf.add_argument(
        "--node",
        type=whole_number(0, 10**9),
        metavar="N",
        help="the node of --into (default: the one that the scenario was imported from)",
    )
    utdf.set_defaults(export=_utdf)


def execute(args: argparse.Namespace) -> int:
    status: int = args.export(args)
    return status


def _write(args: argparse.Namespace, out: str, content: str | bytes, notes: list[str]) -> int:
    from texsim.problems import refusal
    from texsim.report.table import printable
    from texsim.safekeeping import write_output

    if Path(out).is_file() and Path(args.scenario).is_file() and Path(out).samefile(args.scenario):
        raise refusal(out, "is the scenario itself.", "Give -o another name.")
    write_output(out, content)
    print(*map(printable, [*notes, f"Wrote {out}"]), sep="\n", file=sys.stderr)
    return 0


def _timing(args: argparse.Namespace) -> int:
    from texsim.problems import refusal
    from texsim.report.timing_sheet.blocks import blocks_of
    from texsim.report.timing_sheet.forms import FORMS
    from texsim.scenario.io.reading import load
    from texsim.scenario.resolve.to_site import examine, resolve, resolved

    out = args.out or f"{Path(args.scenario).stem}-timing.html"
    if (form := FORMS.get(Path(out).suffix.lower())) is None:
        raise refusal(out, "is not a kind of sheet.", "End the name in .html, .xlsx or .csv.")
    scenario = load(args.scenario, args.set)
    site = resolve(scenario)
    if site.signal is None:
        raise refusal(args.scenario, "has no signal.", "Add one; `texsim evaluate` designs one.")
    blocks = blocks_of(site, site.signal, resolved(scenario)["signal"].get("diamond", {}))
    doubts = [each for each in examine(scenario).warnings if each.key[:1] == ("signal",)]
    return _write(args, out, form(site.name, blocks), [f"Warning: {w.describe()}" for w in doubts])


def _utdf(args: argparse.Namespace) -> int:
    from texsim.formats.utdf.export import new_file
    from texsim.formats.utdf.retiming import with_new_timing
    from texsim.problems import refusal
    from texsim.scenario.io.reading import load
    from texsim.scenario.resolve.to_site import resolve

    scenario = load(args.scenario, args.set)
    out = args.out or f"{Path(args.scenario).stem}-utdf.csv"
    if args.into is not None:
        node = _imported_node(args.scenario) if args.node is None else args.node
        return _write(
            args, out, *with_new_timing(args.into, node, resolve(scenario), args.scenario)
        )
    if args.node is not None:
        raise refusal("--node", "goes with --into.", "Name the file that holds the node.")
    return _write(args, out, *new_file(scenario, args.scenario))


def _imported_node(scenario: str) -> int:
    """From the comment that `import utdf` leaves, and `optimize` keeps."""
    from texsim.problems import refusal
    from texsim.readers.text import read_text

    text = read_text(scenario) if Path(scenario).is_file() else ""
    if found := re.search(r"(?m)^# Imported from node (\d{1,10}) of ", text):
        return int(found[1])
    raise refusal(scenario, "does not say which node it came from.", "Give --node.")


def _sumo(args: argparse.Namespace) -> int:
    from texsim.formats.sumo.export import BUILD, NETWORK, RUN, built_network, export, find_program
    from texsim.problems import refusal
    from texsim.safekeeping import remove_output, write_output
    from texsim.scenario.io.reading import load
    from texsim.scenario.resolve.to_site import resolve

    result = export(resolve(load(args.scenario, args.set)))
    folder = Path(args.out or f"{Path(args.scenario).stem}-sumo")
    if folder.exists() and not folder.is_dir():
        raise refusal(str(folder), "is a file.", "Give --out a folder.")
    netconvert = None if args.no_build else find_program("netconvert")
    built = {NETWORK: built_network(result.files, netconvert)} if netconvert else {}
    for name, text in (result.files | built).items():
        write_output(folder / name, text)
    if not built:
        # An earlier export's network would be run with these routes.
        remove_output(folder / NETWORK)
    lines = ["Not carried over as it was:", *(f"- {note}" for note in result.notes)]
    if not built and not args.no_build:
        lines.append('SUMO was not found; `pip install "texsim[sumo]"` installs it.')
    lines.append(f"Wrote {folder}. In that folder, run:")
    lines += [f"  netconvert -c {BUILD}"] * (not built) + [f"  sumo -c {RUN}"]
    print(*lines, sep="\n", file=sys.stderr)
    return 0
