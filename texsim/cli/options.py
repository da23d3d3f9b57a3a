"""Arguments that several commands share."""

import argparse
from collections.abc import Callable
from pathlib import Path

from texsim.studies.limits import DEFAULT_MAX_RUNS, DEFAULT_RUNS, DEFAULT_SEED, LIMITS


def add_scenario(parser: argparse.ArgumentParser) -> None:
    """Add `args.scenario`, and `args.set`, a list of "dotted.key=VALUE"."""
    parser.add_argument(
        "scenario", metavar="SCENARIO", help="a scenario file, or the name of a ready one"
    )
    add_overrides(parser)


def add_overrides(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="KEY=VALUE",
        help="change one key, as in approaches.NB.volume.L=150; the value is TOML or a bare "
        "word; may be repeated",
    )


def add_count(
    parser: argparse.ArgumentParser, name: str, meaning: str, default: int | None
) -> None:
    lowest, highest = LIMITS[name]
    parser.add_argument(
        f"--{name}",
        type=whole_number(lowest, highest),
        default=default,
        metavar="N",
        help=f"{meaning} ({lowest:,} to {highest:,}{f'; default {default}' if default else ''})",
    )


def add_runs(parser: argparse.ArgumentParser, meaning: str, default: int = DEFAULT_RUNS) -> None:
    add_count(parser, "runs", meaning, default)
    add_count(parser, "seed", "the same seed gives the same results", DEFAULT_SEED)
    add_count(parser, "jobs", "how many runs go on at once; by default, one per core", None)


def add_tolerance(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--tolerance",
        metavar="WIDTH",
        help="add runs until the measure's 95%% interval is within this of its mean: a share, as "
        "in 5%% or 0.05, or an amount with its unit, as in 1.5s",
    )
    parser.add_argument(
        "--measure",
        metavar="NAME",
        help="what --tolerance is about, as in NBL.queue_95 (default control_delay)",
    )
    parser.add_argument(
        "--max-runs",
        type=whole_number(*LIMITS["max_runs"]),
        metavar="N",
        help=f"where --tolerance gives up (5 to 1,000; default {DEFAULT_MAX_RUNS})",
    )


def add_cluster(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--cluster",
        metavar="ADDRESS",
        help="make the runs on a Dask cluster, by its scheduler's address: tcp://HOST:8786",
    )


def whole_number(lowest: int, highest: int) -> Callable[[str], int]:
    """An argument type whose error states the limits."""

    def parse(text: str) -> int:
        try:
            if lowest <= int(text) <= highest:
                return int(text)
        except ValueError:
            pass
        raise argparse.ArgumentTypeError(
            f"{text!r} is not allowed. Give a whole number from {lowest:,} to {highest:,}."
        )

    return parse


def image_path(text: str) -> Path:
    """An argument type for the name of a drawing."""
    if Path(text).suffix.lower() not in (".svg", ".png"):
        raise argparse.ArgumentTypeError(f"{text!r} is not a drawing. End it in .svg or .png.")
    return Path(text)
