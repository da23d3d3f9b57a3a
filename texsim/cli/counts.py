"""`texsim import counts`: read a turning-movement count, and put its peak hour in a scenario."""

import argparse
import json
import os
import re
import sys

from texsim.cli.count_options import add_count_options, choices_of
from texsim.formats.counts.clock import DAY, NOON, stamp_in


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="the count, as CSV, xlsx, xls or ods")
    parser.add_argument(
        "--into", metavar="SCENARIO", help="write the hour's volumes into this scenario file"
    )
    parser.add_argument(
        "-o", "--out", metavar="FILE", help="with --into: write here, and leave SCENARIO as it is"
    )
    parser.add_argument("--json", action="store_true", help="print JSON in place of the summary")
    parser.add_argument(
        "--hour",
        type=_hour,
        metavar="{am,pm,7-9,HH:MM}",
        help="the morning or afternoon peak, the peak within a range of hours, or the hour that "
        "starts at a time (default: the peak)",
    )
    add_count_options(parser, "the busiest hour's")


def _hour(text: str) -> str | int | tuple[int, int]:
    if text.casefold() in ("am", "pm"):
        return text.casefold()
    times = re.split(r"-|\N{EN DASH}|to", text.casefold())
    stamps = [stamp_in(f"{each.strip()}:00" if len(each.strip()) <= 2 else each) for each in times]
    known = [each for each in stamps if each and each.minute is not None and not each.date]
    if len(known) == len(stamps) <= 2 and (start := known[0].minute or 0) < DAY:
        end = known[-1].minute or DAY
        if known[0].either_half and known[-1].has_half and start + NOON < end:
            start += NOON  # 4-6pm
        if known[-1].either_half and end < start:
            end += NOON  # 11-1
        if len(known) == 1 or start < end:
            return (start, end) if len(known) == 2 and end - start > 60 else start
    raise argparse.ArgumentTypeError(f"{text!r} is no time. Write am, pm, 7-9 or 16:15.")


def execute(args: argparse.Namespace) -> None:
    from texsim.formats.counts.into import written_into
    from texsim.formats.counts.peak import chosen
    from texsim.formats.counts.reading import read_count
    from texsim.formats.counts.summary import as_json, as_text
    from texsim.problems import refusal
    from texsim.safekeeping import write_for_editing

    if args.out and not args.into:
        raise refusal("-o", "needs --into, as a count has no lanes.", "Add --into SCENARIO.")
    count = read_count(args.file, choices_of(args))
    hour = chosen(count, args.hour, args.date)
    document = as_json(count, hour, args.date)
    remarks = [f"Warning: {warning}" for warning in document["warnings"]]
    if args.into:
        out = args.out or args.into
        if os.path.exists(out) and os.path.samefile(out, args.file):
            raise refusal(out, "is the count itself.", "Name a scenario file.")
        text, notes = written_into(args.into, count, hour, out)
        write_for_editing(out, text)
        start = f" from {document['peak']['start']}" if count.timed else ""
        remarks += [*notes, f"Wrote the hour{start} into {out}."]
    print(json.dumps(document, indent=2) if args.json else as_text(document), flush=True)
    for remark in remarks:
        print(remark, file=sys.stderr)
