"""Sight tables: how far up each crossing road an approaching driver can see."""

import math
from collections.abc import Sequence
from itertools import permutations

from geopro.layout import SIGHT_INTERVAL, Obstruction, Point, Road, SightTable
from geopro.plane import TOUCH, between, clip, edges, relative, road_width, step

PARALLEL = math.sin(math.radians(10.0)) - TOUCH
"""Roads closer to parallel than this look along each other, and have no table."""


def sight_tables(
    roads: Sequence[Road], obstructions: Sequence[Obstruction]
) -> tuple[SightTable, ...]:
    """A table for each ordered pair of roads into one junction, if anything hides the second."""
    tables = []
    for (index, viewer), (seen_index, seen) in permutations(enumerate(roads), 2):
        if not obstructions or viewer.to_junction is None or viewer.to_junction != seen.to_junction:
            continue
        if abs(math.sin(seen.heading - viewer.heading)) < PARALLEL:
            continue
        sections = math.ceil(stop_station(viewer) / SIGHT_INTERVAL - TOUCH)
        eyes = [upstream_point(viewer, (k + 0.5) * SIGHT_INTERVAL) for k in range(sections)]
        visible = tuple(
            min(_visible(eye, viewer, seen, each.outline) for each in obstructions) for eye in eyes
        )
        if min(visible) < stop_station(seen) - TOUCH:
            tables.append(SightTable(index, seen_index, visible))
    return tuple(tables)


def stop_station(road: Road) -> float:
    """The road's foremost stop line."""
    return max(lane.end for lane in road.lanes)


def upstream_point(road: Road, distance: float) -> Point:
    """The point midway across a road's lanes, `distance` ft short of its stop line."""
    return step(road.origin, road.heading, stop_station(road) - distance, road_width(road) / 2)


def _visible(eye: Point, viewer: Road, seen: Road, outline: Sequence[Point]) -> float:
    """How far upstream of its stop line `seen` is in unbroken view past one obstruction."""
    length = stop_station(seen)
    frame = (upstream_point(seen, 0.0), seen.heading + math.pi)
    eye_up, eye_aside = relative(eye, *frame)
    if abs(eye_aside) < TOUCH:
        return length
    # The ray through a point at (depth, spread) meets the seen road `spread / depth` upstream.
    # Depth runs from 0 at the eye to 1 at that road.
    points = []
    for up, aside in (relative(point, *frame) for point in outline):
        depth = 1 - aside / eye_aside
        points.append((depth, up - eye_up * (1 - depth)))
    if len(points) == 1:
        depth, spread = points[0]
        sides = [relative(p, eye, viewer.heading)[1] for p in (outline[0], seen.origin)]
        in_the_corner = TOUCH < depth <= 1 and sides[0] * sides[1] > 0
        return min(max(spread / depth, 0.0), length) if in_the_corner else length
    visible = length
    for start, end in edges(points):
        margins = [(depth - TOUCH, 1 - depth, spread) for depth, spread in (start, end)]
        for fraction in clip(list(zip(*margins, strict=True))) or ():
            depth, spread = between(start, end, fraction)
            visible = min(visible, max(spread / depth, 0.0))
    return visible
