"""Adaptive cruise control with a constant time gap, as in Rajamani's Vehicle Dynamics and Control.

Its steady gap is the standstill gap and T v, and an error in it decays at one rate.
"""

from typing import Final

from texsim.engine.following.model import FollowingModel, Situation
from texsim.engine.parameters import BehaviorParameters
from texsim.engine.vehicle import Vehicle

GAIN: Final = 0.4
"""1/s: that rate, the textbook's."""


class Acc(FollowingModel):
    def __init__(self, behavior: BehaviorParameters) -> None:
        super().__init__("acc")
        self.is_automated = True
        self.hold = behavior.hold

    def acceleration(self, me: Vehicle, ahead: Situation) -> float:
        error = ahead.gap - ahead.time_gap * ahead.speed
        return (ahead.leader_speed - ahead.speed + GAIN * error) / max(ahead.time_gap, self.hold)
