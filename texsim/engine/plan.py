"""One driver's plan: each concern makes a proposal, and caution wins.

A plan is a constant jerk. The driver holds it for `decision_interval`, or until something wakes
them, provided that they would still be able to stop in time at its end.
"""

from typing import Final

from texsim.control.indication import PERMITTED, RED, YELLOW
from texsim.engine import reasons
from texsim.engine.bodies.bent_line import BentLine
from texsim.engine.bodies.swept_paths import FAR
from texsim.engine.following.leader import follow, follow_safely
from texsim.engine.following.own_law import OwnLaw, jerk_by_law, jerk_up_to_target
from texsim.engine.incidents.apply_commands import apply_commands, is_beyond_control
from texsim.engine.intersection.conflict_avoidance import (
    avoid_conflicts,
    follow_into_lane,
    follow_out_of_lane,
    prepare_for_next_line,
    watch_leaders_tail,
)
from texsim.engine.intersection.crosswalks import yield_to_pedestrians
from texsim.engine.intersection.right_of_way import SLOW
from texsim.engine.lanes.change import SKEW, nose_of, rear_of
from texsim.engine.lanes.making_room import keep_last_chance, let_in, seek_lane
from texsim.engine.lanes.zipper import ease_off
from texsim.engine.motion.free_driving import (
    CRUISING,
    HURRY,
    desired_speed_at,
    desired_speed_on,
    free_jerk,
    slow_for_turn,
)
from texsim.engine.motion.kinematics import MAX_JERK
from texsim.engine.motion.safety_bound import EMERGENCY_JERK, is_safe, room_behind, safe_jerk
from texsim.engine.motion.stopping import MOVE_UP_DISTANCE, stop_within
from texsim.engine.network import SIGNAL, STOP, THROUGH, YIELD, Lane, Path
from texsim.engine.parameters import BehaviorParameters
from texsim.engine.traits import time_gap_for
from texsim.engine.vehicle import STOP_LEAD, LaneChange, Vehicle

KEEP_UP: Final = 0.6
"""The share of the way to the limit that a slow driver goes who holds others up. Fitted to keep
the saturation flow at 25 mph."""
STOP_SHORT: Final = 0.5
"""ft before the wait line at which drivers aim to stop. Assumed."""
INCHING: Final = 3.0
"""ft that a driver who has pulled out will still move up. Assumed."""
AT_REST: Final = 0.5
"""ft/s: a standing driver does not set off for less."""
MOVE_UP_GAP: Final = 0.6
"""s: the time gap of drivers who move up to a stop sign. Fitted to the HCM's follow-up times."""
LEAST_TIME_GAP: Final = 0.2
"""s that the keenest driver keeps on the tightest turn. Assumed."""
FAR_OFF: Final = 100.0
FAR_OFF_TIME: Final = 6.0
"""ft, and s beyond a stop's own length, from which a junction cannot matter yet."""
WORTH_STARTING: Final = 1.0
"""ft/s² that a standing driver must be allowed before setting off. Fitted to the field's second
between the starts of two queued cars."""
PLATOON_HEADWAY: Final = 4.0
"""s within which a turn is not free, as the field's turns were counted."""
CIRCULATING_GAP: Final = 0.8
"""s: the time gap that drivers keep in a roundabout. Assumed."""


def _start(me: Vehicle, now: float) -> None:
    me.clock = now
    me.decides_at = 0.0
    # A slow driver who holds others up goes part of the way to the limit.
    urged = me.tailgated_until > now and me.speed_factor < 1.0
    me.keep_up_factor = 1.0 - KEEP_UP + KEEP_UP / me.speed_factor if urged else 1.0
    me.target_speed = me.noted_speed = min(
        me.desired_speed * me.keep_up_factor * me.commanded_factor,
        CRUISING * me.vehicle_type.max_speed,
    )
    me.jerk_cap = me.noted_cap = FAR
    me.reason = reasons.FREE
    me.stopping_room = FAR
    me.must_stop = False
    me.halts_at = FAR
    if me.law is not None:
        me.law.forget_leader()


def _settle(me: Vehicle, now: float, behavior: BehaviorParameters) -> None:
    """Turn the proposals into the step's jerk."""
    eagerness = HURRY if me.hurries_until > now else 1.0
    overrides = me.overrides
    if overrides is not None:
        if is_beyond_control(me, overrides, behavior):
            return
        eagerness *= apply_commands(me, overrides, behavior)
    me.stopping = me.must_stop
    if me.law is not None:
        _settle_by_law(me, me.law, now, behavior)
        return
    least = WORTH_STARTING / behavior.hold if me.smooth else 0.0
    if me.speed == 0.0 and (
        me.target_speed <= AT_REST or me.jerk_cap <= least or me.reacts_at >= now + behavior.step
    ):
        me.jerk = 0.0
        if me.reacts_at > now:
            me.reason = reasons.REACTING
        return
    jerk = free_jerk(me, behavior, eagerness)
    if jerk < me.jerk_cap and me.target_speed >= me.desired_speed:
        me.reason = reasons.FREE
    # A triangular stop is one curve; slowing to the speed that it allows would only spoil it.
    committed = me.must_stop and me.acceleration < 0.0 and not me.smooth
    jerk = me.jerk_cap if committed else min(jerk, me.jerk_cap)
    jerk = min(jerk, MAX_JERK * me.critical_jerk * me.pedal_rate)
    hold = behavior.hold
    jerk = max(min(jerk, (me.max_acceleration - me.acceleration) / hold), -EMERGENCY_JERK)
    if hold > behavior.step and is_safe(me, jerk, hold):
        me.decides_at = now + hold - 0.5 * behavior.step
    elif me.stopping_room < FAR:
        jerk = safe_jerk(me, jerk, behavior.step)
    me.jerk = jerk


def _settle_by_law(me: Vehicle, law: OwnLaw, now: float, behavior: BehaviorParameters) -> None:
    """The law is the least cautious that the vehicle may be. It is asked again at every step."""
    step = behavior.step
    me.jerk_cap = min(me.jerk_cap, jerk_by_law(me, law, step))
    if law.leader is not None:
        reasons.note(me, reasons.FOLLOWING, law.leader.number)
    if me.speed == 0.0 and (me.target_speed <= AT_REST or me.reacts_at >= now + step):
        me.jerk = 0.0
        return
    too_fast = me.speed > me.target_speed
    jerk = free_jerk(me, behavior, 1.0) if too_fast else jerk_up_to_target(me, step)
    jerk = max(min(min(jerk, me.jerk_cap), MAX_JERK * me.critical_jerk), -EMERGENCY_JERK)
    me.jerk = safe_jerk(me, jerk, step) if me.stopping_room < FAR else jerk


def plan_inside(me: Vehicle, now: float, behavior: BehaviorParameters) -> None:
    """For a driver whose front is on a path."""
    _start(me, now)
    if me.right_of_way is not None:
        path = me.right_of_way.path
        if me.right_of_way.position() >= me.right_of_way.turn_length:
            me.target_speed = me.desired_speed = desired_speed_at(me, path.target.road.speed_limit)
        elif path.turning_speed < FAR:
            me.target_speed = min(me.target_speed, desired_speed_on(me, path, FAR))
        if path.target.closed_from < FAR:
            ease_off(me, path)
        if path.circulates and me.gap_factor > 0.0:
            me.time_gap_reduction = max(0.0, me.time_gap - CIRCULATING_GAP)
        avoid_conflicts(me.right_of_way, now, behavior)
        follow_into_lane(me.right_of_way, behavior)
        if me.right_of_way.path.target.road.junction is not None:
            prepare_for_next_line(me.right_of_way, behavior)
    if me.clearing is not None:
        avoid_conflicts(me.clearing, now, behavior)
    _settle(me, now, behavior)


def plan_in_lane(
    me: Vehicle, leader: Vehicle | None, now: float, behavior: BehaviorParameters
) -> None:
    """For a driver in a lane; `leader` is the one before them in its list."""
    if me.speed == 0.0 and (_waits_at_red(me) if leader is None else _stays_put(me, leader)):
        return
    lane = me.lane
    _start(me, now)
    first = leader is None
    if leader is not None and not _follow_in_lane(me, leader, behavior):
        first = _follow_beyond(me, leader, behavior)
    if me.change is not None:
        me.change.hemmed_in = False
        _leave_lane(me, me.change.old, me.change, behavior)
        for crossed in me.change.crossed:
            _leave_lane(me, crossed, me.change, behavior)
    if me.clearing is not None:
        avoid_conflicts(me.clearing, now, behavior)
    if lane.road.junction is not None:
        _approach(me, leader, first, now, behavior)
    if me.last_chance < FAR:
        keep_last_chance(me, behavior)
    if me.wanted is not None:
        seek_lane(me, me.wanted, behavior)
        reasons.note(me, reasons.SEEKING_LANE, me.wanted.number + 1)
    if lane.signalling or me.letting_in is not None:
        let_in(me, leader, behavior)
        if me.letting_in is not None and me.reason_about == me.letting_in.number:
            me.reason = reasons.LETTING_IN
    _settle(me, now, behavior)


def _stays_put(me: Vehicle, leader: Vehicle) -> bool:
    """Standing close behind a vehicle that stands, a driver has nothing to decide."""
    if leader.speed > 0.0 or leader.lane is not me.lane or me.letting_in is not None:
        return False
    me.jerk = 0.0
    me.stopping = False
    return leader.x - leader.length - me.x <= me.standstill_gap + MOVE_UP_DISTANCE


def _waits_at_red(me: Vehicle) -> bool:
    """Nor has the first in a lane, who has already chosen to stand at a light that is still red."""
    lane, path = me.lane, me.path
    if (
        me.reason != reasons.RED_LIGHT
        or me.target_speed > 0.0
        or path is None
        or path.indication != RED
    ):
        return False
    undisturbed = me.overrides is None and me.letting_in is None and not lane.signalling
    return undisturbed and me.right_of_way is None and me.clearing is None and not lane.departed


def _follow_in_lane(me: Vehicle, leader: Vehicle, behavior: BehaviorParameters) -> bool:
    """Follow a vehicle ahead. True if it stays in the lane, and so shields all beyond it."""
    if leader is me.overlooked:
        return False
    gap, line = rear_of(leader) - nose_of(me), me.lane.line
    if isinstance(line, BentLine) and gap < me.length:
        gap -= line.corner_room(me.x - 0.5 * me.length, leader.x - 0.5 * leader.length, me.width)
    follow_safely(me, leader, gap, behavior)
    # A wreck may lie within the length of a longer one.
    if leader.lane is not me.lane or leader.log.wrecked:
        return False
    if leader.right_of_way is not None:
        watch_leaders_tail(me, me.path, me.x, leader.right_of_way, behavior)
    # One who may be about to crash is no guide to the room beyond.
    return leader.overrides is None or leader.overrides.cause_until < me.clock


def _follow_beyond(me: Vehicle, leader: Vehicle, behavior: BehaviorParameters) -> bool:
    """Follow those whom the leader will uncover. True if none of them stays."""
    for index in range(me.lane.place_of(leader) - 1, -1, -1):
        if _follow_in_lane(me, me.lane.vehicles[index], behavior):
            return False
    return True


def _leave_lane(me: Vehicle, old: Lane, change: LaneChange, behavior: BehaviorParameters) -> None:
    """Follow those ahead in a lane being left, until the body is sure to pass beside them."""
    for index in range(old.place_of(me) - 1, -1, -1):
        leader = old.vehicles[index]
        if rear_of(leader) >= change.reach:
            return
        change.hemmed_in = True
        gap = rear_of(leader) - nose_of(me)
        me.stopping_room = min(me.stopping_room, room_behind(me, leader, gap))
        # One who likes to stand far back must still come near enough to get by.
        follow(me, leader, gap + max(0.0, me.standstill_gap - behavior.standstill_gap), behavior)
        if leader.lane is old:
            return
    if old.departed:
        _clear_last_tail(me, old, change, behavior)


def _clear_last_tail(
    me: Vehicle, old: Lane, change: LaneChange, behavior: BehaviorParameters
) -> None:
    """One who has only just crossed the line may stop there, with their tail in the old lane."""
    leader = old.departed[-1].vehicle
    rear = old.end + old.departed[-1].position() - leader.length - SKEW * leader.width
    gap = rear - nose_of(me)
    if gap > 0.0 and rear < min(old.end, change.reach):
        me.stopping_room = min(me.stopping_room, room_behind(me, leader, gap))
        if leader.speed < SLOW:
            change.hemmed_in = True
            follow(me, leader, gap, behavior)


def _set_manner(me: Vehicle, path: Path, behavior: BehaviorParameters) -> None:
    """How closely and briskly drivers take a path, which sets the rate at which it is served."""
    control = path.source.control
    yields = control == YIELD or (
        path.gives_way and (control != SIGNAL or path.indication == PERMITTED)
    )
    # A queue that turns on red moves up as one at a stop sign does.
    halts = control == STOP or (path.turn_on_red and path.indication == RED and me.was_queued)
    average = path.yielding_time_gap if yields else path.time_gap
    time_gap = me.time_gap
    if halts:
        time_gap = min(time_gap, MOVE_UP_GAP)
    elif average < FAR and me.gap_factor > 0.0:
        time_gap = max(time_gap_for(me, average, behavior), LEAST_TIME_GAP)
    me.time_gap_reduction = me.time_gap - time_gap
    me.reduction_speed = desired_speed_on(me, path)
    me.keeps_headway = path.circulates and path.gives_way
    me.stop_lead = behavior.sign_lead if control == STOP and not me.was_queued else STOP_LEAD
    if (halts or yields) and me.was_queued:
        me.pedal_rate = behavior.queue_pedal_rate
    elif path.turn_on_red:
        me.pedal_rate = 1.0


def _follows_turner(me: Vehicle, path: Path, leader: Vehicle | None) -> bool:
    lane = me.lane
    if leader is not None:
        spacing = leader.x - me.x if leader.path is path else FAR
    elif lane.departed and lane.departed[-1].path is path:
        spacing = lane.departed[-1].position() + lane.end - me.x
    else:
        return False
    return spacing < PLATOON_HEADWAY * max(me.speed, path.turning_speed)


def _why_stop(me: Vehicle, lane: Lane) -> int:
    if lane.control == SIGNAL and me.path is not None and not me.at_line.sneaking:
        if me.path.indication == RED:
            return reasons.RED_LIGHT
        if me.path.indication == YELLOW or me.at_line.forewarned:
            return reasons.YELLOW_LIGHT
    if lane.control == STOP and not me.at_line.in_order:
        return reasons.STOP_SIGN
    return reasons.EXIT_FULL if me.at_line.exit_full else reasons.SEEKING_GAP


def _approach(
    me: Vehicle, leader: Vehicle | None, first: bool, now: float, behavior: BehaviorParameters
) -> None:
    """Come up to a junction: through it with the right to enter, else to a stop at the line."""
    lane, path, right_of_way = me.lane, me.path, me.right_of_way
    to_line = lane.end - me.x
    if to_line > FAR_OFF + me.speed * (FAR_OFF_TIME + me.speed / me.max_braking):
        return
    if path is not None:
        if behavior.adapts_to_path:
            is_corner = path.turning_speed < FAR and not path.circulates
            me.follows_turner = is_corner and _follows_turner(me, path, leader)
            _set_manner(me, path, behavior)
        urging = me.keep_up_factor * (me.commanded_factor if path.turn == THROUGH else 1.0)
        slow_for_turn(me, desired_speed_on(me, path, urging), to_line - path.run_in, behavior.hold)
        reasons.note(me, reasons.TURNING, 0)
    if right_of_way is not None:
        if right_of_way.path.target.closed_from < FAR:
            ease_off(me, right_of_way.path)
        avoid_conflicts(right_of_way, now, behavior)
        if first:
            follow_into_lane(right_of_way, behavior)
        if right_of_way.path.target.road.junction is not None:
            prepare_for_next_line(right_of_way, behavior)
        return
    intended = me.at_line.intended
    if intended is not None and intended.path is path:
        yield_to_pedestrians(intended, behavior)
    room = lane.wait_line + me.pulled_out_by - me.x
    me.stopping_room = min(me.stopping_room, room)
    stop_within(
        me, room - STOP_SHORT, behavior, INCHING if me.pulled_out_by > 0.0 else MOVE_UP_DISTANCE
    )
    reasons.note(me, _why_stop(me, lane), me.at_line.blocked_by)
    if first:
        for departed in lane.departed:
            mine = path if path is not None else departed.path
            swept = mine.pairs[departed.path.index].behind(me.vehicle_type.shape, departed.shape)
            follow_out_of_lane(me, -to_line, departed, swept, behavior)
