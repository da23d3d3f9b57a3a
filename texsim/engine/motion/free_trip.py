"""The same trip with no control and no other traffic: the yardstick of control delay."""

from texsim.engine.motion.free_driving import (
    desired_speed_at,
    free_jerk,
    slow_for_turn,
    slowing_distance,
)
from texsim.engine.motion.kinematics import move
from texsim.engine.network import Lane, Path
from texsim.engine.parameters import BehaviorParameters
from texsim.engine.vehicle import Vehicle


def free_time(real: Vehicle, entry: Lane, distance: float, behavior: BehaviorParameters) -> float:
    """s that a vehicle would take over the first `distance` ft of the paths that it took."""
    ghost = Vehicle(0, real.vehicle_type, real.driver, entry)
    ghost.speed_factor = real.speed_factor
    ghost.max_acceleration = real.max_acceleration
    ghost.speed = desired_speed_at(ghost, entry.road.speed_limit)
    paths = list(real.taken)
    if real.path is not None and not real.inside:
        paths.append(real.path)
    time = 0.0
    lane = entry
    reached = 0.0
    for path in paths:
        reached += path.source.end - lane.start
        ghost.slowed_for_turn = False
        time += _drive(
            ghost, lane.road.speed_limit, min(reached, distance), path, reached, behavior
        )
        reached += path.length
        time += _drive(ghost, path.speed_limit, min(reached, distance), None, 0.0, behavior)
        lane = path.target
    time += _drive(ghost, lane.road.speed_limit, distance, None, 0.0, behavior)
    return time - (ghost.odometer - distance) / max(ghost.speed, 1.0)


def _drive(
    ghost: Vehicle,
    limit: float,
    until: float,
    turn: Path | None,
    line: float,
    behavior: BehaviorParameters,
) -> float:
    """Drive alone until the odometer passes `until`, and give the time taken."""
    desired = desired_speed_at(ghost, limit)
    time = 0.0
    while ghost.odometer < until:
        ghost.target_speed = desired
        if turn is not None:
            slow_for_turn(ghost, turn.speed_limit, line - ghost.odometer)
        ghost.jerk = free_jerk(ghost, behavior, 1.0)
        steps = 1
        if ghost.jerk == 0.0 and ghost.acceleration == 0.0:
            # Nothing changes while it cruises, so those steps are taken as one.
            end = until
            if turn is not None and not ghost.slowed_for_turn:
                end = min(
                    end, line - slowing_distance(ghost, desired_speed_at(ghost, turn.speed_limit))
                )
            steps = max(1, int((end - ghost.odometer) / (ghost.speed * behavior.step)))
        move(ghost, steps * behavior.step)
        time += steps * behavior.step
    return time
