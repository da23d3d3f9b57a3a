"""How the main measures differ from run to run."""

from collections.abc import Iterable, Sequence

import numpy as np

from texsim.measures.catalog import MAIN_MEASURES
from texsim.measures.one_run import RunMeasures
from texsim.measures.statistics import DECIMALS
from texsim.measures.summary import Summary

PLACES = ("intersection", "approaches", "movements", "routes")
PERCENTS = (5, 50, 85, 95)


def percentiles(values: Iterable[float | None]) -> dict[str, float | None]:
    """Interpolated between the sorted runs, as by a spreadsheet's PERCENTILE.INC."""
    sample = [value for value in values if value is not None]
    if not sample:
        return {f"p{percent}": None for percent in PERCENTS}
    found = np.percentile(sample, PERCENTS).round(DECIMALS).tolist()
    return {f"p{percent}": value for percent, value in zip(PERCENTS, found, strict=True)}


def percentiles_of(runs: Sequence[RunMeasures]) -> Summary:
    """Nested as the means are."""
    found: Summary = {}
    for place in (place for place in runs[0].values if place[0] in PLACES):
        entry = found
        for key in place:
            entry = entry.setdefault(key, {})
        for name in MAIN_MEASURES:
            entry[name] = percentiles(run.values[place][name] for run in runs)
    return found
