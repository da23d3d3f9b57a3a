"""What lies on the ground, layer by layer, as shapes in a view."""

from collections import Counter
from collections.abc import Iterator, Sequence

from geopro.conflicts import conflict_places
from geopro.drawing.sheet import INK, PAPER, Line, Polygon, Shape, rectangle, regular
from geopro.drawing.view import View
from geopro.layout import SIGHT_INTERVAL, ConflictKind, Lane, Layout, Point, Turn
from geopro.markings import Marking
from geopro.pavement import Pavement, open_stretches
from geopro.plane import direction, lane_point, outline_on, step, trace
from geopro.sight import stop_station, upstream_point

GROUND = "#f7f7f3"
ASPHALT = "#b4b9c0"
CURB = "#4b525b"
ISLAND = "#d5e3c6"
APRON = "#d8cfc0"
RESERVED = "#c9aaa4"
YELLOW = "#f7d02c"
MARKING_COLOURS = {"centre line": YELLOW, "rail": CURB}
BUILDING = "#d9c7ab"
SIGHT = "#a23b8f"
TURN_COLOURS: dict[Turn, str] = {"U": "#6b3fa0", "L": "#c2510a", "T": "#1a5dab", "R": "#0d7a55"}
SIGHT_SECTIONS = (0, 2, 4)
"""The entries of each sight table that are drawn; all of them would hide the plan."""


def street(view: View, layout: Layout, paved: Pavement, paint: Sequence[Marking]) -> list[Shape]:
    shapes: list[Shape] = [Polygon(rectangle(0, 0, view.width, view.height), GROUND)]
    for area in paved.surface:
        shapes.append(Polygon(view.pixels(area.outline), ASPHALT, CURB, 1.2))
        shapes += [Polygon(view.pixels(hole), GROUND, CURB, 1.2) for hole in area.holes]
    for area in (*paved.aprons, *paved.outer_aprons):
        shapes.append(Polygon(view.pixels(area.outline), APRON, CURB))
    for lane in reserved_lanes(layout):
        road = layout.roads[lane.road]
        left, right = (lane.offset + side * (lane.width / 2 - 0.5) for side in (-1, 1))
        for start, end in open_stretches(lane):
            corners = ((start, left), (end, left), (end, right), (start, right))
            outline = outline_on(road, corners, lane)
            shapes.append(Polygon(view.pixels(outline), RESERVED))
    for marking in paint:
        pixels = view.pixels(marking.points)
        colour = MARKING_COLOURS.get(marking.kind, PAPER)
        if view.shows(pixels):
            width = max(marking.width * view.scale, 0.9)
            shapes.append(Line(pixels, colour, width) if marking.width else Polygon(pixels, colour))
    return shapes + [Polygon(view.pixels(area.outline), ISLAND, CURB) for area in paved.islands]


def reserved_lanes(layout: Layout) -> list[Lane]:
    """Lanes limited to other vehicle types than most lanes admit."""
    lanes = [lane for road in layout.roads for lane in road.lanes]
    usual = Counter(lane.users for lane in lanes).most_common(1)[0][0]
    return [lane for lane in lanes if lane.users not in (None, usual)]


def obstructions(view: View, layout: Layout) -> Iterator[Shape]:
    for obstruction in layout.obstructions:
        pixels = view.pixels(obstruction.outline)
        if len(pixels) == 2:
            yield from (Line(pixels, CURB, 6.0), Line(pixels, BUILDING, 4.0))
        else:
            outline = pixels if len(pixels) > 2 else regular(pixels[0], 7.0, 4, 0.5)
            yield Polygon(outline, BUILDING, CURB)


def sight_lines(view: View, layout: Layout) -> Iterator[Shape]:
    """From a driver's eye, past an obstruction, to the furthest point in view."""
    for table in layout.sight:
        viewer, seen = layout.roads[table.viewer], layout.roads[table.seen]
        for section, visible in enumerate(table.visible):
            if section in SIGHT_SECTIONS and visible < stop_station(seen):
                eye = view.pixel(upstream_point(viewer, (section + 0.5) * SIGHT_INTERVAL))
                yield Line([eye, view.pixel(upstream_point(seen, visible))], SIGHT, 1.0)
                yield Polygon(regular(eye, 2.8, 12), SIGHT)


def paths(view: View, layout: Layout, width: float) -> Iterator[Shape]:
    for path in layout.paths:
        pixels = view.pixels(trace(path.segments, 1.5))
        yield Line(
            pixels,
            TURN_COLOURS[layout.mirror.letters(path.turn)],
            width / 2 if path.shifts_lane else width,
        )


def exit_arrows(view: View, layout: Layout) -> Iterator[Shape]:
    """A small arrowhead beyond the end of the paths into each lane, for the direction of travel."""
    for lane in dict.fromkeys(path.target for path in layout.paths):
        road = layout.roads[lane.road]
        start, end = view.pixels(lane_point(road, lane, lane.start + ahead) for ahead in (0, 1))
        heading = direction(start, end)
        yield Line([start, step(start, heading, 14.0)], CURB, 1.6)
        corners = ((12.0, -4.0), (22.0, 0.0), (12.0, 4.0))
        yield Polygon([step(start, heading, *corner) for corner in corners], CURB)


def conflict_points(view: View, layout: Layout) -> Iterator[Shape]:
    size = min(1.0, max(0.55, view.scale / 3))
    for conflict in conflict_places(layout):
        yield conflict_symbol(conflict.kind, view.pixel(conflict.point), size)


def conflict_symbol(kind: ConflictKind, at: Point, size: float = 1.0) -> Polygon:
    """Kinds differ in shape as well as colour, for a report printed in grey."""
    if kind == "crossing":
        return Polygon(regular(at, 4.6 * size, 20), "#c4161c", PAPER)
    if kind == "merge":
        return Polygon(regular(at, 6.4 * size, 4, 0.5), PAPER, INK, 1.4)
    return Polygon(regular(at, 7.0 * size, 3), YELLOW, INK)
