"""Deciding to change lanes: forced, optional and passing changes."""

import math
from typing import Final

from texsim.engine.bodies.swept_paths import FAR
from texsim.engine.intersection.blockage import blockage_in, is_shut, leaves_soon
from texsim.engine.intersection.grants import can_stop_at_line
from texsim.engine.intersection.storage import has_room_to_spare
from texsim.engine.lanes.center_lane import waits_for_gap
from texsim.engine.lanes.change import (
    PULL_CLEAR_ROOM,
    SKEW,
    begin,
    can_pull_clear,
    cross,
    lag_gap_is_open,
    lead_gap_is_open,
    place_in,
    rear_of,
    surprise,
)
from texsim.engine.lanes.choice import (
    BETWEEN_CHANGES,
    LATEST_START_SHARE,
    NO_LANE,
    TAPER,
    any_path,
    change_length,
    change_line,
    changes_needed,
    closes_ahead,
    faster_lane,
    lane_choice_range,
    next_road,
    path_from,
    shorter_queue,
    way_round,
)
from texsim.engine.lanes.preference import MOUTH_ROOM, is_bay, preferred_lane, room_in
from texsim.engine.lanes.zipper import (
    is_merging,
)
from texsim.engine.motion.safety_bound import can_stop_within
from texsim.engine.network import STOP, Lane, Path
from texsim.engine.parameters import BehaviorParameters
from texsim.engine.vehicle import Vehicle

LOOK_INTERVAL: Final = 1.0
"""s between a driver's looks for a better lane. Assumed."""
NEED_INTERVAL: Final = 0.25
"""s between the looks of a driver who must change. Assumed."""
URGENT_LENGTHS: Final = 8.0
"""Vehicle lengths from the last chance within which others are asked for room (TEXAS Model)."""
URGENT_TIME: Final = 2.0
"""s of travel added to that distance. Assumed."""

MIN_OPTIONAL_SPEED: Final = 3.0
"""ft/s below which nobody changes lanes by choice (TEXAS Model)."""
OPTIONAL_LENGTHS: Final = 3.0
"""Vehicle lengths, and one to finish in, before the line at which optional changes cease (TEXAS
Model)."""
OPTIONAL_CURVES: Final = 1.5
"""The same in least lengths of a change, if that is more. Assumed."""
STOPPING_LEAD_TIME: Final = 1.0
MOVING_LEAD_TIME: Final = 4.0
"""s of travel that an optional changer expects of the new leader, stopping or not. Assumed."""
OPTIONAL_SPARE_TIME: Final = 2.0
"""s of own travel that they want free beyond the end of the change. Assumed."""

PAST_VEHICLE: Final = 4.0
"""ft past a blockage, or the end of a change, at which the next change can start. Assumed."""
PAST_JUNCTION: Final = 6.0
"""ft that a tail must be beyond a junction's swept ground before a change. Assumed."""
AT_LAST_CHANCE: Final = 10.0
"""ft from the last chance within which a driver has reached it. Assumed."""
ALONGSIDE_GAP: Final = 10.0
"""ft between bumpers within which vehicles in two lanes are in each other's way. Assumed."""
SWAP_PATIENCE: Final = 5.0
BLOCKED_PATIENCE: Final = 120.0
MAX_PATIENCE: Final = 600.0
"""s that a driver stands before giving up the destination: beside one who wants their lane, beside
one who waits for another lane, and in any case. Assumed, so that no road locks up."""

WAIT_SHORT: Final = 1.0
"""ft short of the last chance at which a driver aims to stop. Assumed."""
OPTIONAL_TIME: Final = 4.0
"""s of road that a change by choice needs, so that it is no swerve. Assumed."""
SHARED_TAPER: Final = 90.0
"""ft before a bay opens from which it can be crossed: bays side by side share a long taper."""
CROSSING_TIME: Final = 2.0
CROSSING_ROOM: Final = 16.0
"""s that a move across two lanes takes at speed, and ft that it leaves to a queue in between.
Assumed."""
FLARE_TAPER: Final = 45.0
"""ft before a bay opens from which a driver at a sign can creep into it, so that each 25 ft of a
flare lets them past one car, as in the HCM."""


def consider_change(me: Vehicle, now: float, behavior: BehaviorParameters) -> None:
    """Look at the lanes beside, and start a change if one is wanted and there is a gap."""
    me.clock = now
    me.next_look = now + LOOK_INTERVAL
    signal_for(me, None)
    me.last_chance = FAR
    me.lane_plan.heading_for = None
    lane = me.lane
    if len(lane.road.lanes) == 1:
        me.next_look = FAR
        return
    closing = closes_ahead(lane, me.x)
    if closing or (me.path is None and lane.road.junction is not None):
        me.next_look = now + NEED_INTERVAL
        if _must_change(me, closing, now, behavior):
            return
    finish_by = min(change_line(me, lane.road), lane.end) - me.length
    near = lane.road.junction is not None and lane.end - me.x <= lane_choice_range(me)
    if me.change is not None or me.clearing is not None:
        return
    if me.vehicle_type.is_bicycle or (me.overrides is not None and me.overrides.keeps_lane):
        return
    if me.lane_plan.is_imposed and me.stage == 0:
        return
    is_free_to_change = me.speed >= MIN_OPTIONAL_SPEED and finish_by - me.x >= _room_needed(me)
    if not is_free_to_change and not _bay_ahead(me):
        return
    better: Lane | None = None
    if near and behavior.weighs_lanes and me.path is not None:
        best = preferred_lane(me, lane)
        if best is lane:
            return
        better = lane.road.lanes[lane.number + (1 if best.number > lane.number else -1)]
        if is_bay(better) and me.x < better.closed_to:
            me.lane_plan.heading_for = best
            me.next_look = now + NEED_INTERVAL
            if room_in(best, me) >= me.length:
                _enter_bay(me, better, best, finish_by, behavior)
            return
    if not is_free_to_change:
        return
    if not near:
        better = faster_lane(me, behavior)
    elif me.path is not None and not behavior.weighs_lanes:
        better = shorter_queue(me, me.path)
    if better is not None and has_room_to_spare(me, better, behavior):
        try_change(me, better, finish_by, False, behavior)


def _room_needed(me: Vehicle) -> float:
    """ft of road that a change by choice takes."""
    needed = max(OPTIONAL_LENGTHS * me.length, OPTIONAL_CURVES * change_length(me, me.lane.road))
    return max(needed, OPTIONAL_TIME * me.speed if me.smooth else 0.0)


def _bay_ahead(me: Vehicle) -> bool:
    for lane in me.lane.road.lanes:  # noqa: SIM110, as a generator is slow when compiled
        if is_bay(lane) and me.x < lane.closed_to:
            return True
    return False


def _enter_bay(
    me: Vehicle, nearest: Lane, best: Lane, finish_by: float, behavior: BehaviorParameters
) -> bool:
    """Move into `best`, across any bays between, once its taper has begun."""
    count = abs(best.number - me.lane.number)
    if count == 1:
        return me.x >= nearest.closed_to - TAPER and try_change(me, best, finish_by, True, behavior)
    length = change_length(me, best.road) * math.sqrt(count)
    if me.x < max(best.closed_to - length - TAPER, nearest.closed_to - SHARED_TAPER):
        return False
    # The curve must end where the bays between are still empty.
    finish_by = min(finish_by, me.x + max(length, CROSSING_TIME * me.speed))
    crossed = [
        each
        for each in best.road.lanes
        if (each.number - me.lane.number) * (best.number - each.number) > 0
    ]
    for lane in crossed:
        place = place_in(lane, me.x)
        clear_to = lane.closed_to - MOUTH_ROOM + room_in(lane, me)
        if place > 0 and lane.vehicles[place - 1].speed == 0.0:
            clear_to = min(clear_to, rear_of(lane.vehicles[place - 1]))
        finish_by = min(finish_by, clear_to - CROSSING_ROOM)
        if not (
            lead_gap_is_open(me, lane, place, True, behavior)
            and lag_gap_is_open(me, lane, place, True, behavior)
        ):
            return False
    if finish_by - me.x < length or not try_change(me, best, finish_by, True, behavior):
        return False
    cross(me, crossed)
    return True


def signal_for(me: Vehicle, lane: Lane | None) -> None:
    if me.wanted is not lane:
        if me.wanted is not None and me in me.wanted.signalling:
            me.wanted.signalling.remove(me)
        me.wanted = lane


def _must_change(me: Vehicle, closing: bool, now: float, behavior: BehaviorParameters) -> bool:
    """Work towards a lane that leads on. False while that can still wait."""
    lane, road = me.lane, me.lane.road
    count = way_round(lane, me) if closing else changes_needed(lane, me, me.x)
    if count == NO_LANE or count == 0:
        count = changes_needed(lane, me, me.x)
    if count == NO_LANE or count == 0:
        give_up(me)
        return True
    target = road.lanes[lane.number + (1 if count > 0 else -1)]
    length = change_length(me, road)
    line = change_line(me, road)
    last = line - me.length - length
    # Each further change needs its own length of road; a closure is to be cleared if possible.
    deadline = last - (abs(count) - 1) * (length + me.length + BETWEEN_CHANGES)
    finish_by = min(max(deadline, me.x), last) + length
    if closing:
        deadline = min(deadline, lane.closed_from - length)
    elif me.smooth and lane.control == STOP and abs(count) == 1 and is_bay(target):
        deadline = min(deadline, _flare_entry(me, target))
    if me.x > last:
        if not closing and give_up(me):
            return True
        # With no way on from here, the front at least can be over by the line.
        last = deadline = line - LATEST_START_SHARE * length - WAIT_SHORT
        finish_by = line
    blockage = blockage_in(target, me.x)
    if blockage is not None and blockage.x > last and leaves_soon(blockage):
        blockage = None
    if blockage is not None and blockage.x > last and not closing and give_up(me):
        return True
    if blockage is not None and blockage.x < last:
        deadline = max(deadline, blockage.x + PAST_VEHICLE)
    me.last_chance = _last_chance(me, deadline, last, length)
    if me.last_chance - me.x < me.stopping_room:
        me.decides_at = 0.0
    if blockage is not None:
        return True
    if (closing or behavior.changes_late) and deadline - me.x > lane_choice_range(me):
        return False
    me.wanted = target
    opens = me.x
    if target.closed_to < target.end and me.x < target.closed_to:
        opens = min(target.closed_to - TAPER, me.last_chance - AT_LAST_CHANCE)
    is_free = me.change is None and me.clearing is None
    if behavior.weighs_lanes and is_free and abs(count) == 1 and is_bay(target) and not closing:
        best = me.lane_plan.heading_for = preferred_lane(me, target)
        beyond = (best.number - target.number) * count > 0 and room_in(best, me) >= me.length
        if beyond and _enter_bay(me, target, best, finish_by, behavior):
            me.wanted = None
            me.last_chance = FAR
            return True
        if beyond and me.speed > 0.0:
            # There may yet be a way to the farther bay.
            opens = min(
                max(opens, best.closed_to - TAPER + me.speed * NEED_INTERVAL),
                me.last_chance - AT_LAST_CHANCE,
            )
    if me.x >= opens and is_free and not waits_for_gap(me, target):
        if try_change(me, target, finish_by, True, behavior):
            me.wanted = None
            me.last_chance = FAR
            return True
        if _out_of_room(me, target, now, behavior) and not closing and give_up(me):
            return True
        asks = is_urgent(me) and (lane.storage == 0 or me.speed == 0.0)
        if asks and not is_shut(target, me) and can_pull_clear(me, lane.place_of(me)):
            target.signalling.append(me)
            target.serves_at = 0.0
    return True


def _flare_entry(me: Vehicle, bay: Lane) -> float:
    """Where to swing out past those who will stand ahead at a stop sign, or to wait until they
    are clear of the bay's mouth. A driver who closed up to them could not get by."""
    lane = me.lane
    tail = lane.wait_line + me.standstill_gap
    for other in lane.vehicles:
        if other.x <= me.x:
            break
        if other.lane is lane and other.wanted is not bay:
            tail = (
                rear_of(other) if other.speed == 0.0 else tail - other.standstill_gap - other.length
            )
    entry = tail - change_length(me, lane.road) - PULL_CLEAR_ROOM - SKEW * me.width - WAIT_SHORT
    return max(entry, bay.closed_to - FLARE_TAPER)


def is_urgent(me: Vehicle) -> bool:
    """Whether a driver who must change signals for it, and falls in with the other lane."""
    left = me.last_chance - me.x
    return is_merging(me) or left < URGENT_LENGTHS * me.length + URGENT_TIME * me.speed


def _opening(lane: Lane) -> float:
    return lane.closed_to if lane.closed_to < lane.end else lane.start


def _last_chance(me: Vehicle, deadline: float, last: float, length: float) -> float:
    """Where to wait for a gap: by `deadline` if the driver is free to change by then."""
    free_at = me.x
    if me.change is not None:
        front_done = min(me.change.front_done, me.x + length)
        if me.smooth:
            front_done = min(front_done, me.change.finish_by)
        free_at = front_done + me.length + PAST_VEHICLE
        free_at = max(free_at, _opening(me.lane) + me.length)
    elif me.clearing is not None:
        mouth = min(me.clearing.junction.swept_paths.reach, me.lane.road.mouth)
        free_at = me.lane.start + mouth + me.length + PAST_JUNCTION
    wait_at = min(max(deadline, free_at), last)
    if free_at > last:
        return FAR
    return wait_at if can_stop_within(me, wait_at - me.x) else last


def _out_of_room(me: Vehicle, target: Lane, now: float, behavior: BehaviorParameters) -> bool:
    """Whether a driver at the last chance should go on, rather than wait there for a gap."""
    if me.last_chance - me.x > AT_LAST_CHANCE + me.speed * (NEED_INTERVAL + behavior.step):
        return False
    if behavior.gives_up_lane or path_from(me.lane, me) is not None:
        return True
    if me.speed > 0.0 or now - me.stopped_at < SWAP_PATIENCE:
        return False
    # Two who stand side by side, each wanting the other's lane, would wait for ever.
    for other in target.vehicles:
        beside = rear_of(other) - ALONGSIDE_GAP < me.x and rear_of(me) - ALONGSIDE_GAP < other.x
        if beside and other.speed == 0.0 and (other.wanted is not None or other.change is not None):
            return other.wanted is me.lane or now - me.stopped_at > BLOCKED_PATIENCE
    return now - me.stopped_at > MAX_PATIENCE


def give_up(me: Vehicle) -> bool:
    """Take a path from the present lane, and abandon the destination."""
    path = any_path(me.lane, me)
    return path is not None and reroute(me, path)


def reroute(me: Vehicle, path: Path) -> bool:
    junction = me.lane.road.junction
    if junction is None:
        return False
    signal_for(me, None)
    me.last_chance = FAR
    me.path = path
    if path.target.road.index == next_road(me):
        return True
    so_far = [*me.route[: me.stage + 1], path.target.road.index]
    routes = junction.routes
    onward = [move for move in range(len(routes)) if routes[move][: len(so_far)] == so_far]
    same_exit = [move for move in onward if routes[move][-1] == me.route[-1]]
    me.route = so_far
    if onward:
        me.movement = (same_exit or onward)[0]
        me.route = routes[me.movement]
    return True


def try_change(
    me: Vehicle, lane: Lane, finish_by: float, forced: bool, behavior: BehaviorParameters
) -> bool:
    length = change_length(me, lane.road)
    if (
        me.x + LATEST_START_SHARE * length > finish_by
        or not can_stop_at_line(me)
        or is_shut(lane, me)
    ):
        return False
    if lane.road.junction is not None and not can_stop_within(me, lane.wait_line - me.x):
        return False
    place = place_in(lane, me.x)
    if not forced and place > 0:
        # Nobody pulls out by choice to stand across two lanes.
        lead = lane.vehicles[place - 1]
        travel = lead.speed * (STOPPING_LEAD_TIME if lead.stopping else MOVING_LEAD_TIME)
        if rear_of(lead) + travel - me.x < length + me.length + OPTIONAL_SPARE_TIME * me.speed:
            return False
    if not (
        lead_gap_is_open(me, lane, place, forced, behavior)
        and lag_gap_is_open(me, lane, place, forced, behavior)
        and (_follows_into(me, lane) or can_pull_clear(me, me.lane.place_of(me)))
    ):
        return False
    begin(me, lane, place, finish_by)
    if place + 1 < len(lane.vehicles):
        surprise(me, lane.vehicles[place + 1])
    return True


def _follows_into(me: Vehicle, bay: Lane) -> bool:
    """Whether the vehicle ahead is moving into the same bay, so that there is nobody to pass."""
    place = me.lane.place_of(me)
    return me.smooth and place > 0 and is_bay(bay) and me.lane.vehicles[place - 1].lane is bay
