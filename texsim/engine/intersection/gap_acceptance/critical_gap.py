"""The gap that a driver needs, from the critical gap of their movement.

A gap runs from one front bumper with priority to the next. The average driver takes it if it is
longer than the critical gap. The defaults are in `default_gaps.py`.
"""

import math
from typing import Final

from texsim.engine.network import Path
from texsim.engine.parameters import BehaviorParameters
from texsim.engine.vehicle import CAR_LENGTH, RightOfWay

TRUCK_EXTRA_GAP: Final = 1.0
"""s: the Highway Capacity Manual's allowance."""
BOLDNESS: Final = 9.0
"""s off a default gap, times the square of the veh/s in the lane to be crossed: 0.25 s at 600 veh/h
and 1 s at 1,200, shared among the road's through lanes.
Fitted to the HCM's capacity curves."""
BUSIEST: Final = 0.4
"""veh/s, beyond which drivers grow no bolder."""
USUAL_LENGTH: Final = 17.0
"""ft: a car, whose passing is part of the gap behind it."""
ONE_STREAM: Final = 1.0
"""s off a default gap for each stage of a two-stage crossing, as in the HCM."""


def critical_gap(mine: RightOfWay, other: Path) -> float:
    """s that a driver needs between two vehicles on a path with priority."""
    me, path = mine.vehicle, mine.path
    gap = path.critical_gap
    if mine.stages > 1 and not path.gap_is_measured:
        gap -= ONE_STREAM
    if path.circulates:
        # A gap that is given for a roundabout calibrates the HCM's curve, as the default does.
        gap -= path.boldness * min(path.source.passing_flow, BUSIEST)
    elif not path.gap_is_measured and other.target.road is not path.target.road:
        # Drivers cross heavier traffic in shorter gaps. A measured gap has that in it already.
        flow = min(other.source.flow, BUSIEST)
        gap -= BOLDNESS * flow * flow / other.source.road.through_lanes
    return gap / math.sqrt(me.aggressiveness) + (TRUCK_EXTRA_GAP if me.length > CAR_LENGTH else 0.0)


def critical_margins(
    mine: RightOfWay, theirs: RightOfWay, their_speed: float, behavior: BehaviorParameters
) -> tuple[float, float]:
    """The s before and after another's arrival in which a point is blocked: the gap, in two."""
    me, other = mine.vehicle, theirs.vehicle
    rear = (other.length + me.width) / their_speed + behavior.lag_margin
    usual_rear = (USUAL_LENGTH + me.width) / max(
        their_speed, other.desired_speed
    ) + behavior.lag_margin
    # A driver who looks once a step sets off half a step late, on average.
    return critical_gap(mine, theirs.path) - usual_rear - 0.5 * behavior.step, rear
