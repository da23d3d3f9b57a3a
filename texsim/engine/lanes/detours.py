"""Lane changes and turns that no driver planned: round a blockage, or on being told to."""

from typing import Final

from texsim.engine.bodies.swept_paths import FAR
from texsim.engine.incidents.overrides import DriverOverrides
from texsim.engine.intersection.blockage import blockage_in, is_shut, leaves_soon, obstacle_on
from texsim.engine.lanes.change import can_pull_clear, rear_of
from texsim.engine.lanes.change_decision import reroute, signal_for, try_change
from texsim.engine.lanes.choice import change_length, change_line, closes_ahead, leads_on, path_from
from texsim.engine.motion.safety_bound import can_stop_within
from texsim.engine.network import THROUGH, Lane, Path
from texsim.engine.parameters import BehaviorParameters
from texsim.engine.vehicle import Vehicle

LOOK_INTERVAL: Final = 0.25
"""s between a driver's looks for a way round. Assumed."""
SIGHT: Final = 600.0
"""ft from a blockage at which drivers begin to do something about it. Assumed."""
SPARE_ROOM: Final = 8.0
"""ft more than they need that drivers leave in order to pull out. Assumed."""
OVERSHOOT: Final = 3.0
"""ft of that room which a driver may use up in stopping. Assumed."""
SWING_ROOM: Final = 6.0
SWING_LENGTHS: Final = 0.3
"""ft, plus vehicle lengths, for which a flank trails in the old lane after a change. Assumed."""


def find_detour(
    me: Vehicle, overrides: DriverOverrides, now: float, behavior: BehaviorParameters
) -> None:
    """Take charge of a driver's choice of lane, while there is a reason to."""
    overrides.next_look = now + LOOK_INTERVAL
    in_charge = overrides.wait_at < FAR
    overrides.wait_at = FAR
    blocker = _blocker(me)
    overrides.blocked_by = 0 if blocker is None else blocker.number
    if blocker is None:
        overrides.blocked_since = FAR
    elif me.speed == 0.0:
        overrides.blocked_since = min(overrides.blocked_since, now)
    if me.inside:
        return
    target: Lane | None = None
    desperate = now >= overrides.blocked_since + overrides.patience
    desperate = desperate and blocker is not None and not leaves_soon(blocker)
    if blocker is not None and not closes_ahead(me.lane, me.x):
        target = _way_round(me, blocker, desperate)
        if desperate:
            _take_open_path(me)
    elif overrides.shift != 0:
        target = _beside(me, overrides.shift)
    if target is None:
        if in_charge:
            signal_for(me, None)
            me.next_look = 0.0
        return
    finish_by = min(change_line(me, me.lane.road), me.lane.end) - me.length
    if blocker is not None:
        # A curve that ended any later would leave the vehicle standing across both lanes.
        finish_by = min(finish_by, _back_of_blockage(me, blocker) - _swing_room(me))
        wait_at = finish_by - change_length(me, me.lane.road) - SPARE_ROOM
        able = wait_at + OVERSHOOT >= me.x and can_stop_within(me, wait_at + OVERSHOOT - me.x)
        overrides.wait_at = wait_at if able else FAR
    _move_over(me, overrides, target, finish_by, now, behavior)


def _move_over(
    me: Vehicle,
    overrides: DriverOverrides,
    target: Lane,
    finish_by: float,
    now: float,
    behavior: BehaviorParameters,
) -> None:
    signal_for(me, None)
    if me.change is None and me.clearing is None:
        if try_change(me, target, finish_by, True, behavior):
            me.last_chance = overrides.wait_at = FAR
            return
        me.wanted = target
        if not is_shut(target, me) and can_pull_clear(me, me.lane.place_of(me)):
            target.signalling.append(me)
            target.serves_at = 0.0
    if overrides.wait_at < FAR or me.path is not None or me.lane.road.junction is None:
        me.last_chance = overrides.wait_at
        me.next_look = now + 2.0 * LOOK_INTERVAL + behavior.step
    else:
        signal_for(me, None)
        me.next_look = 0.0


def _blocker(me: Vehicle) -> Vehicle | None:
    """What a driver cannot get past, in their lane or on their path."""
    lane, path = me.lane, me.path
    other = None if me.inside else blockage_in(lane, me.x)
    if other is not None and other.x - me.x <= SIGHT:
        return other
    if path is not None and lane.end - me.x <= SIGHT:
        obstacle = obstacle_on(path, me, me.x - lane.end)
        if obstacle is not None:
            return obstacle.vehicle
    return None


def _beside(me: Vehicle, side: int) -> Lane | None:
    """The next lane over, if there is still room to change into it."""
    road, number = me.lane.road, me.lane.number + side
    if not 0 <= number < len(road.lanes):
        return None
    lane = road.lanes[number]
    closed = closes_ahead(lane, me.x) or me.x < lane.closed_to
    room = min(change_line(me, road), lane.end) - me.x >= me.length + change_length(me, road)
    return lane if room and lane.admits[me.vehicle_type.index] and not closed else None


def _is_open(path: Path | None, me: Vehicle) -> bool:
    return path is not None and obstacle_on(path, me, me.x - path.source.end) is None


def _way_round(me: Vehicle, blocker: Vehicle, desperate: bool) -> Lane | None:
    """A lane that still leads to the destination, or for a driver out of patience, anywhere."""
    road = me.lane.road
    in_lane = blocker in me.lane.vehicles
    can_return = (
        in_lane and blocker.x + 2.0 * (me.length + change_length(me, road)) < road.wait_line
    )
    fallback: Lane | None = None
    for side in [-1, 1]:
        lane = _beside(me, side)
        if lane is None or is_shut(lane, me):
            continue
        if leads_on(lane, me, me.x) and (can_return or _is_open(path_from(lane, me), me)):
            return lane
        if can_return or (desperate and _open_path(lane, me) is not None):
            fallback = lane
    return fallback if in_lane or _open_path(me.lane, me) is None else None


def _open_path(lane: Lane, me: Vehicle) -> Path | None:
    """Straight on, if that is open."""
    best: Path | None = None
    for path in lane.paths:
        usable = path.admits[me.vehicle_type.index] and _is_open(path, me)
        if usable and (best is None or path.turn == THROUGH):
            best = path
    return best


def _take_open_path(me: Vehicle) -> None:
    lane = me.lane
    if lane.vehicles[0] is me and me.right_of_way is None and me.pulled_out_by == 0.0:
        path = _open_path(lane, me)
        if path is not None:
            reroute(me, path)


def _swing_room(me: Vehicle) -> float:
    """ft beyond the end of a lane change in which a flank still trails in the old lane."""
    return SWING_ROOM + SWING_LENGTHS * me.length


def _back_of_blockage(me: Vehicle, blocker: Vehicle) -> float:
    """The station of the rear of the blockage, or of those who are stuck close behind it."""
    lane = me.lane
    rear = rear_of(blocker) if blocker in lane.vehicles else lane.wait_line
    for other in lane.vehicles:
        if other.x <= me.x:
            break
        stuck = other.overrides is None or other.overrides.wait_at == FAR
        if other.x <= rear + other.length and other.speed == 0.0 and stuck and other.lane is lane:
            rear = min(rear, rear_of(other))
    return rear
