"""Renders a sheet as PNG."""

import io
from collections.abc import Sequence
from contextlib import suppress
from functools import cache

from PIL import Image, ImageDraw, ImageFont

from geopro.drawing.sheet import PAPER, Line, Shape, Sheet, Text
from geopro.layout import Point

ZOOM = 3
REDUCTION = 2
"""Pillow does not smooth edges, so the sheet is drawn large and then reduced."""
FONTS = ("DejaVuSans.ttf", "arial.ttf", "Arial.ttf", "LiberationSans-Regular.ttf")
"""Tried before Pillow's own font, which has few letters beyond English."""


def to_png(sheet: Sheet) -> bytes:
    page = Image.new("RGB", (sheet.width * ZOOM, sheet.height * ZOOM), PAPER)
    for panel in sheet.panels:
        left, top = panel.left * ZOOM, panel.top * ZOOM
        window = page.crop((left, top, left + panel.width * ZOOM, top + panel.height * ZOOM))
        pen = ImageDraw.Draw(window)
        for shape in panel.shapes:
            _paint(pen, shape)
        page.paste(window, (left, top))
    file = io.BytesIO()
    page.reduce(REDUCTION).save(file, "PNG", dpi=(300, 300))
    return file.getvalue()


def _paint(pen: ImageDraw.ImageDraw, shape: Shape) -> None:
    if isinstance(shape, Text):
        anchor = "ms" if shape.anchor == "middle" else "ls"
        pen.text(_zoomed([shape.at])[0], shape.words, shape.colour, _font(shape.size), anchor)
    elif isinstance(shape, Line):
        _stroke(pen, shape.points, shape.colour, shape.width)
    else:
        pen.polygon(_zoomed(shape.points), shape.fill)
        if shape.edge:
            _stroke(pen, [*shape.points, *shape.points[:2]], shape.edge, shape.edge_width)


def _stroke(pen: ImageDraw.ImageDraw, points: Sequence[Point], colour: str, width: float) -> None:
    pen.line(_zoomed(points), colour, max(1, round(width * ZOOM)), joint="curve")


def _zoomed(points: Sequence[Point]) -> list[Point]:
    return [(round(x * ZOOM), round(y * ZOOM)) for x, y in points]


@cache
def _font(size: float) -> ImageFont.FreeTypeFont | ImageFont.ImageFont:
    for name in FONTS:
        with suppress(OSError):
            return ImageFont.truetype(name, size * ZOOM)
    return ImageFont.load_default(size * ZOOM)
