"""An attack: a SPaT that shows one colour to everyone, and says it will last."""

from texsim.connected.application import RoadsideApplication
from texsim.connected.j2735 import units
from texsim.connected.message import trusted_message

STATES = {"green": units.PROTECTED_GREEN, "red": units.STOP_AND_REMAIN}
LASTS = 30_000
"""Ticks for which the colour is always said to go on."""


class ForgedSpat(RoadsideApplication):
    hears = ()

    def __init__(self, signal: str, replaces: bool) -> None:
        self.state = STATES[signal]
        self.silence("SPaT", replaces)

    def step(self) -> None:
        if self.spat is None:
            return
        broadcast, true = self._unit.broadcast, self.spat.value
        end = broadcast.calendar.earliest_mark(broadcast.now + LASTS, broadcast.now)
        timing = dict.fromkeys(("startTime", "nextTime"), units.UNKNOWN_MARK)
        event = {
            "eventState": self.state,
            "timing": timing | {"minEndTime": end, "maxEndTime": end},
        }
        [intersection] = true["intersections"]
        states = [each | {"state-time-speed": [event]} for each in intersection["states"]]
        forged = true | {"intersections": [intersection | {"states": states}]}
        self.send(trusted_message("SPaT", value=forged))
