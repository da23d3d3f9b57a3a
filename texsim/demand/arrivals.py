"""The stream of driver-vehicle units on one approach."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np

from texsim.demand.arrival import WIDEST_DEVIATE, Arrival
from texsim.demand.days import on_the_day
from texsim.demand.headways import free_times, held_times
from texsim.demand.lanes import SIDE, is_entry, keep_apart, lane_weights
from texsim.demand.platoons import in_platoons, is_platooned, peak_flow
from texsim.demand.speeds import band_centres, banded_speeds, normal_speeds
from texsim.demand.streams import Floats, Indices, choose, stream
from texsim.records import rows_as
from texsim.scenario.built_in_classes import HEAVY_TYPES
from texsim.scenario.site import Approach, Movement, Period, Site

_Block = tuple[Iterator[Arrival], Iterator[list[float]]]
"""Arrivals, and each one's weights by lane."""

SOURCES = ("headway", "movement", "vehicle", "driver", "speed", "lane", "nerve", "redraw", "traits")
"""Each has a stream of its own, so that a change to one input moves only what depends on it."""
PLATOON_SPACING = 0.85
"""The least headway in a lane of a moving platoon, over the saturation headway. Assumed."""


def arrivals(site: Site, approach: int, seed: int, run: int) -> Iterator[Arrival]:
    """Everyone who arrives on `site.approaches[approach]`, lazily and in time order.

    The last period's traffic goes on for ever; the stream ends only if that period has none.
    """
    source = _Source(site, on_the_day(site, site.approaches[approach], seed, run), seed, run)
    own, least = source.approach, site.behavior.min_headway
    if least <= 0.0 and not is_platooned(own):
        return chain.from_iterable(block for block, _ in source.blocks())
    weighted: Iterator[tuple[Arrival, list[float]]]
    weighted = chain.from_iterable(zip(*block, strict=True) for block in source.blocks())
    if is_platooned(own):
        lanes = max(1, sum(is_entry(lane, "car") for lane in source.lanes))
        headway = 3600.0 / (own.saturation_flow or site.behavior.saturation_flow)
        random = stream(seed, run, site.mirror.compass(own.name), "platoon")
        weighted = in_platoons(site, own, weighted, headway / lanes, random)
        if own.upstream is not None:
            # A platoon's drivers took up their distances on the way here, which is not this
            # site's delay. The spacing is never so long as to hold back any of the demand.
            least = max(least, PLATOON_SPACING * min(headway, lanes / max(peak_flow(own), 1e-9)))
    return keep_apart(weighted, len(source.lanes), least, source.random["redraw"])


@dataclass(frozen=True)
class _Shares:
    """A period's traffic as tables of weights, each row conditional on an earlier draw."""

    period: Period
    movements: Indices
    """Those with traffic, as indices into `Site.movements`."""
    volumes: Floats
    """One row, with a column for each of `movements`."""
    vehicles: Floats
    """By movement and vehicle class."""
    lane_rows: Indices
    """By movement and vehicle class: the row of `lanes` that applies."""
    lanes: Floats


class _Source:
    """Draws one approach's vehicles, a block of arrival times at a time."""

    def __init__(self, site: Site, approach: Approach, seed: int, run: int) -> None:
        self.site = site
        self.approach = approach
        self.periods = approach.periods
        self.lanes = site.layout.roads[approach.road].lanes
        self.exact = site.behavior.counts == "exact"
        twin = site.mirror.compass(approach.name)
        self.random = {name: stream(seed, run, twin, name) for name in SOURCES}
        self.driver_mix = np.array([vehicle.driver_mix for vehicle in site.vehicle_classes])
        self.top_speeds = np.array([vehicle.max_speed for vehicle in site.vehicle_classes])
        self.centres = band_centres(site.vehicle_classes, site.driver_classes)

    def blocks(self) -> Iterator[_Block]:
        if self.exact:
            measured = (self.site.warmup, self.site.warmup + self.site.duration)
            blocks = held_times(self.periods, self.random["headway"], measured)
        else:
            blocks = free_times(self.periods, self.random["headway"])
        shares = None
        for period, times in blocks:
            if shares is None or shares.period is not period:
                shares = self._shares(period)
            yield self._block(shares, times)

    def _block(self, shares: _Shares, times: Floats) -> _Block:
        count = len(times)
        movement = self._choose("movement", shares.volumes, np.zeros(count, dtype=np.intp))
        vehicle = self._choose("vehicle", shares.vehicles, movement)
        driver = self._choose("driver", self.driver_mix, vehicle)
        rows = shares.lane_rows[movement, vehicle]
        lane = np.full(count, -1)
        if shares.period.lane_shares is not None:
            placed = shares.lanes[rows].sum(axis=1) > 0.0
            lane[placed] = self._choose("lane", shares.lanes, rows[placed])
        speed = self._speeds(shares.period, vehicle, driver)
        yellow_quantile = np.maximum(self.random["nerve"].random(count), np.finfo(float).epsneg)
        traits = self.random["traits"].standard_normal((count, 5))
        traits = traits.clip(-WIDEST_DEVIATE, WIDEST_DEVIATE)
        columns = (
            times,
            shares.movements[movement],
            vehicle,
            driver,
            speed,
            lane,
            yellow_quantile,
            traits,
        )
        block = rows_as(Arrival, zip(*(column.tolist() for column in columns), strict=True))
        return block, map(shares.lanes.tolist().__getitem__, rows.tolist())

    def _choose(self, source: str, weights: Floats, rows: Indices) -> Indices:
        return choose(self.random[source], weights, rows, exact=self.exact)

    def _speeds(self, period: Period, vehicle: Indices, driver: Indices) -> Floats:
        draws = self.random["speed"].random(len(vehicle))
        if self.site.behavior.speed_spread == "banded":
            speeds = banded_speeds(period, draws, self.centres[vehicle, driver])
        else:
            speeds = normal_speeds(period, draws)
        return np.asarray(np.minimum(speeds, self.top_speeds[vehicle]))

    def _shares(self, period: Period) -> _Shares:
        site = self.site
        # In order of name, since a movement's index shifts when another approach is added.
        used = [index for index, volume in period.volumes.items() if volume > 0.0]
        used.sort(key=lambda index: _twin_name(site, site.movements[index]))
        volumes = np.array([[period.volumes[index] for index in used]], dtype=float)
        vehicles = np.array([_fleet(site, period.mix_of(k), site.movements[k]) for k in used])

        types = sorted({vehicle.type for vehicle in site.vehicle_classes})
        sides = np.array([SIDE[site.movements[index].turn] for index in used])
        kinds = np.array([types.index(vehicle.type) for vehicle in site.vehicle_classes])
        rows = sides[:, None] * len(types) + kinds
        flows = vehicles * volumes.T / volumes.sum()
        traffic = np.bincount(rows.ravel(), flows.ravel(), minlength=3 * len(types))
        admitted = np.array(
            [[is_entry(lane, kind) for lane in self.lanes] for kind in types], float
        )
        lanes = lane_weights(period, traffic.reshape(3, -1).astype(float), admitted)
        return _Shares(
            period, np.array(used), volumes, vehicles, rows, lanes.reshape(-1, len(self.lanes))
        )


def _fleet(site: Site, mix: Sequence[float], movement: Movement) -> Floats:
    """The mix among the classes that can make the movement, summing to 1."""
    fit = np.array([index not in movement.unfit for index in range(len(mix))])
    if not fit.any():
        raise ValueError(f"{movement.name} has traffic, but no vehicle class can make the turn")
    shares = np.array(mix) * fit
    if movement.avoided_by:
        heavy = np.array([each.type in HEAVY_TYPES for each in site.vehicle_classes])
        wanted = shares[heavy].sum()
        shares[list(movement.avoided_by)] = 0.0
        if shares[heavy].any():
            shares[heavy] *= wanted / shares[heavy].sum()
    if not shares.any():
        # Nobody in the mix fits. The volume still arrives, in the class that turns most tightly.
        radii = [vehicle.turning_radius for vehicle in site.vehicle_classes]
        shares[np.argmin(np.where(fit, radii, np.inf))] = 1.0
    return np.asarray(shares / shares.sum())


def _twin_name(site: Site, movement: Movement) -> str:
    """What follows the approach in a movement's name, as its right-hand twin has it."""
    ending = movement.name.removeprefix(site.approaches[movement.approach].name)
    if ending.startswith("-"):
        return "-" + site.mirror.compass(ending[1:])
    return site.mirror.letters(ending)
