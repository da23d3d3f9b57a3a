"""Curved roads: an axis of tangents and arcs for a road that was laid straight."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from geopro.design import Curve, GeometryError, Problem
from geopro.layout import Road, Segment, Stretch
from geopro.plane import (
    TOUCH,
    branch_station,
    chain,
    chord,
    main_lanes,
    relative,
    reversed_chain,
    road_pose,
    road_width,
)
from geopro.roads import RoadPlan

TIGHTEST_CURB = 50.0
"""ft: the least radius of the inside edge of a leg's curve."""


def span(road: Road, length: float, curvature: float, widening: float = 1.0) -> float:
    """The stations that so much of a road's axis takes."""
    lanes = main_lanes(road)
    inside = lanes[0] if curvature > 0 else lanes[-1]
    return length * (1.0 + curvature * inside.offset * widening)


def stretches(
    road: Road, station: float, segments: Sequence[Segment], widenings: Sequence[float] = ()
) -> tuple[Stretch, ...]:
    """Segments as an axis from a station on. `widenings` are those at their ends and joints."""
    found = []
    for index, segment in enumerate(segments):
        first, last = widenings[index : index + 2] or (1.0, 1.0)
        end = station + span(road, segment.length, segment.curvature, max(first, last))
        found.append(Stretch(station, end, segment, (first, last)))
        station = end
    return tuple(found)


def with_curves(plans: Sequence[RoadPlan], roads: Sequence[Road]) -> list[Road]:
    """The roads with their legs' curves, which lie beyond whatever a junction has made of them."""
    curved = list(roads)
    for index, plan in enumerate(plans):
        curve = plan.mouth.leg.curve
        if curve and curve.angle and plan.entry is None:
            both = [(p, r) for p, r in zip(plans, roads, strict=False) if r.leg == roads[index].leg]
            begins = max(each for pair in both for each in _least_distances(*pair, curve))
            curved[index] = _bent(plan, roads[index], curve, begins)
    return curved


def _least_distances(plan: RoadPlan, road: Road, curve: Curve) -> Iterator[float]:
    """From the junction's centre, along the leg."""
    at_zero = plan.mouth.locate(road.origin)[0]
    if plan.mouth.inbound:
        yield at_zero - max(lane.end for lane in main_lanes(road)) + curve.distance
        yield from (at_zero - branch_station(lane) for lane in road.lanes)
        yield from (at_zero - each.start for each in road.axis)
    else:
        yield at_zero + (0.0 if plan.mouth.leg.inbound else curve.distance)
        yield from (at_zero + lane.start for lane in road.lanes)
        yield from (at_zero + each.end for each in road.axis)


def _bent(plan: RoadPlan, road: Road, curve: Curve, begins: float) -> Road:
    mouth = plan.mouth
    # Seen from the junction, a bend to an inbound driver's right goes to the left.
    side = math.copysign(1.0, curve.angle)
    radius = curve.radius - side * mouth.median_edge
    inner_edge = radius - road_width(road) * ((side > 0) == mouth.inbound)
    if inner_edge < TIGHTEST_CURB:
        least = curve.radius + TIGHTEST_CURB - inner_edge
        remedy = f"Give it a radius of {math.ceil(least)} ft or more."
        fault = "The curve is too tight for the width of the street."
        raise GeometryError((Problem(fault, remedy, "curve", mouth.leg.name),))
    start = mouth.point(begins, mouth.median_edge)
    station = relative(start, road.origin, road.heading)[0]
    length = radius * math.radians(abs(curve.angle))
    arc = chain((start, mouth.outward), [(length, side / radius)])
    if mouth.inbound:
        arc = reversed_chain(arc)
        own = stretches(road, station - span(road, length, arc[0].curvature), arc)
        return replace(road, axis=(*own, *_tangent(road, own, road.axis), *road.axis))
    own = stretches(road, station, arc)
    return replace(road, axis=(*road.axis, *_tangent(road, road.axis, own), *own))


def _tangent(road: Road, before: Sequence[Stretch], after: Sequence[Stretch]) -> list[Stretch]:
    """What lies between two parts of an axis."""
    if not before or not after or after[0].start - before[-1].end < TOUCH:
        return []
    start, end = before[-1].end, after[0].start
    straight = replace(road, axis=())
    return [Stretch(start, end, chord(*(road_pose(straight, at)[0] for at in (start, end))))]
