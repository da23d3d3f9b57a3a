"""Granting and withdrawing the right to enter, and the order in which its holders go.

Each holder is linked to every conflicting holder, as the one who goes first or second. A link is
made only if the second can still stop short, and only if it closes no cycle. So there is always a
holder who waits for nobody.
"""

from typing import Final

from texsim.engine.bodies.swept_paths import FAR, SweptPathLimit
from texsim.engine.intersection.blockage import obstacle_on
from texsim.engine.motion.safety_bound import can_stop_within, emergency_distance
from texsim.engine.network import PathPair
from texsim.engine.vehicle import RightOfWay, Vehicle, Yield

COMFORT_MARGIN: Final = 2.0
"""ft that a driver must have to spare before another may take the way from them. Assumed."""
SHORT_OF_PLACE: Final = 1.0
"""ft short of the place in the median at which a driver aims to stop."""


def pair_of(mine: RightOfWay, theirs: RightOfWay) -> PathPair:
    """Of two meetings, the one that the two drivers are nearer."""
    pair = mine.path.pairs[theirs.path.index]
    if pair.again is None or pair.same_source:
        return pair
    apart = mine.path.curve.turns_at(mine.position()) - theirs.path.curve.turns_at(
        theirs.position()
    )
    return pair.on_lap(round(apart))


def limit_behind(second: RightOfWay, first: RightOfWay) -> SweptPathLimit:
    return pair_of(second, first).behind(second.shape, first.shape)


def is_beyond_median(mine: RightOfWay, theirs: RightOfWay) -> bool:
    """Whether the first will wait in the median, short of all that the second needs."""
    if mine.waits_at == FAR or mine.path.source is theirs.path.source:
        return False
    return limit_behind(mine, theirs).entry >= mine.waits_at


def will_stand_in_way(waiting: RightOfWay, mine: RightOfWay) -> bool:
    """Whether one who is bound for the median will stand there on ground that another needs."""
    if (
        waiting.waits_at == FAR
        or is_beyond_median(waiting, mine)
        or is_beyond_median(mine, waiting)
    ):
        return False
    if mine.waits_at < FAR and mine.path.source is waiting.path.source:
        return False
    # At the worst it stands behind another, or else short of its place.
    front = waiting.waits_at - SHORT_OF_PLACE
    for other in mine.junction.holders:
        if (
            other.waits_at < FAR
            and other.path.source is waiting.path.source
            and other.position() > waiting.position()
        ):
            front -= other.vehicle.length + waiting.vehicle.standstill_gap
    return limit_behind(mine, waiting).limit(max(front, waiting.position()) + waiting.slack) < FAR


def in_the_way(mine: RightOfWay, theirs: RightOfWay) -> bool:
    """Whether the two have still to use any of the same ground, or to pass a conflict point."""
    if is_beyond_median(mine, theirs) or is_beyond_median(theirs, mine):
        return False
    return is_ahead_of(pair_of(mine, theirs), mine, theirs)


def is_ahead_of(pair: PathPair, mine: RightOfWay, theirs: RightOfWay) -> bool:
    """Whether a meeting still lies ahead of the other driver."""
    swept = pair.behind(mine.shape, theirs.shape)
    position = theirs.position()
    if not swept.empty:
        return swept.joins or position + theirs.slack < swept.cleared
    for crossing in pair.crossings:  # noqa: SIM110, as a generator is slow when compiled
        if position < crossing.theirs + theirs.vehicle.length:
            return True
    return False


def can_give_way(second: RightOfWay, first: RightOfWay) -> bool:
    """Whether `second` can still stop clear of all that `first` has to sweep."""
    return can_give_way_at(pair_of(second, first), second, first)


def can_give_way_at(pair: PathPair, second: RightOfWay, first: RightOfWay) -> bool:
    swept = pair.behind(second.shape, first.shape)
    room = swept.limit(first.position() + first.slack) - second.position()
    me = second.vehicle
    return can_stop_within(me, room - (COMFORT_MARGIN if me.speed > 0.0 else 0.0))


def obstructs(waiting: Vehicle, right_of_way: RightOfWay) -> bool:
    """Whether a left-turner who has pulled out is, or will be, on ground that a holder needs."""
    path = waiting.path
    if path is None or path.source is right_of_way.path.source:
        return False
    swept = path.pairs[right_of_way.path.index].behind(
        waiting.vehicle_type.shape, right_of_way.shape
    )
    waits_at = path.source.wait_line + waiting.pulled_out_by - path.source.end
    return swept.limit(right_of_way.position() + right_of_way.slack) < waits_at


def is_obstructed(right_of_way: RightOfWay) -> bool:
    for waiting in right_of_way.junction.pulled_out:
        if obstructs(waiting, right_of_way):
            return True
    if not right_of_way.junction.obstacles:
        return False
    return obstacle_on(right_of_way.path, right_of_way.vehicle, right_of_way.position()) is not None


def _mark_earlier(right_of_way: RightOfWay, search: int) -> None:
    """Mark a holder and all whom it waits for, however indirectly."""
    if right_of_way.search == search or not right_of_way.live:
        return
    right_of_way.search = search
    for each in right_of_way.yields:
        _mark_earlier(each.to, search)


def waits_for(second: RightOfWay, first: RightOfWay) -> bool:
    second.junction.searches += 1
    _mark_earlier(second, second.junction.searches)
    return first.search == second.junction.searches


def grant(
    right_of_way: RightOfWay, behind: list[RightOfWay], before: list[RightOfWay], insist: bool
) -> bool:
    """Give the right to go after those in `behind` and ahead of those in `before`.

    One of `before` may itself have to go before one of `behind`. The grant then fails, unless
    `insist` is set, when the newcomer goes after that one too.
    """
    junction = right_of_way.junction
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
                link(other, right_of_way)
    for first in behind:
        link(right_of_way, first)
    me = right_of_way.vehicle
    intended = me.at_line.intended
    if intended is not None and intended.path is right_of_way.path and intended.has_turn:
        right_of_way.has_turn, right_of_way.more_patience = True, intended.more_patience
    me.right_of_way = right_of_way
    me.decides_at = 0.0
    me.at_line.brakes_firmly = False
    junction.holders.append(right_of_way)
    leave_order(me)
    if me.pulled_out_by > 0.0:
        me.pulled_out_by = 0.0
        junction.pulled_out.remove(me)
    return True


def link(second: RightOfWay, first: RightOfWay) -> None:
    link_at(pair_of(second, first), second, first)


def link_at(pair: PathPair, second: RightOfWay, first: RightOfWay) -> None:
    second.vehicle.decides_at = 0.0
    second.yields.append(Yield(first, pair, pair.behind(second.shape, first.shape)))


def leave_order(me: Vehicle) -> None:
    junction = me.lane.road.junction
    if me.at_line.in_order and junction is not None:
        me.at_line.in_order = False
        junction.order.remove(me)


def end(right_of_way: RightOfWay) -> None:
    """Take a right of way off the junction's lists, which voids the links to it."""
    if right_of_way.live:
        right_of_way.junction.holders.remove(right_of_way)
    right_of_way.live = False
    right_of_way.yields = []
    right_of_way.ahead = None
    if right_of_way in right_of_way.path.source.departed:
        right_of_way.path.source.departed.remove(right_of_way)


def can_stop_at_line(me: Vehicle) -> bool:
    return me.x + emergency_distance(me.speed, me.acceleration, me.max_braking) <= me.lane.wait_line


def withdraw(me: Vehicle) -> None:
    """Take the right to enter from a driver, who must be able to stop at the line."""
    me.lane.serves_at = 0.0
    if me.right_of_way is not None:
        end(me.right_of_way)
        me.right_of_way = None
        me.decides_at = 0.0
