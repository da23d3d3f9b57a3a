"""Roads before and after they are placed.

A `RoadPlan` is one direction of a leg or link. Each end of it at a junction is a `Mouth`, whose
distance from the centre is settled by `placement`. `lay_road` then makes the finished `Road`.
"""

import math
from dataclasses import dataclass, field
from itertools import accumulate, pairwise

from geopro.design import Design, LaneDesign, Leg, Problem
from geopro.layout import Lane, Point, Road
from geopro.plane import clip, edges, outline_on, relative, road_width, step
from geopro.turns import legs_at, link_ends

GRAZE = 0.01
"""ft by which two things may overlap and still only touch."""


@dataclass(eq=False)
class Mouth:
    """Where one side of a leg meets its junction: the stop line, or the start of the exit."""

    junction: int
    centre: Point
    leg: Leg
    inbound: bool
    distance: float = 0.0
    """Along the leg from the centre, before the setbacks of single lanes."""
    bands: list[tuple[float, float, float]] = field(init=False)
    """Each lane's two edges in `across` terms, the lower first, and its setback."""

    def __post_init__(self) -> None:
        sign = 1.0 if self.inbound else -1.0
        bounds = accumulate((sign * lane.width for lane in self.lanes), initial=self.median_edge)
        self.bands = [
            (min(pair), max(pair), lane.stop_setback if self.inbound else lane.start_setback)
            for pair, lane in zip(pairwise(bounds), self.lanes, strict=True)
        ]

    @property
    def lanes(self) -> tuple[LaneDesign, ...]:
        return self.leg.inbound if self.inbound else self.leg.outbound

    @property
    def given(self) -> float | None:
        """The distance that the design fixes, if it does."""
        return self.leg.stop_line if self.inbound else self.leg.exit_start

    @property
    def outward(self) -> float:
        """The heading away from the junction."""
        return math.radians(90.0 - self.leg.bearing)

    @property
    def median_edge(self) -> float:
        return self.leg.offset + (self.leg.median if self.inbound else -self.leg.median) / 2

    @property
    def curb(self) -> float:
        """A one-way leg has no median, so on its empty side this is the edge of lane 1."""
        width = sum(lane.width for lane in self.lanes) or -self.leg.median
        return self.median_edge + (width if self.inbound else -width)

    def lane_centre(self, index: int) -> float:
        low, high, _ = self.bands[index]
        return (low + high) / 2

    def point(self, along: float, across: float) -> Point:
        """`along` is outward from the centre, and `across` to an inbound driver's right."""
        return step(self.centre, self.outward, along, -across)

    def locate(self, point: Point) -> tuple[float, float]:
        """The inverse of `point`."""
        along, right = relative(point, self.centre, self.outward)
        return along, -right


@dataclass(frozen=True)
class RoadPlan:
    side: str
    """The attribute of its leg or link that holds its lanes."""
    mouth: Mouth
    """Where it ends, or for an outbound road where it starts."""
    entry: Mouth | None = None
    """Where a link's road starts."""

    @property
    def mouths(self) -> tuple[Mouth, ...]:
        return (self.entry, self.mouth) if self.entry else (self.mouth,)

    def problem(self, message: str, remedy: str, field: str, lane: int | None = None) -> Problem:
        side = self.side if lane else None
        return Problem(message, remedy, field, self.mouth.leg.name, side, lane)


LegMouths = tuple[Mouth, Mouth]
"""Inbound, then outbound. A side without lanes still has a curb."""


def plan_roads(design: Design) -> tuple[list[RoadPlan], list[list[LegMouths]]]:
    """The roads in the order of `Layout.roads`, and each junction's legs in clockwise order."""
    plans: list[RoadPlan] = []
    rings = []
    ends: dict[tuple[str, int], LegMouths] = {}
    for index, junction in enumerate(design.junctions):
        legs = [
            (Mouth(index, junction.centre, leg, True), Mouth(index, junction.centre, leg, False))
            for leg in legs_at(design, index)
        ]
        for inbound, outbound in legs[: len(junction.legs)]:
            plans += [RoadPlan("inbound", inbound), RoadPlan("outbound", outbound)]
        for (link, end), mouths in zip(
            link_ends(design, index), legs[len(junction.legs) :], strict=True
        ):
            ends[link.name, end] = mouths
        rings.append(sorted(legs, key=lambda pair: pair[0].leg.bearing % 360.0))
    for link in design.all_links:
        (into_0, out_of_0), (into_1, out_of_1) = ends[link.name, 0], ends[link.name, 1]
        plans += [RoadPlan("forward", into_1, out_of_0), RoadPlan("backward", into_0, out_of_1)]
    return [plan for plan in plans if plan.mouth.lanes], rings


def lay_road(index: int, plan: RoadPlan) -> Road:
    """The road with its mouths where they now are."""
    mouth, leg = plan.mouth, plan.mouth.leg
    entry = plan.entry if mouth.inbound else mouth
    if entry is None:
        lead, length = 0.0, leg.length
        origin, heading = mouth.point(mouth.distance + length, mouth.median_edge), mouth.outward
        heading += math.pi
    else:
        # Station 0 is at the lane that starts first, so that no station is negative.
        lead = min(0.0, *(lane.start_setback for lane in entry.lanes))
        origin, heading = entry.point(entry.distance + lead, entry.median_edge), entry.outward
        length = mouth.locate(origin)[0] - mouth.distance if mouth.inbound else leg.exit_length
    lanes = []
    left_edge = 0.0
    for number, lane in enumerate(mouth.lanes, 1):
        start = lane.start_setback - lead if entry else 0.0
        end = length - lane.stop_setback if mouth.inbound else length
        offset, closed = left_edge + lane.width / 2, _closure(lane, start, end)
        lanes.append(
            Lane(
                road=index,
                number=number,
                width=lane.width,
                offset=offset,
                start=start,
                end=end,
                closed=closed,
                users=lane.users,
            )
        )
        left_edge += lane.width
    return Road(
        leg.name,
        origin,
        heading % math.tau,
        leg.speed_limit if mouth.inbound else leg.exit_speed_limit or leg.speed_limit,
        tuple(lanes),
        from_junction=entry.junction if entry else None,
        to_junction=mouth.junction if mouth.inbound else None,
    )


def _closure(lane: LaneDesign, start: float, end: float) -> tuple[float, float] | None:
    if lane.open_upstream is None and lane.open_downstream is None:
        return None
    first, last = start + (lane.open_upstream or 0.0), end - (lane.open_downstream or 0.0)
    return (first, last) if first < last else None


def lane_outline(road: Road, lane: Lane) -> list[Point]:
    left, right = lane.offset - lane.width / 2, lane.offset + lane.width / 2
    corners = ((lane.start, left), (lane.end, left), (lane.end, right), (lane.start, right))
    return outline_on(road, corners, lane)


def enters(outline: list[Point], road: Road) -> bool:
    """Whether any side of a polygon reaches into a road's lanes."""
    if road.axis or road.lanes[-1].branch:
        import shapely

        sides = shapely.LineString([*outline, outline[0]])
        lanes = (shapely.Polygon(lane_outline(road, lane)).buffer(-GRAZE) for lane in road.lanes)
        return any(sides.intersects(lane) for lane in lanes)
    far_side = road_width(road) - GRAZE
    for start, end in edges([relative(point, road.origin, road.heading) for point in outline]):
        if max(start[1], end[1]) < GRAZE or min(start[1], end[1]) > far_side:
            continue
        for lane in road.lanes:
            half = lane.width / 2 - GRAZE
            margins = [
                (x - lane.start - GRAZE, lane.end - GRAZE - x, y - lane.offset + half)
                for x, y in (start, end)
            ]
            right = [lane.offset + half - y for _, y in (start, end)]
            if clip([*zip(*margins, strict=True), (right[0], right[1])]):
                return True
    return False


def overlap(one: Road, other: Road) -> bool:
    return any(
        enters(lane_outline(road, lane), second)
        for road, second in ((one, other), (other, one))
        for lane in road.lanes
    )
