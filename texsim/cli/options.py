"""Arguments that several commands share."""

import argparse
from collections.abc import Callable


def add_scenario(parser: argparse.ArgumentParser) -> None:
    """Add `args.scenario`, and `args.set`, a list of "dotted.key=VALUE"."""
    parser.add_argument(
        "scenario", metavar="SCENARIO", help="a scenario file, or the name of a ready one"
    )
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="KEY=VALUE",
        help="change one key, as in approaches.NB.volume.L=150; the value is TOML or a bare "
        "word; may be repeated",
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
