"""The distance of a firm stop, by which drivers judge whether they could still make one."""

import math
from typing import Final

from texsim.engine.motion.kinematics import travel
from texsim.engine.vehicle import PEAK_BRAKING, Vehicle

ORDINARY_BRAKING: Final = 6.0
YELLOW_BRAKING: Final = 8.0
"""ft/s²: the uniform rates that an average driver accepts near standstill in the TEXAS Model."""
BRAKING_PER_SPEED: Final = 44.0
"""ft/s for each of which they accept 1 ft/s² more, likewise."""
NEARLY: Final = 0.99
"""Keeps the triangle from collapsing when a driver already brakes at its peak."""


def accepted_braking(me: Vehicle, rate: float) -> float:
    """The peak of the braking triangle that a driver accepts from the present speed."""
    return min(
        PEAK_BRAKING * me.aggressiveness * (rate + me.speed / BRAKING_PER_SPEED), me.max_braking
    )


def stopping_distance(me: Vehicle, peak: float) -> float:
    """The length of a stop whose braking grows steadily to `peak` at standstill."""
    speed, acceleration = me.speed, max(me.acceleration, -NEARLY * peak)
    if speed <= 0.0:
        return 0.0
    if acceleration < peak:
        time = 2.0 * speed / (peak - acceleration)
        if peak + acceleration <= me.critical_jerk * time:
            return travel(speed, acceleration, -(peak + acceleration) / time, time)
    root = math.sqrt(acceleration * acceleration + 2.0 * me.critical_jerk * speed)
    return travel(speed, acceleration, -me.critical_jerk, (acceleration + root) / me.critical_jerk)
