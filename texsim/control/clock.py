"""The time, the alarm and the log that the parts of one controller share."""

from texsim.control.events import Event, Green
from texsim.control.indication import NEVER


class Clock:
    """Timers are deadlines. Asking about one sets the alarm, so none is ever counted down."""

    def __init__(self, logging: bool) -> None:
        self.now = 0
        self.wake = NEVER
        """The earliest deadline asked about in this pass that is still to come."""
        self.needs_pass = False
        """Something changed in this pass that other parts must see before time moves on."""
        self.logging = logging
        self.events: list[Event] = []
        self.greens: list[Green] = []

    def due(self, tick: int) -> bool:
        if tick <= self.now:
            return True
        if tick < self.wake:
            self.wake = tick
        return False

    def log(self, code: int, parameter: int) -> None:
        if self.logging:
            self.events.append(Event(self.now, code, parameter))
