"""The lane change itself: the gaps that it needs, and the cosine curve that it follows."""

import math
from typing import Final

from texsim.engine.bodies.placement import MAX_STRETCH
from texsim.engine.bodies.swept_paths import FAR
from texsim.engine.incidents.overrides import BLIND_SPOT
from texsim.engine.intersection.gap_acceptance.margins import MATCHING_JERK
from texsim.engine.intersection.grants import can_stop_at_line, leave_order, withdraw
from texsim.engine.lanes.choice import change_length, path_to_take
from texsim.engine.motion.safety_bound import can_stop_within, room_behind
from texsim.engine.network import Lane
from texsim.engine.parameters import BehaviorParameters
from texsim.engine.vehicle import LaneChange, Vehicle

SKEW: Final = 0.3
"""Share of its width by which a corner juts past the bumper of a body turned across a lane.
Assumed."""
BUFFER: Final = 3.0
"""ft taken off a gap before it is judged (TEXAS Model)."""
CREEP: Final = 10.0
"""ft/s: in traffic slower than this, a driver who must change takes any safe gap. Assumed."""
MIRROR: Final = 6.0
"""ft behind the front bumper to which a driver sees alongside without turning. Assumed."""
DRIFT: Final = 0.7
"""s into a lane change at which its start can be seen. Assumed."""
BLIND_CHANGE: Final = 6.0
"""s from the stop line within which every driver looks. Assumed."""

MIN_GAP: Final = 8.0
"""ft: the least lead or lag gap that an average driver accepts (TEXAS Model)."""
LEAD_GAP: Final = 2.0
LEAD_GAP_TIME: Final = 0.7
LEAD_CLOSING_WEIGHT: Final = 0.05
"""The lead gap wanted: ft, s of own speed, and s²/ft of closing speed squared (TEXAS Model)."""
LAG_GAP: Final = 3.0
LAG_GAP_TIME: Final = 1.4
LAG_CLOSING_WEIGHT: Final = 0.1
"""The lag gap wanted, in the same units (TEXAS Model)."""
GAP_DIVISOR: Final = 2.0
"""What the gaps wanted are divided by, for an average driver and vehicle (TEXAS Model)."""
FAST_OPENING: Final = 10.0
"""ft/s of opening at which a gap need have no length (TEXAS Model)."""
FAST_CLOSING: Final = 3.0
"""ft/s of closing from which the follower must be able to match speeds in the gap (TEXAS Model)."""
FORCED_MATCHING_JERK: Final = 1.125
"""Share of the critical jerk at which one who must change matches speeds (TEXAS Model)."""
SKEW_REFUND: Final = 4.0
"""ft given back before the TEXAS Model's test, which is between bumpers: about what `SKEW` takes
off for two cars."""

MIN_SAFE_GAP: Final = 1.5
"""ft between corners that no change goes below. Assumed."""
MIN_RESPONSE_TIME: Final = 0.3
"""s of travel, or a step if longer, before a new follower could brake. Assumed."""
LEADER_FORESIGHT: Final = 3.0
"""s for which a driver who pulls out counts on the old leader to keep its speed. Assumed."""
PULL_CLEAR_ROOM: Final = 8.0
"""ft beyond a change's length that must be free behind the old leader. Assumed."""

CHANGE_TIME: Final = 3.5
"""s that an average driver's lane change takes (TEXAS Model)."""
MIN_SPEED_SHARE: Final = 0.2
"""Share of the desired speed for which a slower driver lays out the curve (TEXAS Model)."""
MAX_ROAD_SHARE: Final = 0.5
"""Share of the remaining lane that the curve may take (TEXAS Model)."""
QUICKEST_CHANGE: Final = 2.0
SLOWING_FORESIGHT: Final = 1.0
"""s that a change takes at least when room is short, and s of travel that a driver expects of a
leader who is slowing. Assumed."""
FLANK_MARGIN: Final = 3.0
"""ft past the curve's end within which the body may still be in the old lane. Assumed."""
FLANK_RETREAT: Final = 2.2
"""Vehicle lengths by which that reach shrinks per lane spacing of room between bodies. Assumed."""
BAY_MOUTH_SLACK: Final = 10.0
"""ft short of a bay's mouth at which a tail is out of the lane beside it. Assumed."""


def rear_of(vehicle: Vehicle) -> float:
    """The station of the hindmost corner of a vehicle in a lane."""
    skewed = vehicle.change is not None or vehicle.x > vehicle.lane.end
    return vehicle.x - vehicle.length - (SKEW * vehicle.width if skewed else 0.0)


def nose_of(vehicle: Vehicle) -> float:
    return vehicle.x + (SKEW * vehicle.width if vehicle.change is not None else 0.0)


def place_in(lane: Lane, x: float) -> int:
    """Where in a lane's list a vehicle at station `x` belongs."""
    place = len(lane.vehicles)
    while place > 0 and lane.vehicles[place - 1].x <= x:
        place -= 1
    return place


def _accepts(me: Vehicle, gap: float, wanted: float, closing: float, jerk: float) -> bool:
    """The original's test of one gap, which is more lenient the faster it is opening."""
    nimble = GAP_DIVISOR * me.aggressiveness * me.vehicle_type.responsiveness
    needed = max(MIN_GAP / me.aggressiveness, wanted / nimble)
    if closing < 0.0:
        needed *= max(0.0, 1.0 + closing / FAST_OPENING)
    elif closing >= FAST_CLOSING:
        needed = max(needed, closing * math.sqrt(2.0 * closing / jerk) * 2.0 / 3.0)
    return gap - BUFFER >= needed


def _is_safe(follower: Vehicle, leader: Vehicle, gap: float, behavior: BehaviorParameters) -> bool:
    spare = follower.speed * max(behavior.step, MIN_RESPONSE_TIME)
    return gap > MIN_SAFE_GAP and can_stop_within(
        follower, room_behind(follower, leader, gap) - spare
    )


def lead_gap_is_open(
    me: Vehicle, lane: Lane, place: int, forced: bool, behavior: BehaviorParameters
) -> bool:
    jerk = (FORCED_MATCHING_JERK if forced else MATCHING_JERK) * me.critical_jerk
    for index in range(place - 1, -1, -1):
        lead = lane.vehicles[index]
        gap = lead.x - lead.length - me.x - SKEW * (me.width + lead.width)
        if not _is_safe(me, lead, gap, behavior):
            return False
        closing = me.speed - lead.speed
        wanted = LEAD_GAP + LEAD_GAP_TIME * me.speed + LEAD_CLOSING_WEIGHT * closing * abs(closing)
        lenient = forced and me.speed < CREEP
        if not lenient and not _accepts(me, gap + SKEW_REFUND, wanted, closing, jerk):
            return False
        if lead.lane is lane:
            return True
    for departed in lane.departed:
        rear = lane.end + departed.position() - MAX_STRETCH * departed.vehicle.length - me.width
        if not _is_safe(me, departed.vehicle, rear - me.x, behavior):
            return False
    return True


def _stands_behind(lag: Vehicle, me: Vehicle) -> bool:
    """Whether `lag` is partly behind `me` in the same lane, and may be waiting for it to go."""
    in_my_lane = lag.change is not None and (lag.change.old is me.lane or lag.lane is me.lane)
    return in_my_lane and lag.speed == 0.0 and lag.x < me.x - me.length


def _is_in_blind_spot(lag: Vehicle, me: Vehicle) -> bool:
    """Whether a driver who does not look over their shoulder misses one who is alongside."""
    if me.overrides is None or not me.overrides.blind_spot or lag.change is not None:
        return False
    clear_of_line = me.lane.wait_line - me.x > BLIND_CHANGE * max(me.speed, lag.speed)
    return clear_of_line and me.speed > CREEP and me.x - me.length < lag.x < me.x - MIRROR


def surprise(me: Vehicle, lag: Vehicle) -> None:
    """One on whom a driver cuts in reacts only after the drift has become plain."""
    if me.overrides is not None and lag.overrides is not None and _is_in_blind_spot(lag, me):
        me.overrides.note_violation(BLIND_SPOT, me.clock)
        lag.overrides.note_violation(BLIND_SPOT, me.clock)
        lag.overlooked = me
        lag.overrides.overlooks_until = me.clock + DRIFT + lag.reaction


def lag_gap_is_open(
    me: Vehicle, lane: Lane, place: int, forced: bool, behavior: BehaviorParameters
) -> bool:
    for index in range(place, len(lane.vehicles)):
        lag = lane.vehicles[index]
        if _stands_behind(lag, me) or (index == place and _is_in_blind_spot(lag, me)):
            continue
        gap = me.x - me.length - lag.x - SKEW * (me.width + lag.width)
        if not _is_safe(lag, me, gap, behavior):
            return False
        if lag.right_of_way is not None and not can_stop_at_line(lag):
            return False
        closing = lag.speed - me.speed
        wanted = LAG_GAP + LAG_GAP_TIME * me.speed + LAG_CLOSING_WEIGHT * closing * abs(closing)
        jerk = MATCHING_JERK * lag.critical_jerk
        lenient = forced and (lag.speed < CREEP or lag.letting_in is me)
        if not lenient and not _accepts(me, gap + SKEW_REFUND, wanted, closing, jerk):
            return False
        if lag.lane is lane:
            return True
    if lane.feeder is not None:
        for coming in lane.feeder.holders:
            to_lane = coming.length - coming.position()
            gap = to_lane + me.x - lane.start - me.length - SKEW * me.width
            bound_here = coming.path.target is lane and to_lane > 0.0
            if bound_here and not _is_safe(
                coming.vehicle, me, gap - coming.vehicle.speed, behavior
            ):
                return False
    return True


def can_pull_clear(me: Vehicle, place: int) -> bool:
    """Whether the vehicle ahead in a driver's own lane leaves room to swing out."""
    if place == 0:
        return True
    leader = me.lane.vehicles[place - 1]
    gap = rear_of(leader) - me.x - SKEW * me.width
    if not can_stop_within(me, room_behind(me, leader, gap)):
        return False
    coasting = 0.0 if leader.stopping else LEADER_FORESIGHT * leader.speed
    return gap + max(coasting, leader.speed) >= change_length(me, me.lane.road) + PULL_CLEAR_ROOM


def begin(me: Vehicle, lane: Lane, place: int, finish_by: float) -> None:
    """Join the new lane's order at once. The old lane stays obstructed until the tail is clear."""
    old = me.lane
    withdraw(me)
    leave_order(me)
    for index in range(place, len(lane.vehicles)):
        lane.vehicles[index].decides_at = 0.0
        if lane.vehicles[index].lane is lane:
            withdraw(lane.vehicles[index])
    offset = (old.line.x - lane.line.x) * lane.line.sin - (old.line.y - lane.line.y) * lane.line.cos
    me.change = LaneChange(old, me.x, offset, finish_by)
    lane.vehicles.insert(place, me)
    lane.changes += 1
    old.changes += 1
    me.lane = lane
    me.path = path_to_take(lane, me)
    me.lane_plan.heading_for = None
    me.slowed_for_turn = False
    me.next_look = me.decides_at = lane.serves_at = 0.0
    me.log.lane = lane.number if me.stage == 0 else me.log.lane
    me.log.lane_changes += 1


def cross(me: Vehicle, lanes: list[Lane]) -> None:
    """Obstruct the lanes that a change which has just begun will cross."""
    if me.change is not None:
        me.change.crossed = lanes
    for lane in lanes:
        place = place_in(lane, me.x)
        for behind in lane.vehicles[place:]:
            behind.decides_at = 0.0
        lane.vehicles.insert(place, me)
        lane.changes += 1


def _room_for_curve(me: Vehicle, change: LaneChange, moved: float) -> float:
    """ft in which a driver ends the curve, so as not to be left standing across two lanes: the
    front must pass the vehicle ahead in the old lane, and the tail must be in the new one."""
    if not me.smooth:
        return FAR
    room = min(_free_ahead(me, change.old), _free_ahead(me, me.lane) - me.length)
    least = QUICKEST_CHANGE * me.speed * (1.0 - change.phase / math.pi)
    return max(room + moved, least)


def _free_ahead(me: Vehicle, lane: Lane) -> float:
    """ft that a driver can count on travelling in a lane."""
    place = lane.place_of(me)
    if place == 0:
        return FAR
    leader = lane.vehicles[place - 1]
    travel = leader.speed * (LEADER_FORESIGHT if leader.acceleration >= 0.0 else SLOWING_FORESIGHT)
    return rear_of(leader) + travel - me.x - me.standstill_gap - FLANK_MARGIN


def steer(me: Vehicle, change: LaneChange, moved: float, behavior: BehaviorParameters) -> None:
    """Carry a change on by the distance just moved. A slower vehicle takes a shorter curve."""
    if change.front_done == FAR:
        before = me.x - moved
        left = max(math.pi - change.phase, 1e-9)
        nimble = me.aggressiveness * me.vehicle_type.responsiveness
        speed = max(me.speed, MIN_SPEED_SHARE * me.desired_speed)
        length = min(CHANGE_TIME * speed, MAX_ROAD_SHARE * (me.lane.end - before))
        length = min(length / nimble, _room_for_curve(me, change, moved) * math.pi / left)
        length = max(length, change_length(me, me.lane.road))
        length = min(length, max(change.finish_by - before, 1e-6) * math.pi / left)
        station = me.x
        if moved * math.pi >= left * length:
            station = change.front_done = before + left * length / math.pi
            change.phase = math.pi
            # The body is a chord, so its flank trails out of the old lane ahead of that point.
            spacing = abs(change.offset) / (1 + len(change.crossed))
            beside = 1.0 - 0.5 * (me.width + behavior.widest) / spacing
            trailing = max(0.0, min(1.0, 1.0 - FLANK_RETREAT * beside))
            change.reach = station + FLANK_MARGIN + me.length * trailing
        else:
            change.phase += moved * math.pi / length
        change.stations.append(station)
        change.phases.append(change.phase)
    tail = me.x - me.length
    # A tail that has yet to reach the mouth of a bay still blocks the lane beside it.
    outside = (
        tail < me.lane.closed_to - BAY_MOUTH_SLACK < me.lane.end and me.x > me.lane.closed_from
    )
    if tail >= change.front_done and not outside:
        finish(me, change)


def finish(me: Vehicle, change: LaneChange) -> None:
    change.old.vehicles.remove(me)
    for lane in change.crossed:
        lane.vehicles.remove(me)
    me.change = None
