"""Where a vehicle's rigid units lie when its front bumper is at a point of its track."""

from __future__ import annotations

import math
from typing import Final

MAX_STRETCH: Final = 1.25
"""Unit lengths of track by which a tail trails its front at most, in any turn. An assumed bound."""
CHORD_TOLERANCE: Final = 0.01
CHORD_ITERATIONS: Final = 3
"""The search for a unit's tail ends within this many ft, or after this many rounds. Assumed."""


class Track:
    """A centreline that a vehicle travels."""

    def point(self, distance: float) -> tuple[float, float]:
        raise NotImplementedError


class Piece:
    """A tangent or arc that starts `begin` ft along its curve."""

    def __init__(self, begin: float, x: float, y: float, heading: float, curvature: float) -> None:
        self.begin = begin
        self.x = x
        self.y = y
        self.heading = heading
        self.curvature = curvature
        self.cos = math.cos(heading)
        self.sin = math.sin(heading)
        self.is_bent = False

    def beside(self, distance: float, right: float) -> tuple[float, float]:
        """For a lane's centreline: the point so many ft to its right."""
        x, y = self.point(distance)
        return x + right * self.sin, y - right * self.cos

    def point(self, distance: float) -> tuple[float, float]:
        along = distance - self.begin
        if self.curvature == 0.0:
            return self.x + along * self.cos, self.y + along * self.sin
        heading = self.heading + along * self.curvature
        return (
            self.x + (math.sin(heading) - self.sin) / self.curvature,
            self.y - (math.cos(heading) - self.cos) / self.curvature,
        )


class Curve(Track):
    """A path's centreline from its stop line, continued at both ends along its two lanes."""

    def __init__(self, before: Piece, pieces: list[Piece], after: Piece) -> None:
        self.before = before
        self.pieces = pieces
        self.after = after
        self.length = after.begin
        self.circuit_from = 0.0
        self.circuit_to = 0.0
        """Round a central island, the directions of its two legs, in turns. Else both are 0."""

    def turns_at(self, distance: float) -> float:
        """About how far round the island a point is."""
        share = min(max(distance / self.length, 0.0), 1.0)
        return self.circuit_from + share * (self.circuit_to - self.circuit_from)

    def point(self, distance: float) -> tuple[float, float]:
        if distance >= self.length:
            return self.after.point(distance)
        current = self.before
        for piece in self.pieces:
            if distance < piece.begin:
                break
            current = piece
        return current.point(distance)


class Part:
    """One rigid unit. `coupling`, `hitch` and its rear `axle` are ft from its front."""

    def __init__(
        self, length: float, width: float, coupling: float, hitch: float, axle: float = 0.0
    ) -> None:
        self.length = length
        self.width = width
        self.coupling = coupling
        self.hitch = hitch
        self.axle = axle or length


class Box:
    """A rectangle in the plane: centre, unit vector of its heading, and half sizes."""

    def __init__(self, half_length: float, half_width: float) -> None:
        self.x = 0.0
        self.y = 0.0
        self.cos = 1.0
        self.sin = 0.0
        self.half_length = half_length
        self.half_width = half_width


def place(parts: list[Part], track: Track, front: float, boxes: list[Box]) -> None:
    """Lay each unit as a chord, from the point that pulls it to its tail on the track."""
    x, y = track.point(front)
    pulled_at = front
    for index in range(len(parts)):
        part = parts[index]
        span = part.length - part.coupling
        arc = span
        cos, sin = 1.0, 0.0
        for _ in range(CHORD_ITERATIONS):
            tail_x, tail_y = track.point(pulled_at - arc)
            chord = max(math.sqrt((x - tail_x) * (x - tail_x) + (y - tail_y) * (y - tail_y)), 1e-9)
            cos, sin = (x - tail_x) / chord, (y - tail_y) / chord
            if abs(chord - span) < CHORD_TOLERANCE:
                break
            arc = min(arc + span - chord, MAX_STRETCH * span)
        box = boxes[index]
        back = 0.5 * part.length - part.coupling
        box.x, box.y, box.cos, box.sin = x - back * cos, y - back * sin, cos, sin
        drawbar = part.hitch - part.coupling
        x, y = x - drawbar * cos, y - drawbar * sin
        pulled_at -= drawbar * arc / span


def separation(one: Box, two: Box) -> float:
    """A lower bound in ft on the distance between two rectangles; negative if they overlap."""
    dx, dy = two.x - one.x, two.y - one.y
    along = abs(one.cos * two.cos + one.sin * two.sin)
    across = abs(one.cos * two.sin - one.sin * two.cos)
    return max(
        _beyond_sides(one, two, dx, dy, along, across),
        _beyond_sides(two, one, dx, dy, along, across),
    )


def _beyond_sides(box: Box, other: Box, dx: float, dy: float, along: float, across: float) -> float:
    ahead = abs(dx * box.cos + dy * box.sin) - other.half_length * along - other.half_width * across
    aside = abs(dy * box.cos - dx * box.sin) - other.half_length * across - other.half_width * along
    return max(ahead - box.half_length, aside - box.half_width)


def clearance(one: list[Box], two: list[Box]) -> float:
    """The least separation between the units of two vehicles."""
    least = math.inf
    for first in one:
        for second in two:
            least = min(least, separation(first, second))
    return least
