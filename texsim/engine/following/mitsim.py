"""MITSIM's three regimes, after Yang and Koutsopoulos (1996): free, following and emergency.

The time gap is the upper bound of the following regime. Within it, any gap is steady.
"""

from typing import Final

from texsim.engine.bodies.swept_paths import FAR
from texsim.engine.following.model import LEAST_GAP, FollowingModel, Situation
from texsim.engine.vehicle import Vehicle

LOWER_BOUND: Final = 0.5 / 1.36
"""Over the upper bound, by the values in Yang's thesis."""
SPEEDING_UP: Final = 0.5
SLOWING: Final = 1.25
"""The paper's sensitivities, whose exponents are -1 and -1, and 1 and 1."""
LEAST_SPEED: Final = 1.0
"""ft/s, which keeps the first of them finite at rest."""


class Mitsim(FollowingModel):
    def __init__(self) -> None:
        super().__init__("mitsim")

    def acceleration(self, me: Vehicle, ahead: Situation) -> float:
        speed = max(ahead.speed, LEAST_SPEED)
        opening = ahead.leader_speed - ahead.speed
        upper = ahead.time_gap * ahead.speed
        bumpers = max(ahead.gap + me.standstill_gap, LEAST_GAP)
        if ahead.gap > upper:
            return FAR
        if ahead.gap >= LOWER_BOUND * upper:
            return opening * (
                SPEEDING_UP * bumpers / speed if opening >= 0.0 else SLOWING * speed / bumpers
            )
        matching = 0.5 * opening * opening / bumpers if opening < 0.0 else 0.0
        return min(-me.usual_braking, ahead.leader_acceleration - matching)
