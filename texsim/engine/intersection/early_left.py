"""A left turn made ahead of the opposing queue, at the start of green."""

from typing import Final

from texsim.control.indication import PERMITTED
from texsim.engine.intersection.gap_acceptance.seeking import seek_gap
from texsim.engine.network import LEFT, Junction, Lane
from texsim.engine.parameters import BehaviorParameters
from texsim.engine.vehicle import Vehicle

QUICK_REACTION: Final = 0.25
"""s by which such a driver reacts sooner than the average, as in the TEXAS Model."""
NIMBLE: Final = 1.05
SHORT_CAR: Final = 18.0
"""The least responsiveness of their car, and its greatest length in ft, likewise."""


def turn_early(lane: Lane, junction: Junction, now: float, behavior: BehaviorParameters) -> None:
    """At the start of green, a quick driver in a quick car may turn left ahead of the queue."""
    if not lane.vehicles:
        return
    me = lane.vehicles[0]
    path = me.path
    if path is None or me.lane is not lane or me.right_of_way is not None or me.change is not None:
        return
    quick = (
        me.reaction <= behavior.mean_reaction - QUICK_REACTION
        and me.vehicle_type.responsiveness > NIMBLE
    )
    fresh = path.indication == PERMITTED and path.since >= now
    if quick and fresh and path.turn == LEFT and me.length <= SHORT_CAR and me.speed == 0.0:
        if not me.detained:
            seek_gap(me, junction, now, behavior)
        _insist(me)


def _insist(me: Vehicle) -> None:
    if me.right_of_way is not None:
        me.right_of_way.insists = True
