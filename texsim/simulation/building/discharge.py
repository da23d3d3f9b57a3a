"""From measured rates of service to the parameters of the drivers' own rules.

Queues of cars are simulated by the engine, and one parameter at a time is adjusted until they are
served as measured. In the run itself nothing meters the vehicles.
"""

from collections.abc import Callable
from functools import cached_property
from statistics import NormalDist
from typing import NamedTuple

from texsim.engine import network
from texsim.engine.parameters import BehaviorParameters
from texsim.engine.queue_trial import QueueTrial
from texsim.engine.vehicle import DriverType, VehicleType
from texsim.scenario.site import Period, Site
from texsim.simulation.building.fleet import make_drivers, make_vehicle_types, parameters_for_run

FIRST_SATURATED, LAST_SATURATED = 5, 15
"""The queue positions whose headways define saturation flow."""
QUEUES = 16
TRIAL_STEP = 0.4
"""s: a finer step changes a flowing queue's headway by under 1%, and costs more."""
TIME_GAPS = (0.5, 6.0)
PASSAGE_TIME = 0.65
"""s: about the part of a saturation headway that is not time gap."""
HALT_SPEEDS = 12.0
"""ft/s: the fastest at which a driver who is still braking may take the stop as made."""
SPEED_PER_SECOND = 8.0
"""ft/s of halting speed that save about as much as a second less at the line."""
TOLERANCE = 0.005
Z_85 = 1.0364
STRIDES = (0.8191725134, 0.6710436067, 0.5497004779)
"""Steps of an additive sequence that fills the unit cube evenly, so a small sample is fair."""

Unit = tuple[VehicleType, DriverType, float]


class Way(NamedTuple):
    """What matters of a path to the queue that takes it."""

    speed_limit: float
    length: float


class Halt(NamedTuple):
    speed: float
    dwell: float


def _pick(shares: list[float], place: float) -> int:
    left = place * sum(shares)
    for index, share in enumerate(shares):
        left -= share
        if left < 0.0:
            return index
    return len(shares) - 1


def _solve(
    headway_at: Callable[[float], float], wanted: float, guess: float, bounds: tuple[float, float]
) -> float:
    """By the secant method, for a headway that rises by about a second with each unit."""
    value, slope = min(max(guess, bounds[0]), bounds[1]), 1.0
    miss = headway_at(value) - wanted
    best = (abs(miss), value)
    for _ in range(5):
        following = min(max(value - miss / slope, bounds[0]), bounds[1])
        if abs(miss) < TOLERANCE * wanted or following == value:
            break
        next_miss = headway_at(following) - wanted
        slope = min(max((next_miss - miss) / (following - value), 0.3), 3.0)
        value, miss = following, next_miss
        best = min(best, (abs(miss), value))
    return best[1]


class Queues:
    """The cars, drivers and desired speeds of an approach: the same sample every time."""

    def __init__(
        self, site: Site, period: Period, limit: float, grade: float, behavior: BehaviorParameters
    ):
        self.site, self.period, self.limit, self.grade = site, period, limit, grade
        self.behavior = behavior
        self.coarse = parameters_for_run(site, max(behavior.step, TRIAL_STEP))
        kinds = site.vehicle_classes
        cars = [share * (kind.type == "car") for share, kind in zip(period.mix, kinds, strict=True)]
        self.shares = cars if any(cars) else [float(kind.type == "car") for kind in kinds]
        self.vehicle_types, self.shapes = make_vehicle_types(site, self.shares)

    def _unit(self, number: int, drivers: list[DriverType]) -> Unit:
        first, second, third = ((0.5 + number * stride) % 1.0 for stride in STRIDES)
        kind, period = _pick(self.shares, first), self.period
        deviate = NormalDist().inv_cdf(min(max(third, 0.005), 0.995))
        speed = period.mean_speed + deviate * (period.speed_85 - period.mean_speed) / Z_85
        driver = drivers[_pick(list(self.site.vehicle_classes[kind].driver_mix), second)]
        vehicle_type = self.vehicle_types[kind]
        assert vehicle_type is not None
        return vehicle_type, driver, max(speed, 0.4 * period.mean_speed) / self.limit

    @cached_property
    def sample(self) -> list[list[Unit]]:
        """Each position gets an even share, in an order that keeps neighbours from being alike."""
        drivers = make_drivers(self.site)
        return [
            [
                self._unit(place * QUEUES + (queue * (2 * place + 1) + place**2) % QUEUES, drivers)
                for place in range(LAST_SATURATED)
            ]
            for queue in range(QUEUES)
        ]

    def _trial(self, way: Way, control: int, time_gap: float) -> QueueTrial:
        trial = QueueTrial(self.shapes, self.limit, way.length, control)
        trial.path.speed_limit = way.speed_limit
        trial.road.time_gap, trial.road.grade = time_gap, self.grade
        return trial

    def _survey(
        self, trial: QueueTrial, behavior: BehaviorParameters, queues: int = QUEUES
    ) -> tuple[float, float]:
        """The saturation headway and the start-up lost time."""
        times = [trial.crossing_times(queue, behavior) for queue in self.sample[:queues]]
        start = sum(crossed[FIRST_SATURATED - 2] for crossed in times) / queues
        end = sum(crossed[LAST_SATURATED - 1] for crossed in times) / queues
        headway = (end - start) / (LAST_SATURATED - FIRST_SATURATED + 1)
        return headway, start - (FIRST_SATURATED - 1) * headway

    def time_gap(self, headway: float) -> float:
        """The time gap with which a queue that goes straight has that saturation headway."""
        trial = self._trial(Way(self.limit, 70.0), network.SIGNAL, 0.0)

        def headway_at(time_gap: float) -> float:
            trial.road.time_gap = time_gap
            return self._survey(trial, self.coarse)[0]

        return _solve(headway_at, headway, headway - PASSAGE_TIME, TIME_GAPS)

    def start_delay(self, time_gap: float, lost_time: float) -> float:
        """What the first driver adds to their reaction, for the queue to lose that much time."""
        trial = self._trial(Way(self.limit, 70.0), network.SIGNAL, time_gap)
        return lost_time - self._survey(trial, self.coarse)[1]

    def time_gap_reduction(self, way: Way, time_gap: float, headway: float) -> float:
        """The s off the time gap with which a queue takes a path at that headway."""
        trial = self._trial(way, network.SIGNAL, time_gap)

        def headway_at(gap: float) -> float:
            trial.path.time_gap_reduction = time_gap - gap
            return self._survey(trial, self.coarse)[0]

        spacing = 17.0 + self.behavior.standstill_gap
        guess = headway - spacing / min(way.speed_limit, 33.0) - 0.1
        return time_gap - _solve(headway_at, headway, guess, TIME_GAPS)

    def halt(self, way: Way, time_gap: float, time_gap_reduction: float, headway: float) -> Halt:
        """How nearly, or for how long, drivers halt at a stop sign to be served at that headway."""
        trial = self._trial(way, network.STOP, time_gap)
        trial.path.halting_reduction = time_gap_reduction

        def halt_of(ease: float) -> Halt:
            return Halt(max(0.0, -ease) * SPEED_PER_SECOND, max(0.0, ease))

        # Long steps make single headways erratic, but more queues then cost no more.
        queues = min(QUEUES, max(3, round(30.0 * self.behavior.step)))

        def headway_at(ease: float) -> float:
            trial.path.halt_speed, trial.path.dwell = halt_of(ease)
            return self._survey(trial, self.behavior, queues)[0]

        bounds = (-HALT_SPEEDS / SPEED_PER_SECOND, 10.0)
        return halt_of(_solve(headway_at, headway, headway - 4.0, bounds))
