"""Second thoughts at a yellow: a driver who would enter too long after it ends stops instead.

One who does enter on red takes the cross traffic by surprise.
"""

import math
from typing import Final

from texsim.control.indication import PERMITTED, RED
from texsim.engine.intersection.grants import withdraw
from texsim.engine.lanes.change import CREEP
from texsim.engine.motion.prediction import CRAWL, arrival
from texsim.engine.parameters import BehaviorParameters
from texsim.engine.vehicle import RightOfWay, Vehicle

TOLERATED: Final = 0.2
"""s: the mean of how late drivers will enter. Fitted to about 3 entries on red in 1,000."""
LATEST: Final = 2.0
"""s: nobody means to enter later. In the field, 95% of entries on red are within this."""
HEAVY_SHIFT: Final = 0.5
"""s farther from the line that the dilemma zone of a truck or bus lies. Assumed; field studies
agree only that they stop less readily."""
USUAL_MIDDLE: Final = 4.0
"""s: the middle of the default dilemma zone. Drivers whose own is later are that much bolder."""
FIRMEST: Final = 14.0
"""ft/s² that a driver will need to stop on second thoughts: about the field's 90th percentile."""
SNEAKING: Final = 0.6
"""s later still for a turner who has waited through the green. Assumed."""
STRANDED: Final = 150.0
"""s at the line after which a turner goes as the green ends, however late. Assumed."""


def dilemma_zone_of(me: Vehicle, behavior: BehaviorParameters) -> tuple[float, float]:
    """That of the driver's class, else that of the vehicle's, else the site's."""
    own = me.driver.dilemma_zone
    if own is None:
        own = me.vehicle_type.dilemma_zone
    if own is not None:
        return own
    near, far = behavior.dilemma_zone
    shift = HEAVY_SHIFT if me.vehicle_type.is_heavy else 0.0
    return near + shift, far + shift


def would_be_late(mine: RightOfWay, now: float, behavior: BehaviorParameters) -> bool:
    """Whether a driver would enter later than they can accept, and could still stop instead."""
    me, path = mine.vehicle, mine.path
    room = me.lane.wait_line - me.x
    if room < 0.0 or me.speed * me.speed > 2.0 * FIRMEST * room:
        return False
    if me.at_line.sneaking and me.lane.vehicles[0] is me and _is_stranded(me, now):
        # Where drivers must wait far back from the line, nobody would otherwise ever turn.
        return False
    near, far = dilemma_zone_of(me, behavior)
    bolder = max(0.0, 0.5 * (near + far) - USUAL_MIDDLE)
    if me.at_line.sneaking:
        bolder += SNEAKING
    tolerated = min(bolder - TOLERATED * math.log(1.0 - me.yellow_quantile), LATEST)
    red = path.since if path.indication == RED else path.green_ended + path.usual_yellow
    if me.was_queued:
        red = max(red, path.green_ended + me.lane.road.yellow_used)
    return now + _time_to_line(mine, now, behavior) > red + tolerated


def _is_stranded(me: Vehicle, now: float) -> bool:
    return me.speed < CREEP and now - me.at_line.since > STRANDED


def _time_to_line(mine: RightOfWay, now: float, behavior: BehaviorParameters) -> float:
    """A driver knows how they will drive, but judges those ahead only by their present pace."""
    ahead, mine.ahead = mine.ahead, None
    mine.predicted = -1.0
    time = arrival(mine, 0.0, now, behavior)[0]
    mine.ahead, mine.predicted = ahead, -1.0
    me = mine.vehicle
    if me.acceleration < 0.0:
        time = max(time, -mine.position() / max(me.speed, CRAWL))
    return time


def stop_for_yellow(me: Vehicle, behavior: BehaviorParameters) -> None:
    """One who is too near for their usual stop takes a moment to react, and then brakes firmly."""
    withdraw(me)
    to_line = me.lane.wait_line - me.x
    near = to_line <= me.speed * dilemma_zone_of(me, behavior)[1]
    me.at_line.brakes_firmly = near and not me.was_queued


def is_unseen(late: RightOfWay, mine: RightOfWay, now: float) -> bool:
    """Whether a driver who has a green is still unaware of one who is entering on red.

    They watch their own light, and react once the other is over the line. Until then only the
    safety bound keeps the two apart, so it is a close call and never a crash.
    """
    if not (late.on_green and mine.on_green) or late.path.indication != RED:
        return False
    if mine.path.indication < PERMITTED:
        return False
    if not late.entered:
        return late.position() < 0.0
    visit = late.vehicle.log.visits[-1]
    return visit.into_red >= 0.0 and now < visit.stop_line + mine.vehicle.reaction
