"""The peak hour of a count, or an hour that the user names."""

import datetime
from dataclasses import dataclass
from typing import Literal

from texsim.formats.counts.clock import DAY, NOON
from texsim.formats.counts.reading import QUARTER, Count, Movement, Quarter, date_at
from texsim.problems import refusal

Wanted = Literal["am", "pm"] | int | None
"""The half of the day that the hour starts in, or the minute at which it does."""


@dataclass(frozen=True)
class Hour:
    start: int
    """A key of `Count.quarters`."""
    quarters: tuple[Quarter, ...]

    @property
    def totals(self) -> list[float]:
        return [sum(quarter.volumes.values()) for quarter in self.quarters]

    @property
    def volume(self) -> float:
        return sum(self.totals)

    @property
    def phf(self) -> float | None:
        return self.volume / (4 * max(self.totals)) if self.volume else None

    def of(self, movement: Movement) -> list[float]:
        return [quarter.volumes.get(movement, 0) for quarter in self.quarters]

    def heavy(self, approach: str) -> float:
        """Percent."""
        trucks = sum(quarter.heavy.get(approach, 0) for quarter in self.quarters)
        total = sum(v for q in self.quarters for (a, _), v in q.volumes.items() if a == approach)
        return min(100, 100 * trucks / total) if total else 0


def busiest(count: Count, wanted: Wanted = None, date: datetime.date | None = None) -> Hour | None:
    """Four consecutive quarter hours within one date; the earliest on a tie."""
    hours = []
    for start in count.quarters:
        starts, minute = range(start, start + 60, QUARTER), start % DAY
        suits = wanted in (None, minute, "am" if minute < NOON else "pm")
        whole = starts[-1] // DAY == start // DAY and all(at in count.quarters for at in starts)
        if suits and whole and date in (None, date_at(start)):
            hours.append(Hour(start, tuple(count.quarters[at] for at in starts)))
    return max(hours, key=lambda hour: hour.volume, default=None)


def chosen(count: Count, wanted: Wanted = None, date: datetime.date | None = None) -> Hour:
    """As `busiest`, but raises `ScenarioError` if there is no such hour."""
    if hour := busiest(count, wanted, date):
        return hour
    fault = "has no four consecutive quarter hours"
    if wanted is not None:
        fault += f" from {moment(wanted)}" if isinstance(wanted, int) else f" in the {wanted}"
    periods = [at for at in count.quarters if at - QUARTER not in count.quarters]
    ends = [at + QUARTER for at in count.quarters if at + QUARTER not in count.quarters]
    spans = [f"{moment(a)} to {moment(b)}" for a, b in zip(periods[:4], ends, strict=False)]
    covered = ", ".join(spans + ["and more"] * (len(periods) > 4)) or "no whole quarter hour"
    remedy = "Check --hour and --date." if busiest(count) else "A count must last an hour."
    raise refusal(
        count.source, f"{fault}{f' on {date}' if date else ''}; it covers {covered}.", remedy
    )


def moment(start: int) -> str:
    """A key of `Count.quarters`, as "2024-05-02 16:15"."""
    return "{} {:02}:{:02}".format(date_at(start) or "", *divmod(start % DAY, 60)).strip()
