"""The processes that run a signal: its timers, its detectors and its pre-empts' inputs.

The zones foresee the detections of the coming step. Those and the controller's timers are played
in time order before the step is taken, so a green ends at the same instant whatever the step.
"""

from collections import Counter
from collections.abc import Callable, Generator
from typing import Any

import simpy

from texsim.control.actuations import Actuations
from texsim.control.controller import Controller
from texsim.control.indication import NEVER, TICKS_PER_SECOND, ticks
from texsim.engine.actuated_steps import hand_over
from texsim.engine.intersection.flashers import Flasher, switch_flasher
from texsim.engine.observers.detectors import Zone
from texsim.engine.world import World
from texsim.scenario.site import Preemption, Site

Process = Generator[simpy.Event, Any, None]

WAITING_PLACE = 20.0
"""ft behind where drivers stop that a stop-line zone must reach, if it is as long as that."""


def lay_zones(site: Site, world: World) -> None:
    for zone in site.zones:
        lane = world.roads[zone.road].lanes[zone.lane]
        start = zone.start
        if zone.at_stop_line:
            # Drivers stand back from the line where turning trucks sweep it, and must still call.
            start = min(start, lane.wait_line - min(lane.end - start, WAITING_PLACE))
        world.zones.append(Zone(zone.detector, lane, start, zone.end))


class SignalProcess:
    def __init__(
        self, site: Site, world: World, clock: simpy.Environment, controller: Controller
    ) -> None:
        self.clock = clock
        self.controller = controller
        self.world = world
        self.listeners: list[Callable[[float], None]] = []
        """Each is given the time of every change."""
        self.actuations = Actuations(controller)
        self._cycles = 0
        self._alarm = 0
        self._requests: Counter[int] = Counter()
        lay_zones(site, world)
        for sign in site.flashers:
            road = world.roads[sign.road]
            world.flashers.append(Flasher(road, sign.phase, sign.distance, sign.heeded))
        # Where there are zones, the steps run the timers along with the detections.
        self._timing = None if world.zones else clock.process(self._timers())
        for preemption in site.preemptions:
            clock.process(self._preempt(preemption))

    def catch_up(self) -> None:
        """Bring the controller up to the clock, as is due after an input and before a step."""
        hand_over(self.world, self.actuations)
        now = int(self.clock.now)
        while (tick := self.actuations.next_change(now)) < NEVER:
            self._show(tick / TICKS_PER_SECOND)
        if self._timing is not None and self.controller.wake < self._alarm:
            self._alarm = self.controller.wake
            self._timing.interrupt()

    def press(self, phase: int) -> None:
        self.catch_up()
        self.controller.press(phase, int(self.clock.now))
        self.catch_up()

    def _show(self, time: float) -> None:
        self.world.show(self.controller.indications, time)
        for flasher in self.world.flashers:
            switch_flasher(flasher, self.controller.flashers[flasher.phase])
        if self.controller.cycles != self._cycles:
            self._cycles = self.controller.cycles
            self.world.start_cycle(time)
        for listener in self.listeners:
            listener(time)

    def _timers(self) -> Process:
        clock, controller = self.clock, self.controller
        while True:
            self._alarm = 0
            self.catch_up()
            self._alarm = wake = controller.wake
            try:
                yield clock.timeout(wake - clock.now) if wake < NEVER else clock.event()
            except simpy.Interrupt:
                continue

    def _preempt(self, preemption: Preemption) -> Process:
        start = ticks(preemption.start)
        while True:
            yield self.clock.timeout(start - self.clock.now)
            self.request(preemption.number, +1)
            yield self.clock.timeout(ticks(preemption.duration))
            self.request(preemption.number, -1)
            if preemption.every is None:
                return
            start += ticks(preemption.every)

    def request(self, number: int, change: int) -> None:
        """An input is on while any of its requests is."""
        was_on = self._requests[number] > 0
        self._requests[number] += change
        if was_on != (self._requests[number] > 0):
            self.catch_up()
            self.controller.preempt(number, not was_on, int(self.clock.now))
            self.catch_up()
