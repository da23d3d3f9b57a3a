"""After a crash: stopping, standing in the way, and being cleared."""

from dataclasses import dataclass
from typing import Final

from texsim.engine.bodies.contact import CROSSING, MERGING, REAR_END, Contact
from texsim.engine.incidents.crashes import CrashLog, locate
from texsim.engine.incidents.overrides import DISTRACT, SECONDARY, UNEXPLAINED, Mind
from texsim.engine.intersection.blockage import Obstacle, obstacle_on
from texsim.engine.intersection.grants import (
    can_stop_at_line,
    end,
    in_the_way,
    leave_order,
    link,
    rivalry_of,
    withdraw,
)
from texsim.engine.network import Junction
from texsim.engine.vehicle import Passage, Vehicle

CRASH_BRAKING: Final = 322.0
"""ft/s²: 10 g stops a vehicle from 30 mph in 3 ft, as the original's crashes do."""
GRIDLOCK: Final = 20.0
"""s for which drivers who block each other stand before one edges past."""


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
        mind = me.mind
        if mind is None or mind.wrecked:
            continue
        mind.orders = [order for order in mind.orders if order.command != DISTRACT]
        mind.lapse(SECONDARY, contact.time)
        me.overlooked = None
        if contact.major:
            mind.wrecked = True
            mind.cleared_at = contact.time + aftermath.clearance
    if contact.kind == REAR_END and not contact.major:
        striker = one if one.speed > two.speed else two
        striker.speed = min(one.speed, two.speed)
        striker.acceleration = min(striker.acceleration, 0.0) if striker.speed > 0.0 else 0.0


def _passage_of(me: Vehicle) -> Passage | None:
    """Through the junction in which any of a vehicle may be."""
    if me.x > me.lane.hold and me.passage is not None:
        return me.passage
    return me.former


def park(me: Vehicle, mind: Mind) -> None:
    """Take a vehicle at rest out of the order of the junction, and make it an obstacle there."""
    if me.passage is not None and not me.inside and can_stop_at_line(me):
        withdraw(me)
    passage = _passage_of(me)
    junction = me.lane.road.junction if me.advance > 0.0 else None
    if passage is not None:
        junction = passage.junction
        if passage.live:
            passage.live = False
            passage.yields = []
            junction.passages.remove(passage)
    mind.parked = True
    mind.squeezes = False
    if junction is not None:
        locate(me)
        junction.obstacles.append(Obstacle(me, junction))


def _resume(obstacle: Obstacle, old: Passage) -> None:
    """Go on, after all who hold the right now. Links to the old passage must stay lapsed."""
    me, junction = obstacle.vehicle, obstacle.junction
    mine = Passage(me, old.path, junction)
    mine.origin, mine.entered, mine.insists = old.origin, old.entered, True
    for theirs in junction.passages:
        if rivalry_of(mine, theirs).same_source:
            if theirs.position() > mine.position():
                link(mine, theirs)
        elif in_the_way(mine, theirs) and in_the_way(theirs, mine):
            link(mine, theirs)
    junction.passages.append(mine)
    junction.obstacles.remove(obstacle)
    departed = old.path.source.departed
    if old in departed:
        departed[departed.index(old)] = mine
    if me.passage is old:
        me.passage = mine
    else:
        me.former = mine
    if me.mind is not None:
        me.mind.parked = False


def _holds_up_a_holder(obstacle: Obstacle) -> bool:
    return any(
        obstacle_on(each.path, each.vehicle, each.position()) is obstacle
        for each in obstacle.junction.passages
    )


def sort_out(junction: Junction, crashes: CrashLog, now: float) -> None:
    """Hold back those whose path has an obstacle on it, and release those whose path is clear."""
    for passage in list(junction.passages):
        me, mind = passage.vehicle, passage.vehicle.mind
        if mind is None or obstacle_on(passage.path, me, passage.position()) is None:
            continue
        if passage is me.passage and not me.inside and can_stop_at_line(me):
            withdraw(me)
        elif me.speed == 0.0 and passage is _passage_of(me):
            park(me, mind)
    wrecks = False
    for obstacle in list(junction.obstacles):
        me, mind = obstacle.vehicle, obstacle.vehicle.mind
        held = _passage_of(me)
        if mind is None or mind.wrecked or held is None:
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
        mind = obstacle.vehicle.mind
        if mind is not None and not mind.squeezes:
            mind.squeezes = True
            for other in junction.obstacles:
                crashes.excuse(obstacle.vehicle, other.vehicle)
            return


def tow(me: Vehicle, junctions: list[Junction], now: float) -> None:
    """Take a wreck off the road."""
    leave_order(me)
    for passage in [me.passage, me.former]:
        if passage is not None:
            passage.lapse = UNEXPLAINED
            end(passage)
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
