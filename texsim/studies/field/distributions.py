"""The seven headway distributions, fitted by maximum likelihood with SciPy.

All but the uniform, which is known best by its ends, keep the observed mean: in a scenario that is
what the volume gives. A headway that was rounded stands for the interval around it, so a
stopwatch's zeros and ties do no harm.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from texsim.demand.streams import Floats

RESOLUTIONS = (1.0, 0.5, 0.25, 0.2, 0.1, 0.05, 0.04, 0.02, 0.01, 0.005, 0.001, 0.0001)
"""s: what stopwatches, detectors and video round to."""
FINEST = 1e-6
STEADY = 0.02
"""s: headways that all lie within this of each other are constant."""
SHAPES = (0.1, 1000.0)
LEAST_EXPECTED = 5.0
MOST_CLASSES = 30


class FittedDistribution(NamedTuple):
    name: str
    key: str | None
    value: float | None
    """Its parameter in a scenario, if it has one."""
    cdf: Callable[[Any], Any]


class Headways:
    def __init__(self, seconds: Floats) -> None:
        self.count, self.mean = len(seconds), float(seconds.mean())
        self.values, self.counts = np.unique(seconds.round(6), return_counts=True)
        grids = (each for each in RESOLUTIONS if _whole(self.values / each))
        self.rounded_to = next(grids, 0.0)
        self.half = (self.rounded_to or FINEST) / 2.0

    def log_likelihood(self, fitted: FittedDistribution) -> float:
        chances = fitted.cdf(self.values + self.half) - fitted.cdf(self.values - self.half)
        # One stray headway counts heavily against a distribution, but does not rule it out.
        least = 1e-3 * self.half / (max(self.mean, self.half) * self.count)
        return float(self.counts @ np.log(np.maximum(chances, least)))

    def bic(self, fitted: FittedDistribution) -> float:
        return (1 + bool(fitted.key)) * math.log(self.count) - 2.0 * self.log_likelihood(fitted)

    def distance(self, fitted: FittedDistribution) -> float:
        """Kolmogorov and Smirnov's D."""
        above, half = np.cumsum(self.counts) / self.count, self.rounded_to / 2.0
        below = above - self.counts / self.count
        gaps = (fitted.cdf(self.values + half) - above, fitted.cdf(self.values - half) - below)
        return float(np.abs(gaps).max())

    def between(self, edges: Floats) -> Floats:
        totals = np.append(0.0, np.cumsum(self.counts))
        return np.diff(totals[np.searchsorted(self.values, edges)])

    def chi_square(self, fitted: FittedDistribution) -> tuple[float, int, float] | None:
        """The statistic, its degrees of freedom and p; None where too few classes can be made."""
        from scipy.stats import chi2

        classes = min(MOST_CLASSES, round(2.0 * self.count**0.4))
        expected_each = max(LEAST_EXPECTED, self.count / classes)
        # Classes end between two values that the rounding allows.
        step = 2.0 * self.half * math.ceil(self.values[-1] / self.half / 1e5)
        marks = np.arange(self.half, self.values[-1] + step, step)
        so_far, edges, reached = self.count * fitted.cdf(marks), [-math.inf], 0.0
        while (k := int(np.searchsorted(so_far, reached + expected_each))) < len(marks):
            if self.count - so_far[k] < LEAST_EXPECTED:
                break
            edges.append(float(marks[k]))
            reached = so_far[k]
        bounds = np.array([*edges, math.inf])
        if (freedom := len(edges) - 2 - bool(fitted.key)) < 1:
            return None
        expected = self.count * np.diff(fitted.cdf(bounds))
        statistic = float(((self.between(bounds) - expected) ** 2 / expected).sum())
        return statistic, freedom, float(chi2.sf(statistic, freedom))


def _whole(numbers: Floats) -> bool:
    return bool(np.all(np.abs(numbers - numbers.round()) < 1e-4))


def fit_all(headways: Headways) -> list[FittedDistribution]:
    """The best first."""
    from scipy import stats
    from scipy.optimize import minimize_scalar

    mean, half, values = headways.mean, headways.half, headways.values

    def likeliest(
        family: Callable[[float], FittedDistribution], low: float, high: float
    ) -> FittedDistribution:
        def unlikelihood(logarithm: float) -> float:
            return -headways.log_likelihood(family(math.exp(logarithm)))

        # Far from the answer the likelihood is flat, so a coarse look comes first.
        grid = np.linspace(math.log(low), math.log(high), 25)
        k = int(np.argmin([unlikelihood(each) for each in grid]))
        bounds = (grid[max(k - 1, 0)], grid[min(k + 1, len(grid) - 1)])
        return family(math.exp(minimize_scalar(unlikelihood, bounds=bounds, method="bounded").x))

    def gamma(shape: float, name: str = "gamma") -> FittedDistribution:
        return FittedDistribution(name, "shape", shape, stats.gamma(shape, scale=mean / shape).cdf)

    def lognormal(sd: float) -> FittedDistribution:
        variance = math.log1p((sd / mean) ** 2)
        own = stats.lognorm(math.sqrt(variance), scale=mean * math.exp(-variance / 2.0))
        return FittedDistribution("lognormal", "sd", sd, own.cdf)

    def shifted(minimum: float) -> FittedDistribution:
        own = stats.expon(minimum, mean - minimum)
        return FittedDistribution("shifted_exponential", "minimum", minimum, own.cdf)

    def uniform(low: float, high: float) -> FittedDistribution:
        width = max(high - low, 2.0 * half)
        return FittedDistribution(
            "uniform", "sd", width / math.sqrt(12.0), stats.uniform(low, width).cdf
        )

    def best(family: Callable[[float], FittedDistribution], tried: Floats) -> FittedDistribution:
        return max(map(family, tried.tolist()), key=headways.log_likelihood)

    # These two end abruptly, so their likelihoods peak at the extreme headways.
    near = np.linspace(-1.0, 1.0, 5) * half
    lowest = (values[:3, None] + near).ravel().clip(0.0, 0.99 * mean)
    highest = (values[-3:, None] + near).ravel()
    top = values[-1] + half
    start = max(lowest.tolist(), key=lambda low: headways.log_likelihood(uniform(low, top)))
    free = likeliest(gamma, *SHAPES)
    whole = np.maximum(1.0, np.floor(free.value or 1.0) + np.arange(2.0)).clip(max=SHAPES[1])
    erlang = best(lambda shape: gamma(round(shape), "erlang"), whole)
    fits = [
        FittedDistribution("constant", None, None, stats.uniform(mean - half, 2.0 * half).cdf),
        FittedDistribution("exponential", None, None, stats.expon(scale=mean).cdf),
        best(shifted, lowest),
        erlang,
        free,
        likeliest(lognormal, mean / 1000.0, min(3600.0, 30.0 * mean)),
        best(lambda high: uniform(start, high), highest),
    ]
    scores = {fitted.name: headways.bic(fitted) for fitted in fits}
    if scores["erlang"] - scores["gamma"] < math.log(headways.count):
        # Erlang is gamma with a whole shape, and comes first unless a fraction earns its keep.
        scores["erlang"] = scores["gamma"]
    if values[-1] - values[0] <= STEADY:
        scores["constant"] = -math.inf
    return sorted(fits, key=lambda fitted: scores[fitted.name])
