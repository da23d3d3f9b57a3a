"""What kind of crash a contact is, what caused it, and how hard it was."""

import math
from typing import Final

from texsim.engine.bodies.placement import Box, separation
from texsim.engine.incidents.overrides import SECONDARY, UNEXPLAINED
from texsim.engine.network import Path
from texsim.engine.vehicle import Vehicle

REAR_END: Final = 0
CROSSING: Final = 1
MERGING: Final = 2
SIDE_SWIPE: Final = 3

ALONGSIDE: Final = 30.0
"""Degrees between two headings up to which the vehicles travel the same way. Assumed."""
SIDE_SWIPE_OVERLAP: Final = 3.0
"""ft by which two bodies must overlap lengthwise for a side-swipe. Assumed."""
ENTRY: Final = 50.0
"""ft past a roundabout's yield line within which a vehicle is still joining the circle. Assumed."""
IMPACT_ITERATIONS: Final = 8
"""Rounds of the search for the point of impact. Assumed to be enough."""


class Contact:
    """Two vehicles at the instant when their bodies first overlap."""

    def __init__(self, time: float, one: Vehicle, two: Vehicle) -> None:
        self.time = time
        self.one = one if one.number < two.number else two
        self.two = two if one.number < two.number else one
        self.first = self.one.number
        self.second = self.two.number
        mine, theirs = _touching(self.one, self.two)
        self.x, self.y = _point_of_impact(mine, theirs)
        alike = mine.cos * theirs.cos + mine.sin * theirs.sin
        self.angle = math.degrees(math.acos(max(-1.0, min(alike, 1.0))))
        self.speeds = (self.one.speed, self.two.speed)
        square = one.speed * one.speed + two.speed * two.speed - 2.0 * one.speed * two.speed * alike
        self.closing = math.sqrt(max(0.0, square))
        # With no rebound, both end at the velocity of their common centre of mass.
        share = self.two.vehicle_type.weight / (one.vehicle_type.weight + two.vehicle_type.weight)
        self.delta_v = (share * self.closing, (1.0 - share) * self.closing)
        self.kind = _kind(one, two, self.angle)
        self.cause = _cause(one, two, time)
        self.major = False


def _touching(one: Vehicle, two: Vehicle) -> tuple[Box, Box]:
    mine, theirs = one.outline.boxes[0], two.outline.boxes[0]
    for first in one.outline.boxes:
        for second in two.outline.boxes:
            if separation(first, second) < separation(mine, theirs):
                mine, theirs = first, second
    return mine, theirs


def _nearest_in(box: Box, x: float, y: float) -> tuple[float, float]:
    along = (x - box.x) * box.cos + (y - box.y) * box.sin
    aside = (y - box.y) * box.cos - (x - box.x) * box.sin
    along = max(-box.half_length, min(along, box.half_length))
    aside = max(-box.half_width, min(aside, box.half_width))
    return box.x + along * box.cos - aside * box.sin, box.y + along * box.sin + aside * box.cos


def _point_of_impact(one: Box, two: Box) -> tuple[float, float]:
    """Going to and fro between two overlapping rectangles leads to a point that is in both."""
    x, y = 0.5 * (one.x + two.x), 0.5 * (one.y + two.y)
    for _ in range(IMPACT_ITERATIONS):
        x, y = _nearest_in(one, x, y)
        x, y = _nearest_in(two, x, y)
    return x, y


def _path_of(me: Vehicle) -> Path | None:
    """The path on which any of a vehicle is."""
    clearing = me.clearing
    if clearing is not None and me.x - me.length < me.lane.start:
        return clearing.path
    return me.path if me.x > me.lane.wait_line else None


def _kind(one: Vehicle, two: Vehicle, angle: float) -> int:
    mine, theirs = _path_of(one), _path_of(two)
    if mine is not None and theirs is not None and mine.source is not theirs.source:
        if mine.circulates:
            return _kind_in_circle(one, two, angle)
        if mine.target is theirs.target:
            return MERGING
        return CROSSING if angle > ALONGSIDE else SIDE_SWIPE
    if mine is None and theirs is None:
        changing = one.change is not None or two.change is not None
        beside = (
            one.x > two.x - two.length + SIDE_SWIPE_OVERLAP
            and two.x > one.x - one.length + SIDE_SWIPE_OVERLAP
        )
        return SIDE_SWIPE if changing and beside else REAR_END
    if mine is not None and theirs is not None:
        return REAR_END
    path, lane = (mine, two.lane) if mine is not None else (theirs, one.lane)
    if path is not None and (path.source is lane or path.target is lane):
        return REAR_END
    return CROSSING if angle > ALONGSIDE else SIDE_SWIPE


def _kind_in_circle(one: Vehicle, two: Vehicle, angle: float) -> int:
    """Paths round an island share the circle, so where they lead says nothing of the crash."""
    if 0.0 < one.x - one.lane.wait_line < ENTRY or 0.0 < two.x - two.lane.wait_line < ENTRY:
        return MERGING
    if angle > ALONGSIDE:
        return CROSSING
    mine, theirs = _touching(one, two)
    apart = abs((theirs.x - mine.x) * mine.cos + (theirs.y - mine.y) * mine.sin)
    beside = apart < mine.half_length + theirs.half_length - SIDE_SWIPE_OVERLAP
    return SIDE_SWIPE if beside else REAR_END


def _cause(one: Vehicle, two: Vehicle, time: float) -> int:
    """The more recent violation of the two. Running into a crash is a secondary one."""
    mine, theirs = one.overrides, two.overrides
    if mine is None or theirs is None:
        return UNEXPLAINED
    if mine.wrecked or theirs.wrecked:
        return SECONDARY
    latest = mine if mine.cause_until >= theirs.cause_until else theirs
    return latest.cause if latest.cause_until >= time else UNEXPLAINED
