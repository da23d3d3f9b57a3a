"""The sheet of swept paths: a panel for each approach, with the ground that each turn takes."""

import math
from collections.abc import Iterator, Sequence

import shapely

from geopro.drawing import compose, layers, notes
from geopro.drawing.compose import CAPTION_HEIGHT, MARGIN, SIDE, TITLE_HEIGHT, WIDTH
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
from geopro.drawing.view import View, fit
from geopro.layout import Layout, Point, Turn
from geopro.markings import markings
from geopro.pavement import pavement
from geopro.swept.swing import TOLERATED_OVERRUN
from geopro.swept.turns import SweptTurn, room_in

TINTS: dict[Turn, str] = {"U": "#d9c9ee", "L": "#f6d3b6", "T": "#c5d9f1", "R": "#bfe3d2"}
OVER_CURB = "#e01e1e"
AROUND = 22.0
"""ft shown beyond the turns."""
LEGEND_HEIGHT = 50


def swept_sheet(
    layout: Layout, turns: Sequence[SweptTurn], title: str, units: str, reach: float | None
) -> Sheet:
    paved, paint = pavement(layout), markings(layout)
    by_road: dict[int, list[SweptTurn]] = {}
    for turn in turns:
        by_road.setdefault(turn.path.source.road, []).append(turn)
    page: list[Shape] = [Text((MARGIN, 36), printable(title, 22, WIDTH - 2 * MARGIN), 22)]
    panels = []
    for place, (road, own) in enumerate(by_road.items()):
        view = _view(layout, own, reach)
        shapes = [*layers.street(view, layout, paved, paint), *_sweeps(view, layout, own)]
        left = MARGIN + place % 2 * (SIDE + MARGIN)
        top = TITLE_HEIGHT + CAPTION_HEIGHT + place // 2 * (SIDE + CAPTION_HEIGHT + 8)
        panels.append(compose.framed(left, top, view, shapes, units == "metric"))
        caption = printable(f"From {layout.roads[road].leg}", 15, SIDE)
        page.append(Text((left, top - 9), caption, 15, FAINT_INK))
    bottom = max((each.top + SIDE for each in panels), default=TITLE_HEIGHT)
    height = bottom + LEGEND_HEIGHT
    page += _legend({layout.mirror.letters(turn.path.turn) for turn in turns}, bottom + 26)
    paper = Polygon(rectangle(0, 0, WIDTH, height), PAPER)
    whole = Panel(0, 0, WIDTH, height, [paper, *page])
    return Sheet(printable(title), WIDTH, height, [whole, *panels])


def _view(layout: Layout, turns: Sequence[SweptTurn], reach: float | None) -> View:
    if reach:
        return fit(
            [layout.junctions[turns[0].path.junction].centre], reach, SIDE, SIDE, layout.mirror
        )
    ends = [point for turn in turns for point in turn.track[: turn.rejoined + 1]]
    return fit([*ends, *turns[0].outlines()[0][-1]], AROUND, SIDE, SIDE, layout.mirror)


def _sweeps(view: View, layout: Layout, turns: Sequence[SweptTurn]) -> Iterator[Shape]:
    areas = [turn.area() for turn in turns]
    letters = [layout.mirror.letters(turn.path.turn) for turn in turns]
    for area, letter in zip(areas, letters, strict=True):
        for pieces in _without_holes(area):
            yield Polygon(view.pixels(pieces), TINTS[letter])
    # The curbs show through, so that what lies beyond them can be seen.
    drivable = room_in(layout).paved
    for ring in _rings(drivable):
        yield Line(view.pixels(ring), layers.CURB, 1.2)
    for area, letter, turn in zip(areas, letters, turns, strict=True):
        colour = layers.TURN_COLOURS[letter]
        yield from (Line(view.pixels(ring), colour, 1.4) for ring in _rings(area))
        yield Line(view.pixels(turn.track), colour, 0.8)
    for turn in turns:
        outlines = turn.outlines()
        bends = [math.dist(each[0][0], each[-1][2]) for each in outlines[: turn.rejoined]]
        most_bent = bends.index(min(bends)) if len(outlines[0]) > 1 else turn.rejoined // 2
        for unit in outlines[most_bent] if turn.path.radius else ():
            yield Polygon(view.pixels(unit), PAPER, INK, 1.2)
    for area in areas:
        beyond = shapely.difference(area, shapely.buffer(drivable, TOLERATED_OVERRUN / 2))
        yield from (Polygon(view.pixels(each), OVER_CURB) for each in _without_holes(beyond))


def _rings(area: shapely.Geometry) -> list[list[Point]]:
    rings = shapely.get_rings(shapely.get_parts(area))
    return [[(x, y) for x, y in ring.coords] for ring in rings]


def _without_holes(area: shapely.Geometry) -> Iterator[list[Point]]:
    """A sweep that closes on itself, as round an island, is cut in two across its hole."""
    for part in shapely.get_parts(area):
        if not isinstance(part, shapely.Polygon) or part.is_empty:
            continue
        holes = [hole for hole in map(shapely.Polygon, part.interiors) if hole.area > 1.0]
        if holes:
            west, south, east, north = part.bounds
            cut = holes[0].representative_point().x
            for sides in ((west, south, cut, north), (cut, south, east, north)):
                yield from _without_holes(part.intersection(shapely.box(*sides)))
        else:
            yield [(x, y) for x, y in part.exterior.coords]


def _legend(letters: set[Turn], y: float) -> Iterator[Shape]:
    entries = [
        (notes.TURN_NAMES[turn], tint, layers.TURN_COLOURS[turn])
        for turn, tint in TINTS.items()
        if turn in letters
    ]
    for place, (words, fill, edge) in enumerate([*entries, ("Over a curb", OVER_CURB, OVER_CURB)]):
        x = MARGIN + 150 * place
        yield from (Polygon(rectangle(x, y - 7, 22, 14), fill, edge), Text((x + 32, y + 5), words))
