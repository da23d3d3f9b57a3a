"""`texsim export`: write a scenario for another program."""

import argparse
import sys
from pathlib import Path

from texsim.cli.options import add_scenario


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


def execute(args: argparse.Namespace) -> int:
    from texsim.files import write_whole
    from texsim.formats.sumo.export import BUILD, NETWORK, RUN, built_network, export, find_program
    from texsim.problems import refusal
    from texsim.scenario.io.reading import load
    from texsim.scenario.resolve.to_site import resolve

    result = export(resolve(load(args.scenario, args.set)))
    folder = Path(args.out or f"{Path(args.scenario).stem}-sumo")
    if folder.exists() and not folder.is_dir():
        raise refusal(str(folder), "is a file.", "Give --out a folder.")
    netconvert = None if args.no_build else find_program("netconvert")
    built = {NETWORK: built_network(result.files, netconvert)} if netconvert else {}
    for name, text in (result.files | built).items():
        write_whole(folder / name, text)
    if not built:
        # An earlier export's network would be run with these routes.
        (folder / NETWORK).unlink(missing_ok=True)
    lines = ["Not carried over as it was:", *(f"- {note}" for note in result.notes)]
    if not built and not args.no_build:
        lines.append('SUMO was not found; `pip install "texsim[sumo]"` installs it.')
    lines.append(f"Wrote {folder}. In that folder, run:")
    lines += [f"  netconvert -c {BUILD}"] * (not built) + [f"  sumo -c {RUN}"]
    print(*lines, sep="\n", file=sys.stderr)
    return 0
