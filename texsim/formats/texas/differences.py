"""Where the geometry built from a converted scenario is not the original's."""

import math
from collections.abc import Iterator

from geopro.layout import Layout, Point, Road
from texsim.formats.texas.diamond_legs import SIDES, centre_of, curb_radius, facing, legs_at
from texsim.formats.texas.draft import Draft
from texsim.formats.texas.gdvdata import Leg
from texsim.problems import listed

PARALLEL = 20.0
"""Degrees within which the original draws no curb return between two legs."""
TOLERANCE = 1.0
"""ft; the original rounds its coordinates to this."""


def differences(draft: Draft, layout: Layout) -> Iterator[str]:
    yield from _paths(draft, layout)
    yield from _lane_ends(draft, layout)


def corner(leg: Leg, previous: Leg, radius: float) -> tuple[float, float]:
    """ft from the centre to the leg's nominal stop line, and to the start of the previous leg's
    exit, which are the two ends of the curb return between them."""
    between = (leg.angle - previous.angle) % 360.0
    if radius < 0 or abs(between % 180.0 - 90.0) >= 90.0 - PARALLEL:
        return abs(radius), abs(radius)
    radius = -radius if between > 180.0 else radius
    inbound = sum(lane.width for lane in leg.inbound_lanes)
    outbound = sum(lane.width for lane in previous.outbound_lanes)
    # How far the arc's centre lies from each leg's axis, toward the other leg.
    near = leg.centreline_offset + leg.median / 2 + inbound + radius
    far = -previous.centreline_offset + previous.median / 2 + outbound + radius
    sin, cos = math.sin(math.radians(between)), math.cos(math.radians(between))
    return (far + near * cos) / sin, (near + far * cos) / sin


def _paths(draft: Draft, layout: Layout) -> Iterator[str]:
    names = draft.junction.names
    theirs = {
        (names[movement.source], inbound + 1, names[movement.target], outbound + 1)
        for movement in draft.junction.movements
        for inbound, outbound in movement.pairs
    }
    ours = {
        (layout.roads[a.road].leg, a.number, layout.roads[b.road].leg, b.number)
        for a, b in ((path.source, path.target) for path in layout.paths)
    }
    for paths, verdict in ((theirs - ours, "is missing"), (ours - theirs, "is new")):
        for source, inbound, target, outbound in sorted(paths):
            yield f"The path from {source} lane {inbound} to {target} exit {outbound} {verdict}."


def _lane_ends(draft: Draft, layout: Layout) -> Iterator[str]:
    legs, names = draft.junction.legs, draft.junction.names
    shifts = {}
    for side in SIDES if draft.gdvdata.diamond else (tuple(range(len(legs))),):
        ring = legs_at(legs, side) if draft.gdvdata.diamond else list(legs)
        radii = [curb_radius(draft.gdvdata, index) for index in side]
        corners = [corner(leg, ring[k - 1], radii[k]) for k, leg in enumerate(ring)]
        centre = centre_of(draft.gdvdata, side[0])
        for k, (index, leg) in enumerate(zip(side, ring, strict=True)):
            exit_name = names[index if draft.junction.keys[index].isdigit() else facing(index)]
            for road in layout.roads:
                if road.leg == names[index] and road.to_junction is not None:
                    nominal = corners[k][0] - leg.inbound_lanes[0].stop_line_offset
                    found = _from_centre(road, road.lanes[0].end, leg, centre)
                    shifts[f"{road.leg} stop line"] = found - nominal
                elif road.leg == exit_name and road.from_junction is not None:
                    nominal = corners[(k + 1) % len(ring)][1]
                    found = _from_centre(road, road.lanes[0].start, leg, centre)
                    shifts[f"{road.leg} exit"] = (
                        found - nominal + leg.outbound_lanes[0].stop_line_offset
                    )
    moved = [
        f"{place} {abs(shift):.0f} ft {'out' if shift > 0 else 'in'}"
        for place, shift in shifts.items()
        if abs(shift) > TOLERANCE
    ]
    if moved:
        yield f"To keep lanes clear of other traffic, these move: {listed(moved, 'and')}."


def _from_centre(road: Road, station: float, leg: Leg, centre: Point) -> float:
    x = road.origin[0] - centre[0] + station * math.cos(road.heading)
    y = road.origin[1] - centre[1] + station * math.sin(road.heading)
    return x * math.sin(math.radians(leg.angle)) + y * math.cos(math.radians(leg.angle))
