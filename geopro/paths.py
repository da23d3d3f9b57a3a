"""The path between two placed lanes."""

from collections.abc import Sequence

from geopro.curves import SAME_HEADING, curve_speed, join
from geopro.layout import Lane, Path, Road, Segment, Turn
from geopro.pairing import LanePair
from geopro.plane import TOUCH, lane_point, wrap


def fit_path(pair: LanePair, roads: Sequence[Road], max_radius: float) -> Path | None:
    """None if no curve joins the two lanes where they now end."""
    inbound, outbound = roads[pair.source_road], roads[pair.target_road]
    source, target = inbound.lanes[pair.source_lane], outbound.lanes[pair.target_lane]
    # Where lane ends are staggered, a turn runs straight until it is past the lanes inside it.
    leaves = max(lane.end for lane in _inside(inbound, source, pair.turn))
    arrives = min(lane.start for lane in _inside(outbound, target, pair.turn))
    start, end = lane_point(inbound, source, leaves), lane_point(outbound, target, arrives)
    curve = join((start, inbound.heading), (end, outbound.heading), max_radius)
    if curve is None or inbound.to_junction is None:
        return None
    lead = Segment(
        lane_point(inbound, source, source.end), inbound.heading, leaves - source.end, 0.0
    )
    tail = Segment(end, outbound.heading, target.start - arrives, 0.0)
    segments = _without_needless_joints((lead, *curve, tail))
    radius = min((1 / abs(each.curvature) for each in segments if each.curvature), default=None)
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
