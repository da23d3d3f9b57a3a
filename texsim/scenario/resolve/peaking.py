"""Shaping each measured hour by a peak hour factor."""

import math
from dataclasses import replace

from texsim.scenario.findings import Findings
from texsim.scenario.keys import Scenario
from texsim.scenario.keys.traffic import Headway
from texsim.scenario.peak import HOUR, QUARTER, busiest_quarter, flows_between
from texsim.scenario.resolve.traffic import PARAMETERS, headway_parameter
from texsim.scenario.site import Period

Traffic = dict[str, tuple[Period, ...]]
"""By approach."""


def with_peak_hour_factor(traffic: Traffic, scenario: Scenario, found: Findings) -> Traffic:
    phf = scenario.demand and scenario.demand.phf
    if not phf:
        return traffic
    start, end = scenario.run.warmup, scenario.run.warmup + scenario.run.duration
    hours = [start + HOUR * k for k in range(math.ceil((end - start) / HOUR))]
    spans = [(hour, min(hour + HOUR, end)) for hour in hours]
    peaks = [_peak(traffic, *span) for span in spans]
    shaped = {name: _shaped(periods, spans, peaks, phf) for name, periods in traffic.items()}
    for name, periods in shaped.items():
        _check_headways(name, periods, found)
    return shaped


def _peak(traffic: Traffic, start: float, end: float) -> float:
    """The periods' own busiest quarter, or else the second, whose queues have time to clear."""
    busiest = busiest_quarter(traffic.values(), start, end)
    return start + QUARTER * (end - start >= 2 * QUARTER) if busiest is None else busiest


def _shaped(
    periods: tuple[Period, ...], spans: list[tuple[float, float]], peaks: list[float], phf: float
) -> tuple[Period, ...]:
    if not any(period.volumes for period in periods):
        return periods
    shaped = [period for period in periods if period.start < spans[0][0]]
    for (start, end), peak in zip(spans, peaks, strict=True):
        hourly = flows_between(periods, start, end)
        cuts = {start, peak, peak + QUARTER, *(period.start for period in periods)}
        for cut in sorted(cut for cut in cuts if start <= cut < end):
            factor = 1.0 / phf if peak <= cut < peak + QUARTER else (4.0 - 1.0 / phf) / 3.0
            volumes = {k: round(v * factor, 6) for k, v in hourly.items() if v * factor > 0.0}
            in_force = next(period for period in reversed(periods) if period.start <= cut)
            shaped.append(replace(in_force, start=cut, volumes=volumes))
    return (*shaped, *(period for period in periods if period.start >= spans[-1][1]))


def _check_headways(name: str, periods: tuple[Period, ...], found: Findings) -> None:
    """A minimum headway that suits the hour's volume may be too long for the peak's."""
    key = ("approaches", name, "headway")
    for period in sorted(periods, key=lambda period: -sum(period.volumes.values())):
        if (word := PARAMETERS.get(period.distribution)) and not found.doubts([key]):
            given = {"distribution": period.distribution, word: period.parameter}
            headway = Headway().model_copy(update=given)
            headway_parameter(headway, round(sum(period.volumes.values())), key, found)
