"""Two drivers on conflicting paths, neither of whom is giving way, and what they do about it.

Each reacts one reaction time after the danger could first be seen. One who can still stop short
gives way, which puts the pair back in order. Otherwise they brake as hard as they can.
"""

from typing import Final

from texsim.engine.bodies.swept_paths import FAR
from texsim.engine.incidents.crashes import CrashLog
from texsim.engine.incidents.overrides import MISJUDGED_GAP, UNEXPLAINED
from texsim.engine.incidents.violations import is_attentive, is_hidden
from texsim.engine.intersection.conflict_check import OBVIOUS
from texsim.engine.intersection.grants import (
    can_give_way,
    in_the_way,
    link,
    rivalry_of,
    table_behind,
    waits_for,
)
from texsim.engine.motion.prediction import arrival
from texsim.engine.network import Junction
from texsim.engine.parameters import Habits
from texsim.engine.vehicle import Passage

EVIDENT_BRAKING: Final = 12.0
"""ft/s²: a driver who would need more than this to stop at the line is plainly not stopping."""
CREEPING_OUT: Final = 4.0
"""ft past the line at which drivers who do mean to wait often stop."""
NEAR_MISS: Final = 0.3
"""s between two vehicles at a conflict that a driver takes for a collision course."""
CRAWLING: Final = 8.0
STANDOFF: Final = 3.0
"""s for which two drivers face each other at rest before one of them goes."""


class Danger:
    def __init__(self, one: Passage, two: Passage) -> None:
        self.one = one
        self.two = two
        self.seen = FAR
        """When each could first see the other coming."""


def _is_evident(passage: Passage) -> bool:
    speed, to_line = passage.vehicle.speed, -passage.position()
    return speed * speed > 2.0 * EVIDENT_BRAKING * (to_line + CREEPING_OUT)


def _are_unordered(one: Passage, two: Passage) -> bool:
    if not (one.live and two.live) or one is two or rivalry_of(one, two).same_source:
        return False
    if table_behind(one, two).empty or not (in_the_way(one, two) and in_the_way(two, one)):
        return False
    return not any(each.to is two for each in one.yields) and not any(
        each.to is one for each in two.yields
    )


def find_dangers(junction: Junction, dangers: list[Danger], now: float) -> None:
    """Add the pairs that a lapse has left out of order."""
    for one in junction.passages:
        if one.lapse == UNEXPLAINED:
            continue
        one.evident = one.evident or _is_evident(one)
        mind = one.vehicle.mind
        if mind is not None:
            mind.lapse(one.lapse, now)
        for two in junction.passages:
            if one.evident and _are_unordered(one, two) and not _is_known(one, two, dangers):
                dangers.append(Danger(one, two))


def _is_known(one: Passage, two: Passage, dangers: list[Danger]) -> bool:
    return any((d.one is one and d.two is two) or (d.one is two and d.two is one) for d in dangers)


def _window(mine: Passage, theirs: Passage, now: float, habits: Habits) -> tuple[float, float]:
    """s until a vehicle comes on to the ground that the other needs, and until it has left it."""
    table = table_behind(theirs, mine)
    entry = table_behind(mine, theirs).limit(theirs.position() + theirs.slack)
    cleared = table.cleared - mine.slack
    if table.joins:
        cleared = entry + mine.vehicle.length + 10.0
    return arrival(mine, entry, now, habits)[0], arrival(mine, cleared, now, habits)[0]


def _respond(mine: Passage, theirs: Passage, now: float, habits: Habits) -> None:
    me, other = mine.vehicle, theirs.vehicle
    my_entry, my_exit = _window(mine, theirs, now, habits)
    their_entry, their_exit = _window(theirs, mine, now, habits)
    if mine.lapse == MISJUDGED_GAP and me.mind is not None and their_entry > OBVIOUS:
        their_entry += me.mind.gap_error
    if my_exit + NEAR_MISS < their_entry:
        return
    if can_give_way(mine, theirs) and not waits_for(theirs, mine):
        link(mine, theirs)
    elif my_entry <= 0.0 < their_entry:
        # Already in the other's way, it is better to get out of it.
        me.pressed_until = now + 1.0
    elif me.mind is not None and (my_entry < their_exit + NEAR_MISS or other.speed < CRAWLING):
        me.mind.evades = other.number


def _end_standoff(danger: Danger, crashes: CrashLog) -> None:
    """Let one go. Real drivers would back up or steer; these edge by, which is no crash."""
    first, second = danger.one, danger.two
    if waits_for(first, second) or (can_give_way(first, second) and not waits_for(second, first)):
        first = danger.two
        second = danger.one
    if not can_give_way(second, first):
        crashes.excuse(first.vehicle, second.vehicle)
    link(second, first)


def face_dangers(dangers: list[Danger], crashes: CrashLog, now: float, habits: Habits) -> None:
    for danger in list(dangers):
        one, two = danger.one, danger.two
        if not _are_unordered(one, two):
            dangers.remove(danger)
            continue
        if danger.seen == FAR and not is_hidden(one, two):
            danger.seen = now
        first, second = one.vehicle, two.vehicle
        if first.speed + second.speed == 0.0 and now > max(first.halted, second.halted) + STANDOFF:
            _end_standoff(danger, crashes)
            continue
        if now >= danger.seen + second.reaction and is_attentive(second):
            _respond(two, one, now, habits)
        if now >= danger.seen + first.reaction and is_attentive(first) and _are_unordered(one, two):
            _respond(one, two, now, habits)
