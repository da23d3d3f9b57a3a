"""Free U-turns: one-lane roadways beside a link, from one frontage road to the other.

Each adds a bay on the left of the road that it leaves, and a lane that drops on the left of the
road that it joins. They displace no other lane, so they are fitted once the rest is placed.
"""

import math
from dataclasses import replace

from geopro.checks import MIN_LANE_LENGTH
from geopro.design import Design, FreeUTurn, GeometryError, Problem
from geopro.layout import Lane, Path, Point, Road, Turn
from geopro.pairing import LanePair
from geopro.paths import fit_path
from geopro.plane import TOUCH, relative, road_width, step, wrap
from geopro.roads import overlap

BENDS = (math.radians(30.0), math.radians(150.0))
"""The least and the most that each of its two arcs may turn."""


def with_free_u_turns(
    design: Design, roads: list[Road], paths: list[Path]
) -> tuple[list[Road], list[Path]]:
    """The roads and paths with every free U-turn's added at their ends."""
    for u_turn in design.free_u_turns:
        roads, paths = _added(u_turn, roads, paths, design.options.max_radius)
    return roads, paths


def _added(
    u_turn: FreeUTurn, before: list[Road], paths: list[Path], max_radius: float
) -> tuple[list[Road], list[Path]]:
    first, link, last = _neighbours(u_turn, before)
    source, target, half = before[first], before[last], u_turn.width / 2
    heading = (link.heading + math.pi) % math.tau
    line = step(link.origin, link.heading, 0.0, road_width(link) + u_turn.gap + half)
    leaves, begins, lead = _corner(u_turn, source, line, heading, u_turn.radius)
    arrives, ends, tail = _corner(u_turn, target, line, heading, u_turn.exit_radius)
    length = ends - tail - begins - lead
    if length < MIN_LANE_LENGTH:
        fault = f"Its two arcs leave less than {MIN_LANE_LENGTH:g} ft of lane between them."
        raise _refusal(u_turn, fault, "Use smaller radii, or move the junctions apart.", "radius")
    end, start = min(leaves - lead, source.lanes[0].end), max(arrives + tail, 0.0)
    last_station = target.lanes[0].end
    if u_turn.bay is not None and u_turn.bay > end + TOUCH:
        fault = f"The bay is {u_turn.bay:g} ft long, but there are only {end:.0f} ft for it."
        raise _refusal(u_turn, fault, "Shorten the bay, or lengthen the leg.", "bay")
    if start + u_turn.merge_length > last_station - MIN_LANE_LENGTH:
        fault = f"Its lane would run to the end of {target.leg}."
        raise _refusal(u_turn, fault, "Shorten it, or lengthen that leg.", "merge_length")

    def lane(road: int, start: float, end: float, closed: tuple[float, float] | None) -> Lane:
        return Lane(
            road=road,
            number=1,
            width=u_turn.width,
            offset=half,
            start=start,
            end=end,
            closed=closed,
            users=u_turn.users,
        )

    shut = end - (u_turn.bay or end)
    roads, own = list(before), len(before)
    roads[first] = _widened(source, lane(first, 0.0, end, (0.0, shut) if shut > TOUCH else None))
    dropped = (start + u_turn.merge_length, last_station)
    roads[last] = _widened(target, lane(last, start, last_station, dropped))
    roadway = Road(
        u_turn.name,
        step(line, heading, begins + lead, -half),
        heading,
        u_turn.speed_limit or source.speed_limit,
        (lane(own, 0.0, length, None),),
        from_junction=source.to_junction,
        to_junction=target.from_junction,
        free_u_turn=True,
    )
    if crossed := [road.leg for road in roads if overlap(roadway, road)]:
        fault = f"It runs through the lanes of {crossed[0]}."
        raise _refusal(u_turn, fault, "Change its gap, or that leg's bearing.", "gap")
    roads.append(roadway)

    def moved(old: Lane) -> Lane:
        return roads[old.road].lanes[old.number] if old.road in (first, last) else old

    paths = [replace(path, source=moved(path.source), target=moved(path.target)) for path in paths]
    arcs: tuple[tuple[int, int, Turn], ...] = ((first, own, "U"), (own, last, "L"))
    for one, other, turn in arcs:
        path = fit_path(LanePair(one, 0, other, 0, turn, False), roads, max_radius, None)
        if path is None:
            raise _refusal(u_turn, "No drivable curve fits.", "Use larger radii.", "radius")
        paths.append(path)
    return roads, paths


def _neighbours(u_turn: FreeUTurn, roads: list[Road]) -> tuple[int, Road, int]:
    """The road that it leaves, the link's road that it runs beside, and the road that it joins."""
    own = [k for k, road in enumerate(roads) if road.leg == u_turn.source]
    far = [k for k, road in enumerate(roads) if road.leg == u_turn.target]
    if [roads[k].from_junction for k in own] + [roads[k].to_junction for k in far] != [None] * 2:
        fault = f"It needs {u_turn.source} to be inbound only, and {u_turn.target} outbound only."
        raise _refusal(u_turn, fault, "Make both one-way, or remove it.", "source")
    ends = (roads[far[0]].from_junction, roads[own[0]].to_junction)
    link = next((road for road in roads if (road.from_junction, road.to_junction) == ends), None)
    if link is None:
        fault = f"No lanes lead from the junction of {u_turn.target} to that of {u_turn.source}."
        raise _refusal(u_turn, fault, "Join legs of the two junctions of a link.", "target")
    return own[0], link, far[0]


def _corner(
    u_turn: FreeUTurn, road: Road, line: Point, heading: float, radius: float
) -> tuple[float, float, float]:
    """Where a lane added on the left of `road` meets the roadway's centreline, as a station of
    each, and how far from there the arc between them ends."""
    angle = wrap(heading - road.heading)
    bend = angle if road.to_junction is not None else -angle
    if not BENDS[0] <= bend <= BENDS[1]:
        fault = f"It would not turn left by 30° to 150° at {road.leg}."
        raise _refusal(u_turn, fault, "Change that leg's bearing, or remove it.", "source")
    ahead, right = relative(line, road.origin, road.heading)
    along = (right + u_turn.width / 2) / math.sin(angle)
    tangent = (radius + u_turn.width / 2) * math.tan(bend / 2)
    return ahead + along * math.cos(angle), along, tangent


def _widened(road: Road, added: Lane) -> Road:
    """The road with a new lane 1, and every other lane where it was."""
    others = (
        replace(lane, number=lane.number + 1, offset=lane.offset + added.width)
        for lane in road.lanes
    )
    origin = step(road.origin, road.heading, 0.0, -added.width)
    return replace(road, origin=origin, lanes=(added, *others))


def _refusal(u_turn: FreeUTurn, fault: str, remedy: str, field: str) -> GeometryError:
    return GeometryError((Problem(fault, remedy, field, u_turn.name),))
