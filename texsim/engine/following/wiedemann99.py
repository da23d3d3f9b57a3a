"""Wiedemann 99, with Vissim's default constants. CC0 is the standstill gap and CC1 the time gap.

The gap drifts between CC0 + CC1 v and CC2 more than that. Inside, units are metres.
"""

from typing import Final

from texsim.engine.bodies.swept_paths import FAR
from texsim.engine.following.model import FEET_PER_METRE, LEAST_GAP, FollowingModel, Situation
from texsim.engine.vehicle import Vehicle

CC1: Final = 0.9
CC2: Final = 4.0
"""The default time gap in s, and the m of further gap that a driver puts up with. That shrinks with
a shorter time gap, or no time gap would give a high saturation flow."""
CC3: Final = 8.0
"""s before reaching that gap at which they start to slow."""
CC4: Final = 0.35
"""m/s of closing, or of opening, that they notice."""
CC6: Final = 11.44e-4
"""How that grows with the square of the gap."""
CC7: Final = 0.25
"""m/s² with which they drift."""
HARD_BRAKING: Final = 1.0
"""m/s² of the leader's, beyond which a driver judges the gap by their own speed."""


class Wiedemann99(FollowingModel):
    def __init__(self) -> None:
        super().__init__("wiedemann99")

    def acceleration(self, me: Vehicle, ahead: Situation) -> float:
        gap = ahead.gap / FEET_PER_METRE
        speed = ahead.speed / FEET_PER_METRE
        opening = ahead.leader_speed / FEET_PER_METRE - speed
        leader = ahead.leader_acceleration / FEET_PER_METRE
        own_speed = opening >= 0.0 or leader < -HARD_BRAKING
        near = ahead.time_gap * (speed if own_speed else speed + opening)
        far = near + CC2 * min(1.0, ahead.time_gap / CC1)
        bumpers = gap + me.standstill_gap / FEET_PER_METRE
        blur = CC6 * bumpers * bumpers
        opens = opening >= blur + (CC4 if speed > CC4 else 0.0)
        if gap <= near and not opens:
            rate = -CC7
            if opening < 0.0:
                rate = min(rate, leader - opening * opening / max(gap, LEAST_GAP))
        elif opening < -CC4 - blur and gap < far - CC3 * (opening + CC4):
            rate = -0.5 * opening * opening / (gap - near + LEAST_GAP)
        elif gap >= far:
            return FAR
        elif not opens:
            own = me.acceleration / FEET_PER_METRE
            rate = max(own, CC7) if own > 0.0 else -CC7
        else:
            rate = opening * opening / (far - gap) if gap > near else 0.0
        return rate * FEET_PER_METRE
