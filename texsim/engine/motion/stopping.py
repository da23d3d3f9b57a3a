"""Stopping at a chosen place: at a line, or behind a vehicle that stands."""

import math
from typing import Final

from texsim.engine.motion.kinematics import travel
from texsim.engine.motion.safety_bound import EMERGENCY_JERK
from texsim.engine.parameters import BehaviorParameters
from texsim.engine.vehicle import PEAK_BRAKING, Vehicle

ORDINARY_BRAKING: Final = 6.0
YELLOW_BRAKING: Final = 8.0
"""ft/s²: the uniform rates that an average driver accepts near standstill."""
MOVE_UP_DISTANCE: Final = 8.0
"""ft: a stopped driver stays put when this near to the place where they meant to stop."""


def accepted_braking(me: Vehicle, rate: float) -> float:
    """The peak of the braking triangle that a driver accepts from the present speed."""
    return min(PEAK_BRAKING * me.aggressiveness * (rate + me.speed / 44.0), me.max_braking)


def stopping_distance(me: Vehicle, peak: float) -> float:
    """The length of a stop whose braking grows steadily to `peak` at standstill."""
    speed, acceleration = me.speed, max(me.acceleration, -0.99 * peak)
    if speed <= 0.0:
        return 0.0
    if acceleration < peak:
        time = 2.0 * speed / (peak - acceleration)
        if peak + acceleration <= me.critical_jerk * time:
            return travel(speed, acceleration, -(peak + acceleration) / time, time)
    root = math.sqrt(acceleration * acceleration + 2.0 * me.critical_jerk * speed)
    return travel(speed, acceleration, -me.critical_jerk, (acceleration + root) / me.critical_jerk)


def stop_within(me: Vehicle, distance: float, behavior: BehaviorParameters, slack: float) -> None:
    """Propose what a driver does who means to stop `distance` ft ahead.

    A driver at rest within `slack` ft of that point stays there.
    """
    speed, acceleration = me.speed, me.acceleration
    if speed == 0.0 and distance <= slack:
        me.target_speed = 0.0
        me.jerk_cap = min(me.jerk_cap, 0.0)
        return
    peak = accepted_braking(me, ORDINARY_BRAKING)
    needed = stopping_distance(me, peak)
    distance = max(distance, 0.0)
    if behavior.rolls_up_to_stops or speed < 1.0:
        me.target_speed = min(me.target_speed, math.sqrt(0.75 * peak * distance))
    else:
        me.target_speed = min(me.target_speed, speed * math.sqrt(distance / needed))
    spare = distance - me.stop_lead * speed - needed
    if spare > 0.0 and not me.stopping:
        horizon = max(me.reaction, 1.0)
        due = spare < speed * (me.reaction + horizon)
        if acceleration > 0.0 and due and not behavior.rolls_up_to_stops:
            me.jerk_cap = min(me.jerk_cap, -acceleration / horizon)
        return
    brake_to_stop(me, distance, peak)


def brake_to_stop(me: Vehicle, distance: float, peak: float) -> None:
    """Propose the constant jerk that ends at rest after `distance`, unless that is too gentle."""
    speed, acceleration = me.speed, me.acceleration
    jerk = -2.0 * me.critical_jerk
    if distance > 0.05:
        square = 4.0 * speed * speed + 6.0 * acceleration * distance
        if square <= 0.0:
            return
        time = 6.0 * distance / (2.0 * speed + math.sqrt(square))
        if 2.0 * speed / time + acceleration < 0.25 * peak and acceleration > -0.25 * peak:
            return
        jerk = -2.0 * (speed + acceleration * time) / (time * time)
        jerk = max(jerk, -EMERGENCY_JERK if me.stopping else -2.0 * me.critical_jerk)
    me.jerk_cap = min(me.jerk_cap, jerk)
    me.must_stop = True
