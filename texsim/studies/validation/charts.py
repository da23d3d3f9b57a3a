"""A validation plot, drawn on the report's axes. The page's style sheet colours its marks."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial

from texsim.report.html.chart import Axis, Chart, coordinates, label, margin_for
from texsim.report.html.markup import Markup, tag
from texsim.studies.validation.findings import Plot, Point
from texsim.studies.validation.text import number

WIDTH, CURVE_HEIGHT, ROW = 500.0, 280.0, 24.0
"""px; the last is the height of one case."""
TICKS = 7

Pixel = tuple[float, float]


def mark(kind: str, x: float, y: float, tip: str = "") -> Markup:
    """Shapes differ as well as colours: a dot or a ring passes, a cross misses, and a diamond is
    the original."""
    outline = {
        "ok": "m-4.5 0a4.5 4.5 0 1 0 9 0a4.5 4.5 0 1 0-9 0",
        "fitted": "m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0",
        "miss": "m-4.5-4.5l9 9m0-9l-9 9",
        "original": "m-5 0l5-5l5 5l-5 5z",
    }[kind]
    return tag(f"path.{kind}", tip and tag("title", tip), d=f"M{x:.1f} {y:.1f}{outline}")


def _polyline(kind: str, *pixels: Pixel) -> Markup:
    return tag(f"polyline.{kind}", points=coordinates(pixels))


def _band(one_edge: Sequence[Pixel], other_edge: Sequence[Pixel]) -> Markup:
    return tag("polygon.band", points=coordinates([*one_edge, *reversed(other_edge)]))


def _axis(title: str, values: Iterable[float]) -> Axis:
    return Axis.around(title, [each for each in values if math.isfinite(each)] or [0.0], TICKS)


def _values(points: Sequence[Point]) -> Iterator[float]:
    for point in points:
        value, error = point.measured
        yield from (value, value - error, value + error, *point.target)
        if point.original is not None:
            yield point.original


def _measurement(plot: Plot, point: Point, pixel: Callable[[float], Pixel]) -> Iterator[Markup]:
    """The original's value, the sampling error and the verdict. `pixel` places a value."""
    value, error = point.measured
    if point.original is not None:
        yield mark("original", *pixel(point.original))
    if math.isfinite(error):
        yield _polyline("error", pixel(value - error), pixel(value + error))
    if math.isfinite(value):
        tip = f"{point.case}: {number(value, plot.decimals)} {plot.unit}, {point.kind}"
        met = "fitted" if point.fitted else "ok"
        yield mark(met if point.passed else "miss", *pixel(value), tip)


def _case(plot: Plot, point: Point, chart: Chart, y: float) -> Iterator[Markup]:
    def across(value: float) -> list[Pixel]:
        return [(chart.x(chart.across.clamp(value)), y + side) for side in (-8, 8)]

    yield label(point.case, chart.left - 10, y, "end")
    yield _band(across(point.target.low), across(point.target.high))
    if math.isfinite(point.target.yardstick):
        yield _polyline("yardstick", *across(point.target.yardstick))
    yield from _measurement(plot, point, lambda value: (chart.x(value), y))


def _cases(plot: Plot) -> Markup:
    """A row for each case."""
    points = plot.points
    left = margin_for([point.case for point in points])
    chart = Chart(_axis(plot.unit, _values(points)), None, WIDTH, 50 + ROW * len(points), left)
    rows = (_case(plot, each, chart, chart.top + ROW * (n + 0.5)) for n, each in enumerate(points))
    return chart.drawn(plot.title, rows)


def _curve(plot: Plot) -> Markup:
    """Values against a scale."""
    points = [point for point in plot.points if math.isfinite(point.x)]
    places = [place for cloud in plot.clouds for place in cloud.places]
    across = _axis(plot.x_label, [0.0, *(point.x for point in points), *(x for x, _ in places)])
    up = _axis(plot.unit, [0.0, *_values(points), *(y for _, y in places)])
    chart = Chart(across, up, WIDTH, CURVE_HEIGHT, left=58.0)

    def pixel(x: float, value: float, aside: float = 0.0) -> Pixel:
        return chart.x(x) + aside, chart.y(up.clamp(value))

    if len(points) > 1 and all(math.isfinite(point.target.yardstick) for point in points):
        lows, highs, middles = ([pixel(p.x, p.target[part]) for p in points] for part in range(3))
        marks = [_band(lows, highs), _polyline("yardstick", *middles)]
    else:
        marks = [
            _band(*([pixel(point.x, edge, side) for side in (-6, 6)] for edge in point.target[:2]))
            for point in points
        ]
    for index, cloud in enumerate(plot.clouds):
        centres = (pixel(x, y) for x, y in cloud.places)
        marks += [tag(f"circle.cloud{index}", cx=x, cy=y, r=2.5) for x, y in centres]
    for point in points:
        marks += _measurement(plot, point, partial(pixel, point.x))
    return chart.drawn(plot.title, marks)


def chart(plot: Plot) -> Markup:
    return _curve(plot) if plot.x_label else _cases(plot)
