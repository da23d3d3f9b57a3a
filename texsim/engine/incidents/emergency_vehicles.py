"""Emergency and rail vehicles: who stops for them, and who moves out of their way."""

from typing import Final

from texsim.control.indication import PERMITTED
from texsim.engine.bodies.swept_paths import FAR
from texsim.engine.incidents.overrides import DriverOverrides
from texsim.engine.lanes.choice import leads_on
from texsim.engine.network import SIGNAL, UNCONTROLLED, Lane
from texsim.engine.vehicle import RightOfWay, Vehicle

EARSHOT: Final = 400.0
"""ft ahead of an emergency vehicle within which drivers on its road make way. Assumed."""
PULLED_OVER: Final = 22.0
"""ft/s (15 mph) of those who make way. Assumed."""
CAUTIOUS: Final = 22.0
"""ft/s (15 mph) of an emergency vehicle that passes a red or a sign. Assumed."""
CAUTIOUS_BRAKING: Final = 6.0
"""ft/s² at which it slows to that speed. Assumed."""
GIVING_WAY_BRAKING: Final = 8.0
"""ft/s²: a driver who needs more to stop at the line goes on and clears the junction. Assumed."""
ROOM_TO_RETURN: Final = 800.0
"""ft from the line beyond which a driver makes way even into a lane that does not serve.
Assumed."""


def clear_way_for_emergency(me: Vehicle, overrides: DriverOverrides) -> None:
    right_of_way = me.right_of_way
    if right_of_way is not None and right_of_way.live:
        _hold_others(right_of_way, overrides)
    if overrides.emergency and not me.inside:
        _clear_lane(me)
        _take_care(me, overrides)


def _hold_others(mine: RightOfWay, overrides: DriverOverrides) -> None:
    """Rail vehicles stop those who cross the track, and a siren stops the other approaches too."""
    for lane in mine.junction.lanes:
        if lane is mine.path.source:
            continue
        for other in lane.vehicles:
            path, theirs = other.path, other.overrides
            if path is None or theirs is None or theirs.emergency or theirs.rail:
                continue
            swept = path.pairs[mine.path.index].behind(other.vehicle_type.shape, mine.shape)
            crosses = not swept.empty and mine.position() + mine.slack < swept.cleared
            if not crosses and not (overrides.emergency and lane.road is not mine.path.source.road):
                continue
            room = lane.wait_line - other.x
            able = other.speed * other.speed <= 2.0 * GIVING_WAY_BRAKING * room
            if other.pulled_out_by == 0.0 and (able or other.right_of_way is None):
                other.detained = True
                theirs.gives_way_to = mine.vehicle.number


def _way_out(other: Vehicle, lane: Lane) -> int:
    """The side to which a driver can move without losing their turn, the curb's first; else 0."""
    lanes = lane.road.lanes
    early = lane.road.wait_line - other.x > ROOM_TO_RETURN
    for side in [1, -1]:
        number = lane.number + side
        if 0 <= number < len(lanes) and other.x >= lanes[number].closed_to:
            beside = lanes[number]
            if beside.admits[other.vehicle_type.index] and (
                early or leads_on(beside, other, other.x)
            ):
                return side
    return 0


def _clear_lane(me: Vehicle) -> None:
    for lane in me.lane.road.lanes:
        for other in lane.vehicles:
            theirs = other.overrides
            if other.x + other.length < me.x - me.length:
                break
            if theirs is None or theirs.emergency or theirs.rail or other.x > me.x + EARSHOT:
                continue
            if other.lane is not me.lane:
                # A queue that holds it up may be waiting for this very driver to come over.
                if me.speed > 0.0 or other.speed > 0.0 or other.last_chance == FAR:
                    theirs.avoids = me.lane
                # One who has to stay at the pace of the lane's queue would only hold it up.
                if lane is other.lane and other.change is None and me.speed > PULLED_OVER:
                    theirs.top_speed = PULLED_OVER
                    theirs.gives_way_to = me.number
            elif other.x > me.x:
                theirs.avoids = me.lane
                theirs.shift = _way_out(other, lane)
                theirs.gives_way_to = me.number


def _take_care(me: Vehicle, overrides: DriverOverrides) -> None:
    """Slow down for a control that would stop anyone else."""
    lane, path = me.lane, me.path
    if path is None or lane.control <= UNCONTROLLED:
        return
    if lane.control != SIGNAL or path.indication < PERMITTED:
        room = max(0.0, lane.end - me.x - me.speed)
        overrides.top_speed = (CAUTIOUS * CAUTIOUS + 2.0 * CAUTIOUS_BRAKING * room) ** 0.5
