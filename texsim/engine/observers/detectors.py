"""Detection zones: when each front enters one, and when each rear leaves it.

A controller must hear of an actuation before the instant at which it would end a green. So the
zones look one step ahead, and give the exact times at which edges will be crossed in that step.
"""

import math
from typing import Final

from texsim.engine.network import Lane
from texsim.engine.vehicle import Vehicle

LONGEST_REST: Final = 1.0
"""s for which a zone goes unscanned when nobody can reach either edge sooner. It affects only
speed."""
FASTEST: Final = 200.0
"""ft/s, for one who has yet to enter the lane. An assumed bound."""


class Detection:
    def __init__(self, detector: int, occupied: bool, time: float, vehicle: Vehicle) -> None:
        self.detector = detector
        self.occupied = occupied
        """True for a front that enters, false for a rear that leaves."""
        self.time = time
        self.length = vehicle.length
        self.speed = vehicle.speed


class Occupant:
    def __init__(self, vehicle: Vehicle, origin: float) -> None:
        self.vehicle = vehicle
        self.origin = origin
        """Its odometer reading at station 0."""


class Zone:
    """Part of a lane, between two stations. It may reach past the line."""

    def __init__(self, detector: int, lane: Lane, start: float, end: float) -> None:
        self.detector = detector
        self.lane = lane
        self.start = start
        self.end = end
        self.quiet_until = 0.0
        """Nothing can enter or leave before then, unless it changes lanes."""
        self.changes_seen = 0
        self.over: list[Occupant] = []
        self.last_out: Vehicle | None = None
        """It may brake, and so linger after it was foreseen to leave."""


def _report(found: list[Detection], zone: Zone, me: Vehicle, occupied: bool, time: float) -> None:
    place = len(found)
    while place > 0 and found[place - 1].time > time:
        place -= 1
    found.insert(place, Detection(zone.detector, occupied, time, me))


def _travel(me: Vehicle, step: float) -> float:
    return step * (me.speed + 0.5 * step * max(me.acceleration, 0.0))


def _time_to(me: Vehicle, distance: float, step: float) -> float:
    return min(distance / me.speed, step) if distance > 0.0 and me.speed > 0.0 else 0.0


def _soonest(me: Vehicle, distance: float) -> float:
    """The least s in which a vehicle can cover a distance."""
    if distance <= 0.0 or me.change is not None:
        return 0.0
    final = math.sqrt(me.speed * me.speed + 2.0 * me.max_acceleration * distance)
    return 2.0 * distance / (me.speed + final)


def _has_changed_out(zone: Zone, me: Vehicle) -> bool:
    if me.lane is zone.lane or (me.change is not None and me.change.old is zone.lane):
        return False
    return me.lane.road is zone.lane.road


def _is_new(zone: Zone, me: Vehicle) -> bool:
    for occupant in zone.over:
        if occupant.vehicle is me:
            return False
    return me is not zone.last_out


def scan(zone: Zone, now: float, step: float, found: list[Detection]) -> None:
    """Add to `found`, in time order, what will enter and leave a zone in the coming step."""
    lane = zone.lane
    if now + step < zone.quiet_until and lane.changes == zone.changes_seen:
        return
    rest = min(LONGEST_REST, (zone.start - lane.start) / FASTEST) if zone.start < lane.end else 0.0
    for me in lane.vehicles:
        ahead = me.x + _travel(me, step)
        if ahead < zone.start:
            rest = min(rest, _soonest(me, zone.start - me.x))
            break
        # It may pass the whole of a short zone within one step.
        if (ahead - me.length < zone.end or me.x < zone.start) and _is_new(zone, me):
            _enter(zone, me, me.x, now, step, found)
    if zone.end > lane.end:
        for right_of_way in lane.departed:
            me, front = right_of_way.vehicle, lane.end + right_of_way.position()
            ahead = front + _travel(me, step)
            if zone.start <= ahead < zone.end + me.length and _is_new(zone, me):
                _enter(zone, me, front, now, step, found)
    for occupant in reversed(zone.over):
        me = occupant.vehicle
        left = zone.end + me.length - (me.odometer - occupant.origin)
        travel = _travel(me, step)
        if left <= travel or _has_changed_out(zone, me) or me.log.exited <= now:
            delay = _time_to(me, left, step) if left <= travel else 0.0
            _report(found, zone, me, False, now + delay)
            zone.last_out = me if left <= travel else zone.last_out
            zone.over.remove(occupant)
        else:
            rest = min(rest, _soonest(me, left))
    zone.quiet_until, zone.changes_seen = now + rest, lane.changes


def _enter(
    zone: Zone, me: Vehicle, front: float, now: float, step: float, found: list[Detection]
) -> None:
    zone.over.append(Occupant(me, me.odometer - front))
    _report(found, zone, me, True, now + _time_to(me, zone.start - front, step))
