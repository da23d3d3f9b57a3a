"""One driver's plan for the coming step: each concern makes a proposal, and caution wins."""

from typing import Final

from texsim.control.indication import PERMITTED, RED, YELLOW
from texsim.engine import reasons
from texsim.engine.bodies.swept_paths import FAR
from texsim.engine.following.leader import follow_safely
from texsim.engine.incidents.apply_commands import apply_commands, is_beyond_control
from texsim.engine.intersection.conflict_avoidance import (
    avoid_conflicts,
    follow_into_lane,
    follow_out_of_lane,
    prepare_for_next_line,
    watch_leaders_tail,
)
from texsim.engine.lanes.change import nose_of, rear_of
from texsim.engine.lanes.change_decision import keep_last_chance, let_in, seek_lane
from texsim.engine.motion.free_driving import HURRY, desired_speed_at, free_jerk, slow_for_turn
from texsim.engine.motion.safety_bound import EMERGENCY_JERK, safe_jerk
from texsim.engine.motion.stopping import MOVE_UP_DISTANCE, stop_within
from texsim.engine.network import SIGNAL, STOP, THROUGH, YIELD, Lane, Path
from texsim.engine.parameters import BehaviorParameters
from texsim.engine.vehicle import STOP_LEAD, LaneChange, Vehicle

KEEP_UP: Final = 0.6
STOP_SHORT: Final = 0.5
"""ft before the hold at which drivers aim to stop."""


def _start(me: Vehicle, now: float) -> None:
    me.clock = now
    # A slow driver who holds others up goes part of the way to the limit.
    urged = me.tailgated_until > now and me.speed_factor < 1.0
    me.keep_up_factor = 1.0 - KEEP_UP + KEEP_UP / me.speed_factor if urged else 1.0
    me.target_speed = me.noted_speed = min(
        me.desired_speed * me.keep_up_factor * me.commanded_factor, 0.95 * me.vehicle_type.max_speed
    )
    me.jerk_cap = me.noted_cap = FAR
    me.reason = reasons.FREE
    me.stopping_room = FAR
    me.must_stop = False


def _settle(me: Vehicle, now: float, behavior: BehaviorParameters) -> None:
    """Turn the proposals into the step's jerk."""
    eagerness = HURRY if me.hurries_until > now else 1.0
    overrides = me.overrides
    if overrides is not None:
        if is_beyond_control(me, overrides, behavior):
            return
        eagerness *= apply_commands(me, overrides, behavior)
    me.stopping = me.must_stop
    if me.speed == 0.0 and (
        me.target_speed <= 0.5 or me.jerk_cap <= 0.0 or me.reacts_at >= now + behavior.step
    ):
        me.jerk = 0.0
        if me.reacts_at > now:
            me.reason = reasons.REACTING
        return
    jerk = free_jerk(me, behavior, eagerness)
    if jerk < me.jerk_cap and me.target_speed >= me.desired_speed:
        me.reason = reasons.FREE
    # A stop is one smooth curve; slowing to the gentle speed that it allows would only spoil it.
    jerk = me.jerk_cap if me.must_stop and me.acceleration < 0.0 else min(jerk, me.jerk_cap)
    jerk = min(jerk, 1.3 * me.critical_jerk * me.pedal_rate)
    jerk = max(min(jerk, (me.max_acceleration - me.acceleration) / behavior.step), -EMERGENCY_JERK)
    me.jerk = safe_jerk(me, jerk, behavior.step) if me.stopping_room < FAR else jerk


def plan_inside(me: Vehicle, now: float, behavior: BehaviorParameters) -> None:
    """For a driver whose front is on a path."""
    _start(me, now)
    if me.right_of_way is not None:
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
    if me.speed == 0.0 and (
        _waits_at_red(me) if leader is None else _stays_put(me, leader, behavior)
    ):
        return
    lane = me.lane
    _start(me, now)
    first = leader is None
    if leader is not None and not _follow_in_lane(me, leader, behavior):
        first = _follow_beyond(me, leader, behavior)
    if me.change is not None:
        _leave_old_lane(me, me.change, behavior)
    if me.clearing is not None:
        avoid_conflicts(me.clearing, now, behavior)
    if lane.road.junction is not None:
        _approach(me, lane, first, now, behavior)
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


def _stays_put(me: Vehicle, leader: Vehicle, behavior: BehaviorParameters) -> bool:
    """Standing close behind a vehicle that stands, a driver has nothing to decide."""
    if leader.speed > 0.0 or leader.lane is not me.lane or me.letting_in is not None:
        return False
    me.jerk = 0.0
    me.stopping = False
    return leader.x - leader.length - me.x <= behavior.standstill_gap + MOVE_UP_DISTANCE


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
    follow_safely(me, leader, rear_of(leader) - nose_of(me), behavior)
    if leader.lane is not me.lane:
        return False
    if leader.right_of_way is not None:
        watch_leaders_tail(me, me.path, me.x, leader.right_of_way, behavior)
    return True


def _follow_beyond(me: Vehicle, leader: Vehicle, behavior: BehaviorParameters) -> bool:
    """Follow those whom the leader will uncover. True if none of them stays."""
    for index in range(me.lane.place_of(leader) - 1, -1, -1):
        if _follow_in_lane(me, me.lane.vehicles[index], behavior):
            return False
    return True


def _leave_old_lane(me: Vehicle, change: LaneChange, behavior: BehaviorParameters) -> None:
    """Mind those ahead in the old lane, until the body is sure to pass beside them."""
    old = change.old
    change.hemmed_in = False
    for index in range(old.place_of(me) - 1, -1, -1):
        leader = old.vehicles[index]
        if rear_of(leader) >= change.reach:
            return
        change.hemmed_in = True
        follow_safely(me, leader, rear_of(leader) - nose_of(me), behavior)
        if leader.lane is old:
            return


def _set_manner(me: Vehicle, path: Path, behavior: BehaviorParameters) -> None:
    """How closely and briskly drivers take a path, which sets the rate at which it is served."""
    control = path.source.control
    me.reduction_speed = desired_speed_at(me, path.speed_limit)
    yields = control == YIELD or (path.gives_way and path.indication == PERMITTED)
    yields = yields or (path.gives_way and control != SIGNAL)
    me.time_gap_reduction = path.yielding_reduction if yields else path.time_gap_reduction
    coasts = control == STOP and not me.was_queued
    me.stop_lead = behavior.sign_lead if coasts else STOP_LEAD
    # A queue that turns on red moves up as one at a stop sign does.
    halts = control == STOP or (path.turn_on_red and path.indication == RED and me.was_queued)
    if halts:
        me.time_gap_reduction = path.halting_reduction + (me.time_gap - path.source.road.time_gap)
    if (halts or yields) and me.was_queued:
        me.pedal_rate = behavior.queue_pedal_rate
    elif path.turn_on_red:
        me.pedal_rate = 1.0


def _why_stop(me: Vehicle, lane: Lane) -> int:
    if lane.control == SIGNAL and me.path is not None and not me.at_line.sneaking:
        if me.path.indication == RED:
            return reasons.RED_LIGHT
        if me.path.indication == YELLOW:
            return reasons.YELLOW_LIGHT
    if lane.control == STOP and not me.at_line.in_order:
        return reasons.STOP_SIGN
    return reasons.EXIT_FULL if me.at_line.exit_full else reasons.SEEKING_GAP


def _approach(
    me: Vehicle, lane: Lane, first: bool, now: float, behavior: BehaviorParameters
) -> None:
    """Come up to a junction: through it with the right to enter, else to a stop at the line."""
    path, right_of_way = me.path, me.right_of_way
    to_line = lane.end - me.x
    if to_line > 100.0 + me.speed * (6.0 + me.speed / me.max_braking):
        return
    if path is not None:
        if behavior.adapts_to_path:
            _set_manner(me, path, behavior)
        slow_for_turn(
            me, path.speed_limit * (me.commanded_factor if path.turn == THROUGH else 1.0), to_line
        )
        reasons.note(me, reasons.TURNING, 0)
    if right_of_way is not None:
        avoid_conflicts(right_of_way, now, behavior)
        if first:
            follow_into_lane(right_of_way, behavior)
        if right_of_way.path.target.road.junction is not None:
            prepare_for_next_line(right_of_way, behavior)
        return
    room = lane.wait_line + me.pulled_out_by - me.x
    me.stopping_room = min(me.stopping_room, room)
    stop_within(
        me, room - STOP_SHORT, behavior, 3.0 if me.pulled_out_by > 0.0 else MOVE_UP_DISTANCE
    )
    reasons.note(me, _why_stop(me, lane), me.at_line.blocked_by)
    if first:
        for departed in lane.departed:
            mine = path if path is not None else departed.path
            swept = mine.pairs[departed.path.index].behind(me.vehicle_type.shape, departed.shape)
            follow_out_of_lane(me, -to_line, departed, swept, behavior)
