"""Intersection conflict avoidance (ICA): drivers who hold the right to enter keep out of each
other's way. The second slows so as to arrive after the first has gone, and the first hurries."""

import math
from typing import Final

from texsim.engine import reasons
from texsim.engine.bodies.placement import MAX_STRETCH
from texsim.engine.bodies.swept_paths import FAR, SweptPathLimit
from texsim.engine.following.leader import follow, follow_safely
from texsim.engine.intersection.crosswalks import yield_to_pedestrians
from texsim.engine.intersection.grants import SHORT_OF_PLACE
from texsim.engine.intersection.lateness import is_unseen
from texsim.engine.intersection.storage import is_open
from texsim.engine.motion.kinematics import MAX_JERK, after, travel
from texsim.engine.motion.prediction import arrival
from texsim.engine.motion.safety_bound import EMERGENCY_JERK, emergency_distance
from texsim.engine.motion.smooth import comfortable_speed
from texsim.engine.motion.stopping import MOVE_UP_DISTANCE, stop_within
from texsim.engine.network import SIGNAL, Path
from texsim.engine.parameters import BehaviorParameters
from texsim.engine.vehicle import CAR_LENGTH, RightOfWay, Vehicle, Yield

GIVE_WAY_GAIN: Final = 4.5
"""Times the jerk that would just do, as in the TEXAS Model."""
AVOIDANCE_JERK: Final = 1.6
"""As a multiple of the critical jerk."""
CLEAR_TIME: Final = 0.3
"""s that the second driver aims to leave after the first has cleared their path."""
LOOK_AHEAD: Final = 7.0
"""s: conflicts farther off than this need no answer yet."""
SLICE: Final = 0.25
"""s between the instants at which two emergency stops are compared."""
# The rest are assumed.
TURNING_AWAY: Final = 10.0
GONE_IN: Final = 1.3
"""ft/s above which a leader on another path is counted on to drive on, and for how many s."""
NEAR_CONFLICT: Final = 40.0
NEAR_LEADER: Final = 60.0
"""ft within which a conflict, and a leader on another path, matter even at rest."""
TAIL_SWING: Final = 3.0
TURNED_AWAY: Final = 6.0
"""ft by which the swept ground may lie behind a leader's rear, or beyond it, before it counts."""
STOP_MARGIN: Final = 1.0
NEXT_LINE_SHORT: Final = 0.5
AT_CONFLICT: Final = 3.0
"""ft short of swept ground, and of the next line, that drivers aim to stop, and ft within which
they are there."""
TAIL_NOTICE: Final = 4.0
"""s before a leader's tight turn from which its tail is watched."""
SHORTEST_LINK: Final = 10.0
COASTING_DOWN: Final = 2.0
"""ft of the road to the next junction that a driver counts on, and ft/s² of slowing for it."""
LONGEST_STOP: Final = 20.0
SURE: Final = 0.2
HURRY_TIME: Final = 1.0
LEAST_TIME: Final = 0.5
"""All four are s: of any emergency stop, of margin at which nobody gives way, for which the first
driver hurries, and over which the second plans."""


def avoid_conflicts(mine: RightOfWay, now: float, behavior: BehaviorParameters) -> None:
    me = mine.vehicle
    position = mine.position()
    if mine.junction.busy_crosswalks:
        yield_to_pedestrians(mine, behavior)
    if mine.waits_at < FAR:
        me.stopping_room = min(me.stopping_room, mine.waits_at - position)
        stop_within(me, mine.waits_at - position - SHORT_OF_PLACE, behavior, AT_CONFLICT)
        reasons.note(me, reasons.SEEKING_GAP, me.at_line.blocked_by)
    for link in reversed(mine.yields):
        first = link.to
        if link.same_source and first.live and not first.entered:
            # Until it crosses the line, it is simply someone ahead in the lane.
            continue
        ahead = first.position()
        if first.vehicle.length > CAR_LENGTH and first.path.target is mine.path.target:
            _stay_behind_swing(mine, link, behavior)
        if not first.live or (ahead + first.slack >= link.swept.cleared and not link.swept.joins):
            mine.yields.remove(link)
        elif link.same_source:
            follow_out_of_lane(me, position, first, link.swept, behavior)
        elif link.swept.entry - position < NEAR_CONFLICT + LOOK_AHEAD * me.speed:
            keep_able_to_stop(me, position, first.vehicle, ahead, link.swept, behavior.hold)
            if behavior.looks_only_ahead and is_unseen(first, mine, now):
                continue
            _give_way(mine, link, now, behavior)
            reasons.note(me, reasons.GIVING_WAY, first.vehicle.number)


def _stay_behind_swing(mine: RightOfWay, link: Yield, behavior: BehaviorParameters) -> None:
    """A truck that swings wide leaves the mouth of its exit lane free. A driver who slipped in
    there would be ahead of it, and yet waiting for it."""
    me, first = mine.vehicle, link.to
    room, ahead = mine.length - mine.position(), first.position()
    is_in = ahead - first.vehicle.length >= first.length
    if room < 0.0 or is_in or mine.path.circulates or not first.live:
        return
    if link.swept.limit(ahead + first.slack) > mine.length:
        me.stopping_room = min(me.stopping_room, room)
        stop_within(me, room - STOP_MARGIN, behavior, AT_CONFLICT)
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
            keep_able_to_stop(me, position, first.vehicle, ahead, swept, behavior.hold)
        leader = first.vehicle
        if me.smooth and leader.speed > TURNING_AWAY and _parts_ways(me, first):
            # It will be gone in a moment, so nobody need keep their gap to it.
            soon = swept.limit(ahead + first.slack + GONE_IN * leader.speed)
            if soon < FAR:
                speed = comfortable_speed(max(0.0, soon - position), me.usual_braking)
                me.target_speed = min(me.target_speed, max(speed, leader.speed))
                reasons.note(me, reasons.FOLLOWING, leader.number)
            return
        gap = ahead - first.vehicle.length - position
        if gap > limit - position + TAIL_SWING or limit - position > gap + TURNED_AWAY:
            gap = limit - position + STOP_MARGIN
        if gap < NEAR_LEADER + LOOK_AHEAD * me.speed:
            follow(me, first.vehicle, gap, behavior)


def _parts_ways(me: Vehicle, first: RightOfWay) -> bool:
    mine = me.right_of_way
    return (
        mine is not None
        and me.clearing is None
        and not mine.path.circulates
        and mine.path.target.road is not first.path.target.road
        and not first.vehicle.stopping
    )


def follow_into_lane(mine: RightOfWay, behavior: BehaviorParameters) -> None:
    """Follow the last vehicle that is wholly in the outbound lane."""
    lane = mine.path.target
    to_lane = mine.length - mine.position()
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
        if leader.x + TAIL_NOTICE * leader.speed > line:
            pair = (turn if path is None else path).pairs[turn.index]
            swept = pair.behind(me.vehicle_type.shape, leader.vehicle_type.shape)
            keep_able_to_stop(me, x - line, leader, leader.x - line, swept, behavior.hold)


def prepare_for_next_line(mine: RightOfWay, behavior: BehaviorParameters) -> None:
    """Be ready for the stop line beyond a junction, where the right to enter is yet to be had."""
    me, lane = mine.vehicle, mine.path.target
    link = lane.wait_line - lane.start
    room = mine.length - mine.position() + link
    me.stopping_room = min(me.stopping_room, room)
    # Slow enough to stop within the link, the driver never has to brake hard on coming into it.
    ready = math.sqrt(me.max_braking * max(link - 0.5 * me.speed, SHORTEST_LINK))
    if me.speed * me.speed - ready * ready > 2.0 * COASTING_DOWN * (room - link - me.speed):
        me.target_speed = min(me.target_speed, ready)
    for onward in lane.paths:
        if onward.target.road.index in me.route and is_open(onward):
            return
    stop_within(me, room - NEXT_LINE_SHORT, behavior, MOVE_UP_DISTANCE)
    reasons.note(me, reasons.EXIT_FULL if lane.control != SIGNAL else reasons.RED_LIGHT, 0)


def keep_able_to_stop(
    me: Vehicle, position: float, other: Vehicle, ahead: float, swept: SweptPathLimit, step: float
) -> None:
    """Bound the driver's room by where the other would be if it braked fully from now on."""
    ahead += other.vehicle_type.shape.length - other.length
    room = swept.limit(ahead) - position
    push = max(0.0, me.acceleration + MAX_JERK * me.critical_jerk * me.pedal_rate * step)
    top_speed = me.speed + push * (step + 0.5 * push / EMERGENCY_JERK)
    needed = top_speed * step + emergency_distance(top_speed, push, me.max_braking)
    time = 0.0
    speed = other.speed
    while room < needed and speed > 0.0 and top_speed * (time + SLICE) <= room:
        time = max(time + SLICE, min(room / top_speed, LONGEST_STOP))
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
    if swept.joins or swept.runs_along:
        # At a merge the second follows the first as if they shared a path.
        lead = mine.length - first.length - other.length
        if swept.runs_along:
            beside = max(ahead + first.slack, swept.moves_from)
            lead = swept.limit(beside) - beside + first.slack + STOP_MARGIN
        gap = ahead + lead - position
        if gap > me.standstill_gap and (other.speed > 0.0 or ahead > 0.0):
            follow(
                me, other, min(gap, distance + STOP_MARGIN) if other.speed == 0.0 else gap, behavior
            )
            return
        clear_at = position + distance - lead + me.standstill_gap
    clear_time = arrival(first, clear_at, now, behavior)[0] + CLEAR_TIME
    # One who sets off from rest can be sure of their own time, and needs no margin on it.
    margin = -CLEAR_TIME if me.smooth and me.speed < TURNING_AWAY else SURE
    if arrival(mine, position + distance, now, behavior)[0] >= clear_time + margin:
        return
    other.hurries_until = now + HURRY_TIME
    time = max(clear_time, max(2.0 * behavior.hold, LEAST_TIME))
    standing = other.speed == 0.0 and other.reacts_at <= now
    if standing or 2.0 * distance < me.speed * time or distance < AT_CONFLICT:
        stop_within(me, distance - STOP_MARGIN, behavior, AT_CONFLICT)
        return
    # q(t): the jerk that covers the distance in exactly that time.
    needed = 6.0 * (distance - travel(me.speed, me.acceleration, 0.0, time)) / (time * time * time)
    jerk = needed * min(GIVE_WAY_GAIN, time / (3.0 * max(behavior.hold, CLEAR_TIME)))
    me.jerk_cap = min(me.jerk_cap, max(jerk, -AVOIDANCE_JERK * me.critical_jerk))
