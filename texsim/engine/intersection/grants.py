"""Granting and withdrawing the right to enter, and the order in which its holders go.

Each holder is linked to every conflicting holder, as the one who goes first or second. A link is
made only if the second can still stop short, and only if it closes no cycle. So there is always a
holder who waits for nobody.
"""

from typing import Final

from texsim.engine.bodies.swept_paths import Table
from texsim.engine.intersection.blockage import obstacle_on
from texsim.engine.motion.kinematics import can_stop_within, emergency_distance
from texsim.engine.network import Rivalry
from texsim.engine.vehicle import Passage, Vehicle, Yield

COMFORT_MARGIN: Final = 2.0
"""ft that a driver must have to spare before another may take the way from them."""


def rivalry_of(mine: Passage, theirs: Passage) -> Rivalry:
    return mine.path.rivalries[theirs.path.index]


def table_behind(second: Passage, first: Passage) -> Table:
    return rivalry_of(second, first).behind(second.shape, first.shape)


def in_the_way(mine: Passage, theirs: Passage) -> bool:
    """Whether the two have still to use any of the same ground, or to pass a conflict point."""
    table = table_behind(mine, theirs)
    position = theirs.position()
    if not table.empty:
        return table.joins or position + theirs.slack < table.cleared
    for crossing in rivalry_of(mine, theirs).crossings:
        if position < crossing.theirs + theirs.vehicle.length:
            return True
    return False


def can_give_way(second: Passage, first: Passage) -> bool:
    """Whether `second` can still stop clear of all that `first` has to sweep."""
    room = table_behind(second, first).limit(first.position() + first.slack) - second.position()
    me = second.vehicle
    return can_stop_within(me, room - (COMFORT_MARGIN if me.speed > 0.0 else 0.0))


def obstructs(waiting: Vehicle, passage: Passage) -> bool:
    """Whether a left-turner who has pulled out is, or will be, on ground that `passage` needs."""
    path = waiting.path
    if path is None or path.source is passage.path.source:
        return False
    table = path.rivalries[passage.path.index].behind(waiting.model.shape, passage.shape)
    waits_at = path.source.hold + waiting.advance - path.source.end
    return table.limit(passage.position() + passage.slack) < waits_at


def is_obstructed(passage: Passage) -> bool:
    for waiting in passage.junction.pulled_out:
        if obstructs(waiting, passage):
            return True
    if not passage.junction.obstacles:
        return False
    return obstacle_on(passage.path, passage.vehicle, passage.position()) is not None


def _mark_earlier(passage: Passage, search: int) -> None:
    """Mark a holder and all whom it waits for, however indirectly."""
    if passage.search == search or not passage.live:
        return
    passage.search = search
    for each in passage.yields:
        _mark_earlier(each.to, search)


def waits_for(second: Passage, first: Passage) -> bool:
    second.junction.searches += 1
    _mark_earlier(second, second.junction.searches)
    return first.search == second.junction.searches


def grant(passage: Passage, behind: list[Passage], before: list[Passage], insist: bool) -> bool:
    """Give the right to go after those in `behind` and ahead of those in `before`.

    One of `before` may itself have to go before one of `behind`. The grant then fails, unless
    `insist` is set, when the newcomer goes after that one too.
    """
    junction = passage.junction
    if before:
        junction.searches += 1
        for first in behind:
            _mark_earlier(first, junction.searches)
        for other in before:
            if other.search == junction.searches and not insist:
                return False
        for other in before:
            if other.search == junction.searches:
                behind.append(other)
            else:
                link(other, passage)
    for first in behind:
        link(passage, first)
    me = passage.vehicle
    me.passage = passage
    junction.passages.append(passage)
    leave_order(me)
    if me.advance > 0.0:
        me.advance = 0.0
        junction.pulled_out.remove(me)
    return True


def link(second: Passage, first: Passage) -> None:
    second.yields.append(Yield(first, rivalry_of(second, first), table_behind(second, first)))


def leave_order(me: Vehicle) -> None:
    junction = me.lane.road.junction
    if me.in_order and junction is not None:
        me.in_order = False
        junction.order.remove(me)


def end(passage: Passage) -> None:
    """Take a passage off the junction's lists; the links to it lapse."""
    if passage.live:
        passage.junction.passages.remove(passage)
    passage.live = False
    passage.yields = []
    passage.ahead = None
    if passage in passage.path.source.departed:
        passage.path.source.departed.remove(passage)


def can_stop_at_line(me: Vehicle) -> bool:
    return me.x + emergency_distance(me.speed, me.acceleration, me.max_braking) <= me.lane.hold


def withdraw(me: Vehicle) -> None:
    """Take the right to enter from a driver, who must be able to stop at the line."""
    if me.passage is not None:
        end(me.passage)
        me.passage = None
