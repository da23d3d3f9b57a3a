"""The same trip with no control and no other traffic: the yardstick of control delay."""

from texsim.engine.motion.free_driving import free_jerk, slow_for_turn, slowing_distance, speed_for
from texsim.engine.motion.kinematics import move
from texsim.engine.network import Lane, Path
from texsim.engine.parameters import Habits
from texsim.engine.vehicle import Vehicle


def free_time(real: Vehicle, entry: Lane, distance: float, habits: Habits) -> float:
    """s that a vehicle would take over the first `distance` ft of the paths that it took."""
    ghost = Vehicle(0, real.model, real.driver, entry)
    ghost.haste = real.haste
    ghost.max_acceleration = real.max_acceleration
    ghost.speed = speed_for(ghost, entry.road.speed_limit)
    paths = list(real.taken)
    if real.path is not None and not real.inside:
        paths.append(real.path)
    time = 0.0
    lane = entry
    reached = 0.0
    for path in paths:
        reached += path.source.end - lane.start
        ghost.slowed_for_turn = False
        time += _drive(ghost, lane.road.speed_limit, min(reached, distance), path, reached, habits)
        reached += path.length
        time += _drive(ghost, path.speed_limit, min(reached, distance), None, 0.0, habits)
        lane = path.target
    time += _drive(ghost, lane.road.speed_limit, distance, None, 0.0, habits)
    return time - (ghost.odometer - distance) / max(ghost.speed, 1.0)


def _drive(
    ghost: Vehicle, limit: float, until: float, turn: Path | None, line: float, habits: Habits
) -> float:
    """Drive alone until the odometer passes `until`, and give the time taken."""
    desired = speed_for(ghost, limit)
    time = 0.0
    while ghost.odometer < until:
        ghost.aim = desired
        if turn is not None:
            slow_for_turn(ghost, turn.speed_limit, line - ghost.odometer)
        ghost.jerk = free_jerk(ghost, habits, 1.0)
        steps = 1
        if ghost.jerk == 0.0 and ghost.acceleration == 0.0:
            # Nothing changes while it cruises, so those steps are taken as one.
            end = until
            if turn is not None and not ghost.slowed_for_turn:
                end = min(end, line - slowing_distance(ghost, speed_for(ghost, turn.speed_limit)))
            steps = max(1, int((end - ghost.odometer) / (ghost.speed * habits.step)))
        move(ghost, steps * habits.step)
        time += steps * habits.step
    return time
