"""Renders a sheet as SVG, in which text stays text."""

from collections.abc import Sequence
from html import escape

from geopro.drawing.sheet import Line, Shape, Sheet, Text
from geopro.layout import Point


def to_svg(sheet: Sheet) -> str:
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{sheet.width}" height="{sheet.height}" '
        f'viewBox="0 0 {sheet.width} {sheet.height}" stroke-linejoin="round" '
        'font-family="Helvetica, Arial, sans-serif">',
        f"<title>{escape(sheet.title)}</title>",
    ]
    for number, panel in enumerate(sheet.panels):
        size = f'width="{panel.width}" height="{panel.height}"'
        lines += [
            f'<clipPath id="panel-{number}"><rect {size}/></clipPath>',
            f'<g transform="translate({panel.left} {panel.top})" clip-path="url(#panel-{number})">',
            *map(_element, panel.shapes),
            "</g>",
        ]
    return "\n".join([*lines, "</svg>\n"])


def _element(shape: Shape) -> str:
    if isinstance(shape, Text):
        return (
            f'<text x="{shape.at[0]:.1f}" y="{shape.at[1]:.1f}" font-size="{shape.size:g}" '
            f'fill="{shape.colour}" text-anchor="{shape.anchor}">{escape(shape.words)}</text>'
        )
    if isinstance(shape, Line):
        stroke = _stroke(shape.colour, shape.width)
        return f'<polyline points="{_points(shape.points)}" fill="none"{stroke}/>'
    stroke = _stroke(shape.edge, shape.edge_width) if shape.edge else ""
    return f'<polygon points="{_points(shape.points)}" fill="{shape.fill}"{stroke}/>'


def _stroke(colour: str, width: float) -> str:
    return f' stroke="{colour}" stroke-width="{width:.2f}"'


def _points(points: Sequence[Point]) -> str:
    return " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
