"""Drivers who enter without giving way: the faults and commands that can lead to a crash."""

from typing import Final

from texsim.control.indication import PERMITTED
from texsim.engine.incidents.overrides import (
    COMMANDED,
    DISTRACT,
    DISTRACTION,
    FAILED_TO_YIELD,
    GO,
    HIDDEN_VEHICLE,
    LATE_ENTRY,
    MISJUDGED_GAP,
    RAN_RED,
    RAN_STOP,
    RUN_RED,
    UNEXPLAINED,
    DriverOverrides,
)
from texsim.engine.intersection.grants import grant, pair_of
from texsim.engine.network import SIGNAL, STOP, THROUGH, Junction, Path
from texsim.engine.vehicle import RightOfWay, Vehicle

UNDER_WAY: Final = 15.0
"""ft/s: a driver who has been slowed below this has seen the red or the sign after all. Assumed."""
IMMINENT_CONFLICT: Final = 3.0
"""s from a conflict within which a distracted driver fails to give way. Assumed."""


def disregard(me: Vehicle, overrides: DriverOverrides, path: Path) -> int:
    """Why a driver will ignore the control; UNEXPLAINED for one who obeys it."""
    control = me.lane.control
    red = control == SIGNAL and path.indication < PERMITTED
    if overrides.command == GO or (overrides.command == RUN_RED and red):
        return COMMANDED
    if me.speed >= UNDER_WAY and red and overrides.beats_red_on is me.lane.road:
        return LATE_ENTRY
    if me.speed >= UNDER_WAY and not me.was_queued and not me.at_line.forewarned:
        if red and overrides.runs_red:
            return RAN_RED
        if control == STOP and overrides.runs_stop:
            return RAN_STOP
    return UNEXPLAINED


def try_to_beat_red(me: Vehicle, path: Path, now: float) -> None:
    """At the start of yellow, a driver with that fault goes on if they would be only so late."""
    overrides = me.overrides
    if overrides is None or me.speed < UNDER_WAY or me.at_line.forewarned:
        return
    late = now + (me.lane.end - me.x) / me.speed - path.green_ended - path.usual_yellow
    if 0.0 < late < overrides.lateness and path.turn == THROUGH:
        overrides.beats_red_on = me.lane.road


def ignores_yellow(me: Vehicle, path: Path) -> bool:
    overrides = me.overrides
    if overrides is None:
        return False
    return overrides.command == DISTRACT or disregard(me, overrides, path) != UNEXPLAINED


def enter_regardless(me: Vehicle, path: Path, junction: Junction, cause: int) -> RightOfWay:
    """Go on with no regard for anyone but those ahead in one's own lane."""
    mine = RightOfWay(me, path, junction)
    mine.violation = cause
    mine.insists = True
    ahead = [theirs for theirs in junction.holders if pair_of(mine, theirs).same_source]
    grant(mine, [theirs for theirs in ahead if theirs.position() > mine.position()], [], True)
    return mine


def is_unsuspected(right_of_way: RightOfWay) -> bool:
    """Whether others still expect its driver to stop, or to wait."""
    return right_of_way.violation != UNEXPLAINED and not right_of_way.evident


def ignores_control(right_of_way: RightOfWay) -> bool:
    """Whether its driver pays the signal no heed, as against one who errs after a proper stop."""
    cause = right_of_way.violation
    return cause not in (UNEXPLAINED, MISJUDGED_GAP, HIDDEN_VEHICLE, FAILED_TO_YIELD)


def is_about_to_run_red(right_of_way: RightOfWay) -> bool:
    """One who starts on green does not look for this, and so needs their reaction time."""
    return right_of_way.violation in (RAN_RED, LATE_ENTRY) and not right_of_way.entered


def is_attentive(me: Vehicle) -> bool:
    overrides, right_of_way = me.overrides, me.right_of_way
    commanded = right_of_way is not None and right_of_way.violation == COMMANDED
    return overrides is None or not (overrides.command == DISTRACT or commanded)


def drift_on(me: Vehicle, overrides: DriverOverrides, now: float) -> None:
    """A distracted driver gives way to nobody, whatever they had meant to do."""
    overrides.note_violation(DISTRACTION, now)
    right_of_way = me.right_of_way
    if right_of_way is None:
        return
    for link in list(right_of_way.yields):
        room = link.swept.limit(link.to.position() + link.to.slack) - right_of_way.position()
        if link.to.live and not link.same_source and room < IMMINENT_CONFLICT * me.speed:
            right_of_way.yields.remove(link)
            right_of_way.violation = DISTRACTION
            right_of_way.evident = True
