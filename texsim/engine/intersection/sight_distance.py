"""Drivers who cannot see far enough up the other roads slow down until they can."""

from typing import Final

from texsim.engine.intersection.gap_acceptance.margins import judgement_error, side_clearance
from texsim.engine.motion.prediction import arrival
from texsim.engine.parameters import BehaviorParameters
from texsim.engine.vehicle import RightOfWay

SIGHT_SECTION: Final = 25.0
"""ft of approach to which each of geopro's sight distances applies (TEXAS Model)."""
FULL_VIEW_TOLERANCE: Final = 1.0
"""ft of a road's far end that may be hidden while it counts as in full view. Assumed."""


def sees_enough(mine: RightOfWay, now: float, behavior: BehaviorParameters) -> bool:
    """Whether a driver would pass ahead of a vehicle that is just out of sight on each road."""
    me = mine.vehicle
    if me.overrides is not None and me.overrides.ignores_obstruction:
        return True
    section = int(max(0.0, -mine.position()) / SIGHT_SECTION)
    for sight in mine.path.source.road.sight:
        visible = sight.visible[min(section, len(sight.visible) - 1)]
        for crossing in mine.path.crossings:
            lane = crossing.other.source
            if lane.road is sight.seen and visible < lane.end - lane.start - FULL_VIEW_TOLERANCE:
                their_time = (visible + crossing.theirs) / sight.seen.speed_limit
                my_time, my_speed = arrival(mine, crossing.mine, now, behavior)
                front = (me.length + side_clearance(me.width, behavior.widest, crossing)) / my_speed
                front += behavior.lead_margin + me.reaction - behavior.mean_reaction
                if my_time > their_time - front - 0.5 * judgement_error(me, their_time):
                    return False
    return True


def is_hidden(viewer: RightOfWay, other: RightOfWay) -> bool:
    """Whether an obstruction keeps one driver from seeing another."""
    for sight in viewer.path.source.road.sight:
        if sight.seen is other.path.source.road and viewer.position() < 0.0:
            section = min(int(-viewer.position() / SIGHT_SECTION), len(sight.visible) - 1)
            return -other.position() > sight.visible[section]
    return False
