"""Drivers who enter without giving way: the faults and commands that can lead to a crash."""

from typing import Final

from texsim.control.indication import PERMITTED
from texsim.engine.incidents.overrides import (
    COMMANDED,
    DISTRACT,
    DISTRACTION,
    GO,
    RAN_RED,
    RAN_STOP,
    RUN_RED,
    UNEXPLAINED,
    Mind,
)
from texsim.engine.intersection.grants import grant, rivalry_of
from texsim.engine.network import SIGNAL, STOP, Junction, Path
from texsim.engine.vehicle import Passage, Vehicle

SIGHT_SECTION: Final = 25.0
UNDER_WAY: Final = 15.0
"""ft/s: a driver who has been slowed below this has seen the red or the sign after all."""


def disregard(me: Vehicle, mind: Mind, path: Path) -> int:
    """Why a driver will pay no heed to the control; UNEXPLAINED for one who obeys it."""
    control = me.lane.control
    red = control == SIGNAL and path.indication < PERMITTED
    if mind.command == GO or (mind.command == RUN_RED and red):
        return COMMANDED
    if me.speed >= UNDER_WAY and not me.was_queued:
        if red and mind.runs_red:
            return RAN_RED
        if control == STOP and mind.runs_stop:
            return RAN_STOP
    return UNEXPLAINED


def ignores_yellow(me: Vehicle, path: Path) -> bool:
    mind = me.mind
    if mind is None:
        return False
    return mind.command == DISTRACT or disregard(me, mind, path) != UNEXPLAINED


def barge(me: Vehicle, path: Path, junction: Junction, cause: int) -> Passage:
    """Go on with no regard for anyone but those ahead in one's own lane."""
    mine = Passage(me, path, junction)
    mine.lapse = cause
    mine.insists = True
    ahead = [theirs for theirs in junction.passages if rivalry_of(mine, theirs).same_source]
    grant(mine, [theirs for theirs in ahead if theirs.position() > mine.position()], [], True)
    return mine


def is_unsuspected(passage: Passage) -> bool:
    """Whether others still expect its driver to stop, or to wait."""
    return passage.lapse != UNEXPLAINED and not passage.evident


def is_hidden(viewer: Passage, other: Passage) -> bool:
    """Whether an obstruction keeps one driver from seeing another."""
    for sight in viewer.path.source.road.sight:
        if sight.seen is other.path.source.road and viewer.position() < 0.0:
            section = min(int(-viewer.position() / SIGHT_SECTION), len(sight.visible) - 1)
            return -other.position() > sight.visible[section]
    return False


def is_attentive(me: Vehicle) -> bool:
    mind, passage = me.mind, me.passage
    commanded = passage is not None and passage.lapse == COMMANDED
    return mind is None or not (mind.command == DISTRACT or commanded)


def drift_on(me: Vehicle, mind: Mind, now: float) -> None:
    """A distracted driver gives way to nobody, whatever they had meant to do."""
    mind.lapse(DISTRACTION, now)
    passage = me.passage
    if passage is None:
        return
    for link in list(passage.yields):
        room = link.table.limit(link.to.position() + link.to.slack) - passage.position()
        if link.to.live and not link.same_source and room < 3.0 * me.speed:
            passage.yields.remove(link)
            passage.lapse = DISTRACTION
            passage.evident = True
