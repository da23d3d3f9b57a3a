"""J2735's units, codes and ways of telling the time. Ticks are milliseconds."""

import math
from datetime import UTC, datetime, timedelta

CM_PER_FOOT = 30.48
DEGREE = 10_000_000
"""Of latitude or longitude."""
SPEED_PER_FPS = 0.3048 / 0.02
HEADING_PER_DEGREE = 80
FULL_CIRCLE = 360 * HEADING_PER_DEGREE

HOUR = 36_000
"""In time marks, which are tenths of a second."""
UNKNOWN_MARK = 36_001
FARTHEST = 1_790_000
"""Ticks ahead that a mark may lie. Beyond half an hour, a receiver would take it for the past."""

DARK, STOP_THEN_PROCEED, STOP_AND_REMAIN, RED_AND_YELLOW = 1, 2, 3, 4
PERMISSIVE_GREEN, PROTECTED_GREEN = 5, 6
PERMISSIVE_CLEARANCE, PROTECTED_CLEARANCE, CAUTION = 7, 8, 9

VEHICLE_MAX_SPEED = 5
"""A type of speed limit."""

MANEUVERS = {"T": 0, "L": 1, "R": 2, "U": 3}
ON_RED = {"L": 4, "R": 5}
YIELD_ALWAYS, HALT_THEN_GO = 8, 9
"""All are places in a string of 12 bits."""


def flags(size: int, *places: int) -> str:
    return "".join("1" if place in places else "0" for place in range(size))


class Calendar:
    """The UTC date and time of each tick of a run."""

    def __init__(self, start: datetime) -> None:
        # On a whole tenth, so that no time mark is rounded down into the past.
        self.start = start.astimezone(UTC).replace(
            microsecond=start.microsecond // 100_000 * 100_000
        )
        self._in_hour = (60 * self.start.minute + self.start.second) * 1000
        self._in_hour += self.start.microsecond // 1000

    def minute(self, tick: int) -> int:
        """Of the year."""
        moment = self.start + timedelta(milliseconds=tick)
        return (moment - datetime(moment.year, 1, 1, tzinfo=UTC)) // timedelta(minutes=1)

    def millisecond(self, tick: int) -> int:
        """Of the minute."""
        return (self._in_hour + tick) % 60_000

    def earliest_mark(self, tick: int, now: int) -> int:
        """Rounded down, so that it is still true."""
        return (self._in_hour + min(tick, now + FARTHEST)) // 100 % HOUR

    def latest_mark(self, tick: int, now: int) -> int:
        return UNKNOWN_MARK if tick > now + FARTHEST else -(-(self._in_hour + tick) // 100) % HOUR

    def past_mark(self, tick: int | None, now: int) -> int:
        unknown = tick is None or tick < now - FARTHEST
        return UNKNOWN_MARK if unknown else self.earliest_mark(tick or 0, now)

    def seconds_until(self, mark: int, now: int) -> float:
        """The mark may lie in the next hour, or in the past. An unknown one is infinitely far."""
        if mark >= UNKNOWN_MARK:
            return math.inf
        return ((100 * mark - self._in_hour - now + 1_800_000) % 3_600_000 - 1_800_000) / 1000

    def tick_of(self, minute: int, millisecond: int, now: int) -> int:
        """Of a time given by its minute of the year; the nearest that fits, within an hour."""
        ahead = 60_000 * minute + millisecond - self._in_hour - now
        return now + (ahead + 1_800_000) % 3_600_000 - 1_800_000
