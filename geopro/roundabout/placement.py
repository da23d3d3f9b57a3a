"""The size of a roundabout, and the places of its entries and exits.

The defaults are from the middle of the ranges of NCHRP 672 and 1043, as state manuals quote them.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from geopro.corners import angle_between, corners
from geopro.design import GeometryError, Problem, Roundabout
from geopro.layout import Circle, JunctionArea, Path, Point, Road
from geopro.pairing import LanePair
from geopro.plane import outline_on, road_width
from geopro.roads import LegMouths, Mouth, RoadPlan
from geopro.roundabout.circulation import Way, lanes_needed, path_round, ways_of
from geopro.roundabout.flares import Flare, lanes_at_circle

DIAMETERS = (140.0, 180.0)
LANE_WIDTHS = (18.0, 16.0)
"""ft, with one circulating lane and with two."""
LARGEST = 400.0
GROWTH = 10.0
"""ft of diameter, and the steps in which it grows until the legs fit."""
SMALLEST_ISLANDS = (15.0, 38.0)
"""ft of radius, with its apron, inside one lane and inside two. Round a smaller one a semitrailer
lies across both lanes at two entries at once."""
ENTRY_RADIUS = 70.0
EXIT_RADIUS = 100.0
TIGHTEST = (25.0, 60.0)
"""ft: the radii of the curbs, and the least to which a tight corner reduces them, beside one lane
and beside two."""
LEAST_ENTRY_RADIUS = 50.0
"""ft. A smaller `curb_radius` was meant for a street corner, and the usual one takes its place."""
OVERLAP = math.radians(10.0)
"""By which the curves of an entry and the next exit may pass each other on the circle."""
CURB_ROUNDING = 70.0
"""ft: the radius that smooths the outer curb, and leaves trailers some room in the corners."""
MOST_LANES = 2


def place_roundabout(
    given: Roundabout, plans: list[RoadPlan], ring: list[LegMouths], pairs: list[LanePair]
) -> tuple[list[Road], list[Path], JunctionArea]:
    if problems := tuple(_lane_problems(plans)):
        raise GeometryError(problems)
    ways = ways_of(plans, pairs)
    circle, centre = _first_circle(given, ring, ways), ring[0][0].centre
    asked = circle.diameter
    while circle.diameter <= LARGEST:
        if flares := _flares(ring, circle):
            roads = [flares[plan.mouth].road(index, plan) for index, plan in enumerate(plans)]
            paths = [
                path for way in ways if (path := path_round(way, plans, roads, circle, centre))
            ]
            if (
                len(paths) == len(ways)
                and circle.inner_radius >= SMALLEST_ISLANDS[circle.lanes - 1]
            ):
                break
        circle = replace(circle, diameter=GROWTH * (circle.diameter // GROWTH + 1))
    else:
        closest = min(corners(ring), key=lambda corner: angle_between(*corner))
        fault = f"This leg is too close to {closest[0].leg.name} for a roundabout of any size."
        remedy = "Widen the angle between them, or reduce their medians and offsets."
        raise GeometryError((Problem(fault, remedy, "bearing", closest[1].leg.name),))
    if given.diameter is not None and circle.diameter != asked:
        fault = f"These legs and lanes do not fit round a circle of {asked:.0f} ft."
        remedy = f"Give it {circle.diameter:.0f} ft or more, or leave it out."
        raise GeometryError((Problem(fault, remedy, "diameter"),))
    circle = replace(circle, apron=min(given.apron, circle.inner_radius))
    return roads, paths, JunctionArea(centre, _outline(roads, circle, centre), circle)


def _lane_problems(plans: Sequence[RoadPlan]) -> Iterator[Problem]:
    for plan in plans:
        count = len(lanes_at_circle(plan.mouth))
        if count > MOST_LANES:
            fault = f"{count} lanes meet the roundabout here, and {MOST_LANES} is the most."
            remedy = "Remove a lane, end it sooner, or make it a bypass behind an island."
            yield plan.problem(fault, remedy, plan.side)
        elif count == 0:
            fault = "No lane meets the roundabout here."
            yield plan.problem(fault, "Open a lane at the circle, or remove them all.", plan.side)


def _first_circle(given: Roundabout, ring: list[LegMouths], ways: Sequence[Way]) -> Circle:
    asked = dict(given.lanes)
    names = [inbound.leg.name for inbound, _ in ring]
    passing = tuple((name, max(asked.get(name, 1), lanes_needed(ways, name))) for name in names)
    lanes = max(count for _, count in passing)
    width = given.lane_width or LANE_WIDTHS[lanes - 1]
    return Circle(given.diameter or DIAMETERS[lanes - 1], width, lanes, given.apron, passing)


def _flares(ring: list[LegMouths], circle: Circle) -> dict[Mouth, Flare] | None:
    """Each corner's entry and exit, made tighter together until they fit. None if any cannot."""
    flares: dict[Mouth, Flare] = {}
    for outbound, inbound in corners(ring):
        room = math.radians(angle_between(outbound, inbound)) + OVERLAP
        given = inbound.leg.curb_radius
        entry = given if given >= LEAST_ENTRY_RADIUS else ENTRY_RADIUS
        radii = {outbound: EXIT_RADIUS, inbound: entry}
        for tenths in range(10, 0, -1):
            both = [
                Flare(mouth, circle, max(radius * tenths / 10, _tightest(mouth)))
                for mouth, radius in radii.items()
                if mouth.lanes
            ]
            curve = all(each.turn_to_circle(each.lanes[0]) > 0.0 for each in both)
            if curve and sum(each.angle for each in both) <= room:
                flares |= {each.mouth: each for each in both}
                break
        else:
            return None
    return flares


def _tightest(mouth: Mouth) -> float:
    return TIGHTEST[len(mouth.lanes) > 1]


def _outline(roads: Sequence[Road], circle: Circle, centre: Point) -> tuple[Point, ...]:
    """The circle with the curved ends of its roads."""
    import shapely

    pieces = [shapely.Point(centre).buffer(circle.diameter / 2, quad_segs=32)]
    for road in roads:
        inbound = road.to_junction is not None
        curve = road.axis[-1 if inbound else 0]
        at_circle = [x for x in road.lanes if not x.closed or (x.closed[1] < x.end) == inbound]
        width = at_circle[-1].offset + at_circle[-1].width / 2 if at_circle else road_width(road)
        # Beyond the axis's end the lanes run straight on, into the circle.
        first, last = (curve.start, curve.end + width) if inbound else (-width, curve.end)
        box = ((first, 0.0), (last, 0.0), (last, width), (first, width))
        pieces.append(shapely.Polygon(outline_on(road, box)).buffer(0))
    whole = shapely.union_all(pieces).buffer(CURB_ROUNDING, quad_segs=32)
    smooth = shapely.union_all([whole.buffer(-CURB_ROUNDING, quad_segs=32), *pieces])
    largest = max(shapely.get_parts(smooth), key=lambda part: part.area).simplify(0.02)
    outline = shapely.geometry.polygon.orient(largest, -1.0).exterior
    return tuple((point[0], point[1]) for point in outline.coords[:-1])
