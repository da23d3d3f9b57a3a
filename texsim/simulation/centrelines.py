"""Centrelines as straight pieces, and the place on one that is nearest to a point. Feet."""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

from shapely import LineString

Point = tuple[float, float]
SPACING = 2.0
"""ft between the points at which a line is tried for curves."""


class Nearest(NamedTuple):
    station: float
    """Beyond either end of the line, it runs on along the piece there."""
    distance: float
    """To the line itself."""
    aside: float
    """At right angles to that piece."""
    alignment: float
    """The cosine of the angle between the line and the heading that was given."""


class Centreline:
    def __init__(self, points: Sequence[Point], stations: Sequence[float]) -> None:
        self.points, self.stations = points, stations
        self.start, self.end = stations[0], stations[-1]
        self._pieces = [
            (*one, (two[0] - one[0]) / length, (two[1] - one[1]) / length, length, begin, end)
            for (one, two), (begin, end) in zip(pairwise(points), pairwise(stations), strict=True)
            if (length := math.dist(one, two))
        ]

    @classmethod
    def traced(
        cls, point: Callable[[float], Point], start: float, end: float, tolerance: float
    ) -> "Centreline":
        """Through as few of a line's points as keep within `tolerance` of it."""
        count = max(1, math.ceil(abs(end - start) / SPACING))
        stations = (start + (end - start) * k / count for k in range(count + 1))
        # The station rides along as a height, which simplifying keeps and takes no notice of.
        line = LineString([(*point(station), station) for station in stations])
        kept = list(line.simplify(tolerance).coords)
        return cls([(each[0], each[1]) for each in kept], [each[-1] for each in kept])

    def nearest(self, x: float, y: float, east: float, north: float) -> Nearest:
        """`east` and `north` make a unit vector."""
        best = Nearest(self.start, math.inf, math.inf, -1.0)
        for from_x, from_y, cos, sin, length, begin, end in self._pieces:
            dx, dy = x - from_x, y - from_y
            along, aside = dx * cos + dy * sin, abs(dx * sin - dy * cos)
            distance = math.hypot(aside, max(-along, along - length, 0.0))
            if distance < best.distance:
                station = begin + along / length * (end - begin)
                best = Nearest(station, distance, aside, east * cos + north * sin)
        return best
