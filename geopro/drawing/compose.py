"""Arranges the sheet: a plan, an enlarged view of each junction, and the legend."""

from collections.abc import Mapping

from geopro.drawing import layers, notes
from geopro.drawing.sheet import (
    FAINT_INK,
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
from geopro.drawing.view import View, detail_view, plan_view
from geopro.layout import Layout, Point
from geopro.markings import markings
from geopro.pavement import pavement

MARGIN = 24
SIDE = 664
"""Of a square panel."""
WIDTH = 2 * SIDE + 3 * MARGIN
TITLE_HEIGHT = 40
CAPTION_HEIGHT = 32
LEGEND_HEIGHT = 76


def compose(
    layout: Layout, title: str, units: str, labels: Mapping[str, str], reach: float | None
) -> Sheet:
    paved, paint, metric = pavement(layout), markings(layout), units == "metric"
    top = CAPTION_HEIGHT + (TITLE_HEIGHT if title else 8)
    # One junction is enlarged beside its plan, and several below theirs, two to a row.
    single = len(layout.junctions) == 1
    view = plan_view(layout, reach, SIDE if single else WIDTH - 2 * MARGIN, SIDE)
    shapes = [
        *layers.street(view, layout, paved, paint),
        *layers.obstructions(view, layout),
        *layers.paths(view, layout, 0.8),
        *layers.sight_lines(view, layout),
        *notes.leg_labels(view, layout, labels, metric),
    ]
    panels = {"Plan": framed(MARGIN, top, view, shapes, metric)}
    top += 0 if single else SIDE + CAPTION_HEIGHT + 8
    from_left = sorted(range(len(layout.junctions)), key=lambda k: _centre(layout, k))
    for place, junction in enumerate(from_left, 1 if single else 0):
        column = place % 2
        if place and not column:
            top += SIDE + CAPTION_HEIGHT + 8
        view = detail_view(layout, junction, SIDE, SIDE)
        shapes = [
            *layers.street(view, layout, paved, paint),
            *layers.obstructions(view, layout),
            *layers.paths(view, layout, 1.6),
            *layers.exit_arrows(view, layout),
            *layers.conflict_points(view, layout),
        ]
        caption = "Paths and conflict points" + ("" if single else f", {_side(layout, junction)}")
        panels[caption] = framed(MARGIN + column * (SIDE + MARGIN), top, view, shapes, metric)

    height = top + SIDE + LEGEND_HEIGHT
    page: list[Shape] = [Polygon(rectangle(0, 0, WIDTH, height), PAPER)]
    if title:
        page.append(Text((MARGIN, 36), printable(title, 22, WIDTH - 2 * MARGIN), 22))
    page += [Text((p.left, p.top - 9), caption, 15, FAINT_INK) for caption, p in panels.items()]
    page += notes.legend(layout, paved, MARGIN, top + SIDE + 24, WIDTH - 2 * MARGIN)
    return Sheet(
        printable(title) or "Plan",
        WIDTH,
        height,
        [Panel(0, 0, WIDTH, height, page), *panels.values()],
    )


def framed(left: int, top: int, view: View, shapes: list[Shape], metric: bool) -> Panel:
    corners = rectangle(0.5, 0.5, view.width - 1, view.height - 1)
    frame = Line([*corners, corners[0]], FAINT_INK, 1.0)
    shapes = [*shapes, *notes.scale_bar(view, metric), *notes.north_arrow(view), frame]
    return Panel(left, top, view.width, view.height, shapes)


def _side(layout: Layout, junction: int) -> str:
    if len(layout.junctions) > 2:
        return f"junction {junction + 1}"
    (x, y), (other_x, other_y) = (_centre(layout, k) for k in (junction, 1 - junction))
    if abs(x - other_x) >= abs(y - other_y):
        return "east junction" if x > other_x else "west junction"
    return "north junction" if y > other_y else "south junction"


def _centre(layout: Layout, junction: int) -> Point:
    return layout.mirror.point(layout.junctions[junction].centre)
