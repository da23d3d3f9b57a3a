"""A time-space diagram of each approach, from a few minutes of the first run."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

import shapely

from geopro.layout import Road
from geopro.plane import relative, road_width
from replay import Frame, Replay
from texsim.measures.summary import Summary
from texsim.measures.units import OUTPUT_UNITS
from texsim.report.html.chart import (
    WIDTH,
    Axis,
    Chart,
    box,
    label,
    legend,
    line,
    line_symbol,
    round_step,
)
from texsim.report.html.markup import TURN_NAMES, Markup, duration, section, tag
from texsim.scenario.site import Approach, Site

SHOWN = 240.0
"""s from the end of warm-up: two or three cycles."""
LEAST_REACH = 300.0
TURN_PENS = {
    "U": ("#7a2fb8", "6 2 1 2"),
    "L": ("#c2510a", "5 2"),
    "T": ("#1659b5", None),
    "R": ("#0d7a55", "1.5 2"),
}
INDICATIONS = (
    ("#c8202a", 9.0, None, "red"),
    ("#e8b400", 5.5, None, "yellow"),
    ("#2f9e63", 2.0, "3 2", "permitted"),
    ("#2f9e63", 2.0, None, "protected"),
)
"""By the value of a signal's track. They differ in weight as well as in colour."""
SIGNAL_ROW = 12.0


def time_space_section(site: Site, results: Summary, replay: Replay) -> Markup | None:
    start = min(site.warmup, replay.end)
    end = min(start + SHOWN, replay.end)
    if end <= start:
        return None
    frames = list(replay.frames(start - 1.0, end))
    turns = {movement.turn for movement in site.movements}
    key = [(line_symbol(c, 1.4, d), TURN_NAMES[t]) for t, (c, d) in TURN_PENS.items() if t in turns]
    if site.signal:
        key += [(line_symbol(colour, width, d), words) for colour, width, d, words in INDICATIONS]
    note = (
        f"The first {duration(end - start)} of the first run, after warm-up. Each line is a "
        "vehicle's front on its way up to the stop line; it is level while the vehicle stands."
    )
    diagrams = [
        _diagram(site, approach, results, replay, frames, (start, end))
        for approach in site.approaches
    ]
    return section("Time-space diagrams", tag("p.note", note), legend(key), diagrams)


def _diagram(
    site: Site,
    approach: Approach,
    results: Summary,
    replay: Replay,
    frames: Sequence[Frame],
    window: tuple[float, float],
) -> Markup:
    road, units = site.layout.roads[approach.road], OUTPUT_UNITS[site.units]
    length = max(lane.end - lane.start for lane in road.lanes) * units.length
    queue = results["approaches"][approach.name]["reach_max"]["mean"]
    reach = min(length, max(1.2 * queue, LEAST_REACH * units.length))
    signals = _signals(site, replay, approach.road)
    top = 8.0 + SIGNAL_ROW * len(signals)
    chart = Chart(
        Axis("Time, min:s", *window, 30.0 if window[1] - window[0] > 90 else 10.0, _clock),
        Axis(f"From stop line, {units.length_name}", reach, 0.0, round_step(reach, 5)),
        WIDTH,
        top + 175.0,
        top=top,
    )
    lines = []
    for turn, points in trajectories(site, approach.road, frames):
        pixels = [(chart.x(time), chart.y(back * units.length)) for time, back in points]
        fewer = shapely.LineString(pixels).simplify(0.25).coords
        lines.append(line(fewer, TURN_PENS[turn][0], 0.9, TURN_PENS[turn][1]))
    area = (chart.left, chart.top, chart.right - chart.left, chart.bottom - chart.top)
    place = dict(zip(("x", "y", "width", "height"), area, strict=True))
    clipped = tag("svg", lines, viewBox=" ".join(f"{each:g}" for each in area), **place)
    bars = [
        _signal_bar(chart, 7.0 + SIGNAL_ROW * index, turns, rows)
        for index, (turns, rows) in enumerate(signals)
    ]
    stop_line = box(chart.left, top - 0.5, chart.right - chart.left, 1.0, "#1d232b")
    drawing = chart.drawn(f"Time-space diagram of {approach.name}", clipped, bars, stop_line)
    return tag("figure", tag("h3", approach.name), drawing)


def trajectories(
    site: Site, index: int, frames: Sequence[Frame]
) -> Iterator[tuple[str, list[tuple[float, float]]]]:
    """For each vehicle on a road, its turn, and its front's ft from the stop line at each time."""
    road = site.layout.roads[index]
    turn_to = {
        p.target.road: site.mirror.letters(p.turn)
        for p in site.layout.paths
        if p.source.road == index
    }
    turns = {
        number: turn_to[movement.route[movement.route.index(index) + 1]]
        for number, movement in enumerate(site.movements)
        if index in movement.route[:-1]
    }
    points: dict[int, list[tuple[float, float]]] = defaultdict(list)
    made: dict[int, str] = {}
    for time, vehicles in frames:
        for vehicle in (each for each in vehicles if each.movement in turns):
            own = points[vehicle.number]
            if own and own[-1][1] < 0.0:
                continue
            x, y, heading = vehicle.units[0]
            nose = site.vehicle_classes[vehicle.vehicle_class].units[0].length / 2
            front = (x + nose * math.cos(heading), y + nose * math.sin(heading))
            if (back := _from_stop_line(road, site.mirror.point(front), bool(own))) is not None:
                own.append((time, back))
                made[vehicle.number] = turns[vehicle.movement]
    return ((turn, points[number]) for number, turn in made.items() if len(points[number]) > 1)


def _from_stop_line(road: Road, front: tuple[float, float], known: bool) -> float | None:
    """None for a vehicle that has yet to be seen on the road, and is not on it."""
    station, right = relative(front, road.origin, road.heading)
    lane = min(road.lanes, key=lambda each: abs(each.offset - right))
    is_on = 0.0 <= right <= road_width(road) and lane.start <= station <= lane.end
    return lane.end - station if known or is_on else None


def _signals(site: Site, replay: Replay, road: int) -> list[tuple[str, list[list[float]]]]:
    """The road's signals, with turns that always see the same put together."""
    found: list[tuple[set[str], list[list[float]]]] = []
    for index, path in enumerate(site.layout.paths):
        if path.source.road == road and (rows := replay.tracks.get(f"signal.{index}")):
            if all(rows != theirs for _, theirs in found):
                found.append((set(), rows))
            next(turns for turns, theirs in found if theirs == rows).add(
                site.mirror.letters(path.turn)
            )
    named = [("".join(turn for turn in "ULTR" if turn in turns), rows) for turns, rows in found]
    return sorted(named, key=lambda each: "ULTR".index(each[0][0]))


def _signal_bar(chart: Chart, y: float, turns: str, rows: list[list[float]]) -> Iterator[Markup]:
    yield label(turns, chart.right + 2, y, kind="tiny")
    ends = [row[0] for row in rows] + [math.inf]
    for (since, shown), until in zip([[0.0, 0], *rows], ends, strict=True):
        first, last = max(since, chart.across.first), min(until, chart.across.last)
        if first < last:
            yield line([(chart.x(first), y), (chart.x(last), y)], *INDICATIONS[int(shown)][:3])


def _clock(seconds: float) -> str:
    return f"{seconds // 60:.0f}:{seconds % 60:02.0f}"
