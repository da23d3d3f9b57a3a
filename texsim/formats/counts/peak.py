"""The peak hour of a count, or an hour that the user names."""

import datetime
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from texsim.formats.counts.clock import DAY, NOON
from texsim.formats.counts.count import QUARTER, Count, Interval, Movement, date_at
from texsim.formats.counts.row_times import UNTIMED
from texsim.problems import refusal

Wanted = Literal["am", "pm"] | int | tuple[int, int] | None
"""The half of the day that the hour starts in, the minute at which it does, or the minutes
between which it lies."""


@dataclass(frozen=True)
class Hour:
    start: int
    """A key of `Count.intervals`."""
    intervals: tuple[Interval, ...]

    @property
    def in_quarters(self) -> bool:
        return len(self.intervals) == 60 // QUARTER

    @property
    def totals(self) -> list[float]:
        return [sum(interval.volumes.values()) for interval in self.intervals]

    @property
    def volume(self) -> float:
        return sum(self.totals)

    @property
    def phf(self) -> float | None:
        return self.volume / (4 * max(self.totals)) if self.in_quarters and self.volume else None

    def of(self, movement: Movement) -> list[float]:
        return [interval.volumes.get(movement, 0) for interval in self.intervals]

    def heavy(self, approach: str) -> float:
        """Percent."""
        trucks = sum(interval.heavy.get(approach, 0) for interval in self.intervals)
        total = sum(v for i in self.intervals for (a, _), v in i.volumes.items() if a == approach)
        return min(100, 100 * trucks / total) if total else 0


def whole_hours(count: Count) -> Iterator[Hour]:
    """Every hour of consecutive intervals within one date, in order. They overlap."""
    for start in count.intervals:
        starts = range(start, start + 60, count.step)
        if starts[-1] // DAY == start // DAY and all(at in count.intervals for at in starts):
            yield Hour(start, tuple(count.intervals[at] for at in starts))


def busiest(count: Count, wanted: Wanted = None, date: datetime.date | None = None) -> Hour | None:
    """The earliest on a tie."""
    hours = (
        hour
        for hour in whole_hours(count)
        if _suits(count, hour.start % DAY, wanted) and date in (None, date_at(hour.start))
    )
    return max(hours, key=lambda hour: hour.volume, default=None)


def _suits(count: Count, minute: int, wanted: Wanted) -> bool:
    if wanted is None:
        return True
    if isinstance(wanted, str):
        named = count.timed or minute != UNTIMED.minute
        return named and wanted == ("am" if minute < NOON else "pm")
    first, last = (wanted, wanted + 60) if isinstance(wanted, int) else wanted
    return count.timed and first <= minute <= last - 60


def chosen(count: Count, wanted: Wanted = None, date: datetime.date | None = None) -> Hour:
    """As `busiest`, but raises `ScenarioError` if there is no such hour."""
    if hour := busiest(count, wanted, date):
        return hour
    if not count.timed:
        remedy = "Leave out --hour and --date, or give am or pm if its rows are so named."
        raise refusal(count.source, "has no times, and no such hour.", remedy)
    fault = "has no four consecutive quarter hours" if count.step == QUARTER else "has no hour"
    if isinstance(wanted, tuple):
        fault += f" between {moment(wanted[0])} and {moment(wanted[1])}"
    elif wanted is not None:
        fault += f" from {moment(wanted)}" if isinstance(wanted, int) else f" in the {wanted}"
    periods = [at for at in count.intervals if at - count.step not in count.intervals]
    ends = [at + count.step for at in count.intervals if at + count.step not in count.intervals]
    spans = [f"{moment(a)} to {moment(b)}" for a, b in zip(periods[:4], ends, strict=False)]
    covered = ", ".join(spans + ["and more"] * (len(periods) > 4)) or "no whole quarter hour"
    remedy = "Check --hour and --date." if busiest(count) else "A count must last an hour."
    raise refusal(
        count.source, f"{fault}{f' on {date}' if date else ''}; it covers {covered}.", remedy
    )


def moment(start: int) -> str:
    """A key of `Count.intervals`, as "2024-05-02 16:15"."""
    return "{} {:02}:{:02}".format(date_at(start) or "", *divmod(start % DAY, 60)).strip()
