"""How far simulated values are from observed ones (Mathew, Transportation Systems Engineering)."""

import math
from collections.abc import Iterable
from statistics import fmean


def geh(simulated: float, observed: float) -> float:
    """Of two hourly flows."""
    total = simulated + observed
    return math.sqrt(2.0 * (simulated - observed) ** 2 / total) if total > 0.0 else 0.0


def root_mean_square(values: Iterable[float]) -> float:
    return math.sqrt(fmean(value * value for value in values))


def goodness_of_fit(
    simulated: Iterable[float], observed: Iterable[float]
) -> dict[str, float | None]:
    """`rmse`, `rmsne`, `me`, `mne`, `theil_u`, and the largest `geh`, which suits hourly flows.

    An error is simulated less observed. The normalised ones divide it by the observed value, and
    so leave out observations of zero.
    """
    model, field = [float(each) for each in simulated], [float(each) for each in observed]
    if len(model) != len(field) or not model or not all(map(math.isfinite, model + field)):
        raise ValueError("simulated and observed must be finite numbers, and as many of each.")
    errors = [x - y for x, y in zip(model, field, strict=True)]
    shares = [error / y for error, y in zip(errors, field, strict=True) if y]
    size = root_mean_square(model) + root_mean_square(field)
    return {
        "rmse": root_mean_square(errors),
        "rmsne": root_mean_square(shares) if shares else None,
        "me": fmean(errors),
        "mne": fmean(shares) if shares else None,
        "theil_u": root_mean_square(errors) / size if size else 0.0,
        "geh": max(map(geh, model, field)),
    }
