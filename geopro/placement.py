"""Where the stop lines and the starts of the exits go.

They begin at the ends of the curb returns, as in the TEXAS Model. On skewed or offset legs that
can leave a waiting vehicle in the way of moving ones, so they then move out until no lane lies in
another leg's lanes or under another lane's path, and every path fits.
"""

import math
from collections.abc import Iterator
from itertools import combinations, permutations

from geopro.corners import angle_between, curb_return_ends, curbs_rounded
from geopro.design import GeometryError, Options, Problem
from geopro.layout import Path, Point, Road
from geopro.pairing import LanePair
from geopro.paths import fit_path
from geopro.plane import trace
from geopro.roads import LegMouths, Mouth, RoadPlan, lay_road, overlap

SWEPT_SHARE = 0.4
"""Half the width of a path, as a share of its lane's: 4.8 ft of 12, enough for a truck."""
NUDGE = 4.0
"""ft that a mouth moves at a time when the distance that it needs is not known."""
SLACK = 0.5
"""ft added to a known distance, so that mouths that push each other soon come to rest."""
MAX_ROUNDS = 80
PATH_SPACING = 3.0

Push = tuple[Mouth, float]
"""A mouth and the least distance that it should have."""


def place(
    plans: list[RoadPlan], rings: list[list[LegMouths]], pairs: list[LanePair], options: Options
) -> tuple[list[Road], list[Path]]:
    """Settles every mouth, and returns the roads and paths that result."""
    curbs = {ends: curb for ring in rings for ends, curb in curbs_rounded(ring)}
    for ring in rings:
        _start_at_curb_returns(ring, options.clear_lane_ends)
    if options.clear_lane_ends:
        _level_links(plans)
    for _ in range(MAX_ROUNDS):
        roads = [lay_road(index, plan) for index, plan in enumerate(plans)]
        fitted = [
            fit_path(pair, roads, options.max_radius, curbs.get(_ends(plans, pair)))
            for pair in pairs
        ]
        paths = [path for path in fitted if path]
        misfits = [pair for pair, path in zip(pairs, fitted, strict=True) if path is None]
        pushes = (
            _movable(_out_of_other_lanes(plans, roads))
            or _movable(_room_to_turn(plans, misfits))
            or _movable(_out_from_under_paths(plans, paths if options.clear_lane_ends else []))
        )
        if not pushes:
            break
        for mouth, distance in pushes:
            mouth.distance = max(mouth.distance, distance)
    problems = [_no_curve(plans, pair) for pair in misfits] or [_no_room(m) for m, _ in pushes]
    if problems:
        raise GeometryError(tuple(dict.fromkeys(problems)))
    return roads, paths


def _start_at_curb_returns(ring: list[LegMouths], clear: bool) -> None:
    ends = curb_return_ends(ring)
    for mouth, distance in ends.items():
        if mouth.given is None:
            beyond = _beyond_crossing_streets(mouth, list(ends)) if clear else ()
            mouth.distance = max([distance, *beyond])
        else:
            mouth.distance = mouth.given
        if mouth.inbound:
            mouth.distance += mouth.leg.setback


def _level_links(plans: list[RoadPlan]) -> None:
    """A link's lanes start level with the stop line beside them, which leaves room to turn in."""
    links = [(plan.entry, plan.mouth) for plan in plans if plan.entry]
    for (entry, _), (_, stop_line) in permutations(links, 2):
        if entry.leg is stop_line.leg:
            entry.distance = max(entry.distance, stop_line.distance)


def _beyond_crossing_streets(mouth: Mouth, others: list[Mouth]) -> Iterator[float]:
    """Where each lane leaves the line of each road that is within 90° of its own."""
    for other in others:
        degrees = min(angle_between(mouth, other), angle_between(other, mouth))
        if other.lanes and 0 < degrees <= 90:
            turn = other.outward - mouth.outward
            for low, high, setback in mouth.bands:
                for across in (low, high):
                    for edge in (other.median_edge, other.curb):
                        yield (across * math.cos(turn) - edge) / math.sin(turn) - setback


def _ends(plans: list[RoadPlan], pair: LanePair) -> tuple[Mouth, Mouth]:
    return plans[pair.source_road].mouth, plans[pair.target_road].mouths[0]


def _movable(pushes: Iterator[Push]) -> list[Push]:
    return [(mouth, distance) for mouth, distance in pushes if mouth.given is None]


def _out_of_other_lanes(plans: list[RoadPlan], roads: list[Road]) -> Iterator[Push]:
    mouths = [(m, road) for plan, road in zip(plans, roads, strict=True) for m in plan.mouths]
    for (one, road), (other, other_road) in combinations(mouths, 2):
        neighbours = one.junction == other.junction and one.leg is not other.leg
        if neighbours and overlap(road, other_road):
            yield from ((mouth, mouth.distance + NUDGE) for mouth in (one, other))


def _room_to_turn(plans: list[RoadPlan], misfits: list[LanePair]) -> Iterator[Push]:
    for pair in misfits:
        yield from ((mouth, mouth.distance + NUDGE) for mouth in _ends(plans, pair))


def _out_from_under_paths(plans: list[RoadPlan], paths: list[Path]) -> Iterator[Push]:
    for path in paths:
        points = trace(path.segments, PATH_SPACING)
        reach = SWEPT_SHARE * min(path.source.width, path.target.width)
        own = (plans[path.source.road].mouth, plans[path.target.road].mouths[0])
        for mouth in (mouth for plan in plans for mouth in plan.mouths):
            if mouth.junction == path.junction and mouth not in own:
                needed = _clear_distance(mouth, points, reach)
                if needed > mouth.distance:
                    yield mouth, needed + SLACK


def _clear_distance(mouth: Mouth, points: list[Point], reach: float) -> float:
    """The least distance at which a mouth's lanes are `reach` ft from all the points."""
    needed = -math.inf
    harmless = mouth.distance + min(setback for _, _, setback in mouth.bands) - reach
    cos, sin = math.cos(mouth.outward), math.sin(mouth.outward)
    centre_x, centre_y = mouth.centre
    for x, y in points:
        along = (x - centre_x) * cos + (y - centre_y) * sin
        if along > harmless:
            across = (y - centre_y) * cos - (x - centre_x) * sin
            for low, high, setback in mouth.bands:
                aside = max(low - across, across - high, 0.0)
                if aside < reach:
                    needed = max(needed, along + math.sqrt(reach**2 - aside**2) - setback)
    return needed


def _no_curve(plans: list[RoadPlan], pair: LanePair) -> Problem:
    return plans[pair.source_road].problem(
        f"No drivable curve leads from this lane to {plans[pair.target_road].mouth.leg.name}.",
        "Move the stop line or the exit further out, reduce the legs' offsets, or remove the turn.",
        "turns",
        pair.source_lane + 1,
    )


def _no_room(mouth: Mouth) -> Problem:
    return Problem(
        "Wherever this leg's lanes end, they lie in the way of other traffic.",
        "Reduce its offset, or widen the angle to its neighbours.",
        "offset",
        mouth.leg.name,
    )
