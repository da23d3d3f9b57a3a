"""Pedestrians' level of service at a crosswalk, after the Highway Capacity Manual."""

import math
from bisect import bisect_left
from itertools import pairwise

from texsim.control.checks import served_by
from texsim.control.plan import all_phases
from texsim.scenario.peak import flows_between
from texsim.scenario.site import Crosswalk, Site
from texsim.scenario.units import SPEED

SCORE_LIMITS = (1.5, 2.5, 3.5, 4.5, 5.5)
"""The highest score that earns A to E at a signal."""
DELAY_LIMITS = (5.0, 10.0, 20.0, 30.0, 45.0)
"""s: the same for the wait where there is no signal, as in the manual's 2010 edition."""


def pedestrian_level(crosswalk: Crosswalk, score: float | None, delay: float | None) -> str | None:
    value, limits = (score, SCORE_LIMITS) if crosswalk.phase else (delay, DELAY_LIMITS)
    return None if value is None else "ABCDEF"[bisect_left(limits, value)]


def pedestrian_score(site: Site, crosswalk: Crosswalk, delay: float | None) -> float | None:
    """The manual's score at a signal, with the simulated wait and no right turns on red."""
    if site.signal is None or not crosswalk.phase or delay is None:
        return None
    roads = site.layout.roads
    paths = [path for path in site.layout.paths if path.junction == crosswalk.junction]
    lanes = {
        lane
        for path in paths
        for lane in (path.source, path.target)
        if lane.road in crosswalk.roads
    }
    walking = next(phase for phase in all_phases(site.signal) if phase.number == crosswalk.phase)
    lefts = {
        site.movements[index].route
        for index in served_by(walking, site.signal)
        if site.movements[index].turn == "L" and site.movements[index].route[1] in crosswalk.roads
    }
    crossing = turning = 0.0
    speed = max(roads[road].speed_limit for road in crosswalk.roads)
    for approach in site.approaches:
        if approach.road in crosswalk.roads and approach.periods:
            speed = approach.periods[0].speed_85
        flows = flows_between(approach.periods, site.warmup, site.warmup + site.duration)
        for index, flow in flows.items():
            route = site.movements[index].route
            crossing += flow * len(set(route).intersection(crosswalk.roads))
            turning += flow * len(lefts.intersection(pairwise(route)))
    count = max(1, len(lanes))
    return float(
        0.5997
        + 0.681 * count**0.514
        + 0.00569 * turning / 4.0
        + 0.00013 * crossing / (4.0 * count) * SPEED.from_inside(speed, "us")
        + 0.0401 * math.log(max(delay, 1.0))
    )
