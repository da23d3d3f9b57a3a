"""Building a scenario's geometry, once the keys that it rests on are sound."""

from functools import lru_cache

import geopro
from geopro.layout import Layout
from texsim.problems import Key
from texsim.scenario.findings import ANY, Findings
from texsim.scenario.keys import Scenario
from texsim.scenario.network.description import Network
from texsim.scenario.network.design import design_of, leg_design
from texsim.scenario.network.geometry_problems import report_problems
from texsim.scenario.network.turning import DIRECTIONS, Turning
from texsim.scenario.units import LENGTH

NARROWEST_LANE = 8.0
"""ft, unless it is for bicycles only."""

_build = lru_cache(maxsize=8)(geopro.build)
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
        return _build(design)
    except geopro.GeometryError as error:
        report_problems(error, scenario, network, found)
    return None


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
