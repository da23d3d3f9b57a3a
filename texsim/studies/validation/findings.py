"""What an experiment returns: plots of measured points, each with its target and verdict."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from statistics import fmean, stdev
from typing import Literal, NamedTuple

from texsim.measures.statistics import student_t95

Source = Literal["field data", "HCM", "theory", "input"]
"""Where a yardstick comes from. The HCM is itself a model, and an input is a value asked for."""
BATCHES = 6


class Measured(NamedTuple):
    """A mean, and the half-width of its 95% interval. NaN stands for what is not known."""

    value: float
    error: float = math.nan


def mean_of(sample: Sequence[float]) -> Measured:
    """Of independent runs, cycles or counting periods. One that gave no value spoils the mean."""
    if not sample or any(map(math.isnan, sample)):
        return Measured(math.nan)
    if len(sample) == 1:
        return Measured(sample[0])
    spread = stdev(sample) / math.sqrt(len(sample))
    return Measured(fmean(sample), student_t95(len(sample) - 1) * spread)


def statistic_of(
    sample: Sequence[float], statistic: Callable[[Sequence[float]], float]
) -> Measured:
    """Such as a median. Its error comes from the spread between batches of the sample."""
    if len(sample) < 2 * BATCHES:
        return Measured(math.nan)
    parts = [statistic(sample[batch::BATCHES]) for batch in range(BATCHES)]
    return Measured(statistic(sample), mean_of(parts).error)


def ratio_of(tops: Sequence[float], bottoms: Sequence[float]) -> Measured:
    """The ratio of the means of two samples that saw the same drivers, pair by pair."""
    top, bottom = mean_of(tops).value, mean_of(bottoms).value
    if not bottom > 0.0:
        return Measured(math.nan)
    residuals = [one - other * top / bottom for one, other in zip(tops, bottoms, strict=True)]
    return Measured(top / bottom, mean_of(residuals).error / bottom)


class Target(NamedTuple):
    """The values that pass, and the yardstick if there is a single one."""

    low: float = -math.inf
    high: float = math.inf
    yardstick: float = math.nan


def within(yardstick: float, percent: float = 0.0, amount: float = 0.0) -> Target:
    """Within a percentage or an amount of the yardstick, whichever is wider."""
    tolerance = max(abs(yardstick) * percent / 100.0, amount)
    return Target(yardstick - tolerance, yardstick + tolerance, yardstick)


@dataclass(frozen=True)
class Point:
    case: str
    measured: Measured
    target: Target
    x: float = math.nan
    """Its place on the plot's x axis, if that is a scale."""
    original: float | None = None
    """What the original TEXAS Model gives in the nearest case."""
    fitted: bool = False
    """Whether its yardstick was an input to a fit, or was looked at while a constant was chosen.
    The suite sets this for whole experiments; an independent one sets it for its exceptions."""

    @property
    def kind(self) -> str:
        return "fitted" if self.fitted else "independent"

    @property
    def passed(self) -> bool:
        """A value that could not be measured is a miss."""
        return self.target.low <= self.measured.value <= self.target.high


@dataclass(frozen=True)
class Scatter:
    """Observations that are drawn, but not judged."""

    name: str
    places: Sequence[tuple[float, float]]


@dataclass(frozen=True)
class Plot:
    title: str
    unit: str
    rule: str
    """The yardstick and the tolerance, in words."""
    points: Sequence[Point] = ()
    decimals: int = 0
    x_label: str = ""
    """Empty where the points are separate cases."""
    clouds: Sequence[Scatter] = ()
    source: Source | None = None
    """Of its yardsticks. The suite fills in the experiment's, where a plot names none."""


@dataclass(frozen=True)
class ExperimentResult:
    """One experiment's results."""

    name: str
    method: str
    plots: Sequence[Plot]

    @property
    def points(self) -> list[Point]:
        return [point for plot in self.plots for point in plot.points]

    @property
    def misses(self) -> int:
        return sum(not point.passed for point in self.points)
