"""Which letter each movement has. Needs bearings only, so it can be asked before building."""

import math
from collections.abc import Iterator

from geopro.design import Design, Junction, Leg, Link
from geopro.layout import Point, Turn

LETTERS: tuple[Turn, ...] = ("U", "L", "T", "R")
SAME_ANGLE = 1e-6
"""Degrees; keeps rounding from deciding a letter when a site is rotated."""


def turn_letters(design: Design) -> dict[tuple[str, str], Turn]:
    """The letter of the movement from each leg to each leg of its junction that has an exit.

    Keys are (from, to) names, and a link counts as a leg. Of the lanes, it only matters whether
    `outbound` is empty, so a placeholder will do. Two exits that are equally straight, as at a
    symmetrical Y, are "L" and "R".
    """
    letters: dict[tuple[str, str], Turn] = {}
    for index in range(len(design.junctions)):
        legs = legs_at(design, index)
        exits = [leg for leg in legs if leg.outbound]
        for source in legs:
            letters.update(((source.name, name), turn) for name, turn in _letters(source, exits))
    return letters


def heading_change(source: Leg, target: Leg) -> float:
    """Degrees turned from one leg into another: positive to the left, and 180 for a reversal."""
    return 180.0 - (target.bearing - source.bearing) % 360.0


def link_ends(design: Design, junction: int) -> list[tuple[Link, int]]:
    """The links that meet a junction, each with 0 if it starts there and 1 if it ends there."""
    return [
        (link, link.junctions.index(junction))
        for link in design.all_links
        if junction in link.junctions and joins_two_junctions(link, design)
    ]


def joins_two_junctions(link: Link, design: Design) -> bool:
    known = set(link.junctions) & set(range(len(design.junctions)))
    return len(link.junctions) == len(known) == 2


def legs_at(design: Design, junction: int) -> tuple[Leg, ...]:
    """A junction's legs, followed by its links as they look from there."""
    links = (_as_leg(design, link, end) for link, end in link_ends(design, junction))
    return (*design.junctions[junction].legs, *links)


def _as_leg(design: Design, link: Link, end: int) -> Leg:
    (x, y), (far_x, far_y) = (design.junctions[link.junctions[k]].centre for k in (end, 1 - end))
    lanes = (link.backward, link.forward)
    limits = (link.backward_speed_limit or link.speed_limit, link.speed_limit)
    return Leg(
        link.name,
        math.degrees(math.atan2(far_x - x, far_y - y)) % 360.0,
        inbound=lanes[end],
        outbound=lanes[1 - end],
        speed_limit=limits[end],
        exit_speed_limit=limits[1 - end],
        median=link.median,
        curb_radius=link.curb_radii[end],
        straight_limit=link.straight_limit,
        u_turn_limit=link.u_turn_limit,
    )


def beside(junction: Junction, leg: Leg, distance: float, offset: float) -> Point:
    """The point `distance` ft along a leg from the junction's centre and `offset` ft from the
    leg's centreline, to an inbound driver's right."""
    sin, cos = math.sin(math.radians(leg.bearing)), math.cos(math.radians(leg.bearing))
    x, y = junction.centre
    across = leg.offset + offset
    return (x + distance * sin - across * cos, y + distance * cos + across * sin)


def _letters(source: Leg, exits: list[Leg]) -> Iterator[tuple[str, Turn]]:
    changes = [heading_change(source, leg) for leg in exits]
    least = min(map(abs, changes), default=0.0)
    tied = sum(abs(change) <= least + SAME_ANGLE for change in changes) > 1
    for leg, change in zip(exits, changes, strict=True):
        if abs(change) >= 180.0 - source.u_turn_limit - SAME_ANGLE:
            yield leg.name, "U"
        elif abs(change) == least and not tied and least <= source.straight_limit + SAME_ANGLE:
            yield leg.name, "T"
        else:
            yield leg.name, "L" if change > 0 else "R"
