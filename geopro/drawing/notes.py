"""What is written on a drawing: leg labels, scale bar, north arrow and legend."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping

from geopro.conflicts import conflict_places
from geopro.design import MPH
from geopro.drawing import layers
from geopro.drawing.sheet import (
    FAINT_INK,
    INK,
    PAPER,
    Line,
    Polygon,
    Shape,
    Text,
    printable,
    rectangle,
    text_width,
)
from geopro.drawing.view import View
from geopro.layout import Layout, Point, Road
from geopro.pavement import Pavement
from geopro.plane import between, clip, relative, road_pose, road_width

METRE = 1 / 0.3048
"""ft."""
RULE = "#c5cad1"
LEGEND_ROW = 26
TURN_NAMES = {"U": "U-turn", "L": "Left turn", "T": "Through", "R": "Right turn"}


def leg_labels(
    view: View, layout: Layout, labels: Mapping[str, str], metric: bool
) -> Iterator[Shape]:
    """Each leg's name and speed limit, beside its inbound lanes where they enter the panel."""
    roads: dict[str, Road] = {}
    for road in layout.roads:
        if not road.free_u_turn:
            roads.setdefault(road.leg, road)
    for leg, road in roads.items():
        name = printable(labels.get(leg, leg), 16, 220)
        limit = road.speed_limit * 3.6 / METRE if metric else road.speed_limit / MPH
        speed = f"{limit:.0f} {'km/h' if metric else 'mph'}"
        width, height = max(text_width(name, 16), text_width(speed, 12)) + 14, 42.0
        x, y = _label_centre(view, road, _beside(layout, road), width, height)
        yield Polygon(rectangle(x - width / 2, y - height / 2, width, height), PAPER, RULE)
        yield Text((x, y - 2), name, 16, anchor="middle")
        yield Text((x, y + 14), speed, 12, FAINT_INK, "middle")


def _beside(layout: Layout, road: Road) -> float:
    """ft from a road's axis to the edge of the pavement, which a free U-turn may widen."""
    ends = (road.to_junction, road.from_junction)
    beside = [r for r in layout.roads if r.free_u_turn and (r.from_junction, r.to_junction) == ends]
    edges = [relative(other.origin, road.origin, road.heading)[1] for other in beside]
    return max([road_width(road), *edges])


def _label_centre(view: View, road: Road, edge: float, width: float, height: float) -> Point:
    half_across = (abs(math.sin(road.heading)) * width + abs(math.cos(road.heading)) * height) / 2
    aside = edge + (half_across + 8) / view.scale
    stations = (0.0, road.lanes[0].end) if road.to_junction is None else (road.lanes[0].end, 0.0)
    if road.axis:
        # Only as far as the panel shows, so that the label stays beside a road that curves.
        reach = min(view.width, view.height) / 2 / view.scale
        inner, outer = stations
        stations = (inner, inner + math.copysign(min(reach, abs(outer - inner)), outer - inner))
    near, far = view.pixels(road_pose(road, at, aside)[0] for at in stations)
    if road.from_junction is not None and road.to_junction is not None:
        return between(near, far, 0.5)
    # The top and bottom margins leave the corners to the north arrow and the scale bar.
    side = width / 2 + 10
    end = height / 2 + (10 if abs(math.sin(road.heading)) > 0.95 else 66)
    margins = [
        (x - side, view.width - side - x, y - end, view.height - end - y) for x, y in (near, far)
    ]
    inside = clip(list(zip(*margins, strict=True)))
    x, y = between(near, far, inside[1] if inside else 0.0)
    return min(max(x, side), view.width - side), min(max(y, end), view.height - end)


def scale_bar(view: View, metric: bool) -> Iterator[Shape]:
    """Four blocks that add up to a round length."""
    unit, pixels_per_unit = ("m", view.scale * METRE) if metric else ("ft", view.scale)
    most = 170 / pixels_per_unit
    decade = 10.0 ** math.floor(math.log10(most))
    length = max(decade * factor for factor in (1, 2, 4, 6, 8) if decade * factor <= most)
    span, left, top = length * pixels_per_unit, 24.0, view.height - 26.0
    yield Polygon(rectangle(left - 14, top - 22, span + 48, 38), PAPER, RULE)
    for k in range(4):
        yield Polygon(rectangle(left + k * span / 4, top, span / 4, 6), (INK, PAPER)[k % 2], INK)
    for fraction, words in ((0.0, "0"), (0.5, f"{length / 2:g}"), (1.0, f"{length:g} {unit}")):
        yield Text((left + fraction * span, top - 6), words, 12, anchor="middle")


def north_arrow(view: View) -> Iterator[Shape]:
    x, tip = view.width - 28.0, 30.0
    yield Polygon(rectangle(x - 18, 10, 36, 57), PAPER, RULE)
    yield Text((x, tip - 5), "N", 15, anchor="middle")
    for side, fill in ((-1, INK), (1, PAPER)):
        yield Polygon([(x, tip), (x + side * 8, tip + 30), (x, tip + 23)], fill, INK)


def legend(layout: Layout, paved: Pavement, left: float, top: float, width: float) -> list[Shape]:
    """Only what the drawing has, with the number of each kind of path and conflict."""
    turns = Counter(layout.mirror.letters(path.turn) for path in layout.paths)
    kinds = Counter(conflict.kind for conflict in conflict_places(layout))
    shapes: list[Shape] = []
    x, y = left, top

    def entry(words: str) -> Point:
        """Writes the words, and returns the centre of the place for their symbol."""
        nonlocal x, y
        needed = 34 + text_width(words, 14) + 14
        if x + needed > left + width:
            x, y = left, y + LEGEND_ROW
        shapes.append(Text((x + 32, y + 5), words))
        x += needed
        return x - needed + 12, y

    def line(words: str, colour: str, thickness: float) -> None:
        at = entry(words)
        shapes.append(Line([(at[0] - 12, at[1]), (at[0] + 12, at[1])], colour, thickness))

    def swatch(words: str, colour: str) -> None:
        at = entry(words)
        shapes.append(Polygon(rectangle(at[0] - 11, at[1] - 7, 22, 14), colour, layers.CURB))

    for turn, colour in layers.TURN_COLOURS.items():
        if turns[turn]:
            line(f"{TURN_NAMES[turn]} ({turns[turn]})", colour, 2.5)
    for kind in sorted(kinds):
        at = entry(f"{kind.capitalize()} conflict ({kinds[kind]})")
        shapes.append(layers.conflict_symbol(kind, at, 1.15))
    x, y = left, y + LEGEND_ROW
    plain = not paved.aprons and not any(path.source.branch for path in layout.paths)
    if paved.islands:
        swatch("Median or closed lane" if plain else "Island or median", layers.ISLAND)
    if paved.aprons or paved.outer_aprons:
        swatch("Truck apron", layers.APRON)
    if layers.reserved_lanes(layout):
        swatch("Lane for certain vehicles", layers.RESERVED)
    if layout.obstructions:
        swatch("Obstruction", layers.BUILDING)
    if layout.sight:
        line("Limit of sight, from the dot", layers.SIGHT, 1.2)
    return shapes
