"""What a vehicle knows of the signal: the SPaTs that have reached it, whoever sent them."""

import math
from collections import deque

from texsim.connected.application import Colour
from texsim.connected.j2735 import units
from texsim.connected.j2735.frame import Value
from texsim.connected.j2735.units import Calendar
from texsim.connected.message import Message, OwnSpat
from texsim.scenario.radio import Connection

STALE = 1000
"""Ticks without a SPaT after which a vehicle no longer knows the signal."""
COLOURS: dict[int, Colour] = {
    units.STOP_THEN_PROCEED: "red",
    units.STOP_AND_REMAIN: "red",
    units.RED_AND_YELLOW: "red",
    units.PERMISSIVE_GREEN: "green",
    units.PROTECTED_GREEN: "green",
    units.PERMISSIVE_CLEARANCE: "yellow",
    units.PROTECTED_CLEARANCE: "yellow",
    units.CAUTION: "yellow",
}


class HeardSignals:
    """The latest word on each signal group counts. Of SPaTs that come between the same two steps
    of the applications, the roadside unit's own counts as the first. Otherwise the order in which
    the simulation happens to send them would make every application immune to a forgery."""

    def __init__(self, connection: Connection) -> None:
        self._connection = connection
        self._heard: deque[tuple[int, Message]] = deque()
        self._others = 0
        """How many since the last step were not the roadside unit's own."""

    def hear(self, message: Message, tick: int) -> None:
        heard = self._heard
        if type(message) is OwnSpat:
            heard.insert(len(heard) - self._others, (tick, message))
        else:
            heard.append((tick, message))
            self._others += 1
        while heard[0][0] < tick - STALE:
            heard.popleft()

    def end_step(self) -> None:
        self._others = 0

    def signal(
        self, group: int | None, now: int, calendar: Calendar
    ) -> tuple[Colour | None, float, float]:
        """Its colour, and the s to its earliest and latest end."""
        event = self._event(group, now)
        if event is None or event["eventState"] not in COLOURS:
            return None, 0.0, math.inf
        # The vehicle keeps the satellites' time, so latency does not shift the marks.
        earliest, latest = (
            max(
                0.0,
                calendar.seconds_until(event.get("timing", {}).get(key, units.UNKNOWN_MARK), now),
            )
            for key in ("minEndTime", "maxEndTime")
        )
        return COLOURS[event["eventState"]], earliest if earliest < math.inf else 0.0, latest

    def _event(self, group: int | None, now: int) -> Value | None:
        for tick, message in reversed(self._heard):
            for intersection in message.value["intersections"] if now - tick <= STALE else ():
                if self._connection.is_named_by(intersection["id"]):
                    for state in intersection["states"]:
                        if state["signalGroup"] == group:
                            present: Value = state["state-time-speed"][0]
                            return present
        return None
