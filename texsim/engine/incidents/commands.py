"""Driver messages: who receives them, and which of a driver's orders prevails."""

from __future__ import annotations

from collections.abc import Callable
from typing import Final

from texsim.engine.bodies.swept_paths import FAR
from texsim.engine.incidents.overrides import (
    CHANGE_LEFT,
    CHANGE_RIGHT,
    DISTRACT,
    NO_COMMAND,
    SPEED,
    SPEED_HARD,
    STOP_AT,
    STOP_AT_LINE,
    DriverOverrides,
)
from texsim.engine.motion.firm_stop import ORDINARY_BRAKING, accepted_braking, stopping_distance
from texsim.engine.network import Road
from texsim.engine.vehicle import Vehicle

SIGHTED: Final = 100.0
"""ft beyond their stopping distance at which a driver takes up a planned stop. Assumed."""
STRIDE_MARGIN: Final = 1.1
"""Factor on a step's travel, so that a braking driver cannot skip a short stretch. Assumed."""
AT_STOP: Final = 10.0
"""ft from a commanded stop within which a standing driver's dwell runs. Assumed."""


class Place:
    """A stretch of some lanes of a road, or of the paths from them through its junction."""

    def __init__(self, road: Road, movement: int, start: float, end: float) -> None:
        self.road = road
        self.movement = movement
        """-1 for the road itself, whose positions are stations. Else they are ft past the line."""
        self.start = start
        self.end = end
        self.lanes = list(range(len(road.lanes)))

    def holds(self, me: Vehicle, stride: float) -> bool:
        """Whether a driver is here, or was within their last `stride` ft."""
        lane, path = me.lane, me.path
        if lane.road is not self.road or lane.number not in self.lanes:
            return False
        if self.movement < 0:
            return not me.inside and self.start <= me.x <= self.end + stride
        on_path = me.inside and path is not None and path.signal == self.movement
        return on_path and self.start <= me.x - lane.end <= self.end + stride

    def distance_to(self, me: Vehicle, position: float) -> float:
        """ft that a driver has to go to a position here; FAR while it is not on their way."""
        lane, path = me.lane, me.path
        if self.movement >= 0:
            on_way = path is not None and path.signal == self.movement
            return lane.end + position - me.x if on_way else FAR
        if lane.road is self.road:
            return position - me.x
        if path is not None and path.target.road is self.road:
            return (
                lane.end
                - me.x
                + path.length_for(me.vehicle_type.shape)
                + position
                - path.target.start
            )
        return FAR


class Order:
    """A command that one driver obeys from `start` until `end`."""

    def __init__(self, command: int, start: float, end: float, value: float) -> None:
        self.command = command
        self.start = start
        self.end = end
        self.value = value
        """A speed, a deceleration, or the odometer reading at which to stop."""
        self.place: Place | None = None
        """It ends when the driver leaves this."""
        self.dwell = FAR
        """It ends when the driver has stood for this long."""
        self.told = True
        """False for a distraction or a breakdown, which no message brings about."""
        self.lane = -1
        """For a lane change, the number of the lane to reach."""


class PostedMessage:
    """A message, for each driver who is in its place while it is on."""

    def __init__(self, command: int, start: float, end: float, value: float) -> None:
        self.command = command
        self.start = start
        self.end = end
        self.value = value
        """A speed, a deceleration, or the position in `place` at which to stop."""
        self.place: Place | None = None
        self.vehicle = 0
        """The number of the one vehicle that it is for; 0 for all."""
        self.response: Callable[[Vehicle], float] | None = None
        """s that a driver takes to respond."""
        self.planned = False
        """A stop that one driver makes in good time, wherever they are told of it."""
        self.dwell = FAR
        self.reached: set[int] = set()

    def is_spent(self, now: float) -> bool:
        return now >= self.end or (len(self.reached) > 0 and (self.vehicle != 0 or self.planned))


def deliver(
    notice: PostedMessage, me: Vehicle, overrides: DriverOverrides, now: float, step: float
) -> None:
    """Give a driver the message, if it is for them and they have not had it."""
    place, value = notice.place, notice.value
    if notice.vehicle not in (0, me.number) or me.number in notice.reached:
        return
    stride = STRIDE_MARGIN * me.speed * step
    if place is not None and not notice.planned and not place.holds(me, stride):
        return
    if notice.command == STOP_AT and place is not None:
        distance = place.distance_to(me, value)
        if distance < 0.0 or distance == FAR:
            return
        if notice.planned and not _can_plan(notice, place, me, distance):
            return
        value = me.odometer + distance
    notice.reached.add(me.number)
    response = notice.response
    start = now + (response(me) if response is not None else 0.0)
    order = Order(notice.command, start, notice.end, value)
    order.dwell = notice.dwell
    order.told = not notice.planned
    if SPEED_HARD <= notice.command <= SPEED:
        order.place = place
    overrides.orders.append(order)


def _can_plan(notice: PostedMessage, place: Place, me: Vehicle, distance: float) -> bool:
    """An incident befalls the first driver in its lane who can stop there in the usual way."""
    needed = stopping_distance(me, accepted_braking(me, ORDINARY_BRAKING))
    if notice.vehicle != 0:
        return distance <= needed + SIGHTED
    lane = me.lane
    if me.change is not None or notice.reached:
        return False
    path = me.path
    if lane.road is not place.road and path is not None:
        lane = path.target
    return lane.number in place.lanes and needed <= distance <= needed + SIGHTED


def _has_arrived(order: Order, me: Vehicle) -> bool:
    """At the stop, or as near as a driver may come who must first change lanes or be let enter."""
    stop = me.x + order.value - me.odometer
    if not me.inside and stop <= me.lane.end:
        stop = min(stop, me.last_chance, me.lane.wait_line)
    return stop - me.x < AT_STOP


def _is_over(order: Order, me: Vehicle, now: float) -> bool:
    if order.command == STOP_AT and me.speed == 0.0 and _has_arrived(order, me):
        order.end = min(order.end, now + order.dwell)
    place = order.place
    return now >= order.end or (place is not None and not place.holds(me, 0.0))


def choose_order(me: Vehicle, overrides: DriverOverrides, now: float) -> None:
    """Set the command for this step: that of highest priority, and of equals the latest."""
    overrides.order = None
    overrides.command = NO_COMMAND
    while overrides.coming and overrides.coming[-1].start <= now:
        overrides.orders.append(overrides.coming.pop())
    if not overrides.orders:
        return
    overrides.orders = [order for order in overrides.orders if not _is_over(order, me, now)]
    for order in overrides.orders:
        if order.start > now:
            continue
        if order.command >= CHANGE_LEFT:
            if order.lane < 0:
                order.lane = max(0, me.lane.number + (1 if order.command == CHANGE_RIGHT else -1))
            overrides.keeps_lane = True
            overrides.shift = max(-1, min(1, order.lane - me.lane.number))
        elif order.command <= overrides.command:
            overrides.order = order
            overrides.command = order.command
    if overrides.command == DISTRACT:
        overrides.shift = 0
    elif overrides.command == STOP_AT_LINE:
        overrides.runs_red = overrides.runs_stop = False


def is_told(overrides: DriverOverrides) -> bool:
    """Whether the driver is acting on a message."""
    order = overrides.order
    return overrides.shift != 0 and overrides.avoids is None if order is None else order.told
