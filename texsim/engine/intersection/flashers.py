"""An advance-warning flasher: drivers who see it on, and heed it, prepare to stop."""

from typing import Final

from texsim.control.indication import PERMITTED
from texsim.engine.intersection.grants import can_stop_at_line, withdraw
from texsim.engine.network import THROUGH, Road
from texsim.engine.vehicle import Vehicle

LOW_DIGITS: Final = 65536.0
GIVING_UP: Final = 15.0
"""ft/s: a driver who has slowed to this, and still sees green, goes on after all. Assumed."""


class Flasher:
    def __init__(self, road: Road, phase: int, distance: float, heeded: float) -> None:
        self.road = road
        self.phase = phase
        self.distance = distance
        """ft from the stop line to the last place at which a driver can read it."""
        self.heeded = heeded
        self.on = False


def switch_flasher(flasher: Flasher, on: bool) -> None:
    if flasher.on and not on:
        for lane in flasher.road.lanes:
            for me in lane.vehicles:
                me.at_line.forewarned = False
    flasher.on = on


def heed_flasher(flasher: Flasher) -> None:
    """One step of a flasher that is on. Turning drivers are slowing in any case."""
    for lane in flasher.road.lanes:
        for me in lane.vehicles:
            path = me.path
            if path is None or path.turn != THROUGH or not _heeds(me, flasher):
                continue
            if me.speed < GIVING_UP and path.indication >= PERMITTED:
                me.at_line.forewarned = False
            elif not me.at_line.forewarned and _can_act_on(me, flasher):
                me.at_line.forewarned = True
                withdraw(me)


def _heeds(me: Vehicle, flasher: Flasher) -> bool:
    """By the low digits of a number drawn on arrival, which say nothing of how bold they are."""
    return (me.yellow_quantile * LOW_DIGITS) % 1.0 < flasher.heeded


def _can_act_on(me: Vehicle, flasher: Flasher) -> bool:
    return me.lane.end - me.x >= flasher.distance and can_stop_at_line(me)
