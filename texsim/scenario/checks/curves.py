"""Whether a leg's curve can be driven at its speed limit, since drivers do not slow for it."""

import math

from texsim.scenario.findings import Findings
from texsim.scenario.keys import Scenario
from texsim.scenario.site import Site
from texsim.scenario.table_units import given_inside
from texsim.scenario.units import LENGTH, SPEED

MOST_LATERAL = 0.25 * 32.17
"""ft/s² at which the average driver takes a free turn."""


def check_curves(scenario: Scenario, site: Site, found: Findings) -> None:
    for approach in site.approaches:
        leg = scenario.approaches.get(approach.name)
        if leg is None or leg.curve is None or leg.curve.angle == 0.0:
            continue
        limit = site.layout.roads[approach.road].speed_limit
        if limit * limit > MOST_LATERAL * given_inside(leg.curve, found.system)["radius"]:
            needed = found.show(LENGTH, math.ceil(limit * limit / MOST_LATERAL))
            found.warn(
                ("approaches", approach.name, "curve", "radius"),
                f"the curve is too tight for {found.show(SPEED, limit)}, and the simulated "
                "drivers do not slow for it.",
                f"Lower the speed limit to the speed driven there, or give it {needed} or more.",
            )
