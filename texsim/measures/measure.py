"""How a measure is declared: once, with its name, its unit and the way to compute it.

One entry in a list such as `TRIP_MEASURES` reaches results.json with its mean and interval, and can
then be named in comparisons, sweeps and tolerances, with its words and unit.
"""

from collections.abc import Callable, Iterable
from dataclasses import KW_ONLY, dataclass
from typing import Generic, TypeVar

from texsim.measures.statistics import Measures
from texsim.scenario.units import Dimension

Source = TypeVar("Source")

VEHICLES = Dimension("veh", "veh")
PER_VEHICLE = Dimension("per veh", "per veh")
PER_HOUR = Dimension("per h", "per h")


@dataclass(frozen=True)
class Measure(Generic[Source]):
    name: str
    """Its key in results.json."""
    unit: Dimension
    """For labels. `compute` gives the value in the scenario's units."""
    compute: Callable[[Source], float | None]
    """For one run; None if the run has no such value."""
    _: KW_ONLY
    words: str = ""
    """In a sentence. Default: the name, with spaces."""
    main: bool = False
    """Whether it also has a column of runs.csv, and percentiles over the runs."""
    whole_trip: bool = False
    """Whether it is known only for whole trips, and so not for the roads between junctions."""


def evaluate(measures: Iterable[Measure[Source]], source: Source) -> Measures:
    return {measure.name: measure.compute(source) for measure in measures}
