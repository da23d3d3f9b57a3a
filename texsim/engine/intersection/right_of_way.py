"""Who gets the right to enter, under each kind of control. Without it, a driver stops."""

from typing import Final

from texsim.control.indication import PERMITTED, PROTECTED, RED, YELLOW
from texsim.engine.bodies.swept_paths import FAR
from texsim.engine.incidents.overrides import UNEXPLAINED
from texsim.engine.incidents.violations import barge, disregard, is_unsuspected
from texsim.engine.intersection.conflict_check import check_conflicts, misjudge, sees_enough
from texsim.engine.intersection.crosswalks import is_crossed
from texsim.engine.intersection.grants import (
    can_give_way,
    can_stop_at_line,
    grant,
    in_the_way,
    is_obstructed,
    rivalry_of,
    table_behind,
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
from texsim.engine.parameters import Habits
from texsim.engine.vehicle import Passage, Vehicle

NOTICE_DISTANCE: Final = 400.0
SLOW: Final = 8.0
"""ft/s: below this a vehicle may be about to stand, so nobody behind it can count on moving."""
SLOWED: Final = 0.6
"""Of the desired speed: slowed to this, a driver who went on at yellow thinks again at red."""
STRAIGHT_FIRST: Final = 1.5
"""s by which a turning driver must be the earlier to go ahead of one who goes straight."""
AT_LINE: Final = MOVE_UP_DISTANCE + 1.0


def serve_lane(lane: Lane, junction: Junction, now: float, habits: Habits) -> None:
    """Pass the right back along a lane, as far as the first driver who cannot simply have it.

    A holder needs everyone ahead to hold it too, or else others could wait for it in vain.
    """
    lane.asking = None
    ahead = lane.departed[-1] if lane.departed else None
    open_ahead = True
    granted = False
    for me in lane.vehicles:
        if not open_ahead and me.passage is None:
            continue
        held_up = me.detained or (me.speed < SLOW and _may_be_held_up(me))
        if me.lane is not lane or me.path is None:
            # It is leaving the lane, and matters only if it may stand there.
            open_ahead = open_ahead and me.speed >= SLOW
            continue
        passage = me.passage
        if passage is not None:
            in_doubt = not open_ahead or held_up or _stalled(passage, habits)
            if granted or (in_doubt and can_stop_at_line(me)):
                withdraw(me)
                passage = None
        if passage is None:
            if open_ahead and not held_up and _has_noticed(me, habits):
                passage = _ask(me, me.path, ahead, junction, now, habits)
                granted = granted or passage is not None
            open_ahead = passage is not None
        ahead = passage


def _may_be_held_up(me: Vehicle) -> bool:
    """By someone outside its own lane, who is under no duty to move."""
    return me.letting_in is not None or (me.change is not None and me.change.hemmed_in)


def _stalled(passage: Passage, habits: Habits) -> bool:
    """A driver who went on at yellow, but has been slowed so much that the red came first."""
    if not passage.on_green or passage.path.indication != RED:
        return False
    me = passage.vehicle
    if habits.yellow_curve and SLOW <= me.speed < SLOWED * me.desired_speed:
        return stopping_distance(me, accepted_braking(me, ORDINARY_BRAKING)) <= me.lane.hold - me.x
    return me.speed < SLOW


def _has_noticed(me: Vehicle, habits: Habits) -> bool:
    to_line = me.lane.hold - me.x
    if to_line <= max(NOTICE_DISTANCE, habits.notice_time * me.speed):
        return True
    stop = stopping_distance(me, accepted_braking(me, ORDINARY_BRAKING))
    return to_line <= me.speed * (4.0 + me.reaction) + stop


def _ask(
    me: Vehicle, path: Path, ahead: Passage | None, junction: Junction, now: float, habits: Habits
) -> Passage | None:
    """Grant the right if the control gives it outright; else note that the driver needs a gap."""
    lane = me.lane
    outright = lane.control == PRIORITY and not path.gives_way
    sneaks = urgent = False
    mind = me.mind
    if mind is not None:
        lapse = disregard(me, mind, path)
        if lapse != UNEXPLAINED and not is_obstructed(Passage(me, path, junction)):
            return barge(me, path, junction, lapse)
        urgent = mind.emergency or mind.rail
    if urgent:
        outright = True
    elif lane.control == SIGNAL:
        if path.indication >= PERMITTED:
            me.sneaking = False
            outright = path.indication == PROTECTED or not path.gives_way
        elif me.sneaking and (path.indication == YELLOW or me.advance > 0.0):
            outright = sneaks = may_sneak(me, path)
        elif not (path.turn_on_red and path.indication == RED):
            return None
    if not outright:
        lane.asking = me
        return None
    if not has_storage(me, path, junction, habits) and me.advance == 0.0:
        return None
    mine = Passage(me, path, junction)
    if is_obstructed(mine):
        return None
    mine.ahead = ahead
    mine.on_green = lane.control == SIGNAL and not sneaks and not urgent
    mine.insists = urgent
    if mine.on_green:
        _start_on_green(me, path, now, habits)
    _take_turn(mine, sneaks, now, habits)
    return mine


def _start_on_green(me: Vehicle, path: Path, now: float, habits: Habits) -> None:
    """The first driver in a standing queue takes a moment to react to the green."""
    if me.speed == 0.0 and me.lane.vehicles[0] is me and now <= path.since + habits.step:
        me.ready = max(me.ready, path.since + max(0.0, me.lane.road.start_delay + me.reaction))


def _take_turn(mine: Passage, last: bool, now: float, habits: Habits) -> None:
    """Join the holders, ahead of those who will clearly come later and can give way."""
    behind: list[Passage] = []
    before: list[Passage] = []
    for theirs in mine.junction.passages:
        if rivalry_of(mine, theirs).same_source:
            behind.append(theirs)
        elif in_the_way(mine, theirs) and not is_unsuspected(theirs):
            if not last and _is_earlier(mine, theirs, now, habits) and can_give_way(theirs, mine):
                before.append(theirs)
            else:
                behind.append(theirs)
    grant(mine, behind, before, True)


def _is_earlier(mine: Passage, theirs: Passage, now: float, habits: Habits) -> bool:
    ending = theirs.path.source.control == SIGNAL and theirs.path.indication <= YELLOW
    if theirs.insists or ending or table_behind(mine, theirs).empty:
        return False
    my_time = arrival(mine, table_behind(mine, theirs).entry, now, habits)[0]
    their_time = arrival(theirs, table_behind(theirs, mine).entry, now, habits)[0]
    if mine.path.turn == THROUGH:
        my_time -= STRAIGHT_FIRST
    if theirs.path.turn == THROUGH:
        their_time -= STRAIGHT_FIRST
    return my_time < their_time


def seek_gap(me: Vehicle, junction: Junction, now: float, habits: Habits) -> bool:
    """One step's try by a driver who must yield. True if they now hold the right to enter."""
    lane, path = me.lane, me.path
    if path is None:
        return False
    to_line = lane.hold - me.x
    place = lane.place_of(me)
    at_line = place == 0 and to_line <= AT_LINE
    stopped = at_line and me.speed == 0.0
    # At a red light, only one who has already stood in the queue takes the stop as made.
    waited = me.queued if lane.control == SIGNAL else me.was_queued
    rolling = at_line and waited and 0.0 < me.speed < path.halt_speed and me.stopping
    if (stopped or rolling) and me.at_line_since == FAR:
        me.at_line_since = now if rolling else max(me.halted, now - habits.step)
        if lane.control != SIGNAL:
            join_order(me, junction)
    on_red = lane.control == SIGNAL and path.indication == RED
    looked = now
    if lane.control == STOP or on_red:
        looked = me.at_line_since + pause(me, path, junction, habits)
        if now + (habits.step if habits.brisk_signs and stopped else 0.0) < looked:
            return False
    elif to_line > 12.0 * max(me.speed, SLOW) or (place and lane.vehicles[place - 1].speed == 0.0):
        return False
    if lane.control != SIGNAL and defers(me, path, junction, habits):
        return False
    if lane.control == UNCONTROLLED and junction.order and not me.in_order:
        return False

    mine = Passage(me, path, junction)
    mine.ahead = _holder_ahead(lane, place)
    if not at_line and arrival(mine, 0.0, now, habits)[0] > _check_time(lane, habits):
        return False
    wary = UNCONTROLLED <= lane.control < STOP and not stopped
    if wary and not (me.mind is not None and me.mind.ignores_obstruction):  # noqa: SIM102
        if not sees_enough(mine, now, habits):
            return False
    ready = me.ready
    if stopped and lane.control != SIGNAL and not habits.brisk_signs:
        me.ready = now + hesitation(me, junction, habits)
    elif lane.control == SIGNAL and path.indication == PERMITTED:
        mine.on_green = True
        _start_on_green(me, path, now, habits)
        ready = me.ready
    me.ready = max(me.ready, looked)
    mine.predicted = -1.0
    clear = has_storage(me, path, junction, habits) and not is_crossed(mine)
    if clear and (check_conflicts(mine, now, habits) or misjudge(mine, now, habits)):
        me.ready = max(me.ready, now + doubt(me, junction, habits))
        return True
    me.ready = ready
    if habits.pull_out and mine.on_green and path.turn <= LEFT and at_line:
        pull_out(mine)
    return False


def _holder_ahead(lane: Lane, place: int) -> Passage | None:
    if place > 0:
        return lane.vehicles[place - 1].passage
    return lane.departed[-1] if lane.departed else None


def _check_time(lane: Lane, habits: Habits) -> float:
    """s from the line within which a moving driver looks for a gap."""
    if lane.control == UNCONTROLLED:
        return 2.0
    return 6.0 + habits.lead_margin if lane.control == PRIORITY else 4.0


def turn_early(lane: Lane, junction: Junction, now: float, habits: Habits) -> None:
    """At the start of green, a quick driver in a quick car may turn left ahead of the queue."""
    if not lane.vehicles:
        return
    me = lane.vehicles[0]
    path = me.path
    if path is None or me.lane is not lane or me.passage is not None or me.change is not None:
        return
    quick = me.reaction <= habits.mean_reaction - 0.25 and me.model.responsiveness > 1.05
    fresh = path.indication == PERMITTED and path.since >= now
    if quick and fresh and path.turn == LEFT and me.length <= 18.0 and me.speed == 0.0:
        if not me.detained:
            seek_gap(me, junction, now, habits)
        _insist(me)


def _insist(me: Vehicle) -> None:
    if me.passage is not None:
        me.passage.insists = True
