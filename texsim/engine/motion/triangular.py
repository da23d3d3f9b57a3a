"""The TEXAS Model's motion, in which acceleration and braking each form a triangle in time.

The numbers are the original's, unless a comment says otherwise.
"""

import math
from typing import Final

from texsim.engine.motion.firm_stop import ORDINARY_BRAKING, accepted_braking, stopping_distance
from texsim.engine.motion.kinematics import MAX_JERK, SETTLED, travel
from texsim.engine.motion.safety_bound import EMERGENCY_JERK
from texsim.engine.parameters import BehaviorParameters
from texsim.engine.vehicle import PEAK_ACCELERATION, Vehicle

BASE_ACCELERATION: Final = 3.2
ACCELERATION_PER_SPEED: Final = 0.08
"""ft/s², and that for each ft/s of desired speed: the uniform rate that an average driver wants."""
OVERSHOOT: Final = 1.15
"""Acceleration would fall to zero at this multiple of the desired speed."""
JUST_UNDER: Final = 0.5
JUST_OVER: Final = 1.0
"""ft/s from the desired speed within which a driver merely holds it."""
TRIMMING_TIME: Final = 0.5
"""s in which they then adjust the pedal. Assumed."""
RISE_MARGIN: Final = 1.01
"""Makes the rise end within its time."""
TURN_JERK: Final = 0.375
"""The share of the critical jerk at which drivers plan to slow for a turn."""
TRIANGLE: Final = 0.75
"""A stop over d ft whose braking grows to a peak p starts at a speed of √(this · p · d)."""
GENTLE: Final = 0.25
"""Of the accepted peak: a stop that needs less than this can wait."""
ARRIVED: Final = 0.05
"""ft."""


def triangle_acceleration(
    me: Vehicle, speed: float, target_speed: float, eagerness: float
) -> float:
    """The falling side of the acceleration triangle, from `speed` towards `target_speed`."""
    rate = BASE_ACCELERATION + ACCELERATION_PER_SPEED * target_speed
    driver = eagerness * PEAK_ACCELERATION * me.aggressiveness * rate
    vehicle = me.max_acceleration * (1.0 - speed / me.vehicle_type.max_speed)
    return min(driver, vehicle) * (1.0 - speed / (OVERSHOOT * target_speed))


def triangle_rise_time(me: Vehicle, behavior: BehaviorParameters) -> float:
    """s that a driver takes to build up the acceleration that they want."""
    return behavior.rise_reactions * me.reaction / me.pedal_rate


def triangle_jerk(me: Vehicle, behavior: BehaviorParameters, eagerness: float) -> float:
    """The jerk that brings the speed to `me.target_speed` without overshoot."""
    speed, acceleration, critical = me.speed, me.acceleration, me.critical_jerk
    short = me.target_speed - speed
    if short > JUST_UNDER:
        if acceleration > 0.0 and acceleration * acceleration >= critical * short:
            easing = max(-0.5 * acceleration * acceleration / short, -acceleration / behavior.hold)
            return max(easing, -critical)
        missing = triangle_acceleration(me, speed, me.target_speed, eagerness) - acceleration
        jerk = missing
        if missing > 0.0:
            jerk = max(RISE_MARGIN * missing / triangle_rise_time(me, behavior), me.jerk)
            jerk = min(jerk, missing / behavior.hold)
    elif short >= -JUST_OVER:
        if abs(short) < SETTLED and abs(acceleration) < SETTLED:
            return -acceleration / behavior.hold
        lag = max(TRIMMING_TIME, behavior.hold)
        jerk = (0.5 * short / lag - acceleration) / lag
    else:
        horizon = 2.0 * max(me.reaction, behavior.hold)
        if acceleration < 0.0 and short >= acceleration * horizon:
            jerk = min(0.5 * acceleration * acceleration / -short, -acceleration / behavior.hold)
        else:
            jerk = 2.0 * (short - horizon * acceleration) / (horizon * horizon)
    return max(-critical, min(jerk, MAX_JERK * critical * me.pedal_rate))


def triangle_slowing_distance(me: Vehicle, on_path: float) -> float:
    jerk = TURN_JERK * me.critical_jerk
    return travel(me.speed, 0.0, -jerk, math.sqrt(2.0 * (me.speed - on_path) / jerk))


def triangle_stop(me: Vehicle, distance: float, behavior: BehaviorParameters) -> None:
    """Propose a stop whose braking is hardest at the halt."""
    speed, acceleration = me.speed, me.acceleration
    peak = accepted_braking(me, ORDINARY_BRAKING)
    needed = stopping_distance(me, peak)
    if behavior.rolls_up_to_stops or speed < 1.0:
        me.target_speed = min(me.target_speed, math.sqrt(TRIANGLE * peak * distance))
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
    if distance > ARRIVED:
        square = 4.0 * speed * speed + 6.0 * acceleration * distance
        if square <= 0.0:
            return
        time = 6.0 * distance / (2.0 * speed + math.sqrt(square))
        if 2.0 * speed / time + acceleration < GENTLE * peak and acceleration > -GENTLE * peak:
            return
        jerk = -2.0 * (speed + acceleration * time) / (time * time)
        jerk = max(jerk, -EMERGENCY_JERK if me.stopping else -2.0 * me.critical_jerk)
    me.jerk_cap = min(me.jerk_cap, jerk)
    me.must_stop = True
