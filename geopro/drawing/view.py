"""Which part of the ground a panel shows."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from geopro.layout import Layout, Point
from geopro.mirror import KEEP_RIGHT, Mirror
from geopro.pavement import TAPER
from geopro.plane import lane_point

APPROACH_SHOWN = 130.0
"""ft of each leg that a plan shows at the least."""
FURTHEST_SHOWN = 600.0
DETAIL_MARGIN = 34.0
"""ft beyond the stop lines in the enlarged view, to take in the arrows."""


@dataclass(frozen=True)
class View:
    centre: Point
    scale: float
    """Pixels per ft."""
    width: int
    height: int
    mirror: Mirror = KEEP_RIGHT

    def pixel(self, point: Point) -> Point:
        return (
            self.width / 2 + self.mirror.x(point[0] - self.centre[0]) * self.scale,
            self.height / 2 - (point[1] - self.centre[1]) * self.scale,
        )

    def pixels(self, points: Iterable[Point]) -> list[Point]:
        return [self.pixel(point) for point in points]

    def shows(self, pixels: Sequence[Point]) -> bool:
        """Whether the box around some pixels reaches into the panel."""
        xs, ys = [x for x, _ in pixels], [y for _, y in pixels]
        return max(xs) >= 0 and min(xs) <= self.width and max(ys) >= 0 and min(ys) <= self.height


def plan_view(layout: Layout, reach: float | None, width: int, height: int) -> View:
    centres = [junction.centre for junction in layout.junctions]
    return fit(centres, reach or _reach(layout), width, height, layout.mirror)


def detail_view(layout: Layout, junction: int, width: int, height: int) -> View:
    """Just the paths of one junction."""
    ends = [
        lane_point(layout.roads[lane.road], lane, station)
        for path in layout.paths
        if path.junction == junction
        for lane, station in ((path.source, path.source.end), (path.target, path.target.start))
    ]
    shown = ends or [layout.junctions[junction].centre]
    return fit(shown, DETAIL_MARGIN, width, height, layout.mirror)


def fit(
    points: Sequence[Point], margin: float, width: int, height: int, mirror: Mirror = KEEP_RIGHT
) -> View:
    xs, ys = [x for x, _ in points], [y for _, y in points]
    scale = min(width / (max(xs) - min(xs) + 2 * margin), height / (max(ys) - min(ys) + 2 * margin))
    return View(((min(xs) + max(xs)) / 2, (min(ys) + max(ys)) / 2), scale, width, height, mirror)


def _reach(layout: Layout) -> float:
    """Far enough to show the stop lines, the bays with their tapers, and the obstructions."""

    def away(point: Point) -> float:
        return min(math.dist(point, junction.centre) for junction in layout.junctions)

    wanted = [min(map(away, each.outline)) + 40.0 for each in layout.obstructions]
    for road in layout.roads:
        for lane in road.lanes:
            for station in lane.closed or ():
                if lane.start < station < lane.end:
                    wanted.append(away(lane_point(road, lane, station)) + TAPER * lane.width + 30)
    least = max(away(point) for each in layout.junctions for point in each.outline) + APPROACH_SHOWN
    return max([least, *(reach for reach in wanted if reach <= FURTHEST_SHOWN)])
