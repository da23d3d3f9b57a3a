"""Sight tables: how far up each crossing road an approaching driver can see."""

import math
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise, permutations

from geopro.layout import SIGHT_INTERVAL, Obstruction, Point, Road, SightTable
from geopro.plane import TOUCH, Pose, between, clip, main_lanes, relative, road_pose

PARALLEL = math.sin(math.radians(10.0)) - TOUCH
"""Roads closer to parallel than this look along each other, and have no table."""
CURVE_STRIDE = 10
"""ft between the points of a curved road that are looked for."""
FEW_SIDES = 8
"""Of an outline, that are looked at one by one. It affects only speed."""


class _Run:
    """Consecutive sides of an outline, in ft upstream and aside of a road's stop line.

    Their bounding box lets most of a detailed outline be passed over.
    """

    def __init__(self, points: list[Point]) -> None:
        self.points = points
        ups, asides = zip(*points, strict=True)
        self.box = (min(ups), max(ups), min(asides), max(asides))

    @cached_property
    def halves(self) -> list["_Run"]:
        middle = len(self.points) // 2
        return [_Run(self.points[: middle + 1]), _Run(self.points[middle:])]


def sight_tables(
    roads: Sequence[Road], obstructions: Sequence[Obstruction]
) -> tuple[SightTable, ...]:
    """A table for each ordered pair of roads into one junction, if anything hides the second."""
    tables = []
    outlines: dict[int, list[_Run]] = {}
    for (index, viewer), (seen_index, seen) in permutations(enumerate(roads), 2):
        if not obstructions or viewer.to_junction is None or viewer.to_junction != seen.to_junction:
            continue
        if abs(math.sin(seen.heading - viewer.heading)) < PARALLEL:
            continue
        sections = math.ceil(stop_station(viewer) / SIGHT_INTERVAL - TOUCH)
        eyes = [upstream_point(viewer, (k + 0.5) * SIGHT_INTERVAL) for k in range(sections)]
        if seen_index not in outlines:
            outlines[seen_index] = [] if seen.axis else _outlines(obstructions, seen)
        posts = [each.outline[0] for each in obstructions if len(each.outline) == 1]
        visible = tuple(_visible(eye, viewer, seen, posts, outlines[seen_index]) for eye in eyes)
        if seen.axis:
            visible = tuple(map(min, visible, _round_curve(eyes, seen, obstructions)))
        if min(visible) < stop_station(seen) - TOUCH:
            tables.append(SightTable(index, seen_index, visible))
    return tuple(tables)


def stop_station(road: Road) -> float:
    """The road's foremost stop line."""
    return max(lane.end for lane in main_lanes(road))


def upstream_point(road: Road, distance: float) -> Point:
    """The point midway across a road's lanes, `distance` ft short of its stop line."""
    curb = main_lanes(road)[-1]
    return road_pose(road, stop_station(road) - distance, (curb.offset + curb.width / 2) / 2)[0]


def _frame(seen: Road) -> Pose:
    return upstream_point(seen, 0.0), seen.heading + math.pi


def _outlines(obstructions: Sequence[Obstruction], seen: Road) -> list[_Run]:
    frame = _frame(seen)
    closed = ([*each.outline, each.outline[0]] for each in obstructions if len(each.outline) > 1)
    return [_Run([relative(point, *frame) for point in outline]) for outline in closed]


def _visible(
    eye: Point, viewer: Road, seen: Road, posts: list[Point], outlines: list[_Run]
) -> float:
    """How far upstream of its stop line `seen` is in unbroken view."""
    visible, frame = stop_station(seen), _frame(seen)
    placed = relative(eye, *frame)
    if abs(placed[1]) < TOUCH:
        return visible
    road_side = relative(seen.origin, eye, viewer.heading)[1]
    for post in posts:
        depth, spread = _sighted(placed, relative(post, *frame))
        if TOUCH < depth <= 1 and relative(post, eye, viewer.heading)[1] * road_side > 0:
            visible = min(visible, max(spread / depth, 0.0))
    return _past_runs(placed, outlines, visible)


def _sighted(eye: Point, point: Point) -> Point:
    """A point's depth, from 0 at the eye to 1 at the seen road, and its spread. The ray through it
    meets that road `spread / depth` upstream."""
    depth = 1 - point[1] / eye[1]
    return depth, point[0] - eye[0] * (1 - depth)


def _past_runs(eye: Point, runs: list[_Run], visible: float) -> float:
    """`visible`, shortened by whichever of the runs hide more."""
    for least, index in sorted((_least_view(eye, run), k) for k, run in enumerate(runs)):
        if least >= visible:
            break
        run = runs[index]
        if len(run.points) > FEW_SIDES + 1:
            visible = _past_runs(eye, run.halves, visible)
            continue
        for start, end in pairwise(_sighted(eye, point) for point in run.points):
            margins = [(depth - TOUCH, 1 - depth, spread) for depth, spread in (start, end)]
            for fraction in clip(list(zip(*margins, strict=True))) or ():
                depth, spread = between(start, end, fraction)
                visible = min(visible, max(spread / depth, 0.0))
    return visible


def _least_view(eye: Point, run: _Run) -> float:
    """No less than this can be seen past anything in the run's box."""
    low, high, one_side, other_side = run.box
    near, far = sorted((1 - one_side / eye[1], 1 - other_side / eye[1]))
    near, far = max(near, TOUCH), min(far, 1.0)
    if near > far or high < min(eye[0] * (1 - near), eye[0] * (1 - far)):
        return math.inf
    beyond = low - eye[0]
    return max(eye[0] + min(beyond / near, beyond / far) - TOUCH, 0.0)


def _round_curve(eyes: list[Point], seen: Road, obstructions: Sequence[Obstruction]) -> list[float]:
    """How far up a curved road each eye sees past the walls and buildings."""
    import shapely  # Slow to load, and straight roads do without

    length = stop_station(seen)
    closed = ([*each.outline, each.outline[0]] for each in obstructions if len(each.outline) > 1)
    walls = shapely.MultiLineString(list(closed))
    shapely.prepare(walls)
    points = [upstream_point(seen, each) for each in range(0, math.ceil(length), CURVE_STRIDE)]
    found = []
    for eye in eyes:
        hidden = shapely.intersects(walls, shapely.linestrings([[eye, each] for each in points]))
        found.append(
            max(0.0, CURVE_STRIDE * (int(hidden.argmax()) - 0.5)) if hidden.any() else length
        )
    return found
