"""Running an experiment's scenarios with the drivers under test, and counting what they do."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

from texsim.measures.one_run import RunMeasures, measure_run
from texsim.records import Body, Trip, YellowChoice
from texsim.runs import Run, simulate
from texsim.scenario.io.reading import load
from texsim.scenario.profiles import BehaviorParameters
from texsim.scenario.resolve.behavior import written_behavior
from texsim.scenario.resolve.to_site import resolve
from texsim.scenario.site import Site
from texsim.simulation.recording import run_record as recording
from texsim.studies.validation import hcm

Table = dict[str, Any]
"""A scenario, or a part of one, in the file's keys and US units."""
Choice = TypeVar("Choice")

WARMUP = 180.0
COUNT_PERIOD = 300.0
"""s: a long count is split into such periods, whose spread gives the sampling error."""


class ObservedRun:
    """An ordinary run, seen from the roadside. It stops when the observer does, as a lane that is
    kept saturated would never drain."""

    def __init__(self, site: Site, seed: int, run: int = 1) -> None:
        self.site = site
        self._run = Run(site, seed, run)

    @property
    def time(self) -> float:
        return self._run.world.now

    def until(self, time: float) -> "ObservedRun":
        self._run.advance_to(self._run.steps_to(time))
        return self

    def bodies(self) -> list[Body]:
        return recording.bodies(self._run.world, self.site.mirror)

    def yellows(self) -> list[YellowChoice]:
        return recording.yellows(self.site, self._run.world)

    def trips(self, movement: str) -> list[Trip]:
        """Those of a movement that have crossed the stop line, in the order that they did."""
        index = [each.name for each in self.site.movements].index(movement)
        trips = [
            recording.trip(vehicle, self._run.world)
            for vehicle in self._run.vehicles
            if vehicle.movement == index and not math.isnan(vehicle.log.stop_line)
        ]
        return sorted(trips, key=lambda trip: trip.stop_line)

    def crossings(self, movement: str) -> list[float]:
        """When each of a movement's front bumpers crossed the stop line, in order."""
        index = [each.name for each in self.site.movements].index(movement)
        times = (each.log.stop_line for each in self._run.vehicles if each.movement == index)
        return sorted(time for time in times if not math.isnan(time))

    def flows(self, movement: str, period: float = COUNT_PERIOD) -> list[float]:
        """veh/h across the stop line in each whole counting period since warm-up."""
        counts = [0] * int((self.time - self.site.warmup) / period + 1e-6)
        for time in self.crossings(movement):
            index = math.floor((time - self.site.warmup) / period)
            if 0 <= index < len(counts):
                counts[index] += 1
        return [count * 3600.0 / period for count in counts]


@dataclass(frozen=True)
class ValidationSetup:
    """The drivers under test, and how thoroughly to test them."""

    behavior: BehaviorParameters
    quick: bool = False
    seed: int = 1

    def pick(self, full: Choice, quick: Choice) -> Choice:
        return quick if self.quick else full

    @property
    def lost_time(self) -> float:
        """The start-up lost time asked for, or else the HCM's."""
        asked = self.behavior.startup_lost_time
        return hcm.STARTUP_LOST_TIME if asked is None else asked

    def effective_green(self, green: float) -> float:
        return green - self.lost_time + self.behavior.green_extension

    def site(self, scenario: Table, changes: Mapping[str, Any] | None = None) -> Site:
        """`changes` are by dotted key. The scenario's own `[behavior]` goes over the bench's."""
        behavior = written_behavior(self.behavior, "us") | scenario.get("behavior", {})
        return resolve(load(scenario | {"behavior": behavior}, changes or {}))

    def start(self, scenario: Table, hours: float) -> ObservedRun:
        """A run that has not begun, with `hours` to be measured after the warm-up."""
        times = {"run.warmup": WARMUP, "run.duration": 3600.0 * hours}
        return ObservedRun(self.site(scenario, times), self.seed)

    def watch(self, scenario: Table, hours: float) -> ObservedRun:
        """The same, run to its end."""
        return self.start(scenario, hours).until(WARMUP + 3600.0 * hours)

    def runs(self, scenario: Table, count: int) -> list[RunMeasures]:
        """The measures that `texsim run` reports, run by run."""
        site = self.site(scenario)
        return [measure_run(site, simulate(site, self.seed, run + 1)) for run in range(count)]


def column(runs: Iterable[RunMeasures], measure: str, *place: str) -> list[float]:
    """One measure of each run, such as "control_delay" at "approaches", "NB"."""
    values = (run.values[place][measure] for run in runs)
    return [math.nan if value is None else value for value in values]
