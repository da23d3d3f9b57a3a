"""The way round a roundabout from each entry lane to each exit, and who gives way to whom."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import permutations

from geopro.curves import curve_speed, join
from geopro.layout import Circle, Conflict, ConflictKind, Path, Point, Road, Segment
from geopro.pairing import LanePair
from geopro.plane import (
    Pose,
    chain,
    chain_length,
    direction,
    lane_pose,
    path_pose,
    relative,
    reversed_chain,
    segment_pose,
    trace,
    wrap,
)
from geopro.roads import RoadPlan
from geopro.roundabout.flares import lanes_at_circle

SHORTEST_ARC = math.radians(20.0)
"""A driver who would circulate for less takes one curve from the entry to the exit."""
TOUCHING = 7.0
"""ft between two centrelines at which cars meet."""
SPACING = 2.0
"""ft between the points of a path that are tried."""


@dataclass(frozen=True)
class Way:
    """A movement from one lane, before it is drawn."""

    pair: LanePair
    circuit: tuple[float, float]
    passes: tuple[str, ...]
    """The legs in front of which it circulates."""


def circuit_of(source: RoadPlan, target: RoadPlan) -> tuple[float, float]:
    start = source.mouth.outward / math.tau % 1.0
    bearings = source.mouth.leg.bearing - target.mouth.leg.bearing
    return start, start + (bearings % 360.0 / 360.0 or 1.0)


def ways_of(plans: Sequence[RoadPlan], pairs: Sequence[LanePair]) -> list[Way]:
    """One for each entry lane and exit leg."""
    legs = {plan.mouth.leg.name: plan for plan in plans}
    ways: dict[tuple[int, int, int], Way] = {}
    for pair in pairs:
        source = plans[pair.source_road]
        circuit = circuit_of(source, plans[pair.target_road])
        passes = tuple(name for name in legs if circuit_of(source, legs[name])[1] < circuit[1])
        if not pair.shifts_lane:
            key = (pair.source_road, pair.source_lane, pair.target_road)
            ways.setdefault(key, Way(pair, circuit, passes))
    return list(ways.values())


def lanes_needed(ways: Sequence[Way], leg: str) -> int:
    """Two lanes of one entry cannot share a circulating lane."""
    lanes = {(way.pair.source_road, way.pair.source_lane) for way in ways if leg in way.passes}
    return 2 if len(lanes) > len({road for road, _ in lanes}) else 1


def circulating_lane(way: Way, source: RoadPlan, circle: Circle) -> int:
    """As the usual markings have it, nobody changes lanes in the circle: the left entry lane takes
    the inner lane, and a single entry lane does so for the exits beyond the second."""
    lanes, passing = lanes_at_circle(source.mouth), dict(circle.lanes_passing)
    if any(passing[leg] < circle.lanes for leg in way.passes):
        return 0
    outer = way.pair.source_lane == lanes[-1] if len(lanes) > 1 else len(way.passes) <= 1
    return circle.lanes - 1 if outer else 0


def _exit_lane(way: Way, target: RoadPlan, is_outer: bool) -> int:
    """The outer lane leaves by the curb, and the inner by the splitter island."""
    lanes = target.mouth.lanes
    paired = lanes[way.pair.target_lane]
    alike = [
        index
        for index in lanes_at_circle(target.mouth)
        if (lanes[index].users, lanes[index].accepts) == (paired.users, paired.accepts)
    ]
    return alike[-1 if is_outer else 0]


def path_round(
    way: Way, plans: Sequence[RoadPlan], roads: Sequence[Road], circle: Circle, centre: Point
) -> Path | None:
    """None if no curve joins its entry to its exit."""
    pair = way.pair
    inbound, outbound = roads[pair.source_road], roads[pair.target_road]
    lane = circulating_lane(way, plans[pair.source_road], circle)
    source = inbound.lanes[pair.source_lane]
    by_curb = lane > 0 or (not way.passes and source == inbound.lanes[-1])
    target = outbound.lanes[_exit_lane(way, plans[pair.target_road], by_curb)]
    start, end = lane_pose(inbound, source, source.end), lane_pose(outbound, target, target.start)
    segments = _round(start, end, centre, circle.lane_radius(lane), way.circuit)
    if not segments or _crosses_island(segments, centre, circle):
        return None
    radius = min((1 / abs(each.curvature) for each in segments if each.curvature), default=None)
    limit = min(inbound.speed_limit, outbound.speed_limit)
    return Path(
        0,
        source,
        target,
        pair.turn,
        segments,
        length=chain_length(segments),
        radius=radius,
        speed_limit=min(limit, curve_speed(radius)) if radius else limit,
        shifts_lane=False,
        circuit=way.circuit,
    )


def _crosses_island(segments: Sequence[Segment], centre: Point, circle: Circle) -> bool:
    return min(math.dist(at, centre) for at in trace(segments, SPACING)) < circle.inner_radius


def _onto_circle(pose: Pose, centre: Point, radius: float, right: float) -> tuple[Segment, ...]:
    """The arc from a pose that touches a circle. It bends right if `right` is 1, unless the pose
    aims wide of the circle."""
    ahead, aside = relative(centre, *pose)
    outside = ahead * ahead + aside * aside - radius * radius
    room = radius + right * aside
    if outside <= 0.0 or abs(room) < 1e-6:
        return chain(pose, [(ahead, 0.0)]) if outside > 0.0 else ()
    bend = outside / (2 * room)
    turn = math.atan2(ahead, math.copysign(1.0, room) * (bend - right * aside))
    return chain(pose, [(abs(bend) * turn, -right / bend)]) if turn > 0.0 else ()


def _round(
    start: Pose, end: Pose, centre: Point, radius: float, circuit: tuple[float, float]
) -> tuple[Segment, ...] | None:
    entry = _onto_circle(start, centre, radius, 1.0)
    leaving = _onto_circle((end[0], end[1] + math.pi), centre, radius, -1.0)
    if not entry or not leaving:
        return join(start, end)
    joins, leaves = (segment_pose(each[0], each[0].length) for each in (entry, leaving))
    first, last = (
        math.tau * leg + wrap(direction(centre, pose[0]) - math.tau * leg)
        for leg, pose in zip(circuit, (joins, leaves), strict=True)
    )
    if last - first < SHORTEST_ARC and ((direct := join(start, end)) or last < first):
        return direct
    return (
        *entry,
        *chain(joins, [(radius * (last - first), 1 / radius)]),
        *reversed_chain(leaving),
    )


def passes_entry(one: Path, other: Path) -> bool:
    """Whether the first circulates in front of the second's entry."""
    if one.circuit is None or other.circuit is None or one.source.road == other.source.road:
        return False
    return one.circuit[0] + (other.circuit[0] - one.circuit[0]) % 1.0 < one.circuit[1] - 1e-9


def conflicts_round(paths: Sequence[Path], centre: Point) -> tuple[Conflict, ...]:
    """An entering driver gives way to every circulating lane, not knowing who will leave which."""
    points = [trace(path.segments, SPACING) for path in paths]
    found: list[Conflict] = []
    for (index, mine), (other_index, other) in permutations(enumerate(paths), 2):
        if mine.source.branch:
            meets = mine.target == other.target and mine.source != other.source
        else:
            meets = passes_entry(other, mine)
        if meets:
            here, there, kind = _meeting(mine, points[index], other, points[other_index], centre)
            point, heading = path_pose(mine, here)
            angle = abs(math.degrees(wrap(heading - path_pose(other, there)[1])))
            order = 1 if index < other_index else -1
            (a, at_a), (b, at_b) = ((index, here), (other_index, there))[::order]
            found.append(Conflict((a, b), (at_a, at_b), point, angle, kind, gives_way=index))
    return tuple(sorted(found, key=lambda each: (each.paths, each.distances)))


def _meeting(
    mine: Path, my_points: list[Point], other: Path, their_points: list[Point], centre: Point
) -> tuple[float, float, ConflictKind]:
    """Where an entering path first comes up to a circulating one, along each."""
    mine_at, theirs_at = _distances(mine), _distances(other)
    # Beyond the next leg it could meet the other's entry, which is another conflict.
    near = [k for k, at in enumerate(mine_at) if at <= math.dist(my_points[0], centre)]
    gaps = []
    for k in near:
        gap, j = min((math.dist(my_points[k], point), j) for j, point in enumerate(their_points))
        gaps.append((gap, k, j))
    touch = next((each for each in gaps if each[0] <= TOUCHING), None)
    if touch is None:
        closest = min(gaps)[0]
        _, k, j = next(each for each in gaps if each[0] <= closest + TOUCHING)
        return mine_at[k], theirs_at[j], "side-swipe"
    inner = min(math.dist(point, centre) for point in my_points)
    theirs_inner = min(math.dist(point, centre) for point in their_points)
    crosses = abs(inner - theirs_inner) > TOUCHING and mine.target != other.target
    kind: ConflictKind = "crossing" if crosses and not mine.source.branch else "merge"
    return mine_at[touch[1]], theirs_at[touch[2]], kind


def _distances(path: Path) -> list[float]:
    """Along a path, to each of its traced points."""
    found = [0.0]
    for segment in path.segments:
        count = len(trace([segment], SPACING)) - 1
        start = found[-1]
        found += [start + segment.length * (k + 1) / count for k in range(count)]
    return found
