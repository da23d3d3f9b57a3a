"""Intersection conflict checking (ICC): is there a gap at every conflict point of a path?"""

from typing import Final

from texsim.engine.incidents.overlooking import overlooks_cyclist
from texsim.engine.incidents.overrides import HIDDEN_VEHICLE, MISJUDGED_GAP
from texsim.engine.incidents.violations import is_unsuspected
from texsim.engine.intersection.gap_acceptance.critical_gap import critical_margins
from texsim.engine.intersection.gap_acceptance.margins import (
    WELL_JUDGED_TIME,
    judgement_error,
    original_margins,
)
from texsim.engine.intersection.grants import (
    can_give_way,
    grant,
    in_the_way,
    is_obstructed,
    limit_behind,
    link,
    pair_of,
    waits_for,
    will_stand_in_way,
)
from texsim.engine.intersection.sight_distance import is_hidden
from texsim.engine.motion.prediction import arrival
from texsim.engine.network import (
    HIGHER,
    Crossing,
    PathPair,
)
from texsim.engine.parameters import BehaviorParameters
from texsim.engine.vehicle import RightOfWay

AHEAD: Final = 1
BEHIND: Final = -1
BLOCKED: Final = 0

OBVIOUS: Final = 1.0
"""s from a conflict point within which nobody misjudges where a vehicle is."""
FOLLOWER_DELAY: Final = 0.5
"""s later that a far vehicle is expected if it follows another, as in the TEXAS Model."""
INTO_OVERLAP: Final = 5.0
"""ft past the first touch at which two bodies are taken to meet. Assumed."""


def _at_point(
    mine: RightOfWay,
    theirs: RightOfWay,
    crossing: Crossing,
    merge: bool,
    now: float,
    behavior: BehaviorParameters,
) -> int:
    """Whether a driver would pass a conflict point ahead of another, behind, or too close."""
    me, other = mine.vehicle, theirs.vehicle
    if theirs.position() > crossing.theirs + other.length + me.width and not merge:
        return BEHIND
    my_time, my_speed = arrival(mine, crossing.mine, now, behavior)
    their_time, their_speed = arrival(theirs, crossing.theirs, now, behavior)
    if mine.violation == MISJUDGED_GAP and me.overrides is not None and their_time > OBVIOUS:
        their_time += me.overrides.gap_error
    if mine.path.critical_gap > 0.0:
        front, rear = critical_margins(mine, theirs, their_speed, behavior)
    else:
        if their_time > WELL_JUDGED_TIME and theirs.ahead is not None and theirs.ahead.live:
            their_time += FOLLOWER_DELAY
        front, rear = original_margins(
            mine, my_speed, other, their_speed, crossing, merge, behavior
        )
        error = 0.5 * judgement_error(me, their_time)
        front, rear = front + error, rear + error
    if my_time < their_time - front:
        return AHEAD
    return BEHIND if my_time > their_time + rear else BLOCKED


def _where_bodies_meet(mine: RightOfWay, theirs: RightOfWay) -> Crossing:
    """A conflict point for two paths whose centrelines stay apart, though the bodies do not."""
    my_entry = limit_behind(mine, theirs).entry
    return Crossing(
        theirs.path,
        my_entry + INTO_OVERLAP,
        limit_behind(theirs, mine).entry + INTO_OVERLAP,
        1.0,
        0.0,
    )


def judge_gap(
    mine: RightOfWay, theirs: RightOfWay, pair: PathPair, now: float, behavior: BehaviorParameters
) -> int:
    """Whether a driver would pass ahead of another where their paths meet, behind, or too close."""
    other = theirs.vehicle
    if other.reacts_at > now and other.speed == 0.0 and pair.rank == HIGHER:
        return AHEAD
    if not pair.crossings:
        return _at_point(mine, theirs, _where_bodies_meet(mine, theirs), False, now, behavior)
    verdict = BLOCKED
    for crossing in pair.crossings:
        here = _at_point(mine, theirs, crossing, pair.same_target, now, behavior)
        if here == BLOCKED or here == -verdict:
            return BLOCKED
        verdict = here
    return verdict


def check_conflicts(mine: RightOfWay, now: float, behavior: BehaviorParameters) -> bool:
    """Grant the right to enter if the driver passes clear of everyone who holds it."""
    if is_obstructed(mine):
        return False
    behind: list[RightOfWay] = []
    before: list[RightOfWay] = []
    for theirs in mine.junction.holders:
        pair = pair_of(mine, theirs)
        if will_stand_in_way(theirs, mine):
            mine.vehicle.at_line.blocked_by = theirs.vehicle.number
            return False
        if pair.same_source:
            behind.append(theirs)
        elif in_the_way(mine, theirs) and not is_unsuspected(theirs):
            if mine.violation == HIDDEN_VEHICLE and is_hidden(mine, theirs):
                continue
            if overlooks_cyclist(mine, theirs):
                continue
            verdict = judge_gap(mine, theirs, pair, now, behavior)
            if verdict == AHEAD and will_stand_in_way(mine, theirs):
                verdict = BLOCKED
            if verdict == BEHIND:
                behind.append(theirs)
            elif verdict == AHEAD and mine.violation == MISJUDGED_GAP:
                continue
            elif verdict == AHEAD and can_give_way(theirs, mine):
                before.append(theirs)
            else:
                mine.vehicle.at_line.blocked_by = theirs.vehicle.number
                return False
    return grant(mine, behind, before, False)


def join_holders(
    mine: RightOfWay, others: list[RightOfWay], now: float, behavior: BehaviorParameters
) -> bool:
    """The same check for one who holds a right already, and is linked to all but `others`."""
    behind: list[RightOfWay] = []
    before: list[RightOfWay] = []
    for theirs in others:
        if will_stand_in_way(theirs, mine):
            return False
        if in_the_way(mine, theirs) and not is_unsuspected(theirs):
            verdict = judge_gap(mine, theirs, pair_of(mine, theirs), now, behavior)
            # One who stands may be waiting for this very driver, however indirectly.
            goes_first = verdict == AHEAD or theirs.vehicle.speed == 0.0
            if verdict == BEHIND and not waits_for(theirs, mine):
                behind.append(theirs)
            elif goes_first and can_give_way(theirs, mine) and not waits_for(mine, theirs):
                before.append(theirs)
            else:
                mine.vehicle.at_line.blocked_by = theirs.vehicle.number
                return False
    if any(waits_for(first, second) for first in behind for second in before):
        return False
    for first in behind:
        link(mine, first)
    for second in before:
        link(second, mine)
    mine.vehicle.decides_at = 0.0
    return True
