"""Two drivers on conflicting paths, neither of whom is giving way, and what they do about it.

Each reacts one reaction time after the danger could first be seen. One who can still stop short
gives way, which puts the pair back in order. Otherwise they brake as hard as they can.
"""

from typing import Final

from texsim.engine.bodies.swept_paths import FAR
from texsim.engine.incidents.crashes import CrashLog
from texsim.engine.incidents.overlooking import overlooks_cyclist
from texsim.engine.incidents.overrides import MISJUDGED_GAP, UNEXPLAINED
from texsim.engine.incidents.violations import is_attentive
from texsim.engine.intersection.conflict_check import OBVIOUS
from texsim.engine.intersection.grants import (
    can_give_way,
    in_the_way,
    limit_behind,
    link,
    pair_of,
    waits_for,
)
from texsim.engine.intersection.sight_distance import is_hidden
from texsim.engine.motion.prediction import arrival
from texsim.engine.network import Junction
from texsim.engine.parameters import BehaviorParameters
from texsim.engine.vehicle import RightOfWay

EVIDENT_BRAKING: Final = 12.0
"""ft/s²: a driver who needs more to stop at the line is plainly not stopping. Assumed."""
CREEPING_OUT: Final = 4.0
"""ft past the line at which drivers who do mean to wait often stop. Assumed."""
NEAR_MISS: Final = 0.3
"""s between two vehicles at a conflict that a driver takes for a collision course. Assumed."""
CRAWLING: Final = 8.0
"""ft/s below which the other vehicle cannot be counted on to clear in time. Assumed."""
STANDOFF: Final = 3.0
"""s for which two drivers face each other at rest before one of them goes. Assumed."""
MERGE_CLEARANCE: Final = 10.0
"""ft by which a tail must be past the start of a merge to have cleared it. Assumed."""
ESCAPE_TIME: Final = 1.0
"""s for which a driver who is already in the other's way hurries. Assumed."""
STUCK: Final = 60.0
"""s for which a driver who has overshot waits for one who is not moving either. Assumed."""


class CollisionCourse:
    def __init__(self, one: RightOfWay, two: RightOfWay) -> None:
        self.one = one
        self.two = two
        self.seen = FAR
        """When each could first see the other coming."""


def _is_evident(right_of_way: RightOfWay) -> bool:
    speed, to_line = right_of_way.vehicle.speed, -right_of_way.position()
    return speed * speed > 2.0 * EVIDENT_BRAKING * (to_line + CREEPING_OUT)


def _are_unordered(one: RightOfWay, two: RightOfWay) -> bool:
    if not (one.live and two.live) or one is two or pair_of(one, two).same_source:
        return False
    if limit_behind(one, two).empty or not (in_the_way(one, two) and in_the_way(two, one)):
        return False
    return not any(each.to is two for each in one.yields) and not any(
        each.to is one for each in two.yields
    )


def find_collision_courses(junction: Junction, courses: list[CollisionCourse], now: float) -> None:
    """Add the pairs that a violation has left out of order."""
    for one in junction.holders:
        if one.violation == UNEXPLAINED:
            continue
        one.evident = one.evident or _is_evident(one)
        overrides = one.vehicle.overrides
        if overrides is not None:
            overrides.note_violation(one.violation, now)
        for two in junction.holders:
            if one.evident and _are_unordered(one, two) and not _is_known(one, two, courses):
                courses.append(CollisionCourse(one, two))


def _is_known(one: RightOfWay, two: RightOfWay, courses: list[CollisionCourse]) -> bool:
    return any((d.one is one and d.two is two) or (d.one is two and d.two is one) for d in courses)


def _window(
    mine: RightOfWay, theirs: RightOfWay, now: float, behavior: BehaviorParameters
) -> tuple[float, float]:
    """s until a vehicle comes on to the ground that the other needs, and until it has left it."""
    swept = limit_behind(theirs, mine)
    entry = limit_behind(mine, theirs).limit(theirs.position() + theirs.slack)
    cleared = swept.cleared - mine.slack
    if swept.joins:
        cleared = entry + mine.vehicle.length + MERGE_CLEARANCE
    return arrival(mine, entry, now, behavior)[0], arrival(mine, cleared, now, behavior)[0]


def _respond(
    mine: RightOfWay, theirs: RightOfWay, now: float, behavior: BehaviorParameters
) -> None:
    me, other = mine.vehicle, theirs.vehicle
    my_entry, my_exit = _window(mine, theirs, now, behavior)
    their_entry, their_exit = _window(theirs, mine, now, behavior)
    if mine.violation == MISJUDGED_GAP and me.overrides is not None and their_entry > OBVIOUS:
        their_entry += me.overrides.gap_error
    if my_exit + NEAR_MISS < their_entry:
        return
    if can_give_way(mine, theirs) and not waits_for(theirs, mine):
        link(mine, theirs)
    elif my_entry <= 0.0 < their_entry:
        # Already in the other's way, it is better to get out of it.
        me.hurries_until = now + ESCAPE_TIME
    elif me.overrides is not None and (my_entry < their_exit + NEAR_MISS or other.speed < CRAWLING):
        me.overrides.evades = other.number


def _end_standoff(course: CollisionCourse, crashes: CrashLog) -> None:
    """Let one go. Real drivers would back up or steer; these edge by, which is no crash."""
    first, second = course.one, course.two
    if waits_for(first, second) or (can_give_way(first, second) and not waits_for(second, first)):
        first = course.two
        second = course.one
    if not can_give_way(second, first):
        crashes.excuse(first.vehicle, second.vehicle)
    link(second, first)


def free_overshooters(
    junction: Junction, courses: list[CollisionCourse], crashes: CrashLog, now: float
) -> None:
    """A violation can leave a driver standing in the way of the one whom they wait for, or ahead of
    them in the exit lane. In the end that driver goes on, and edges by if need be."""
    for mine in junction.holders:
        if not _is_stuck(mine, now):
            continue
        for each in list(mine.yields):
            theirs = each.to
            overshot = each.swept.limit(theirs.position() + theirs.slack) < mine.position()
            if overshot and theirs.live and not each.same_source and _is_stuck(theirs, now):
                mine.yields.remove(each)
                mine.vehicle.decides_at = 0.0
                mine.violation = theirs.violation = UNEXPLAINED
                crashes.excuse(mine.vehicle, theirs.vehicle)
                for course in list(courses):
                    if _is_known(mine, theirs, [course]):
                        courses.remove(course)


def _is_stuck(holder: RightOfWay, now: float) -> bool:
    return holder.vehicle.speed == 0.0 and now > holder.vehicle.stopped_at + STUCK


def answer_collision_courses(
    courses: list[CollisionCourse], crashes: CrashLog, now: float, behavior: BehaviorParameters
) -> None:
    for course in list(courses):
        one, two = course.one, course.two
        if not _are_unordered(one, two):
            courses.remove(course)
            continue
        if course.seen == FAR and not is_hidden(one, two) and not overlooks_cyclist(one, two):
            course.seen = now
        first, second = one.vehicle, two.vehicle
        if (
            first.speed + second.speed == 0.0
            and now > max(first.stopped_at, second.stopped_at) + STANDOFF
        ):
            _end_standoff(course, crashes)
            continue
        if now >= course.seen + second.reaction and is_attentive(second):
            _respond(two, one, now, behavior)
        if now >= course.seen + first.reaction and is_attentive(first) and _are_unordered(one, two):
            _respond(one, two, now, behavior)
