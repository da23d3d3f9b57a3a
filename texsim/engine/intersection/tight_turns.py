"""The original's drivers do not try a turn that their vehicle cannot steer, and go straight on."""

from typing import Final

from texsim.engine.network import THROUGH, Path, Road
from texsim.engine.vehicle import Vehicle

ROUNDING: Final = 1e-6
"""ft. Whole-foot sizes often meet the test exactly, and a computed radius must not spoil that."""
BOLD_ENCROACHMENT: Final = 10.0
ENCROACHMENT_OFFSET: Final = 7.0
"""A driver swings onto the next lane by the first times their aggressiveness, less the second, in
ft: 3 ft for an average driver (TEXAS Model)."""


def can_steer(me: Vehicle, path: Path) -> bool:
    """The original's test, in which a bolder driver encroaches farther on the next lane."""
    in_lane = path.radius + 0.5 * (path.source.width - me.width)
    space = in_lane + BOLD_ENCROACHMENT * me.aggressiveness - ENCROACHMENT_OFFSET
    return me.vehicle_type.turning_radius + 0.5 * me.width <= space + ROUNDING


def _straight_on(me: Vehicle, road: Road) -> Road | None:
    for lane in road.lanes:
        for path in lane.paths:
            if path.turn == THROUGH and path.admits[me.vehicle_type.index]:
                return path.target.road
    return None


def skip_tight_turn(me: Vehicle, road: Road) -> None:
    """On joining a road: give up the destination if no lane has a path to it that fits.

    A driver who cannot go straight on to an exit makes the turn all the same.
    """
    junction = road.junction
    if junction is None or me.stage + 1 >= len(me.route):
        return
    for lane in road.lanes:
        for path in lane.paths:
            leads_there = path.target.road.index == me.route[me.stage + 1]
            if leads_there and path.admits[me.vehicle_type.index] and can_steer(me, path):
                return
    route = me.route[: me.stage + 1]
    beyond = _straight_on(me, road)
    while beyond is not None and beyond.index not in route:
        route.append(beyond.index)
        beyond = _straight_on(me, beyond)
    if route in junction.routes:
        me.movement = junction.routes.index(route)
        me.route = route
