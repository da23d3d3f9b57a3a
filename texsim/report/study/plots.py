"""The kinds of chart that studies draw."""

import textwrap
from collections.abc import Sequence
from typing import NamedTuple

from texsim.report.html.chart import (
    DASHES,
    LETTER,
    SERIES,
    WIDTH,
    Axis,
    Chart,
    box,
    label,
    legend,
    line,
    line_symbol,
    margin_for,
)
from texsim.report.html.markup import Content, Markup, shortened, tag

INK, GREY, BLUE, GREEN, ORANGE = "#1d232b", "#aab2bc", "#7fa6d9", "#6fbf9a", "#f0a266"
HALF = (372.0, 250.0)
"""The size of a chart that shares its row with another."""

Point = tuple[float, float, float | None]
"""Across, up, and the half-width of the interval of the second."""

_BAR_ROW, _TITLE_ROW, _MARGIN = 24.0, 14.0, 18.0


class Bar(NamedTuple):
    name: str
    value: float | None
    interval: float | None
    colour: str = BLUE


def bars(title: str, entries: Sequence[Bar], caption: str, width: float = WIDTH) -> Markup | None:
    """A bar from zero for each, with its interval as a whisker."""
    known = [(e.name, e.value, e.interval or 0.0, e.colour) for e in entries if e.value is not None]
    if not known:
        return None
    names = [name for name, *_ in known]
    # Designs' names often differ only in a word or two, so a long one goes whole above its bar.
    beside = max(map(len, names)) <= width / 18
    letters = round((width - 2 * _MARGIN) / LETTER)
    titles = [[] if beside else textwrap.wrap(shortened(n, 4 * letters), letters) for n in names]
    ends = [value + side * interval for _, value, interval, _ in known for side in (-1, 1)]
    axis = Axis.around(title, [0.0, *ends], round(width / 100))
    height = 50.0 + _BAR_ROW * len(known) + _TITLE_ROW * sum(map(len, titles))
    chart = Chart(axis, None, width, height, left=margin_for(names) if beside else _MARGIN)
    zero, y, marks = chart.x(0.0), chart.top - _BAR_ROW / 2, []
    for (name, value, interval, colour), lines in zip(known, titles, strict=True):
        for row, words in enumerate(lines):
            marks.append(label(words, chart.left + 5, y + 20.0 + _TITLE_ROW * row))
        y, x = y + _BAR_ROW + _TITLE_ROW * len(lines), chart.x(value)
        if beside:
            marks.append(label(name, chart.left - 8, y, "end"))
        marks.append(box(min(zero, x), y - 8, abs(x - zero), 16, colour, f"{name}: {value:.4g}"))
        if interval:
            low, high = chart.x(value - interval), chart.x(value + interval)
            marks.append(line([(low, y), (high, y)], INK, 1.2))
            marks += [line([(end, y - 4), (end, y + 4)], INK, 1.2) for end in (low, high)]
    marks.append(line([(zero, chart.top), (zero, chart.bottom)], INK))
    return tag("figure", chart.drawn(title, marks), tag("figcaption", caption))


def curves(across: Axis, title: str, series: dict[str, list[Point]]) -> Markup | None:
    """A line through each series' points. One with no name needs no key."""
    points = [point for own in series.values() for point in own]
    if not points:
        return None
    up = Axis.around(title, [y + side * (half or 0.0) for _, y, half in points for side in (-1, 1)])
    chart, marks, key = Chart(across, up, *HALF, left=58.0), [], []
    for place, (name, own) in enumerate(series.items()):
        colour, dashes = SERIES[place % len(SERIES)], DASHES[place % len(DASHES)]
        marks.append(line([(chart.x(x), chart.y(y)) for x, y, _ in own], colour, 1.8, dashes))
        for x, y, half in own:
            marks.append(dot(chart, x, y, colour, f"{name} {y:.4g}".strip(), 2.2))
            if half:
                marks.append(line([(chart.x(x), chart.y(y + h)) for h in (-half, half)], colour))
        key += [(line_symbol(colour, 1.8, dashes), shortened(name, 70))] if name else []
    return tag("figure", chart.drawn(title, marks), legend(key))


def dot(chart: Chart, x: float, y: float, colour: str, tip: str, radius: float = 3.0) -> Markup:
    return tag("circle", tag("title", tip), cx=chart.x(x), cy=chart.y(y), r=radius, fill=colour)


def dot_key(colour: str, words: str) -> tuple[Content, str]:
    return tag("circle", cx=13, cy=6, r=3, fill=colour), words


def two_columns(*figures: Content) -> Markup:
    return tag("div.pair", figures)
