"""Flows between two times, and the busiest quarter hour."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence

from texsim.scenario.site import Period, Site

QUARTER, HOUR = 900.0, 3600.0
SAME_FLOW = 0.01
"""veh/h; a smaller difference is rounding."""


def flows_between(periods: Sequence[Period], start: float, end: float) -> dict[int, float]:
    """Mean veh/h by movement."""
    flows: dict[int, float] = defaultdict(float)
    ends = [period.start for period in periods[1:]] + [math.inf]
    for period, until in zip(periods, ends, strict=False):
        if (time := min(end, until) - max(start, period.start)) > 0.0:
            for index, volume in period.volumes.items():
                flows[index] += volume * time / (end - start)
    return dict(sorted(flows.items()))


def busiest_quarter(traffic: Iterable[Sequence[Period]], start: float, end: float) -> float | None:
    """When it starts, of the whole quarter hours from `start` on. None if traffic is even."""
    changing = [periods for periods in traffic if len(periods) > 1]
    starts = [start + QUARTER * k for k in range(int((end - start) / QUARTER))] if changing else []
    totals = [
        sum(sum(flows_between(periods, each, each + QUARTER).values()) for periods in changing)
        for each in starts
    ]
    if not totals or max(totals) - min(totals) < SAME_FLOW:
        return None
    return next(s for s, t in zip(starts, totals, strict=True) if t > max(totals) - SAME_FLOW)


def peak_quarter(site: Site) -> float | None:
    """When the measured period's busiest quarter hour starts, by the volumes given."""
    traffic = (approach.periods for approach in site.approaches)
    return busiest_quarter(traffic, site.warmup, site.warmup + site.duration)


def site_flows(site: Site, start: float, end: float) -> dict[int, float]:
    """Mean veh/h by movement, on every approach."""
    flows = (flows_between(approach.periods, start, end) for approach in site.approaches)
    return {index: flow for each in flows for index, flow in each.items()}
