"""What can be found wrong with a design from its numbers alone, before anything is placed."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations

from geopro.design import (
    MAX_LANES,
    MAX_LEGS,
    MAX_LENGTH,
    MIN_LEGS,
    MPH,
    Design,
    LaneDesign,
    Leg,
    Link,
    Problem,
    Roundabout,
)
from geopro.layout import Point
from geopro.pairing import reaches_stop_line
from geopro.turns import LETTERS, SAME_ANGLE, heading_change, joins_two_junctions, legs_at

MIN_LANE_LENGTH = 10.0
MIN_LEG_ANGLE = 10.0
MAX_COORDINATE = 1e8
"""ft; takes state plane coordinates, and keeps rounding far below what matters."""

_LENGTH = (MIN_LANE_LENGTH, MAX_LENGTH, "ft")
_SPEED = (MPH, 100 * MPH, "ft/s")
_SETBACK = (-500.0, 500.0, "ft")
RANGES: dict[str, tuple[float, float, str]] = {
    "length": _LENGTH,
    "exit_length": _LENGTH,
    "speed_limit": _SPEED,
    "exit_speed_limit": _SPEED,
    "backward_speed_limit": _SPEED,
    "median": (0.0, 300.0, "ft"),
    "offset": (-300.0, 300.0, "ft"),
    "curb_radius": (0.0, 300.0, "ft"),
    "curb_radii": (0.0, 300.0, "ft"),
    "setback": _SETBACK,
    "stop_line": (-500.0, 1000.0, "ft"),
    "exit_start": (-500.0, 1000.0, "ft"),
    "straight_limit": (0.0, 60.0, "degrees"),
    "u_turn_limit": (0.0, 60.0, "degrees"),
    "width": (3.0, 30.0, "ft"),
    "open_upstream": (1.0, MAX_LENGTH, "ft"),
    "open_downstream": (1.0, MAX_LENGTH, "ft"),
    "stop_setback": _SETBACK,
    "start_setback": _SETBACK,
    "gap": (0.0, 300.0, "ft"),
    "bay": _LENGTH,
    "merge_length": _LENGTH,
    "radius": (5.0, 300.0, "ft"),
    "exit_radius": (5.0, 300.0, "ft"),
    "diameter": (60.0, 400.0, "ft"),
    "lane_width": (12.0, 30.0, "ft"),
    "apron": (0.0, 60.0, "ft"),
    "max_radius": (100.0, 9999.0, "ft"),
    "conflict_distance": (6.0, 20.0, "ft"),
    "passing_distance": (0.0, 20.0, "ft"),
}
"""The least and greatest value, and the unit, of each number in a design."""


def structure_problems(design: Design) -> Iterator[Problem]:
    """Faults that leave it unclear which leg is which, so that movements cannot be checked."""
    yield from _link_problems(design)
    names = [each.name for each in _streets(design)] + [each.name for each in design.free_u_turns]
    names += [link.backward_name for link in design.all_links if link.backward_name is not None]
    for name, count in Counter(names).items():
        if count > 1:
            yield Problem(f"{count} legs have this name.", "Give each its own.", "name", name)
        if name in (*LETTERS, ""):
            yield Problem("A leg's name cannot be empty or a turn.", "Rename it.", "name", name)
    for street in _streets(design):
        if isinstance(street, Leg) and not math.isfinite(street.bearing):
            yield Problem("It is not a number.", "Give it in degrees.", "bearing", street.name)
    centres = [junction.centre for junction in design.junctions]
    if not all(map(_is_place, centres)):
        yield Problem("A junction's centre is not a place.", "Give its x and y in ft.", "centre")
        return
    for link in (link for link in design.all_links if joins_two_junctions(link, design)):
        spacing = math.dist(*(centres[k] for k in link.junctions))
        if not MIN_LANE_LENGTH <= spacing <= MAX_LENGTH:
            remedy = f"Place them {MIN_LANE_LENGTH:g} to {MAX_LENGTH:g} ft apart."
            yield Problem(f"The junctions are {spacing:g} ft apart.", remedy, "centre")


def _link_problems(design: Design) -> Iterator[Problem]:
    """The links must make the junctions one site."""
    count, links = len(design.junctions), design.all_links
    joined = {0}
    for _ in links:
        joined.update(*(link.junctions for link in links if joined.intersection(link.junctions)))
    if not all(joins_two_junctions(link, design) for link in links):
        message = f"A link does not join two of the {count} junctions."
        yield Problem(message, "Add a junction, or change the link's junctions.", "junctions")
    elif len(joined) != count:
        message = f"There are {count} junctions, and links do not make them one site."
        yield Problem(message, "Give one junction, or several and links between them.", "junctions")


def value_problems(design: Design) -> Iterator[Problem]:
    yield from _out_of_range(design.options)
    for index in range(len(design.junctions)):
        yield from _junction_problems(legs_at(design, index))
        if roundabout := design.junctions[index].roundabout:
            yield from _roundabout_problems(roundabout, design)
    for street in _streets(design):
        yield from (replace(problem, leg=street.name) for problem in _street_problems(street))
    for u_turn in design.free_u_turns:
        yield from (replace(problem, leg=u_turn.name) for problem in _out_of_range(u_turn))
    for number, obstruction in enumerate(design.obstructions, 1):
        if not obstruction.outline or not all(map(_is_place, obstruction.outline)):
            message = f"Obstruction {obstruction.name or number} is not at any place."
            yield Problem(message, "Give one or more points, as x and y in ft.", "obstructions")


def _streets(design: Design) -> list[Leg | Link]:
    return [*(leg for junction in design.junctions for leg in junction.legs), *design.all_links]


def _is_place(point: Point) -> bool:
    return len(point) == 2 and all(abs(value) <= MAX_COORDINATE for value in point)


def _out_of_range(record: object) -> Iterator[Problem]:
    for name, given in vars(record).items():
        if name not in RANGES or given is None:
            continue
        least, most, unit = RANGES[name]
        for value in given if isinstance(given, tuple) else (given,):
            # The margin is for limits that were converted from metres.
            if not least - 1e-6 <= value <= most + 1e-6:
                message = f"{value:g} {unit} is out of range."
                yield Problem(message, f"Use {least:.4g} to {most:.4g} {unit}.", name)


def _junction_problems(legs: tuple[Leg, ...]) -> Iterator[Problem]:
    if not MIN_LEGS <= len(legs) <= MAX_LEGS:
        yield Problem(
            f"A junction has {len(legs)} legs.", f"Give it {MIN_LEGS} to {MAX_LEGS}.", "legs"
        )
    if legs and not any(leg.inbound for leg in legs):
        yield Problem("No lane leads into the junction.", "Give a leg inbound lanes.", "legs")
    for one, other in combinations(legs, 2):
        angle = 180.0 - abs(heading_change(one, other))
        if angle < MIN_LEG_ANGLE - SAME_ANGLE:
            yield Problem(
                f"This leg is {angle:.3g}° from {other.name}, so the two lie on top of each other.",
                f"Keep legs at least {MIN_LEG_ANGLE:g}° apart.",
                "bearing",
                one.name,
            )


def _roundabout_problems(roundabout: Roundabout, design: Design) -> Iterator[Problem]:
    yield from _out_of_range(roundabout)
    if len(design.junctions) > 1:
        yield Problem("A roundabout is a site of its own.", "Give one junction.", "roundabout")
    if any(count not in (1, 2) for _, count in roundabout.lanes):
        yield Problem("One or two lanes can circulate.", "Use 1 or 2.", "lanes")


def _street_problems(street: Leg | Link) -> Iterator[Problem]:
    yield from _out_of_range(street)
    if isinstance(street, Leg):
        curve = street.curve
        if curve and not (abs(curve.angle) <= 120 and 0 < curve.radius < 1e5 > curve.distance >= 0):
            remedy = "Give it a radius, an angle of up to 120°, and a distance of 0 or more."
            yield Problem("The curve is out of range.", remedy, "curve")
        sides = {"inbound": street.inbound, "outbound": street.outbound}
    else:
        sides = {"forward": street.forward, "backward": street.backward}
    if not any(sides.values()):
        yield Problem("It has no lanes either way.", "Add a lane, or remove it.", next(iter(sides)))
    for side, lanes in sides.items():
        if len(lanes) > MAX_LANES:
            yield Problem(f"There are {len(lanes)} lanes.", f"Use at most {MAX_LANES}.", side)
        for number, lane in enumerate(lanes, 1):
            for problem in _lane_problems(lane, has_stop_line=side != "outbound"):
                yield replace(problem, side=side, lane=number)


def _lane_problems(lane: LaneDesign, has_stop_line: bool) -> Iterator[Problem]:
    yield from _out_of_range(lane)
    if lane.users is not None and not lane.users:
        yield Problem("The lane admits no vehicle.", "Name a type, or leave this out.", "users")
    if has_stop_line and reaches_stop_line(lane) and not lane.turns:
        yield Problem("The lane allows no movement.", 'Give it a turn, such as "T".', "turns")
    if has_stop_line and not reaches_stop_line(lane) and lane.turns:
        message = "The lane ends before the stop line, so no turn can be made from it."
        yield Problem(message, "Remove its turns, or open it at the junction.", "turns")
