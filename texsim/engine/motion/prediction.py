"""When, and how fast, a driver expects a vehicle to reach a point of its path. All closed form."""

import math
from typing import Final

from texsim.engine.motion.free_driving import TURN_JERK, rise_time, speed_for, target_acceleration
from texsim.engine.parameters import Habits
from texsim.engine.vehicle import Passage, Vehicle

CRAWL: Final = 2.0
"""ft/s: the least speed used in a prediction, which keeps every time finite."""


def _run(me: Vehicle, speed: float, distance: float, aim: float) -> tuple[float, float]:
    """Time and final speed over `distance`, accelerating freely from `speed` towards `aim`."""
    if speed >= aim - 0.5:
        return distance / max(speed, CRAWL), speed
    first = target_acceleration(me, speed, aim, 1.0)
    reached = min(aim, math.sqrt(speed * speed + 1.5 * first * distance))
    rate = target_acceleration(me, 0.5 * (speed + reached), aim, 1.0)
    square = speed * speed + 2.0 * rate * distance
    if square <= aim * aim:
        end = math.sqrt(square)
        return (end - speed) / rate, end
    return distance / aim + 0.5 * (aim - speed) * (aim - speed) / (rate * aim), aim


def _predict_line(passage: Passage, now: float, habits: Habits) -> None:
    """Set when the vehicle will cross its stop line, or for one past it, when it gets going."""
    passage.predicted = now
    me = passage.vehicle
    to_line = -passage.position()
    on_path = speed_for(me, passage.path.speed_limit)
    time = max(0.0, me.ready - now) if me.speed == 0.0 else 0.0
    speed = me.speed
    if speed < on_path - 0.5:
        # Half of the time that acceleration takes to build up is lost.
        wanted = target_acceleration(me, speed, on_path, 1.0)
        unbuilt = max(0.0, min(2.0, 1.0 - me.acceleration / wanted))
        time += 0.5 * rise_time(me, habits) * unbuilt * (1.0 - speed / on_path)
    if to_line > 0.0:
        aim = on_path if me.slowed_for_turn else me.desired_speed
        taken, speed = _run(me, speed, to_line, aim)
        time += taken
        if speed > on_path + 1.0:
            slowing = math.sqrt(2.0 * (speed - on_path) / (TURN_JERK * me.critical_jerk))
            time += min(slowing, taken) * (speed - on_path) / (3.0 * on_path + speed)
            speed = on_path
        ahead = passage.ahead
        if ahead is not None and ahead.live:
            spacing = ahead.vehicle.length + habits.standstill_gap
            passed, pace = arrival(ahead, spacing, now, habits)
            passed += 0.8 * (me.time_gap - me.closer) / me.aggressiveness
            if passed > time:
                time, speed = passed, min(max(speed, 0.9 * pace), pace, on_path)
    passage.line_time = time
    passage.line_speed = speed


def arrival(passage: Passage, point: float, now: float, habits: Habits) -> tuple[float, float]:
    """s until the front is `point` ft past the line, negative if it has been, and its speed."""
    me = passage.vehicle
    position = passage.position()
    if point <= position:
        speed = max(me.speed, CRAWL)
        return (point - position) / speed, speed
    if passage.predicted != now:
        _predict_line(passage, now, habits)
    time, speed = passage.line_time, passage.line_speed
    if point < 0.0:
        return time * (point - position) / -position, max(speed, CRAWL)
    path = passage.path
    start = max(position, 0.0)
    if start < path.length:
        stretch = min(point, path.length) - start
        taken, speed = _run(me, speed, stretch, speed_for(me, path.speed_limit))
        time += taken
    if point > path.length:
        stretch = point - max(start, path.length)
        taken, speed = _run(me, speed, stretch, speed_for(me, path.target.road.speed_limit))
        time += taken
    return time, max(speed, CRAWL)
