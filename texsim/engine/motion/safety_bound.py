"""The bound that keeps every driver able to stop in time, whatever their other rules ask."""

import math
from typing import Final

from texsim.engine.motion.kinematics import after, travel
from texsim.engine.vehicle import Vehicle

EMERGENCY_JERK: Final = 15.0
"""ft/s³: the fastest that anyone applies the brakes. Assumed."""
BUMPER_MARGIN: Final = 1.0
"""ft that remain between two vehicles after both have braked as hard as they can. Assumed."""
BISECTIONS: Final = 7
"""Enough to find a safe jerk to a quarter of a ft/s³."""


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


def is_safe(me: Vehicle, jerk: float, time: float) -> bool:
    """Whether `me` can hold `jerk` for `time`, and then still stop within its room."""
    room = me.stopping_room
    return _reach_at_most(me, jerk, time) < room or reach(me, jerk, time) <= room


def safe_jerk(me: Vehicle, wanted: float, time: float) -> float:
    """The jerk nearest to `wanted` that leaves `me` able to stop within its room.

    If none does, the driver brakes fully, which an earlier step has already shown to be safe.
    """
    if is_safe(me, wanted, time):
        return wanted
    low, high = -EMERGENCY_JERK, wanted
    if reach(me, low, time) < me.stopping_room:
        for _ in range(BISECTIONS):
            middle = 0.5 * (low + high)
            if reach(me, middle, time) <= me.stopping_room:
                low = middle
            else:
                high = middle
    return low
