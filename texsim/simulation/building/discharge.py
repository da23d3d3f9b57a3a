"""From measured rates of service to the parameters of the drivers' own rules.

Queues of cars are simulated by the engine, and one parameter at a time is adjusted until they are
served as measured. In the run itself nothing meters the vehicles.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from texsim.engine import network
from texsim.engine.bodies.placement import Curve
from texsim.engine.bodies.swept_paths import FAR
from texsim.engine.following.leader import QUEUE_SPACING, QUEUE_SPEED
from texsim.engine.motion.free_driving import PLATOON_TURNING
from texsim.engine.network import Path
from texsim.engine.parameters import BehaviorParameters
from texsim.engine.queue_trial import QueueTrial
from texsim.simulation.building.fleet import parameters_for_run
from texsim.simulation.building.queue_sample import LAST_SATURATED, QUEUES, QueueSample, Unit

FIRST_SATURATED = 5
"""The first queue position whose headway counts towards saturation flow."""
FINE_STEP = 0.1
COARSE_STEP = 0.5
"""s. The coarse one serves for GHR drivers who go straight, whose headways it changes by under
0.5%. At the short gaps of a turn, and under the models with thresholds, the step matters."""
TIME_GAPS = (0.2, 6.0)
"""s: the range that is searched."""
PASSAGE_TIME = 0.75
"""s: about the part of a saturation headway that is not time gap. It starts the search."""
HALT_SPEEDS = 12.0
"""ft/s: the fastest at which a driver who is still braking may take the stop as made."""
SPEED_PER_SECOND = 6.0
"""ft/s of halting speed that save about as much as a second less at the line."""
FULL_STOPS = 5.0
"""s: about the headway of drivers who each just come to rest."""
TOLERANCE = 0.005


@dataclass(frozen=True)
class Way:
    """What matters of a path to the queue that takes it. Paths that are nearly alike are equal."""

    speed_limit: float
    turning_speed: float = FAR
    radius: float = FAR
    length: float = 0.0
    curve: Curve | None = field(default=None, compare=False)

    @staticmethod
    def of(path: Path) -> "Way":
        speeds = round(path.speed_limit, 1), round(path.turning_speed, 1)
        return Way(*speeds, round(path.radius), round(path.length + 0.1, -1), path.curve)


class Halt(NamedTuple):
    speed: float
    dwell: float


class TimeGaps(NamedTuple):
    """What is fitted to a road's saturation flow."""

    average: float
    by_model: tuple[tuple[str, float], ...] = ()
    """For each following model but the first, its time gap over `average`."""
    vigour: float = 1.0
    """The factor on acceleration with which they were fitted."""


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
    """The fits of one approach."""

    def __init__(self, sample: QueueSample, grade: float, behavior: BehaviorParameters) -> None:
        self.sample, self.grade, self.behavior = sample, grade, behavior
        self.fine = parameters_for_run(sample.site, max(behavior.step, FINE_STEP))
        step = min(COARSE_STEP, behavior.hold) if sample.models == ["ghr"] else FINE_STEP
        self.coarse = parameters_for_run(sample.site, max(self.fine.step, step))
        self.straight = Way(sample.limit)
        self.inputs = repr([sample.inputs(), grade, behavior, self.fine, self.coarse])
        """All that its fits depend on, besides their arguments."""

    def _trial(self, way: Way, control: int, gaps: TimeGaps) -> QueueTrial:
        trial = QueueTrial(self.sample.shapes, self.sample.limit, way.curve, control)
        trial.path.radius = way.radius
        trial.path.speed_limit, trial.path.turning_speed = way.speed_limit, way.turning_speed
        trial.road.time_gap, trial.road.model_gaps = gaps.average, dict(gaps.by_model)
        trial.road.grade, trial.road.start_vigour = self.grade, gaps.vigour
        return trial

    def _survey(
        self, trial: QueueTrial, behavior: BehaviorParameters, queues: list[list[Unit]]
    ) -> tuple[float, float]:
        """The saturation headway and the start-up lost time."""
        times = [trial.crossing_times(queue, behavior) for queue in queues]
        start = sum(crossed[FIRST_SATURATED - 2] for crossed in times) / len(times)
        end = sum(crossed[LAST_SATURATED - 1] for crossed in times) / len(times)
        headway = (end - start) / (LAST_SATURATED - FIRST_SATURATED + 1)
        return headway, start - (FIRST_SATURATED - 1) * headway

    def _time_gap(self, model: str, headway: float, vigour: float) -> float:
        trial = self._trial(self.straight, network.SIGNAL, TimeGaps(0.0, (), vigour))
        queues = self.sample.queues(model)

        def headway_at(time_gap: float) -> float:
            trial.road.time_gap = time_gap
            return self._survey(trial, self.coarse, queues)[0]

        return _solve(headway_at, headway, headway - PASSAGE_TIME, TIME_GAPS)

    def time_gaps(self, headway: float, vigour: float) -> TimeGaps:
        """Those with which a queue that goes straight has that saturation headway, under each
        following model that is in use."""
        first, *others = self.sample.models
        average = self._time_gap(first, headway, vigour)
        return TimeGaps(
            average,
            tuple((name, self._time_gap(name, headway, vigour) / average) for name in others),
            vigour,
        )

    def start_delay(self, gaps: TimeGaps, lost_time: float) -> float:
        """What the first driver adds to their reaction, for the queue to lose that much time."""
        trial = self._trial(self.straight, network.SIGNAL, gaps)
        return lost_time - self._survey(trial, self.coarse, self.sample.queues())[1]

    def turn_start_delay(
        self, way: Way, gaps: TimeGaps, time_gap: float, lost_time: float
    ) -> float:
        """The same for a turn, which is taken with that time gap."""
        trial = self._trial(way, network.SIGNAL, gaps)
        trial.path.time_gap = time_gap
        # On a hairpin the later headways are the longest, which is no reason for the first to wait.
        return lost_time - max(0.0, self._survey(trial, self.fine, self.sample.queues())[1])

    def path_time_gap(self, way: Way, gaps: TimeGaps, headway: float) -> float:
        """The time gap with which a queue takes a path at that headway."""
        trial = self._trial(way, network.SIGNAL, gaps)
        queues = self.sample.queues()

        def headway_at(gap: float) -> float:
            trial.path.time_gap = gap
            return self._survey(trial, self.fine, queues)[0]

        speed = min(way.speed_limit, PLATOON_TURNING * way.turning_speed, QUEUE_SPEED)
        return _solve(headway_at, headway, headway - QUEUE_SPACING / speed, TIME_GAPS)

    def halt(self, way: Way, gaps: TimeGaps, headway: float) -> Halt:
        """How nearly, or for how long, drivers halt at a stop sign to be served at that headway."""
        trial = self._trial(way, network.STOP, gaps)

        def halt_of(ease: float) -> Halt:
            return Halt(max(0.0, -ease) * SPEED_PER_SECOND, max(0.0, ease))

        # Long steps make single headways erratic, but more queues then cost no more.
        queues = self.sample.queues()[: min(QUEUES, max(4, round(30.0 * self.behavior.step)))]

        def headway_at(ease: float) -> float:
            trial.path.halt_speed, trial.path.dwell = halt_of(ease)
            return self._survey(trial, self.behavior, queues)[0]

        bounds = (-HALT_SPEEDS / SPEED_PER_SECOND, 10.0)
        return halt_of(_solve(headway_at, headway, headway - FULL_STOPS, bounds))
