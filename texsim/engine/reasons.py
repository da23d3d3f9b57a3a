"""Why a driver is doing what they do: the concern whose proposal won the step."""

from typing import Final

from texsim.engine.vehicle import Vehicle

FREE: Final = 0
FOLLOWING: Final = 1
"""About a vehicle."""
TURNING: Final = 2
"""Slowing for the turn."""
RED_LIGHT: Final = 3
YELLOW_LIGHT: Final = 4
STOP_SIGN: Final = 5
SEEKING_GAP: Final = 6
"""About the vehicle that last spoilt a gap, or 0."""
GIVING_WAY: Final = 7
"""About a vehicle that also holds the right to enter, and goes first."""
REACTING: Final = 8
SEEKING_LANE: Final = 9
"""About a lane, from 1."""
LETTING_IN: Final = 10
"""About a vehicle."""
PEDESTRIANS: Final = 11
EXIT_FULL: Final = 12
EVADING: Final = 13
MAKING_WAY: Final = 14
BLOCKED: Final = 15
"""Each of the three is about a vehicle."""
CRASHED: Final = 16
PASSING_CRASH: Final = 17
DISTRACTED: Final = 18
TOLD: Final = 19
STALLED: Final = 20
FROM_OUTSIDE: Final = 21


def note(me: Vehicle, reason: int, about: int) -> None:
    """Credit a concern, if what it has just proposed is the most cautious so far."""
    brakes = me.jerk_cap < me.noted_cap
    if brakes or (me.target_speed < me.noted_speed and me.noted_cap > 0.0):
        me.reason = reason
        me.reason_about = about
    me.noted_cap = me.jerk_cap
    me.noted_speed = me.target_speed
