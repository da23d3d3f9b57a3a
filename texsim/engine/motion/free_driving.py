"""Driving with nobody in the way: speeding up, cruising, and slowing for a turn."""

import math
from typing import Final

from texsim.engine.motion.kinematics import travel
from texsim.engine.parameters import BehaviorParameters
from texsim.engine.vehicle import PEAK_ACCELERATION, Vehicle

TURN_JERK: Final = 0.375
"""The share of the critical jerk at which drivers plan to slow for a turn."""
TURN_NOTICE: Final = 25.0
GRAVITY: Final = 32.2
HURRY: Final = 1.25
"""How much harder a driver accelerates when someone else has to give way."""


def apply_grade(me: Vehicle, grade: float) -> None:
    """Take gravity's share from the engine going uphill, and from the brakes going down."""
    pull = GRAVITY * grade
    me.max_acceleration -= max(0.0, min(pull, 0.7 * me.max_acceleration))
    me.max_braking -= max(0.0, min(-pull, 0.5 * me.max_braking))


def desired_speed_at(me: Vehicle, limit: float) -> float:
    """Desired speed where the limit is `limit`: fast drivers exceed every limit in proportion."""
    return min(me.speed_factor * limit, 0.95 * me.vehicle_type.max_speed)


def target_acceleration(me: Vehicle, speed: float, target_speed: float, eagerness: float) -> float:
    """The falling side of the acceleration triangle, from `speed` towards `target_speed`."""
    driver = eagerness * PEAK_ACCELERATION * me.aggressiveness * (3.2 + 0.08 * target_speed)
    vehicle = me.max_acceleration * (1.0 - speed / me.vehicle_type.max_speed)
    return min(driver, vehicle) * (1.0 - speed / (1.15 * target_speed))


def rise_time(me: Vehicle, behavior: BehaviorParameters) -> float:
    """s that a driver takes to build up the acceleration that they want."""
    return behavior.rise_reactions * me.reaction / me.pedal_rate


def free_jerk(me: Vehicle, behavior: BehaviorParameters, eagerness: float) -> float:
    """The jerk that brings the speed to `me.target_speed` without overshoot."""
    speed, acceleration, critical = me.speed, me.acceleration, me.critical_jerk
    short = me.target_speed - speed
    if short > 0.5:
        if acceleration > 0.0 and acceleration * acceleration >= critical * short:
            easing = max(-0.5 * acceleration * acceleration / short, -acceleration / behavior.step)
            return max(easing, -critical)
        missing = target_acceleration(me, speed, me.target_speed, eagerness) - acceleration
        jerk = missing
        if missing > 0.0:
            jerk = max(1.01 * missing / rise_time(me, behavior), me.jerk)
            jerk = min(jerk, missing / behavior.step)
    elif short >= -1.0:
        if abs(short) < 1e-4 and abs(acceleration) < 1e-4:
            return -acceleration / behavior.step
        lag = max(0.5, behavior.step)
        jerk = (0.5 * short / lag - acceleration) / lag
    else:
        horizon = 2.0 * max(me.reaction, behavior.step)
        if acceleration < 0.0 and short >= acceleration * horizon:
            jerk = min(0.5 * acceleration * acceleration / -short, -acceleration / behavior.step)
        else:
            jerk = 2.0 * (short - horizon * acceleration) / (horizon * horizon)
    return max(-critical, min(jerk, 1.3 * critical * me.pedal_rate))


def slowing_distance(me: Vehicle, on_path: float) -> float:
    """ft from the line at which a driver takes up the speed that they want on the path."""
    if me.speed <= on_path:
        return TURN_NOTICE
    jerk = TURN_JERK * me.critical_jerk
    time = math.sqrt(2.0 * (me.speed - on_path) / jerk)
    return max(TURN_NOTICE, travel(me.speed, 0.0, -jerk, time))


def slow_for_turn(me: Vehicle, limit: float, to_line: float) -> None:
    """Take up the path's desired speed once the line is near enough to call for it."""
    on_path = desired_speed_at(me, limit)
    if not me.slowed_for_turn:
        me.slowed_for_turn = to_line <= slowing_distance(me, on_path)
    if me.slowed_for_turn:
        me.target_speed = min(me.target_speed, on_path * me.keep_up_factor)
