"""Slip lanes: a curb lane that parts from its road and turns right behind an island.

The junction is placed without them, so they move no other stop line. The paths into the exit that a
slip lane joins then run on along it, as far as the slip lane's own path does.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count, pairwise

from geopro.checks import MIN_LANE_LENGTH
from geopro.curves import curve_speed, join
from geopro.design import Design, GeometryError, LaneDesign, Leg, Problem
from geopro.layout import Lane, Path, Road, Segment
from geopro.pairing import open_at_start
from geopro.plane import (
    Pose,
    chain,
    chain_length,
    chain_pose,
    lane_pose,
    main_lanes,
    relative,
    reversed_chain,
    road_width,
    wrap,
)
from geopro.turns import heading_change, turn_letters

CORNER_RADIUS = 25.0
"""ft: the curb return by which the other stop lines are placed."""
ISLAND_BEYOND = 30.0
"""ft by which the slip lane's curve begins before the stop line beside it, and ends after the
start of the exit, at least. That leaves an island on which both crosswalks can end."""
ENTRANCE = 45.0
"""ft of bay before the island, at least, in which a driver can move over."""
CLEAR_OF_EXIT = 2.0
"""ft between the left end of its line and the lane that it joins."""
BYPASS_END = (50.0, math.radians(45.0))
BYPASS_JOINS = 35.0
"""Round a roundabout: the radius and angle of its last curve, and the ft beyond the exit's own
curve at which that ends."""
BENDS = (25.0, 155.0)
"""The least and most degrees that it may turn."""
PIECE = 20.0
"""ft of a curved exit lane that one piece of a path follows."""


@dataclass(frozen=True)
class Slip:
    source: Leg
    target: Leg
    added: LaneDesign | None
    """The exit lane that it has to itself, if there is one."""


def without_slip_lanes(design: Design) -> tuple[Design, list[Slip]]:
    """The design from which the junctions are placed, and what was taken out of it."""
    letters = turn_letters(design)
    slips: list[Slip] = []
    problems: list[Problem] = []
    for junction in design.junctions:
        for leg in junction.legs:
            rights = [each for each in junction.legs if letters.get((leg.name, each.name)) == "R"]
            nearest = min(rights, key=lambda each: heading_change(leg, each), default=None)
            faults = list(_problems(leg, nearest))
            problems += faults
            if nearest and not faults and leg.inbound and leg.inbound[-1].island:
                curb = nearest.outbound[-1]
                own = curb.accepts in (("R",), (leg.name,)) and len(nearest.outbound) > 1
                slips.append(Slip(leg, nearest, curb if own else None))
    if problems:
        raise GeometryError(tuple(problems))
    junctions = tuple(
        replace(each, legs=tuple(_stripped(leg, slips, not each.roundabout) for leg in each.legs))
        for each in design.junctions
    )
    return replace(design, junctions=junctions), slips


def _problems(leg: Leg, target: Leg | None) -> Iterator[Problem]:
    for number, lane in enumerate(leg.inbound, 1):
        if not lane.island:
            continue
        if number != len(leg.inbound) or number == 1:
            fault = "A slip lane is the curb lane, and needs another lane beside it."
            remedy = "Put the island on the last of two or more lanes."
        elif target is None or not lane.turns or not set(lane.turns) <= {"R", target.name}:
            fault = "A slip lane only turns right, into the next leg that leaves the site."
            remedy = 'Give it the turn "R" alone, or no island.'
        elif not BENDS[0] <= -heading_change(leg, target) <= BENDS[1]:
            fault = f"A slip lane turns by {BENDS[0]:g}° to {BENDS[1]:g}°, and this one would not."
            remedy = "Change a bearing, or leave out the island."
        else:
            continue
        yield Problem(fault, remedy, "island", leg.name, "inbound", number)


def _stripped(leg: Leg, slips: Sequence[Slip], has_corner: bool) -> Leg:
    for slip in slips:
        if slip.source.name == leg.name:
            radius = min(leg.curb_radius, CORNER_RADIUS) if has_corner else leg.curb_radius
            leg = replace(leg, inbound=leg.inbound[:-1], curb_radius=radius)
        if slip.target.name == leg.name and slip.added:
            leg = replace(leg, outbound=leg.outbound[:-1])
    return leg


def with_slip_lanes(
    slips: Sequence[Slip], roads: list[Road], paths: list[Path]
) -> tuple[list[Road], list[Path]]:
    """The roads with their slip lanes, whose paths follow the others from their roads."""
    for slip in slips:
        roads, paths = _added(slip, list(roads), paths)
    return roads, paths


def _beside(road: Road, design: LaneDesign) -> Lane:
    """A further lane along a road's curb."""
    return replace(
        road.lanes[-1],
        number=len(road.lanes) + 1,
        width=design.width,
        offset=road_width(road) + design.width / 2,
        closed=None,
        users=design.users,
    )


def _added(slip: Slip, roads: list[Road], paths: list[Path]) -> tuple[list[Road], list[Path]]:
    first, last = (
        next(k for k, r in enumerate(roads) if r.leg == leg.name and (r.to_junction is None) == out)
        for leg, out in ((slip.source, False), (slip.target, True))
    )
    inbound, outbound, design = roads[first], roads[last], slip.source.inbound[-1]
    source = _beside(inbound, design)
    target = _beside(outbound, slip.added) if slip.added else _merges_into(slip, outbound)
    parts, joins, curve = _centreline(slip, inbound, source, outbound, target)
    line = _line_along(curve, source, outbound, target, joins)
    if parts - ENTRANCE < MIN_LANE_LENGTH:
        raise _too_short(slip.source, "length", slip.source.length - parts + ENTRANCE)
    if joins > target.end - ENTRANCE:
        raise _too_short(slip.target, "exit_length", joins + ENTRANCE)
    opens = min(source.end - (design.open_downstream or source.end), parts - ENTRANCE)
    closed = (design.open_upstream or 0.0, opens)
    branch, turn = _split(curve, line)
    source = replace(
        source, end=parts + line, closed=closed if closed[0] < opens else None, branch=branch
    )
    exits = [_starting_at(lane, joins) for lane in outbound.lanes]
    if slip.added:
        ends = slip.added.open_upstream
        closed = (joins + (ends or math.inf), target.end)
        exits.append(
            replace(target, start=joins, closed=closed if closed[0] < target.end else None)
        )
    roads[first] = replace(inbound, lanes=(*inbound.lanes, source))
    roads[last] = replace(outbound, lanes=tuple(exits))
    radius = min(1 / abs(each.curvature) for each in curve if each.curvature)
    own = Path(
        inbound.to_junction or 0,
        source,
        exits[target.number - 1],
        "R",
        turn,
        length=chain_length(turn),
        radius=radius,
        speed_limit=min(inbound.speed_limit, outbound.speed_limit, curve_speed(radius)),
        shifts_lane=False,
        run_in=0.0 if inbound.axis else line,
        circuit=_circuit(paths, first, slip),
    )
    paths = [_run_on(path, roads[last]) if path.target.road == last else path for path in paths]
    place = max((k + 1 for k, path in enumerate(paths) if path.source.road <= first), default=0)
    return roads, [*paths[:place], own, *paths[place:]]


def _merges_into(slip: Slip, outbound: Road) -> Lane:
    """The open lane nearest the curb that admits what the slip lane does."""
    users = slip.source.inbound[-1].users
    designs = zip(outbound.lanes, slip.target.outbound, strict=True)
    lanes = [lane for lane, design in designs if open_at_start(design)]
    alike = [
        x for x in lanes if x.users is None or (x.users >= users if users else len(x.users) > 1)
    ]
    return (alike or lanes)[-1]


def _circuit(paths: Sequence[Path], road: int, slip: Slip) -> tuple[float, float] | None:
    start = next((p.circuit[0] for p in paths if p.circuit and p.source.road == road), None)
    bearings = slip.source.bearing - slip.target.bearing
    return None if start is None else (start, start + bearings % 360.0 / 360.0)


def _too_short(leg: Leg, field: str, needed: float) -> GeometryError:
    remedy = f"Give it {math.ceil(needed + MIN_LANE_LENGTH)} ft or more."
    return GeometryError((Problem("It is too short for the slip lane.", remedy, field, leg.name),))


def _centreline(
    slip: Slip, inbound: Road, source: Lane, outbound: Road, target: Lane
) -> tuple[float, float, tuple[Segment, ...]]:
    """The stations at which it leaves one road and joins the other, and the curve between."""
    if inbound.axis:
        return _round_flares(slip, inbound, source, outbound, target)
    start, end = lane_pose(inbound, source, 0.0), lane_pose(outbound, target, 0.0)
    turn = wrap(inbound.heading - outbound.heading)
    ahead, right = relative(end[0], *start)
    on_exit = -right / math.sin(turn)
    on_entry = ahead + on_exit * math.cos(turn)
    tangent = max(
        (slip.source.curb_radius + source.width / 2) * math.tan(turn / 2),
        on_entry - min(lane.end for lane in inbound.lanes) + ISLAND_BEYOND,
        max(lane.start for lane in outbound.lanes) - on_exit + ISLAND_BEYOND,
    )
    radius = tangent / math.tan(turn / 2)
    pose = lane_pose(inbound, source, on_entry - tangent)
    return on_entry - tangent, on_exit + tangent, chain(pose, [(radius * turn, -1 / radius)])


def _round_flares(
    slip: Slip, inbound: Road, source: Lane, outbound: Road, target: Lane
) -> tuple[float, float, tuple[Segment, ...]]:
    """A bypass leaves before the entry widens, and comes up to the exit at a good angle to look."""
    radius, angle = BYPASS_END
    angle = min(angle, wrap(inbound.heading - outbound.heading) / 2)
    for further in range(0, 200, 10):
        parts = inbound.axis[0].start - further
        joins = outbound.axis[0].end + BYPASS_JOINS + further
        point, heading = lane_pose(outbound, target, joins)
        last = reversed_chain(chain((point, heading + math.pi), [(radius * angle, 1 / radius)]))
        curve = join(lane_pose(inbound, source, parts), (last[0].start, last[0].heading))
        if curve and all(each.curvature <= 0.0 for each in curve):
            return parts, joins, (*curve, *last)
    fault = f"No bypass lane fits between this leg and {slip.target.name}."
    remedy = "Change a bearing, or leave out the island."
    number = len(slip.source.inbound)
    raise GeometryError((Problem(fault, remedy, "island", slip.source.name, "inbound", number),))


def _line_along(
    curve: Sequence[Segment], source: Lane, outbound: Road, target: Lane, joins: float
) -> float:
    """ft along the curve to the last place that is clear of the lane that it joins."""
    length = chain_length(curve)
    exit_line = [lane_pose(outbound, target, joins - back) for back in range(0, 150, 3)]
    clear = (source.width + target.width) / 2 + CLEAR_OF_EXIT
    for back in count(1):
        point = chain_pose(curve, length - back)[0]
        nearest: Pose = min(exit_line, key=lambda pose: math.dist(pose[0], point))
        if relative(point, *nearest)[1] >= clear or back >= 0.7 * length:
            break
    return length - back


def _split(
    curve: Sequence[Segment], distance: float
) -> tuple[tuple[Segment, ...], tuple[Segment, ...]]:
    before, after, left = [], [], distance
    for each in curve:
        before.append((min(left, each.length), each.curvature))
        after.append((each.length - min(max(left, 0.0), each.length), each.curvature))
        left -= each.length
    return chain(chain_pose(curve, 0.0), before), chain(chain_pose(curve, distance), after)


def _starting_at(lane: Lane, station: float) -> Lane:
    if lane.start >= station:
        return lane
    closed = lane.closed
    if closed:
        # A lane that drops keeps its length, and one that is added keeps its place.
        moved = station - lane.start
        closed = (min(closed[0] + moved, closed[1]), closed[1])
    closed = closed if closed and closed[0] < closed[1] else None
    return replace(lane, start=station, closed=closed, paved_from=lane.start)


def _run_on(path: Path, road: Road) -> Path:
    lane = main_lanes(road)[path.target.number - 1]
    length = lane.start - path.target.start
    pieces = math.ceil(length / PIECE) if road.axis else 1
    poses = [lane_pose(road, lane, path.target.start + length * k / pieces) for k in range(pieces)]
    ends = [*poses, lane_pose(road, lane, lane.start)]
    more = [each for start, end in pairwise(ends) for each in join(start, end) or ()]
    extra = chain_length(more)
    return replace(
        path,
        target=lane,
        segments=(*path.segments, *more),
        length=path.length + extra,
        run_out=path.run_out + extra,
    )
