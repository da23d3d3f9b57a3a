"""One site's count, with an account of how it was read."""

import datetime
from dataclasses import dataclass, field

from texsim.formats.counts.clock import DAY

QUARTER = 15
"""Minutes."""

Movement = tuple[str, str]
"""The direction of travel and the turn."""


@dataclass(slots=True)
class Interval:
    volumes: dict[Movement, float] = field(default_factory=dict)
    heavy: dict[str, float] = field(default_factory=dict)
    """By approach."""
    missing: tuple[Movement, ...] = ()


@dataclass
class Count:
    source: str
    site: str
    other_names: list[str] = field(default_factory=list)
    step: int = QUARTER
    """Minutes in an interval: a quarter hour, unless the file's own do not make one."""
    timed: bool = True
    """Otherwise the file has whole hours with no times, and their starts only keep them apart."""
    intervals: dict[int, Interval] = field(default_factory=dict)
    """By their start, in order: minutes, with DAY for each day of the date's ordinal if dated."""
    movements: list[Movement] = field(default_factory=list)
    by_class: dict[str, float] = field(default_factory=dict)
    knows_heavy: bool = False
    left_out: dict[str, int] = field(default_factory=dict)
    reading: dict[str, str | int] = field(default_factory=dict)
    totals_checked: int = 0
    totals_differing: int = 0
    """Of the sheet's own."""
    notes: list[str] = field(default_factory=list)
    cautions: list[str] = field(default_factory=list)
    """Signs that the file is not as it was meant to be."""
    doubts: list[str] = field(default_factory=list)
    """Guesses that change the volumes, each with the flag that settles it."""


def date_at(start: int) -> datetime.date | None:
    """Of a key of `Count.intervals`; None in a count with no dates."""
    return datetime.date.fromordinal(start // DAY) if start // DAY > 366 else None
