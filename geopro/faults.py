"""What can be found wrong with roads once they are laid: closures, overlaps and obstructions."""

from collections.abc import Iterator, Sequence
from itertools import combinations

from geopro.checks import MIN_LANE_LENGTH
from geopro.design import Problem
from geopro.layout import Obstruction, Path, Point, Road
from geopro.plane import TOUCH, chord, edges, road_pose, segment_pose
from geopro.proximity import approaches, crossings
from geopro.roads import RoadPlan, enters, overlap

PATH_CLEARANCE = 3.0
"""ft from a path's centreline within which even a car would hit an obstruction."""


def length_problems(plan: RoadPlan, road: Road) -> Iterator[Problem]:
    """Lanes too short for their setbacks or open lengths, and roads that cannot be driven."""
    if plan.entry and min(lane.end - lane.start for lane in road.lanes) < MIN_LANE_LENGTH:
        yield plan.problem(
            f"The junctions leave less than {MIN_LANE_LENGTH:g} ft of lane between them.",
            "Move them apart, or use smaller curb radii and setbacks.",
            "centre",
        )
        return
    for lane, wanted in zip(road.lanes, plan.mouth.lanes, strict=True):
        length = lane.end - lane.start
        open_length = (wanted.open_upstream or 0.0) + (wanted.open_downstream or 0.0)
        if length < MIN_LANE_LENGTH - TOUCH <= _full_length(plan):
            message = f"The setback leaves less than {MIN_LANE_LENGTH:g} ft of the lane."
            field = "stop_setback" if plan.mouth.inbound else "start_setback"
            yield plan.problem(message, "Reduce it, or lengthen the leg.", field, lane.number)
        elif open_length > length + TOUCH and length > 0:
            message = f"{open_length:g} ft of the lane are open, but it is {length:.0f} ft long."
            field = "open_downstream" if wanted.open_downstream else "open_upstream"
            remedy = "Shorten the bay or open part, or lengthen the leg."
            yield plan.problem(message, remedy, field, lane.number)
    closures = [lane.closed for lane in road.lanes if lane.closed]
    if len(closures) == len(road.lanes) and max(c[0] for c in closures) <= min(
        c[1] for c in closures
    ):
        yield plan.problem(
            "Every lane is a bay or is closed at the same place, so no traffic can get through.",
            "Leave one lane open for its whole length.",
            plan.side,
        )


def _full_length(plan: RoadPlan) -> float:
    return plan.mouth.leg.length if plan.mouth.inbound else plan.mouth.leg.exit_length


def overlap_problems(plans: Sequence[RoadPlan], roads: Sequence[Road]) -> Iterator[Problem]:
    """Lanes that placement could not part: it may not move them, or they cross further out."""
    for (plan, road), (other_plan, other) in combinations(zip(plans, roads, strict=True), 2):
        fixed = [each for each in (plan, other_plan) if each.mouth.given is not None]
        apart = plan.mouth.junction != other_plan.mouth.junction
        if road.leg == other.leg or not (fixed or apart) or not overlap(road, other):
            continue
        message = f"The lanes of {road.leg} and {other.leg} overlap."
        if fixed and not apart:
            field = "stop_line" if fixed[0].mouth.inbound else "exit_start"
            yield fixed[0].problem(message, "Move it further out, or leave it out.", field)
        else:
            remedy = "Change a bearing, shorten the legs, or move the junctions apart."
            yield plan.problem(message, remedy, "bearing")


def curve_problems(plans: Sequence[RoadPlan], roads: Sequence[Road]) -> Iterator[Problem]:
    for plan, road in zip(plans, roads, strict=True):
        for other in roads if plan.mouth.leg.curve else ():
            if other.leg != road.leg and overlap(road, other):
                remedy = "Reduce its angle, or shorten the legs."
                yield plan.problem(f"The curve takes this leg into {other.leg}.", remedy, "curve")


def obstruction_problems(
    obstructions: Sequence[Obstruction], roads: Sequence[Road], paths: Sequence[Path]
) -> Iterator[Problem]:
    for number, obstruction in enumerate(obstructions, 1):
        outline = list(obstruction.outline)
        places = [
            f"in the lanes of {road.leg}"
            for road in roads
            if enters(outline, road) or _encloses(outline, road_pose(road, 0.0)[0])
        ] or [
            f"on the path from {roads[path.source.road].leg} to {roads[path.target.road].leg}"
            for path in paths
            if _blocks(outline, path)
        ]
        if places:
            message = f"Obstruction {obstruction.name or number} stands {places[0]}."
            yield Problem(message, "Move it off the pavement.", "obstructions")


def _encloses(outline: list[Point], point: Point) -> bool:
    x, y = point
    sides_to_the_east = sum(
        (y0 > y) != (y1 > y) and x < x0 + (x1 - x0) * (y - y0) / (y1 - y0)
        for (x0, y0), (x1, y1) in edges(outline)
    )
    return len(outline) > 2 and sides_to_the_east % 2 == 1


def _blocks(outline: list[Point], path: Path) -> bool:
    xs, ys = zip(*outline, strict=True)
    for segment in path.segments:
        # Only sides that come within the square around a segment need a closer look.
        (x, y), _ = segment_pose(segment, segment.length / 2)
        reach = segment.length / 2 + PATH_CLEARANCE
        west, east, south, north = x - reach, x + reach, y - reach, y + reach
        if max(xs) < west or min(xs) > east or max(ys) < south or min(ys) > north:
            continue
        for (x0, y0), (x1, y1) in edges(outline):
            if max(x0, x1) < west or min(x0, x1) > east:
                continue
            if max(y0, y1) < south or min(y0, y1) > north:
                continue
            side = chord((x0, y0), (x1, y1))
            if any(crossings(side, segment)) or min(approaches(side, segment))[0] < PATH_CLEARANCE:
                return True
    return False
