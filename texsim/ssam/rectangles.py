"""Which rectangles collide, many at a time.

Rectangles are arrays whose first axis holds the seven values below; the other axes broadcast.
"""

import math

import numpy as np
from numpy.typing import NDArray

X, Y, COS, SIN, HALF_LENGTH, HALF_WIDTH, Z = range(7)
LEVEL = 5.0
"""Vehicles whose elevations differ by more, in the file's units, are on separate levels."""
SWEEP = math.radians(33.0)
"""The search for neighbours runs askew, so that no street on a grid lies square to it."""
MOST_PAIRS = 200_000
"""Colliding pairs in one search, beyond two for each rectangle."""

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]


class CrowdedError(ValueError):
    """So many vehicles lie on top of one another that they cannot be traffic."""


def collide(one: Floats, two: Floats, *, or_inside: bool = False) -> Mask:
    """Whether edges cross or touch. In SSAM, one that lies wholly inside the other does not."""
    dx, dy = two[X] - one[X], two[Y] - one[Y]
    along = np.abs(one[COS] * two[COS] + one[SIN] * two[SIN])
    across = np.abs(one[COS] * two[SIN] - one[SIN] * two[COS])
    hit: Mask = np.abs(one[Z] - two[Z]) <= LEVEL
    for box, other in ((one, two), (two, one)):
        # On each of the box's axes: the distance between centres, and how far the other reaches.
        ahead, aside = np.abs(dx * box[COS] + dy * box[SIN]), np.abs(dy * box[COS] - dx * box[SIN])
        long = other[HALF_LENGTH] * along + other[HALF_WIDTH] * across
        wide = other[HALF_LENGTH] * across + other[HALF_WIDTH] * along
        hit &= (ahead - long <= box[HALF_LENGTH]) & (aside - wide <= box[HALF_WIDTH])
        if not or_inside:
            hit &= (ahead + long >= box[HALF_LENGTH]) | (aside + wide >= box[HALF_WIDTH])
    return hit


def colliding_pairs(boxes: Floats, groups: Indices) -> tuple[Indices, Indices]:
    """The positions in `boxes` of every two of the same group that collide."""
    cos, sin = math.cos(SWEEP), math.sin(SWEEP)
    middle, half = _shadow(boxes, cos, sin)
    order = np.lexsort((middle - half, groups))
    groups, starts, ends = groups[order], (middle - half)[order], (middle + half)[order]
    side, breadth = (each[order] for each in _shadow(boxes, -sin, cos))
    firsts, seconds = [order[:0]], [order[:0]]
    room = MOST_PAIRS + 2 * len(order)
    # Each looks at its next neighbour along the sweep, then the one after, until out of reach.
    one = np.arange(len(order))
    for offset in range(1, len(order)):
        one = one[: np.searchsorted(one, len(order) - offset)]
        one = one[(starts[one + offset] <= ends[one]) & (groups[one + offset] == groups[one])]
        if not one.size:
            break
        two = one + offset
        near = np.abs(side[one] - side[two]) <= breadth[one] + breadth[two]
        first, second = order[one[near]], order[two[near]]
        hit = collide(boxes[:, first], boxes[:, second])
        firsts.append(first[hit])
        seconds.append(second[hit])
        if (room := room - len(firsts[-1])) < 0:
            raise CrowdedError
    return np.concatenate(firsts), np.concatenate(seconds)


def _shadow(boxes: Floats, cos: float, sin: float) -> tuple[Floats, Floats]:
    """The middle of each rectangle along a direction, and how far it reaches to either side."""
    along = np.abs(boxes[COS] * cos + boxes[SIN] * sin)
    across = np.abs(boxes[COS] * sin - boxes[SIN] * cos)
    reach = boxes[HALF_LENGTH] * along + boxes[HALF_WIDTH] * across
    return boxes[X] * cos + boxes[Y] * sin, reach + 1e-6
