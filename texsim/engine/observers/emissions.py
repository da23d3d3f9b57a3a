"""The time that each vehicle spends in each operating mode of the US EPA's MOVES model."""

import math
from typing import Final

from texsim.control.indication import NEVER
from texsim.engine.observers.observer import Observer
from texsim.engine.world import World
from texsim.records import MODES

MPH: Final = 15.0 / 22.0
"""mph in one ft/s."""
METRES_A_SECOND: Final = 0.44704
"""m/s in one mph."""
GRAVITY: Final = 9.81
"""m/s²."""
BRAKING: Final = 0
IDLE: Final = 1
POWERS: Final = [0.0, 3.0, 6.0, 9.0, 12.0, 18.0, 24.0, 30.0]
"""kW a tonne at which the next column of `RUNNING` begins (MOVES)."""
RUNNING: Final = [
    [11, 12, 13, 14, 15, 16, 16, 16, 16],
    [21, 22, 23, 24, 25, 27, 28, 29, 30],
    [33, 33, 33, 35, 35, 37, 38, 39, 40],
]
"""MOVES's numbers for its running modes, by speed and then by power."""
_PLACES: Final = [MODES.index(mode) if mode in MODES else -1 for mode in range(max(MODES) + 1)]
IDLE_SPEED: Final = 1.0
MIDDLE_SPEED: Final = 25.0
HIGH_SPEED: Final = 50.0
"""mph at which each row of `RUNNING` begins (MOVES)."""
HARD_BRAKING: Final = -2.0
STEADY_BRAKING: Final = -1.0
STEADY_BRAKING_SECONDS: Final = 3
"""mph/s that count as braking at once, and when kept up for this many s (MOVES)."""


class Load:
    """What resists a vehicle, as `texsim.records.RoadLoad` describes it."""

    def __init__(self, a: float, b: float, c: float, mass: float, divisor: float) -> None:
        self.a = a
        self.b = b
        self.c = c
        self.mass = mass
        self.divisor = divisor


def climbing(grade: float) -> float:
    """mph/s that rise over run is worth."""
    return GRAVITY * grade / math.sqrt(1.0 + grade * grade) / METRES_A_SECOND


def power(load: Load, speed: float, acceleration: float, grade: float) -> float:
    """kW a tonne, from mph, mph/s and rise over run."""
    v = speed * METRES_A_SECOND
    pull = (acceleration + climbing(grade)) * METRES_A_SECOND
    return v * (load.a + load.b * v + load.c * v * v + load.mass * pull) / load.divisor


class ModeHistory:
    """One vehicle's history, which is given its speed about once a second."""

    def __init__(self, load: Load, speed: float) -> None:
        self.load = load
        self.seconds = [0.0] * len(MODES)
        """In the order of `MODES`."""
        self.before_internal: list[list[float]] = []
        """The same, when it came to each road between two junctions."""
        self._speed = speed
        self._slowing = 0

    def add(self, speed: float, grade: float, interval: float) -> int:
        """Count the `interval` s that ended at `speed` mph, and return their mode."""
        acceleration = (speed - self._speed) / interval
        self._speed = speed
        # Holding a speed downhill takes the brakes, and slowing uphill does not.
        pull = acceleration + climbing(grade)
        self._slowing = self._slowing + 1 if pull < STEADY_BRAKING else 0
        if speed < IDLE_SPEED:
            mode = IDLE
        elif pull <= HARD_BRAKING or self._slowing >= STEADY_BRAKING_SECONDS:
            mode = BRAKING
        else:
            demand, column = power(self.load, speed, acceleration, grade), 0
            while column < len(POWERS) and demand >= POWERS[column]:
                column += 1
            mode = RUNNING[0 if speed < MIDDLE_SPEED else 1 if speed < HIGH_SPEED else 2][column]
        self.seconds[_PLACES[mode]] += interval
        return mode


class ModeCounter(Observer):
    """Looks every whole number of steps nearest to a second. The acceleration of a single step
    would be noisier than MOVES assumes, and would inflate the time at high power."""

    def __init__(self, world: World, loads: list[Load]) -> None:
        """`loads` are by vehicle class."""
        super().__init__(max(1, int(1.0 / world.behavior.step + 0.5)), NEVER)
        self.histories: dict[int, ModeHistory] = {}
        """By vehicle number."""
        self.world = world
        self._loads = loads

    def look(self) -> None:
        interval = self.stride * self.world.behavior.step
        for me in self.world.present:
            speed = me.speed * MPH
            history = self.histories.get(me.number)
            if history is None:
                history = self.histories[me.number] = ModeHistory(
                    self._loads[me.vehicle_type.index], speed
                )
            while len(history.before_internal) < min(me.stage, len(me.route) - 2):
                history.before_internal.append(history.seconds.copy())
            history.add(speed, 0.0 if me.inside else me.lane.road.grade, interval)
