"""Car following, after Gazis, Herman and Rothery (GHR)."""

import math

from texsim.engine.motion.kinematics import time_to_rest, travel
from texsim.engine.motion.stopping import (
    ORDINARY_BRAKING,
    accepted_braking,
    brake_to_stop,
)
from texsim.engine.parameters import BehaviorParameters
from texsim.engine.vehicle import Vehicle


def ghr_acceleration(
    me: Vehicle, leader_speed: float, gap: float, behavior: BehaviorParameters
) -> float:
    sensitivity = math.pow(me.speed, behavior.ghr_mu) / math.pow(gap, behavior.ghr_lambda)
    return behavior.ghr_alpha * sensitivity * (leader_speed - me.speed)


def brake_towards(me: Vehicle, wanted: float) -> None:
    jerk = wanted - me.acceleration
    urgency = max(1.0, min(2.0, -jerk / 6.0))
    me.jerk_cap = min(me.jerk_cap, max(jerk, -0.65 * urgency * me.critical_jerk))


def stop_behind_braking_leader(me: Vehicle, leader: Vehicle, gap: float) -> bool:
    """Plan a stop behind the place where the leader will halt, if it is about to."""
    if leader.acceleration >= 0.0 or not leader.stopping:
        return False
    time = time_to_rest(leader.speed, leader.acceleration, leader.jerk)
    if time > max(10.0, 1.5 * (leader.speed / 11.2 + me.reaction)):
        return False
    distance = gap + travel(leader.speed, leader.acceleration, leader.jerk, time)
    peak = accepted_braking(me, ORDINARY_BRAKING)
    me.target_speed = min(me.target_speed, math.sqrt(0.75 * peak * distance))
    brake_to_stop(me, 0.9 * distance, peak)
    return True
