"""Stopping at a chosen place: at a line, or behind a vehicle that stands."""

from typing import Final

from texsim.engine.motion.smooth import smooth_stop
from texsim.engine.motion.triangular import triangle_stop
from texsim.engine.parameters import BehaviorParameters
from texsim.engine.vehicle import Vehicle

MOVE_UP_DISTANCE: Final = 8.0
"""ft: a stopped driver stays put when this near to where they meant to stop. The TEXAS Model's."""


def stop_within(
    me: Vehicle, distance: float, behavior: BehaviorParameters, slack: float, firmly: bool = False
) -> None:
    """Propose what a driver does who means to stop `distance` ft ahead.

    A driver at rest within `slack` ft of that point stays there. One who hopes not to have to
    stop at all leaves it late, and brakes `firmly`.
    """
    if me.speed == 0.0 and distance <= slack:
        me.target_speed = 0.0
        me.jerk_cap = min(me.jerk_cap, 0.0)
    elif me.smooth:
        smooth_stop(me, max(distance, 0.0), behavior.hold, firmly or me.at_line.brakes_firmly)
    else:
        triangle_stop(me, max(distance, 0.0), behavior)
