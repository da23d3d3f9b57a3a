"""The lane that will serve a driver soonest, knowing the queues, the controls and what lies beyond.

A lane's cost is counted in cars: those who will be ahead in it, and what its drawbacks are worth.
The weights are assumed, unless a comment says otherwise.
"""

from typing import Final

from texsim.engine.bodies.swept_paths import FAR
from texsim.engine.lanes.choice import (
    SHIFTING_PATH_PENALTY,
    closes_ahead,
    expected_delay,
    leads_on,
    path_from,
)
from texsim.engine.network import Lane, Path
from texsim.engine.vehicle import CAR_LENGTH, Vehicle

CONTROL_COSTS: Final = [0.0, 0.0, 1.0, 2.0, 8.0]
"""By control, from none to a signal."""
CHANGE_COST: Final = 1.5
"""For a change between two full-length lanes. A bay costs nothing to enter."""
FARTHER_BAY: Final = 1.1
NEARLY_FULL: Final = 100.0
"""In favour of a bay with under that many ft left, for each lane that it lies away, since the queue
beside it will soon shut it off."""
NO_ROOM: Final = 100.0
"""For a bay that is full, or that lies beyond one that is."""
MOUTH_ROOM: Final = 12.0
"""ft of the taper in which the last car of a bay may stand."""
WELL_INSIDE: Final = 3.0
"""ft of a bay to spare, for a driver who need not enter it."""
SHUNNED: Final = 15.0
"""For a lane that ends beyond the junction, to a driver who dislikes merging."""
EVER_WILLING: Final = 0.15
WILLING_PER_FOOT: Final = 1.0 / 2000.0
"""The share of drivers who will use such a lane, and what each ft of its length adds."""


def is_bay(lane: Lane) -> bool:
    """Whether it opens part of the way along its road, as a lane that was dropped may again."""
    return lane.start < lane.closed_to < lane.end


def drawbacks(lane: Lane, me: Vehicle) -> float:
    """What a lane costs a driver, however short its queue."""
    path = path_from(lane, me)
    if path is None:
        return 0.0
    cost = CONTROL_COSTS[lane.control] + (SHIFTING_PATH_PENALTY if path.shifts_lane else 0.0)
    beyond = path.target
    if beyond.road.junction is None and closes_ahead(beyond, beyond.start):
        willing = EVER_WILLING + WILLING_PER_FOOT * (beyond.closed_from - beyond.start)
        cost += SHUNNED if me.lane_plan.reluctance > willing else 0.0
    return cost


def room_in(bay: Lane, me: Vehicle) -> float:
    """ft of a bay that will be left when those in it, and those ahead bound for it, stand."""
    room = bay.wait_line - bay.closed_to + MOUTH_ROOM
    for lane in bay.road.lanes:
        for other in lane.vehicles:
            if other.x <= me.x:
                break
            bound = other.lane_plan.heading_for
            if other.lane is lane and (lane if bound is None else bound) is bay:
                room -= other.length + other.standstill_gap
    return room


def _bound_for(lane: Lane, me: Vehicle) -> float:
    """Cars ahead that are in other lanes, and mean to move into this one."""
    count = 0.0
    for beside in lane.road.lanes:
        for other in beside.vehicles:
            if other.x <= me.x:
                break
            if other.lane is beside and other.lane_plan.heading_for is lane:
                count += other.vehicle_type.places
    return count


def _cost(lane: Lane, me: Vehicle, path: Path) -> float:
    cost = expected_delay(lane, me, path) + drawbacks(lane, me)
    if not is_bay(lane) or me.x >= lane.closed_to or lane is me.lane:
        return cost + (0.0 if lane is me.lane or me.path is None else CHANGE_COST)
    room = room_in(lane, me)
    # Between two that are level, each driver has a liking of their own.
    liking = FARTHER_BAY if room < NEARLY_FULL else me.lane_plan.reluctance - 0.5
    cost += _bound_for(lane, me) - liking * abs(lane.number - me.lane.number)
    # One whose own lane serves does not leave it to stand with their tail out of the bay.
    needed = me.length + (0.0 if me.path is None else MOUTH_ROOM + WELL_INSIDE)
    return cost + (NO_ROOM if room < needed else 0.0)


def preferred_lane(me: Vehicle, start: Lane) -> Lane:
    """The cheapest of `start` and the lanes that serve the driver in a row beside it."""
    lanes = start.road.lanes
    path = path_from(start, me)
    if path is None:
        return start
    best, least = start, FAR
    for side in range(-1, 2, 2):
        number = start.number + side
        while 0 <= number < len(lanes) and leads_on(
            lanes[number], me, max(me.x, lanes[number].closed_to)
        ):
            if least == FAR:
                least = _cost(start, me, path)
            cost = _cost(lanes[number], me, path)
            if cost < least:
                best, least = lanes[number], cost
            # A truck cannot cross one bay to reach the next.
            if is_bay(lanes[number]) and me.length > CAR_LENGTH:
                break
            number += side
    if is_bay(start) and start is not me.lane and me.length > CAR_LENGTH:
        return start
    return best
