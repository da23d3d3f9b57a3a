"""The MAP message: every lane's centreline, and where it leads under which signal group."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

from geopro.layout import Lane, Path
from geopro.plane import widening_at
from texsim.connected.georeference import Georeference
from texsim.connected.j2735 import units
from texsim.connected.j2735.frame import Value
from texsim.connected.j2735.units import CM_PER_FOOT, flags
from texsim.connected.signal_groups import SignalGroups
from texsim.engine import network
from texsim.engine.world import World
from texsim.scenario.site import Crosswalk, Site
from texsim.simulation.centrelines import Centreline

REVISION = 1
INTERSECTION_DATA = 3
LONGEST_STRIDE = 1000.0
"""ft between two nodes; an offset holds at most 327.67 m."""
BAY_MOUTH = 10.0
"""ft before a bay opens at which a vehicle's tail may already have left the lane beside it."""
OFFSET_SIZES = {
    "node-XY1": 10,
    "node-XY2": 11,
    "node-XY3": 12,
    "node-XY4": 13,
    "node-XY5": 14,
    "node-XY6": 16,
}
SHARED_WITH = {"bus": 4, "bicycle": 7, "rail": 8}
LANE_TYPES = {frozenset({"bicycle"}): "bikeLane", frozenset({"rail"}): "trackedVehicle"}
"""By its only users. Any other lane is of the type "vehicle"."""
TOLERANCE = 0.3
"""ft by which the straight lines between nodes may miss a curve."""

Place = tuple[float, float, float]
"""x and y on a lane's centreline, and the lane's width there."""


class MapData:
    """Several junctions are one intersection, since they have one controller."""

    def __init__(
        self, site: Site, world: World, groups: SignalGroups, place: Georeference, reference: Value
    ) -> None:
        self.site, self.groups, self._place = site, groups, place
        roads = site.layout.roads
        ordered = sorted(roads, key=lambda road: road.to_junction is None)
        lanes = [lane for road in ordered for lane in road.lanes]
        self.ids = {lane: index + 1 for index, lane in enumerate(lanes)}
        self._legs = list(dict.fromkeys(road.leg for road in ordered))
        self._paths = {path.index: path for junction in world.junctions for path in junction.paths}
        self._lines = {
            lane: world.roads[lane.road].lanes[lane.number - 1].line for lane in self.ids
        }
        self._width = round(CM_PER_FOOT * lanes[0].width)
        crosswalks = [
            self._crosswalk(each, len(lanes) + 1 + index)
            for index, each in enumerate(site.crosswalks)
        ]
        geometry = {
            "id": reference,
            "revision": REVISION,
            "refPoint": place.position(0.0, 0.0) | {"elevation": place.elevation},
            "laneWidth": self._width,
            "speedLimits": _limits(max(road.speed_limit for road in roads)),
            "laneSet": [self._lane(lane) for lane in lanes] + crosswalks,
        }
        self.value: Value = {
            "msgIssueRevision": REVISION,
            "layerType": INTERSECTION_DATA,
            "intersections": [geometry],
        }

    def _lane(self, lane: Lane) -> Value:
        road = self.site.layout.roads[lane.road]
        inbound = road.to_junction is not None
        approach = self._legs.index(road.leg) + 1
        users = [SHARED_WITH[kind] for kind in lane.users or () if kind in SHARED_WITH]
        own = LANE_TYPES.get(frozenset(lane.users or ()))
        value: Value = {"laneID": self.ids[lane]}
        if approach <= 15:
            value["ingressApproach" if inbound else "egressApproach"] = approach
        value["laneAttributes"] = {
            "directionalUse": "10" if inbound else "01",
            "sharedWith": flags(10) if own else flags(10, *users),
            "laneType": {own: flags(16)} if own else {"vehicle": flags(8)},
        }
        start, end = self._open_stretch(lane)
        line = Centreline.traced(self._lines[lane].point, start, end, TOLERANCE)
        widths = (
            lane.width * (1.0 if lane.branch else widening_at(road, at)) for at in line.stations
        )
        places = [(*point, width) for point, width in zip(line.points, widths, strict=True)]
        limits = {"data": [{"speedLimits": _limits(road.speed_limit)}]}
        value["nodeList"] = self._nodes(places[::-1] if inbound else places, limits)
        paths = [(k, path) for k, path in enumerate(self.site.layout.paths) if path.source == lane]
        connections = [self._connection(self._paths[index], path) for index, path in paths]
        if connections:
            allowed = [each["connectingLane"]["maneuver"] for each in connections]
            value["maneuvers"] = "".join(map(max, zip(*allowed, strict=True)))
            value["connectsTo"] = connections[:16]
        return value

    def _open_stretch(self, lane: Lane) -> tuple[float, float]:
        """The stations between which the middle of a vehicle in the lane can be."""
        start, end = lane.start if lane.paved_from is None else lane.paved_from, lane.end
        if lane.closed is not None and lane.closed[0] <= lane.start:
            return max(start, lane.closed[1] - BAY_MOUTH), end
        if lane.closed is not None and lane.closed[1] >= lane.end:
            end = lane.closed[0]
        if self.site.layout.roads[lane.road].from_junction is None:
            start -= 0.5 * max(kind.length for kind in self.site.vehicle_classes)
        return start, end

    def _connection(self, path: network.Path, drawn: Path) -> Value:
        control = path.source.control
        turn = self.site.mirror.letters(drawn.turn)
        places = [units.MANEUVERS[turn]]
        if control == network.SIGNAL and path.turn_on_red and turn in units.ON_RED:
            places.append(units.ON_RED[turn])
        places += {network.YIELD: [units.YIELD_ALWAYS], network.STOP: [units.HALT_THEN_GO]}.get(
            control, []
        )
        value: Value = {
            "connectingLane": {"lane": self.ids[drawn.target], "maneuver": flags(12, *places)}
        }
        if control == network.SIGNAL and path.signal in self.groups.of_movement:
            value["signalGroup"] = self.groups.of_movement[path.signal]
        if path.index < 255:
            value["connectionID"] = path.index + 1
        return value

    def _crosswalk(self, crosswalk: Crosswalk, number: int) -> Value:
        value: Value = {
            "laneID": number,
            "laneAttributes": {
                "directionalUse": "11",
                "sharedWith": flags(10),
                "laneType": {"crosswalk": flags(16)},
            },
            "nodeList": self._nodes([(*end, crosswalk.width) for end in crosswalk.ends], {}),
        }
        if crosswalk.phase in self.groups.of_walk:
            group = self.groups.of_walk[crosswalk.phase]
            value["connectsTo"] = [{"connectingLane": {"lane": number}, "signalGroup": group}]
        return value

    def _nodes(self, places: Sequence[Place], first: Value) -> Value:
        """Each node is an offset from the one before, or from the centre, and so is its width.
        `first` has the attributes of the first."""
        nodes: list[dict[str, Any]] = []
        east, north, across = 0, 0, self._width
        for x, y, width in _in_strides(places):
            x = self.site.mirror.x(x)
            step = {"x": round(CM_PER_FOOT * x) - east, "y": round(CM_PER_FOOT * y) - north}
            wider = max(-512, min(round(CM_PER_FOOT * width) - across, 511))
            east, north, across = east + step["x"], north + step["y"], across + wider
            needed = max(abs(step["x"]), abs(step["y"])).bit_length() + 1
            if size := next((name for name, bits in OFFSET_SIZES.items() if bits >= needed), None):
                delta = {size: step}
            else:
                position = self._place.position(x, y)
                delta = {"node-LatLon": {"lon": position["long"], "lat": position["lat"]}}
            attributes = ({} if nodes else first) | ({"dWidth": wider} if wider else {})
            nodes.append({"delta": delta} | ({"attributes": attributes} if attributes else {}))
        return {"nodes": nodes}


def _limits(speed: float) -> list[Value]:
    return [{"type": units.VEHICLE_MAX_SPEED, "speed": round(speed * units.SPEED_PER_FPS)}]


def _in_strides(places: Sequence[Place]) -> Iterator[Place]:
    yield places[0]
    for (x, y, _), (to_x, to_y, width) in pairwise(places):
        strides = math.ceil(math.hypot(to_x - x, to_y - y) / LONGEST_STRIDE) or 1
        for stride in range(1, strides + 1):
            yield x + (to_x - x) * stride / strides, y + (to_y - y) * stride / strides, width
