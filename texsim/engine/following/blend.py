"""The TEXAS Model's following, which blends the leader's speed with the desired one."""

from typing import Final

from texsim.engine.following.ghr import brake_towards, ghr_acceleration, stop_behind_braking_leader
from texsim.engine.parameters import BehaviorParameters
from texsim.engine.vehicle import Vehicle

MIN_FOLLOWING_GAP: Final = 8.0
CLOSING_WEIGHT: Final = 4.0
"""s²/ft: how much farther back a driver reacts for each (ft/s)² of closing speed."""


def following_distance(me: Vehicle, leader_speed: float) -> float:
    """Gap in ft inside which a driver reacts to the leader (CarDis in Rioux 2014)."""
    closing = max(0.0, me.speed - leader_speed)
    wanted = me.time_gap * leader_speed + CLOSING_WEIGHT * closing * closing
    return max(MIN_FOLLOWING_GAP, wanted) / me.aggressiveness


def _speed_after(vehicle: Vehicle, time: float) -> float:
    return max(0.0, vehicle.speed + time * vehicle.acceleration)


def follow_by_blend(me: Vehicle, leader: Vehicle, gap: float, behavior: BehaviorParameters) -> None:
    """The original's table of responses, in which the GHR equation only ever brakes."""
    if gap <= 0.0:
        me.jerk_cap = min(me.jerk_cap, -2.0 * me.critical_jerk)
        return
    # Drivers answer the difference in speed in the middle of the step. On that at its start they
    # would brake for too long, and each would slow more than the one ahead.
    opening = _speed_after(leader, 0.5 * behavior.step) - _speed_after(me, 0.5 * behavior.step)
    near = following_distance(me, me.speed + opening)
    share = 0.0
    if gap > 0.8 * near:
        share = max(0.0, min(1.0, (gap - MIN_FOLLOWING_GAP) / (3.0 * near - MIN_FOLLOWING_GAP)))
    blended = leader.speed + share * (me.desired_speed - leader.speed)
    closing = opening < 0.0
    if gap > 1.2 * max(near, 18.0):
        me.target_speed = min(me.target_speed, blended)
    elif closing and gap > near:
        me.jerk_cap = min(me.jerk_cap, -me.acceleration / max(me.reaction, behavior.step))
    elif closing or gap < 3.0:
        if gap <= 3.0 or not stop_behind_braking_leader(me, leader, gap):
            wanted = ghr_acceleration(me, me.speed + opening, gap, behavior)
            brake_towards(me, max(-me.max_braking, min(wanted, -0.04)))
    else:
        me.target_speed = min(me.target_speed, leader.speed)
