"""Points along roads, tangents and arcs, and the little vector algebra that they need."""

import math
from collections.abc import Sequence

from geopro.layout import Lane, Path, Point, Road, Segment

Pose = tuple[Point, float]
"""A position and a heading."""

TOUCH = 1e-6
"""ft; anything shorter is rounding."""


def step(point: Point, heading: float, ahead: float, right: float = 0.0) -> Point:
    """The point so far ahead of, and to the right of, a pose."""
    cos, sin = math.cos(heading), math.sin(heading)
    return (point[0] + ahead * cos + right * sin, point[1] + ahead * sin - right * cos)


def relative(point: Point, origin: Point, heading: float) -> tuple[float, float]:
    """How far a point is ahead of, and to the right of, a pose: the inverse of `step`."""
    cos, sin = math.cos(heading), math.sin(heading)
    dx, dy = point[0] - origin[0], point[1] - origin[1]
    return (dx * cos + dy * sin, dx * sin - dy * cos)


def direction(start: Point, end: Point) -> float:
    return math.atan2(end[1] - start[1], end[0] - start[0])


def between(start: Point, end: Point, fraction: float) -> Point:
    return (start[0] + fraction * (end[0] - start[0]), start[1] + fraction * (end[1] - start[1]))


def wrap(angle: float) -> float:
    """The same angle, from -pi to pi."""
    return math.remainder(angle, math.tau)


def chord(start: Point, end: Point) -> Segment:
    return Segment(start, direction(start, end), math.dist(start, end), 0.0)


def arc_centre(arc: Segment) -> Point:
    return step(arc.start, arc.heading, 0.0, -1.0 / arc.curvature)


def segment_pose(segment: Segment, distance: float) -> Pose:
    if segment.curvature == 0.0:
        return step(segment.start, segment.heading, distance), segment.heading
    half = segment.curvature * distance / 2
    span = 2 * math.sin(half) / segment.curvature
    return step(segment.start, segment.heading + half, span), segment.heading + 2 * half


def path_pose(path: Path, distance: float) -> Pose:
    """The point and heading `distance` ft along a path from its stop line."""
    for segment in path.segments[:-1]:
        if distance <= segment.length:
            return segment_pose(segment, distance)
        distance -= segment.length
    return segment_pose(path.segments[-1], distance)


def lane_point(road: Road, lane: Lane, station: float) -> Point:
    """The point on a lane's centreline at a station of its road."""
    return step(road.origin, road.heading, station, lane.offset)


def road_width(road: Road) -> float:
    return road.lanes[-1].offset + road.lanes[-1].width / 2


def trace(segments: Sequence[Segment], spacing: float) -> list[Point]:
    """Points along a chain of segments, at most `spacing` ft apart and including both ends."""
    points = [segments[0].start]
    for segment in segments:
        count = max(1, math.ceil(segment.length / spacing - TOUCH))
        points += [segment_pose(segment, segment.length * (k + 1) / count)[0] for k in range(count)]
    return points


def clip(margins: Sequence[tuple[float, float]]) -> tuple[float, float] | None:
    """The fractions of a straight line between which no margin is negative, if there are any.

    Each margin varies linearly along the line, and is given by its values at the two ends.
    """
    first, last = 0.0, 1.0
    for at_start, at_end in margins:
        if at_start < 0 and at_end < 0:
            return None
        if at_start < 0:
            first = max(first, at_start / (at_start - at_end))
        elif at_end < 0:
            last = min(last, at_start / (at_start - at_end))
    return (first, last) if first <= last else None


def edges(outline: Sequence[Point]) -> list[tuple[Point, Point]]:
    """The sides of a polygon. A single point has one side, of no length."""
    return list(zip(outline, [*outline[1:], outline[0]], strict=True))
