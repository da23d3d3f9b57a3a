"""The conflict map of a .trj file. The file has no streets, so the traffic draws them."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from geopro.drawing.sheet import (
    FAINT_INK,
    INK,
    PAPER,
    Line,
    Panel,
    Polygon,
    Shape,
    Sheet,
    Text,
    printable,
    rectangle,
)
from geopro.drawing.view import View
from geopro.layout import Point
from texsim.measures.units import OUTPUT_UNITS
from texsim.records import Conflict
from texsim.report.conflict_symbols import SYMBOLS, symbol
from texsim.report.html.chart import round_step
from texsim.ssam.rectangles import Floats
from texsim.ssam.study import FileStudy

SIDE, HEAD, FOOT, GAP = 620, 74, 56, 16
ROAD = "#d9dce0"
CLOSE_REACH = 200.0
"""ft shown around the busiest place."""
CELL = 4.0
"""Pixels. Bodies that lie this close together, and the same way, are drawn once."""


def conflict_map(study: FileStudy, title: str) -> Sheet:
    """The whole network on the left, and the place with the most conflicts on the right."""
    width, height = 2 * SIDE + 3 * GAP, HEAD + SIDE + FOOT
    title = printable(title, 20.0, width - 2 * GAP)
    units = OUTPUT_UNITS[study.file.dimensions.units]
    reach = CLOSE_REACH * units.length
    points = np.concatenate(
        [study.bodies[:, :2], np.reshape([(c.x, c.y) for c in study.conflicts], (-1, 2))]
    )
    points = points if len(points) else np.zeros((1, 2))
    low, high = points.min(axis=0), points.max(axis=0)
    span = max(1.06 * float((high - low).max()), 0.5 * reach)
    whole = View(_point((low + high) / 2), SIDE / span, SIDE, SIDE)
    centre = _busiest(study.conflicts, reach) or _point(np.median(points, axis=0))
    close = View(centre, SIDE / min(2 * reach, span / 2), SIDE, SIDE)
    half = SIDE / close.scale / 2
    corner = whole.pixel((centre[0] - half, centre[1] + half))
    inset = _outline(*corner, 2 * half * whole.scale)
    page = [Polygon(rectangle(0, 0, width, height), PAPER), *_words(study, title, height)]
    panels = [
        Panel(0, 0, width, height, page),
        Panel(GAP, HEAD, SIDE, SIDE, [*_plan(study, whole, units.length_name), inset]),
        Panel(2 * GAP + SIDE, HEAD, SIDE, SIDE, list(_plan(study, close, units.length_name))),
    ]
    return Sheet(title, width, height, panels)


def _point(pair: Floats) -> Point:
    return float(pair[0]), float(pair[1])


def _busiest(conflicts: Sequence[Conflict], reach: float) -> Point | None:
    """The middle of the square that holds the most conflicts; a crossing counts for three."""
    if not conflicts:
        return None
    points = np.array(
        [(c.x, c.y) for c in conflicts for _ in range(1 + 2 * (c.type == "crossing"))]
    )
    tried = points[:: 1 + len(points) // 300]
    near = max(((abs(points - each) < 0.8 * reach).all(axis=1) for each in tried), key=np.sum)
    return _point((points[near].min(axis=0) + points[near].max(axis=0)) / 2)


def _outline(left: float, top: float, side: float) -> Line:
    corners = rectangle(left, top, side, side)
    return Line([*corners, corners[0]], FAINT_INK, 1.0)


def _plan(study: FileStudy, view: View, unit: str) -> Iterator[Shape]:
    yield from _roads(study.bodies, view)
    # The rarer and the more severe go on top.
    order = list(SYMBOLS)
    for each in sorted(study.conflicts, key=lambda each: (order.index(each.type), -each.ttc)):
        corners = symbol(each.type, view.pixel((each.x, each.y)), each.ttc, study.thresholds.ttc)
        if view.shows(corners):
            yield Polygon(corners, SYMBOLS[each.type][0], PAPER, 0.7)
    length = round_step(70.0 / view.scale, 1)
    left, right, y = 14.0, 14.0 + length * view.scale, SIDE - 14.0
    yield Line([(left, y - 5), (left, y), (right, y), (right, y - 5)], INK, 1.2)
    yield Text(((left + right) / 2, y - 7), f"{length:,g} {unit}", 12.0, anchor="middle")
    yield _outline(0.5, 0.5, SIDE - 1)


def _roads(bodies: Floats, view: View) -> Iterator[Line]:
    ends = (bodies[:, :4] - np.tile(view.centre, 2)) * view.scale * [1, -1, 1, -1] + SIDE / 2
    shown = (abs(ends[:, :2] - SIDE / 2) < 0.6 * SIDE).all(axis=1)
    ends, widths = ends[shown], bodies[shown, 4] * view.scale
    heading = np.arctan2(ends[:, 1] - ends[:, 3], ends[:, 0] - ends[:, 2])
    cells = np.column_stack([ends[:, :2] / CELL, heading * 12 / math.pi]).round()
    for row in np.unique(cells, axis=0, return_index=True)[1]:
        front, rear = _point(ends[row, :2]), _point(ends[row, 2:])
        # Seen from far off, a body is shorter than a cell, and would leave a dotted line.
        if math.dist(front, rear) < 2 * CELL:
            angle = float(heading[row])
            rear = (front[0] - 2 * CELL * math.cos(angle), front[1] - 2 * CELL * math.sin(angle))
        yield Line([front, rear], ROAD, max(float(widths[row]), 2.5))


def _words(study: FileStudy, title: str, height: int) -> Iterator[Shape]:
    count, limits, (start, end) = len(study.conflicts), study.thresholds, study.period
    yield Text((GAP, 32), title, 20.0)
    about = (
        f"{count:,} conflict{'s' * (count != 1)} from {start:,g} to {end:,g} s, with TTC up to "
        f"{limits.ttc:g} s and PET under {limits.pet:g} s"
    )
    yield Text((GAP, 56), about, 14.0, FAINT_INK)
    y = height - FOOT / 2
    for place, (kind, (colour, _)) in enumerate(SYMBOLS.items()):
        x, number = GAP + 8 + 190 * place, sum(each.type == kind for each in study.conflicts)
        yield Polygon(symbol(kind, (x, y), 0.5, 1.0), colour)
        yield Text((x + 15, y + 5), f"{kind.capitalize()}: {number:,}")
    note = "A larger mark is a shorter time to collision. Grey is where vehicles drove."
    yield Text((2 * GAP + SIDE, y + 5), note, 13.0, FAINT_INK)
