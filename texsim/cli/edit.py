"""`texsim edit`: design an intersection in a browser."""

import argparse
import sys
from pathlib import Path

from texsim.cli.browser import open_in_browser
from texsim.cli.console import exit_on_termination
from texsim.cli.options import add_count, whole_number


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "scenario",
        nargs="?",
        metavar="SCENARIO",
        help="a scenario file, or the name of a ready one (default: choose in the browser)",
    )
    parser.add_argument(
        "--port",
        type=whole_number(0, 65535),
        metavar="N",
        help="the port to listen on, at 127.0.0.1; 0 is any that is free",
    )
    parser.add_argument("--no-browser", action="store_true", help="only print the address")
    add_count(parser, "jobs", "how many runs of a study go on at once; by default, all cores", None)


def execute(args: argparse.Namespace) -> int:
    from texsim.editor.folder import Folder
    from texsim.editor.server import serve

    root, opening = _opening(args.scenario)

    def announce(address: str) -> None:
        print(address, flush=True)
        print(f"Editing the scenarios in {root}. Press Ctrl-C to stop.", file=sys.stderr)
        if not args.no_browser and not open_in_browser(address):
            print("No browser was found. Open that address in one.", file=sys.stderr)

    with exit_on_termination():
        serve(Folder(root), opening, args.port, args.jobs, announce)
    return 0


def _opening(scenario: str | None) -> tuple[Path, dict[str, str]]:
    """The folder to work in, and what to show first. A file elsewhere brings its own folder."""
    from texsim.problems import refusal
    from texsim.scenario.io import ready_scenarios
    from texsim.scenario.io.reading import load

    here = Path.cwd().resolve()
    if scenario is None:
        return here, {}
    path = Path(scenario).resolve()
    if not path.is_file():
        if not ready_scenarios.find(scenario) or scenario.lower().endswith(".toml"):
            load(scenario)  # It says what is wrong with the name.
        return here, {"ready": scenario}
    if path.suffix.lower() != ".toml":
        remedy = "Leave it out, and drop a count, Synchro export or TEXAS project on the page."
        raise refusal(scenario, "is not a .toml scenario.", remedy)
    root = here if path.is_relative_to(here) else path.parent
    return root, {"path": path.relative_to(root).as_posix()}
