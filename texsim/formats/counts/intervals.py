"""When each row of a count starts, and how long it lasts."""

import re

import numpy as np

from texsim.formats.counts.choices import Choices
from texsim.formats.counts.clock import DAY, Stamp, date_of, order_of
from texsim.formats.counts.count import QUARTER, Count
from texsim.formats.counts.row_times import UNTIMED
from texsim.formats.counts.tally import PER_DATE, Tally, Whens
from texsim.problems import refusal
from texsim.readers.sheets import quoted

HOUR = 60
"""Minutes."""


def starts_of(count: Count, tally: Tally, choices: Choices) -> Whens:
    """For each of `tally.whens`, counted as the keys of `Count.intervals` are."""
    stamps = {
        stamp
        for part in tally.parts
        for span in part.positions
        for stamp in part.table.stamps[span.start : span.stop]
    }
    clock = tally.whens % PER_DATE
    times: Whens = _days(count, tally, choices)[tally.whens // PER_DATE] * DAY + clock
    count.timed = not all(stamp.nominal for stamp in stamps)
    heading = tally.parts[0].table.heading
    label = " ".join(heading.rows[-1].cells[: heading.columns[0].index])
    minutes = _length(count, np.unique(times), stamps, bool(re.search(r"(?i)hour|\bhr", label)))
    count.step = minutes if QUARTER % minutes else QUARTER
    roles = heading.roles
    last = any(stamp.minute == DAY for stamp in stamps) and 0 not in clock
    ends = ("end" in roles and "time" not in roles) or last
    ranges = any(stamp.span for stamp in stamps) or not count.timed
    mark = "start" if ranges else choices.times or ("end" if ends else "start")
    count.reading |= {"minutes": minutes, "times": mark}
    if not count.timed:
        # A row for each of several dates may well be a day's traffic.
        daily = stamps == {UNTIMED} and len(np.unique(times)) > 1
        remarks = count.cautions if daily else count.notes
        remarks.append("The file has no times, so each figure is read as that of an hour.")
    if any(part.unwound for part in tally.parts):
        count.notes.append(
            "The order of the rows, or a title, shows where noon or midnight passes."
        )
    if any(stamp.utc for stamp in stamps):
        count.notes.append("The times are in UTC, and are not changed to local time.")
    if all(stamp.either_half for stamp in stamps) and clock.max() < 7 * HOUR:
        count.notes.append("The times have no AM or PM, and are read as early morning.")
    return times - minutes * (mark == "end")


def _days(count: Count, tally: Tally, choices: Choices) -> Whens:
    """The ordinal of each of `tally.dates`."""
    written = sorted(tally.dates.keys() - {""})
    order, doubtful = (choices.dates, False) if choices.dates else order_of(written)
    days = {"": 0}
    for text in written:
        if (date := date_of(text, order)) is None:
            remedy = "Put it right, or give the order with --dates mdy or --dates dmy."
            raise refusal(count.source, f"{quoted(text)} is not a date.", remedy)
        days[text] = date.toordinal()
    if doubtful:
        first, other = (date_of(written[0], order), "dmy" if order == "mdy" else "mdy")
        count.notes.append(f"{written[0]} is read as {first:%d %B %Y}; --dates {other} swaps it.")
    return np.array([days[text] for text in tally.dates], np.int64)


def _length(count: Count, times: Whens, stamps: set[Stamp], says_hour: bool) -> int:
    """Of the file's intervals, in minutes."""
    gaps = np.diff(times)
    # A range may be written 16:00-16:59.
    spans = {stamp.span + (stamp.span % 5 == 4) for stamp in stamps if stamp.span}
    if spans and (max(spans) > QUARTER or not len(gaps)):
        minutes = max(spans)
    elif len(gaps) and (
        gaps.min() <= HOUR or (len(gaps) > 1 and gaps.min() == gaps.max()) or not count.timed
    ):
        minutes = HOUR if gaps.min() == HOUR else int(np.gcd.reduce(gaps))
    elif spans:
        minutes = max(spans)
    else:
        minutes = HOUR
        if count.timed and not says_hour:
            count.cautions.append(
                "The times do not show how long an interval is, so each is read as an hour. If "
                "that is wrong, write them as ranges, such as 16:00-16:15."
            )
    if HOUR % minutes:
        fault = f"its intervals are {minutes:,} minutes apart, and do not make hours."
        raise refusal(count.source, fault, "Export it in intervals of 1, 5, 15 or 60 minutes.")
    return minutes
