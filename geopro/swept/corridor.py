"""The room to each side of a driver's way, as far as the first curb or queue.

What lies beyond a narrow median is left out, so a body that crosses one is ever farther out of
bounds, and a search is pushed back to the right side of it.
"""

from dataclasses import dataclass, replace

import numpy as np
import shapely

from geopro.swept.tracking import Floats, Points

STRIDE = 3.0
"""ft between the points of a way."""
LOOKS = 2
"""To each side, in a stride."""
FARTHEST = 45.0
"""ft to each side within which a driver looks for room."""
ALIKE = 0.2
"""ft within which two corridors are the same."""
SMOOTHING = 0.04
"""ft by which a corridor's outline may be straightened."""


class Ground:
    """An area, with a quick way back to it."""

    def __init__(self, area: shapely.Geometry) -> None:
        self.area = area
        shapely.prepare(area)
        rings = shapely.get_rings(shapely.get_parts(area))
        corners, ring = shapely.get_coordinates(rings, return_index=True)
        ends = corners[:, 0] + 1j * corners[:, 1]
        joined = (ring[1:] == ring[:-1]) & (ends[1:] != ends[:-1])
        self.starts, self.sides = ends[:-1][joined], np.diff(ends)[joined]

    def way_back(self, points: Points) -> Points:
        """From each point to the nearest one of the area; 0 for those on it."""
        back = np.zeros_like(points)
        off = ~shapely.intersects_xy(self.area, points.real, points.imag)
        if off.any():
            to_start = self.starts - points[off][:, None]
            along = (to_start * (-1.0 / self.sides)).real.clip(0.0, 1.0)
            to_side = to_start + along * self.sides
            nearest = (to_side.real**2 + to_side.imag**2).argmin(axis=1)
            back[off] = to_side[np.arange(len(nearest)), nearest]
        return back

    def room_beside(self, points: Points, lefts: Points) -> tuple[Floats, Floats]:
        """ft from each point to the first edge on its left, and on its right."""
        across, level = lefts.conj()[:, None], (points * lefts.conj()).imag[:, None]
        before, after = ((each * across).imag for each in (self.starts, self.starts + self.sides))
        look, edge = np.nonzero((before < level) != (after < level))
        share = (level[look, 0] - before[look, edge]) / (after[look, edge] - before[look, edge])
        at = ((self.starts[edge] + share * self.sides[edge] - points[look]) * across[look, 0]).real
        left, right = np.full((2, len(points)), FARTHEST)
        np.minimum.at(left, look[at > 0.0], at[at > 0.0])
        np.minimum.at(right, look[at < 0.0], -at[at < 0.0])
        return left, right


@dataclass(frozen=True)
class Corridor:
    """In the frame of the stop line, so that turns which are alike are solved once."""

    way: tuple[complex, ...]
    """The centreline from the stop line on, at each stride."""
    rejoined: int
    """The point by which the bumper is back on it. The rest lets the trailer follow."""
    behind: tuple[complex, ...]
    """The same from the stop line back, for the length of the vehicle."""
    left: tuple[float, ...]
    right: tuple[float, ...]
    """ft of room at each look."""
    apron: tuple[complex, float] | None = None
    """The centre and outer radius of a roundabout's apron."""

    def is_like(self, other: "Corridor") -> bool:
        if replace(other, left=self.left, right=self.right) != self:
            return False
        apart = np.subtract(self.left + self.right, other.left + other.right)
        # A look that grazes a curb may go much farther for a small difference.
        return bool((np.abs(apart) <= ALIKE + 0.02 * np.array(self.left + self.right)).all())

    def area(self) -> shapely.Geometry:
        points, lefts = looks(np.array(self.way), np.array(self.behind))
        sides = (points - lefts * np.array(self.right), points + lefts * np.array(self.left))
        ring = np.concatenate([sides[0], sides[1][::-1]])
        outline = shapely.Polygon(np.column_stack([ring.real, ring.imag]))
        return outline.buffer(0.0).simplify(SMOOTHING)


def looks(way: Points, behind: Points) -> tuple[Points, Points]:
    """The places from which a driver looks aside, and the direction to the left at each."""
    beyond = way[-1] + (way[-1] - way[-2]) * np.arange(1, 3)
    line = np.concatenate([behind[:0:-1], way, beyond])
    places, known = np.arange(LOOKS * (len(line) - 1) + 1) / LOOKS, np.arange(len(line))
    ahead = np.interp(places, known, np.gradient(line))
    return np.asarray(np.interp(places, known, line), complex), 1j * ahead / np.abs(ahead)
