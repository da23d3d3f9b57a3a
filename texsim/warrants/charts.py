"""The MUTCD's curves, with a day's hours plotted on them."""

from texsim.report.html.chart import (
    SERIES,
    WIDTH,
    Axis,
    Chart,
    coordinates,
    label,
    legend,
    line,
    line_symbol,
)
from texsim.report.html.markup import Content, Markup, joined, tag
from texsim.warrants.study import Document
from texsim.warrants.thresholds import CURVE_ERROR, CURVES, Curve

HEIGHT = 380
_CURVE, _ABOVE, _BELOW, _BAND = SERIES[0], SERIES[1], "#56606c", "#d9e6f8"
_DASHES = {1: None, 2: "7 3"}
"""By the lanes of the minor approach."""
_LABEL = (32, 11)
"""The width and height of an hour's label."""


def curve_figure(study: Document, name: str) -> Markup:
    """For the criterion with this name."""
    criterion = study["criteria"][name]
    counted = criterion["hours_met"]
    starts = {point["start"] for point in counted}
    points = [hour["criteria"][name] for hour in study["hours"]]
    points = counted + [point for point in points if point["start"] not in starts]
    major_lanes = study["major"]["lanes"]
    curves = {
        lanes: CURVES[criterion["figure"]][major_lanes, lanes]
        for lanes in sorted({each["lanes"] for each in study["minor"].values()})
    }
    widest = max(*(c.knee for c in curves.values()), *(point["major"] for point in points))
    tallest = max(*(c.minor(c.knee / 3) for c in curves.values()), *(p["minor"] for p in points))
    chart = Chart(
        Axis.up_to("Major street, both approaches, veh/h", 1.08 * widest, 12),
        Axis.up_to("Minor street, more critical approach, veh/h", 1.05 * tallest, 8),
        WIDTH,
        HEIGHT,
        left=62.0,
    )
    marks: list[Content] = [_band(chart, curve) for curve in curves.values()]
    marks += [line(_along(chart, c), _CURVE, 2, _DASHES[lanes]) for lanes, c in curves.items()]
    marks += [
        _dot(chart.x(p["major"]), chart.y(p["minor"]), p["start"] in starts, _tip(p))
        for p in points
    ]
    words = {1: "1 lane", 2: "2+ lanes"}
    whose = {
        lanes: f" ({', '.join(n for n, each in study['minor'].items() if each['lanes'] == lanes)})"
        for lanes in curves
    }
    key = [
        (
            line_symbol(_CURVE, 2, _DASHES[lanes]),
            f"Major {words[major_lanes]}, minor {words[lanes]}{whose[lanes]}",
        )
        for lanes in curves
    ]
    key.append((line_symbol(_BAND, 10), f"Within {CURVE_ERROR:g} veh/h: borderline"))
    key += [(_dot(13, 6, True), "An hour that counts"), (_dot(13, 6, False), "Other hours")]
    caption = (
        f"Figure {criterion['figure']}, redrawn from a second-hand fit. A label is the "
        "start of its hour."
    )
    drawing = chart.drawn(
        f"The day's hours against Figure {criterion['figure']}", marks, _labels(chart, points)
    )
    return tag("figure", legend(key), drawing, tag("figcaption", caption))


def _along(chart: Chart, curve: Curve, shift: float = 0) -> list[tuple[float, float]]:
    assert chart.up is not None
    majors = range(0, int(chart.across.last) + 1, 5)
    shown = [major for major in majors if curve.minor(major) + shift <= chart.up.last]
    return [(chart.x(major), chart.y(curve.minor(major) + shift)) for major in shown]


def _band(chart: Chart, curve: Curve) -> Markup:
    outline = _along(chart, curve, CURVE_ERROR) + _along(chart, curve, -CURVE_ERROR)[::-1]
    return tag("polygon", points=coordinates(outline), fill=_BAND)


def _dot(x: float, y: float, counts: bool, tip: str = "") -> Markup:
    fill, stroke = (_ABOVE, _ABOVE) if counts else ("#fff", _BELOW)
    return tag("circle", tip and tag("title", tip), cx=x, cy=y, r=4, fill=fill, stroke=stroke)


def _tip(point: Document) -> str:
    return (
        f"{point['start']}: major {point['major']:,}, {point['approach']} {point['minor']:,}; "
        f"the curve is at {point['minor_needed']:,}"
    )


def _labels(chart: Chart, points: list[Document]) -> Markup:
    """Each goes beside its dot, wherever it hides no dot or other label; with no room, nowhere."""
    width, height = _LABEL
    dots = [(chart.x(point["major"]), chart.y(point["minor"])) for point in points]
    taken = [(x, y, 8.0, 8.0) for x, y in dots]
    labels = []
    for point, (x, y) in zip(points, dots, strict=True):
        for across, down in ((0, -11), (22, 0), (-22, 0), (0, 12)):
            at = (x + across, y + down)
            inside = chart.left + width / 2 < at[0] < WIDTH - width / 2 and at[1] < chart.bottom - 5
            if inside and all(
                2 * abs(at[0] - u) >= width + w or 2 * abs(at[1] - v) >= height + h
                for u, v, w, h in taken
            ):
                taken.append((*at, width, height))
                labels.append(label(point["start"], *at, "middle", "faint"))
                break
    return joined(labels)
