"""The ground of a replay's scene: pavement, curbs and paint, as plain points in feet."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import shapely

from geopro.drawing.layers import reserved_lanes
from geopro.drawing.view import plan_view
from geopro.layout import Lane, Layout, Point, Road
from geopro.markings import markings
from geopro.pavement import open_stretches, pavement, two_way_pairs
from geopro.plane import road_width, step

Outline = list[list[float]]


def points(given: Iterable[Point]) -> Outline:
    return [[round(x, 2), round(y, 2)] for x, y in given]


def strip(road: Road, start: float, end: float, left: float, right: float) -> Outline:
    """The rectangle between two stations and two offsets of a road."""
    corners = ((start, left), (end, left), (end, right), (start, right))
    return points(step(road.origin, road.heading, *corner) for corner in corners)


def scenery(layout: Layout) -> dict[str, Any]:
    drawn = _with_long_exits(layout)
    paved = pavement(drawn)
    surface = [[area.outline, *area.holes] for area in paved.surface]
    return {
        "junctions": points(junction.centre for junction in layout.junctions),
        "reach": round(0.5 / plan_view(layout, None, 1, 1).scale, 1),
        "pavement": [points(ring) for rings in surface for ring in rings],
        "islands": [points(area.outline) for area in paved.islands],
        "curbs": _curbs(drawn, [ring for rings in surface for ring in rings]),
        "unmodelled": [
            strip(road, _end(road), _end(longer), 0.0, road_width(road))
            for road, longer in zip(layout.roads, drawn.roads, strict=True)
            if _end(longer) > _end(road)
        ],
        "reserved": [
            strip(layout.roads[lane.road], *stretch, *_edges(lane))
            for lane in reserved_lanes(layout)
            for stretch in open_stretches(lane)
        ],
        "paint": [
            {"kind": mark.kind, "points": points(mark.points), "width": mark.width}
            for mark in markings(drawn)
        ],
        "obstructions": [
            {"name": each.name, "outline": points(each.outline)} for each in layout.obstructions
        ],
    }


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
