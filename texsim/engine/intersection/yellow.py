"""The decision to stop or go, made when the yellow comes on. `lateness.py` has second thoughts."""

import math
from typing import Final

from texsim.control.indication import PERMITTED
from texsim.engine.incidents.violations import ignores_yellow, try_to_beat_red
from texsim.engine.intersection.grants import can_stop_at_line, withdraw
from texsim.engine.intersection.lateness import dilemma_zone_of, stop_for_yellow, would_be_late
from texsim.engine.intersection.right_of_way import SLOW
from texsim.engine.motion.firm_stop import YELLOW_BRAKING, accepted_braking, stopping_distance
from texsim.engine.motion.free_driving import desired_speed_on
from texsim.engine.motion.safety_bound import reach
from texsim.engine.network import THROUGH, Lane, Path
from texsim.engine.parameters import BehaviorParameters
from texsim.engine.vehicle import Vehicle

ODDS_AT_EDGE: Final = 9.0
"""The odds of stopping are 1 to 9 at the near edge of the dilemma zone and 9 to 1 at the far."""
COUNTED_SPEED: Final = 0.2
"""Of the speed limit: slower drivers are not counted as having had a choice."""
SNEAKERS: Final = 2
"""Waiting turners who go as the green ends, as in the HCM."""
FADING: Final = 0.4
"""In place of the half in at²/2, since a queue's acceleration fades. Assumed."""
CERTAIN: Final = 50.0
"""Half zones from the middle, beyond which the odds would overflow."""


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
        self.right_of_way = vehicle.right_of_way


def chance_of_stopping(time_to_line: float, zone: tuple[float, float]) -> float:
    """A logistic curve through 10% and 90% at the two edges of a dilemma zone."""
    near, far = zone
    half_zone = 0.5 * (far - near)
    place = (time_to_line - near - half_zone) / half_zone
    return 1.0 / (1.0 + math.pow(ODDS_AT_EDGE, -max(-CERTAIN, min(place, CERTAIN))))


def _would_stop(me: Vehicle, to_line: float, behavior: BehaviorParameters) -> bool:
    if not behavior.yellow_curve:
        return stopping_distance(me, accepted_braking(me, YELLOW_BRAKING)) <= to_line
    if me.speed < SLOW:
        return True
    if me.path is not None and me.path.turn != THROUGH:
        # A turning driver knows that they will be slowing all the way to the line.
        turning = desired_speed_on(me, me.path)
        to_line *= max(1.0, 2.0 * me.speed / (me.speed + turning))
    if me.was_queued:
        used = me.lane.road.yellow_used
        if me.path is not None and me.path.gives_way:
            # Those who have waited for a gap use all of the yellow.
            used = max(used, me.path.usual_yellow)
        return to_line > used * (me.speed + FADING * used * me.acceleration)
    return me.yellow_quantile < chance_of_stopping(
        to_line / me.speed, dilemma_zone_of(me, behavior)
    )


def _is_setting_off(me: Vehicle, path: Path, behavior: BehaviorParameters) -> bool:
    """A turner who has only just found a gap counts among those who were waiting for one."""
    return behavior.reconsiders_yellow and path.gives_way and me.speed < SLOW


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
        if path in ended and not stopping and waiting == 0:
            try_to_beat_red(me, path, now)
        if path not in ended:
            stopping = stopping or (right_of_way is None and path.indication < PERMITTED)
        elif me.overrides is not None and (me.overrides.emergency or me.overrides.rail):
            continue
        elif ignores_yellow(me, path):
            # Nobody will wait for this driver, as they do for one who chose to go.
            if right_of_way is not None and right_of_way.on_green and can_stop_at_line(me):
                withdraw(me)
        elif right_of_way is None or _is_setting_off(me, path, behavior):
            near = lane.wait_line - me.x <= behavior.sneaker_range
            me.at_line.sneaking = near and path.gives_way and not stopping and waiting < SNEAKERS
            waiting += 1
            stopping = stopping or not me.at_line.sneaking
            if right_of_way is not None and not me.at_line.sneaking and can_stop_at_line(me):
                withdraw(me)
        else:
            early = max(0.0, path.since - now)
            to_line = lane.end - me.x - me.speed * early
            able = can_stop_at_line(me) and me.x + reach(me, 0.0, early) <= lane.wait_line
            free = not stopping and waiting == 0
            stops = able and (
                not free or _would_stop(me, to_line - lane.end + lane.wait_line, behavior)
            )
            if able and not stops and behavior.reconsiders_yellow:
                stops = would_be_late(right_of_way, now, behavior)
            if free and to_line > 0.0 and me.speed >= COUNTED_SPEED * lane.road.speed_limit:
                choices.append(YellowDecision(path, me, to_line / me.speed, not stops))
            if stops:
                stop_for_yellow(me, behavior)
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
