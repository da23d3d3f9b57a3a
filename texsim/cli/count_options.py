"""The arguments that say how to read a turning-movement count."""

import argparse
import datetime

from texsim.formats.counts.choices import Choices


def add_count_options(parser: argparse.ArgumentParser, usual_day: str) -> None:
    """Add `args.date`, and what `choices_of` needs."""
    parser.add_argument("--site", help="the intersection, in a file that has several")
    parser.add_argument(
        "--date", type=_date, metavar="YYYY-MM-DD", help=f"the day (default: {usual_day})"
    )
    how = parser.add_argument_group("how to read the count (default: by its headings)")
    how.add_argument(
        "--columns",
        type=lambda text: tuple(name.strip() for name in text.split(",")),
        default=(),
        metavar="NAMES",
        help='what the columns are, from the first, as in "time,NBL,NBT,NBR,skip,SBL" or '
        '"date,time,direction,turn,count"',
    )
    how.add_argument(
        "--label",
        dest="labels",
        type=_label,
        action="append",
        default=[],
        metavar="TEXT=MEANING",
        help='what a heading, cell, sheet or arm means, as in "Bank 1=Trucks", "A=north" or '
        '"Turn:1=Left"; may be repeated',
    )
    how.add_argument(
        "--directions",
        choices=("travel", "leg"),
        help="whether north means northbound, or entering by the north leg",
    )
    how.add_argument(
        "--times", choices=("start", "end"), help="whether a time starts or ends its interval"
    )
    how.add_argument("--dates", choices=("mdy", "dmy"), help="whether month or day comes first")
    how.add_argument(
        "--class",
        dest="classes",
        action="append",
        default=[],
        metavar="NAME",
        help="count only this class; may be repeated",
    )
    how.add_argument(
        "--turns-on-red",
        choices=("add", "omit"),
        help="whether to add a column of right turns on red to the right turns",
    )


def choices_of(args: argparse.Namespace) -> Choices:
    return Choices(
        args.site,
        args.directions,
        args.times,
        args.dates,
        tuple(args.classes),
        args.columns,
        tuple(args.labels),
        args.turns_on_red,
    )


def _date(text: str) -> datetime.date:
    try:
        return datetime.date.fromisoformat(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is no date. Write 2024-05-02.") from None


def _label(text: str) -> tuple[str, str]:
    old, _, new = (" ".join(part.split()) for part in text.rpartition("="))
    if not old or not new:
        raise argparse.ArgumentTypeError(f'{text!r} is not TEXT=MEANING. Write "Bank 1=Trucks".')
    return old, new
