"""Motion under constant jerk, and the bound that keeps every driver able to stop in time."""

import math
from typing import Final

from texsim.engine.vehicle import Vehicle

EMERGENCY_JERK: Final = 15.0
"""ft/s³: the fastest that anyone applies the brakes."""
STANDSTILL: Final = 0.1
"""ft/s: a vehicle that slows to this is at rest."""
BUMPER_MARGIN: Final = 1.0
"""ft that remain between two vehicles after both have braked as hard as they can."""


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


def emergency_distance(speed: float, acceleration: float, braking: float) -> float:
    """The shortest distance in which a vehicle can stop."""
    ramp = max(0.0, acceleration + braking) / EMERGENCY_JERK
    left = speed + ramp * (acceleration - 0.5 * EMERGENCY_JERK * ramp)
    if left > 0.0:
        return travel(speed, acceleration, -EMERGENCY_JERK, ramp) + 0.5 * left * left / braking
    root = math.sqrt(acceleration * acceleration + 2.0 * EMERGENCY_JERK * speed)
    return travel(speed, acceleration, -EMERGENCY_JERK, (acceleration + root) / EMERGENCY_JERK)


def can_stop_within(me: Vehicle, distance: float) -> bool:
    return emergency_distance(me.speed, me.acceleration, me.max_braking) <= distance


def room_behind(me: Vehicle, leader: Vehicle, gap: float) -> float:
    """How far `me` may need to stop, and yet never touch a leader `gap` ft ahead.

    The leader is taken to brake at least as hard as `me` at every instant. The gap then closes
    ever faster, so it is enough to compare the places where the two come to rest.
    """
    if leader.speed == 0.0:
        return gap - BUMPER_MARGIN
    return (gap - BUMPER_MARGIN) + emergency_distance(
        leader.speed,
        min(leader.acceleration, me.acceleration),
        max(leader.max_braking, me.max_braking),
    )


def reach(me: Vehicle, jerk: float, time: float) -> float:
    """How far `me` goes if it applies `jerk` for `time` and then stops as short as it can."""
    distance, speed, acceleration = after(me.speed, me.acceleration, jerk, me.max_braking, time)
    return distance + emergency_distance(speed, acceleration, me.max_braking)


def _reach_at_most(me: Vehicle, jerk: float, time: float) -> float:
    """A bound on `reach` that is cheap: the top speed is held until the brakes are fully on."""
    push = max(0.0, me.acceleration + max(0.0, jerk * time))
    top_speed = me.speed + push * (time + push * (0.5 / EMERGENCY_JERK))
    swing = push + me.max_braking
    delay = swing * swing * (1.0 / EMERGENCY_JERK)
    return top_speed * (time + 0.5 * (delay + top_speed) / me.max_braking)


def safe_jerk(me: Vehicle, wanted: float, time: float) -> float:
    """The jerk nearest to `wanted` that leaves `me` able to stop within its room.

    If none does, the driver brakes fully, which an earlier step has already shown to be safe.
    """
    if (
        _reach_at_most(me, wanted, time) < me.stopping_room
        or reach(me, wanted, time) <= me.stopping_room
    ):
        return wanted
    low, high = -EMERGENCY_JERK, wanted
    if reach(me, low, time) < me.stopping_room:
        for _ in range(7):
            middle = 0.5 * (low + high)
            if reach(me, middle, time) <= me.stopping_room:
                low = middle
            else:
                high = middle
    return low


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
