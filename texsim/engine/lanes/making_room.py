"""How drivers slow for a needed lane change: to find a gap, and to let another in."""

from typing import Final

from texsim.engine.bodies.swept_paths import FAR
from texsim.engine.following.leader import follow
from texsim.engine.lanes.change import (
    BUFFER,
    CREEP,
    MIN_SAFE_GAP,
    SKEW,
    place_in,
)
from texsim.engine.lanes.change_decision import ALONGSIDE_GAP, WAIT_SHORT, is_urgent
from texsim.engine.lanes.choice import (
    any_path,
    closes_ahead,
    path_from,
)
from texsim.engine.lanes.zipper import (
    LET_IN_GAP,
    can_give_turn,
    fall_in,
    is_merging,
    keep_turn,
)
from texsim.engine.motion.firm_stop import ORDINARY_BRAKING, accepted_braking, stopping_distance
from texsim.engine.motion.smooth import SETTLING_TIME
from texsim.engine.motion.stopping import stop_within
from texsim.engine.network import Lane
from texsim.engine.parameters import BehaviorParameters
from texsim.engine.vehicle import Vehicle

TOO_CLOSE_TO_LET_IN: Final = 2.0
MIN_GAP_TO_FOLLOW: Final = 1.0
"""ft to the leader in the wanted lane: below which it cannot come over, and above which it is
followed. Assumed."""
MAX_GAP_CREDIT: Final = 2.0
"""ft by which that leader may be followed closer than one in the same lane. Assumed."""
DROP_BACK_SHARE: Final = 0.85
"""Share of that leader's speed at which a driver alongside drops back (TEXAS Model)."""
DROP_BACK_SPEED: Final = 3.0
MIN_DROP_BACK_SPEED: Final = 6.0
"""ft/s taken off that speed besides, and the least that results. Assumed."""
WAIT_MOVE_UP: Final = 2.0
ALONGSIDE_MOVE_UP: Final = 1.0
"""ft from the place to stop beyond which a standing driver moves up: waiting for a gap, and beside
a bay's queue. Assumed."""
LET_IN_TIME: Final = 1.0
LET_IN_BRAKING: Final = 6.0
"""s to respond, and ft/s² of braking, that a driver accepts to let another in. Assumed."""
STRANDED: Final = 300.0
"""s after which even the original's drivers make room for a truck that waits beside their queue.
Assumed."""


def seek_lane(me: Vehicle, target: Lane, behavior: BehaviorParameters) -> None:
    """Drop back behind the vehicle ahead in a lane that one must get into."""
    to_bay = target.closed_from <= target.start
    if me.lane.storage > 0 or not (to_bay or is_urgent(me)):
        return
    place = place_in(target, me.x)
    if to_bay and me.x < target.closed_to:
        place = len(target.vehicles)
    if place == 0:
        return
    lead = target.vehicles[place - 1]
    gap = lead.x - lead.length - me.x - SKEW * (me.width + lead.width)
    if lead.wanted is me.lane and lead.last_chance < FAR:
        can_go_by = me.last_chance - me.length - ALONGSIDE_GAP > lead.x
        if gap < TOO_CLOSE_TO_LET_IN and lead.speed == 0.0 and can_go_by:
            # Too close to let it in, but with room to go by and change ahead of it.
            me.target_speed = min(me.target_speed, CREEP)
            return
        # Of two who want each other's lane, the one behind stays back, or both would be stuck.
        stop_within(me, gap + lead.last_chance - lead.x - LET_IN_GAP, behavior, WAIT_MOVE_UP)
    if is_merging(me) and (lead.speed > 0.0 or gap > MIN_GAP_TO_FOLLOW):
        keep_turn(me, lead, me, behavior)
    elif gap > MIN_GAP_TO_FOLLOW:
        follow(me, lead, gap + min(MAX_GAP_CREDIT, me.standstill_gap - BUFFER), behavior)
    elif lead.speed < CREEP and to_bay and lead.x > me.x:
        room = stopping_distance(me, accepted_braking(me, ORDINARY_BRAKING))
        stop_within(me, room, behavior, ALONGSIDE_MOVE_UP)
    else:
        slower = max(DROP_BACK_SHARE * lead.speed - DROP_BACK_SPEED, MIN_DROP_BACK_SPEED)
        me.target_speed = min(me.target_speed, slower)


def keep_last_chance(me: Vehicle, behavior: BehaviorParameters) -> None:
    """Do not pass the last point from which a needed change can be made."""
    left = me.last_chance - me.x
    if not closes_ahead(me.lane, me.x):
        # One who will go on from this lane rather than wait has no reason to stop here.
        way_on = any_path(me.lane, me) if behavior.gives_up_lane else path_from(me.lane, me)
        if way_on is not None:
            return
    me.stopping_room = min(me.stopping_room, left)
    stop_within(me, left - WAIT_SHORT, behavior, WAIT_MOVE_UP, firmly=True)


def let_in(me: Vehicle, leader: Vehicle | None, behavior: BehaviorParameters) -> None:
    """Make room for the nearest driver ahead who signals for this lane, if that is comfortable."""
    before = me.letting_in
    me.letting_in = None
    limit = FAR if leader is None else leader.x
    nearest = FAR
    for other in me.lane.signalling:
        gap = other.x - other.length - me.x - SKEW * (me.width + other.width)
        if is_merging(other):
            next_ahead = me.x < other.x and other.x - other.length <= limit and gap < nearest
            if next_ahead and can_give_turn(me, other):
                nearest, me.letting_in = gap, other
            continue
        if me.smooth and gap < LET_IN_GAP and me.x < other.x <= limit and other.speed > CREEP:
            # Alongside one who is ahead by a nose, a driver drops back.
            slower = DROP_BACK_SHARE * other.speed - DROP_BACK_SPEED
            me.target_speed = min(
                me.target_speed, max(slower, me.speed - me.usual_braking * SETTLING_TIME)
            )
        # One whose leader is alongside makes room too, or in a queue nobody would for a truck.
        is_stranded = other.speed == 0.0 and me.clock - other.stopped_at > STRANDED
        beyond = (other.x - other.length if me.smooth or is_stranded else other.x) > limit
        if beyond or gap < MIN_SAFE_GAP or gap >= nearest:
            continue
        closing = max(0.0, me.speed - other.speed)
        needed = closing * (LET_IN_TIME + closing / (2.0 * LET_IN_BRAKING))
        if other is before or gap - LET_IN_GAP >= needed:
            nearest = gap
            me.letting_in = other
    if me.letting_in is not None and is_merging(me.letting_in):
        keep_turn(me, me.letting_in, me.letting_in, behavior)
    elif me.letting_in is not None:
        gap = nearest + me.standstill_gap - LET_IN_GAP
        fall_in(me, me.letting_in, gap, behavior)
