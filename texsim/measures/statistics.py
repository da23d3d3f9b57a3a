"""Means and confidence intervals over runs, and percentiles within one."""

import math
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import accumulate
from typing import NotRequired, TypedDict

DECIMALS = 6

Measures = dict[str, float | None]
"""One run's values by name. None where there was nothing to average."""


class Estimate(TypedDict):
    """A measure over runs. `ci95` is the half-width of the 95% interval of the mean."""

    mean: float | None
    sd: float | None
    ci95: float | None
    low: NotRequired[float]
    high: NotRequired[float]
    """For a count of crashes, the ends of the exact Poisson 95% interval of the mean."""


def ratio(amount: float, base: float) -> float | None:
    return float(amount / base) if base > 0 else None


def estimate(values: Iterable[float | None]) -> Estimate:
    """Leaves out runs that have no value. One run says nothing of the spread."""
    sample = [value for value in values if value is not None]
    if not sample:
        return {"mean": None, "sd": None, "ci95": None}
    count = len(sample)
    mean = math.fsum(sample) / count
    if count == 1:
        return {"mean": round(mean, DECIMALS), "sd": None, "ci95": None}
    sd = math.sqrt(math.fsum((value - mean) ** 2 for value in sample) / (count - 1))
    return {
        "mean": round(mean, DECIMALS),
        "sd": round(sd, DECIMALS),
        "ci95": round(student_t95(count - 1) * sd / math.sqrt(count), DECIMALS),
    }


def poisson_interval(count: int, exposure: float) -> tuple[float, float]:
    """Garwood's exact 95% interval of a rate, from `count` events in `exposure`."""
    low, high = 0.0, -math.log(0.025)
    if count:
        # Imported here, since it is slow to load and most studies have no crashes.
        from scipy.special import gammaincinv

        low, high = float(gammaincinv(count, 0.025)), float(gammaincinv(count + 1, 0.975))
    return round(low / exposure, DECIMALS), round(high / exposure, DECIMALS)


@cache
def student_t95(freedom: int) -> float:
    """The t that holds 95% of Student's distribution between -t and t."""
    low, high = 0.0, math.pi / 2
    for _ in range(60):
        angle = (low + high) / 2
        low, high = (angle, high) if _central_share(angle, freedom) < 0.95 else (low, angle)
    return math.sqrt(freedom) * math.tan(low)


def _central_share(angle: float, freedom: int) -> float:
    """P(|T| < sqrt(freedom) tan(angle)); for whole degrees of freedom the series is finite."""
    cosine, odd = math.cos(angle), freedom % 2
    series, term = 0.0, cosine if odd else 1.0
    for power in range(odd, freedom - 1, 2):
        series += term
        term *= cosine * cosine * (power + 1) / (power + 2)
    share = math.sin(angle) * series
    return (angle + share) * 2 / math.pi if odd else share


def time_percentile(times: Sequence[float], share: float) -> int:
    """The lowest level not exceeded for `share` of the time, given the time at each level."""
    # The allowance keeps a sum of steps that should be exactly on the mark from falling short.
    mark = share * math.fsum(times) - 1e-6
    return next((level for level, time in enumerate(accumulate(times)) if time >= mark), 0)


def rank_percentile(values: Sequence[float], percent: int) -> float | None:
    """The lowest value that at least `percent` of the values do not exceed."""
    return sorted(values)[math.ceil(percent * len(values) / 100) - 1] if values else None
