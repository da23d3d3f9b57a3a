"""Looking for a gap, under each kind of control. A driver who finds one has the right to enter."""

from typing import Final

from texsim.control.indication import PERMITTED, RED
from texsim.engine.bodies.swept_paths import FAR
from texsim.engine.incidents.overrides import HIDDEN_VEHICLE, MISJUDGED_GAP
from texsim.engine.intersection.circulating import enter_circle
from texsim.engine.intersection.conflict_check import check_conflicts
from texsim.engine.intersection.crosswalks import is_crossed
from texsim.engine.intersection.gap_acceptance.two_stage import plan_first_stage
from texsim.engine.intersection.pull_out import pull_out
from texsim.engine.intersection.right_of_way import SLOW, start_on_green
from texsim.engine.intersection.sight_distance import sees_enough
from texsim.engine.intersection.signs import defers, doubt, hesitation, join_order, pause
from texsim.engine.intersection.storage import has_storage
from texsim.engine.motion.prediction import arrival
from texsim.engine.motion.stopping import MOVE_UP_DISTANCE
from texsim.engine.network import PRIORITY, SIGNAL, STOP, UNCONTROLLED, YIELD, Junction, Lane, Path
from texsim.engine.parameters import BehaviorParameters
from texsim.engine.vehicle import RightOfWay, Vehicle

AT_LINE: Final = MOVE_UP_DISTANCE + 1.0
"""ft from the line within which the first driver in a lane is at it."""
NOT_YET: Final = -1.0
"""In place of the time at which a driver starts to look."""
LOOK_AHEAD: Final = 12.0
"""s from the line beyond which no driver is near enough to look, whatever the control."""
UNCONTROLLED_CHECK: Final = 2.0
PRIORITY_CHECK: Final = 6.0
YIELD_CHECK: Final = 4.0
"""s from the line within which a moving driver looks for a gap, as in the TEXAS Model."""
ROLLING_TIME: Final = 1.5
"""s from the line, at the halting speed, within which a queued driver takes the stop as made."""
GENTLER_BRAKING: Final = 1.5
"""s sooner that a driver must look who brakes gently, or they would all but stop first."""


def seek_gap(me: Vehicle, junction: Junction, now: float, behavior: BehaviorParameters) -> bool:
    """One step's try by a driver who must yield. True if they now hold the right to enter."""
    path = me.path
    if path is None:
        return False
    if me.lane.control == SIGNAL:
        return _seek_at_signal(me, path, junction, now, behavior)
    return _seek_at_sign(me, path, junction, now, behavior)


def _seek_at_signal(
    me: Vehicle, path: Path, junction: Junction, now: float, behavior: BehaviorParameters
) -> bool:
    """A permitted turn, or a turn on red."""
    # At a red light, only one who has already stood in the queue takes the stop as made.
    _note_stop(me, path, me.queued, now, behavior)
    if path.indication == RED:
        start = _after_stop(me, path, junction, now, behavior)
    else:
        start = _on_approach(me, now)
    mine = None if start == NOT_YET else _plan_entry(me, path, junction, now, behavior)
    if mine is None:
        return False
    if path.indication == PERMITTED:
        mine.on_green = True
        start_on_green(me, path, now, behavior)
    if _take_gap(mine, max(me.reacts_at, start), now, behavior):
        return True
    if behavior.pull_out and mine.on_green and path.crosses_oncoming and _is_at_line(me):
        pull_out(mine, behavior)
    return False


def _seek_at_sign(
    me: Vehicle, path: Path, junction: Junction, now: float, behavior: BehaviorParameters
) -> bool:
    """At a stop or yield sign, with no control at all, or turning off a road with priority."""
    control = me.lane.control
    _note_stop(me, path, me.was_queued, now, behavior)
    # One who had the right to enter and lost it again takes a new turn.
    if me.at_line.since < FAR and not me.at_line.in_order and me.lane.vehicles[0] is me:
        join_order(me, junction)
    if control == STOP:
        start = _after_stop(me, path, junction, now, behavior)
    else:
        start = _on_approach(me, now)
    if start == NOT_YET or defers(me, path, junction, behavior):
        return False
    if control == UNCONTROLLED and junction.order and not me.at_line.in_order:
        return False
    mine = _plan_entry(me, path, junction, now, behavior)
    if mine is None:
        return False
    stopped = me.speed == 0.0 and _is_at_line(me)
    if UNCONTROLLED <= control <= YIELD and not stopped and not sees_enough(mine, now, behavior):
        return False
    ready = me.reacts_at
    if stopped and not behavior.hesitates_first:
        ready = now + hesitation(me, junction, behavior)
    return _take_gap(mine, max(ready, start), now, behavior)


def _is_at_line(me: Vehicle) -> bool:
    return me.lane.wait_line - me.x <= AT_LINE and me.lane.vehicles[0] is me


def _note_stop(
    me: Vehicle, path: Path, may_roll: bool, now: float, behavior: BehaviorParameters
) -> None:
    """Record when a driver has stopped at the line, or all but stopped."""
    if me.at_line.since < FAR or me.lane.vehicles[0] is not me:
        return
    to_line = me.lane.wait_line - me.x
    if me.speed == 0.0 and to_line <= AT_LINE:
        me.at_line.since = max(me.stopped_at, now - behavior.step)
    elif may_roll and me.speed < path.halt_speed and to_line <= ROLLING_TIME * path.halt_speed:
        me.at_line.since = now


def _after_stop(
    me: Vehicle, path: Path, junction: Junction, now: float, behavior: BehaviorParameters
) -> float:
    """When a driver who must first stop is ready to go, if that is within this step."""
    start = me.at_line.since + pause(me, path, junction, behavior)
    waiting = behavior.hesitates_first and me.speed == 0.0 and _is_at_line(me)
    return NOT_YET if now + (behavior.step if waiting else 0.0) < start else start


def _on_approach(me: Vehicle, now: float) -> float:
    """A driver who need not stop looks when near, unless the vehicle ahead stands."""
    lane = me.lane
    if lane.wait_line - me.x > LOOK_AHEAD * max(me.speed, SLOW):
        return NOT_YET
    place = lane.place_of(me)
    return NOT_YET if place > 0 and lane.vehicles[place - 1].speed == 0.0 else now


def _plan_entry(
    me: Vehicle, path: Path, junction: Junction, now: float, behavior: BehaviorParameters
) -> RightOfWay | None:
    """The right that a driver would have, if they are near enough to judge a gap."""
    lane = me.lane
    mine = RightOfWay(me, path, junction)
    mine.ahead = _holder_ahead(lane, lane.place_of(me))
    mine.stages = 2 if path.target.storage > 0 else 1
    if _is_at_line(me) or arrival(mine, 0.0, now, behavior)[0] <= _check_time(lane, behavior):
        return mine
    return None


def _holder_ahead(lane: Lane, place: int) -> RightOfWay | None:
    if place > 0:
        return lane.vehicles[place - 1].right_of_way
    return lane.departed[-1] if lane.departed else None


def _check_time(lane: Lane, behavior: BehaviorParameters) -> float:
    if lane.control == UNCONTROLLED:
        return UNCONTROLLED_CHECK + (GENTLER_BRAKING if behavior.smooth else 0.0)
    return PRIORITY_CHECK + behavior.lead_margin if lane.control == PRIORITY else YIELD_CHECK


def _take_gap(mine: RightOfWay, start: float, now: float, behavior: BehaviorParameters) -> bool:
    """Grant the right to a driver who would set off at `start`, if the way is clear then."""
    me, junction = mine.vehicle, mine.junction
    before, me.reacts_at = me.reacts_at, start
    mine.predicted = -1.0
    clear = has_storage(me, mine.path, junction, now, behavior) and not is_crossed(mine, now)
    if clear and (
        _finds_gap(mine, now, behavior)
        or _to_median(mine, now, behavior)
        or _misjudges(mine, now, behavior)
    ):
        me.reacts_at = max(me.reacts_at, now + doubt(me, junction, behavior))
        return True
    me.reacts_at = before
    return False


def _finds_gap(mine: RightOfWay, now: float, behavior: BehaviorParameters) -> bool:
    if mine.path.circulates:
        return enter_circle(mine, now, behavior)
    return check_conflicts(mine, now, behavior)


def _to_median(mine: RightOfWay, now: float, behavior: BehaviorParameters) -> bool:
    """With no gap in both streams at once, cross the nearer one alone."""
    if not plan_first_stage(mine):
        return False
    mine.stages = 2
    if check_conflicts(mine, now, behavior):
        return True
    mine.waits_at, mine.stages = FAR, 1
    return False


def _misjudges(mine: RightOfWay, now: float, behavior: BehaviorParameters) -> bool:
    """Grant the right to a driver who takes for a gap what is none. The others are not warned."""
    overrides = mine.vehicle.overrides
    if overrides is None:
        return False
    if overrides.ignores_obstruction and mine.path.source.road.sight:
        mine.violation = HIDDEN_VEHICLE
        if _finds_gap(mine, now, behavior):
            return True
    if overrides.gap_error > 0.0:
        mine.violation = MISJUDGED_GAP
        return _finds_gap(mine, now, behavior)
    return False
