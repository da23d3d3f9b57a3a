"""The Intelligent Driver Model of Treiber, Hennecke and Helbing (2000).

Its steady gap is (s0 + vT) / √(1 - (v/v0)⁴). Its A and b are the driver's usual acceleration and
braking.
"""

import math

from texsim.engine.following.model import LEAST_GAP, FollowingModel, Situation
from texsim.engine.motion.free_driving import desired_speed_at
from texsim.engine.vehicle import Vehicle


class Idm(FollowingModel):
    def __init__(self) -> None:
        super().__init__("idm")

    def acceleration(self, me: Vehicle, ahead: Situation) -> float:
        speed, rate = ahead.speed, me.usual_acceleration
        closing = speed * (speed - ahead.leader_speed) / (2.0 * math.sqrt(rate * me.usual_braking))
        wanted = me.standstill_gap + max(0.0, speed * ahead.time_gap + closing)
        crowding = wanted / max(ahead.gap + me.standstill_gap, LEAST_GAP)
        # The road's speed, since at a turn's own the steady gap would have no end.
        desired = desired_speed_at(me, me.lane.road.speed_limit)
        share = speed / (desired * me.keep_up_factor * me.commanded_factor)
        return rate * (1.0 - share * share * share * share - crowding * crowding)
