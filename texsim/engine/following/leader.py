"""Driving behind a leader: which following model applies, and what all of them share."""

from texsim.engine import reasons
from texsim.engine.following.blend import follow_by_blend
from texsim.engine.following.time_gap import keep_time_gap
from texsim.engine.motion.safety_bound import room_behind
from texsim.engine.motion.stopping import MOVE_UP_DISTANCE, stop_within
from texsim.engine.parameters import BehaviorParameters
from texsim.engine.vehicle import Vehicle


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
    elif behavior.keeps_time_gap:
        keep_time_gap(me, leader, gap, behavior)
    elif me.speed == 0.0 and gap <= (3.0 if leader.acceleration > 0.0 else MOVE_UP_DISTANCE):
        stop_within(me, gap, behavior, MOVE_UP_DISTANCE)
    else:
        follow_by_blend(me, leader, gap, behavior)
    reasons.note(me, reasons.FOLLOWING, leader.number)
