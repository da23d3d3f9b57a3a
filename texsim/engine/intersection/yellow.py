"""The decision to stop or go, made when the yellow comes on."""

import math
from typing import Final

from texsim.control.indication import PERMITTED
from texsim.engine.incidents.violations import ignores_yellow
from texsim.engine.intersection.grants import can_stop_at_line, withdraw
from texsim.engine.intersection.right_of_way import SLOW
from texsim.engine.motion.free_driving import desired_speed_at
from texsim.engine.motion.safety_bound import reach
from texsim.engine.motion.stopping import YELLOW_BRAKING, accepted_braking, stopping_distance
from texsim.engine.network import THROUGH, Lane, Path
from texsim.engine.parameters import BehaviorParameters
from texsim.engine.vehicle import Vehicle

ODDS_AT_EDGE: Final = 9.0
"""The odds of stopping are 1 to 9 at the near edge of the dilemma zone and 9 to 1 at the far."""
COUNTED_SPEED: Final = 0.2
"""Of the speed limit: slower drivers are not counted as having had a choice."""
SNEAKERS: Final = 2


class YellowDecision:
    """What one driver did about a yellow."""

    def __init__(self, path: Path, vehicle: Vehicle, time_to_line: float, went: bool) -> None:
        self.time = path.since
        self.vehicle = vehicle
        self.road = vehicle.lane.road.index
        self.speed = vehicle.speed
        self.path = path
        self.time_to_line = time_to_line
        self.went = went


def chance_of_stopping(time_to_line: float, behavior: BehaviorParameters) -> float:
    """A logistic curve through 10% and 90% at the two edges of the dilemma zone."""
    near, far = behavior.dilemma_zone
    half_zone = 0.5 * (far - near)
    place = (time_to_line - near - half_zone) / half_zone
    return 1.0 / (1.0 + math.pow(ODDS_AT_EDGE, -max(-50.0, min(place, 50.0))))


def _would_stop(me: Vehicle, to_line: float, behavior: BehaviorParameters) -> bool:
    if not behavior.yellow_curve:
        return stopping_distance(me, accepted_braking(me, YELLOW_BRAKING)) <= to_line
    if me.speed < SLOW:
        return True
    if me.path is not None and me.path.turn != THROUGH:
        # A turning driver knows that they will be slowing all the way to the line.
        turning = desired_speed_at(me, me.path.speed_limit)
        to_line *= max(1.0, 2.0 * me.speed / (me.speed + turning))
    if me.was_queued:
        used = me.lane.road.yellow_used
        return to_line > used * (me.speed + 0.4 * used * me.acceleration)
    return me.yellow_quantile < chance_of_stopping(to_line / me.speed, behavior)


def end_green(
    lane: Lane,
    ended: list[Path],
    now: float,
    behavior: BehaviorParameters,
    choices: list[YellowDecision],
) -> None:
    """Let each driver in a lane answer the end of green on the paths `ended`.

    Vehicles are where they were at `now`; the signal changed during the step that follows.
    """
    stopping = False
    waiting = 0
    for me in lane.vehicles:
        path, right_of_way = me.path, me.right_of_way
        if me.lane is not lane or path is None:
            continue
        if path not in ended:
            stopping = stopping or (right_of_way is None and path.indication < PERMITTED)
        elif me.overrides is not None and (me.overrides.emergency or me.overrides.rail):
            continue
        elif ignores_yellow(me, path):
            # Nobody will wait for this driver, as they do for one who chose to go.
            if right_of_way is not None and right_of_way.on_green and can_stop_at_line(me):
                withdraw(me)
        elif right_of_way is None:
            near = lane.wait_line - me.x <= behavior.sneaker_range
            me.at_line.sneaking = near and path.gives_way and not stopping and waiting < SNEAKERS
            waiting += 1
            stopping = stopping or not me.at_line.sneaking
        else:
            early = max(0.0, path.since - now)
            to_line = lane.end - me.x - me.speed * early
            able = can_stop_at_line(me) and me.x + reach(me, 0.0, early) <= lane.wait_line
            free = not stopping and waiting == 0
            stops = able and (
                not free or _would_stop(me, to_line - lane.end + lane.wait_line, behavior)
            )
            if free and to_line > 0.0 and me.speed >= COUNTED_SPEED * lane.road.speed_limit:
                choices.append(YellowDecision(path, me, to_line / me.speed, not stops))
            if stops:
                withdraw(me)
                stopping = True


def end_protection(path: Path) -> None:
    """An arrow has given way to a circular green with no yellow. Who can stop now needs a gap."""
    lane = path.source
    for me in lane.vehicles:
        easily = (
            stopping_distance(me, accepted_braking(me, YELLOW_BRAKING)) <= lane.wait_line - me.x
        )
        if me.lane is lane and me.path is path and easily and can_stop_at_line(me):
            withdraw(me)
