"""From the site's layout and controls to the engine's roads, lanes and paths."""

import math
from functools import lru_cache
from itertools import pairwise

from geopro import layout as geometry
from geopro.plane import bends_between, branch_station, lane_pose
from texsim.control.checks import served_by
from texsim.control.plan import all_phases
from texsim.engine import network
from texsim.engine.bodies.bent_line import SPACING, BentLine
from texsim.engine.bodies.course import Course, Swing
from texsim.engine.bodies.placement import Curve, Piece
from texsim.engine.bodies.swept_paths import FAR, LINE_MARGIN, Shape, SweptPaths
from texsim.engine.intersection.priority import (
    assign_priority,
    give_way_by_layout,
    make_free_turns_yield,
)
from texsim.engine.network import Crossing, Junction, Lane, Path, PathPair, Road, Sight
from texsim.engine.vehicle import VehicleType
from texsim.scenario.lane_access import admits
from texsim.scenario.site import Site, is_trip

TURNS = {"U": network.U_TURN, "L": network.LEFT, "T": network.THROUGH, "R": network.RIGHT}
CONTROLS = {
    "none": network.PRIORITY,
    "yield": network.YIELD,
    "stop": network.STOP,
    "signal": network.SIGNAL,
}
LATERAL_ACCELERATION = 0.26 * 32.2
"""ft/s² at the front bumper in a free turn. The middle of a car then has the field's 0.25 g."""
MOUTH_MARGIN = 5.0
"""ft, for the corners of a body that turns out of its lane."""
CROSSWALK_REACH = 70.0
"""ft along the lanes within which a crosswalk behind a yield line lies."""
NEXT_TO = 0.15
"""Turns of a circle within which the bodies on two paths may touch."""


def _line(layout: geometry.Layout, lane: geometry.Lane, station: float, begin: float) -> Piece:
    """A lane's centreline, measured so that `station` is at `begin`."""
    road = layout.roads[lane.road]
    cos, sin = math.cos(road.heading), math.sin(road.heading)
    x = road.origin[0] + station * cos + lane.offset * sin
    y = road.origin[1] + station * sin - lane.offset * cos
    straight = Piece(begin, x, y, road.heading, 0.0)
    if bends_between(road, lane) is None:
        return straight
    first, points = _bends(road, lane)
    return BentLine(straight, first - station + begin, points)


@lru_cache(maxsize=256)
def _bends(road: geometry.Road, lane: geometry.Lane) -> tuple[float, list[list[float]]]:
    """The first station and the points of a `BentLine`. Its first and last pieces are straight."""
    low, high = bends_between(road, lane) or (0.0, 0.0)
    # One point lies where the lane meets its paths, so that nobody jumps there.
    joint = lane.start if road.to_junction is None else lane.end
    first, points = joint - SPACING * math.ceil((joint - low) / SPACING + 1), []
    for k in range(math.ceil((high - first) / SPACING) + 2):
        (x, y), (right_x, right_y) = (
            lane_pose(road, lane, first + k * SPACING, r)[0] for r in (0, 1)
        )
        points.append([x, y, right_x - x, right_y - y])
    return first, points


def _curve(layout: geometry.Layout, path: geometry.Path) -> Curve:
    pieces, begin = [], 0.0
    for segment in path.segments:
        pieces.append(Piece(begin, *segment.start, segment.heading, segment.curvature))
        begin += segment.length
    before = _line(layout, path.source, path.source.end, 0.0)
    curve = Curve(before, pieces, _line(layout, path.target, path.target.start, begin))
    curve.circuit_from, curve.circuit_to = path.circuit or (0.0, 0.0)
    return curve


def _center_lanes(site: Site) -> dict[geometry.Lane, int]:
    """The two-way left-turn lanes, and how many cars wait in each: exit lanes at the median that
    end, and that only a left turn with `median_storage` enters."""
    storage = {
        path.target: site.approaches[
            site.movements[_movement_of(site, path)].approach
        ].median_storage
        for path in site.layout.paths
        if path.target.number == 1 and path.target.closed is not None
    }
    shared = {path.target for path in site.layout.paths if path.turn != "L"}
    return {lane: int(cars) for lane, cars in storage.items() if cars and lane not in shared}


def _add_courses(site: Site, swept: SweptPaths, vehicle_types: list[VehicleType | None]) -> None:
    for (path, kind), given in site.swings.items():
        if vehicle_type := vehicle_types[kind]:
            shape = vehicle_type.shape
            swing = Swing(swept.curves[path], list(given.track), given.rejoins_at)
            swept.courses[path, shape.index] = Course(shape.parts, shape.length, swing)


class SweptGround:
    """What every run of a site shares: the sweeps, and where each lane's drivers must wait."""

    def __init__(
        self,
        site: Site,
        shapes: list[Shape],
        carried: list[list[Shape]],
        vehicle_types: list[VehicleType | None],
    ) -> None:
        """`carried` lists, for each path, the shapes that may take it."""
        layout = site.layout
        curves = [_curve(layout, path) for path in layout.paths]
        set_back = site.crosswalks and any(p.circuit or p.source.branch for p in layout.paths)
        self.swept_paths = SweptPaths(curves, shapes, CROSSWALK_REACH if set_back else 0.0)
        _add_courses(site, self.swept_paths, vehicle_types)
        half_width = max(0.5 * shape.width + shape.side_margin for shape in shapes)
        self.setbacks: dict[geometry.Lane, float] = {}
        for road in layout.roads:
            for lane in road.lanes:
                line = _line(layout, lane, lane.end, 0.0)
                self.setbacks[lane] = max(
                    (
                        self.swept_paths.setback(
                            line, min(half_width, 0.5 * lane.width), index, shape
                        )
                        for index, path in enumerate(layout.paths)
                        if path.junction == road.to_junction and path.source != lane
                        for shape in carried[index]
                    ),
                    default=0.0,
                )
        self.mouths: dict[int, float] = {}
        """By road that is short of room: how far along it drivers can first change lanes."""
        self.center_lanes = _center_lanes(site)
        for number, road in enumerate(layout.roads):
            internal = road.from_junction is not None and road.to_junction is not None
            if internal or road.lanes[0] in self.center_lanes:
                self.mouths[number] = MOUTH_MARGIN + max(
                    self._swept(layout, lane, half_width, carried) for lane in road.lanes
                )
        for (index, _), swing in site.swings.items():
            if swing.width and (number := layout.paths[index].target.road) in self.mouths:
                self.mouths[number] = max(self.mouths[number], swing.rejoins_at)

    def _swept(
        self,
        layout: geometry.Layout,
        lane: geometry.Lane,
        half_width: float,
        carried: list[list[Shape]],
    ) -> float:
        """ft at the start of a lane that are swept by vehicles bound for other lanes."""
        line = _line(layout, lane, lane.start, 0.0)
        backwards = Piece(0.0, line.x, line.y, line.heading + math.pi, 0.0)
        return max(
            (
                self.swept_paths.setback(backwards, min(half_width, 0.5 * lane.width), index, shape)
                for index, path in enumerate(layout.paths)
                if path.junction == layout.roads[lane.road].from_junction and path.target != lane
                for shape in carried[index]
            ),
            default=0.0,
        )


def _movement_of(site: Site, path: geometry.Path) -> int:
    pair = (path.source.road, path.target.road)
    return next(index for index, move in enumerate(site.movements) if move.route == pair)


def _admits(site: Site, lane: geometry.Lane) -> list[bool]:
    """By class."""
    return [admits(site.layout, kind.type, lane) for kind in site.vehicle_classes]


def path_admits(site: Site, path: geometry.Path) -> list[bool]:
    """By class, whether it may take a path. Only rail may take one that never gets a green."""
    index = _movement_of(site, path)
    movement = site.movements[index]
    served = site.approaches[movement.approach].controls[path.source.number - 1] != "signal"
    if site.signal is not None:
        plan = site.signal
        served = served or any(index in served_by(phase, plan) for phase in all_phases(plan))
    both = zip(_admits(site, path.source), _admits(site, path.target), strict=True)
    return [
        (served or site.vehicle_classes[kind].type == "rail")
        and all(lanes)
        and kind not in movement.unfit
        and (path, kind) not in site.cramped
        for kind, lanes in enumerate(both)
    ]


def make_network(site: Site, ground: SweptGround) -> tuple[list[Road], list[Junction]]:
    """An empty network, for one run."""
    layout = site.layout
    junctions = [
        Junction(ground.swept_paths) for _ in range(max(p.junction for p in layout.paths) + 1)
    ]
    roads = [_road(site, ground, index, junctions) for index in range(len(layout.roads))]
    uncontrolled = all(set(approach.controls) == {"none"} for approach in site.approaches)
    for approach in site.approaches:
        roads[approach.road].has_lane_shares = any(each.lane_shares for each in approach.periods)
        for lane, control in zip(roads[approach.road].lanes, approach.controls, strict=True):
            lane.control = network.UNCONTROLLED if uncontrolled else CONTROLS[control]
    for junction in junctions:
        junction.routes = [
            list(each.route) if is_trip(site, each) else [] for each in site.movements
        ]
    for swept in layout.sight:
        roads[swept.viewer].sight.append(Sight(roads[swept.seen], list(swept.visible)))
    paths = [_path(site, ground, index, roads) for index in range(len(layout.paths))]
    for path, drawn in zip(paths, layout.paths, strict=True):
        junctions[drawn.junction].paths.append(path)
        junctions[drawn.junction].circulates = path.circulates
        path.pairs = [_meetings(ground.swept_paths, path, other) for other in paths]
    for conflict in layout.conflicts:
        angle = math.radians(conflict.angle)
        for side in (0, 1):
            mine, theirs = paths[conflict.paths[side]], paths[conflict.paths[1 - side]]
            here, there = conflict.distances[side], conflict.distances[1 - side]
            crossing = Crossing(theirs, here, there, math.sin(angle), math.cos(angle))
            crossing.meets = conflict.kind != "side-swipe"
            mine.crossings.append(crossing)
            laps = round(mine.curve.turns_at(here) - theirs.curve.turns_at(there))
            pair = mine.pairs[theirs.index].on_lap(laps)
            pair.crossings.append(crossing)
            if conflict.gives_way == mine.index:
                give_way_by_layout(pair)
    for path in paths:
        path.crossings.sort(key=lambda crossing: crossing.mine)
    for junction in junctions:
        assign_priority(junction)
        if site.behavior.free_turns_yield:
            make_free_turns_yield(junction)
    return roads, junctions


def _meetings(swept_paths: SweptPaths, mine: Path, theirs: Path) -> PathPair:
    """Paths round an island meet on each lap on which their circuits touch."""
    one, two = mine.curve, theirs.curve
    pairs = [
        PathPair(swept_paths, mine, theirs, laps)
        for laps in ((0, -1, 1) if mine.circulates else (0,))
        if max(one.circuit_from, two.circuit_from + laps)
        <= min(one.circuit_to, two.circuit_to + laps) + NEXT_TO
    ] or [PathPair(swept_paths, mine, theirs)]
    for pair, again in pairwise(pairs):
        pair.again = again
    return pairs[0]


def _road(site: Site, ground: SweptGround, index: int, junctions: list[Junction]) -> Road:
    drawn = site.layout.roads[index]
    junction = None if drawn.to_junction is None else junctions[drawn.to_junction]
    road = Road(index, drawn.speed_limit, junction)
    road.widening = max((max(each.widening) for each in drawn.axis), default=1.0)
    road.mouth = ground.mouths.get(index, FAR)
    for given in drawn.lanes:
        lane = Lane(road, _line(site.layout, given, 0.0, 0.0), given.width, given.start, given.end)
        lane.admits = _admits(site, given)
        lane.storage = ground.center_lanes.get(given, 0)
        lane.parts_at = branch_station(given) if given.branch else FAR
        if given.closed is not None:
            lane.closed_from, lane.closed_to = given.closed
            if lane.closed_to >= lane.end:
                lane.closed_to = FAR
        if junction is not None:
            junction.lanes.append(lane)
            lane.wait_line = max(lane.end - ground.setbacks[given] - LINE_MARGIN, lane.start + 1.0)
            road.wait_line = min(road.wait_line, lane.wait_line)
    return road


def _path(site: Site, ground: SweptGround, index: int, roads: list[Road]) -> Path:
    drawn = site.layout.paths[index]
    source = roads[drawn.source.road].lanes[drawn.source.number - 1]
    target = roads[drawn.target.road].lanes[drawn.target.number - 1]
    path = Path(index, source, target, ground.swept_paths.curves[index], TURNS[drawn.turn])
    courses = [ground.swept_paths.courses.get((index, s.index)) for s in ground.swept_paths.shapes]
    path.courses = courses if any(courses) else []
    path.radius = drawn.radius or FAR
    legs = min(source.road.speed_limit, target.road.speed_limit)
    factor = site.behavior.turn_speed
    path.speed_limit = legs
    if factor is None:
        path.turning_speed = math.sqrt(LATERAL_ACCELERATION * drawn.radius) if drawn.radius else FAR
    elif drawn.speed_limit < legs:
        path.speed_limit = min(legs, drawn.speed_limit * factor)
    path.shifts_lane = drawn.shifts_lane
    path.run_in, path.turn_length = drawn.run_in, path.length - drawn.run_out
    if circle := site.layout.junctions[drawn.junction].circle:
        entry = dict(circle.lanes_passing)[site.layout.roads[drawn.source.road].leg]
        path.lanes_opposed = min(2, len(target.road.lanes)) if drawn.source.branch else entry
    path.signal = _movement_of(site, drawn)
    path.admits = path_admits(site, drawn)
    approach = site.approaches[site.movements[path.signal].approach]
    path.turn_on_red = drawn.turn in approach.turn_on_red[source.number]
    return path
