"""Unsignalised lines: the order of service, and hesitation before moving off."""

from typing import Final

from texsim.engine.network import HIGHER, LOWER, PRIORITY, SIGNAL, THROUGH, Junction, Lane, Path
from texsim.engine.parameters import BehaviorParameters
from texsim.engine.vehicle import Vehicle

SLOWER_START: Final = 0.75
"""s that a start from short of the line loses against the original's, which is from beyond it."""
MOVE_UP_DELAY: Final = 0.75
"""s beyond the reaction time, fitted to the original's capacity at a stop sign."""
GLANCE: Final = 0.5
TURN_TAKING: Final = 0.5
THREE_OTHERS: Final = 0.75
"""s, fitted to the Highway Capacity Manual's saturation headways at an all-way stop."""
SHIELD_START: Final = 10.0
"""ft past the line within which a vehicle is still setting off."""
BUSY_LINE: Final = 50.0
BUSY_LANE: Final = 200.0
"""ft from the line within which other vehicles shorten a driver's hesitation."""
FULL_LANE: Final = 4
HESITANT: Final = 4.0
LONGEST_HESITATION: Final = 6.0
"""Vehicles that make a lane busy; reaction times that a lone driver hesitates; and the most s.
These and the two above are the TEXAS Model's."""
ABOUT_TO_TURN: Final = 2.0
"""s beyond `BUSY_LINE` within which a driver with priority is seen to be turning. Assumed."""
FROM_THE_SIDE: Final = 0.5
"""The sine of the least angle at which traffic comes from one side."""
ALL_OTHERS: Final = 3
"""Approaches."""
FITTED_STEP: Final = 0.1
"""s."""
STRAIGHT_LOOK: Final = 0.05
"""The share of `hesitation` that a driver needs to go straight at an all-way stop, where nobody
comes fast. Fitted to the HCM's delays."""
ONE_WAY_LOOK: Final = 0.5
"""The share that a driver needs who can wait in a median, and so looks one way only. Assumed."""


def _is_on_left(mine: Lane, theirs: Lane) -> bool:
    """Traffic from the left travels at about a right angle clockwise from one's own heading."""
    return mine.line.cos * theirs.line.sin - mine.line.sin * theirs.line.cos < -FROM_THE_SIDE


def join_order(me: Vehicle, junction: Junction) -> None:
    """Take a turn: in order of arrival, but ahead of one on the left who has only just stopped."""
    order = junction.order
    place = len(order)
    while place > 0:
        other = order[place - 1]
        if me.at_line.since - other.at_line.since > me.reaction:
            break
        if not _is_on_left(me.lane, other.lane) or other.lane.control < me.lane.control:
            break
        place -= 1
    order.insert(place, me)
    me.at_line.in_order = True


def _crosses(path: Path, other: Vehicle) -> bool:
    return other.path is not None and len(path.pairs[other.path.index].crossings) > 0


def _waits_for_internal_lane(me: Vehicle) -> bool:
    """Such a driver loses their turn, or two junctions would wait for each other."""
    return me.at_line.exit_full and me.path is not None and me.path.target.road.junction is not None


def defers(me: Vehicle, path: Path, junction: Junction, behavior: BehaviorParameters) -> bool:
    """Whether someone who still lacks the right to enter has a better claim to it."""
    control = me.lane.control
    if path.circulates:
        return False
    if path.critical_gap > 0.0 and control != PRIORITY and _left_turner_is_near(path, junction):
        return True
    earlier = True
    for other in junction.order:
        if other is me:
            earlier = False
        elif _waits_for_internal_lane(other):
            continue
        elif other.path is not None and _crosses(path, other):
            rank = path.pairs[other.path.index].rank
            if rank == LOWER and other.lane.control == PRIORITY:
                return True
            if earlier and rank != HIGHER:
                alongside = behavior.goes_alongside and _is_shielded(path, other, junction)
                if not alongside:
                    return True
    return False


def _left_turner_is_near(path: Path, junction: Junction) -> bool:
    """Whether a driver on the priority road is about to turn across a path, given a gap."""
    for lane in junction.lanes:
        other = lane.asking
        if lane.control == PRIORITY and other is not None and _crosses(path, other):
            near = lane.wait_line - other.x <= BUSY_LINE + ABOUT_TO_TURN * other.speed
            if near and not other.at_line.exit_full:
                return True
    return False


def _is_shielded(path: Path, waiting: Vehicle, junction: Junction) -> bool:
    """Whether someone is just setting off who holds `waiting` up anyway, so that going alongside
    them costs it nothing. That is how opposite approaches come to move in pairs."""
    for holder in junction.holders:
        starting = holder.position() < SHIELD_START and holder.path.source is not path.source
        beside = not path.pairs[holder.path.index].crossings
        if starting and beside and _crosses(holder.path, waiting):
            return True
    return False


def next_in_line(lane: Lane, now: float, behavior: BehaviorParameters) -> None:
    """At a sign, the driver who is now first takes a moment to react before moving up."""
    if lane.vehicles and PRIORITY < lane.control < SIGNAL and behavior.reacts_to_move_up:
        me = lane.vehicles[0]
        if me.right_of_way is None:
            me.reacts_at = max(me.reacts_at, now + me.reaction + MOVE_UP_DELAY)


def _others_waiting(me: Vehicle, junction: Junction) -> list[Lane]:
    """One lane of each other approach that has a vehicle at, or just off, its stop line."""
    found: list[Lane] = []
    for lane in junction.lanes:
        if lane.road is me.lane.road or (found and found[-1].road is lane.road):
            continue
        waiting = bool(lane.vehicles) and lane.wait_line - lane.vehicles[0].x <= BUSY_LINE
        if waiting or (lane.departed and lane.departed[-1].position() <= BUSY_LINE):
            found.append(lane)
    return found


def pause(me: Vehicle, path: Path, junction: Junction, behavior: BehaviorParameters) -> float:
    """s from stopping at a sign, or for a turn on red, until a driver looks for a gap."""
    if not behavior.hesitates_first:
        return me.reaction if me.lane.control == SIGNAL else 0.0
    look = behavior.hesitation
    if junction.all_way and path.turn == THROUGH:
        look *= STRAIGHT_LOOK
    elif path.median is not None:
        look *= ONE_WAY_LOOK
    # One who has been queuing has had time to look about already.
    wait = max(path.dwell, look - max(0.0, me.at_line.since - me.queued_since))
    if junction.all_way and me.was_queued and _others_waiting(me, junction):
        wait += GLANCE
    return wait


def lateness(behavior: BehaviorParameters) -> float:
    """s by which drivers see a gap later than at a step of 0.1 s, as they look once a step."""
    return 0.5 * (behavior.step - FITTED_STEP)


def lag_margin(me: Vehicle, junction: Junction, behavior: BehaviorParameters) -> float:
    """s to leave after another driver. At an all-way stop, the more who could go, the longer."""
    if not (junction.all_way and behavior.takes_turns):
        return behavior.lag_margin
    others = len(_others_waiting(me, junction))
    margin = behavior.lag_margin + TURN_TAKING - lateness(behavior)
    return margin + (THREE_OTHERS if others >= ALL_OTHERS else 0.0)


def doubt(me: Vehicle, junction: Junction, behavior: BehaviorParameters) -> float:
    """s lost, with every approach of an all-way stop occupied, in making sure of one's turn."""
    crowded = (
        junction.all_way
        and behavior.takes_turns
        and len(_others_waiting(me, junction)) >= ALL_OTHERS
    )
    return THREE_OTHERS if crowded else 0.0


def hesitation(me: Vehicle, junction: Junction, behavior: BehaviorParameters) -> float:
    """s that a stopped driver waits on gaining the right. A busy intersection shortens it."""
    occupied = 0
    for lane in junction.lanes:
        if lane.vehicles and lane.end - lane.vehicles[0].x <= BUSY_LINE:
            occupied += 1
    quiet = 1.0 - (occupied - 1) / max(len(junction.lanes) - 1, 1)
    lane = me.lane
    full = max(1, min(FULL_LANE, int((lane.end - lane.start + 0.5 * BUSY_LINE) / BUSY_LINE)))
    present = 0
    for other in lane.vehicles:
        if lane.end - other.x > BUSY_LANE:
            break
        present += 1
    alone = max(0.0, min(1.0, (full - present) / max(full - 1, 1)))
    ease = max(0.0, min(1.0, alone * min(quiet, 1.0) + (1.0 - alone) * alone))
    wait = max(HESITANT * me.reaction * ease, behavior.hesitation - me.log.queue_delay)
    return max(0.0, min(wait, LONGEST_HESITATION, 2.0 * behavior.longest_reaction) - SLOWER_START)
