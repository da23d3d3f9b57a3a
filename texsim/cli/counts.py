"""`texsim import counts`: read a turning-movement count, and put its peak hour in a scenario."""

import argparse
import datetime
import json
import os
import sys

from texsim.formats.counts.clock import DAY, stamp_in


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="the count, as CSV or xlsx")
    parser.add_argument(
        "--into", metavar="SCENARIO", help="write the hour's volumes into this scenario file"
    )
    parser.add_argument(
        "-o", "--out", metavar="FILE", help="with --into: write here, and leave SCENARIO as it is"
    )
    parser.add_argument("--json", action="store_true", help="print JSON in place of the summary")
    which = parser.add_argument_group("which hour")
    which.add_argument("--site", help="the intersection, in a file that has several")
    which.add_argument(
        "--date", type=_date, metavar="YYYY-MM-DD", help="the day (default: the busiest hour's)"
    )
    which.add_argument(
        "--hour",
        type=_hour,
        metavar="{am,pm,HH:MM}",
        help="the morning or afternoon peak, or the hour that starts at a time (default: the peak)",
    )
    how = parser.add_argument_group("how to read the file (default: by its headings)")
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


def _date(text: str) -> datetime.date:
    try:
        return datetime.date.fromisoformat(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is no date. Write 2024-05-02.") from None


def _hour(text: str) -> str | int:
    if text.casefold() in ("am", "pm"):
        return text.casefold()
    stamp = stamp_in(f"{text}:00" if len(text) <= 2 else text)
    if stamp is None or stamp.minute is None or stamp.minute >= DAY or stamp.date:
        raise argparse.ArgumentTypeError(f"{text!r} is no time. Write am, pm or 16:15.")
    return stamp.minute


def execute(args: argparse.Namespace) -> None:
    from texsim.files import write_keeping_old, write_whole
    from texsim.formats.counts.into import written_into
    from texsim.formats.counts.peak import chosen
    from texsim.formats.counts.reading import Choices, read_count
    from texsim.formats.counts.summary import as_json, as_text
    from texsim.problems import refusal

    if args.out and not args.into:
        raise refusal("-o", "needs --into, as a count has no lanes.", "Add --into SCENARIO.")
    choices = Choices(args.site, args.directions, args.times, args.dates, tuple(args.classes))
    count = read_count(args.file, choices)
    hour = chosen(count, args.hour, args.date)
    document = as_json(count, hour, args.date)
    remarks = [f"Warning: {warning}" for warning in document["warnings"]]
    if args.into:
        out = args.out or args.into
        if os.path.exists(out) and os.path.samefile(out, args.file):
            raise refusal(out, "is the count itself.", "Name a scenario file.")
        text, notes = written_into(args.into, count, hour, out)
        if os.path.exists(out) and os.path.samefile(out, args.into):
            write_whole(out, text)
        elif kept := write_keeping_old(out, text):
            notes.append(kept)
        remarks += [*notes, f"Wrote the hour from {document['peak']['start']} into {out}."]
    print(json.dumps(document, indent=2) if args.json else as_text(document), flush=True)
    for remark in remarks:
        print(remark, file=sys.stderr)
