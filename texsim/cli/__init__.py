"""The `texsim` command. A subcommand is a module with `configure(parser)` and `execute(args)`."""

import argparse
import gc
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from texsim import __version__
from texsim.collector import collecting_seldom

BAD_INPUT = 2
INTERRUPTED = 130
PIPE_CLOSED = 141
"""The last two are what a shell reports for SIGINT and SIGPIPE."""

COMMANDS = {
    "run": ("run", "Simulate a scenario, print the results and write the output folder"),
    "edit": ("edit", "Design an intersection in a browser, and watch the results follow"),
    "view": ("view", "Watch up to four replays in a browser"),
    "new": ("new", "Start a scenario from a template"),
    "check": ("check", "Validate a scenario without running it"),
    "plot": ("plot", "Draw a scenario's geometry to scale"),
    "schema": ("schema", "Print the JSON Schema of a scenario file"),
    "import": ("importing", "Convert another program's files to a scenario"),
    "export": ("exporting", "Write a timing sheet, or a scenario for Synchro or SUMO"),
    "conflicts": ("conflicts", "Find and map the conflicts in an SSAM trajectory file"),
    "live": ("live", "Run in real time, with J2735 over UDP and a controller over NTCIP"),
    "compare": ("compare", "Judge designs against the first, with the same drivers in each"),
    "evaluate": ("evaluate", "Rank stop signs and a signal for the same traffic"),
    "warrants": ("warrants", "Test a count against the MUTCD's signal and all-way stop warrants"),
    "sweep": ("sweep", "Simulate a scenario over a grid of values"),
    "optimize": ("optimize", "Find a better signal timing, and confirm it on fresh runs"),
    "calibrate": ("calibrate", "Fit a scenario to observed volumes, delays or queues"),
    "sensitivity": ("sensitivity", "Find which inputs matter, by Morris's or Sobol's method"),
    "fit": ("fit", "Fit the seven headway distributions to observed headways"),
    "validate": ("validate", "Compare the simulator with field data, the HCM and theory"),
}
"""By name, the module in this package and the line of help."""


def program() -> int:
    """`main`, in a process that does nothing else."""
    # numpy's threads would spin while it loads, and there is no work for them.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    with collecting_seldom():
        status = main()
        # Spares the interpreter a last search for garbage as it ends.
        gc.freeze()
    return status


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status."""
    _tolerate_narrow_encodings()
    try:
        status = _dispatch(sys.argv[1:] if argv is None else list(argv))
        sys.stdout.flush()
    except KeyboardInterrupt:
        print("Interrupted.", file=sys.stderr)
        return INTERRUPTED
    except BrokenPipeError:
        # Python flushes standard output again at exit, which would fail in the same way.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return PIPE_CLOSED
    except OSError as error:
        print(_describe(error), file=sys.stderr)
        return BAD_INPUT
    except Exception as error:
        from texsim.extras import MissingExtra
        from texsim.problems import ScenarioError

        if not isinstance(error, ScenarioError | MissingExtra):
            raise
        print(error, file=sys.stderr)
        return BAD_INPUT
    return status


def _dispatch(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="texsim",
        description="Simulate one intersection, vehicle by vehicle, after the TEXAS Model.",
        epilog="'texsim COMMAND --help' describes a command.",
    )
    parser.add_argument("--version", action="version", version=f"texsim {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    chosen = next((word for word in arguments if not word.startswith("-")), None)
    for name, (module_name, summary) in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=f"{summary}.")
        # Only the chosen command's libraries are loaded, so that help is instant.
        if name == chosen:
            module = import_module(f"{__name__}.{module_name}")
            module.configure(command)
            command.set_defaults(execute=module.execute)
    if not arguments:
        parser.print_help(sys.stderr)
        return BAD_INPUT
    try:
        args = parser.parse_args(arguments)
    except SystemExit as stop:
        return int(stop.code or 0)
    status: int = args.execute(args)
    return status


def _describe(error: OSError) -> str:
    if error.filename is None:
        return error.strerror or str(error)
    return f"{error.filename}: {error.strerror}"


def _tolerate_narrow_encodings() -> None:
    """Print "?" for a character that the console lacks, rather than fail."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
