"""A clock that keeps to the wall's, and serves sockets while it waits.

All of it happens in one thread, between the run's events, so a request never meets a half-made
step. Nothing is queued here: what the run has no time for, the operating system drops.
"""

import math
import select
import socket
from collections.abc import Callable
from contextlib import suppress
from time import monotonic

from simpy.rt import RealtimeEnvironment

from texsim.control.indication import TICKS_PER_SECOND

Handler = Callable[[bytes], bytes | None]
"""Takes a datagram, and returns the reply if there is one."""

LONGEST_DATAGRAM = 2048
NOTABLE_LAG = 0.2
"""s on the wall clock: two message periods."""
REPORT_INTERVAL = 10.0
WORK_PER_SERVICE = 3.0
"""A run that is behind works this many times as long as it last served, before it serves again."""


class PacedClock(RealtimeEnvironment):
    """A run that falls behind skips nothing: it goes flat out until it has caught up."""

    def __init__(self, speed: float, report: Callable[[str], None]) -> None:
        super().__init__(factor=1.0 / (TICKS_PER_SECOND * speed), strict=False)
        self.handlers: dict[socket.socket, Handler] = {}
        self.worst_lag = 0.0
        self._report = report
        self._reported = -math.inf
        self._next_service = 0.0

    def step(self) -> None:
        if self.now < (tick := self.peek()) < math.inf:
            due = self.real_start + tick * self.factor
            self._note(monotonic() - due)
            if self.handlers:
                self._serve(due)
        super().step()

    def _note(self, lag: float) -> None:
        self.worst_lag = max(self.worst_lag, lag)
        if lag > NOTABLE_LAG and monotonic() >= self._reported + REPORT_INTERVAL:
            self._reported = monotonic()
            self._report(
                f"At {self.now / TICKS_PER_SECOND:.1f} s the run is {lag:.1f} s behind the clock. "
                "If that lasts, lower --speed or equip fewer vehicles."
            )

    def _serve(self, due: float) -> None:
        if due < monotonic() < self._next_service:
            return
        while True:
            ready = select.select(list(self.handlers), [], [], max(0.0, due - monotonic()))[0]
            began = monotonic()
            for port in ready:
                # Windows reports here a datagram that is too long, or a reply that went astray.
                with suppress(OSError):
                    data, sender = port.recvfrom(LONGEST_DATAGRAM)
                    if (reply := self.handlers[port](data)) is not None:
                        port.sendto(reply, sender)
            ended = monotonic()
            if ended >= due:
                self._next_service = ended + WORK_PER_SERVICE * (ended - began)
                return
