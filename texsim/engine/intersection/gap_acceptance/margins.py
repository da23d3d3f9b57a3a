"""The gap that a driver needs by the TEXAS Model: time to clear, two margins, and an error."""

import math
from typing import Final

from texsim.engine.intersection.signs import lag_margin
from texsim.engine.network import Crossing
from texsim.engine.parameters import BehaviorParameters
from texsim.engine.vehicle import RightOfWay, Vehicle

MIN_CROSSING_SLOPE: Final = 0.5
"""The least sine or tangent of a crossing's angle, which bounds the clearance (TEXAS Model)."""
WELL_JUDGED_TIME: Final = 5.0
"""s within which a driver judges an arrival without error (TEXAS Model)."""
ERROR_GROWTH_TIME: Final = 7.0
"""s beyond that in which the error grows by one reaction time (TEXAS Model)."""
MIN_MERGE_GAP: Final = 8.0
"""ft: the least following distance of an average driver after a merge (TEXAS Model)."""
MATCHING_JERK: Final = 0.75
"""Share of the critical jerk at which a driver slows to another's speed (TEXAS Model)."""
BRAKING_MARGIN: Final = 0.1
"""s added to the margin behind a vehicle for each ft/s² of its braking (TEXAS Model)."""


def side_clearance(own_width: float, other_width: float, crossing: Crossing) -> float:
    """ft from a conflict point at which a bumper meets the side of the other body (DISCLM)."""
    tangent = crossing.sin / max(abs(crossing.cos), 1e-6)
    own = 0.5 * own_width / max(tangent, MIN_CROSSING_SLOPE)
    return own + 0.5 * other_width / max(crossing.sin, MIN_CROSSING_SLOPE)


def judgement_error(me: Vehicle, time: float) -> float:
    """The margin in s that a driver adds when judging an arrival `time` s off (ERRJUD)."""
    return max(0.0, me.reaction * (time - WELL_JUDGED_TIME) / ERROR_GROWTH_TIME)


def _merge_spacing(me: Vehicle, first_speed: float, second_speed: float) -> float:
    """ft that the second vehicle needs at a merge, to follow and to slow to the first's speed."""
    spacing = max(MIN_MERGE_GAP, me.time_gap * first_speed) / me.aggressiveness
    closing = max(0.0, second_speed - first_speed)
    return spacing + closing * math.sqrt(2.0 * closing / me.critical_jerk) * 2.0 / 3.0


def original_margins(
    right_of_way: RightOfWay,
    my_speed: float,
    other: Vehicle,
    their_speed: float,
    crossing: Crossing,
    merge: bool,
    behavior: BehaviorParameters,
) -> tuple[float, float]:
    """The original's s before and after the other's arrival in which the point is blocked."""
    me = right_of_way.vehicle
    mine, theirs = 0.0, 0.5 * (me.width + other.width)
    if not merge:
        mine = side_clearance(me.width, behavior.widest, crossing)
        theirs = side_clearance(other.width, me.width, crossing)
    caution = me.reaction - behavior.mean_reaction
    front = (me.length + mine) / my_speed + behavior.lead_margin + caution
    rear = (other.length + theirs) / their_speed + mine / my_speed + caution
    rear += lag_margin(me, right_of_way.junction, behavior)
    if merge:
        front = max(front, (me.length + _merge_spacing(me, my_speed, their_speed)) / my_speed)
        spacing = _merge_spacing(me, their_speed, my_speed)
        rear = max(rear, (other.length + theirs + spacing) / their_speed)
    alike = crossing.cos * crossing.cos * crossing.cos * crossing.cos
    if their_speed > my_speed:
        matching = math.sqrt(2.0 * (their_speed - my_speed) / (MATCHING_JERK * other.critical_jerk))
        front = max(front, alike * (matching + me.reaction))
    else:
        matching = math.sqrt(2.0 * (my_speed - their_speed) / (MATCHING_JERK * me.critical_jerk))
        rear = max(rear, alike * (matching + me.reaction))
    return front, rear + BRAKING_MARGIN * max(0.0, -other.acceleration)
