"""A site's roads as SUMO's nodes, edges and connections.

A SUMO edge has the same lanes throughout, so a road is cut wherever a lane opens or closes.
"""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from xml.etree.ElementTree import Element

from geopro.layout import Lane, Path, Point, Road
from geopro.plane import step
from texsim.formats.sumo.markup import VEHICLE_CLASSES, element, identifiers, metres, shape
from texsim.problems import listed
from texsim.scenario.site import Control, Site

SIGNAL = "signal"
"""The id of the traffic light; all of a site's junctions share it."""
SHORTEST_EDGE, TAPER = 10.0, 30.0
"""ft. The taper is the node between two edges of a road."""
_RANKS = {"none": 3, "signal": 2, "yield": 1, "stop": 1}


@dataclass(frozen=True)
class Edge:
    name: str
    start: float
    end: float
    lanes: tuple[Lane, ...]
    """From the curb, as SUMO counts them."""


@dataclass(frozen=True)
class Link:
    """A path through a junction."""

    path: Path
    movement: int
    control: Control
    on_red: bool


class Network:
    def __init__(self, site: Site, notes: list[str]) -> None:
        self.site, self.notes, self.roads = site, notes, site.layout.roads
        self.mirror = site.mirror
        names = identifiers(road.leg + _suffix(road) for road in self.roads)
        self.edges = [_cut(road, name) for road, name in zip(self.roads, names, strict=True)]
        """By road."""
        self.links = list(_links(site))
        self.signalled = [link for link in self.links if link.control in self._in_the_signal(link)]

    def _controls(self, junction: int) -> set[Control]:
        return {link.control for link in self.links if link.path.junction == junction}

    def _in_the_signal(self, link: Link) -> tuple[Control, ...]:
        """At a signal, only a state of the light can make SUMO's drivers stop."""
        return ("signal", "stop") if "signal" in self._controls(link.path.junction) else ()

    def nodes(self) -> Iterator[Element]:
        for index, area in enumerate(self.site.layout.junctions):
            kind = self._junction_type(index)
            values = {"type": kind, "tl": SIGNAL if kind.startswith("traffic") else None}
            values |= {"rightOfWay": "edgePriority", "shape": self._shape(area.outline)}
            yield element("node", self._at(f"junction{index + 1}", area.centre) | values)
        for road, edges in zip(self.roads, self.edges, strict=True):
            for place, station in enumerate([edges[0].start, *(edge.end for edge in edges)]):
                if not (name := self._node(road, edges, place)).startswith("junction"):
                    point = step(road.origin, road.heading, station)
                    taper = {"shape": self._shape(_taper(road, edges, place)) or None}
                    yield element("node", self._at(name, point) | taper)

    def _at(self, name: str, point: Point) -> dict[str, object]:
        return {"id": name, "x": metres(self.mirror.x(point[0])), "y": metres(point[1])}

    def _shape(self, points: Iterable[Point]) -> str:
        return shape(map(self.mirror.point, points))

    def _junction_type(self, junction: int) -> str:
        controls = self._controls(junction)
        if "signal" in controls:
            on_red = any(link.on_red for link in self.links)
            return "traffic_light_right_on_red" if on_red else "traffic_light"
        if {"stop", "yield"} <= controls:
            self.notes.append("SUMO has one kind of sign at a junction: yield signs become stops.")
        if controls in ({"none"}, {"yield"}):
            return "priority"
        if "none" not in controls:
            return "allway_stop"
        return "priority_stop" if "stop" in controls else "priority"

    def _favoured(self) -> set[int]:
        """The roads of the busiest street at each junction where no sign makes one the major.

        SUMO's own rule for such a junction, giving way to the right, locks up in heavy traffic.
        """
        favoured: set[int] = set()
        volumes = {a.road: sum(a.periods[0].volumes.values()) for a in self.site.approaches}
        for junction in range(len(self.site.layout.junctions)):
            if self._controls(junction) in ({"none"}, {"yield"}):
                inbound = [n for n in volumes if self.roads[n].to_junction == junction]
                heading = self.roads[max(inbound, key=volumes.__getitem__)].heading
                street = [
                    n for n in inbound if abs(math.cos(self.roads[n].heading - heading)) > 0.8
                ]
                names = listed((self.roads[n].leg for n in street), "and")
                self.notes.append(f"SUMO needs a major street, so {names} get the right of way.")
                favoured.update(street)
        return favoured

    @staticmethod
    def _node(road: Road, edges: list[Edge], place: int) -> str:
        if place == 0 and road.from_junction is not None:
            return f"junction{road.from_junction + 1}"
        if place == len(edges) and road.to_junction is not None:
            return f"junction{road.to_junction + 1}"
        return f"{edges[0].name}.start" if place == 0 else f"{edges[place - 1].name}.end"

    def edge_elements(self) -> Iterator[Element]:
        favoured = self._favoured()
        for index, (road, edges) in enumerate(zip(self.roads, self.edges, strict=True)):
            controls = [link.control for link in self.links if link.path.source.road == index]
            if len(set(controls)) > 1 and "signal" not in controls:
                self.notes.append(f"The lanes of {road.leg} all take its least strict control.")
            rank = max((_RANKS[control] for control in controls), default=1) + (index in favoured)
            for place, edge in enumerate(edges):
                left = edge.lanes[-1].offset - edge.lanes[-1].width / 2
                ends = (step(road.origin, road.heading, at, left) for at in (edge.start, edge.end))
                values = {
                    "id": edge.name,
                    "from": self._node(road, edges, place),
                    "to": self._node(road, edges, place + 1),
                    "priority": rank,
                    "numLanes": len(edge.lanes),
                    "speed": metres(road.speed_limit),
                    "length": metres(edge.end - edge.start),
                    "shape": self._shape(ends),
                }
                yield element("edge", values, map(_lane, range(len(edge.lanes)), edge.lanes))

    def connections(self) -> Iterator[Element]:
        for edges in self.edges:
            for before, after in pairwise(edges):
                for index, lane in enumerate(after.lanes):
                    feeder = min(before.lanes, key=lambda each: abs(each.number - lane.number))
                    values = _joining(before, feeder, after, index)
                    # Or netconvert would slow the taper as if it were a corner.
                    speed = metres(self.roads[lane.road].speed_limit)
                    yield element("connection", values | {"speed": speed})
        for link in self.links:
            at_signal = "signal" in self._controls(link.path.junction)
            free = "true" if at_signal and link not in self.signalled else None
            yield element("connection", self.ends(link) | {"uncontrolled": free})
        for index, (road, edges) in enumerate(zip(self.roads, self.edges, strict=True)):
            if road.to_junction is not None and all(
                k.path.source.road != index for k in self.links
            ):
                yield element("connection", {"from": edges[-1].name})

    def ends(self, link: Link) -> dict[str, object]:
        source, target = link.path.source, link.path.target
        before, after = self.edges[source.road][-1], self.edges[target.road][0]
        return _joining(before, source, after, after.lanes.index(target))


def _suffix(road: Road) -> str:
    return "_out" if road.to_junction is None else "_in" if road.from_junction is None else ""


def _taper(road: Road, edges: list[Edge], place: int) -> list[Point]:
    """The outline of the node before an edge, which keeps netconvert from closing it up."""
    if not 0 < place < len(edges):
        return []
    before, after = edges[place - 1], edges[place]
    corners = []
    for edge, station, order in ((before, before.end, 1), (after, after.start, -1)):
        left, right = edge.lanes[-1], edge.lanes[0]
        sides = (left.offset - left.width / 2, right.offset + right.width / 2)[::order]
        corners += [step(road.origin, road.heading, station, side) for side in sides]
    return corners


def _joining(before: Edge, lane: Lane, after: Edge, index: int) -> dict[str, object]:
    lanes = {"fromLane": before.lanes.index(lane), "toLane": index}
    return {"from": before.name, "to": after.name, **lanes}


def _lane(index: int, lane: Lane) -> Element:
    allowed = lane.users and " ".join(sorted(VEHICLE_CLASSES[user] for user in lane.users))
    return element("lane", {"index": index, "width": metres(lane.width), "allow": allowed})


def _cut(road: Road, name: str) -> list[Edge]:
    start, end = max(lane.start for lane in road.lanes), min(lane.end for lane in road.lanes)
    shut = [(lane, lane.closed) for lane in road.lanes if lane.closed]
    changes = {at for lane, closed in shut for at in closed if lane.start < at < lane.end}
    cuts = [start]
    for at in sorted(min(max(at, start + SHORTEST_EDGE), end - SHORTEST_EDGE) for at in changes):
        if at - cuts[-1] >= SHORTEST_EDGE - 1e-6:
            cuts.append(at)
    edges = []
    for place, (one, other) in enumerate(pairwise([*cuts, end])):
        # The edges at a junction have just the lanes that reach it, however short those are.
        first, last = place == 0, place == len(cuts) - 1
        closed = [
            lane
            for lane, (begins, ends) in shut
            if (first and begins <= lane.start)
            or (last and ends >= lane.end)
            or (not first and not last and begins < (one + other) / 2 < ends)
        ]
        lanes = tuple(lane for lane in reversed(road.lanes) if lane not in closed)
        label = name if len(cuts) == 1 else f"{name}.{place + 1}"
        taper = 0 if last else min(TAPER, (other - one) / 3)
        edges.append(Edge(label, one, other - taper, lanes or road.lanes[::-1]))
    return edges


def _links(site: Site) -> Iterator[Link]:
    routes = [movement.route for movement in site.movements]
    approaches = {approach.road: approach for approach in site.approaches}
    for path in site.layout.paths:
        if not path.shifts_lane:
            approach, lane = approaches[path.source.road], path.source.number - 1
            movement = routes.index((path.source.road, path.target.road))
            control = approach.controls[lane]
            on_red = control == "signal" and path.turn in approach.turn_on_red[lane]
            yield Link(path, movement, control, on_red)
