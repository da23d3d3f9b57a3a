"""When vehicles arrive on an approach: seven headway distributions, period by period."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from texsim.demand.streams import Floats
from texsim.scenario.site import Distribution, Period

Block = tuple[Period, Floats]
"""Rising arrival times, all in one period."""

BLOCK = 1024
"""Vehicles drawn at a time, where no quota decides the number."""
LEAD_IN = 256
"""Headways among which the start of the run is placed."""
LEAST_VOLUME = 1e-6
"""veh/h below which a period counts as empty; its headways would overflow."""


def mean_headway(period: Period) -> float:
    """s between arrivals, over all lanes; infinite in a period without traffic."""
    volume = math.fsum(period.volumes.values())
    return 3600.0 / volume if volume >= LEAST_VOLUME else math.inf


def shortest_headway(period: Period) -> float:
    """The headway in s below which the period's distribution never goes."""
    return _shortest(period.distribution, mean_headway(period), period.parameter)


def _shortest(distribution: Distribution, mean: float, parameter: float) -> float:
    if distribution == "shifted_exponential":
        return min(parameter, mean)
    if distribution == "uniform":
        return max(0.0, mean - math.sqrt(3.0) * parameter)
    return mean if distribution == "constant" else 0.0


def headways(period: Period, random: np.random.Generator, count: int) -> Floats:
    """Independent headways in s, with the mean that the period's volume implies."""
    return draw(period.distribution, mean_headway(period), period.parameter, random, count)


def draw(
    distribution: Distribution,
    mean: float,
    parameter: float,
    random: np.random.Generator,
    count: int,
) -> Floats:
    """Independent times in s from one of the seven distributions."""
    shortest = _shortest(distribution, mean, parameter)
    match distribution:
        case "constant":
            return np.full(count, mean)
        case "exponential" | "shifted_exponential":
            return shortest + random.exponential(mean - shortest, count)
        case "erlang" | "gamma":
            return random.gamma(parameter, mean / parameter, count)
        case "lognormal":
            variance = math.log1p((parameter / mean) ** 2)
            return random.lognormal(math.log(mean) - variance / 2.0, math.sqrt(variance), count)
        case "uniform":
            return shortest + 2.0 * (mean - shortest) * random.random(count)


def free_times(periods: Sequence[Period], random: np.random.Generator) -> Iterator[Block]:
    """Arrival times whose count varies between runs as the distributions have it."""
    wait = None  # Until the next vehicle, in mean headways, so that it carries over a boundary.
    latest = -math.inf
    for period, end in _busy(periods):
        mean = mean_headway(period)
        if wait is None:
            wait = _first_wait(period, random) / mean
        first = period.start + wait * mean
        if period.distribution == "shifted_exponential":
            first = max(first, latest + shortest_headway(period))
        while first < end:
            times = first + np.cumsum(np.append(0.0, headways(period, random, BLOCK)))
            count = min(BLOCK, int(np.searchsorted(times, end)))
            latest, first = float(times[count - 1]), float(times[count])
            yield period, times[:count]
        wait = (first - end) / mean


def held_times(
    periods: Sequence[Period], random: np.random.Generator, cuts: Sequence[float]
) -> Iterator[Block]:
    """Arrival times whose count is held to the volume at each cut and at each period's end."""
    phase = random.random()
    due = -phase  # Vehicle k is due when the demand so far, less the phase, reaches k.
    for period, end in _busy(periods):
        mean = mean_headway(period)
        for span in _spans(period, end, cuts):
            first, last = (math.ceil(due + (time - period.start) / mean) for time in span)
            if first == last:
                continue
            if period.distribution == "constant":
                yield period, period.start + (np.arange(first, last) - due) * mean
                continue
            gaps = _stretched_headways(period, random, last - first, span[1] - span[0])
            # Every span splits its first headway between its two ends in the same proportion, so
            # the headway across a boundary is a blend of two proper ones.
            yield period, span[0] + np.cumsum(gaps) - (1.0 - phase) * gaps[0]
        due += (end - period.start) / mean


def _busy(periods: Sequence[Period]) -> Iterator[tuple[Period, float]]:
    """The periods that have traffic, each with its end."""
    for index, period in enumerate(periods, start=1):
        if math.isfinite(mean_headway(period)):
            yield period, periods[index].start if index < len(periods) else math.inf


def _first_wait(period: Period, random: np.random.Generator) -> float:
    """s to the next vehicle from a random instant of a stream that is already flowing."""
    flowing = np.cumsum(headways(period, random, LEAD_IN))
    instant = random.random() * flowing[-1]
    return float(flowing[np.searchsorted(flowing, instant)] - instant)


def _spans(period: Period, end: float, cuts: Sequence[float]) -> Iterator[tuple[float, float]]:
    """The period cut at the given times; one that never ends goes on in blocks of whole hours."""
    bounds = [period.start, *sorted({cut for cut in cuts if period.start < cut < end})]
    yield from pairwise(bounds)
    start = bounds[-1]
    if math.isfinite(end):
        yield start, end
        return
    length = 3600.0 * math.ceil(LEAD_IN * mean_headway(period) / 3600.0)
    while True:
        yield start, start + length
        start += length


def _stretched_headways(
    period: Period, random: np.random.Generator, count: int, length: float
) -> Floats:
    """Headways that sum to `length`. Only the part above the shortest stretches, so that holds."""
    shortest = min(shortest_headway(period), length / count)
    # The nanosecond keeps the sum above zero for a distribution with no spread.
    excess = headways(period, random, count) - shortest_headway(period) + 1e-9
    return np.asarray(shortest + excess * ((length - count * shortest) / excess.sum()))
