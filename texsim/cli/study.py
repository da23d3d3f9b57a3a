"""What the commands for studies share."""

import argparse
import math
import os
import sys
from collections.abc import Callable, Sequence
from decimal import Decimal, DecimalException
from pathlib import Path
from typing import TYPE_CHECKING, Any

from texsim.cli.console import exit_on_termination, folder_name, plus_minus, print_notice
from texsim.cli.options import add_cluster, add_runs
from texsim.cli.own_code import prints_aside
from texsim.readers.toml import parse_toml
from texsim.studies.limits import DEFAULT_RUNS, MOST_CASES

if TYPE_CHECKING:
    from texsim.studies.settings import StudyOptions
    from texsim.studies.study_results import StudyResults


def add_study(parser: argparse.ArgumentParser, runs: str, default: int = DEFAULT_RUNS) -> None:
    add_runs(parser, runs, default)
    add_cluster(parser)
    add_output(parser)


def add_output(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--out",
        type=folder_name,
        metavar="DIR",
        help=f"the output folder (default NAME-{parser.prog.split()[-1]}, after the first file)",
    )
    parser.add_argument(
        "--json",
        action="store_true",
        help="print study.json in place of the table, and write no folder without --out",
    )


def add_scenario_copy(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-o", dest="copy", metavar="FILE", help="write the new scenario here, as well as in --out"
    )


def add_measure(parser: argparse.ArgumentParser, meaning: str) -> None:
    parser.add_argument(
        "--measure",
        default="control_delay",
        metavar="NAME",
        help=f"{meaning}, as in NBL.queue_95 (default control_delay)",
    )


def add_ranges(parser: argparse.ArgumentParser, meaning: str, *, required: bool) -> None:
    parser.add_argument(
        "--vary",
        action="append",
        default=[],
        required=required,
        type=_keyed(parse_range, "behavior.saturation_flow=1600:2100"),
        metavar="KEY=LOW:HIGH",
        help=f"{meaning}; may be repeated. Keys joined by commas share a value",
    )


def add_grid(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--vary",
        action="append",
        required=True,
        type=_keyed(_values, "signal.phases.2.green=20,25,30"),
        metavar="KEY=VALUES",
        help="a key and its values: 20,25,30, or FIRST:LAST:STEP; may be repeated. Keys joined by "
        "commas share a value",
    )


def _keyed(parse: Callable[[str], Any], example: str) -> Callable[[str], tuple[str, Any]]:
    def keyed(text: str) -> tuple[str, Any]:
        from texsim.scenario.io.overrides import key_and_value

        key, values = key_and_value(text)
        if not key or not values:
            raise argparse.ArgumentTypeError(f"{text!r} is incomplete. Write it as in {example}.")
        return key, parse(values)

    return keyed


def parse_range(text: str) -> tuple[float, float]:
    try:
        low, high = map(float, text.replace("..", ":").split(":"))
    except ValueError:
        low = high = math.nan
    if not -math.inf < low <= high < math.inf:
        raise argparse.ArgumentTypeError(f"{text!r} is not a range. Write LOW:HIGH, as in 60:120.")
    return low, high


def _values(text: str) -> list[Any]:
    if ":" in text and not set(text) & set("[{\"'"):
        try:
            first, last, step = map(Decimal, text.split(":"))
            count = int((last - first) / step) + 1 if step > 0 and last >= first else 0
        except (ValueError, OverflowError, DecimalException):
            count = 0
        if not 1 <= count <= MOST_CASES:
            remedy = f"Write FIRST:LAST:STEP, as in 20:40:5, for up to {MOST_CASES:,} values."
            raise argparse.ArgumentTypeError(f"{text!r} is not a series. {remedy}")
        series = (first + step * k for k in range(count))
        return [int(each) if each == int(each) else float(each) for each in series]
    try:
        (values,) = parse_toml(f"values = [{text}]").values()
    except (ValueError, RecursionError):
        words = [word.strip() for word in text.split(",")]
        if not all(words) or set(text) & set("[{\"'"):
            remedy = "Separate the values with commas, and quote the words in a list or table."
            raise argparse.ArgumentTypeError(f"{text!r} is not valid TOML. {remedy}") from None
        return [_values(word)[0] for word in words] if words[1:] else words
    # [20, 25, 30] is how many would write three numbers; two lists are two values.
    plain = len(values) == 1 and isinstance(values[0], list)
    return list(values[0] if plain else values)


def varied_keys(args: argparse.Namespace) -> dict[str, Any]:
    from texsim.problems import refusal

    keys = [key for key, _ in args.vary]
    for key in (key for key in keys if keys.count(key) > 1):
        raise refusal("--vary", f"{key} is given twice.", "Give each key once.")
    return dict(args.vary)


def folder_for(args: argparse.Namespace, source: str, study: str) -> Path | None:
    out: Path | None = args.out or (None if args.json else Path(f"{Path(source).stem}-{study}"))
    return out


def run_study(
    args: argparse.Namespace,
    name: str,
    sources: Sequence[str],
    study: "Callable[[StudyOptions], StudyResults]",
) -> int:
    """Do a study of the scenarios in `sources`, and show it."""
    from texsim.library import INTERPRETED
    from texsim.report.progress import progress_bar
    from texsim.safekeeping import write_for_editing
    from texsim.scenario.io.reading import load
    from texsim.scenario.resolve.to_site import brief_warnings
    from texsim.simulation import traffic

    out, copy = folder_for(args, sources[0], name), getattr(args, "copy", None)
    if copy is not None:
        _check_copy(copy, [*sources, getattr(args, "observed", "")])
    for warning in brief_warnings(*(load(each, args.set) for each in sources)):
        print_notice("Warning", warning)
    if not traffic.COMPILED:
        print_notice("Note", INTERPRETED)
    with exit_on_termination(), progress_bar("Simulating") as progress, prints_aside():
        options: StudyOptions = {"overrides": args.set, "seed": args.seed, "jobs": args.jobs}
        results = study(options | {"cluster": args.cluster, "out": out, "progress": progress})
    print_study(args, results, out)
    if scenario := results.to_dict().get("scenario_file"):
        if copy:
            write_for_editing(copy, scenario)
        if copy or out:
            print(
                f"The new scenario is {copy or Path(out or '', 'scenario.toml')}", file=sys.stderr
            )
    return 0


def _check_copy(copy: str, inputs: Sequence[str]) -> None:
    from texsim.problems import refusal

    if not copy.strip() or os.path.isdir(copy):
        raise refusal("-o", f"{copy!r} is not a file's name.", "Name a file; --out names a folder.")
    if os.path.exists(copy) and any(
        os.path.exists(f) and os.path.samefile(copy, f) for f in inputs
    ):
        raise refusal(copy, "is one of the study's own inputs.", "Give -o another name.")


def print_study(args: argparse.Namespace, results: "StudyResults", out: Path | None) -> None:
    from texsim.studies.study_results import PAGE, as_json

    text = as_json(results.to_dict()) if args.json else f"{results}\n".replace("±", plus_minus())
    print(text, end="", flush=True)
    for table in results.to_dict().get("side_by_side", ()):
        for warning in table["warnings"]:
            print_notice("Warning", f"{table['design']}: {warning}")
    if out is not None:
        print(f"Results are in {out}; {PAGE} has the charts", file=sys.stderr)
