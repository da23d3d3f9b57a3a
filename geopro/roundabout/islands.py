"""What is not pavement at a roundabout, and the paint in its circle."""

import math
from collections.abc import Iterator

import shapely
from shapely.geometry.base import BaseGeometry

from geopro.layout import Circle, JunctionArea, Layout, Path, Point, Road
from geopro.plane import line_on, path_pose, step, trace
from geopro.roundabout.circulation import passes_entry

SIDES = 32
"""To a quarter of a circle."""
INTO_CIRCLE = 25.0
"""ft by which the edges of a splitter island are carried on, to be cut off by the circle."""
SHY = 1.0
NOSE = 1.0
"""ft between an island and the lanes beside it, and the radius of its corners."""
UNUSED = 3.0
"""ft: half the width of a piece of the outer lane that is wide enough to become an island."""


def _disc(centre: Point, radius: float) -> BaseGeometry:
    return shapely.Point(centre).buffer(radius, quad_segs=SIDES)


def central_island(area: JunctionArea, circle: Circle) -> tuple[BaseGeometry, BaseGeometry]:
    """The raised island, and the apron round it."""
    island = _disc(area.centre, circle.inner_radius - circle.apron)
    return island, _disc(area.centre, circle.inner_radius).difference(island)


def between_roads(inbound: Road, outbound: Road, start: float, end: float) -> BaseGeometry:
    """The ground between an entry and its exit, from a station of each to the circle."""
    entry = line_on(inbound, [(start, 0.0), (inbound.lanes[0].end + INTO_CIRCLE, 0.0)])
    leaving = line_on(outbound, [(outbound.axis[0].start - INTO_CIRCLE, 0.0), (end, 0.0)])
    return shapely.Polygon([*entry, *leaving]).buffer(0)


def splitter_island(
    ground: BaseGeometry, layout: Layout, area: JunctionArea, circle: Circle
) -> BaseGeometry:
    """It reaches into the circle where the outer lane is not needed."""
    lines = [shapely.LineString(trace(path.segments, 3.0)) for path in layout.paths]
    driven = shapely.union_all([line.buffer(circle.lane_width / 2) for line in lines])
    outside = ground.difference(_disc(area.centre, circle.diameter / 2))
    inside = ground.difference(driven).difference(_disc(area.centre, circle.lane_radius(0)))
    whole = outside.union(inside.buffer(-UNUSED).buffer(UNUSED))
    return whole.buffer(-SHY - NOSE).buffer(NOSE)


def lane_lines(layout: Layout, circle: Circle) -> Iterator[tuple[list[Point], bool]]:
    """Each with whether it is solid. A line leads from between two entry lanes to between two exit
    lanes, and is dotted where other traffic crosses it."""
    centre, middle = layout.junctions[0].centre, circle.lane_radius(0) + circle.lane_width / 2
    outer: dict[int, Path] = {}
    for path in sorted(layout.paths, key=lambda each: -each.length):
        nearest = min(math.dist(point, centre) for point in trace(path.segments, 5.0))
        if nearest > middle and any(passes_entry(path, other) for other in layout.paths):
            outer[path.source.road] = path
    for path in outer.values():
        edge = [
            step(*path_pose(path, feet), 0.0, -circle.lane_width / 2)
            for feet in range(0, int(path.length) + 1, 2)
        ]
        third = len(edge) // 3
        yield edge[: third + 1], False
        yield edge[third:], True
