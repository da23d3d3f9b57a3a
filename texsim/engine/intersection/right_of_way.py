"""Who gets the right to enter, under each kind of control. Without it, a driver stops."""

from typing import Final

from texsim.control.indication import PERMITTED, PROTECTED, RED, YELLOW
from texsim.engine.bodies.swept_paths import FAR
from texsim.engine.incidents.overrides import UNEXPLAINED
from texsim.engine.incidents.violations import disregard, enter_regardless, is_unsuspected
from texsim.engine.intersection.conflict_check import check_conflicts, misjudge, sees_enough
from texsim.engine.intersection.crosswalks import is_crossed
from texsim.engine.intersection.grants import (
    can_give_way,
    can_stop_at_line,
    grant,
    in_the_way,
    is_obstructed,
    limit_behind,
    pair_of,
    withdraw,
)
from texsim.engine.intersection.pull_out import may_sneak, pull_out
from texsim.engine.intersection.signs import defers, doubt, hesitation, join_order, pause
from texsim.engine.intersection.storage import has_storage
from texsim.engine.motion.free_driving import (
    MOVE_UP_DISTANCE,
    ORDINARY_BRAKING,
    accepted_braking,
    stopping_distance,
)
from texsim.engine.motion.prediction import arrival
from texsim.engine.network import (
    LEFT,
    PRIORITY,
    SIGNAL,
    STOP,
    THROUGH,
    UNCONTROLLED,
    Junction,
    Lane,
    Path,
)
from texsim.engine.parameters import BehaviorParameters
from texsim.engine.vehicle import RightOfWay, Vehicle

NOTICE_DISTANCE: Final = 400.0
SLOW: Final = 8.0
"""ft/s: below this a vehicle may be about to stand, so nobody behind it can count on moving."""
SLOWED: Final = 0.6
"""Of the desired speed: slowed to this, a driver who went on at yellow thinks again at red."""
STRAIGHT_FIRST: Final = 1.5
"""s by which a turning driver must be the earlier to go ahead of one who goes straight."""
AT_LINE: Final = MOVE_UP_DISTANCE + 1.0


def serve_lane(lane: Lane, junction: Junction, now: float, behavior: BehaviorParameters) -> None:
    """Pass the right back along a lane, as far as the first driver who cannot simply have it.

    A holder needs everyone ahead to hold it too, or else others could wait for it in vain.
    """
    lane.asking = None
    ahead = lane.departed[-1] if lane.departed else None
    open_ahead = True
    granted = False
    for me in lane.vehicles:
        if not open_ahead and me.right_of_way is None:
            continue
        held_up = me.detained or (me.speed < SLOW and _may_be_held_up(me))
        if me.lane is not lane or me.path is None:
            # It is leaving the lane, and matters only if it may stand there.
            open_ahead = open_ahead and me.speed >= SLOW
            continue
        right_of_way = me.right_of_way
        if right_of_way is not None:
            in_doubt = not open_ahead or held_up or _stalled(right_of_way, behavior)
            if granted or (in_doubt and can_stop_at_line(me)):
                withdraw(me)
                right_of_way = None
        if right_of_way is None:
            if open_ahead and not held_up and _has_noticed(me, behavior):
                right_of_way = _ask(me, me.path, ahead, junction, now, behavior)
                granted = granted or right_of_way is not None
            open_ahead = right_of_way is not None
        ahead = right_of_way


def _may_be_held_up(me: Vehicle) -> bool:
    """By someone outside its own lane, who is under no duty to move."""
    return me.letting_in is not None or (me.change is not None and me.change.hemmed_in)


def _stalled(right_of_way: RightOfWay, behavior: BehaviorParameters) -> bool:
    """A driver who went on at yellow, but has been slowed so much that the red came first."""
    if not right_of_way.on_green or right_of_way.path.indication != RED:
        return False
    me = right_of_way.vehicle
    if behavior.yellow_curve and SLOW <= me.speed < SLOWED * me.desired_speed:
        return (
            stopping_distance(me, accepted_braking(me, ORDINARY_BRAKING))
            <= me.lane.wait_line - me.x
        )
    return me.speed < SLOW


def _has_noticed(me: Vehicle, behavior: BehaviorParameters) -> bool:
    to_line = me.lane.wait_line - me.x
    if to_line <= max(NOTICE_DISTANCE, behavior.notice_time * me.speed):
        return True
    stop = stopping_distance(me, accepted_braking(me, ORDINARY_BRAKING))
    return to_line <= me.speed * (4.0 + me.reaction) + stop


def _ask(
    me: Vehicle,
    path: Path,
    ahead: RightOfWay | None,
    junction: Junction,
    now: float,
    behavior: BehaviorParameters,
) -> RightOfWay | None:
    """Grant the right if the control gives it outright; else note that the driver needs a gap."""
    lane = me.lane
    outright = lane.control == PRIORITY and not path.gives_way
    sneaks = urgent = False
    overrides = me.overrides
    if overrides is not None:
        violation = disregard(me, overrides, path)
        if violation != UNEXPLAINED and not is_obstructed(RightOfWay(me, path, junction)):
            return enter_regardless(me, path, junction, violation)
        urgent = overrides.emergency or overrides.rail
    if urgent:
        outright = True
    elif lane.control == SIGNAL:
        if path.indication >= PERMITTED:
            me.sneaking = False
            outright = path.indication == PROTECTED or not path.gives_way
        elif me.sneaking and (path.indication == YELLOW or me.pulled_out_by > 0.0):
            outright = sneaks = may_sneak(me, path)
        elif not (path.turn_on_red and path.indication == RED):
            return None
    if not outright:
        lane.asking = me
        return None
    if not has_storage(me, path, junction, behavior) and me.pulled_out_by == 0.0:
        return None
    mine = RightOfWay(me, path, junction)
    if is_obstructed(mine):
        return None
    mine.ahead = ahead
    mine.on_green = lane.control == SIGNAL and not sneaks and not urgent
    mine.insists = urgent
    if mine.on_green:
        _start_on_green(me, path, now, behavior)
    _take_turn(mine, sneaks, now, behavior)
    return mine


def _start_on_green(me: Vehicle, path: Path, now: float, behavior: BehaviorParameters) -> None:
    """The first driver in a standing queue takes a moment to react to the green."""
    if me.speed == 0.0 and me.lane.vehicles[0] is me and now <= path.since + behavior.step:
        me.reacts_at = max(
            me.reacts_at, path.since + max(0.0, me.lane.road.start_delay + me.reaction)
        )


def _take_turn(mine: RightOfWay, last: bool, now: float, behavior: BehaviorParameters) -> None:
    """Join the holders, ahead of those who will clearly come later and can give way."""
    behind: list[RightOfWay] = []
    before: list[RightOfWay] = []
    for theirs in mine.junction.holders:
        if pair_of(mine, theirs).same_source:
            behind.append(theirs)
        elif in_the_way(mine, theirs) and not is_unsuspected(theirs):
            if not last and _is_earlier(mine, theirs, now, behavior) and can_give_way(theirs, mine):
                before.append(theirs)
            else:
                behind.append(theirs)
    grant(mine, behind, before, True)


def _is_earlier(
    mine: RightOfWay, theirs: RightOfWay, now: float, behavior: BehaviorParameters
) -> bool:
    ending = theirs.path.source.control == SIGNAL and theirs.path.indication <= YELLOW
    if theirs.insists or ending or limit_behind(mine, theirs).empty:
        return False
    my_time = arrival(mine, limit_behind(mine, theirs).entry, now, behavior)[0]
    their_time = arrival(theirs, limit_behind(theirs, mine).entry, now, behavior)[0]
    if mine.path.turn == THROUGH:
        my_time -= STRAIGHT_FIRST
    if theirs.path.turn == THROUGH:
        their_time -= STRAIGHT_FIRST
    return my_time < their_time


def seek_gap(me: Vehicle, junction: Junction, now: float, behavior: BehaviorParameters) -> bool:
    """One step's try by a driver who must yield. True if they now hold the right to enter."""
    lane, path = me.lane, me.path
    if path is None:
        return False
    to_line = lane.wait_line - me.x
    place = lane.place_of(me)
    at_line = place == 0 and to_line <= AT_LINE
    stopped = at_line and me.speed == 0.0
    # At a red light, only one who has already stood in the queue takes the stop as made.
    waited = me.queued if lane.control == SIGNAL else me.was_queued
    rolling = at_line and waited and 0.0 < me.speed < path.halt_speed and me.stopping
    if (stopped or rolling) and me.at_line_since == FAR:
        me.at_line_since = now if rolling else max(me.stopped_at, now - behavior.step)
        if lane.control != SIGNAL:
            join_order(me, junction)
    on_red = lane.control == SIGNAL and path.indication == RED
    looked = now
    if lane.control == STOP or on_red:
        looked = me.at_line_since + pause(me, path, junction, behavior)
        if now + (behavior.step if behavior.brisk_signs and stopped else 0.0) < looked:
            return False
    elif to_line > 12.0 * max(me.speed, SLOW) or (place and lane.vehicles[place - 1].speed == 0.0):
        return False
    if lane.control != SIGNAL and defers(me, path, junction, behavior):
        return False
    if lane.control == UNCONTROLLED and junction.order and not me.in_order:
        return False

    mine = RightOfWay(me, path, junction)
    mine.ahead = _holder_ahead(lane, place)
    if not at_line and arrival(mine, 0.0, now, behavior)[0] > _check_time(lane, behavior):
        return False
    wary = UNCONTROLLED <= lane.control < STOP and not stopped
    if wary and not (me.overrides is not None and me.overrides.ignores_obstruction):  # noqa: SIM102
        if not sees_enough(mine, now, behavior):
            return False
    ready = me.reacts_at
    if stopped and lane.control != SIGNAL and not behavior.brisk_signs:
        me.reacts_at = now + hesitation(me, junction, behavior)
    elif lane.control == SIGNAL and path.indication == PERMITTED:
        mine.on_green = True
        _start_on_green(me, path, now, behavior)
        ready = me.reacts_at
    me.reacts_at = max(me.reacts_at, looked)
    mine.predicted = -1.0
    clear = has_storage(me, path, junction, behavior) and not is_crossed(mine)
    if clear and (check_conflicts(mine, now, behavior) or misjudge(mine, now, behavior)):
        me.reacts_at = max(me.reacts_at, now + doubt(me, junction, behavior))
        return True
    me.reacts_at = ready
    if behavior.pull_out and mine.on_green and path.turn <= LEFT and at_line:
        pull_out(mine)
    return False


def _holder_ahead(lane: Lane, place: int) -> RightOfWay | None:
    if place > 0:
        return lane.vehicles[place - 1].right_of_way
    return lane.departed[-1] if lane.departed else None


def _check_time(lane: Lane, behavior: BehaviorParameters) -> float:
    """s from the line within which a moving driver looks for a gap."""
    if lane.control == UNCONTROLLED:
        return 2.0
    return 6.0 + behavior.lead_margin if lane.control == PRIORITY else 4.0


def turn_early(lane: Lane, junction: Junction, now: float, behavior: BehaviorParameters) -> None:
    """At the start of green, a quick driver in a quick car may turn left ahead of the queue."""
    if not lane.vehicles:
        return
    me = lane.vehicles[0]
    path = me.path
    if path is None or me.lane is not lane or me.right_of_way is not None or me.change is not None:
        return
    quick = me.reaction <= behavior.mean_reaction - 0.25 and me.vehicle_type.responsiveness > 1.05
    fresh = path.indication == PERMITTED and path.since >= now
    if quick and fresh and path.turn == LEFT and me.length <= 18.0 and me.speed == 0.0:
        if not me.detained:
            seek_gap(me, junction, now, behavior)
        _insist(me)


def _insist(me: Vehicle) -> None:
    if me.right_of_way is not None:
        me.right_of_way.insists = True
