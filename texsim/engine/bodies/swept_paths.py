"""Which ground a body sweeps along a path, and so how far another may come.

A conflict point says where two centrelines meet. Bodies are wide and trailers cut corners, so the
promise that obedient drivers never touch rests on these tables instead.
"""

from __future__ import annotations

import math
from typing import Final

from texsim.engine.bodies.course import Course
from texsim.engine.bodies.placement import MAX_STRETCH, Box, Curve, Part, Piece, clearance, place

END_MARGIN: Final = 0.5
"""ft added to each end of a unit, which covers the foot between two samples."""
SIDE_MARGIN: Final = 0.3
"""ft added to each side of a unit. Assumed."""
LINE_MARGIN: Final = 0.05
"""ft short of the stop line that a driver without the right to enter must stay. Assumed."""
SAFE_STRIDE: Final = 0.6
"""ft that the front can move while no corner of the body moves over a foot, on any usual path."""
SURVEY: Final = 3
"""ft to either side of a sample for which one look rules out all that is far from it. It affects
only speed."""
FAR: Final = 1e9
"""A distance, time or speed beyond any real one: no limit."""
NEIGHBOUR_CLEARANCE: Final = 0.01
"""ft that an outline stays inside the narrowest lane, against rounding."""
HALF_A_LAP: Final = 0.5
BENT_STRIP: Final = 10.0
"""ft of a curved lane that one rectangle stands for."""


class Shape:
    """An outline that encloses one or more vehicle classes."""

    def __init__(self, index: int, parts: list[Part], length: float, narrowest_lane: float) -> None:
        self.index = index
        self.parts = parts
        self.length = length
        self.width = max([part.width for part in parts])
        # Neighbours in narrow lanes must still be able to pass each other.
        self.side_margin = min(
            SIDE_MARGIN, 0.5 * (narrowest_lane - self.width) - NEIGHBOUR_CLEARANCE
        )

    def outline(self) -> list[Box]:
        return [
            Box(0.5 * part.length + END_MARGIN, 0.5 * part.width + self.side_margin)
            for part in self.parts
        ]


class SweptPathLimit:
    """For each position of the vehicle that goes first, how far the second's front may come.

    Positions are ft past each one's own stop line. The limit holds for all that the first vehicle
    has still to sweep, so it never falls.
    """

    def __init__(self, start: float, limits: list[int], joins: bool) -> None:
        """Both the places in `limits` and its values are whole ft from `start`."""
        self.start = start
        self.joins = joins
        """Both paths end in one lane, so the first stays in the way beyond the table."""
        self.empty = len(limits) == 0
        self.cleared = start + len(limits)
        self.entry = FAR if self.empty else start + limits[0]
        self.runs_along = False
        """Whether the two go the same way over the ground that they share, if only for a while."""
        self.moves_from = start + sum([1 for limit in limits if limit == limits[0]])
        """The first's position from which the limit moves on with it."""
        self._last = FAR if self.empty else start + limits[-1]
        # Packed, since a site's thousands of tables would otherwise flood the processor's cache.
        self._packed = b"".join([(limit + 1).to_bytes(2, "big") for limit in limits])

    def limit(self, first: float) -> float:
        if first >= self.cleared:
            return self._last + first - self.cleared if self.joins else FAR
        if first <= self.start:
            return self.entry
        # Rounding can carry a position just short of the end past it.
        place = min(2 * int(first - self.start), len(self._packed) - 2)
        return self.start + float(256 * self._packed[place] + self._packed[place + 1] - 1)


class SweptPaths:
    """The tables of one layout and fleet, each worked out when first needed."""

    def __init__(self, curves: list[Curve], shapes: list[Shape], least_reach: float = 0.0) -> None:
        self.curves = curves
        self.shapes = shapes
        self.reach = float(
            math.ceil(max(max([shape.length for shape in shapes]) * MAX_STRETCH, least_reach))
        )
        """How far along the lanes, at either end of a path, a body can be out of line."""
        self.courses: dict[tuple[int, int], Course] = {}
        """By path and shape, for those that track by their axles."""
        self._samples: dict[tuple[int, int], list[list[Box]]] = {}
        self._strides: dict[tuple[int, int], float] = {}
        self._limits_by_pair: dict[tuple[int, int, int, int, int], SweptPathLimit] = {}

    def samples(self, path: int, shape: Shape) -> list[list[Box]]:
        """The outline at each foot, from `reach` before the line until the rear is as far out."""
        found = self._samples.get((path, shape.index))
        if found is None:
            found = []
            curve = self.curves[path]
            course = self.courses.get((path, shape.index))
            length = curve.length if course is None else course.length
            for foot in range(int(length + shape.length + 2.0 * self.reach) + 1):
                boxes = shape.outline()
                if course is None:
                    place(shape.parts, curve, foot - self.reach, boxes)
                else:
                    course.place(foot - self.reach, boxes)
                found.append(boxes)
            self._samples[path, shape.index] = found
            self._strides[path, shape.index] = _safe_stride(found)
        return found

    def swept(
        self, first: int, leads: Shape, second: int, yields: Shape, joins: bool, laps: int = 0
    ) -> SweptPathLimit:
        """Round an island, `laps` says which of the two paths' meetings is meant."""
        key = (first, leads.index, second, yields.index, laps)
        found = self._limits_by_pair.get(key)
        if found is None:
            ahead, behind = self.samples(first, leads), self.samples(second, yields)
            one, two = self.curves[first], self.curves[second]
            turns = [one.turns_at(foot - self.reach) + laps for foot in range(len(ahead))]
            lows = [self._first_beyond(two, each - HALF_A_LAP, len(behind)) for each in turns]
            highs = [self._first_beyond(two, each + HALF_A_LAP, len(behind)) for each in turns]
            strides = self._strides[first, leads.index], self._strides[second, yields.index]
            found = SweptPathLimit(-self.reach, _limits(ahead, behind, strides, lows, highs), joins)
            found.runs_along = two.circuit_to > 0.0
            self._limits_by_pair[key] = found
        return found

    def _first_beyond(self, curve: Curve, turns: float, count: int) -> int:
        """The first of a curve's `count` samples that is farther round than `turns`."""
        if turns <= curve.circuit_from:
            return 0
        if turns >= curve.circuit_to:
            return count
        share = (turns - curve.circuit_from) / (curve.circuit_to - curve.circuit_from)
        return int(self.reach + share * curve.length)

    def setback(self, line: Piece, half_width: float, path: int, shape: Shape) -> float:
        """How far short of the stop line at `line` one must wait for a body to turn past."""
        setback = 0.0
        waiting = _strip(line, 0.0, self.reach, half_width)
        samples = self.samples(path, shape)
        foot = 0
        while foot < len(samples) and setback < self.reach:
            gap = clearance(samples[foot], waiting)
            if gap < 0.0:
                setback += 1.0
                waiting = _strip(line, -setback, self.reach, half_width)
            else:
                foot += max(1, int(gap * self._strides[path, shape.index]))
        return setback


def _safe_stride(samples: list[list[Box]]) -> float:
    """`SAFE_STRIDE`, or less where a trailer swings round a hairpin faster than its cab moves."""
    farthest = 1.0 / SAFE_STRIDE
    for foot in range(1, len(samples)):
        for unit in range(len(samples[foot])):
            old, new = samples[foot - 1][unit], samples[foot][unit]
            cos, sin = new.cos - old.cos, new.sin - old.sin
            for end in range(-1, 2, 2):
                dx = new.x - old.x + end * new.half_length * cos
                dy = new.y - old.y + end * new.half_length * sin
                aside = new.half_width * math.sqrt(cos * cos + sin * sin)
                farthest = max(farthest, math.sqrt(dx * dx + dy * dy) + aside)
    return 1.0 / farthest


def _strip(line: Piece, front: float, length: float, half_width: float) -> list[Box]:
    """The ground on which a queue stands, behind a point of a line."""
    count = math.ceil(length / BENT_STRIP) if line.is_bent else 1
    boxes = [Box(0.5 * length / count, half_width) for _ in range(count)]
    for index, box in enumerate(boxes):
        middle = front - (2 * index + 1) * box.half_length
        box.x, box.y = line.point(middle)
        box.cos, box.sin = line.cos, line.sin
        if line.is_bent:
            x, y = line.point(middle + 1.0)
            step = math.sqrt((x - box.x) * (x - box.x) + (y - box.y) * (y - box.y))
            box.cos, box.sin = (x - box.x) / step, (y - box.y) / step
    return boxes


def _first_within(
    boxes: list[Box], reach: float, samples: list[list[Box]], stride: float, feet: int, end: int
) -> int:
    """The first of `samples`, from `feet` on, that is within `reach` ft of `boxes`; else `end`."""
    while feet < end:
        gap = clearance(boxes, samples[feet]) - reach
        if gap < 0.0:
            return feet
        feet += max(1, int(gap * stride))
    return end


def _limits(
    first: list[list[Box]],
    second: list[list[Box]],
    strides: tuple[float, float],
    lows: list[int],
    highs: list[int],
) -> list[int]:
    """By sample of `first`, up to the last that meets `second`: the last sample clear of it.
    Each is tried against the samples from its low to its high."""
    first_stride, stride = strides
    limits: list[int] = []
    blocked = len(second)
    near = 0
    for index in range(len(first) - 1, -1, -1):
        if (len(first) - 1 - index) % (2 * SURVEY) == 0:
            middle = first[max(0, index - SURVEY)]
            near = _first_within(middle, SURVEY / first_stride, second, stride, 0, blocked)
        end = min(blocked, highs[index])
        met = _first_within(first[index], 0.0, second, stride, max(near, lows[index]), end)
        blocked = met if met < end else blocked
        if blocked < len(second):
            limits.append(blocked - 1)
    limits.reverse()
    return limits
