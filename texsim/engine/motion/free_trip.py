"""The same trip with no control and no other traffic: the yardstick of control delay."""

import math
from typing import Final

from texsim.engine.bodies.swept_paths import FAR
from texsim.engine.motion.free_driving import (
    desired_speed_at,
    desired_speed_on,
    free_jerk,
    slow_for_turn,
    slowing_distance,
)
from texsim.engine.motion.kinematics import move
from texsim.engine.motion.prediction import CRAWL
from texsim.engine.motion.safety_bound import EMERGENCY_JERK
from texsim.engine.network import Lane, Path
from texsim.engine.parameters import BehaviorParameters
from texsim.engine.vehicle import Vehicle

STEADY: Final = 1e-9
"""ft/s² and ft/s³: what rounding leaves of no acceleration."""


def free_time(real: Vehicle, entry: Lane, distance: float, behavior: BehaviorParameters) -> float:
    """s that a vehicle would take over the first `distance` ft of the paths that it took."""
    ghost = Vehicle(0, real.vehicle_type, real.driver, entry)
    ghost.speed_factor = real.speed_factor
    ghost.max_acceleration = real.max_acceleration
    ghost.smooth, ghost.turn_factor = real.smooth, real.turn_factor
    ghost.usual_acceleration, ghost.usual_braking = real.usual_acceleration, real.usual_braking
    ghost.speed = desired_speed_at(ghost, entry.road.speed_limit)
    paths = list(real.taken)
    if real.path is not None and not real.inside:
        paths.append(real.path)
    time = 0.0
    lane, shape = entry, real.vehicle_type.shape
    reached = 0.0
    for path in paths:
        reached += path.source.end - lane.start
        ghost.slowed_for_turn = False
        on_path = desired_speed_on(ghost, path)
        # A bypass is a turn like any slip lane's, so slowing for it is no delay.
        if path.circulates and path.gives_way and path.source.parts_at == FAR:
            time += _without_slowing(ghost, path, reached, distance)
            reached += path.length_for(shape)
            lane = path.target
            continue
        time += _drive(
            ghost,
            desired_speed_at(ghost, lane.road.speed_limit),
            min(reached, distance),
            on_path,
            reached - path.run_in,
            behavior,
        )
        time += _drive(
            ghost, on_path, min(reached + path.turn_length_for(shape), distance), FAR, FAR, behavior
        )
        reached += path.length_for(shape)
        lane = path.target
    time += _drive(
        ghost, desired_speed_at(ghost, lane.road.speed_limit), distance, FAR, FAR, behavior
    )
    return time - (ghost.odometer - distance) / max(ghost.speed, 1.0)


def _without_slowing(ghost: Vehicle, path: Path, line: float, distance: float) -> float:
    """s to the end of a roundabout's path, whose line is at that odometer reading.

    Slowing to yield and speeding up again are the work of the control, as at a stop sign, so the
    yardstick leaves them out. Going round at the speed of the curve is not.
    """
    leaving = desired_speed_at(ghost, path.target.road.speed_limit)
    turned = line + path.turn_length_for(ghost.vehicle_type.shape)
    stretches = ((line, ghost.speed), (turned, desired_speed_on(ghost, path)))
    time = 0.0
    for end, speed in stretches:
        length = max(0.0, min(end, distance) - ghost.odometer)
        ghost.odometer += length
        time += length / speed
    ghost.speed, ghost.acceleration = leaving, 0.0
    return time


def _drive(
    ghost: Vehicle,
    desired: float,
    until: float,
    on_path: float,
    line: float,
    behavior: BehaviorParameters,
) -> float:
    """Drive alone until the odometer passes `until`, and give the time taken.

    The driver slows to `on_path` ft/s for the odometer reading `line`.
    """
    step, hold, time = behavior.step, behavior.hold, 0.0
    while ghost.odometer < until:
        ghost.target_speed, ghost.jerk_cap = desired, FAR
        if line < FAR:
            slow_for_turn(ghost, on_path, line - ghost.odometer, hold)
        ghost.jerk = max(min(free_jerk(ghost, behavior, 1.0), ghost.jerk_cap), -EMERGENCY_JERK)
        span = hold
        if abs(ghost.jerk) + abs(ghost.acceleration) < STEADY:
            # Nothing changes while it cruises, so those plans are taken as one.
            ghost.jerk = ghost.acceleration = 0.0
            end = until
            if line < FAR:
                end = min(end, line - slowing_distance(ghost, on_path))
            span *= max(1, int((end - ghost.odometer) / (ghost.speed * hold)))
        if span == hold:
            # A real driver decides anew in the step after passing a line.
            stride = max(ghost.speed, CRAWL) * step
            span = min(hold, step * math.ceil((until - ghost.odometer) / stride))
        move(ghost, span)
        time += span
    return time
