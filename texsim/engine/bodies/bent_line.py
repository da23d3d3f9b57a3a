"""The centreline of a lane that curves or widens."""

import math
from typing import Final

from texsim.engine.bodies.placement import Piece

SPACING: Final = 2.0
"""ft of station between its points."""


class BentLine(Piece):
    """A chain of points, which runs straight on at both ends. As a `Piece` it is the line that the
    lane would have on a straight road, which says how lanes lie beside each other."""

    def __init__(self, straight: Piece, first: float, points: list[list[float]]) -> None:
        """`first` is the first point's distance. Each is x, y, and the same a foot to the right
        less those, which is more than a foot where the road widens."""
        super().__init__(straight.begin, straight.x, straight.y, straight.heading, 0.0)
        self.is_bent = True
        self.first = first
        self.xs = [point[0] for point in points]
        self.ys = [point[1] for point in points]
        self.right_xs = [point[2] for point in points]
        self.right_ys = [point[3] for point in points]

    def point(self, distance: float) -> tuple[float, float]:
        place = (distance - self.first) / SPACING
        k = min(max(math.floor(place), 0), len(self.xs) - 2)
        x, y = self.xs[k], self.ys[k]
        return x + (place - k) * (self.xs[k + 1] - x), y + (place - k) * (self.ys[k + 1] - y)

    def beside(self, distance: float, right: float) -> tuple[float, float]:
        x, y = self.point(distance)
        place = min(max((distance - self.first) / SPACING, 0.0), len(self.xs) - 1.0)
        k = min(int(place), len(self.xs) - 2)
        xs, ys, share = self.right_xs, self.right_ys, place - k
        right_x, right_y = xs[k] + share * (xs[k + 1] - xs[k]), ys[k] + share * (ys[k + 1] - ys[k])
        return x + right * right_x, y + right * right_y

    def corner_room(self, one: float, other: float, width: float) -> float:
        """ft by which the inside corners of two bodies, centred at these distances, are nearer
        than their bumpers' middles."""
        last = len(self.xs) - 1
        a = min(max(round((one - self.first) / SPACING), 0), last)
        b = min(max(round((other - self.first) / SPACING), 0), last)
        xs, ys = self.right_xs, self.right_ys
        return 0.5 * width * abs(xs[a] * ys[b] - ys[a] * xs[b]) / math.hypot(xs[a], ys[a])
