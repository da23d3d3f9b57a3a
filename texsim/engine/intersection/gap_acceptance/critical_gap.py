"""The gap that a driver needs, from the critical gap of their movement."""

import math
from typing import Final

from texsim.engine.network import RIGHT, SIGNAL, STOP, THROUGH, YIELD, Road
from texsim.engine.parameters import BehaviorParameters
from texsim.engine.vehicle import CAR_LENGTH, RightOfWay

TRUCK_EXTRA_GAP: Final = 1.0
"""s: the Highway Capacity Manual's allowance."""
BUNCHING: Final = 0.45
"""s: the HCM's gaps are for a stream in which headways can be zero. Among real vehicles, which
keep their distance, the same capacity comes from gaps that are this much shorter."""
CROSSING_BUNCHING: Final = 0.25
"""s, from a stop sign across both directions, whose vehicles can pass at the same instant."""
LEFT_BUNCHING: Final = 1.45
BUSY_FLOW: Final = 1.0 / 3.0
"""Left-turners' gaps are the shortest, so for them it depends on how close each opposing lane's
vehicles are: it grows to that many s at this many veh/s."""
PASSING_TIME: Final = 0.5
"""s in which a car with priority passes a point; it is part of a critical gap."""


def _through_lanes(road: Road) -> int:
    count = 0
    for lane in road.lanes:
        for path in lane.paths:
            if path.turn == THROUGH and not path.shifts_lane:
                count += 1
    return max(count, 1)


def critical_margins(
    mine: RightOfWay, theirs: RightOfWay, their_speed: float, behavior: BehaviorParameters
) -> tuple[float, float]:
    """Margins that add up to the movement's critical gap, scaled for the driver."""
    me, other = mine.vehicle, theirs.vehicle
    crosses = mine.path.source.control == STOP and mine.path.turn != RIGHT
    bunching = CROSSING_BUNCHING if crosses else BUNCHING
    if not YIELD <= mine.path.source.control <= STOP and mine.path.crosses_oncoming:
        busy = min(theirs.path.source.flow / BUSY_FLOW, 1.0)
        bunching = LEFT_BUNCHING * busy * math.sqrt(busy)
        if mine.path.source.control == SIGNAL:
            # A signal's traffic comes in platoons even when there is little of it.
            bunching = BUNCHING + (LEFT_BUNCHING - BUNCHING) * busy
        else:
            # Vehicles in lanes side by side keep no distance from each other.
            lanes = _through_lanes(theirs.path.source.road)
            bunching /= lanes * lanes
    critical = mine.path.critical_gap / math.sqrt(me.aggressiveness) - bunching
    if me.length > CAR_LENGTH:
        critical += TRUCK_EXTRA_GAP
    rear = (other.length + me.width) / their_speed + behavior.lag_margin
    return critical - PASSING_TIME - behavior.lag_margin, rear
