"""Motion under constant jerk."""

import math
from typing import Final

from texsim.engine.vehicle import Vehicle

STANDSTILL: Final = 0.1
"""ft/s: a vehicle that slows to this is at rest."""
SETTLED: Final = 1e-4
"""ft/s and ft/s²: differences this small are rounding."""
MAX_JERK: Final = 1.3
"""Times the critical jerk: the fastest that a driver presses the pedal, as in the TEXAS Model."""


def travel(speed: float, acceleration: float, jerk: float, time: float) -> float:
    return time * (speed + time * (0.5 * acceleration + time * jerk / 6.0))


def time_to_rest(speed: float, acceleration: float, jerk: float) -> float:
    """When the speed first reaches zero under constant jerk; infinite if it never does."""
    square = acceleration * acceleration - 2.0 * jerk * speed
    if square < 0.0 or (acceleration >= 0.0 and jerk >= 0.0):
        return math.inf
    if acceleration >= 0.0:
        return (acceleration + math.sqrt(square)) / -jerk
    return 2.0 * speed / (math.sqrt(square) - acceleration)


def after(
    speed: float, acceleration: float, jerk: float, braking: float, time: float
) -> tuple[float, float, float]:
    """Distance, speed and acceleration after `time`, braking no harder than `braking`.

    Nobody reverses: a vehicle that comes to rest on the way stays there.
    """
    ramp = time
    if acceleration + jerk * time < -braking:
        ramp = max(0.0, (-braking - acceleration) / jerk) if jerk < 0.0 else 0.0
    end_speed = speed + ramp * (acceleration + 0.5 * jerk * ramp)
    if end_speed <= 0.0 or speed + acceleration * ramp < 0.0:
        rest = time_to_rest(speed, acceleration, jerk)
        if rest <= ramp:
            return max(0.0, travel(speed, acceleration, jerk, rest)), 0.0, 0.0
    distance = travel(speed, acceleration, jerk, ramp)
    if ramp == time:
        return distance, max(0.0, end_speed), acceleration + jerk * time
    left = time - ramp
    if end_speed <= braking * left:
        return distance + 0.5 * end_speed * end_speed / braking, 0.0, 0.0
    return (
        distance + left * (end_speed - 0.5 * braking * left),
        end_speed - braking * left,
        -braking,
    )


def move(me: Vehicle, time: float) -> float:
    """Apply the chosen jerk for `time`, and give the distance covered."""
    distance, speed, acceleration = after(me.speed, me.acceleration, me.jerk, me.max_braking, time)
    if speed <= STANDSTILL and acceleration <= 0.0:
        speed = acceleration = me.jerk = 0.0
    me.x += distance
    me.odometer += distance
    me.speed = speed
    me.acceleration = acceleration
    return distance
