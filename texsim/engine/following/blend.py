"""The TEXAS Model's following, which blends the leader's speed with the desired one.

All of the numbers are the original's.
"""

import math
from typing import Final

from texsim.engine.following.ghr import ghr_sensitivity
from texsim.engine.motion.firm_stop import ORDINARY_BRAKING, accepted_braking
from texsim.engine.motion.kinematics import time_to_rest, travel
from texsim.engine.motion.triangular import TRIANGLE, brake_to_stop
from texsim.engine.parameters import BehaviorParameters
from texsim.engine.vehicle import Vehicle

MIN_FOLLOWING_GAP: Final = 8.0
"""ft."""
CLOSING_WEIGHT: Final = 4.0
"""s²/ft: how much farther back a driver reacts for each (ft/s)² of closing speed."""
NEAR: Final = 0.8
BEYOND: Final = 1.2
BLENDING_RANGE: Final = 3.0
"""Multiples of the following distance: where blending starts, where a driver no longer answers the
leader, and where the desired speed is reached."""
SHORTEST_RANGE: Final = 18.0
TOO_CLOSE: Final = 3.0
"""Both are ft."""
LEAST_BRAKING: Final = 0.04
URGENT_BRAKING: Final = 6.0
DESIGN_BRAKING: Final = 11.2
"""All three are ft/s²."""
BRAKING_JERK: Final = 0.65
"""Of the critical jerk."""
SOON: Final = 10.0
STOP_TIMES: Final = 1.5
"""A leader's stop matters within that many s, or that multiple of a design stop's time."""
SHORT_OF_LEADER: Final = 0.9
"""The share of the way to the leader's halt in which a driver plans to stop."""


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
    opening = _speed_after(leader, 0.5 * behavior.hold) - _speed_after(me, 0.5 * behavior.hold)
    leader_speed = me.speed + opening
    near = following_distance(me, leader_speed)
    share = 0.0
    if gap > NEAR * near:
        share = max(
            0.0, min(1.0, (gap - MIN_FOLLOWING_GAP) / (BLENDING_RANGE * near - MIN_FOLLOWING_GAP))
        )
    blended = leader.speed + share * (me.desired_speed - leader.speed)
    closing = opening < 0.0
    if gap > BEYOND * max(near, SHORTEST_RANGE):
        me.target_speed = min(me.target_speed, blended)
    elif closing and gap > near:
        me.jerk_cap = min(me.jerk_cap, -me.acceleration / max(me.reaction, behavior.hold))
    elif closing or gap < TOO_CLOSE:
        if gap <= TOO_CLOSE or not _stop_behind_braking_leader(me, leader, gap):
            wanted = ghr_sensitivity(me.speed, gap, behavior) * (leader_speed - me.speed)
            _brake(me, max(-me.max_braking, min(wanted, -LEAST_BRAKING)))
    else:
        me.target_speed = min(me.target_speed, leader.speed)


def _brake(me: Vehicle, wanted: float) -> None:
    jerk = wanted - me.acceleration
    urgency = max(1.0, min(2.0, -jerk / URGENT_BRAKING))
    me.jerk_cap = min(me.jerk_cap, max(jerk, -BRAKING_JERK * urgency * me.critical_jerk))


def _stop_behind_braking_leader(me: Vehicle, leader: Vehicle, gap: float) -> bool:
    """Plan a stop behind the place where the leader will halt, if it is about to."""
    if leader.acceleration >= 0.0 or not leader.stopping:
        return False
    time = time_to_rest(leader.speed, leader.acceleration, leader.jerk)
    if time > max(SOON, STOP_TIMES * (leader.speed / DESIGN_BRAKING + me.reaction)):
        return False
    distance = gap + travel(leader.speed, leader.acceleration, leader.jerk, time)
    peak = accepted_braking(me, ORDINARY_BRAKING)
    me.target_speed = min(me.target_speed, math.sqrt(TRIANGLE * peak * distance))
    brake_to_stop(me, SHORT_OF_LEADER * distance, peak)
    return True
