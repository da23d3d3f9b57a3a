"""Emergency and rail vehicles: who stops for them, and who moves out of their way."""

from typing import Final

from texsim.control.indication import PERMITTED
from texsim.engine.incidents.overrides import Mind
from texsim.engine.lanes.choice import leads_on
from texsim.engine.network import SIGNAL, UNCONTROLLED, Lane
from texsim.engine.vehicle import Passage, Vehicle

EARSHOT: Final = 400.0
"""ft ahead of an emergency vehicle within which drivers on its road make way."""
PULLED_OVER: Final = 22.0
CAUTIOUS: Final = 22.0
"""ft/s: of those who make way, and of an emergency vehicle that passes a red or a sign."""
CAUTIOUS_BRAKING: Final = 6.0
GIVING_WAY_BRAKING: Final = 8.0
"""ft/s²: a driver who would need more to stop at the line goes on and clears the junction."""


def claim_the_way(me: Vehicle, mind: Mind) -> None:
    passage = me.passage
    if passage is not None and passage.live:
        _hold_others(passage, mind)
    if mind.emergency and not me.inside:
        _clear_lane(me)
        _take_care(me, mind)


def _hold_others(mine: Passage, mind: Mind) -> None:
    """Rail vehicles stop those who cross the track, and a siren stops the other approaches too."""
    for lane in mine.junction.lanes:
        if lane is mine.path.source:
            continue
        for other in lane.vehicles:
            path, theirs = other.path, other.mind
            if path is None or theirs is None or theirs.emergency or theirs.rail:
                continue
            table = path.rivalries[mine.path.index].behind(other.model.shape, mine.shape)
            crosses = not table.empty and mine.position() + mine.slack < table.cleared
            if not crosses and not (mind.emergency and lane.road is not mine.path.source.road):
                continue
            room = lane.hold - other.x
            able = other.speed * other.speed <= 2.0 * GIVING_WAY_BRAKING * room
            if other.advance == 0.0 and (able or other.passage is None):
                other.detained = True
                theirs.gives_way_to = mine.vehicle.number


def _way_out(other: Vehicle, lane: Lane) -> int:
    """The side to which a driver can move without losing their turn, the curb's first; else 0."""
    lanes = lane.road.lanes
    early = lane.road.hold - other.x > 2.0 * EARSHOT
    for side in [1, -1]:
        number = lane.number + side
        if 0 <= number < len(lanes) and other.x >= lanes[number].closed_to:
            beside = lanes[number]
            if beside.admits[other.model.index] and (early or leads_on(beside, other, other.x)):
                return side
    return 0


def _clear_lane(me: Vehicle) -> None:
    for lane in me.lane.road.lanes:
        for other in lane.vehicles:
            theirs = other.mind
            if other.x + other.length < me.x - me.length:
                break
            if theirs is None or theirs.emergency or theirs.rail or other.x > me.x + EARSHOT:
                continue
            if other.lane is not me.lane:
                theirs.avoids = me.lane
                # One who has to stay at the pace of the lane's queue would only hold it up.
                if lane is other.lane and other.change is None and me.speed > PULLED_OVER:
                    theirs.top_speed = PULLED_OVER
                    theirs.gives_way_to = me.number
            elif other.x > me.x:
                theirs.avoids = me.lane
                theirs.shift = _way_out(other, lane)
                theirs.gives_way_to = me.number


def _take_care(me: Vehicle, mind: Mind) -> None:
    """Slow down for a control that would stop anyone else."""
    lane, path = me.lane, me.path
    if path is None or lane.control <= UNCONTROLLED:
        return
    if lane.control != SIGNAL or path.indication < PERMITTED:
        room = max(0.0, lane.end - me.x - me.speed)
        mind.top_speed = (CAUTIOUS * CAUTIOUS + 2.0 * CAUTIOUS_BRAKING * room) ** 0.5
