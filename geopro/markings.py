"""Paint on the pavement, as plain lines and polygons in feet for any renderer."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise, product
from typing import Literal

from geopro.layout import Circle, Lane, Layout, Point, Road, Segment, Turn
from geopro.pavement import SEAM, as_marked, open_stretches, two_way_pairs
from geopro.plane import CURVE_SPACING, branch_station, direction, line_on, path_pose, step, trace
from geopro.roundabout.islands import lane_lines

MarkingKind = Literal["lane line", "centre line", "stop line", "arrow", "rail", "bicycle"]

LINE_WIDTH = 0.5
STOP_LINE_WIDTH = 2.0
DOTS = 3
"""To a lane, in the line at the entry to a roundabout."""
DASH = 10.0
DASH_PERIOD = 40.0
SOLID_BEFORE_STOP_LINE = 50.0
ARROW_SETBACK = 28.0
BEHIND_CROSSWALK = 62.0
"""ft from the stop line back to the tail of an arrow, and where a crosswalk may lie between."""
GAUGE = 4.71
RAIL_WIDTH = 0.4
SYMBOL_SPACING = 150.0
SYMBOL_SETBACK = 45.0
"""ft between the symbols of a bicycle lane, and from its end at a junction to the nearest."""

# Arrows are drawn larger than real ones, to be read on a plan. Their points are ft ahead of the
# tail and to the right of the lane's centreline, in a 12 ft lane.
_SHAFT_WIDTH = 0.9
_HEAD_LENGTH = 2.8
_HEAD_WIDTH = 3.2
_LEFT = [(0.0, 0.0), *trace([Segment((6.0, 0.0), 0.0, 3.8, -1 / 3.2)], 0.8)]
_SHAFTS: dict[Turn, list[Point]] = {
    "U": [(0.0, 0.0), *trace([Segment((3.5, 0.0), 0.0, 1.6 * math.pi, -1 / 1.6)], 0.6), (3, -3.2)],
    "L": _LEFT,
    "T": [(0.0, 0.0), (13.5, 0.0)],
    "R": [(ahead, -right) for ahead, right in _LEFT],
}

# A bicycle seen from its side, lying along a 6 ft lane: its wheels, frame, handlebar and saddle.
_BICYCLE: list[list[Point]] = [
    *(trace([Segment((hub, -0.6), 0.0, 1.3 * math.tau, 1 / 1.3)], 0.7) for hub in (-2.2, 2.2)),
    [(-0.9, -1.1), (-2.2, 0.7), (-0.3, 0.7), (1.5, -1.1), (-0.9, -1.1), (-0.3, 0.7)],
    [(2.2, 0.7), (1.2, -1.9), (2.0, -1.9)],
    [(-1.5, -1.6), (-0.5, -1.6)],
]
_BICYCLE_LINE = 0.3


@dataclass(frozen=True)
class Marking:
    """Centre lines are yellow, rails steel and the rest white. Each dash is one marking."""

    kind: MarkingKind
    points: tuple[Point, ...]
    width: float
    """Of the line through the points; 0 means that they outline a filled polygon."""


def markings(layout: Layout) -> tuple[Marking, ...]:
    """Lane lines, centre lines, stop lines, turn arrows, rails and bicycle symbols."""
    layout = as_marked(layout)
    circle = next((area.circle for area in layout.junctions if area.circle), None)
    found = list(_round_circle(layout, circle) if circle else _centre_lines(layout.roads))
    for road in layout.roads:
        for left, right in pairwise(road.lanes):
            found += _lane_lines(road, left, right)
        for lane in road.lanes:
            if lane.users == frozenset({"bicycle"}):
                found += _bicycles(road, lane)
            if turns := {path.turn for path in layout.paths if path.source == lane}:
                setback = BEHIND_CROSSWALK if circle or lane.branch else ARROW_SETBACK
                found += _stop_line(road, lane, DOTS if circle else 1)
                if lane.users != frozenset({"rail"}):
                    found += _arrows(road, lane, sorted(turns), setback)
    return (*found, *_rails(layout))


def _rails(layout: Layout) -> Iterator[Marking]:
    """Along the lanes that name rail among their users, and the paths between two of them."""
    tracks = [lane for road in layout.roads for lane in road.lanes if "rail" in (lane.users or ())]
    for lane, side in product(tracks, (-GAUGE / 2, GAUGE / 2)):
        for stretch in open_stretches(lane):
            ends = [(at, lane.offset + side) for at in stretch]
            yield _along(layout.roads[lane.road], "rail", ends, RAIL_WIDTH, lane)
    for path, side in product(layout.paths, (-GAUGE / 2, GAUGE / 2)):
        if all("rail" in (lane.users or ()) for lane in (path.source, path.target)):
            count = math.ceil(path.length / CURVE_SPACING) if path.radius else 1
            poses = (path_pose(path, path.length * k / count) for k in range(count + 1))
            yield Marking("rail", tuple(step(*pose, 0.0, side) for pose in poses), RAIL_WIDTH)


def _bicycles(road: Road, lane: Lane) -> Iterator[Marking]:
    scale = min(1.0, lane.width / 6.0)
    for start, end in open_stretches(lane):
        for k in range(math.ceil((end - start - 1.2 * SYMBOL_SETBACK) / SYMBOL_SPACING)):
            along = SYMBOL_SETBACK + k * SYMBOL_SPACING
            at = start + along if road.to_junction is None else end - along
            for line in _BICYCLE:
                points = [(at + x * scale, lane.offset + y * scale) for x, y in line]
                yield _along(road, "bicycle", points, _BICYCLE_LINE * scale, lane)


def _round_circle(layout: Layout, circle: Circle) -> Iterator[Marking]:
    """The yellow lines part round each splitter island."""
    for one, other, *_ in two_way_pairs(layout.roads):
        for road in (one, other):
            for stretch in open_stretches(road.lanes[0]):
                yield _along(road, "centre line", [(at, LINE_WIDTH) for at in stretch], LINE_WIDTH)
    for line, solid in lane_lines(layout, circle):
        dots = [line[k : k + 2] for k in range(0, len(line) - 1, 3)]
        yield from (Marking("lane line", tuple(x), LINE_WIDTH) for x in ([line] if solid else dots))


def _along(
    road: Road, kind: MarkingKind, points: Sequence[Point], width: float, lane: Lane | None = None
) -> Marking:
    return Marking(kind, tuple(line_on(road, points, lane)), width)


def _common(
    stretches: Sequence[tuple[float, float]], others: Sequence[tuple[float, float]]
) -> list[tuple[float, float]]:
    shared = ((max(a[0], b[0]), min(a[1], b[1])) for a, b in product(stretches, others))
    return [(start, end) for start, end in shared if start < end]


def _centre_lines(roads: Sequence[Road]) -> Iterator[Marking]:
    """A double line where opposing lanes have nothing between them."""
    for road, other, _, _, median in two_way_pairs(roads):
        if median > SEAM:
            continue
        far = math.dist(road.origin, other.origin)
        opposing = [(far - last, far - first) for first, last in open_stretches(other.lanes[0])]
        if opposing[0][1] == far - other.lanes[0].start:
            # It runs up to the stop line, even where the exit starts further out.
            opposing[0] = (opposing[0][0], math.inf)
        both_open = _common(open_stretches(road.lanes[0]), opposing)
        for (first, last), side in product(both_open, (-1, 1)):
            offset = side * LINE_WIDTH
            yield _along(road, "centre line", [(first, offset), (last, offset)], LINE_WIDTH)


def _lane_lines(road: Road, left: Lane, right: Lane) -> Iterator[Marking]:
    """Broken, but solid before a stop line and along a bay."""
    offset = left.offset + left.width / 2
    for start, end in _common(open_stretches(left), open_stretches(right)):
        solid, reaches_line = 0.0, end == min(left.end, right.end)
        end = min(end, branch_station(right))
        if road.to_junction is not None and reaches_line:
            is_bay = start > max(left.start, right.start)
            solid = end - start if is_bay else min(SOLID_BEFORE_STOP_LINE, end - start)
            yield _along(road, "lane line", [(end - solid, offset), (end, offset)], LINE_WIDTH)
        for k in range(1, int((end - solid - start) / DASH_PERIOD) + 1):
            tail = end - solid - k * DASH_PERIOD if solid else start + (k - 1) * DASH_PERIOD
            yield _along(road, "lane line", [(tail, offset), (tail + DASH, offset)], LINE_WIDTH)


def _stop_line(road: Road, lane: Lane, pieces: int) -> Iterator[Marking]:
    station, left = lane.end - STOP_LINE_WIDTH / 2, lane.offset - lane.width / 2
    length = lane.width / (2 * pieces - 1)
    for k in range(pieces):
        ends = [(station, left + (2 * k + end) * length) for end in (0, 1)]
        yield _along(road, "stop line", ends, STOP_LINE_WIDTH, lane)


def _arrows(road: Road, lane: Lane, turns: Sequence[Turn], setback: float) -> Iterator[Marking]:
    scale = min(1.0, lane.width / 12.0)
    tail = lane.end - setback * scale
    if tail < open_stretches(lane)[-1][0]:
        return
    # An arrow that turns one way only is shifted the other, to sit in the middle of its lane.
    shift = 1.5 * (("L" in turns or "U" in turns) - ("R" in turns))

    def placed(points: Sequence[Point]) -> list[Point]:
        return [(tail + x * scale, lane.offset + (y + shift) * scale) for x, y in points]

    for turn in turns:
        shaft = _SHAFTS[turn]
        neck, heading = shaft[-1], direction(shaft[-2], shaft[-1])
        barbs = [step(neck, heading, -0.1, side * _HEAD_WIDTH / 2) for side in (-1, 1)]
        yield _along(road, "arrow", placed(shaft), _SHAFT_WIDTH * scale, lane)
        yield _along(road, "arrow", placed([*barbs, step(neck, heading, _HEAD_LENGTH)]), 0.0, lane)
