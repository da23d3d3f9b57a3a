"""From a position and a heading to a lane or a path of a run's world. Feet, and its own axes."""

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from texsim.engine.incidents.outside_vehicles import is_open_at
from texsim.engine.network import Lane, Path, Road
from texsim.engine.vehicle import Vehicle
from texsim.simulation.centrelines import Centreline, Nearest

TOLERANCE = 0.05
"""ft by which straight pieces may miss a curve."""
BESIDE_LANE, BESIDE_PATH = 12.0, 20.0
"""ft from a centreline within which a vehicle counts as on it. Turns are driven less exactly."""
ALIGNED = math.cos(math.radians(60.0))
ANGLE_COST = 10.0
"""ft off a centreline that weigh as much as a radian off its direction."""
STAYING = 1.0
"""ft in favour of the way that a vehicle is on, so that noise does not flick it between two."""


class Pose(NamedTuple):
    """Of the middle of a front bumper."""

    x: float
    y: float
    east: float
    north: float
    """The heading, as a unit vector."""


class Match(NamedTuple):
    lane: Lane
    path: Path | None
    """From that lane, if the place is past its stop line."""
    station: float
    """Of the lane, running on along the path and the road beyond."""


class LaneMatcher:
    def __init__(self) -> None:
        self._lines: dict[Lane | Path, Centreline] = {}

    def on_roads(self, pose: Pose, roads: Iterable[Road], vehicle_class: int) -> Match | None:
        lanes = (each for road in roads for each in self._lanes(pose, road, vehicle_class))
        return _best((cost, Match(lane, None, station)) for cost, lane, station in lanes)

    def on_the_way_of(self, pose: Pose, me: Vehicle) -> Match | None:
        """On the vehicle's road, in the junction at either end of it, or on a road beyond."""
        return _best(self._ways(pose, me))

    def _ways(self, pose: Pose, me: Vehicle) -> Iterator[tuple[float, Match]]:
        road, kind = me.lane.road, me.vehicle_type.index
        for cost, lane, station in self._lanes(pose, road, kind):
            yield cost - STAYING * (lane is me.lane), Match(lane, None, station)
        if me.taken and not me.inside:
            behind = me.taken[-1]
            near = self._nearest(behind, pose)
            station = me.lane.start + near.station - behind.length
            yield _cost(near, BESIDE_PATH), Match(me.lane, None, station)
        paths = [path for lane in road.lanes for path in lane.paths if path.admits[kind]]
        for path in paths:
            near = self._nearest(path, pose)
            if near.station > 0.0:
                cost = _cost(near, BESIDE_PATH) - STAYING * (path is me.path)
                yield cost, Match(path.source, path, path.source.end + near.station)
        for beyond in dict.fromkeys(path.target.road for path in paths):
            for cost, lane, station in self._lanes(pose, beyond, kind):
                path = max(
                    (each for each in paths if each.target.road is beyond),
                    key=lambda each: (each is me.path, each.source is me.lane, each.target is lane),
                )
                length = path.length_for(me.vehicle_type.shape)
                station += path.source.end + length - path.target.start
                yield cost - STAYING * (path is me.path), Match(path.source, path, station)

    def _lanes(self, pose: Pose, road: Road, kind: int) -> Iterator[tuple[float, Lane, float]]:
        for lane in road.lanes:
            near = self._nearest(lane, pose)
            if lane.admits[kind] and is_open_at(lane, near.station):
                yield _cost(near, BESIDE_LANE), lane, near.station

    def _nearest(self, way: Lane | Path, pose: Pose) -> Nearest:
        if way not in self._lines:
            self._lines[way] = (
                Centreline.traced(way.line.point, way.start, way.end, TOLERANCE)
                if isinstance(way, Lane)
                else Centreline.traced(way.curve.point, 0.0, way.length, TOLERANCE)
            )
        return self._lines[way].nearest(*pose)


def _cost(near: Nearest, within: float) -> float:
    if near.distance > within or near.alignment < ALIGNED:
        return math.inf
    return near.distance + ANGLE_COST * math.acos(min(near.alignment, 1.0))


def _best(matches: Iterable[tuple[float, Match]]) -> Match | None:
    cost, match = min(matches, key=lambda each: each[0], default=(math.inf, None))
    return match if cost < math.inf else None
