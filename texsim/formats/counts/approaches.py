"""Which approach of a scenario each counted approach is."""

import math

from texsim.formats.counts.count import Movement
from texsim.problems import listed, refusal
from texsim.scenario.keys import Scenario
from texsim.scenario.keys.approach import COMPASS
from texsim.scenario.network.turning import Turning

NEAR = 45
"""Degrees within which an approach of another name is taken for a counted one."""


def counted_approaches(
    path: str, scenario: Scenario, turning: Turning, volumes: dict[Movement, float]
) -> dict[str, str]:
    """The counted approach for each of the scenario's: by name, or else by bearing."""
    inbound = [name for name, approach in scenario.approaches.items() if approach.lanes]
    counted = list(dict.fromkeys(approach for approach, _ in volumes))
    matched = {name: name for name in counted if name in inbound}
    for name in (name for name in counted if name not in inbound):
        apart = {n: abs(math.remainder(turning.bearings[n] - COMPASS[name], 360)) for n in inbound}
        near = [other for other in inbound if other not in matched and apart[other] <= NEAR]
        near = [other for other in near if apart[other] == min(apart[each] for each in near)]
        volume = sum(volumes[each] for each in volumes if each[0] == name)
        if len(near) == 1:
            matched[near[0]] = name
        elif volume:
            raise refusal(
                path,
                f"the count has {volume:,.0f} vehicles on {name}, and no one approach matches it.",
                f"Name one of {listed(inbound)} after it, or check --directions and --site.",
            )
    return matched
