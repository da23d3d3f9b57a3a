"""The order of holders whose paths run round an island, as at a roundabout.

Two such paths can meet twice, at each one's entry, and a different driver may go first each time.
So they are linked once for each meeting. Links that lead all the way round the island are only a
queue. Just those that return to a driver on the same lap would be a deadlock.
"""

from typing import Final

from texsim.engine.incidents.overrides import MISJUDGED_GAP
from texsim.engine.incidents.violations import is_unsuspected
from texsim.engine.intersection.conflict_check import AHEAD, BEHIND, BLOCKED, judge_gap
from texsim.engine.intersection.grants import (
    can_give_way_at,
    grant,
    is_ahead_of,
    is_obstructed,
    link_at,
)
from texsim.engine.motion.prediction import arrival
from texsim.engine.network import LOWER, PathPair
from texsim.engine.parameters import BehaviorParameters
from texsim.engine.vehicle import RightOfWay

CREEPING: Final = 3.0
"""ft/s below which a circulating vehicle cannot be counted on to make room. Assumed."""
MOST_LAPS: Final = 2
"""Either way, to which a chain of links is followed."""


def enter_circle(mine: RightOfWay, now: float, behavior: BehaviorParameters) -> bool:
    """Grant the right to enter if there is a gap in all that has priority at the entry. Farther
    round, drivers go in the order in which they will come."""
    if is_obstructed(mine):
        return False
    behind: list[tuple[RightOfWay, PathPair]] = []
    before: list[tuple[RightOfWay, PathPair]] = []
    # The gap is judged first, since most tries end there.
    for at_entry in (True, False):
        for theirs in mine.junction.holders:
            pair: PathPair | None = mine.path.pairs[theirs.path.index]
            while pair is not None:
                if (pair.rank == LOWER) == at_entry and _matters(pair, mine, theirs):
                    verdict = _order(pair, mine, theirs, now, behavior)
                    if verdict == BLOCKED:
                        mine.vehicle.at_line.blocked_by = theirs.vehicle.number
                        return False
                    if verdict == BEHIND:
                        behind.append((theirs, pair))
                    elif not (at_entry and mine.violation == MISJUDGED_GAP):
                        before.append((theirs, pair))
                pair = pair.again
    mine.junction.searches += 1
    for first, meeting in behind:
        _mark_earlier(first, meeting.laps, mine.junction.searches)
    for second, meeting in before:
        if second.search == mine.junction.searches and second.laps_searched & _bit(meeting.laps):
            return False
    for first, meeting in behind:
        link_at(meeting, mine, first)
    for second, meeting in before:
        link_at(meeting.reverse(), second, mine)
    return grant(mine, [], [], False)


def _matters(pair: PathPair, mine: RightOfWay, theirs: RightOfWay) -> bool:
    return pair.same_source or (is_ahead_of(pair, mine, theirs) and not is_unsuspected(theirs))


def _order(
    pair: PathPair, mine: RightOfWay, theirs: RightOfWay, now: float, behavior: BehaviorParameters
) -> int:
    if pair.same_source:
        return BEHIND
    back = pair.reverse()
    if pair.rank != LOWER or mine.insists:
        ours, others = pair.behind(mine.shape, theirs.shape), back.behind(theirs.shape, mine.shape)
        sooner = (
            not ours.empty
            and arrival(mine, ours.entry, now, behavior)[0]
            < arrival(theirs, others.entry, now, behavior)[0]
        )
        return AHEAD if sooner and can_give_way_at(back, theirs, mine) else BEHIND
    verdict = judge_gap(mine, theirs, pair, now, behavior)
    if verdict == BEHIND:
        return BLOCKED if _would_block(pair, mine, theirs) else BEHIND
    if verdict == AHEAD and (
        mine.violation == MISJUDGED_GAP or can_give_way_at(back, theirs, mine)
    ):
        return AHEAD
    return BLOCKED


def _would_block(pair: PathPair, mine: RightOfWay, theirs: RightOfWay) -> bool:
    """Nobody enters with no room beyond. The circle could otherwise fill, and never move again."""
    if theirs.vehicle.speed >= CREEPING:
        return False
    me, swept = mine.vehicle, pair.behind(mine.shape, theirs.shape)
    room = swept.limit(theirs.position() + theirs.slack) - swept.entry
    return not swept.empty and room < me.length + 2.0 * me.standstill_gap


def _bit(laps: int) -> int:
    return 1 << (laps + MOST_LAPS)


def _mark_earlier(holder: RightOfWay, laps: int, search: int) -> None:
    """Mark a holder on a lap, and all whom it waits for, however indirectly."""
    if not holder.live or abs(laps) > MOST_LAPS:
        return
    if holder.search != search:
        holder.search, holder.laps_searched = search, 0
    if not holder.laps_searched & _bit(laps):
        holder.laps_searched |= _bit(laps)
        for each in holder.yields:
            _mark_earlier(each.to, laps + each.laps, search)
