"""Driving behind a leader: which following model applies, and what all of them share."""

import math
from typing import Final

from texsim.engine import reasons
from texsim.engine.following.blend import TOO_CLOSE, follow_by_blend
from texsim.engine.following.model import FollowingModel, Situation
from texsim.engine.motion.safety_bound import room_behind
from texsim.engine.motion.smooth import SETTLING_TIME, TURN_BRAKING, braking_needed
from texsim.engine.motion.stopping import MOVE_UP_DISTANCE, stop_within
from texsim.engine.parameters import BehaviorParameters
from texsim.engine.vehicle import Vehicle

URGING_TIME: Final = 2.0
URGED_FOR: Final = 5.0
"""s beyond the time gap within which a leader notices that they hold someone up, and s for which
they then keep up. Assumed."""
CLOSING_UP: Final = 0.5
MOST_CLOSED_UP: Final = 0.65
"""Behind a turner, the share of the time lost to a low speed that drivers make good, and the most
of their time gap that they give up. Fitted to the HCM's saturation flow of a shared lane."""
CLOSEST: Final = 0.5
"""The share of their time gap that drivers let a slower leader take from them. Assumed."""
COASTING: Final = 0.5
"""ft/s² by which that may wait, so that it leaves steady following to the model."""
HARDEST: Final = 0.5
QUICKEST: Final = 2.0
"""The share of full braking, and the multiple of the critical jerk, beyond which only the safety
bound goes. Assumed."""
_SITUATION: Final = Situation()
"""One serves every follower in turn, which spares an allocation for each."""
STOPPING_TIME: Final = 8.0
"""s at a leader's speed within which their coming halt is plain to see. Assumed."""
QUEUE_SPACING: Final = 25.0
QUEUE_SPEED: Final = 34.0
"""ft between the fronts of standing cars, as in the HCM, and ft/s at which their tenth crosses."""


def follow_safely(
    me: Vehicle, leader: Vehicle, bumper_gap: float, behavior: BehaviorParameters
) -> None:
    """Follow a vehicle that is really in the way, and stay able to stop behind it."""
    me.stopping_room = min(me.stopping_room, room_behind(me, leader, bumper_gap))
    follow(me, leader, bumper_gap, behavior)


def follow(me: Vehicle, leader: Vehicle, bumper_gap: float, behavior: BehaviorParameters) -> None:
    """Propose how to drive behind a leader whose rear is `bumper_gap` ft ahead."""
    gap = bumper_gap - me.standstill_gap
    model = me.driver.following
    if me.law is not None and bumper_gap > 0.0 and leader is not me.letting_in:
        me.law.notice(leader, bumper_gap)
    elif leader.speed == 0.0:
        stop_within(me, gap, behavior, MOVE_UP_DISTANCE)
    elif model is not None:
        _follow_by_model(me, model, leader, gap, behavior)
    elif me.speed == 0.0 and gap <= (TOO_CLOSE if leader.acceleration > 0.0 else MOVE_UP_DISTANCE):
        stop_within(me, gap, behavior, MOVE_UP_DISTANCE)
    else:
        follow_by_blend(me, leader, gap, behavior)
    reasons.note(me, reasons.FOLLOWING, leader.number)


def _time_gap(me: Vehicle, leader: Vehicle, behavior: BehaviorParameters) -> float:
    """s that a driver keeps now. A reduction for a turn counts in full up to the turn's speed."""
    reduction = me.time_gap_reduction
    if me.speed > me.reduction_speed and me.keeps_headway:
        reduction -= QUEUE_SPACING * (1.0 / me.reduction_speed - 1.0 / me.speed)
    elif me.speed > me.reduction_speed:
        reduction *= me.reduction_speed / me.speed
    if me.was_queued and me.gap_factor > 0.0 and behavior.time_gap is None and not me.keeps_headway:
        reduction = _in_a_queue(me, leader, reduction)
    return (me.time_gap - reduction) / me.aggressiveness


def _in_a_queue(me: Vehicle, leader: Vehicle, reduction: float) -> float:
    """A discharging queue keeps its headway rather than its time gap. So a long green serves no
    faster, and a slow turner ahead costs the others little. Gives the s off the time gap."""
    path = leader.path
    turns_off = path is not None and path is not me.path and path.turning_speed < QUEUE_SPEED
    me.behind_turner = me.behind_turner or turns_off or leader.behind_turner
    slower = QUEUE_SPACING * (1.0 / max(me.speed, 1.0) - 1.0 / QUEUE_SPEED)
    if slower < 0.0:
        return reduction + slower
    if me.behind_turner:
        return max(reduction, min(CLOSING_UP * slower, MOST_CLOSED_UP * me.time_gap))
    return reduction


def _follow_by_model(
    me: Vehicle, model: FollowingModel, leader: Vehicle, gap: float, behavior: BehaviorParameters
) -> None:
    # Drivers answer what they expect in the middle of their plan. On what they see at its start
    # they would always be late, and each would brake harder than the one ahead.
    half = 0.5 * behavior.hold
    ahead = _SITUATION
    ahead.speed = max(0.0, me.speed + half * me.acceleration)
    ahead.leader_speed = max(0.0, leader.speed + half * leader.acceleration)
    ahead.leader_acceleration = leader.acceleration
    ahead.gap = gap + half * (leader.speed - me.speed)
    ahead.time_gap = _time_gap(me, leader, behavior)
    if gap < (ahead.time_gap + URGING_TIME) * me.speed and me.speed_factor > leader.speed_factor:
        leader.tailgated_until = me.clock + URGED_FOR
    wanted = model.acceleration(me, ahead)
    halts_in = leader.halts_at - leader.odometer
    if halts_in < STOPPING_TIME * max(leader.speed, me.speed) and gap > 0.0 and me.smooth:
        # Drivers can see where the queue ends, and brake no harder than it takes to stop there.
        room = gap + max(halts_in, 0.0)
        stop_within(me, room, behavior, MOVE_UP_DISTANCE)
        wanted = max(wanted, -braking_needed(me.speed, room))
    elif ahead.speed > ahead.leader_speed:
        wanted = min(wanted, _closing_limit(me, ahead))
    wanted = max(wanted, -HARDEST * me.max_braking)
    jerk = max((wanted - me.acceleration) / behavior.hold, -QUICKEST * me.critical_jerk)
    me.jerk_cap = min(me.jerk_cap, jerk)


def _closing_limit(me: Vehicle, ahead: Situation) -> float:
    """ft/s² that leave time to match a slower leader's speed in comfort. The models were made for
    steady traffic, and several of them notice too late."""
    closing = ahead.speed - ahead.leader_speed
    room = max(ahead.gap - CLOSEST * ahead.time_gap * ahead.leader_speed, closing * SETTLING_TIME)
    can_wait = max(0.0, math.sqrt(2.0 * TURN_BRAKING * me.usual_braking * room) - closing)
    return (
        ahead.leader_acceleration
        - 0.5 * closing * closing / room
        + can_wait / SETTLING_TIME
        + COASTING
    )
