"""The path between two placed lanes."""

import math
from collections.abc import Sequence

from geopro.curves import SAME_HEADING, curve_speed, join
from geopro.layout import Lane, Path, Point, Road, Segment, Turn
from geopro.pairing import LanePair
from geopro.plane import TOUCH, lane_point, relative, wrap

MIN_RADIUS = 5.0
"""ft; a tighter curve is a kink, not a turn. U-turns are as tight as their lanes make them."""


def fit_path(
    pair: LanePair, roads: Sequence[Road], max_radius: float, curb: tuple[Point, Point] | None
) -> Path | None:
    """None if no drivable curve joins the two lanes where they now end.

    `curb` is the start and end of the curb return that the path goes round, if there is one.
    """
    inbound, outbound = roads[pair.source_road], roads[pair.target_road]
    source, target = inbound.lanes[pair.source_lane], outbound.lanes[pair.target_lane]
    # Where lane ends are staggered, a turn runs straight until it is past the lanes inside it.
    leaves = max(lane.end for lane in _inside(inbound, source, pair.turn))
    arrives = min(lane.start for lane in _inside(outbound, target, pair.turn))
    if curb:
        # Likewise from a stop line that is set back, since the largest arc would cut the corner.
        at_curb = (
            max(leaves, relative(curb[0], inbound.origin, inbound.heading)[0]),
            min(arrives, relative(curb[1], outbound.origin, outbound.heading)[0]),
        )
        if path := _path(pair, roads, max_radius, *at_curb):
            return path
    return _path(pair, roads, max_radius, leaves, arrives)


def _path(
    pair: LanePair, roads: Sequence[Road], max_radius: float, leaves: float, arrives: float
) -> Path | None:
    """The path that keeps to its first lane's line up to the station `leaves`, and to its
    second's from `arrives`."""
    inbound, outbound = roads[pair.source_road], roads[pair.target_road]
    source, target = inbound.lanes[pair.source_lane], outbound.lanes[pair.target_lane]
    start, end = lane_point(inbound, source, leaves), lane_point(outbound, target, arrives)
    curve = join((start, inbound.heading), (end, outbound.heading), max_radius)
    if curve is None or inbound.to_junction is None:
        return None
    stop_line = lane_point(inbound, source, source.end)
    lead = Segment(stop_line, inbound.heading, leaves - source.end, 0.0)
    tail = Segment(end, outbound.heading, target.start - arrives, 0.0)
    segments = _without_needless_joints((lead, *curve, tail))
    radius = min((1 / abs(each.curvature) for each in segments if each.curvature), default=None)
    if pair.turn != "U" and (radius or math.inf) < MIN_RADIUS - TOUCH:
        return None
    limit = min(inbound.speed_limit, outbound.speed_limit)
    return Path(
        inbound.to_junction,
        source,
        target,
        pair.turn,
        segments,
        length=sum(segment.length for segment in segments),
        radius=radius,
        speed_limit=min(limit, curve_speed(radius)) if radius else limit,
        shifts_lane=pair.shifts_lane,
    )


def _inside(road: Road, lane: Lane, turn: Turn) -> tuple[Lane, ...]:
    """A lane and those on the side toward which it turns."""
    if turn == "T":
        return (lane,)
    return road.lanes[lane.number - 1 :] if turn == "R" else road.lanes[: lane.number]


def _without_needless_joints(segments: Sequence[Segment]) -> tuple[Segment, ...]:
    """Drops empty segments, and makes one tangent of two in line."""
    kept: list[Segment] = []
    for segment in segments:
        if segment.length <= TOUCH:
            continue
        last = kept[-1] if kept else None
        if last and last.curvature == segment.curvature == 0 and _in_line(last, segment):
            kept[-1] = Segment(last.start, last.heading, last.length + segment.length, 0.0)
        else:
            kept.append(segment)
    return tuple(kept)


def _in_line(one: Segment, other: Segment) -> bool:
    return abs(wrap(one.heading - other.heading)) < SAME_HEADING
