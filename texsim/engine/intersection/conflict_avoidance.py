"""Intersection conflict avoidance (ICA): drivers who hold the right to enter keep out of each
other's way. The second slows so as to arrive after the first has gone, and the first hurries."""

import math
from typing import Final

from texsim.engine import reasons
from texsim.engine.bodies.placement import MAX_STRETCH
from texsim.engine.bodies.swept_paths import FAR, SweptPathLimit
from texsim.engine.following.leader import follow, follow_safely
from texsim.engine.intersection.crosswalks import yield_to_pedestrians
from texsim.engine.intersection.storage import is_open
from texsim.engine.motion.kinematics import after, travel
from texsim.engine.motion.prediction import arrival
from texsim.engine.motion.safety_bound import EMERGENCY_JERK, emergency_distance
from texsim.engine.motion.stopping import MOVE_UP_DISTANCE, stop_within
from texsim.engine.network import SIGNAL, Path
from texsim.engine.parameters import BehaviorParameters
from texsim.engine.vehicle import RightOfWay, Vehicle, Yield

GIVE_WAY_GAIN: Final = 4.5
AVOIDANCE_JERK: Final = 1.6
"""As a multiple of the critical jerk."""
CLEAR_TIME: Final = 0.3
"""s that the second driver aims to leave after the first has cleared their path."""
LOOK_AHEAD: Final = 7.0
"""s: conflicts farther off than this need no answer yet."""
SLICE: Final = 0.25
"""s between the instants at which two emergency stops are compared."""


def avoid_conflicts(mine: RightOfWay, now: float, behavior: BehaviorParameters) -> None:
    me = mine.vehicle
    position = mine.position()
    if mine.junction.busy_crosswalks:
        yield_to_pedestrians(mine, behavior)
    for link in reversed(mine.yields):
        first = link.to
        if link.same_source and first.live and not first.entered:
            # Until it crosses the line, it is simply someone ahead in the lane.
            continue
        ahead = first.position()
        if not first.live or (ahead + first.slack >= link.swept.cleared and not link.swept.joins):
            mine.yields.remove(link)
        elif link.same_source:
            follow_out_of_lane(me, position, first, link.swept, behavior)
        elif link.swept.entry - position < 40.0 + LOOK_AHEAD * me.speed:
            keep_able_to_stop(me, position, first.vehicle, ahead, link.swept, behavior.step)
            _give_way(mine, link, now, behavior)
            reasons.note(me, reasons.GIVING_WAY, first.vehicle.number)


def follow_out_of_lane(
    me: Vehicle,
    position: float,
    first: RightOfWay,
    swept: SweptPathLimit,
    behavior: BehaviorParameters,
) -> None:
    """Follow one who has left the same lane, until their path has taken them out of the way."""
    ahead = first.position()
    limit = swept.limit(ahead + first.slack)
    if limit < FAR:
        if limit - position < me.stopping_room:
            keep_able_to_stop(me, position, first.vehicle, ahead, swept, behavior.step)
        gap = ahead - first.vehicle.length - position
        if gap > limit - position + 3.0 or limit - position > gap + 6.0:
            gap = limit - position + 1.0
        if gap < 60.0 + LOOK_AHEAD * me.speed:
            follow(me, first.vehicle, gap, behavior)


def follow_into_lane(mine: RightOfWay, behavior: BehaviorParameters) -> None:
    """Follow the last vehicle that is wholly in the outbound lane."""
    lane = mine.path.target
    to_lane = mine.path.length - mine.position()
    for index in range(len(lane.vehicles) - 1, -1, -1):
        last = lane.vehicles[index]
        rear = last.x - last.length - lane.start
        if rear >= 0.0:
            follow_safely(mine.vehicle, last, rear + to_lane, behavior)
            if last.right_of_way is not None and last.lane is lane:
                watch_leaders_tail(
                    mine.vehicle, None, lane.start - to_lane, last.right_of_way, behavior
                )
            # One who pulls out so near the junction may uncover another who stands.
            if last.lane is lane or lane.road.mouth == FAR:
                return
    for departed in lane.departed:
        other = departed.vehicle
        rear = lane.end - lane.start + departed.position() - MAX_STRETCH * other.length
        # While its tail is in this junction, the order of the holders keeps the two apart.
        if rear >= 0.0 or other.clearing is None:
            follow_safely(mine.vehicle, other, rear + to_lane - 0.5 * other.width, behavior)


def watch_leaders_tail(
    me: Vehicle, path: Path | None, x: float, ahead: RightOfWay, behavior: BehaviorParameters
) -> None:
    """On a tight turn a tail lingers while the front curls round, so it cannot be counted on.

    The driver is at station `x` of the leader's road, and will leave it by `path` if that is known.
    """
    leader, turn = ahead.vehicle, ahead.path
    if turn.radius < 2.0 * leader.length and leader.speed > 0.0:
        line = turn.source.end
        if leader.x + 4.0 * leader.speed > line:
            pair = (turn if path is None else path).pairs[turn.index]
            swept = pair.behind(me.vehicle_type.shape, leader.vehicle_type.shape)
            keep_able_to_stop(me, x - line, leader, leader.x - line, swept, behavior.step)


def prepare_for_next_line(mine: RightOfWay, behavior: BehaviorParameters) -> None:
    """Be ready for the stop line beyond a junction, where the right to enter is yet to be had."""
    me, lane = mine.vehicle, mine.path.target
    link = lane.wait_line - lane.start
    room = mine.path.length - mine.position() + link
    me.stopping_room = min(me.stopping_room, room)
    # Slow enough to stop within the link, the driver never has to brake hard on coming into it.
    ready = math.sqrt(me.max_braking * max(link - 0.5 * me.speed, 10.0))
    if me.speed * me.speed - ready * ready > 4.0 * (room - link - me.speed):
        me.target_speed = min(me.target_speed, ready)
    for onward in lane.paths:
        if onward.target.road.index in me.route and is_open(onward):
            return
    stop_within(me, room - 0.5, behavior, MOVE_UP_DISTANCE)
    reasons.note(me, reasons.EXIT_FULL if lane.control != SIGNAL else reasons.RED_LIGHT, 0)


def keep_able_to_stop(
    me: Vehicle, position: float, other: Vehicle, ahead: float, swept: SweptPathLimit, step: float
) -> None:
    """Bound the driver's room by where the other would be if it braked fully from now on."""
    ahead += other.vehicle_type.shape.length - other.length
    room = swept.limit(ahead) - position
    push = max(0.0, me.acceleration + 1.3 * me.critical_jerk * me.pedal_rate * step)
    top_speed = me.speed + push * (step + 0.5 * push / EMERGENCY_JERK)
    needed = top_speed * step + emergency_distance(top_speed, push, me.max_braking)
    time = 0.0
    speed = other.speed
    while room < needed and speed > 0.0 and top_speed * (time + SLICE) <= room:
        time = max(time + SLICE, min(room / top_speed, 20.0))
        moved, speed, _ = after(
            other.speed, other.acceleration, -EMERGENCY_JERK, other.max_braking, time
        )
        room = swept.limit(ahead + moved) - position
    me.stopping_room = min(me.stopping_room, room)


def _give_way(mine: RightOfWay, link: Yield, now: float, behavior: BehaviorParameters) -> None:
    me, first, swept = mine.vehicle, link.to, link.swept
    other = first.vehicle
    position, ahead = mine.position(), first.position()
    distance = swept.limit(ahead + first.slack) - position
    clear_at = swept.cleared - first.slack
    if swept.joins:
        # At a merge the second follows the first as if they shared a path.
        lead = mine.path.length - first.path.length - other.length
        gap = ahead + lead - position
        if gap > behavior.standstill_gap and (other.speed > 0.0 or ahead > 0.0):
            follow(me, other, min(gap, distance + 1.0) if other.speed == 0.0 else gap, behavior)
            return
        clear_at = position + distance - lead + behavior.standstill_gap
    clear_time = arrival(first, clear_at, now, behavior)[0] + CLEAR_TIME
    if arrival(mine, position + distance, now, behavior)[0] >= clear_time + 0.2:
        return
    other.hurries_until = now + 1.0
    time = max(clear_time, 2.0 * behavior.step, 0.5)
    standing = other.speed == 0.0 and other.reacts_at <= now
    if standing or 2.0 * distance < me.speed * time or distance < 3.0:
        stop_within(me, distance - 1.0, behavior, 3.0)
        return
    # q(t): the jerk that covers the distance in exactly that time.
    needed = 6.0 * (distance - travel(me.speed, me.acceleration, 0.0, time)) / (time * time * time)
    jerk = needed * min(GIVE_WAY_GAIN, time / (3.0 * max(behavior.step, 0.3)))
    me.jerk_cap = min(me.jerk_cap, max(jerk, -AVOIDANCE_JERK * me.critical_jerk))
