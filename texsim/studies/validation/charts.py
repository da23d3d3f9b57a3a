"""A plot as inline SVG. Colours come from the page's style sheet, by class."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from html import escape

from texsim.studies.validation.findings import Plot, Point
from texsim.studies.validation.text import number

WIDTH = 560
RIGHT = WIDTH - 24
TOP = 12
AXIS_ROOM = 42
ROW = 24
LETTER = 6.4
"""px: a generous mean width of the labels' letters."""


@dataclass(frozen=True)
class Scale:
    """Maps values to pixels, and holds those beyond its ends at the ends."""

    ticks: list[float]
    start: float
    end: float

    def __call__(self, value: float) -> float:
        share = (value - self.ticks[0]) / (self.ticks[-1] - self.ticks[0])
        return round(self.start + (self.end - self.start) * min(max(share, 0.0), 1.0), 1)


def round_ticks(values: Iterable[float]) -> list[float]:
    """A handful of round numbers that span the finite values."""
    finite = [value for value in values if math.isfinite(value)] or [0.0]
    low, high = min(finite), max(finite)
    if high == low:
        high += 1.0
    power = 10.0 ** math.floor(math.log10((high - low) / 6))
    step = next(k * power for k in (1, 2, 5, 10) if (high - low) / (k * power) <= 7)
    return [k * step for k in range(math.floor(low / step), math.ceil(high / step) + 1)]


def _heights(points: Sequence[Point]) -> Iterator[float]:
    for point in points:
        value, error = point.measured
        yield from (value, value - error, value + error, *point.target)
        if point.original is not None:
            yield point.original


def _line(kind: str, x1: float, y1: float, x2: float, y2: float) -> str:
    return f'<line class="{kind}" x1="{x1}" y1="{y1}" x2="{x2}" y2="{y2}"/>'


def _box(x1: float, y1: float, x2: float, y2: float) -> str:
    size = f'width="{abs(x2 - x1):.1f}" height="{abs(y2 - y1):.1f}"'
    return f'<rect class="band" x="{min(x1, x2)}" y="{min(y1, y2)}" {size}/>'


def _text(x: float, y: float, words: str, anchor: str = "middle") -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}">{escape(words)}</text>'


def mark(kind: str, x: float, y: float, tip: str = "") -> str:
    """Shapes differ as well as colours: a dot passes, a cross misses, a diamond is the original."""
    outline = {
        "ok": "m-4.5 0a4.5 4.5 0 1 0 9 0a4.5 4.5 0 1 0-9 0",
        "miss": "m-4.5-4.5l9 9m0-9l-9 9",
        "original": "m-5 0l5-5l5 5l-5 5z",
    }[kind]
    title = f"<title>{escape(tip)}</title>" if tip else ""
    return f'<path class="{kind}" d="M{x} {y}{outline}">{title}</path>'


def _verdict_mark(point: Point, plot: Plot, x: float, y: float) -> str:
    tip = f"{point.case}: {number(point.measured.value, plot.decimals)} {plot.unit}"
    return mark("ok" if point.passed else "miss", x, y, tip)


def _x_axis(across: Scale, bottom: float, label: str) -> Iterator[str]:
    for tick in across.ticks:
        yield _line("grid", across(tick), TOP, across(tick), bottom)
        yield _text(across(tick), bottom + 16, f"{tick:,.6g}")
    yield _text((across.start + across.end) / 2, bottom + 34, label)


def _cases(plot: Plot, bottom: float) -> Iterator[str]:
    """A row for each case."""
    left = round(16 + LETTER * max(len(point.case) for point in plot.points))
    across = Scale(round_ticks(_heights(plot.points)), left, RIGHT)
    yield from _x_axis(across, bottom, plot.unit)
    for row, point in enumerate(plot.points):
        y = TOP + ROW * (row + 0.5)
        (value, error), (low, high, yardstick) = point.measured, point.target
        yield _text(left - 10, y + 4, point.case, "end")
        yield _box(across(low), y - 8, across(high), y + 8)
        if math.isfinite(yardstick):
            yield _line("yardstick", across(yardstick), y - 8, across(yardstick), y + 8)
        if point.original is not None:
            yield mark("original", across(point.original), y)
        if math.isfinite(error):
            yield _line("error", across(value - error), y, across(value + error), y)
        if math.isfinite(value):
            yield _verdict_mark(point, plot, across(value), y)


def _band(points: Sequence[Point], across: Scale, up: Scale, joined: bool) -> Iterator[str]:
    if not joined:
        for point in points:
            x = across(point.x)
            yield _box(x - 6, up(point.target.low), x + 6, up(point.target.high))
        return
    lows, highs, middles = (
        [f"{across(point.x)},{up(point.target[part])}" for point in points] for part in range(3)
    )
    yield f'<polygon class="band" points="{" ".join(lows + highs[::-1])}"/>'
    yield f'<polyline class="yardstick" points="{" ".join(middles)}"/>'


def _curve(plot: Plot, bottom: float) -> Iterator[str]:
    """Values against a scale."""
    points = [point for point in plot.points if math.isfinite(point.x)]
    places = [place for cloud in plot.clouds for place in cloud.places]
    xs = [0.0, *(point.x for point in points), *(x for x, _ in places)]
    across = Scale(round_ticks(xs), 64, RIGHT)
    up = Scale(round_ticks([0.0, *_heights(points), *(y for _, y in places)]), bottom, TOP)
    yield from _x_axis(across, bottom, plot.x_label)
    for tick in up.ticks:
        yield _line("grid", across.start, up(tick), RIGHT, up(tick))
        yield _text(across.start - 8, up(tick) + 4, f"{tick:,.6g}", "end")
    yield f'<g transform="rotate(-90)">{_text(-(TOP + bottom) / 2, 14, plot.unit)}</g>'
    joined = len(points) > 1 and all(math.isfinite(point.target.yardstick) for point in points)
    yield from _band(points, across, up, joined)
    for index, cloud in enumerate(plot.clouds):
        for x, y in cloud.places:
            yield f'<circle class="cloud{index}" cx="{across(x)}" cy="{up(y)}" r="2.5"/>'
    for point in points:
        x, (value, error) = across(point.x), point.measured
        if point.original is not None:
            yield mark("original", x, up(point.original))
        if math.isfinite(error):
            yield _line("error", x, up(value - error), x, up(value + error))
        if math.isfinite(value):
            yield _verdict_mark(point, plot, x, up(value))


def chart(plot: Plot) -> str:
    bottom = TOP + (250 if plot.x_label else ROW * len(plot.points))
    parts = "".join((_curve if plot.x_label else _cases)(plot, bottom))
    box = f"0 0 {WIDTH} {bottom + AXIS_ROOM}"
    return f'<svg viewBox="{box}" role="img" aria-label="{escape(plot.title)}">{parts}</svg>'
