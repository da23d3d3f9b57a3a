"""The finished geometry: roads, lanes, paths, conflict points and sight tables.

Lengths are feet and speeds ft/s. x points east and y north. Headings are radians,
counter-clockwise from east. Traffic keeps right.
"""

from dataclasses import dataclass
from typing import Literal

from geopro.mirror import KEEP_RIGHT, Mirror

Point = tuple[float, float]
Turn = Literal["U", "L", "T", "R"]
ConflictKind = Literal["crossing", "merge", "side-swipe"]

SIGHT_INTERVAL = 25.0
"""Length in ft of the sections of a sight table."""


@dataclass(frozen=True)
class Segment:
    """A tangent or a circular arc."""

    start: Point
    heading: float
    length: float
    curvature: float
    """1/ft: positive to the left, zero on a tangent."""


@dataclass(frozen=True)
class Stretch:
    """One tangent or arc of a road's axis."""

    start: float
    end: float
    """Stations. On an arc they are measured along the lane on its inside, so that two vehicles are
    never nearer than their stations say."""
    segment: Segment
    widening: tuple[float, float] = (1.0, 1.0)
    """What every width and offset is multiplied by, at its start and at its end."""


@dataclass(frozen=True)
class Lane:
    """Positions along a lane are stations of its road."""

    road: int
    """Index into `Layout.roads`."""
    number: int
    """1 at the median, rising toward the curb."""
    width: float
    offset: float
    """From the road's axis to the lane's centreline, to the driver's right."""
    start: float
    end: float
    """On a road that leads to a junction, the stop line."""
    closed: tuple[float, float] | None
    """The stations between which it cannot be driven: from `start` for a bay, to `end` for a
    lane that drops, and neither for a lane closed in the middle."""
    users: frozenset[str] | None
    """The vehicle types that it admits; None admits all."""
    branch: tuple[Segment, ...] = ()
    """For a slip lane, its centreline from where it parts from the road to its `end`."""
    paved_from: float | None = None
    """The station from which an exit lane is marked, if its paths run on along it to `start`."""


@dataclass(frozen=True)
class Road:
    """One direction of a leg, or of a link between two junctions."""

    leg: str
    origin: Point
    """Station 0 of the axis, which runs along the left edge of lane 1."""
    heading: float
    speed_limit: float
    lanes: tuple[Lane, ...]
    from_junction: int | None
    """The junction that traffic comes out of; None on an inbound road."""
    to_junction: int | None
    """The junction that traffic runs into; None on an outbound road."""
    free_u_turn: bool = False
    axis: tuple[Stretch, ...] = ()
    """Where the road curves or widens; it runs straight on from either end of these. `origin` and
    `heading` then give the leg's own line, as if the road were straight."""


@dataclass(frozen=True)
class Path:
    """The centreline from a lane's stop line to the start of an outbound lane."""

    junction: int
    source: Lane
    target: Lane
    turn: Turn
    segments: tuple[Segment, ...]
    length: float
    radius: float | None
    """Of its tightest arc; None when it is straight."""
    speed_limit: float
    shifts_lane: bool
    """Whether it ends one lane over from the lane that pairs with its source."""
    run_in: float = 0.0
    """The length of lane before the stop line that is already part of the turn."""
    run_out: float = 0.0
    """The length at its end that is no longer part of the turn."""
    circuit: tuple[float, float] | None = None
    """Round a central island: the directions of its two legs from the centre, in whole turns
    counter-clockwise. The second is the greater."""


@dataclass(frozen=True)
class Conflict:
    """A point where two paths from different lanes cross, merge or pass too close."""

    paths: tuple[int, int]
    """Indices into `Layout.paths`, the lower first."""
    distances: tuple[float, float]
    """From the stop line along each path."""
    point: Point
    angle: float
    """Degrees between the two directions of travel, 0 to 180."""
    kind: ConflictKind
    gives_way: int | None = None
    """The one of the two paths that gives way here by the layout, whatever the signs."""


@dataclass(frozen=True)
class SightTable:
    """How much of one inbound road can be seen from another that an obstruction hides it from."""

    viewer: int
    seen: int
    """Both are indices into `Layout.roads`."""
    visible: tuple[float, ...]
    """Entry k is for a driver k to k + 1 sections short of the stop line: how far upstream of
    its own stop line the other road is in view, at most its length."""


@dataclass(frozen=True)
class Obstruction:
    """Something that drivers cannot see through."""

    outline: tuple[Point, ...]
    """Three or more points are a polygon. One point is the corner nearest the junction of a block
    that fills the rest of its quadrant. Two are a wall or hedge. `geopro.beside` gives the point
    at a distance along a leg and to one side of it."""
    name: str = ""


@dataclass(frozen=True)
class Circle:
    """The circulating roadway of a roundabout."""

    diameter: float
    """Of the inscribed circle."""
    lane_width: float
    lanes: int
    """At its widest."""
    apron: float
    """The width of the central island's rim, over which trailers may run."""
    lanes_passing: tuple[tuple[str, int], ...]
    """Each leg, with the lanes that circulate in front of it."""

    def lane_radius(self, lane: int) -> float:
        """Of a lane's centreline. Lane 0 is beside the central island."""
        return self.diameter / 2 - (self.lanes - lane - 0.5) * self.lane_width

    @property
    def inner_radius(self) -> float:
        """Of the outer edge of the apron."""
        return self.diameter / 2 - self.lanes * self.lane_width


@dataclass(frozen=True)
class JunctionArea:
    """The pavement that the legs share."""

    centre: Point
    outline: tuple[Point, ...]
    """Clockwise: along each curb return, and across each leg just beyond its stop line."""
    circle: Circle | None = None


@dataclass(frozen=True)
class Layout:
    """Everything about a site that does not move."""

    roads: tuple[Road, ...]
    paths: tuple[Path, ...]
    conflicts: tuple[Conflict, ...]
    sight: tuple[SightTable, ...]
    junctions: tuple[JunctionArea, ...] = ()
    obstructions: tuple[Obstruction, ...] = ()
    mirror: Mirror = KEEP_RIGHT
    """From this geometry, in which traffic always keeps right, to the site as it is shown."""
