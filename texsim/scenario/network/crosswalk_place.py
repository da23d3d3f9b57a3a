"""Where a leg's crosswalk lies, and how far out it must move to clear the street beside it."""

import math
from functools import lru_cache

from geopro.layout import Lane, Layout, Path, Point, Road
from geopro.outer_aprons import has_apron
from geopro.pavement import SLIP_WIDENING, Area, pavement
from geopro.plane import branch_station, direction, lane_pose, main_lanes, relative, step, trace
from geopro.roundabout.islands import SHY

FROM_THE_LINE = 4.0
"""ft between the stop line and the crosswalk, the least that the MUTCD advises."""
BEHIND_YIELD_LINE = 20.0
"""ft between a yield line and a crosswalk behind it, in which one car can wait (NCHRP 672)."""
WIDEST_FLARE = 20.0
"""ft beyond the lanes within which a curb return is looked for."""
TO_APRON = 4.0
"""ft from the end of a crosswalk within which it goes on over an apron."""
PATH_SPACING = 2.0
"""ft between the points of a path that are tried."""


def _crossed(road: Road) -> list[Lane]:
    """A slip lane lies beyond its island, and so does the start of a lane that is added for it."""
    return [x for x in main_lanes(road) if x.paved_from is not None] or list(main_lanes(road))


@lru_cache(maxsize=16)
def _outer_aprons(layout: Layout) -> tuple[Area, ...]:
    return pavement(layout).outer_aprons if any(map(has_apron, layout.paths)) else ()


def _over_aprons(ends: tuple[Point, Point], layout: Layout) -> tuple[Point, Point]:
    """Carried on to the curb, so that nobody waits where trailers run."""
    heading, length = direction(*ends), math.dist(*ends)
    low, high = 0.0, length
    for apron in _outer_aprons(layout):
        cuts = sorted(_cuts([relative(point, ends[0], heading)[::-1] for point in apron.outline]))
        for first, last in zip(cuts[::2], cuts[1::2], strict=True):
            if first < length + TO_APRON and last > -TO_APRON:
                low, high = min(low, first), max(high, last)
    if (low, high) == (0.0, length):
        return ends
    return step(ends[0], heading, low), step(ends[0], heading, high)


def _cuts(outline: list[Point]) -> list[float]:
    """The second coordinate, wherever an outline's first passes zero."""
    return [
        b0 + (b1 - b0) * a0 / (a0 - a1)
        for (a0, b0), (a1, b1) in zip(outline, outline[1:] + outline[:1], strict=True)
        if (a0 < 0.0) != (a1 < 0.0)
    ]


def across_slip_lane(road: Road, width: float, layout: Layout) -> tuple[Point, Point]:
    lane = road.lanes[-1]
    station = max(lane.end - BEHIND_YIELD_LINE - 0.5 * width, (branch_station(lane) + lane.end) / 2)
    sides = (-0.5 * lane.width - SHY, 0.5 * lane.width + SLIP_WIDENING)
    left, right = (lane_pose(road, lane, station, side)[0] for side in sides)
    return left, _over_aprons((left, right), layout)[1]


def across(roads: list[Road], width: float, layout: Layout) -> tuple[int, tuple[Point, Point]]:
    """The junction and the two ends of a line across a leg, square to it and from curb to curb."""
    road = max(roads, key=lambda road: road.to_junction is not None)
    inside = FROM_THE_LINE + 0.5 * width
    junction = (road.from_junction or 0) if road.to_junction is None else road.to_junction
    flare, ends = WIDEST_FLARE, [lane.end for lane in _crossed(road)]
    if layout.junctions[junction].circle:
        inside, flare, ends = -BEHIND_YIELD_LINE - 0.5 * width, 2 * WIDEST_FLARE, ends[:1]
    starts = [lane.start if lane.paved_from is None else lane.paved_from for lane in _crossed(road)]
    station = min(starts) - inside if road.to_junction is None else max(ends) + inside
    cos, sin = math.cos(road.heading), math.sin(road.heading)
    x0, y0 = road.origin[0] + station * cos, road.origin[1] + station * sin

    def local(point: Point) -> Point:
        """Ahead of the line, and to the right along it."""
        x, y = point[0] - x0, point[1] - y0
        return x * cos + y * sin, x * sin - y * cos

    edges = [
        local(each.origin)[1] + (lane.offset + side * lane.width) * (1 if each is road else -1)
        for each in roads
        for lane in _crossed(each)
        for side in (-0.5, 0.5)
    ]
    curbs = _cuts([local(point) for point in layout.junctions[junction].outline])
    low, high = min(edges), max(edges)
    low = max((curb for curb in curbs if low - flare <= curb <= low), default=low)
    high = min((curb for curb in curbs if high <= curb <= high + flare), default=high)
    line = (x0 + low * sin, y0 - low * cos), (x0 + high * sin, y0 - high * cos)
    return junction, _over_aprons(line, layout) if layout.junctions[junction].circle else line


def intrusion(
    roads: list[Road], ends: tuple[Point, Point], width: float, layout: Layout
) -> tuple[float, Path | None]:
    """ft by which a crosswalk reaches into the through lanes beside it, and the lane's path."""
    road = max(roads, key=lambda road: road.to_junction is not None)
    inward = road.heading + (math.pi if road.to_junction is None else 0.0)
    low, high = sorted(relative(end, ends[0], inward)[1] for end in ends)
    deepest, worst = 0.0, None
    for path in layout.paths:
        source, target = layout.roads[path.source.road], layout.roads[path.target.road]
        if path.turn != "T" or path.circuit or source in roads or target in roads:
            continue
        if path.junction != (road.from_junction if road.to_junction is None else road.to_junction):
            continue
        reach = 0.5 * min(path.source.width, path.target.width)
        for point in trace(path.segments, PATH_SPACING):
            ahead, aside = relative(point, ends[0], inward)
            beyond = max(low - aside, aside - high, 0.0)
            if beyond < reach:
                depth = 0.5 * width + math.sqrt(reach**2 - beyond**2) - ahead
                if depth > deepest:
                    deepest, worst = depth, path
    return deepest, worst
