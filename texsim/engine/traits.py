"""What makes one driver differ from the next: their pedals, their gaps and their turning speed.

The spreads are standard deviations of logarithms. All are fitted to the 15th and 85th percentiles
of the field's figures, which docs/validation.md sets beside texsim's.
"""

import math
from typing import Final

from texsim.engine.motion.free_driving import apply_grade, desired_speed_at
from texsim.engine.network import Road
from texsim.engine.parameters import BehaviorParameters
from texsim.engine.vehicle import CAR_LENGTH, Vehicle

ACCELERATION: Final = 8.0
"""ft/s² that the average driver wants at rest, fitted to the field's starts."""
ENGINE_SHARE: Final = 0.6
"""The most of their vehicle's peak acceleration that drivers use. Assumed; it binds for trucks."""
BRAKING: Final = 6.6
"""ft/s² at which the average driver stops, fitted to the field's stops."""
BRAKE_SHARE: Final = 0.45
"""The most of their vehicle's peak braking that they plan on. Assumed; it binds for trucks."""
PEDAL_SPREAD: Final = 0.15
STANDSTILL_SPREAD: Final = 0.42
TIME_GAP_SPREAD: Final = 0.75
LEAST_GAP_FACTOR: Final = 0.3
"""Time gaps are skewed: this share of the mean is common to all, and the rest is spread."""
CAUTION: Final = 1.0 / math.sqrt(3.0)
MOST_CAUTION: Final = 2.1
"""A driver who stands far back and starts gently tends to follow far back too, so the time gap's
deviate is made of three, and held below this."""
TURN_SPREAD: Final = 0.12
LEAST_STANDSTILL_GAP: Final = 2.5
"""ft: the field's 5th percentile."""


class Deviates:
    """One driver's place in each spread, in standard deviations from the median."""

    def __init__(
        self, pedals: float, standstill_gap: float, time_gap: float, turn: float, lane: float
    ) -> None:
        self.pedals = pedals
        self.standstill_gap = standstill_gap
        self.time_gap = time_gap
        self.turn = turn
        self.lane = lane


def set_traits(me: Vehicle, deviates: Deviates, road: Road, behavior: BehaviorParameters) -> None:
    """Make a driver ready to enter by `road`."""
    model = me.driver.following
    spread = 0.0 if model is not None and model.is_automated else behavior.driver_spread
    apply_grade(me, road.grade)
    me.smooth = behavior.smooth
    me.desired_speed = desired_speed_at(me, road.speed_limit)
    vigour = me.aggressiveness * math.exp(spread * PEDAL_SPREAD * deviates.pedals)
    me.usual_acceleration = min(vigour * ACCELERATION, ENGINE_SHARE * me.max_acceleration)
    me.usual_acceleration *= road.start_vigour
    me.usual_braking = min(vigour * BRAKING, BRAKE_SHARE * me.max_braking)
    me.lane_plan.reluctance = 0.5 * (1.0 + math.erf(deviates.lane / math.sqrt(2.0)))
    me.turn_factor = math.exp(spread * TURN_SPREAD * deviates.turn)
    gap = behavior.standstill_gap * math.exp(spread * STANDSTILL_SPREAD * deviates.standstill_gap)
    if len(me.route) > 2:
        # Between two junctions room is short, and those behind count on everyone closing up.
        gap = min(gap, behavior.standstill_gap)
    me.standstill_gap = max(gap, LEAST_STANDSTILL_GAP)
    if me.driver.time_gap > 0.0:
        me.gap_factor = 0.0
        me.time_gap = me.driver.time_gap * me.aggressiveness
        return
    # Less half the variance, so that the mean time gap is the road's.
    width = spread * TIME_GAP_SPREAD
    caution = CAUTION * (deviates.time_gap + deviates.standstill_gap - deviates.pedals)
    varied = math.exp(width * (min(caution, MOST_CAUTION) - 0.5 * width))
    me.gap_factor = LEAST_GAP_FACTOR + (1.0 - LEAST_GAP_FACTOR) * varied
    if model is not None:
        me.gap_factor *= road.model_gaps.get(model.name, 1.0)
    me.time_gap = time_gap_for(me, road.time_gap, behavior)


def time_gap_for(me: Vehicle, average: float, behavior: BehaviorParameters) -> float:
    """A driver's time gap where that of the average car is `average` s."""
    return me.gap_factor * average + (behavior.truck_time_gap if me.length > CAR_LENGTH else 0.0)
