"""Entering the site. An arrival for which there is no room waits outside; none is dropped."""

import math
from typing import Final

from texsim.engine.bodies.placement import MAX_STRETCH
from texsim.engine.bodies.swept_paths import FAR
from texsim.engine.lanes.change import rear_of
from texsim.engine.lanes.choice import (
    BETWEEN_CHANGES,
    NO_LANE,
    any_path,
    change_length,
    changes_needed,
    closes_ahead,
    path_to_take,
)
from texsim.engine.lanes.preference import drawbacks
from texsim.engine.motion.firm_stop import ORDINARY_BRAKING, accepted_braking, stopping_distance
from texsim.engine.motion.safety_bound import can_stop_within, room_behind
from texsim.engine.network import Lane, Road
from texsim.engine.parameters import BehaviorParameters
from texsim.engine.vehicle import Vehicle

ENTRY_BRAKING: Final = 4.0
"""ft/s² at which an arrival may have to slow to the speed of the vehicle ahead. Assumed."""
LANE_CHANGE_COST: Final = 1000.0
"""In vehicles on the lane: more than any lane holds, so that it outranks how busy the lane is."""
OUTSIDE_COST: Final = 3.0
"""Vehicles on the lane that each one waiting to enter it counts as. Assumed."""
CURB_PREFERENCE: Final = 100.0
"""Vehicles on the lane that a cyclist accepts to be one lane nearer the curb. Assumed."""
RECENT_ENTRY_TIME: Final = 2.0
"""s after which a lane's last entry counts as half a vehicle. Assumed, to break ties."""
LEADER_BRAKING: Final = 6.0
"""ft/s²: the least braking that an arrival expects of a leader who is stopping. Assumed."""
NEAR_ENTRY: Final = 150.0
"""ft from the lane's start within which a leader sets the least entry speed. Assumed."""
SPEED_STEP: Final = 0.05
"""Share of the desired speed by which each try lowers the entry speed (TEXAS Model)."""
QUEUED_OUTSIDE: Final = 15.0
"""s of waiting to enter after which an arrival drives as one of a queue. Assumed."""


def _usable(lane: Lane, me: Vehicle) -> bool:
    """Whether a vehicle can enter in a lane and then get to the stop line."""
    if not lane.admits[me.vehicle_type.index] or lane.closed_from <= lane.start:
        return False
    if not closes_ahead(lane, lane.start) and any_path(lane, me) is not None:
        return True
    count = abs(changes_needed(lane, me, lane.start))
    needed = count * (change_length(me, lane.road) + me.length + BETWEEN_CHANGES)
    return count != NO_LANE and lane.start + needed < lane.road.wait_line


def choose_lane(road: Road, me: Vehicle, given: int, behavior: BehaviorParameters) -> Lane:
    """The lane given by the lane shares; else the least busy of those nearest the driver's way."""
    if given >= 0 and not me.vehicle_type.is_bicycle and _usable(road.lanes[given], me):
        me.lane_plan.is_imposed = behavior.weighs_lanes and road.has_lane_shares
        return road.lanes[given]
    best = road.lanes[0]
    least = FAR * FAR
    for lane in road.lanes:
        cost = LANE_CHANGE_COST * LANE_CHANGE_COST * abs(changes_needed(lane, me, lane.start))
        cost += len(lane.vehicles) + OUTSIDE_COST * len(lane.outside)
        cost += LANE_CHANGE_COST if closes_ahead(lane, lane.start) else 0.0
        if behavior.weighs_lanes:
            cost += drawbacks(lane, me)
        # Of two equal lanes, the one that has been left alone for longer.
        last_entry = min(lane.last_entry, me.log.arrived)
        cost += RECENT_ENTRY_TIME / (RECENT_ENTRY_TIME + me.log.arrived - last_entry)
        if me.vehicle_type.is_bicycle:
            cost -= CURB_PREFERENCE * lane.number
        if not _usable(lane, me):
            cost += FAR if any_path(lane, me) is not None else 2.0 * FAR
        if cost < least:
            best, least = lane, cost
    return best


def _fits(me: Vehicle, lane: Lane, behavior: BehaviorParameters) -> bool:
    """Whether a vehicle, at the place and speed now set on it, can deal with all that is ahead."""
    end = lane.wait_line
    if closes_ahead(lane, me.x) or me.path is None:
        end = lane.road.wait_line - me.length - change_length(me, lane.road)
        if closes_ahead(lane, me.x):
            end = min(end, lane.closed_from - change_length(me, lane.road))
    comfortable = stopping_distance(me, accepted_braking(me, ORDINARY_BRAKING))
    if me.speed > 0.0 and not (me.x + comfortable <= end and can_stop_within(me, end - me.x)):
        return False
    for index in range(len(lane.vehicles) - 1, -1, -1):
        leader = lane.vehicles[index]
        if not _can_follow(me, leader, rear_of(leader) - me.x, behavior):
            return False
        if leader.lane is lane:
            return True
    for departed in lane.departed:
        rear = lane.end + departed.position() - MAX_STRETCH * departed.vehicle.length - me.width
        if not _can_follow(me, departed.vehicle, rear - me.x, behavior):
            return False
    return True


def _can_follow(
    me: Vehicle, leader: Vehicle, bumper_gap: float, behavior: BehaviorParameters
) -> bool:
    gap = bumper_gap - me.standstill_gap
    share = behavior.entry_gap
    spare = gap - share * me.time_gap * min(me.speed, leader.speed) / me.aggressiveness
    if spare < 0.0 or me.speed > leader.speed + math.sqrt(2.0 * ENTRY_BRAKING * spare):
        return False
    if leader.stopping or leader.speed == 0.0:
        halts = leader.speed * leader.speed / (2.0 * max(-leader.acceleration, LEADER_BRAKING))
        if stopping_distance(me, accepted_braking(me, ORDINARY_BRAKING)) > gap + halts:
            return False
    return can_stop_within(me, room_behind(me, leader, bumper_gap) - me.speed * behavior.step)


def try_to_enter(me: Vehicle, lane: Lane, now: float, behavior: BehaviorParameters) -> bool:
    """Put a waiting vehicle on its lane, as fast as the traffic ahead allows."""
    me.lane = lane
    me.path = path_to_take(lane, me)
    slowest = 0.0
    if lane.vehicles:
        # Entering slower than the vehicle ahead would make the entrance itself a bottleneck.
        last = lane.vehicles[-1]
        slowest = behavior.entry_speed * last.speed
        slowest = min(slowest, me.desired_speed) if rear_of(last) - lane.start < NEAR_ENTRY else 0.0
    for late in (min(now - me.log.arrived, behavior.step), 0.0):
        speed = me.desired_speed
        while True:
            me.speed = speed
            me.x = lane.start + speed * late
            if _fits(me, lane, behavior):
                me.odometer = speed * late
                me.log.entered = me.log.joined_road = now - late
                me.log.entry_speed_ratio = speed / me.desired_speed
                me.log.desired_distance = me.desired_speed * late
                if me.smooth and now - me.log.arrived > QUEUED_OUTSIDE:
                    me.was_queued, me.queued_since = True, me.log.arrived
                lane.vehicles.append(me)
                return True
            if speed <= slowest:
                break
            speed = max(slowest, speed - SPEED_STEP * me.desired_speed)
    return False


def has_no_room(lane: Lane, behavior: BehaviorParameters) -> bool:
    """The quick test that spares a full lane the search for an entry speed."""
    return bool(lane.vehicles) and rear_of(lane.vehicles[-1]) - lane.start < behavior.standstill_gap
