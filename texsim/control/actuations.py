"""Actuations that are known a little ahead, played to a controller in order with its timers."""

from texsim.control.controller import Controller
from texsim.control.indication import NEVER, ticks


class Actuation:
    def __init__(
        self, detector: int, occupied: bool, tick: int, length: float, speed: float
    ) -> None:
        self.detector = detector
        self.occupied = occupied
        self.tick = tick
        self.length = length
        self.speed = speed


class Actuations:
    def __init__(self, controller: Controller) -> None:
        self.controller = controller
        self.pending: list[Actuation] = []
        self.cycles = 0
        self._unreported = NEVER

    def expect(
        self, detector: int, occupied: bool, time: float, length: float, speed: float
    ) -> None:
        """Take one for `Controller.detect`. They must come in order of time."""
        self.pending.append(Actuation(detector, occupied, ticks(time), length, speed))

    def due(self) -> int:
        """The next tick at which the controller has anything to do."""
        wake = self.controller.wake
        return min(wake, self.pending[0].tick) if self.pending else wake

    def holds_through(self, last: int) -> bool:
        """Whether the controller gets through tick `last` with no change. If it does not, it
        stops at the change, which `next_change` then gives."""
        self._unreported = self.next_change(last)
        return self._unreported == NEVER

    def next_change(self, last: int) -> int:
        """Run the controller until an indication changes or a cycle starts, and return that tick.
        NEVER if it gets through tick `last` with neither."""
        if self._unreported < NEVER:
            tick = self._unreported
            self._unreported = NEVER
            return tick
        controller, pending = self.controller, self.pending
        while True:
            tick = controller.wake
            if pending and pending[0].tick <= min(tick, last):
                first = pending.pop(0)
                controller.detect(
                    first.detector, first.occupied, first.tick, first.length, first.speed
                )
            elif tick > last:
                return NEVER
            elif controller.advance(tick) or controller.cycles != self.cycles:
                self.cycles = controller.cycles
                return tick
