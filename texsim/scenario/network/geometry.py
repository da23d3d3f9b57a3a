"""Building a scenario's geometry, once the keys that it rests on are sound."""

import math
from dataclasses import replace
from functools import lru_cache

import geopro
from geopro.layout import Layout
from geopro.plane import relative
from texsim.problems import Key
from texsim.scenario.findings import ANY, Findings
from texsim.scenario.keys import Scenario
from texsim.scenario.network.crosswalk_place import across, intrusion
from texsim.scenario.network.description import Network
from texsim.scenario.network.design import design_of, leg_design
from texsim.scenario.network.geometry_problems import report_problems
from texsim.scenario.network.turning import DIRECTIONS, Turning
from texsim.scenario.units import LENGTH

NARROWEST_LANE = 8.0
"""ft, unless it is for bicycles only."""
CLEARING_ROUNDS = 6
NEGLIGIBLE = 0.1
"""ft of a crosswalk in a lane."""

_build = lru_cache(maxsize=16)(geopro.build)
"""Most changes, as of a volume or a green, leave the roads as they were."""


def layout_of(
    scenario: Scenario, network: Network, turning: Turning, found: Findings
) -> Layout | None:
    """The built geometry, or None if there is an error to show why not."""
    design = design_of(scenario, network, turning)
    _check_widths(scenario, turning, found)
    for index, obstruction in enumerate(scenario.obstructions):
        if (obstruction.point is None) == (obstruction.polygon is None):
            found.error(
                ("obstructions", index),
                "an obstruction is either a point or a polygon.",
                "Give one of them, such as point = [40, -35].",
            )
    if found.doubts([*DIRECTIONS, *network.keys, ("approaches", ANY, "lanes", ANY, "turns")]):
        return None
    try:
        return replace(_clear_of_crosswalks(design, scenario), mirror=scenario.mirror)
    except geopro.GeometryError as error:
        report_problems(error, scenario, network, found)
    return None


def _clear_of_crosswalks(design: geopro.Design, scenario: Scenario) -> Layout:
    """Stop lines that the user has not placed move out until their crosswalks are clear of the
    lanes that run beside them. A small curb return or a skew would leave them in those lanes."""
    widths: dict[str, float] = {}
    for name, table in scenario.crosswalks.items():
        leg = (table.leg or name).strip().casefold()
        if table.drivers_yield and not table.slip_lane and not design.junctions[0].roundabout:
            width = LENGTH.to_inside(table.width, scenario.units)
            widths[leg] = max(width, widths.get(leg, 0.0))
    movable = {
        name: widths[name.casefold()]
        for name, leg in scenario.approaches.items()
        if name.casefold() in widths and leg.stop_line is None and not leg.setback
    }
    layout = _build(design)
    for _ in range(CLEARING_ROUNDS):
        junctions = tuple(
            replace(each, legs=tuple(_moved_out(leg, movable, layout) for leg in each.legs))
            for each in design.junctions
        )
        if junctions == design.junctions:
            break
        design = replace(design, junctions=junctions)
        layout = _build(design)
    return layout


def _moved_out(leg: geopro.Leg, widths: dict[str, float], layout: Layout) -> geopro.Leg:
    roads = [road for road in layout.roads if road.leg == leg.name]
    if leg.name not in widths or not roads:
        return leg
    width = widths[leg.name]
    ends = across(roads, width, layout)[1]
    depth = intrusion(roads, ends, width, layout)[0]
    if depth >= NEGLIGIBLE and leg.inbound:
        return replace(leg, setback=leg.setback + math.ceil(depth))
    for road in (each for each in roads if each.to_junction is None and leg.exit_start is None):
        # Drivers watch for pedestrians only until the exit lanes begin, so those start beyond it.
        along = relative(ends[0], road.origin, road.heading)[0] - min(x.start for x in road.lanes)
        depth = along + 0.5 * width if along > 0.5 * width else depth
    if depth < NEGLIGIBLE:
        return leg
    lanes = (replace(x, start_setback=x.start_setback + math.ceil(depth)) for x in leg.outbound)
    return replace(leg, outbound=tuple(lanes))


def _check_widths(scenario: Scenario, turning: Turning, found: Findings) -> None:
    for name, approach in scenario.approaches.items():
        leg = leg_design(name, approach, turning, scenario.units)
        for side, lanes in (("lanes", leg.inbound), ("exit_lanes", leg.outbound)):
            for index, lane in enumerate(lanes):
                key: Key = ("approaches", leg.name, side, index)
                if lane.width < NARROWEST_LANE and lane.users != frozenset({"bicycle"}):
                    found.error(
                        (*key, "width"),
                        f"{found.show(LENGTH, lane.width)} is too narrow for motor vehicles.",
                        f"Make it at least {'8 ft' if found.system == 'us' else '2.44 m'}, "
                        'or give it users = ["bicycle"].',
                        [(*key, "users")],
                    )
