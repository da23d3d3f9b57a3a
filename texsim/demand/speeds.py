"""Desired speeds, in ft/s, from a period's mean and 85th percentile."""

from collections.abc import Sequence
from statistics import NormalDist

import numpy as np

from texsim.demand.streams import Floats
from texsim.scenario.site import DriverClass, Period, VehicleClass

Z_85 = 1.0364
"""Standard deviations from the mean to the 85th percentile."""
SLOWEST = 0.25
"""The least desired speed, as a fraction of the mean; anyone slower would be an obstacle."""

# numpy has no normal quantile; a table at 0.01 standard deviations is far finer than a speed is.
_DEVIATIONS = np.linspace(-3.0, 3.0, 601)
_PROBABILITIES = np.array([NormalDist().cdf(deviation) for deviation in _DEVIATIONS.tolist()])


def normal_speeds(period: Period, draws: Floats) -> Floats:
    """Normal speeds for uniform draws, held within three standard deviations.

    The tails are moved in, not redrawn, and equally on both sides, which leaves the mean and the
    85th percentile where they were asked for.
    """
    mean = period.mean_speed
    reach = (1.0 - SLOWEST) * mean
    speeds = mean + _deviation(period) * np.interp(draws, _PROBABILITIES, _DEVIATIONS)
    return np.asarray(np.clip(speeds, mean - reach, max(mean + reach, period.speed_85)))


def band_centres(vehicles: Sequence[VehicleClass], drivers: Sequence[DriverClass]) -> Floats:
    """By vehicle and driver class: -1 for the slowest pair, 0 if average, 1 for the keenest."""
    keenness = np.outer(
        [vehicle.responsiveness for vehicle in vehicles],
        [driver.aggressiveness for driver in drivers],
    )
    extreme = np.where(keenness >= 1.0, keenness.max() - 1.0, 1.0 - keenness.min())
    return np.asarray((keenness - 1.0) / np.maximum(extreme, 1e-9))


def banded_speeds(period: Period, draws: Floats, centres: Floats) -> Floats:
    """The original's rule: normal within one deviation of each unit's centre, in whole ft/s."""
    low = np.interp(centres - 1.0, _DEVIATIONS, _PROBABILITIES)
    high = np.interp(centres + 1.0, _DEVIATIONS, _PROBABILITIES)
    deviations = np.interp(low + draws * (high - low), _PROBABILITIES, _DEVIATIONS)
    speeds = np.rint(period.mean_speed + _deviation(period) * deviations)
    return np.asarray(np.maximum(speeds, SLOWEST * period.mean_speed))


def _deviation(period: Period) -> float:
    return max(0.0, period.speed_85 - period.mean_speed) / Z_85
