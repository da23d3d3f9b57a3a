"""Car following, after Gazis, Herman and Rothery (GHR)."""

import math
from typing import Final

from texsim.engine import reasons
from texsim.engine.motion.free_driving import (
    MOVE_UP_DISTANCE,
    ORDINARY_BRAKING,
    accepted_braking,
    brake_to_stop,
    stop_within,
)
from texsim.engine.motion.kinematics import room_behind, time_to_rest, travel
from texsim.engine.parameters import BehaviorParameters
from texsim.engine.vehicle import Vehicle

MIN_FOLLOWING_GAP: Final = 8.0
CLOSING_WEIGHT: Final = 4.0
"""s²/ft: how much farther back a driver reacts for each (ft/s)² of closing speed."""
GAP_GAIN: Final = 0.3
"""1/s: the rate at which a driver who keeps a time gap makes good an error in it."""
PEDAL_LAG: Final = 0.4
"""s in which such a driver reaches the acceleration that they want. Under half the time gap, it
lets a platoon damp a disturbance."""
URGING_TIME: Final = 2.0
"""s beyond the time gap within which a leader notices that they are holding someone up."""
URGED_FOR: Final = 5.0
NOTICED_BRAKING: Final = 0.5
"""ft/s²: such a driver ignores a closing rate for which GHR asks less."""


def following_distance(me: Vehicle, leader_speed: float) -> float:
    """Gap in ft inside which a driver reacts to the leader (CarDis in Rioux 2014)."""
    closing = max(0.0, me.speed - leader_speed)
    wanted = me.time_gap * leader_speed + CLOSING_WEIGHT * closing * closing
    return max(MIN_FOLLOWING_GAP, wanted) / me.aggressiveness


def ghr_acceleration(
    me: Vehicle, leader_speed: float, gap: float, behavior: BehaviorParameters
) -> float:
    sensitivity = math.pow(me.speed, behavior.ghr_mu) / math.pow(gap, behavior.ghr_lambda)
    return behavior.ghr_alpha * sensitivity * (leader_speed - me.speed)


def follow_safely(
    me: Vehicle, leader: Vehicle, bumper_gap: float, behavior: BehaviorParameters
) -> None:
    """Follow a vehicle that is really in the way, and stay able to stop behind it."""
    me.stopping_room = min(me.stopping_room, room_behind(me, leader, bumper_gap))
    follow(me, leader, bumper_gap, behavior)


def follow(me: Vehicle, leader: Vehicle, bumper_gap: float, behavior: BehaviorParameters) -> None:
    """Propose how to drive behind a leader whose rear is `bumper_gap` ft ahead."""
    gap = bumper_gap - behavior.standstill_gap
    if leader.speed == 0.0:
        stop_within(me, gap, behavior, MOVE_UP_DISTANCE)
    elif behavior.keep_gap:
        _keep_gap(me, leader, gap, behavior)
    elif me.speed == 0.0 and gap <= (3.0 if leader.acceleration > 0.0 else MOVE_UP_DISTANCE):
        stop_within(me, gap, behavior, MOVE_UP_DISTANCE)
    else:
        _blend(me, leader, gap, behavior)
    reasons.note(me, reasons.FOLLOWING, leader.number)


def _speed_after(vehicle: Vehicle, time: float) -> float:
    return max(0.0, vehicle.speed + time * vehicle.acceleration)


def _blend(me: Vehicle, leader: Vehicle, gap: float, behavior: BehaviorParameters) -> None:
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
        if gap <= 3.0 or not _stop_behind_braking_leader(me, leader, gap):
            wanted = ghr_acceleration(me, me.speed + opening, gap, behavior)
            _brake(me, max(-me.max_braking, min(wanted, -0.04)))
    else:
        me.target_speed = min(me.target_speed, leader.speed)


def _keep_gap(me: Vehicle, leader: Vehicle, gap: float, behavior: BehaviorParameters) -> None:
    """Hold a constant time gap, as real queues do when they discharge; GHR brakes when closing."""
    time_gap = me.time_gap / me.aggressiveness
    closing = me.speed - leader.speed
    error = gap - time_gap * me.speed
    if error < URGING_TIME * me.speed and me.speed_factor > leader.speed_factor:
        leader.tailgated_until = me.clock + URGED_FOR
    if me.time_gap_reduction != 0.0:
        time_gap_reduction = me.time_gap_reduction / me.aggressiveness
        error += time_gap_reduction * min(me.speed, me.reduction_speed)
        time_gap -= time_gap_reduction if me.speed < me.reduction_speed else 0.0
    wanted = max((GAP_GAIN * error - closing) / time_gap, -0.5 * me.max_braking)
    lag = max(PEDAL_LAG / me.pedal_rate, behavior.step)
    me.jerk_cap = min(me.jerk_cap, (wanted - me.acceleration) / lag)
    if closing > 1.0 and gap > 3.0:
        if _stop_behind_braking_leader(me, leader, gap):
            return
        # At short range GHR asks far more than it takes to match the leader's speed in time.
        enough = min(leader.acceleration, 0.0) - closing * closing / gap
        if enough - me.acceleration < me.jerk_cap:
            braking = ghr_acceleration(me, leader.speed, gap, behavior)
            if braking < -NOTICED_BRAKING:
                _brake(me, max(braking, enough))


def _brake(me: Vehicle, wanted: float) -> None:
    jerk = wanted - me.acceleration
    urgency = max(1.0, min(2.0, -jerk / 6.0))
    me.jerk_cap = min(me.jerk_cap, max(jerk, -0.65 * urgency * me.critical_jerk))


def _stop_behind_braking_leader(me: Vehicle, leader: Vehicle, gap: float) -> bool:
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
