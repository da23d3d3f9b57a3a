"""After a crash: stopping, standing in the way, and being cleared."""

from dataclasses import dataclass
from typing import Final

from texsim.engine.bodies.contact import CROSSING, MERGING, REAR_END, Contact
from texsim.engine.incidents.crashes import CrashLog, locate
from texsim.engine.incidents.overrides import DISTRACT, SECONDARY, UNEXPLAINED, DriverOverrides
from texsim.engine.intersection.blockage import Obstacle, obstacle_on
from texsim.engine.intersection.grants import (
    can_stop_at_line,
    end,
    in_the_way,
    leave_order,
    link,
    pair_of,
    withdraw,
)
from texsim.engine.network import Junction
from texsim.engine.vehicle import RightOfWay, Vehicle

CRASH_BRAKING: Final = 322.0
"""ft/s²: 10 g. Fitted to the TEXAS Model's crashes, which stop in 3 to 6 ft: 3 ft from 30 mph."""
GRIDLOCK: Final = 20.0
"""s for which drivers who block each other stand before one edges past. Assumed."""


@dataclass
class Aftermath:
    """`texsim.scenario.script.Crashes` describes each."""

    major_speed: float
    clearance: float
    passing_speed: float


def collide(contact: Contact, aftermath: Aftermath) -> None:
    """Stop both vehicles, or in a minor crash take the speed from the one that ran in."""
    one, two = contact.one, contact.two
    across = contact.kind == CROSSING or contact.kind == MERGING
    contact.major = across or contact.closing >= aftermath.major_speed
    for me in [one, two]:
        overrides = me.overrides
        if overrides is None or overrides.wrecked:
            continue
        overrides.orders = [order for order in overrides.orders if order.command != DISTRACT]
        overrides.note_violation(SECONDARY, contact.time)
        me.overlooked = None
        if contact.major:
            overrides.wrecked = True
            overrides.cleared_at = contact.time + aftermath.clearance
    if contact.kind == REAR_END and not contact.major:
        striker = one if one.speed > two.speed else two
        striker.speed = min(one.speed, two.speed)
        striker.acceleration = min(striker.acceleration, 0.0) if striker.speed > 0.0 else 0.0


def _right_of_way_of(me: Vehicle) -> RightOfWay | None:
    """Through the junction in which any of a vehicle may be."""
    if me.x > me.lane.wait_line and me.right_of_way is not None:
        return me.right_of_way
    return me.clearing


def is_in_junction(me: Vehicle) -> bool:
    return _right_of_way_of(me) is not None


def park(me: Vehicle, overrides: DriverOverrides) -> None:
    """Take a vehicle at rest out of the order of the junction, and make it an obstacle there."""
    if me.right_of_way is not None and not me.inside and can_stop_at_line(me):
        withdraw(me)
    right_of_way = _right_of_way_of(me)
    junction = me.lane.road.junction if me.pulled_out_by > 0.0 else None
    if right_of_way is not None:
        junction = right_of_way.junction
        if right_of_way.live:
            right_of_way.live = False
            right_of_way.yields = []
            junction.holders.remove(right_of_way)
    overrides.parked = True
    overrides.squeezes = False
    if junction is not None:
        locate(me)
        junction.obstacles.append(Obstacle(me, junction))


def _resume(obstacle: Obstacle, old: RightOfWay) -> None:
    """Go on, after all who hold the right now. Links to the old right of way stay void."""
    me, junction = obstacle.vehicle, obstacle.junction
    mine = RightOfWay(me, old.path, junction)
    mine.origin, mine.entered, mine.insists = old.origin, old.entered, True
    for theirs in junction.holders:
        if pair_of(mine, theirs).same_source:
            if theirs.position() > mine.position():
                link(mine, theirs)
        elif in_the_way(mine, theirs) and in_the_way(theirs, mine):
            link(mine, theirs)
    junction.holders.append(mine)
    junction.obstacles.remove(obstacle)
    departed = old.path.source.departed
    if old in departed:
        departed[departed.index(old)] = mine
    if me.right_of_way is old:
        me.right_of_way = mine
    else:
        me.clearing = mine
    if me.overrides is not None:
        me.overrides.parked = False


def unpark(me: Vehicle) -> None:
    """Let a vehicle go on that stands in a junction, whether or not its way is clear."""
    overrides, held = me.overrides, _right_of_way_of(me)
    if overrides is None or not overrides.parked or held is None:
        return
    for obstacle in list(held.junction.obstacles):
        if obstacle.vehicle is me:
            _resume(obstacle, held)


def _holds_up_a_holder(obstacle: Obstacle) -> bool:
    return any(
        obstacle_on(each.path, each.vehicle, each.position()) is obstacle
        for each in obstacle.junction.holders
    )


def sort_out(junction: Junction, crashes: CrashLog, now: float) -> None:
    """Hold back those whose path has an obstacle on it, and release those whose path is clear."""
    for right_of_way in list(junction.holders):
        me, overrides = right_of_way.vehicle, right_of_way.vehicle.overrides
        if overrides is None or obstacle_on(right_of_way.path, me, right_of_way.position()) is None:
            continue
        if right_of_way is me.right_of_way and not me.inside and can_stop_at_line(me):
            withdraw(me)
        elif me.speed == 0.0 and right_of_way is _right_of_way_of(me):
            park(me, overrides)
    wrecks = False
    for obstacle in list(junction.obstacles):
        me, overrides = obstacle.vehicle, obstacle.vehicle.overrides
        held = _right_of_way_of(me)
        if overrides is None or overrides.wrecked or overrides.outside is not None or held is None:
            wrecks = True
        elif obstacle_on(held.path, me, held.position()) is None and not _holds_up_a_holder(
            obstacle
        ):
            _resume(obstacle, held)
            junction.last_release = now
    if wrecks:
        junction.last_release = now
    elif junction.obstacles and now > junction.last_release + GRIDLOCK:
        junction.last_release = now
        _squeeze_past(junction, crashes)


def _squeeze_past(junction: Junction, crashes: CrashLog) -> None:
    for obstacle in junction.obstacles:
        overrides = obstacle.vehicle.overrides
        if overrides is not None and not overrides.squeezes:
            overrides.squeezes = True
            for other in junction.obstacles:
                crashes.excuse(obstacle.vehicle, other.vehicle)
            return


def tow(me: Vehicle, junctions: list[Junction], now: float) -> None:
    """Take a wreck off the road."""
    leave_order(me)
    for right_of_way in [me.right_of_way, me.clearing]:
        if right_of_way is not None:
            right_of_way.violation = UNEXPLAINED
            end(right_of_way)
    for junction in junctions:
        junction.obstacles = [each for each in junction.obstacles if each.vehicle is not me]
        for vehicles in [junction.inside, junction.pulled_out]:
            if me in vehicles:
                vehicles.remove(me)
    for lane in me.lane.road.lanes:
        for vehicles in [lane.vehicles, lane.signalling]:
            if me in vehicles:
                vehicles.remove(me)
    me.log.exited = now
