"""The paved surface and its islands, as plain polygons in feet for any renderer."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from geopro.layout import Lane, Layout, Path, Point, Road
from geopro.outer_aprons import has_apron, trailer_ground
from geopro.plane import CURVE_SPACING, chain_length, chain_pose, outline_on, relative, step, trace
from geopro.roads import lane_outline
from geopro.roundabout.islands import SHY, between_roads, central_island, splitter_island

TAPER = 6.0
"""ft of length per ft of width. Tapers are only drawn: they lie in the closed part of a lane."""
SEAM = 0.05
"""ft; gaps this narrow between pieces of pavement are rounding."""
NOSE_RADIUS = 0.9
"""ft; an island ends where it becomes narrower than twice this."""
NOSE_SIDES = 16
ISLAND_NOSE = 2.0
"""ft: the radius of the corners of a slip lane's island."""
SLIP_WIDENING = 6.0
"""ft by which a slip lane's roadway is wider than its lane, half-way round."""
NARROWEST_APRON = 2.0
"""ft; where trailers need less, the roadway is widened instead."""


@dataclass(frozen=True)
class Area:
    outline: tuple[Point, ...]
    holes: tuple[tuple[Point, ...], ...]


@dataclass(frozen=True)
class Pavement:
    surface: tuple[Area, ...]
    """What can be driven on. Its edges are the curbs."""
    islands: tuple[Area, ...]
    """Medians, islands, and the closed parts of lanes that are not along the curb."""
    aprons: tuple[Area, ...] = ()
    outer_aprons: tuple[Area, ...] = ()
    """The parts of the surface that are only for the wheels of trailers: round a central island,
    and along the outer curb."""


# GEOS divides by zero where it mitres two sides that are in line, and then takes the right course.
@np.errstate(divide="ignore", invalid="ignore")
def pavement(layout: Layout) -> Pavement:
    """The pavement of a layout, with its curb returns, medians and bay tapers."""
    driven, layout = layout, as_marked(layout)
    between, medians, aprons = _between_roads(layout)
    junctions = _union([area.outline for area in layout.junctions])
    slips = _union([_slip_roadway(path) for path in layout.paths if path.source.branch])
    pieces = [junctions.union(between).difference(medians.buffer(SEAM)), slips]
    pieces += [_union(list(_open_parts(road))) for road in layout.roads]
    for path in layout.paths:
        half_width = min(path.source.width, path.target.width) / 2 - SEAM
        line = shapely.LineString(trace(path.segments, 1.5 if path.radius else path.length))
        pieces.append(line.buffer(half_width, cap_style="flat"))
    surface = shapely.union_all([piece.buffer(SEAM, join_style="mitre") for piece in pieces])
    inner_lanes = [
        lane_outline(road, lane)
        for road in layout.roads
        for lane in road.lanes
        if lane.closed and lane not in _closed_along_curb(road) and _is_two_way(road, layout)
    ]
    islands = medians.union(_union(inner_lanes)).buffer(SEAM).difference(surface)
    # A gap that only paths enclose would be paved over.
    u_turns = _union([lane_outline(r, r.lanes[0]) for r in layout.roads if r.free_u_turn])
    for area in _areas(surface):
        gaps = [shapely.Polygon(hole).buffer(SEAM) for hole in area.holes]
        corners = [gap for gap in gaps if gap.distance(slips) < 1.0]
        raised = [gap.buffer(-SHY - ISLAND_NOSE).buffer(ISLAND_NOSE) for gap in corners]
        surface = shapely.union_all([surface, *corners]).difference(shapely.union_all(raised))
        islands = shapely.union_all([islands, *raised])
        unpaved = [gap for gap in gaps if gap.distance(u_turns) < 1.0 or _is_ringed(gap, layout)]
        islands = shapely.union_all([islands, *unpaved])
        surface = shapely.union_all([surface, *(gap for gap in gaps if gap.disjoint(islands))])
    islands = islands.buffer(-NOSE_RADIUS).buffer(NOSE_RADIUS)
    surface, outer = _with_outer_aprons(surface, islands, driven)
    return Pavement(_areas(surface), _areas(islands), _areas(aprons), _areas(outer))


def _with_outer_aprons(
    surface: BaseGeometry, islands: BaseGeometry, layout: Layout
) -> tuple[BaseGeometry, BaseGeometry]:
    """The wider surface, and its aprons. They take nothing from an island."""
    if not any(map(has_apron, layout.paths)):
        return surface, shapely.Polygon()
    outlines = [shapely.Polygon(area.outline) for area in _areas(surface)]
    pieces = shapely.get_parts(trailer_ground(layout, shapely.union_all([*outlines, islands])))
    wide = [each for each in pieces if not each.buffer(-NARROWEST_APRON / 2).is_empty]
    grown = [each.buffer(SEAM, join_style="bevel") for each in pieces]
    return shapely.union_all([surface, *grown]), shapely.union_all(wide)


def as_marked(layout: Layout) -> Layout:
    """The layout with each exit lane as long as it looks."""

    def marked(lane: Lane) -> Lane:
        if lane.paved_from is None:
            return lane
        added = lane.closed and lane.closed[0] <= lane.start
        closed = (lane.paved_from, lane.closed[1]) if lane.closed and added else lane.closed
        return replace(lane, start=lane.paved_from, closed=closed)

    roads = tuple(replace(road, lanes=tuple(map(marked, road.lanes))) for road in layout.roads)
    return replace(layout, roads=roads)


def _between_roads(layout: Layout) -> tuple[BaseGeometry, BaseGeometry, BaseGeometry]:
    """The ground between opposing roads, the islands on it, and their aprons."""
    area = next((each for each in layout.junctions if each.circle), None)
    if area is None or area.circle is None:
        square, rounded = (_union(list(_medians(layout.roads, each))) for each in (False, True))
        return square, rounded, shapely.Polygon()
    grounds = [
        between_roads(road, other, start, far_station(road, other) - start)
        for road, other, start, _, _ in two_way_pairs(layout.roads)
    ]
    island, apron = central_island(area, area.circle)
    splitters = [splitter_island(ground, layout, area, area.circle) for ground in grounds]
    return shapely.union_all(grounds), shapely.union_all([island, *splitters]), apron


def far_station(road: Road, opposing: Road) -> float:
    """The station of a road that is level with station 0 of the road beside it."""
    return relative(opposing.origin, road.origin, road.heading)[0]


def _slip_roadway(path: Path) -> list[Point]:
    """It is wider than its lane on the inside of the curve, where trailers cut in."""
    segments = (*path.source.branch, *path.segments)
    length, half = chain_length(segments), path.source.width / 2
    count = math.ceil(length / CURVE_SPACING)
    poses = [chain_pose(segments, length * k / count) for k in range(count + 1)]
    inside = [half + SLIP_WIDENING * math.sin(math.pi * k / count) for k in range(count + 1)]
    curb = [step(*pose, 0.0, right) for pose, right in zip(poses, inside, strict=True)]
    return [*curb, *(step(*pose, 0.0, -half) for pose in reversed(poses))]


def _is_ringed(gap: BaseGeometry, layout: Layout) -> bool:
    """Whether a gap in the pavement is the middle of a ring of three or more junctions."""
    links = [road for road in layout.roads if _is_link(road)]
    beside = [r for r in links if gap.distance(_union([lane_outline(r, x) for x in r.lanes])) < 1.0]
    return len({end for road in beside for end in (road.from_junction, road.to_junction)}) > 2


def open_stretches(lane: Lane) -> list[tuple[float, float]]:
    """The stations between which a lane can be driven."""
    closed_from, closed_to = lane.closed or (lane.end, lane.end)
    stretches = ((lane.start, closed_from), (closed_to, lane.end))
    return [(start, end) for start, end in stretches if start < end]


def two_way_pairs(roads: Sequence[Road]) -> Iterator[tuple[Road, Road, float, float, float]]:
    """Each two-way street: its two roads, the stations of the first between which they run side
    by side, and the width of the median."""
    for road, other in combinations(roads, 2):
        if road.leg == other.leg or _are_one_link(road, other):
            far, right = relative(other.origin, road.origin, road.heading)
            mine, theirs = road.lanes[0], other.lanes[0]
            start, end = max(mine.start, far - theirs.end), min(mine.end, far - theirs.start)
            if start < end:
                yield road, other, start, end, -right


def _is_two_way(road: Road, layout: Layout) -> bool:
    return any(road in pair[:2] for pair in two_way_pairs(layout.roads))


def _are_one_link(road: Road, other: Road) -> bool:
    opposed = (road.from_junction, road.to_junction) == (other.to_junction, other.from_junction)
    return opposed and _is_link(road) and _is_link(other)


def _is_link(road: Road) -> bool:
    return None not in (road.from_junction, road.to_junction) and not road.free_u_turn


def _medians(roads: Sequence[Road], rounded: bool) -> Iterator[list[Point]]:
    """The strips between opposing roads, with square or half-round noses at the junctions."""
    for road, other, start, end, width in two_way_pairs(roads):
        if width <= SEAM:
            continue
        outline = []
        for station, sign, nose in ((end, 1, road.to_junction), (start, -1, other.to_junction)):
            depth = min(width, end - start) / 2 if rounded and nose is not None else 0.0
            for angle in (math.pi * k / NOSE_SIDES for k in range(NOSE_SIDES + 1)):
                ahead = station - sign * depth * (1 - math.sin(angle))
                right = width / 2 * (sign * math.cos(angle) - 1)
                outline.append((ahead, right))
        yield outline_on(road, outline)


def _closed_along_curb(road: Road) -> tuple[Lane, ...]:
    """The lanes with closures that have no fully open lane between them and the curb."""
    last_open = max((lane.number for lane in road.lanes if not lane.closed), default=1)
    return road.lanes[last_open:]


def _open_parts(road: Road) -> Iterator[list[Point]]:
    """Each lane's open stretches, tapering toward the lanes that carry on."""
    curb_side = _closed_along_curb(road)
    median_side = road.lanes[: len(road.lanes) - len(curb_side)]
    for lanes, toward in ((median_side, 1.0), (curb_side[::-1], -1.0)):
        # A lane stays at full width until the one outside it has tapered away, so that twin
        # bays share one taper.
        outer: tuple[float, float] | None = None
        for lane in lanes:
            if lane.closed is None:
                outer = None
                yield lane_outline(road, lane)
                continue
            first, last = lane.closed
            if outer and max(first, outer[0]) < min(last, outer[1]):
                first, last = max(first, outer[0]), min(last, outer[1])
            taper = min(TAPER * lane.width, (last - first) / 3)
            near, far = (lane.offset + side * toward * lane.width / 2 for side in (1, -1))
            shapes = []
            if first > lane.start:
                shapes.append((lane.start, first, first + taper))
            if last < lane.end:
                shapes.append((lane.end, last, last - taper))
            for end, shoulder, tip in shapes:
                corners = ((end, near), (end, far), (shoulder, far), (tip, near))
                yield outline_on(road, corners, lane)
            outer = (first + taper * (first > lane.start), last - taper * (last < lane.end))


def _union(outlines: Sequence[Sequence[Point]]) -> BaseGeometry:
    polygons = [shapely.make_valid(shapely.Polygon(outline)) for outline in outlines]
    return shapely.union_all([each.buffer(SEAM / 5, join_style="mitre") for each in polygons])


def _areas(geometry: BaseGeometry) -> tuple[Area, ...]:
    polygons = shapely.get_parts(geometry.simplify(SEAM / 2))
    return tuple(
        Area(_points(polygon.exterior), tuple(map(_points, polygon.interiors)))
        for polygon in polygons
        if isinstance(polygon, shapely.Polygon) and not polygon.is_empty
    )


def _points(ring: shapely.LinearRing) -> tuple[Point, ...]:
    return tuple((point[0], point[1]) for point in ring.coords[:-1])
