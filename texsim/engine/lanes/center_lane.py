"""The second stage of a left turn by way of a two-way left-turn lane.

The driver has turned into that lane across the nearer stream. Nobody lets them out of it: they
need a gap in the farther stream, as at the sign.
"""

from typing import Final

from texsim.engine.intersection.gap_acceptance.critical_gap import ONE_STREAM
from texsim.engine.lanes.change import CREEP, place_in
from texsim.engine.network import Lane
from texsim.engine.vehicle import Vehicle

USUAL_GAP: Final = 5.5
"""s, for a path that has no critical gap: the HCM's for one stage of a crossing."""


def waits_for_gap(me: Vehicle, target: Lane) -> bool:
    """Whether a driver in such a lane has traffic too close behind in the lane beside."""
    if me.lane.storage == 0 or not me.taken:
        return False
    path = me.taken[-1]
    gap = path.critical_gap - (0.0 if path.gap_is_measured else ONE_STREAM)
    gap = gap if gap > 0.0 else USUAL_GAP
    place = place_in(target, me.x)
    if place < len(target.vehicles):
        lag = target.vehicles[place]
        return _is_too_close(me, lag, me.x - lag.x, gap)
    if target.feeder is not None:
        for coming in target.feeder.holders:
            behind = coming.length - coming.position() + me.x - target.start
            bound_here = coming.path.target is target and behind > 0.0
            if bound_here and _is_too_close(me, coming.vehicle, behind, gap):
                return True
    return False


def _is_too_close(me: Vehicle, lag: Vehicle, behind: float, gap: float) -> bool:
    """A driver who is already moving needs that much less. A crawling queue lets them in."""
    return lag.speed > CREEP and behind < gap * (lag.speed - me.speed)
