"""Every vehicle's bumpers, size, speed and lane at each look, as SSAM wants them."""

import math
from collections.abc import Callable
from typing import Final

from texsim.engine.incidents.crashes import locate
from texsim.engine.incidents.pedestrian_crashes import PEDESTRIAN_SIZE
from texsim.engine.intersection.crosswalks import FIRST_PEDESTRIAN, Crosswalk, Pedestrian
from texsim.engine.observers.observer import Observer
from texsim.engine.vehicle import Vehicle
from texsim.engine.world import World

WHOLES: Final = 3
"""For each vehicle: its number, link and lane."""
REALS: Final = 8
"""For each vehicle: front x and y, rear x and y, length, width, speed and acceleration."""
BATCH: Final = 50_000
"""Vehicles and looks that are gathered before they are handed over."""


class Traces:
    """The first `counts[0]` vehicles were seen at `times[0]`, and so on."""

    def __init__(self) -> None:
        self.times: list[float] = []
        self.counts: list[int] = []
        self.wholes: list[int] = []
        self.reals: list[float] = []


class TrajectoryRecorder(Observer):
    """Links count from 1: first the roads, then each path through a junction, then the
    crosswalks. A pedestrian is traced from curb to curb, as a small vehicle."""

    def __init__(
        self,
        world: World,
        stride: int,
        last: int,
        receive: Callable[[Traces], None],
    ) -> None:
        super().__init__(stride, last)
        self.world = world
        self._links = len(world.roads) + sum(len(each.paths) for each in world.junctions)
        self._receive = receive
        self._traces = Traces()
        self.look()

    def look(self) -> None:
        traces, world = self._traces, self.world
        traces.times.append(world.now)
        count = len(world.present)
        for me in world.present:
            _add_place(me, len(world.roads), traces.wholes)
            _add_body(me, traces.reals)
        for index, crosswalk in enumerate(world.crosswalks):
            count += len(crosswalk.walking)
            for walker in crosswalk.walking:
                traces.wholes.extend([FIRST_PEDESTRIAN + walker.number, self._links + index + 1, 1])
                _add_pedestrian(walker, crosswalk, traces.reals)
        traces.counts.append(count)
        if len(traces.times) + len(traces.wholes) // WHOLES >= BATCH:
            self.hand_over()

    def hand_over(self) -> None:
        traces, self._traces = self._traces, Traces()
        if traces.times:
            self._receive(traces)


def _add_place(me: Vehicle, roads: int, wholes: list[int]) -> None:
    wholes.append(me.number)
    path, change, lane = me.path, me.change, me.lane
    if me.inside and path is not None:
        wholes.append(roads + path.index + 1)
        wholes.append(1)
        return
    # The engine gives a vehicle its new lane at once; its front gets there half-way through.
    if change is not None and change.phase < 0.5 * math.pi:
        lane = change.old
    wholes.append(lane.road.index + 1)
    wholes.append(lane.number + 1)


def _add_body(me: Vehicle, reals: list[float]) -> None:
    locate(me)
    head, tail = me.outline.boxes[0], me.outline.boxes[-1]
    reals.append(head.x + head.half_length * head.cos)
    reals.append(head.y + head.half_length * head.sin)
    reals.append(tail.x - tail.half_length * tail.cos)
    reals.append(tail.y - tail.half_length * tail.sin)
    reals.append(me.length)
    reals.append(me.width)
    reals.append(me.speed)
    reals.append(me.acceleration)


def _add_pedestrian(walker: Pedestrian, crosswalk: Crosswalk, reals: list[float]) -> None:
    ahead = 0.5 * PEDESTRIAN_SIZE * (1.0 if walker.forward else -1.0)
    front_x, front_y = crosswalk.point(walker.along + ahead)
    rear_x, rear_y = crosswalk.point(walker.along - ahead)
    reals.extend([front_x, front_y, rear_x, rear_y, PEDESTRIAN_SIZE, PEDESTRIAN_SIZE])
    reals.extend([walker.speed if walker.is_moving else 0.0, 0.0])
