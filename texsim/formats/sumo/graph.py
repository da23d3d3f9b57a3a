"""The parts of a SUMO network, in feet and with traffic keeping right, and their plain XML."""

from collections.abc import Iterable
from dataclasses import dataclass
from xml.etree.ElementTree import Element

from geopro.layout import Lane, Point
from geopro.mirror import Mirror
from geopro.plane import direction, step
from texsim.formats.sumo.markup import VEHICLE_CLASSES, element, metres, shape

SIGNAL = "signal"
"""The id of the traffic light; all of a site's junctions share it."""
SHORTEST_EDGE = 10.0
"""ft."""


@dataclass(frozen=True)
class CirculatingLane:
    number: int
    """1 beside the central island."""
    width: float
    users: None = None


@dataclass(frozen=True)
class Node:
    name: str
    point: Point
    outline: tuple[Point, ...] = ()
    """Without one, netconvert closes up the space between the edges."""


@dataclass(frozen=True)
class Edge:
    name: str
    source: str
    target: str
    """The names of its nodes."""
    lanes: tuple[Lane | CirculatingLane, ...]
    """From the curb, as SUMO counts them."""
    line: tuple[Point, ...]
    """Along the middle of its lanes."""
    length: float
    speed: float

    def entrance(self) -> tuple[Point, Point]:
        """Its left and right corners at the start."""
        return self._across(self.line[0], direction(*self.line[:2]))

    def exit(self) -> tuple[Point, Point]:
        """The same at the end."""
        return self._across(self.line[-1], direction(*self.line[-2:]))

    def _across(self, point: Point, heading: float) -> tuple[Point, Point]:
        half = sum(lane.width for lane in self.lanes) / 2
        return step(point, heading, 0.0, -half), step(point, heading, 0.0, half)


@dataclass(frozen=True)
class Connection:
    before: Edge
    source: Lane | CirculatingLane
    after: Edge
    target: Lane | CirculatingLane
    speed: float | None = None
    """None leaves it to netconvert, which slows any bend as if it were a corner."""

    def ends(self) -> dict[str, object]:
        return {
            "from": self.before.name,
            "to": self.after.name,
            "fromLane": self.before.lanes.index(self.source),
            "toLane": self.after.lanes.index(self.target),
        }


def node_element(node: Node, kind: str | None, mirror: Mirror) -> Element:
    """`kind` is SUMO's type of junction, where drivers can meet."""
    x, y = mirror.point(node.point)
    values = {
        "id": node.name,
        "x": metres(x),
        "y": metres(y),
        "type": kind,
        "tl": SIGNAL if kind and kind.startswith("traffic") else None,
        "rightOfWay": kind and "edgePriority",
        "shape": _shape(node.outline, mirror) or None,
    }
    return element("node", values)


def edge_element(edge: Edge, priority: int, mirror: Mirror) -> Element:
    values = {
        "id": edge.name,
        "from": edge.source,
        "to": edge.target,
        "priority": priority,
        "numLanes": len(edge.lanes),
        "speed": metres(edge.speed),
        "length": metres(edge.length),
        "spreadType": "center",
        "shape": _shape(edge.line, mirror),
    }
    return element("edge", values, map(_lane_element, range(len(edge.lanes)), edge.lanes))


def _lane_element(index: int, lane: Lane | CirculatingLane) -> Element:
    allowed = lane.users and " ".join(sorted(VEHICLE_CLASSES[user] for user in lane.users))
    return element("lane", {"index": index, "width": metres(lane.width), "allow": allowed})


def connection_element(connection: Connection, uncontrolled: bool) -> Element:
    speed = connection.speed and metres(connection.speed)
    more = {"speed": speed, "uncontrolled": "true" if uncontrolled else None}
    return element("connection", connection.ends() | more)


def _shape(points: Iterable[Point], mirror: Mirror) -> str:
    return shape(map(mirror.point, points))
