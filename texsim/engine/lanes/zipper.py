"""Merging in turn where a lane ends.

Drivers in both lanes keep behind whoever is next ahead in either. They may begin side by side, and
drop back gradually, so that each gap is open before the one who merges has to brake for the end.
"""

import math
from typing import Final

from texsim.engine import reasons
from texsim.engine.following.leader import QUICKEST, follow
from texsim.engine.lanes.change import SKEW
from texsim.engine.lanes.choice import closes_ahead
from texsim.engine.motion.smooth import FIRM_STOP, SETTLING_TIME, TURN_BRAKING
from texsim.engine.network import Path
from texsim.engine.parameters import BehaviorParameters
from texsim.engine.vehicle import Vehicle

MERGING_RANGE: Final = 450.0
"""ft from the end of a lane within which drivers merge in turn. Assumed."""
MOST_BRAKING: Final = 8.0
"""ft/s² beyond which nobody brakes for a vehicle in another lane. Assumed."""
LET_IN_GAP: Final = 5.0
"""ft beyond the usual that a driver leaves to let another in. Assumed."""
MERGING_GAP: Final = 0.4
"""The share of their time gap that drivers open for a merge. They regain the rest after it.
Fitted to a merge that serves about a lane's saturation flow."""
OPEN_EARLY: Final = 1.0
SOONEST: Final = 1.5
LATEST: Final = 8.0
"""s: how long before it is needed a gap should be open, and the least and the most time that a
driver takes to open it. Assumed."""
PASSING_SPEED: Final = 10.0
IN_VIEW: Final = 150.0
"""ft/s by which a driver comes up faster than the traffic that they must join, if its tail is
within that many ft of the junction. Assumed."""


def is_merging(me: Vehicle) -> bool:
    near = me.smooth and me.last_chance - me.x < MERGING_RANGE
    return near and me.lane.storage == 0 and closes_ahead(me.lane, me.x)


def fall_in(me: Vehicle, leader: Vehicle, gap: float, behavior: BehaviorParameters) -> None:
    """Follow one who is in another lane, and so is no reason to brake hard."""
    before = me.jerk_cap
    follow(me, leader, gap, behavior)
    me.jerk_cap = min(before, max(me.jerk_cap, (-MOST_BRAKING - me.acceleration) / behavior.hold))


def _time_left(merger: Vehicle) -> float:
    """s until a driver who has not merged must start to brake for the end of the lane."""
    braking = 0.5 * merger.speed / (FIRM_STOP * merger.usual_braking)
    return (merger.last_chance - merger.x) / max(merger.speed, 1.0) - braking


def keep_turn(me: Vehicle, front: Vehicle, merger: Vehicle, behavior: BehaviorParameters) -> None:
    """Drop back behind `front`, who is in the other lane. `merger` is one of the two."""
    gap = front.x - front.length - me.x - SKEW * (me.width + front.width) - LET_IN_GAP
    if front.speed == 0.0:
        fall_in(me, front, gap + me.standstill_gap, behavior)
        return
    spare = gap - MERGING_GAP * me.time_gap * front.speed
    time = max(SOONEST, min(_time_left(merger) - OPEN_EARLY, LATEST))
    speed = max(0.0, front.speed + spare / time)
    wanted = max(front.acceleration + (speed - me.speed) / SETTLING_TIME, -MOST_BRAKING)
    jerk = max((wanted - me.acceleration) / behavior.hold, -QUICKEST * me.critical_jerk)
    me.jerk_cap = min(me.jerk_cap, jerk)
    reasons.note(me, reasons.FOLLOWING, front.number)


def can_give_turn(me: Vehicle, merger: Vehicle) -> bool:
    """Whether a driver can stay behind one who merges, even if that one halts at the lane's end."""
    room = merger.last_chance - merger.length - SKEW * (me.width + merger.width) - me.x
    closing = max(0.0, me.speed - merger.speed)
    return room - LET_IN_GAP >= closing * (me.speed + merger.speed) / (2.0 * MOST_BRAKING)


def ease_off(me: Vehicle, path: Path) -> None:
    """A driver bound for a lane that soon ends comes up no faster than they can fall in."""
    lane = path.target
    ends_soon = closes_ahead(lane, lane.start) and lane.closed_from - lane.start < MERGING_RANGE
    if not (me.smooth and ends_soon) or lane.storage > 0:
        return
    to_lane = max(
        0.0,
        path.source.end + path.length_for(me.vehicle_type.shape) - me.x - me.speed * SETTLING_TIME,
    )
    for beside in lane.road.lanes:
        if abs(beside.number - lane.number) == 1 and beside.vehicles:
            last = beside.vehicles[-1]
            if last.x - beside.start < IN_VIEW:
                speed = last.speed + PASSING_SPEED
                slowing = 2.0 * TURN_BRAKING * me.usual_braking * to_lane
                me.target_speed = min(me.target_speed, math.sqrt(speed * speed + slowing))
                reasons.note(me, reasons.SEEKING_LANE, beside.number + 1)
