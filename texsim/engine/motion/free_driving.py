"""Driving with nobody in the way: speeding up, cruising, and slowing for a turn."""

from typing import Final

from texsim.engine.motion.smooth import (
    pedal_jerk,
    smooth_acceleration,
    smooth_jerk,
    smooth_slowing,
    smooth_slowing_distance,
)
from texsim.engine.motion.triangular import (
    triangle_acceleration,
    triangle_jerk,
    triangle_rise_time,
    triangle_slowing_distance,
)
from texsim.engine.network import Path
from texsim.engine.parameters import BehaviorParameters
from texsim.engine.vehicle import Vehicle

TURN_NOTICE: Final = 25.0
"""ft from the line at which a driver has always taken up the path's speed. The TEXAS Model's."""
PLATOON_TURNING: Final = 1.2
QUEUE_TURNING: Final = 1.04
"""The least speed on a turn, over a lone driver's: close behind another who takes it, and from a
queue. Fitted so that the HCM's saturation flows can be reached at an ordinary corner."""
GRAVITY: Final = 32.2
"""ft/s²."""
ENGINE_LEFT: Final = 0.3
BRAKES_LEFT: Final = 0.5
"""The shares that no grade takes away. Assumed."""
CRUISING: Final = 0.95
"""Of a vehicle's top speed: the most that its driver wants. The TEXAS Model's."""
HURRY: Final = 1.25
"""How much harder a driver accelerates when someone else has to give way. Assumed."""


def apply_grade(me: Vehicle, grade: float) -> None:
    """Take gravity's share from the engine going uphill, and from the brakes going down."""
    pull = GRAVITY * grade
    me.max_acceleration -= max(0.0, min(pull, (1.0 - ENGINE_LEFT) * me.max_acceleration))
    me.max_braking -= max(0.0, min(-pull, (1.0 - BRAKES_LEFT) * me.max_braking))


def desired_speed_at(me: Vehicle, limit: float) -> float:
    """Desired speed where the limit is `limit`: fast drivers exceed every limit in proportion."""
    return min(me.speed_factor * limit, CRUISING * me.vehicle_type.max_speed)


def desired_speed_on(me: Vehicle, path: Path, urging: float = 1.0) -> float:
    """`urging` multiplies what the limit allows, but not what the curve does."""
    factor = me.turn_factor
    if me.follows_turner or me.was_queued:
        factor = max(factor, PLATOON_TURNING if me.follows_turner else QUEUE_TURNING)
    return min(urging * desired_speed_at(me, path.speed_limit), factor * path.turning_speed)


def target_acceleration(me: Vehicle, speed: float, target_speed: float, eagerness: float) -> float:
    """ft/s² that a driver wants at `speed`, on the way to `target_speed`."""
    if me.smooth:
        return smooth_acceleration(me, speed, target_speed, eagerness)
    return triangle_acceleration(me, speed, target_speed, eagerness)


def rise_time(me: Vehicle, behavior: BehaviorParameters) -> float:
    """s that a driver takes to build up the acceleration that they want."""
    return me.usual_acceleration / pedal_jerk(me) if me.smooth else triangle_rise_time(me, behavior)


def free_jerk(me: Vehicle, behavior: BehaviorParameters, eagerness: float) -> float:
    """The jerk that brings the speed to `me.target_speed`."""
    if me.smooth:
        return smooth_jerk(me, behavior.hold, eagerness)
    return triangle_jerk(me, behavior, eagerness)


def slowing_distance(me: Vehicle, on_path: float) -> float:
    """ft from the line at which a driver starts to mind the speed that they want on the path."""
    if me.smooth:
        return max(TURN_NOTICE, smooth_slowing_distance(me, on_path))
    if me.speed <= on_path:
        return TURN_NOTICE
    return max(TURN_NOTICE, triangle_slowing_distance(me, on_path))


def slow_for_turn(me: Vehicle, on_path: float, to_line: float, hold: float) -> None:
    """Slow to `on_path` ft/s by the line, once that is near enough to call for it."""
    if not me.slowed_for_turn:
        me.slowed_for_turn = to_line <= slowing_distance(me, on_path)
    if me.slowed_for_turn and me.smooth:
        smooth_slowing(me, on_path, to_line, hold)
    elif me.slowed_for_turn:
        me.target_speed = min(me.target_speed, on_path)
