"""Gipps (1981): a driver goes no faster than lets them stop behind a leader who brakes.

They take the leader to brake as they do, so the steady gap is the standstill gap and 1.5 τ v. The
reaction time τ is therefore two thirds of the time gap.
"""

import math
from typing import Final

from texsim.engine.following.model import FEET_PER_METRE, FollowingModel, Situation
from texsim.engine.parameters import BehaviorParameters
from texsim.engine.vehicle import Vehicle

BRAKING: Final = 3.4 * FEET_PER_METRE
"""ft/s²: Gipps's B, twice his mean acceleration."""
REACTIONS: Final = 1.5
"""The reaction time, and half as much again for safety."""


class Gipps(FollowingModel):
    def __init__(self, behavior: BehaviorParameters) -> None:
        super().__init__("gipps")
        self.hold = behavior.hold

    def acceleration(self, me: Vehicle, ahead: Situation) -> float:
        reaction = ahead.time_gap / REACTIONS
        lost = BRAKING * reaction
        room = BRAKING * (2.0 * ahead.gap - ahead.speed * reaction)
        square = lost * lost + room + ahead.leader_speed * ahead.leader_speed
        safe_speed = math.sqrt(max(0.0, square)) - lost
        return (safe_speed - ahead.speed) / max(reaction, self.hold)
