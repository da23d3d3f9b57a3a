"""Where two tangents or arcs cross, and where they come closest. All in closed form."""

import math
from collections.abc import Iterator

from geopro.layout import Point, Segment
from geopro.plane import TOUCH, arc_centre, direction, relative, segment_pose, step, wrap


def crossings(one: Segment, other: Segment) -> Iterator[tuple[float, float]]:
    """The distances along both segments of each point that they share."""
    for point in _meetings(one, other):
        here, there = _along(one, point), _along(other, point)
        if -TOUCH <= here <= one.length + TOUCH and -TOUCH <= there <= other.length + TOUCH:
            yield here, there


def approaches(one: Segment, other: Segment) -> Iterator[tuple[float, float, float]]:
    """Candidates for the closest approach of two segments that do not cross.

    Each is the gap and the distances along both. The least is at an end of one segment, or on a
    line that is normal to both.
    """
    for here in _candidates(one, other):
        gap, there = nearest(other, segment_pose(one, here)[0])
        yield gap, here, there
    for there in _candidates(other, one):
        gap, here = nearest(one, segment_pose(other, there)[0])
        yield gap, here, there


def nearest(segment: Segment, point: Point) -> tuple[float, float]:
    """The gap from a point to a segment, and the distance along it of its nearest point."""
    distance = min(max(_along(segment, point), 0.0), segment.length)
    return math.dist(point, segment_pose(segment, distance)[0]), distance


def _along(segment: Segment, point: Point) -> float:
    """The distance along a segment, extended both ways, of the foot of a point."""
    ahead, right = relative(point, segment.start, segment.heading)
    if segment.curvature == 0.0:
        return ahead
    bend = abs(segment.curvature)
    swept = math.atan2(ahead * bend, 1 + right * segment.curvature)
    middle = segment.length * bend / 2
    return (middle + wrap(swept - middle)) / bend


def _candidates(one: Segment, other: Segment) -> Iterator[float]:
    yield 0.0
    yield one.length
    if other.curvature:
        centre = arc_centre(other)
        yield nearest(one, centre)[1]
        if one.curvature:
            x, y = arc_centre(one)
            yield nearest(one, (2 * x - centre[0], 2 * y - centre[1]))[1]


def _meetings(one: Segment, other: Segment) -> list[Point]:
    """Where the whole lines or circles of two segments meet."""
    if one.curvature and other.curvature:
        return _circles_meet(one, other)
    line, curve = (other, one) if one.curvature else (one, other)
    if curve.curvature:
        ahead, right = relative(arc_centre(curve), line.start, line.heading)
        square = curve.curvature**-2 - right * right
        spans = (-math.sqrt(square), math.sqrt(square)) if square > 0 else ()
        return [step(line.start, line.heading, ahead + span) for span in spans]
    sine = math.sin(curve.heading - line.heading)
    if abs(sine) < 1e-9:
        return []
    _, right = relative(curve.start, line.start, line.heading)
    return [step(curve.start, curve.heading, right / sine)]


def _circles_meet(one: Segment, other: Segment) -> list[Point]:
    centre, far_centre = arc_centre(one), arc_centre(other)
    apart = math.dist(centre, far_centre)
    if apart < TOUCH:
        return []
    ahead = (apart * apart + one.curvature**-2 - other.curvature**-2) / (2 * apart)
    square = one.curvature**-2 - ahead * ahead
    spans = (-math.sqrt(square), math.sqrt(square)) if square > 0 else ()
    return [step(centre, direction(centre, far_centre), ahead, span) for span in spans]
