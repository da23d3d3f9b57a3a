"""When, and how fast, a driver expects a vehicle to reach a point of its path. All closed form."""

import math
from typing import Final

from texsim.engine.motion.free_driving import (
    desired_speed_at,
    desired_speed_on,
    rise_time,
    target_acceleration,
)
from texsim.engine.motion.smooth import SETTLING_TIME, TURN_BRAKING, TURN_LEAD
from texsim.engine.motion.triangular import JUST_OVER, JUST_UNDER, TURN_JERK
from texsim.engine.parameters import BehaviorParameters
from texsim.engine.vehicle import RightOfWay, Vehicle

CRAWL: Final = 2.0
"""ft/s: the least speed used in a prediction, which keeps every time finite."""
FIRST_GUESS: Final = 1.5
"""In place of the 2 of v² = 2ad, since acceleration fades on the way."""
CLOSING_UP: Final = 0.8
KEEPING_PACE: Final = 0.9
"""The shares of their time gap, and of the leader's speed, that a follower is taken to have at the
line. Assumed."""


def _run(me: Vehicle, speed: float, distance: float, target_speed: float) -> tuple[float, float]:
    """Time and final speed over `distance`, accelerating freely from `speed`."""
    if speed >= target_speed - JUST_UNDER:
        return distance / max(speed, CRAWL), speed
    first = target_acceleration(me, speed, target_speed, 1.0)
    reached = min(target_speed, math.sqrt(speed * speed + FIRST_GUESS * first * distance))
    rate = target_acceleration(me, 0.5 * (speed + reached), target_speed, 1.0)
    square = speed * speed + 2.0 * rate * distance
    if square <= target_speed * target_speed:
        end = math.sqrt(square)
        return (end - speed) / rate, end
    return distance / target_speed + 0.5 * (target_speed - speed) * (target_speed - speed) / (
        rate * target_speed
    ), target_speed


def _lost_in_slowing(me: Vehicle, speed: float, on_path: float, taken: float) -> float:
    """s that slowing for the turn adds to the `taken` s that it would take to reach the line."""
    excess = speed - on_path
    if me.smooth:
        whole = (
            excess
            * (0.5 * excess / (TURN_BRAKING * me.usual_braking) + TURN_LEAD - SETTLING_TIME)
            / speed
        )
        return min(whole, taken * excess / (speed + on_path))
    slowing = math.sqrt(2.0 * excess / (TURN_JERK * me.critical_jerk))
    return min(slowing, taken) * excess / (3.0 * on_path + speed)


def _predict_line(right_of_way: RightOfWay, now: float, behavior: BehaviorParameters) -> None:
    """Set when the vehicle will cross its stop line, or for one past it, when it gets going."""
    right_of_way.predicted = now
    me = right_of_way.vehicle
    to_line = -right_of_way.position()
    on_path = desired_speed_on(me, right_of_way.path)
    time = max(0.0, me.reacts_at - now) if me.speed == 0.0 else 0.0
    speed = me.speed
    if speed < on_path - JUST_UNDER:
        # Half of the time that acceleration takes to build up is lost.
        wanted = target_acceleration(me, speed, on_path, 1.0)
        unbuilt = max(0.0, min(2.0, 1.0 - me.acceleration / wanted))
        time += 0.5 * rise_time(me, behavior) * unbuilt * (1.0 - speed / on_path)
    if to_line > 0.0:
        target_speed = on_path if me.slowed_for_turn and not me.smooth else me.desired_speed
        if to_line <= right_of_way.path.run_in:
            target_speed = on_path
        taken, speed = _run(me, speed, to_line, target_speed)
        time += taken
        if speed > on_path + JUST_OVER:
            time += _lost_in_slowing(me, speed, on_path, taken)
            speed = on_path
        ahead = right_of_way.ahead
        if ahead is not None and ahead.live:
            spacing = ahead.vehicle.length + me.standstill_gap
            passed, pace = arrival(ahead, spacing, now, behavior)
            passed += CLOSING_UP * (me.time_gap - me.time_gap_reduction) / me.aggressiveness
            if passed > time:
                time, speed = passed, min(max(speed, KEEPING_PACE * pace), min(pace, on_path))
    right_of_way.line_time = time
    right_of_way.line_speed = speed


def arrival(
    right_of_way: RightOfWay, point: float, now: float, behavior: BehaviorParameters
) -> tuple[float, float]:
    """s until the front is `point` ft past the line, negative if it has been, and its speed."""
    me = right_of_way.vehicle
    position = right_of_way.position()
    if point <= position:
        speed = max(me.speed, CRAWL)
        return (point - position) / speed, speed
    if right_of_way.predicted != now:
        _predict_line(right_of_way, now, behavior)
    time, speed = right_of_way.line_time, right_of_way.line_speed
    if point < 0.0:
        return time * (point - position) / -position, max(speed, CRAWL)
    path = right_of_way.path
    start = max(position, 0.0)
    if start < right_of_way.turn_length:
        stretch = min(point, right_of_way.turn_length) - start
        taken, speed = _run(me, speed, stretch, desired_speed_on(me, path))
        time += taken
    if point > right_of_way.turn_length:
        stretch = point - max(start, right_of_way.turn_length)
        taken, speed = _run(me, speed, stretch, desired_speed_at(me, path.target.road.speed_limit))
        time += taken
    return time, max(speed, CRAWL)
