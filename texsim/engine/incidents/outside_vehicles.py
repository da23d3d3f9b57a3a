"""Vehicles that are driven from outside. They go where they are put, whatever is in their way.

Such a vehicle stays in the lists of its lane and junction, so others follow it, give way to it and
can run into it. It is given the right to enter like any other, and takes it when it cannot stop.
"""

from typing import Final

from texsim.engine.bodies.swept_paths import FAR
from texsim.engine.incidents.overrides import COMMANDED, DriverOverrides, OutsideControl
from texsim.engine.incidents.violations import enter_regardless
from texsim.engine.incidents.wrecks import is_in_junction, park, unpark
from texsim.engine.intersection.grants import can_give_way, leave_order, withdraw
from texsim.engine.lanes.change import finish
from texsim.engine.lanes.change_decision import give_up, reroute, signal_for
from texsim.engine.lanes.choice import path_to_take
from texsim.engine.motion.safety_bound import BUMPER_MARGIN, emergency_distance
from texsim.engine.network import Lane, Path
from texsim.engine.parameters import BehaviorParameters
from texsim.engine.vehicle import RightOfWay, Vehicle

SETTING_OFF: Final = 1e-6
"""ft/s given to a standing vehicle that accelerates, since only those with a speed are moved."""
MOST_HELD_BACK: Final = 0.5
"""The share of a step's travel that a vehicle gives up while it is ahead of its reported place."""
UNMOVED: Final = 0.5
"""ft that a standing vehicle's reported place may wander. Assumed."""


def impose_motion(me: Vehicle, overrides: DriverOverrides, now: float, step: float) -> None:
    """Set the speed for the coming step, and let the junction know what it implies."""
    control = overrides.outside
    if control is None:
        return
    if now >= control.until:
        overrides.outside = None
        return
    if control.times:
        _follow_speeds(me, control, now - me.log.entered, step)
    if me.speed == 0.0:
        me.acceleration = max(me.acceleration, 0.0)
        me.speed = SETTING_OFF if me.acceleration > 0.0 else 0.0
    if me.speed > 0.0:
        unpark(me)
    # Nobody reverses, so one who has run on too far loses the distance as they go.
    held_back = min(control.overshoot, MOST_HELD_BACK * me.speed * step)
    control.overshoot -= held_back
    _shift(me, -held_back)
    overrides.note_violation(COMMANDED, now)
    overrides.disabled = False
    if not me.inside:
        _keep_on_the_road(me, control)
    halts = me.speed * me.speed <= -2.0 * me.acceleration * (me.lane.end - me.x)
    me.detained = halts and not me.inside
    if me.speed > 0.0:
        _take_the_way(me)
    elif not overrides.parked and is_in_junction(me):
        park(me, overrides)


def _follow_speeds(me: Vehicle, control: OutsideControl, time: float, step: float) -> None:
    me.speed = _speed_at(control, time)
    me.acceleration = (_speed_at(control, time + step) - me.speed) / step
    if time + step >= control.times[-1]:
        control.until = 0.0


def _speed_at(control: OutsideControl, time: float) -> float:
    times, speeds = control.times, control.speeds
    for index in range(1, len(times)):
        if time < times[index]:
            share = max(0.0, time - times[index - 1]) / (times[index] - times[index - 1])
            return speeds[index - 1] + share * (speeds[index] - speeds[index - 1])
    return speeds[-1]


def is_open_at(lane: Lane, station: float) -> bool:
    """A lane that is shut at either end is shut beyond that end too."""
    return not lane.closed_from <= max(lane.start, min(station, lane.end)) <= lane.closed_to


def _keep_on_the_road(me: Vehicle, control: OutsideControl) -> None:
    """Where its lane ends it is put in the nearest, and at a stop line it takes some path."""
    lane = me.lane
    if lane.start < lane.closed_from and not is_open_at(lane, me.x):
        nearest = lane
        for other in lane.road.lanes:
            nearer = abs(other.number - lane.number) < abs(nearest.number - lane.number)
            if is_open_at(other, me.x) and (nearest is lane or nearer):
                nearest = other
        move_to_lane(me, nearest)
    junction = lane.road.junction
    if junction is not None and me.path is None:
        give_up(me)
    if not control.has_destination:
        me.intended = me.movement
    path = me.path
    if junction is not None and path is not None and me.right_of_way is None and me.x > lane.end:
        enter_regardless(me, path, junction, COMMANDED)


def _take_the_way(me: Vehicle) -> None:
    """Those whom it can no longer let go first see that, and answer it as they would any driver."""
    mine = me.right_of_way
    if mine is None:
        return
    mine.waits_at = FAR
    for link in list(mine.yields):
        if link.to.live and not link.same_source and not can_give_way(mine, link.to):
            mine.yields.remove(link)
            mine.violation = COMMANDED
            mine.evident = True


def _shift(me: Vehicle, distance: float) -> None:
    if distance != 0.0:
        me.x += distance
        me.odometer += distance
        me.outline.placed_at = -FAR
        me.lane.changes += 1  # Wakes the detectors, which count on a vehicle's limits.


def move_along(me: Vehicle, control: OutsideControl, station: float) -> None:
    """Put the front at a station of its lane, which runs on along its path and beyond."""
    control.overshoot = max(0.0, me.x - station)
    if station > me.x + UNMOVED or me.speed > 0.0:
        unpark(me)
        _shift(me, max(0.0, station - me.x))


def _give_up_place(me: Vehicle) -> None:
    """Leave the junction's order, for another lane or path."""
    unpark(me)
    leave_order(me)
    withdraw(me)
    junction = me.lane.road.junction
    if junction is not None and me.pulled_out_by > 0.0:
        me.pulled_out_by = 0.0
        junction.pulled_out.remove(me)
    me.outline.placed_at = -FAR


def _join(me: Vehicle, lane: Lane) -> None:
    place = len(lane.vehicles)
    while place > 0 and lane.vehicles[place - 1].x < me.x:
        place -= 1
        lane.vehicles[place].decides_at = 0.0
    lane.vehicles.insert(place, me)
    lane.changes += 1
    me.lane = lane
    me.path = path_to_take(lane, me)


def move_to_lane(me: Vehicle, lane: Lane) -> None:
    """Put a vehicle that is in a lane into another of its road, at once."""
    if lane is me.lane:
        return
    _give_up_place(me)
    signal_for(me, None)
    me.last_chance = FAR
    if me.change is not None:
        finish(me, me.change)
    me.lane.vehicles.remove(me)
    me.lane.changes += 1
    me.log.lane_changes += 1
    junction = lane.road.junction
    if junction is not None and me.stage == 0:
        # It may have given up its destination for want of this lane.
        me.movement = me.intended
        me.route = junction.routes[me.intended]
    _join(me, lane)


def move_to_path(me: Vehicle, path: Path) -> None:
    """Have a vehicle take another path from its road, even if it is already on one."""
    junction = path.source.road.junction
    if not me.inside:
        move_to_lane(me, path.source)
    if path is me.path or junction is None:
        return
    _give_up_place(me)
    me.x += path.source.end - me.lane.end
    me.lane = path.source
    reroute(me, path)
    if me.inside:
        me.taken[-1] = path
        visit = me.log.visits[-1]
        visit.lane, visit.signal = path.source.number, path.signal
        _enter(enter_regardless(me, path, junction, COMMANDED))


def _enter(mine: RightOfWay) -> None:
    mine.entered = mine.evident = True
    departed = mine.path.source.departed
    place = len(departed)
    while place > 0 and departed[place - 1].position() < mine.position():
        place -= 1
    departed.insert(place, mine)


def in_the_way_of(
    lane: Lane, station: float, length: float, speed: float, behavior: BehaviorParameters
) -> Vehicle | None:
    """One who overlaps a vehicle that would appear there, or could not stop behind it."""
    for other in lane.vehicles:
        if other.x - other.length >= station + BUMPER_MARGIN:
            continue
        gap = station - length - other.x - BUMPER_MARGIN
        needed = emergency_distance(other.speed, other.acceleration, other.max_braking)
        room = gap + emergency_distance(speed, 0.0, other.max_braking)
        if gap < 0.0 or room < needed + other.speed * behavior.step:
            return other
    for departed in lane.departed:
        if lane.end + departed.position() - departed.vehicle.length < station + BUMPER_MARGIN:
            return departed.vehicle
    return None


def appear(me: Vehicle, lane: Lane, station: float, now: float) -> None:
    """Put an arrival part of the way along its approach. Its trip starts there."""
    me.lane.outside.remove(me)
    me.x = station
    me.log.lane = lane.number
    me.log.entered = me.log.joined_road = now
    me.log.entry_speed_ratio = 1.0
    _join(me, lane)
