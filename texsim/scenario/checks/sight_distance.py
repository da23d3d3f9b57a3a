"""Whether drivers at a stop sign can see far enough along the major road to pull out."""

import math

from geopro.layout import Road
from geopro.plane import relative
from geopro.sight import upstream_point
from texsim.scenario.findings import Findings
from texsim.scenario.site import Approach, Site
from texsim.scenario.units import LENGTH, SPEED

LEFT_TURN_GAP, OTHER_GAP = 7.5, 6.5
"""s of the major road's travel that a car driver must see at a two-lane road, after AASHTO."""
GAP_PER_LANE = 0.5
"""s more for each further lane to cross."""


def check_sight_distance(site: Site, found: Findings) -> None:
    roads = site.layout.roads
    by_road = {approach.road: approach for approach in site.approaches}
    for table in site.layout.sight:
        minor, major = by_road.get(table.viewer), by_road.get(table.seen)
        if not (minor and major and "stop" in minor.controls and "none" in major.controls):
            continue
        seen = roads[table.seen]
        if table.visible[0] >= max(lane.end for lane in seen.lanes) - 1.0:
            continue
        # The table counts from the major road's stop line, which is short of the driver.
        eye = upstream_point(roads[table.viewer], 0.0)
        view = table.visible[0] + max(
            0.0, relative(eye, upstream_point(seen, 0.0), seen.heading)[0]
        )
        gap = _gap_needed(site, minor, seen)
        if view < gap * seen.speed_limit:
            found.warn(
                ("approaches", minor.name),
                f"from the stop line, drivers see only {found.show(LENGTH, round(view))} of "
                f"{major.name} traffic. At {found.show(SPEED, seen.speed_limit)} they need a sight "
                f"distance of {found.show(LENGTH, math.ceil(gap * seen.speed_limit))} ({gap:g} s).",
                "Clear the obstruction, or lower the speed. The results do not show this risk.",
            )


def _gap_needed(site: Site, minor: Approach, seen: Road) -> float:
    """s, for the most demanding of the approach's turns that meets that traffic."""
    layout = site.layout
    own = layout.roads[minor.road]

    def from_the_left(road: Road) -> bool:
        return math.sin(road.heading - own.heading) < 0.0

    crossed = {
        path.source
        for path in layout.paths
        if (road := layout.roads[path.source.road]).to_junction == own.to_junction
        and path.turn != "R"
        and abs(math.sin(road.heading - own.heading)) > 0.5
    }
    near = sum(from_the_left(layout.roads[lane.road]) for lane in crossed)
    gaps = {
        "L": LEFT_TURN_GAP + GAP_PER_LANE * max(0, near - 1),
        "T": OTHER_GAP + GAP_PER_LANE * max(0, len(crossed) - 2),
        "R": OTHER_GAP if from_the_left(seen) else 0.0,
    }
    turns = {path.turn for path in layout.paths if path.source.road == minor.road}
    return max((gaps.get(turn, 0.0) for turn in turns), default=0.0)
