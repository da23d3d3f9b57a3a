"""The ground of a replay's scene: pavement, curbs and paint, as plain points in feet."""

import cmath
import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any

import shapely

from geopro.drawing.layers import reserved_lanes
from geopro.drawing.view import plan_view
from geopro.layout import Lane, Layout, Point, Road
from geopro.markings import STOP_LINE_WIDTH, Marking, markings
from geopro.pavement import open_stretches, pavement, two_way_pairs
from geopro.plane import between, direction, outline_on, road_width, step

Outline = list[list[float]]

FREEWAY_WIDTHS = (40.0, 110.0)
FREEWAY_CLEARANCE = 60.0
"""ft from a junction's centre, to leave room for its signals."""


def points(given: Iterable[Point]) -> Outline:
    return [[round(x, 2), round(y, 2)] for x, y in given]


def strip(
    road: Road, start: float, end: float, left: float, right: float, lane: Lane | None = None
) -> Outline:
    """The ground between two stations and two offsets of a road, or of a slip lane."""
    return points(
        outline_on(road, ((start, left), (end, left), (end, right), (start, right)), lane)
    )


def scenery(
    layout: Layout, controls: Mapping[Lane, str], freeway_between: tuple[int, int] | None
) -> dict[str, Any]:
    """`controls` has the sign or signal of each lane that leads to a junction."""
    drawn = _with_long_exits(layout)
    paved = pavement(drawn)
    surface = [[area.outline, *area.holes] for area in paved.surface]
    return {
        "junctions": points(junction.centre for junction in layout.junctions),
        "reach": round(0.5 / plan_view(layout, None, 1, 1).scale, 1),
        "pavement": [points(ring) for rings in surface for ring in rings],
        "islands": [points(area.outline) for area in paved.islands],
        "aprons": [points(area.outline) for area in paved.aprons],
        "outer_aprons": [points(area.outline) for area in paved.outer_aprons],
        "curbs": _curbs(drawn, [ring for rings in surface for ring in rings]),
        "unmodelled": [
            strip(road, _end(road), _end(longer), 0.0, road_width(road))
            for road, longer in zip(layout.roads, drawn.roads, strict=True)
            if _end(longer) > _end(road)
        ],
        "reserved": [
            strip(layout.roads[lane.road], *stretch, *_edges(lane), lane)
            for lane in reserved_lanes(layout)
            for stretch in open_stretches(lane)
        ],
        "paint": [
            {"kind": mark.kind, "points": points(mark.points), "width": mark.width}
            for mark in _paint(drawn, controls)
        ],
        "freeway": _freeway(layout, freeway_between),
        "obstructions": [
            {"name": each.name, "outline": points(each.outline)} for each in layout.obstructions
        ],
    }


def _paint(layout: Layout, controls: Mapping[Lane, str]) -> Iterator[Marking]:
    """As on the street, a yield line is a row of teeth, and a lane with priority has no line.

    Drivers stop with their bumpers at the lane's end, so the paint begins there.
    """
    yield from (mark for mark in markings(layout) if mark.kind != "stop line")
    for lane in dict.fromkeys(path.source for path in layout.paths):
        road, (left, right) = layout.roads[lane.road], _edges(lane)
        shapes = []
        if controls[lane] == "yield":
            teeth = max(1, round(lane.width / 3))
            for middle in (left + lane.width * (k + 0.5) / teeth for k in range(teeth)):
                shapes.append([(3.0, middle - 1), (3.0, middle + 1), (0.0, middle)])
        elif controls[lane] != "none":
            depth = STOP_LINE_WIDTH
            shapes.append([(0.0, left), (0.0, right), (depth, right), (depth, left)])
        for shape in shapes:
            corners = outline_on(road, [(lane.end + past, at) for past, at in shape], lane)
            yield Marking("stop line", tuple(corners), 0.0)


def _freeway(layout: Layout, between_junctions: tuple[int, int] | None) -> dict[str, Any] | None:
    """The freeway is not simulated, but without it nobody would know the place."""
    if between_junctions is None:
        return None
    first, second = (layout.junctions[k].centre for k in between_junctions)
    across = direction(first, second)
    ramps = [road for road in layout.roads if abs(math.sin(road.heading - across)) > 0.5]
    # Doubling the angles lets the two opposite headings of the ramps count as one.
    heading = cmath.phase(sum(cmath.rect(1.0, 2 * road.heading) for road in ramps)) / 2
    width = math.dist(first, second) * abs(math.sin(heading - across)) - 2 * FREEWAY_CLEARANCE
    if not ramps or width < FREEWAY_WIDTHS[0]:
        return None
    middle, reach = between(first, second, 0.5), max(map(_end, ramps))
    ends = [step(middle, heading, side * reach) for side in (-1, 1)]
    return {"ends": points(ends), "width": round(min(width, FREEWAY_WIDTHS[1]), 1)}


def _end(road: Road) -> float:
    return max(lane.end for lane in road.lanes)


def _edges(lane: Lane) -> tuple[float, float]:
    return lane.offset - lane.width / 2, lane.offset + lane.width / 2


def _with_long_exits(layout: Layout) -> Layout:
    """An exit is modelled for less of its street than the approach beside it. Drawn so, half of
    the street would stop short."""
    roads = list(layout.roads)
    for road, other, *_ in two_way_pairs(layout.roads):
        inbound, outbound = (road, other) if other.to_junction is None else (other, road)
        if outbound.to_junction is None and inbound.from_junction is None:
            far = shapely.Point(inbound.origin).distance(shapely.Point(outbound.origin))
            end = far - min(lane.start for lane in inbound.lanes)
            lanes = tuple(_lengthened(lane, end) for lane in outbound.lanes)
            roads[outbound.lanes[0].road] = replace(outbound, lanes=lanes)
    return replace(layout, roads=tuple(roads))


def _lengthened(lane: Lane, end: float) -> Lane:
    end = max(end, lane.end)
    drops = lane.closed and lane.closed[1] >= lane.end
    return replace(
        lane, end=end, closed=(lane.closed[0], end) if lane.closed and drops else lane.closed
    )


def _curbs(layout: Layout, rings: list[tuple[Point, ...]]) -> list[Outline]:
    """The pavement's edges, but for those across the far ends of the streets."""
    far_ends = [
        shapely.Polygon(strip(road, station - 1.0, station + 1.0, -1.0, road_width(road) + 1.0))
        for road in layout.roads
        for junction, station in (
            (road.from_junction, min(lane.start for lane in road.lanes)),
            (road.to_junction, _end(road)),
        )
        if junction is None
    ]
    edges = shapely.MultiLineString([[*ring, ring[0]] for ring in rings])
    lines = shapely.line_merge(edges.difference(shapely.union_all(far_ends)))
    return [points(line.coords) for line in shapely.get_parts(lines)]
