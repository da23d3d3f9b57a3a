"""Intersection conflict checking (ICC): is there a gap at every conflict point of a path?"""

import math
from typing import Final

from texsim.engine.incidents.overrides import HIDDEN_VEHICLE, MISJUDGED_GAP
from texsim.engine.incidents.violations import SIGHT_SECTION, is_hidden, is_unsuspected
from texsim.engine.intersection.grants import (
    can_give_way,
    grant,
    in_the_way,
    is_obstructed,
    limit_behind,
    pair_of,
)
from texsim.engine.intersection.signs import lag_margin
from texsim.engine.motion.prediction import arrival
from texsim.engine.network import (
    LEFT,
    RIGHT,
    SIGNAL,
    STOP,
    THROUGH,
    YIELD,
    Crossing,
    PathPair,
    Road,
)
from texsim.engine.parameters import BehaviorParameters
from texsim.engine.vehicle import CAR_LENGTH, RightOfWay, Vehicle

AHEAD: Final = 1
BEHIND: Final = -1
BLOCKED: Final = 0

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
OBVIOUS: Final = 1.0
"""s from a conflict point within which nobody misjudges where a vehicle is."""
PASSING_TIME: Final = 0.5
"""s in which a car with priority passes a point; it is part of a critical gap."""


def clearance(own_width: float, other_width: float, crossing: Crossing) -> float:
    """ft from a conflict point at which a bumper meets the side of the other body (DISCLM)."""
    tangent = crossing.sin / max(abs(crossing.cos), 1e-6)
    return 0.5 * own_width / max(tangent, 0.5) + 0.5 * other_width / max(crossing.sin, 0.5)


def judgement_error(me: Vehicle, time: float) -> float:
    """The margin in s that a driver adds when judging an arrival `time` s off (ERRJUD)."""
    return max(0.0, me.reaction * (time - 5.0) / 7.0)


def _merge_spacing(me: Vehicle, first_speed: float, second_speed: float) -> float:
    """ft that the second vehicle needs at a merge, to follow and to slow to the first's speed."""
    spacing = max(8.0, me.time_gap * first_speed) / me.aggressiveness
    closing = max(0.0, second_speed - first_speed)
    return spacing + closing * math.sqrt(2.0 * closing / me.critical_jerk) * 2.0 / 3.0


def _margins(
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
        mine = clearance(me.width, behavior.widest, crossing)
        theirs = clearance(other.width, me.width, crossing)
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
        matching = math.sqrt(2.0 * (their_speed - my_speed) / (0.75 * other.critical_jerk))
        front = max(front, alike * (matching + me.reaction))
    else:
        matching = math.sqrt(2.0 * (my_speed - their_speed) / (0.75 * me.critical_jerk))
        rear = max(rear, alike * (matching + me.reaction))
    return front, rear + 0.1 * max(0.0, -other.acceleration)


def _through_lanes(road: Road) -> int:
    count = 0
    for lane in road.lanes:
        for path in lane.paths:
            if path.turn == THROUGH and not path.shifts_lane:
                count += 1
    return max(count, 1)


def _critical_margins(
    mine: RightOfWay, theirs: RightOfWay, their_speed: float, behavior: BehaviorParameters
) -> tuple[float, float]:
    """Margins that add up to the movement's critical gap, scaled for the driver."""
    me, other = mine.vehicle, theirs.vehicle
    crosses = mine.path.source.control == STOP and mine.path.turn != RIGHT
    bunching = CROSSING_BUNCHING if crosses else BUNCHING
    if not YIELD <= mine.path.source.control <= STOP and mine.path.turn <= LEFT:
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


def _at_point(
    mine: RightOfWay,
    theirs: RightOfWay,
    crossing: Crossing,
    merge: bool,
    now: float,
    behavior: BehaviorParameters,
) -> int:
    """Whether a driver would pass a conflict point ahead of another, behind, or too close."""
    me, other = mine.vehicle, theirs.vehicle
    if theirs.position() > crossing.theirs + other.length + me.width and not merge:
        return BEHIND
    my_time, my_speed = arrival(mine, crossing.mine, now, behavior)
    their_time, their_speed = arrival(theirs, crossing.theirs, now, behavior)
    if mine.violation == MISJUDGED_GAP and me.overrides is not None and their_time > OBVIOUS:
        their_time += me.overrides.gap_error
    if mine.path.critical_gap > 0.0:
        front, rear = _critical_margins(mine, theirs, their_speed, behavior)
    else:
        if their_time > 5.0 and theirs.ahead is not None and theirs.ahead.live:
            their_time += 0.5
        front, rear = _margins(mine, my_speed, other, their_speed, crossing, merge, behavior)
        error = 0.5 * judgement_error(me, their_time)
        front, rear = front + error, rear + error
    if my_time < their_time - front:
        return AHEAD
    return BEHIND if my_time > their_time + rear else BLOCKED


def _where_bodies_meet(mine: RightOfWay, theirs: RightOfWay) -> Crossing:
    """A conflict point for two paths whose centrelines stay apart, though the bodies do not."""
    my_entry = limit_behind(mine, theirs).entry
    return Crossing(theirs.path, my_entry + 5.0, limit_behind(theirs, mine).entry + 5.0, 1.0, 0.0)


def _against(
    mine: RightOfWay, theirs: RightOfWay, pair: PathPair, now: float, behavior: BehaviorParameters
) -> int:
    other = theirs.vehicle
    my_sign, their_sign = mine.path.source.control, theirs.path.source.control
    if other.reacts_at > now and other.speed == 0.0 and my_sign < their_sign < SIGNAL:
        return AHEAD
    if not pair.crossings:
        return _at_point(mine, theirs, _where_bodies_meet(mine, theirs), False, now, behavior)
    verdict = BLOCKED
    for crossing in pair.crossings:
        here = _at_point(mine, theirs, crossing, pair.same_target, now, behavior)
        if here == BLOCKED or here == -verdict:
            return BLOCKED
        verdict = here
    return verdict


def check_conflicts(mine: RightOfWay, now: float, behavior: BehaviorParameters) -> bool:
    """Grant the right to enter if the driver passes clear of everyone who holds it."""
    if is_obstructed(mine):
        return False
    behind: list[RightOfWay] = []
    before: list[RightOfWay] = []
    for theirs in mine.junction.holders:
        pair = pair_of(mine, theirs)
        if pair.same_source:
            behind.append(theirs)
        elif in_the_way(mine, theirs) and not is_unsuspected(theirs):
            if mine.violation == HIDDEN_VEHICLE and is_hidden(mine, theirs):
                continue
            verdict = _against(mine, theirs, pair, now, behavior)
            if verdict == BEHIND:
                behind.append(theirs)
            elif verdict == AHEAD and mine.violation == MISJUDGED_GAP:
                continue
            elif verdict == AHEAD and can_give_way(theirs, mine):
                before.append(theirs)
            else:
                mine.vehicle.blocked_by = theirs.vehicle.number
                return False
    return grant(mine, behind, before, False)


def misjudge(mine: RightOfWay, now: float, behavior: BehaviorParameters) -> bool:
    """Grant the right to a driver who takes for a gap what is none. The others are not warned."""
    overrides = mine.vehicle.overrides
    if overrides is None:
        return False
    if overrides.ignores_obstruction and mine.path.source.road.sight:
        mine.violation = HIDDEN_VEHICLE
        if check_conflicts(mine, now, behavior):
            return True
    if overrides.gap_error > 0.0:
        mine.violation = MISJUDGED_GAP
        return check_conflicts(mine, now, behavior)
    return False


def sees_enough(mine: RightOfWay, now: float, behavior: BehaviorParameters) -> bool:
    """Whether a driver would pass ahead of a vehicle that is just out of sight on each road."""
    me = mine.vehicle
    section = int(max(0.0, -mine.position()) / SIGHT_SECTION)
    for sight in mine.path.source.road.sight:
        visible = sight.visible[min(section, len(sight.visible) - 1)]
        for crossing in mine.path.crossings:
            lane = crossing.other.source
            if lane.road is sight.seen and visible < lane.end - lane.start - 1.0:
                their_time = (visible + crossing.theirs) / sight.seen.speed_limit
                my_time, my_speed = arrival(mine, crossing.mine, now, behavior)
                front = (me.length + clearance(me.width, behavior.widest, crossing)) / my_speed
                front += behavior.lead_margin + me.reaction - behavior.mean_reaction
                if my_time > their_time - front - 0.5 * judgement_error(me, their_time):
                    return False
    return True
