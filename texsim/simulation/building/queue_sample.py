"""The cars and drivers whose queues stand for an approach in its fits: the same every time."""

from functools import cache
from statistics import NormalDist

import numpy as np

from texsim.demand.arrival import WIDEST_DEVIATE
from texsim.demand.speeds import Z_85
from texsim.engine.parameters import BehaviorParameters
from texsim.engine.traits import Deviates
from texsim.engine.vehicle import DriverType, VehicleType
from texsim.scenario.site import Period, Site
from texsim.simulation.building.fleet import make_drivers, make_vehicle_types

QUEUES = 32
LAST_SATURATED = 15
"""The last queue position whose headway counts towards saturation flow, as in the HCM's survey."""
BLOCKS = ((0, 1), (1, 4), (4, LAST_SATURATED))
"""Positions whose drivers matter alike: the first, the rest of the start, and the saturated."""
SLOWEST = 0.4
"""Of the mean speed. One slower driver would count for too much in so small a sample."""
AVERAGE_DRIVER = 1

Unit = tuple[VehicleType, DriverType, float, Deviates]


@cache
def _quantiles() -> list[list[list[float]]]:
    """By queue and position, seven numbers between 0 and 1. Within each block of positions each of
    the seven is evenly spread, so that a small sample is fair."""
    random = np.random.Generator(np.random.PCG64(0))
    blocks = []
    for first, last in BLOCKS:
        count = QUEUES * (last - first)
        ranks = random.random((count, 7)).argsort(axis=0)
        blocks.append(((ranks + 0.5) / count).reshape(QUEUES, last - first, 7))
    return list(np.concatenate(blocks, axis=1).tolist())


def _pick(shares: list[float], place: float) -> int:
    left = place * sum(shares)
    for index, share in enumerate(shares):
        left -= share
        if left < 0.0:
            return index
    return len(shares) - 1


def _deviate(quantile: float) -> float:
    return min(max(NormalDist().inv_cdf(quantile), -WIDEST_DEVIATE), WIDEST_DEVIATE)


class QueueSample:
    """Classes that have a time gap of their own are left out, so no fit makes up for them."""

    def __init__(
        self, site: Site, period: Period, limit: float, behavior: BehaviorParameters
    ) -> None:
        self.site, self.period, self.limit, self.behavior = site, period, limit, behavior
        kinds = site.vehicle_classes
        fitted = [each.time_gap is None for each in site.driver_classes]
        self._mixes = [
            [share * is_fitted for share, is_fitted in zip(kind.driver_mix, fitted, strict=True)]
            for kind in kinds
        ]
        is_car = [float(kind.type == "car") for kind in kinds]
        cars = [share * car for share, car in zip(period.mix, is_car, strict=True)]
        cars = cars if any(cars) else is_car
        self._shares = [share * sum(mix) for share, mix in zip(cars, self._mixes, strict=True)]
        if not any(self._shares):
            self._shares = cars
            self._mixes = [[float(k == AVERAGE_DRIVER) for k in range(len(fitted))]] * len(kinds)
        self._types, self.shapes = make_vehicle_types(site, self._shares)
        used = (
            driver.following or behavior.following
            for share, mix in zip(self._shares, self._mixes, strict=True)
            for part, driver in zip(mix, site.driver_classes, strict=True)
            if share * part > 0.0
        )
        self.models = list(dict.fromkeys(used))
        """The following models of its drivers."""
        self._queues: dict[str | None, list[list[Unit]]] = {}

    def inputs(self) -> list[object]:
        """All that its queues are made from, besides `behavior`."""
        site, period = self.site, self.period
        outlines = [(each.length, each.width, each.side_margin) for each in self.shapes]
        used = [each and each.shape.index for each in self._types]
        speeds = period.mean_speed, period.speed_85, self.limit
        return [site.vehicle_classes, site.driver_classes, self._shares, outlines, used, speeds]

    def queues(self, model: str | None = None) -> list[list[Unit]]:
        """With `model`, all of the drivers follow by that one."""
        model = model if len(self.models) > 1 else None
        if model not in self._queues:
            drivers = make_drivers(self.site, self.behavior, model)
            for driver in drivers:
                driver.time_gap = 0.0
            self._queues[model] = [
                [self._unit(each, drivers) for each in queue] for queue in _quantiles()
            ]
        return self._queues[model]

    def _unit(self, quantiles: list[float], drivers: list[DriverType]) -> Unit:
        period = self.period
        kind = _pick(self._shares, quantiles[0])
        driver = drivers[_pick(self._mixes[kind], quantiles[1])]
        deviate, pedals, standstill, time_gap, turn = map(_deviate, quantiles[2:])
        speed = period.mean_speed + deviate * (period.speed_85 - period.mean_speed) / Z_85
        vehicle_type = self._types[kind]
        assert vehicle_type is not None
        return (
            vehicle_type,
            driver,
            max(speed, SLOWEST * period.mean_speed) / self.limit,
            Deviates(pedals, standstill, time_gap, turn, 0.0),
        )
