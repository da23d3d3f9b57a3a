"""What a signal shows to a movement or a crosswalk, and the clock that controllers keep."""

from typing import Final

RED: Final = 0
YELLOW: Final = 1
PERMITTED: Final = 2
"""Go after yielding to conflicting traffic: a circular green, or a flashing yellow arrow."""
PROTECTED: Final = 3

DONT_WALK: Final = 0
FLASHING_DONT_WALK: Final = 1
WALK: Final = 2

TICKS_PER_SECOND: Final = 1000
"""The simulation counts whole milliseconds, so that simultaneous events have one order."""

NEVER: Final = 1 << 60
"""The tick of something that is not going to happen."""


def ticks(seconds: float) -> int:
    return round(seconds * TICKS_PER_SECOND)
