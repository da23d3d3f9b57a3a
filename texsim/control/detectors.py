"""Detector logic: from vehicles entering and leaving zones to calls and extensions."""

from collections.abc import Callable
from math import log
from typing import Final

from texsim.control import events
from texsim.control.clock import Clock
from texsim.control.indication import NEVER, ticks
from texsim.control.phase import GREEN, YELLOW_CHANGE, PhaseTimer
from texsim.control.plan import Detector, Link

PULSE: Final = 100
"""Ticks for which a pulse or a false call stays on."""

Uniform = Callable[[], float]
"""A source of random numbers in [0, 1)."""


class Sensor:
    """One detector, with its faults, delay and extension."""

    def __init__(self, plan: Detector, clock: Clock, uniform: Uniform | None) -> None:
        if uniform is None and (plan.missed > 0 or plan.false_calls > 0):
            raise ValueError(f"Detector {plan.number} has random faults, so it needs `uniform`.")
        self.number = plan.number
        self.clock = clock
        self.uniform = uniform
        self.is_trap = plan.kind == "speed"
        self.to_line = plan.to_line
        self.pulsed = plan.kind == "pulse" or self.is_trap
        self.classes = list(plan.classes) if plan.kind == "classifying" else []
        self.class_counts = [0] * len(self.classes)
        self.delay = ticks(plan.delay)
        self.extend = ticks(plan.extend)
        self.missed = plan.missed
        self.false_calls = plan.false_calls
        self.fails_at = NEVER if plan.fails_at is None else ticks(plan.fails_at)
        self.fails_on = plan.fails_on
        self.phases: list[PhaseTimer] = []
        """Delay applies while none of these is green, and extension while one is."""

        self.inside = 0
        self.seen = 0
        """Bit n is set if it sees the nth vehicle inside, counting from the first to enter."""
        self.unread = False
        """Whether a vehicle has entered since the last update."""
        self.remote = False
        """An actuation from outside, which counts beside the vehicles."""
        self.pulse_end = 0
        self.false_call = self.false_call_after(0)
        self.occupied = False
        self.since = 0
        self.on = False
        self.actuations = 0

    def draw(self) -> float:
        return 0.0 if self.uniform is None else self.uniform()

    def false_call_after(self, now: int) -> int:
        if self.false_calls <= 0:
            return NEVER
        return now + max(1, ticks(-log(1.0 - self.draw()) * 3600.0 / self.false_calls))

    def enter(self, now: int, length: float, speed: float) -> None:
        if self.sees(length):
            self.unread = True
            if self.is_trap and now < self.fails_at:
                for phase in self.phases:
                    phase.traps.measure(self.to_line, speed, length)
            if self.pulsed:
                self.pulse_end = now + PULSE
            else:
                self.seen |= 1 << self.inside
        self.inside += 1

    def leave(self) -> None:
        # Vehicles have no names here, so they are taken to leave in the order that they came.
        if self.inside > 0:
            self.inside -= 1
            self.seen >>= 1

    def sees(self, length: float) -> bool:
        if self.missed > 0 and self.draw() < self.missed:
            return False
        for index in range(len(self.classes)):
            above, up_to = self.classes[index]
            if above < length <= up_to:
                self.class_counts[index] += 1
                return True
        return len(self.classes) == 0

    def update(self) -> None:
        clock = self.clock
        self.unread = False
        while clock.due(self.false_call):
            self.pulse_end = clock.now + PULSE
            self.false_call = self.false_call_after(clock.now)
        occupied = self.seen != 0 or self.remote or not clock.due(self.pulse_end)
        if clock.due(self.fails_at):
            occupied = self.fails_on
        if occupied != self.occupied:
            self.occupied = occupied
            self.since = clock.now
        on = occupied
        if occupied and self.delay > 0:
            on = self.in_green() or clock.due(self.since + self.delay)
        elif not occupied and self.on and self.extend > 0:
            on = self.in_green() and not clock.due(self.since + self.extend)
        if on != self.on:
            self.on = on
            self.actuations += 1 if on else 0
            clock.log(events.DETECTOR_ON if on else events.DETECTOR_OFF, self.number)

    def in_green(self) -> bool:
        green = False
        for phase in self.phases:
            green = green or phase.interval == GREEN
        return green


class Input:
    """A detector as one phase reads it."""

    def __init__(self, link: Link, sensor: Sensor, phase: PhaseTimer) -> None:
        self.sensor = sensor
        self.phase = phase
        self.negated = link.negated
        self.calls = link.calls
        self.extends = link.extends and not link.negated and not sensor.is_trap
        self.counts = link.counts and not link.negated
        self.yellow_lock = link.lock == "yellow"
        self.red_lock = link.lock != "none"
        self.queue_limit = ticks(link.queue_limit)
        self.queue_cleared = -1
        """The phase's count of services when the queue last cleared."""
        self.counted = 0

    def is_extending(self) -> bool:
        if self.queue_limit == 0:
            return self.sensor.on
        phase = self.phase
        if not self.sensor.on or phase.clock.due(phase.since + self.queue_limit):
            self.queue_cleared = phase.services
        return self.queue_cleared != phase.services


class Demand:
    """Combines one phase's detectors into its call and its extension."""

    def __init__(self, phase: PhaseTimer) -> None:
        self.phase = phase
        self.needs_all = phase.plan.detector_logic == "and"
        self.inputs: list[Input] = []
        self.switched: list[Input] = []
        """Other phases' inputs, of which this is the switch phase."""

    def update(self) -> None:
        phase = self.phase
        green = phase.interval == GREEN
        some = False
        every = True
        locks = False
        for item in self.inputs:
            if item.counts and not green:
                phase.actuations += item.sensor.actuations - item.counted
            item.counted = item.sensor.actuations
            if not (item.extends if green else item.calls):
                continue
            if item.is_extending() if green else item.sensor.on != item.negated:
                some = True
                in_yellow = phase.interval == YELLOW_CHANGE
                locks = locks or (item.yellow_lock if in_yellow else item.red_lock)
            else:
                every = False
        active = some and (every or not self.needs_all)
        phase.calling = active and not green
        phase.extending = active and green
        if phase.calling and locks:
            phase.locked = True
        if green:
            for item in self.switched:
                if item.sensor.on and item.phase.interval != GREEN:
                    phase.extending = True


def connect_detectors(
    detectors: list[Detector], sensors: list[Sensor], phases: dict[int, PhaseTimer]
) -> list[Demand]:
    demands = {number: Demand(phase) for number, phase in phases.items()}
    for sensor, detector in zip(sensors, detectors, strict=True):
        for link in detector.links:
            phase = phases[link.phase]
            item = Input(link, sensor, phase)
            sensor.phases.append(phase)
            demands[link.phase].inputs.append(item)
            if link.switch_phase:
                demands[link.switch_phase].switched.append(item)
    return list(demands.values())
