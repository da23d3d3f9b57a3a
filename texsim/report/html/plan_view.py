"""The plan: the streets to scale, with each approach's volumes and levels of service."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from geopro.drawing.view import View
from geopro.layout import Point, Road
from geopro.plane import direction, road_width, step
from texsim.measures.summary import Summary
from texsim.measures.units import OUTPUT_UNITS
from texsim.report.html.chart import WIDTH, box, coordinates, label, line, round_step, svg
from texsim.report.html.markup import Content, Markup, number, section, shortened, tag
from texsim.scenario.site import Site

HEIGHT = 560
REACHES = (150.0, 240.0)
"""ft shown beyond the centre: enough for most bays, while the arrows can still be read."""
INK, GRASS, ASPHALT, WHITE = "#1d232b", "#eaf0e0", "#6b717a", "#ffffff"
CARD_WIDTH, CARD_HEAD, CARD_ROW = 166.0, 26.0, 18.0
CARD_MARGIN = 232.0
"""Pixels left beyond each of several junctions: half of a ramp, and room for a card."""
SIGN_SIDES = {"stop": 8, "yield": 3}


def plan_view(site: Site, results: Summary, scene: dict[str, Any]) -> Markup:
    view = _view(scene)
    of_layout = replace(view, centre=site.mirror.point(view.centre), mirror=site.mirror)
    drawing = svg(
        "Plan of the streets. The results table has the same volumes and levels of service.",
        WIDTH,
        HEIGHT,
        streets(view, scene),
        _signs(of_layout, site),
        _cards(of_layout, site, results, [view.pixels(ring) for ring in scene["pavement"]]),
        scale_and_north(view, site),
    )
    note = (
        "Each card gives vehicles served an hour, control delay a vehicle, and level of service "
        "from A, the least delay, to F."
    )
    return section("Plan", tag("figure.plan", drawing, tag("figcaption", note)))


def _view(scene: dict[str, Any]) -> View:
    xs, ys = zip(*scene["junctions"], strict=True)
    reach = min(max(scene["reach"], REACHES[0]), REACHES[1])
    spans = [max(each) - min(each) + 2 * reach for each in (xs, ys)]
    centre = ((min(xs) + max(xs)) / 2, (min(ys) + max(ys)) / 2)
    scale = min(WIDTH / spans[0], HEIGHT / spans[1])
    if max(xs) > min(xs):
        scale = min(scale, (WIDTH - 2 * CARD_MARGIN) / (max(xs) - min(xs)))
    return View(centre, scale, WIDTH, HEIGHT)


def streets(view: View, scene: dict[str, Any]) -> Iterator[Markup]:
    def area(outlines: list[list[Point]], fill: str, edge: str = "none") -> Markup:
        course = "".join(f"M{coordinates(view.pixels(outline))}Z" for outline in outlines)
        return tag("path", d=course, fill=fill, fill_rule="evenodd", stroke=edge)

    yield box(0, 0, WIDTH, HEIGHT, GRASS)
    if freeway := scene["freeway"]:
        yield line(view.pixels(freeway["ends"]), "#d3d6d4", freeway["width"] * view.scale)
        yield line(view.pixels(freeway["ends"]), GRASS, 3.0)
    yield from (line(view.pixels(curb), "#cfd0c9", 5.0) for curb in scene["curbs"])
    yield area(scene["pavement"], ASPHALT)
    yield area(scene["reserved"], "#96645f")
    yield area([*scene["aprons"], *scene["outer_aprons"]], "#b98f78")
    yield area(scene["islands"], "#c9d9b2", "#f3c531")
    for mark in scene["paint"]:
        if view.shows(pixels := view.pixels(mark["points"])):
            colour = {"centre line": "#f3c531", "rail": "#c3c7cc"}.get(mark["kind"], WHITE)
            width = max(mark["width"] * view.scale, 0.7)
            yield line(pixels, colour, width) if mark["width"] else area([mark["points"]], colour)
    for crosswalk in scene["crosswalks"]:
        bars = f"{2 * view.scale:.2f}"
        yield line(view.pixels(crosswalk["ends"]), WHITE, crosswalk["width"] * view.scale, bars)
    for obstruction in scene["obstructions"]:
        outline = obstruction["outline"]
        if len(outline) == 1:
            outline = [step(outline[0], k * math.pi / 2, 4.0) for k in range(4)]
        yield area([outline], "#d9c7ab", "#7c6a4d")


def _stop_line_end(road: Road, beyond: float) -> Point:
    station = min(lane.end for lane in road.lanes)
    return step(road.origin, road.heading, station - 4.0, road_width(road) + beyond)


def _is_turnaround(site: Site, road: int) -> bool:
    """Whether a road is a free U-turn lane."""
    return {each.turn for each in site.movements if road in each.route[1:]} == {"U"}


def _signs(view: View, site: Site) -> Iterator[Markup]:
    for approach in site.approaches:
        road, beyond = site.layout.roads[approach.road], 11.0 / view.scale
        if _is_turnaround(site, approach.road):
            beyond = -beyond - road_width(road)  # The cross street is on its right.
        x, y = view.pixel(_stop_line_end(road, beyond))
        for control, sides in SIGN_SIDES.items():
            if control in approach.controls:
                angles = (math.tau * (k + 0.5) / sides for k in range(sides))
                corners = coordinates((x + 8 * math.sin(a), y - 8 * math.cos(a)) for a in angles)
                yield tag("polygon", tag("title", control), points=corners, fill="#c8202a")
                break


def _cards(view: View, site: Site, results: Summary, paved: list[list[Point]]) -> Iterator[Content]:
    taken = [
        *(shapely.make_valid(shapely.Polygon(ring)) for ring in paved),
        shapely.box(WIDTH - 200, HEIGHT - 36, WIDTH, HEIGHT),
    ]
    cards = []
    for index, approach in enumerate(site.approaches):
        if _is_turnaround(site, approach.road):
            continue  # Its traffic is on the card of the ramp that it leaves.
        road = site.layout.roads[approach.road]
        turns = [
            (each.name, site.layout.roads[each.route[1]].heading, entry)
            for each in site.movements
            if each.approach == index and len(each.route) == 2
            if (entry := results["movements"][each.name])["demand"]["mean"]
        ]
        height = CARD_HEAD + CARD_ROW * len(turns) + 4
        pointed = view.pixel(step(_stop_line_end(road, 0.0), road.heading, -30.0))
        wanted = view.pixel(step(_stop_line_end(road, 70.0 / view.scale), road.heading, -60.0))
        left, top = _free_place(wanted, height, taken)
        taken.append(shapely.box(left, top, left + CARD_WIDTH, top + height))
        yield line([pointed, (left + CARD_WIDTH / 2, top + height / 2)], INK)
        yield tag("circle", cx=pointed[0], cy=pointed[1], r=2.5, fill=INK)
        card: list[Content] = [
            tag("rect", width=CARD_WIDTH, height=height, rx=5, fill=WHITE, stroke="#aab2bc"),
            _card_row(approach.name, 8, 14, results["approaches"][approach.name], "strong"),
        ]
        for place, (name, going, entry) in enumerate(turns):
            y = CARD_HEAD + CARD_ROW * (place + 0.5)
            headings = map(site.mirror.heading, (road.heading, going))
            card += [_arrow(14, y, *headings), _card_row(name, 26, y, entry, "")]
        cards.append(tag("g", card, transform=f"translate({left:g} {top:g})"))
    yield cards


def _free_place(wanted: Point, height: float, taken: list[Any]) -> Point:
    """The corner of the card nearest to a point that covers no street and no other card."""
    across, down = np.arange(6, WIDTH - CARD_WIDTH - 5, 8), np.arange(6, HEIGHT - height - 5, 8)
    lefts, tops = (each.ravel() for each in np.meshgrid(across, down if down.size else [6.0]))
    places = shapely.box(lefts - 10, tops - 10, lefts + CARD_WIDTH + 10, tops + height + 10)
    cost = np.hypot(lefts + CARD_WIDTH / 2 - wanted[0], tops + height / 2 - wanted[1])
    # Where there is no free place, covering a street is better than covering a card.
    for rank, obstacle in enumerate(taken, 1):
        shapely.prepare(obstacle)
        cost += 2000.0 * rank * shapely.intersects(obstacle, places)
    best = int(np.argmin(cost))
    return float(lefts[best]), float(tops[best])


def _card_row(name: str, x: float, y: float, entry: Summary, kind: str) -> Iterator[Markup]:
    delay = entry["control_delay"]["mean"]
    yield label(shortened(name, 7), x, y, kind=kind)
    yield label(number(entry["volume"]["mean"]), 101, y, "end", kind)
    yield label("" if delay is None else f"{number(delay)} s", 139, y, "end", "faint")
    if level := entry["los"]:
        chip = tag("rect", x=144, y=y - 8, width=16, height=16, rx=3)
        yield tag(f"g.los-{level}", chip, label(level, 152, y, "middle", "strong"))


def _arrow(x: float, y: float, coming: float, going: float) -> list[Markup]:
    """It runs as the traffic does on the plan. Headings are mirrored, since y runs down."""
    tail, tip = step((0, 0), -coming, -7.0), step((0, 0), -going, 7.0)
    if math.dist(tail, tip) < 4.0:
        tail, tip = step(tail, -coming, 2.0, -3.0), step(tip, -going, -2.0, -3.0)
    shift = (x - (tail[0] + tip[0]) / 4, y - (tail[1] + tip[1]) / 4)
    tail, tip = ((px + shift[0], py + shift[1]) for px, py in (tail, tip))
    barbs = [step(tip, direction(shift, tip), *at) for at in ((-3.5, -3), (1.5, 0), (-3.5, 3))]
    return [line([tail, shift, tip], INK, 1.4), tag("polygon", points=coordinates(barbs), fill=INK)]


def scale_and_north(view: View, site: Site) -> Iterator[Markup]:
    units = OUTPUT_UNITS[site.units]
    length = round_step(60.0 / view.scale * units.length, 1)
    right, y = WIDTH - 44.0, HEIGHT - 14.0
    left = right - length / units.length * view.scale
    yield box(left - 8, y - 22, WIDTH - left + 2, 30, WHITE)
    yield line([(left, y - 4), (left, y), (right, y), (right, y - 4)], INK, 1.2)
    yield label(f"{length:g} {units.length_name}", (left + right) / 2, y - 11, "middle")
    yield label("N", WIDTH - 30, y - 7, "middle", "strong")
    needle = [(WIDTH - 17 + dx, y + dy) for dx, dy in ((0, -17), (5, 2), (0, -2), (-5, 2))]
    yield tag("polygon", points=coordinates(needle), fill=INK)
