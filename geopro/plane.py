"""Points along roads, tangents and arcs, and the little vector algebra that they need."""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise

from geopro.layout import Lane, Path, Point, Road, Segment, Stretch

Pose = tuple[Point, float]
"""A position and a heading."""

TOUCH = 1e-6
"""ft; anything shorter is rounding."""
CURVE_SPACING = 3.0
"""ft between the points of a line along a curved road."""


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
    return chain_pose(path.segments, distance)


def chain(start: Pose, shape: Iterable[tuple[float, float]]) -> tuple[Segment, ...]:
    """Segments end to end, from the length and curvature of each. Empty ones are left out."""
    segments = []
    for length, curvature in shape:
        if length > TOUCH:
            segments.append(Segment(*start, length, curvature))
            start = segment_pose(segments[-1], length)
    return tuple(segments)


def chain_length(segments: Iterable[Segment]) -> float:
    return sum(segment.length for segment in segments)


def chain_pose(segments: Sequence[Segment], distance: float) -> Pose:
    for segment in segments[:-1]:
        if distance <= segment.length:
            return segment_pose(segment, distance)
        distance -= segment.length
    return segment_pose(segments[-1], distance)


def reversed_chain(segments: Sequence[Segment]) -> tuple[Segment, ...]:
    """The same curve, travelled the other way."""
    point, heading = segment_pose(segments[-1], segments[-1].length)
    shape = ((each.length, -each.curvature) for each in reversed(segments))
    return chain((point, heading + math.pi), shape)


def _stretch_at(road: Road, station: float) -> tuple[Stretch, float]:
    """The stretch of a curved road that is nearest a station, and how far through it that is."""
    stretch = next((each for each in road.axis if station <= each.end), road.axis[-1])
    return stretch, min(max((station - stretch.start) / (stretch.end - stretch.start), 0.0), 1.0)


def widening_at(road: Road, station: float) -> float:
    if not road.axis:
        return 1.0
    stretch, share = _stretch_at(road, station)
    first, last = stretch.widening
    return first + (last - first) * share * share * (3 - 2 * share)


def road_pose(road: Road, station: float, right: float = 0.0) -> Pose:
    """The point at a station and an offset from a road's axis, and the axis's heading there."""
    if not road.axis:
        return step(road.origin, road.heading, station, right), road.heading
    stretch, share = _stretch_at(road, station)
    point, heading = segment_pose(stretch.segment, share * stretch.segment.length)
    beyond = station - min(max(station, stretch.start), stretch.end)
    return step(point, heading, beyond, right * widening_at(road, station)), heading


def branch_station(lane: Lane) -> float:
    """Where a slip lane parts from its road; for any other lane, its end."""
    return lane.end - chain_length(lane.branch)


def lane_pose(road: Road, lane: Lane, station: float, right: float = 0.0) -> Pose:
    """The same from a lane's centreline."""
    if not lane.branch or station <= branch_station(lane):
        return road_pose(road, station, lane.offset + right)
    point, heading = chain_pose(lane.branch, station - branch_station(lane))
    return step(point, heading, 0.0, right), heading


def lane_point(road: Road, lane: Lane, station: float) -> Point:
    """The point on a lane's centreline at a station of its road."""
    return lane_pose(road, lane, station)[0]


def bends_between(road: Road, lane: Lane | None = None) -> tuple[float, float] | None:
    """The stations outside which a road, or one of its lanes, is straight. None if all of it is."""
    ends = [station for each in road.axis for station in (each.start, each.end)]
    if lane and lane.branch:
        ends += [branch_station(lane), lane.end]
    return (min(ends), max(ends)) if ends else None


def line_on(road: Road, corners: Sequence[Point], lane: Lane | None = None) -> list[Point]:
    """On the ground, a line through stations and offsets from the axis. It follows any curve of
    the road, or of `lane`."""
    bends = bends_between(road, lane)
    places = [corners[0]]
    for start, end in pairwise(corners):
        if bends and start[0] != end[0]:
            low, high = max(bends[0], min(start[0], end[0])), min(bends[1], max(start[0], end[0]))
            count = math.ceil((high - low) / CURVE_SPACING)
            stations = [low + (high - low) * k / count for k in range(count + 1) if count > 0]
            shares = sorted((at - start[0]) / (end[0] - start[0]) for at in stations)
            places += [between(start, end, share) for share in shares if TOUCH < share < 1 - TOUCH]
        places.append(end)
    if lane and lane.branch:
        return [lane_pose(road, lane, at, right - lane.offset)[0] for at, right in places]
    return [road_pose(road, *place)[0] for place in places]


def outline_on(road: Road, corners: Sequence[Point], lane: Lane | None = None) -> list[Point]:
    """The same for a polygon."""
    return line_on(road, [*corners, corners[0]], lane)[:-1]


def main_lanes(road: Road) -> tuple[Lane, ...]:
    """A road's lanes but for a slip lane."""
    return tuple(lane for lane in road.lanes if not lane.branch)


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
