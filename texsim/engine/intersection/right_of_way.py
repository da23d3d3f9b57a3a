"""Who gets the right to enter, under each kind of control. Without it, a driver stops."""

from typing import Final

from texsim.control.indication import PERMITTED, PROTECTED, RED, YELLOW
from texsim.engine.bodies.swept_paths import FAR
from texsim.engine.incidents.overrides import UNEXPLAINED
from texsim.engine.incidents.violations import (
    disregard,
    enter_regardless,
    ignores_yellow,
    is_about_to_run_red,
    is_unsuspected,
)
from texsim.engine.intersection.circulating import enter_circle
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
from texsim.engine.intersection.lateness import would_be_late
from texsim.engine.intersection.pull_out import may_sneak
from texsim.engine.intersection.set_back_crosswalks import stands_behind_crosswalk
from texsim.engine.intersection.storage import has_storage
from texsim.engine.motion.firm_stop import ORDINARY_BRAKING, accepted_braking, stopping_distance
from texsim.engine.motion.prediction import arrival
from texsim.engine.network import (
    PRIORITY,
    SIGNAL,
    Junction,
    Lane,
    Path,
)
from texsim.engine.parameters import BehaviorParameters
from texsim.engine.vehicle import RightOfWay, Vehicle

NOTICE_DISTANCE: Final = 400.0
NOTICE_LEAD: Final = 4.0
"""ft from the line, and s before a stop must begin, by which a driver has noticed the control.
Both are the TEXAS Model's."""
SLOW: Final = 8.0
"""ft/s: below this a vehicle may be about to stand, so nobody behind it can count on moving."""


def serve_lane(lane: Lane, junction: Junction, now: float, behavior: BehaviorParameters) -> None:
    """Pass the right back along a lane, as far as the first driver who cannot simply have it.

    A holder needs everyone ahead to hold it too, or else others could wait for it in vain.
    A lane in which nothing can change is then left alone for a while.
    """
    lane.asking = None
    ahead = lane.departed[-1] if lane.departed else None
    open_ahead = True
    granted = took_room = False
    is_restless = lane.signalling or (lane.line.is_bent and junction.busy_crosswalks)
    quiet_for = 0.0 if is_restless else behavior.hold
    for me in lane.vehicles:
        if not open_ahead and me.right_of_way is None:
            continue
        if me.change is not None or me.letting_in is not None or me.path is None:
            quiet_for = 0.0
        held_up = me.detained or (me.speed < SLOW and _may_be_held_up(me))
        if me.lane is not lane or me.path is None:
            # It is leaving the lane, and matters only if it may stand there.
            open_ahead = open_ahead and me.speed >= SLOW
            continue
        right_of_way = me.right_of_way
        if right_of_way is not None:
            late = _is_too_late(right_of_way, now, behavior)
            in_doubt = not open_ahead or held_up or late
            if granted or (in_doubt and can_stop_at_line(me)):
                withdraw(me)
                right_of_way = None
                me.at_line.sneaking = me.at_line.sneaking and not late
        if right_of_way is None:
            if open_ahead and not held_up and not took_room and _has_noticed(me, behavior):
                right_of_way = _ask(me, me.path, ahead, junction, now, behavior)
                granted = granted or right_of_way is not None
                # Room before the next junction is scarce, so lanes claim it a vehicle at a time.
                took_room = behavior.shares_room and me.path.target.road.junction is not None
            if open_ahead and right_of_way is None:
                quiet_for = min(quiet_for, _time_to_ask(me, me.path, behavior))
            open_ahead = right_of_way is not None
        if right_of_way is not None and lane.control == SIGNAL and me.path.indication < PERMITTED:
            quiet_for = 0.0
        ahead = right_of_way
    lane.serves_at = now + quiet_for - 0.5 * behavior.step


def _time_to_ask(me: Vehicle, path: Path, behavior: BehaviorParameters) -> float:
    """s for which the first driver without the right is sure not to get it, if no light changes."""
    if me.lane.control == SIGNAL and path.indication < PERMITTED:
        return 0.0 if path.turn_on_red or me.at_line.sneaking else FAR
    unnoticed = me.lane.wait_line - me.x - _notice_distance(me, behavior)
    return unnoticed / (2.0 * me.speed + SLOW)


def _may_be_held_up(me: Vehicle) -> bool:
    """By someone outside its own lane, who is under no duty to move."""
    if stands_behind_crosswalk(me):
        return True
    return me.letting_in is not None or (me.change is not None and me.change.hemmed_in)


def _is_too_late(mine: RightOfWay, now: float, behavior: BehaviorParameters) -> bool:
    """Whether a driver who went on as the green ended has been slowed too much to make it."""
    me, path = mine.vehicle, mine.path
    if path.indication >= PERMITTED or not (mine.on_green or me.at_line.sneaking):
        return False
    if mine.on_green and path.indication == RED and me.speed < SLOW and not me.at_line.sneaking:
        return True
    return (
        behavior.reconsiders_yellow
        and not ignores_yellow(me, path)
        and would_be_late(mine, now, behavior)
    )


def _has_noticed(me: Vehicle, behavior: BehaviorParameters) -> bool:
    to_line = me.lane.wait_line - me.x
    return to_line <= NOTICE_DISTANCE or to_line <= _notice_distance(me, behavior)


def _notice_distance(me: Vehicle, behavior: BehaviorParameters) -> float:
    stop = stopping_distance(me, accepted_braking(me, ORDINARY_BRAKING))
    least = max(NOTICE_DISTANCE, behavior.notice_time * me.speed)
    return max(least, me.speed * (NOTICE_LEAD + me.reaction) + stop)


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
            if me.at_line.forewarned:
                return None
            me.at_line.sneaking = False
            outright = path.indication == PROTECTED or not path.gives_way
        elif me.at_line.sneaking and (path.indication == YELLOW or me.pulled_out_by > 0.0):
            outright = sneaks = may_sneak(me, path)
        elif not (path.turn_on_red and path.indication == RED):
            return None
    if not outright:
        lane.asking = me
        return None
    if not has_storage(me, path, junction, now, behavior) and me.pulled_out_by == 0.0:
        return None
    mine = RightOfWay(me, path, junction)
    if is_obstructed(mine):
        return None
    mine.ahead = ahead
    mine.on_green = lane.control == SIGNAL and not sneaks and not urgent
    mine.insists = urgent
    mine.has_turn = sneaks
    if mine.on_green:
        start_on_green(me, path, now, behavior)
    if path.circulates:
        return mine if enter_circle(mine, now, behavior) else None
    _take_turn(mine, sneaks, now, behavior)
    return mine


def start_on_green(me: Vehicle, path: Path, now: float, behavior: BehaviorParameters) -> None:
    """The first driver in a standing queue takes a moment to react to the green."""
    if me.speed == 0.0 and me.lane.vehicles[0] is me and now <= path.since + behavior.step:
        delay = path.start_delay if path.start_delay < FAR else me.lane.road.start_delay
        me.reacts_at = max(me.reacts_at, path.since + max(0.0, delay + me.reaction))


def _take_turn(mine: RightOfWay, last: bool, now: float, behavior: BehaviorParameters) -> None:
    """Join the holders, ahead of those who will clearly come later and can give way."""
    behind: list[RightOfWay] = []
    before: list[RightOfWay] = []
    for theirs in mine.junction.holders:
        if pair_of(mine, theirs).same_source:
            behind.append(theirs)
        elif in_the_way(mine, theirs) and not is_unsuspected(theirs):
            if mine.on_green and behavior.looks_only_ahead and is_about_to_run_red(theirs):
                continue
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
    return my_time - pair_of(mine, theirs).head_start < their_time
