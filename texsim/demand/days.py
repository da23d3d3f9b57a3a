"""Demand that varies from day to day. Each run is one day."""

import math
from dataclasses import replace

from texsim.demand.streams import stream
from texsim.scenario.site import Approach, Site

MOST_DEVIATIONS = 4.0


def day_factor(site: Site, seed: int, run: int) -> float:
    """What all of a run's volumes are multiplied by: lognormal, with a mean of 1."""
    variance = math.log1p(site.demand_variation**2)
    deviate = float(stream(seed, run, "", "day").standard_normal())
    deviate = min(max(deviate, -MOST_DEVIATIONS), MOST_DEVIATIONS)
    return math.exp(deviate * math.sqrt(variance) - variance / 2.0)


def on_the_day(site: Site, approach: Approach, seed: int, run: int) -> Approach:
    if not site.demand_variation:
        return approach
    factor = day_factor(site, seed, run)
    periods = (
        replace(period, volumes={k: factor * volume for k, volume in period.volumes.items()})
        for period in approach.periods
    )
    return replace(approach, periods=tuple(periods))
