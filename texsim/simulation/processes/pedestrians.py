"""The process of a crosswalk: people arrive, press the button and wait for the walk."""

import math
from collections.abc import Iterable

import simpy

from texsim.control.indication import TICKS_PER_SECOND, WALK
from texsim.engine.intersection.crosswalks import Crosswalk, Pedestrian
from texsim.engine.world import World
from texsim.records import Crossing
from texsim.scenario.site import Site
from texsim.simulation.processes.signal import Process, SignalProcess


class PedestrianProcess:
    def __init__(
        self,
        site: Site,
        index: int,
        world: World,
        clock: simpy.Environment,
        signal: SignalProcess | None,
    ) -> None:
        self.index = index
        self.given = given = site.crosswalks[index]
        self.clock = clock
        self.signal = signal
        self.has_button = site.signal is not None and site.signal.actuated
        first, second = given.ends
        self.crosswalk = Crosswalk(world.junctions[given.junction], *first, *second, given.width)
        world.crosswalks.append(self.crosswalk)
        self.arrived: list[tuple[float, Pedestrian]] = []
        self.at_curb: list[Pedestrian] = []
        """Those who wait for the walk."""
        self.released: dict[Pedestrian, float] = {}
        if signal is not None:
            signal.listeners.append(self._release)

    def arrivals(self, people: Iterable[tuple[float, bool]]) -> Process:
        clock, signal = self.clock, self.signal
        for number, (time, forward) in enumerate(people, start=1):
            tick = math.ceil(time * TICKS_PER_SECOND)
            yield clock.timeout(tick - clock.now)
            if signal is not None:
                signal.catch_up()
            person = Pedestrian(number, forward, self.given.walking_speed)
            self.arrived.append((tick / TICKS_PER_SECOND, person))
            self.at_curb.append(person)
            self._release(tick / TICKS_PER_SECOND)
            if self.at_curb and signal is not None and self.has_button:
                signal.press(self.given.phase)

    def _release(self, time: float) -> None:
        if self.signal is None or self.signal.controller.walks[self.given.phase] == WALK:
            for person in self.at_curb:
                self.released[person] = time
                if self.given.drivers_yield:
                    self.crosswalk.waiting.append(person)
                else:
                    person.started = time
            self.at_curb.clear()

    def go_dark(self) -> None:
        """The pedestrian signal goes out, so people cross as they do where there is none."""
        self.signal = None
        self._release(self.clock.now / TICKS_PER_SECOND)

    def has_waited_since(self, time: float) -> bool:
        """Whether anyone who had arrived by then has yet to leave the curb."""
        return any(came <= time and math.isnan(person.started) for came, person in self.arrived)

    def crossings(self, end: float, now: float) -> list[Crossing]:
        """Of those who had arrived by `end`."""
        return [
            Crossing(self.index, came, self._start(person, now))
            for came, person in self.arrived
            if came <= end
        ]

    def _start(self, person: Pedestrian, now: float) -> float:
        # The engine dates a start from the beginning of the step in which it falls.
        return now if math.isnan(person.started) else max(self.released[person], person.started)
