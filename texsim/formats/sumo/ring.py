"""A roundabout as a ring: a node where each leg meets the circle, and an edge on to the next."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from xml.etree.ElementTree import Element

from geopro.curves import curve_speed
from geopro.layout import Circle, Layout, Path, Point
from geopro.plane import direction, step, trace, wrap
from texsim.formats.sumo.graph import SHORTEST_EDGE, CirculatingLane, Connection, Edge, Node
from texsim.formats.sumo.markup import element

TURNING_ROOM = 12.0
"""ft round the circle by which a node reaches beyond its leg's curbs."""
SPACING = 3.0
"""ft between the points of an arc."""


def node_name(leg: str) -> str:
    return f"ring.{leg}"


class Ring:
    def __init__(
        self, layout: Layout, circle: Circle, legs: Mapping[str, str], roads: Sequence[list[Edge]]
    ) -> None:
        """`legs` gives each leg's id, and `roads` each road's edges."""
        self.layout, self.circle, self.roads = layout, circle, roads
        self.centre = layout.junctions[0].centre
        outward = {
            road.leg: (road.heading + math.pi * (road.to_junction is not None)) % math.tau
            for road in layout.roads
        }
        self.legs = sorted(outward, key=outward.__getitem__)
        """In the direction of travel."""
        self.paths = {path: self._lane_of(path) for path in layout.paths if not path.source.branch}
        self.edges = [
            self._edge(place, legs, outward[one], outward[other])
            for place, (one, other) in enumerate(pairwise([*self.legs, self.legs[0]]))
        ]
        """Each leaves the node of the leg with its index."""

    def places(self, source: int, target: int) -> list[int]:
        """The indices of the edges between two roads."""
        first, last = (self.legs.index(self.layout.roads[road].leg) for road in (source, target))
        count = len(self.legs)
        return [(first + k) % count for k in range((last - first) % count or count)]

    def _lane(self, index: int) -> CirculatingLane:
        return CirculatingLane(index + 1, self.circle.lane_width)

    def _lane_of(self, path: Path) -> CirculatingLane:
        radius = min(math.dist(point, self.centre) for point in trace(path.segments, SPACING))
        lanes = range(self.circle.lanes)
        return self._lane(min(lanes, key=lambda k: abs(self.circle.lane_radius(k) - radius)))

    def _corners(self, leg: str) -> list[Point]:
        """Of the leg's exit and then of its entry, in the order that a driver passes them."""
        own = [
            (road.to_junction is not None, edges)
            for road, edges in zip(self.layout.roads, self.roads, strict=True)
            if road.leg == leg
        ]
        return [
            *(
                point
                for inbound, edges in own
                if not inbound
                for point in edges[0].entrance()[::-1]
            ),
            *(point for inbound, edges in own if inbound for point in edges[-1].exit()),
        ]

    def _edge(self, place: int, legs: Mapping[str, str], start: float, end: float) -> Edge:
        one, other = self.legs[place], self.legs[(place + 1) % len(self.legs)]
        used = {
            lane
            for path, lane in self.paths.items()
            if place in self.places(path.source.road, path.target.road)
        }
        lanes = sorted({self._lane(0), *used}, key=lambda lane: -lane.number)
        radius = self.circle.inner_radius + len(lanes) * self.circle.lane_width / 2
        end += math.tau * (end < start)
        start += wrap(direction(self.centre, self._corners(one)[-1]) - start)
        end += wrap(direction(self.centre, self._corners(other)[0]) - end)
        length = max(SHORTEST_EDGE, radius * (end - start) - 2 * TURNING_ROOM)
        middle, half = (start + end) / 2, length / radius / 2
        line = self._arc(radius, middle - half, middle + half)
        name, nodes = f"ring.{legs[one]}.{legs[other]}", (legs[one], legs[other])
        source, target = map(node_name, nodes)
        return Edge(name, source, target, tuple(lanes), line, length, curve_speed(radius))

    def _arc(self, radius: float, start: float, end: float) -> tuple[Point, ...]:
        count = math.ceil(radius * abs(end - start) / SPACING)
        angles = (start + (end - start) * k / count for k in range(count + 1))
        return tuple(step(self.centre, angle, radius) for angle in angles)

    def nodes(self) -> Iterator[Node]:
        for place, leg in enumerate(self.legs):
            before, after = self.edges[place - 1], self.edges[place]
            start, end = (direction(self.centre, at) for at in (before.line[-1], after.line[0]))
            end = start + (end - start) % math.tau
            island = self._arc(self.circle.inner_radius, end, start)
            outline = (before.exit()[1], *self._corners(leg), after.entrance()[1], *island)
            point = step(self.centre, (start + end) / 2, self.circle.lane_radius(0))
            yield Node(after.source, point, outline)

    def connections(self) -> Iterator[Connection]:
        """The inner lane goes all the way round. The others are those that the paths make."""
        inner = self._lane(0)
        for before, after in pairwise([*self.edges, self.edges[0]]):
            yield Connection(before, inner, after, inner, after.speed)
        for path, lane in self.paths.items():
            edges = [self.edges[k] for k in self.places(path.source.road, path.target.road)]
            entry, leaving = self.roads[path.source.road][-1], self.roads[path.target.road][0]
            yield Connection(entry, path.source, edges[0], lane, edges[0].speed)
            for before, after in pairwise(edges):
                yield Connection(before, lane, after, lane, after.speed)
            yield Connection(edges[-1], lane, leaving, path.target, edges[-1].speed)

    def element(self) -> Element:
        nodes = " ".join(edge.source for edge in self.edges)
        return element(
            "roundabout", {"nodes": nodes, "edges": " ".join(e.name for e in self.edges)}
        )
