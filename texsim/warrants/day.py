"""The average day of a count."""

import datetime
from collections import defaultdict
from dataclasses import replace
from statistics import fmean

from texsim.formats.counts.clock import DAY
from texsim.formats.counts.count import Count, Interval, date_at
from texsim.problems import refusal

SATURDAY = 5


def average_day(count: Count, date: datetime.date | None) -> tuple[Count, str]:
    """A count of one undated day, and which day that is in words.

    Several dates give the mean of their weekdays, each interval over the days that have it.
    """
    dates = sorted({day for start in count.intervals if (day := date_at(start))})
    if date and date not in dates:
        covered = f"It runs from {dates[0]} to {dates[-1]}." if dates else "It has no dates."
        raise refusal(count.source, f"has nothing on {date}.", covered)
    weekdays = [day for day in dates if day.weekday() < SATURDAY]
    days = [date] if date else weekdays or dates
    wanted = set(days)
    alike: dict[int, list[Interval]] = defaultdict(list)
    for start, interval in count.intervals.items():
        if not days or date_at(start) in wanted:
            alike[start % DAY].append(interval)
    intervals = {minute: _mean(count, alike[minute]) for minute in sorted(alike)}
    if len(days) > 1:
        kind = "weekdays" if weekdays else "weekend days"
        words = f"the mean of {len(days):,} {kind}, from {days[0]} to {days[-1]}"
    else:
        words = f"{days[0]:%A} {days[0]}" if days else "undated"
    return replace(count, intervals=intervals), words


def _mean(count: Count, intervals: list[Interval]) -> Interval:
    known = {
        movement: [each.volumes[movement] for each in intervals if movement not in each.missing]
        for movement in count.movements
    }
    volumes = {movement: fmean(figures or [0]) for movement, figures in known.items()}
    return Interval(volumes, missing=tuple(movement for movement in known if not known[movement]))
