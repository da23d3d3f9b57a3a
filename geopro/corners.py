"""Curb returns: the arcs between neighbouring legs, which give the stop lines their first place."""

import math
from collections.abc import Container, Iterator
from dataclasses import replace

from geopro.curves import join
from geopro.layout import JunctionArea, Point
from geopro.plane import trace
from geopro.roads import LegMouths, Mouth

NEARLY_STRAIGHT = 160.0
"""Degrees between two legs from which they have no corner, as across the top of a T."""
OBTUSE = 120.0
CURB_SPACING = 1.5
"""ft between the points of a curb return."""
ISLAND_CORNER = 6.0
"""ft of radius."""


def angle_between(one: Mouth, other: Mouth) -> float:
    """Degrees clockwise from one leg to the other, rounded so that 90 stays 90 when rotated."""
    return round((other.leg.bearing - one.leg.bearing) % 360.0, 6)


def corners(ring: list[LegMouths]) -> Iterator[tuple[Mouth, Mouth]]:
    """Clockwise, each outbound side with the inbound side of the next leg."""
    for index, (inbound, _) in enumerate(ring):
        yield ring[index - 1][1], inbound


def curb_return(outbound: Mouth, inbound: Mouth) -> tuple[float, float] | None:
    """How far along each leg the arc between their curbs ends; None if they have no corner."""
    degrees = angle_between(outbound, inbound)
    if degrees >= NEARLY_STRAIGHT:
        return None
    sin, cos = math.sin(math.radians(degrees)), math.cos(math.radians(degrees))
    on_outbound = (inbound.curb - outbound.curb * cos) / sin
    on_inbound = (inbound.curb * cos - outbound.curb) / sin
    if degrees > OBTUSE and min(on_outbound, on_inbound) < -1e-6:
        # The curbs of a wide street and a narrow one meet far from the junction: taper instead.
        return None
    tangent = inbound.leg.curb_radius / math.tan(math.radians(degrees) / 2)
    return on_outbound + tangent, on_inbound + tangent


def curb_return_ends(ring: list[LegMouths]) -> dict[Mouth, float]:
    """The distance of each mouth by the curb returns alone.

    A side with no corner lines up with the other side of its leg.
    """
    ends: dict[Mouth, float] = {}
    for corner in corners(ring):
        if arc := curb_return(*corner):
            ends.update(zip(corner, arc, strict=True))
    return {
        mouth: max(0.0, ends.get(mouth, ends.get(beside, mouth.leg.curb_radius)))
        for pair in ring
        for mouth, beside in (pair, pair[::-1])
    }


def curbs_rounded(
    ring: list[LegMouths],
) -> Iterator[tuple[tuple[Mouth, Mouth], tuple[Point, Point]]]:
    """The mouths of each movement that has a curb return beside it, with that arc's two ends."""
    for index, (inbound, next_outbound) in enumerate(ring):
        last_inbound, outbound = ring[index - 1]
        if arc := curb_return(outbound, inbound):
            ends = outbound.point(arc[0], outbound.curb), inbound.point(arc[1], inbound.curb)
            yield (inbound, outbound), (ends[1], ends[0])
            if not inbound.lanes and not outbound.lanes:
                # A left turn from one one-way street into another.
                yield (last_inbound, next_outbound), ends


def junction_area(ring: list[LegMouths], with_islands: Container[str] = ()) -> JunctionArea:
    """The pavement between a junction's legs, once their mouths are placed. `with_islands` are the
    legs that have a slip lane, beyond a corner that nobody turns round."""
    curbs = [
        _curb(out, _at_island(into) if into.leg.name in with_islands else into)
        for out, into in corners(ring)
    ]
    outline: list[Point] = []
    for index, pair in enumerate(ring):
        before, after = curbs[index], curbs[(index + 1) % len(ring)]
        depth = max(
            *(mouth.distance + setback for mouth in pair for _, _, setback in mouth.bands),
            *(pair[0].locate(point)[0] for point in (before[-1], after[0])),
        )
        outline += [*before, *(mouth.point(depth, mouth.curb) for mouth in pair)]
    return JunctionArea(ring[0][0].centre, tuple(outline))


def _at_island(mouth: Mouth) -> Mouth:
    return replace(mouth, leg=replace(mouth.leg, curb_radius=ISLAND_CORNER))


def _curb(outbound: Mouth, inbound: Mouth) -> list[Point]:
    on_outbound, on_inbound = curb_return(outbound, inbound) or (
        outbound.distance,
        inbound.distance,
    )
    start, end = outbound.point(on_outbound, outbound.curb), inbound.point(on_inbound, inbound.curb)
    curve = join((start, outbound.outward + math.pi), (end, inbound.outward))
    return trace(curve, CURB_SPACING) if curve else [start, end]
