"""Wiedemann (1974): a driver acts only when a difference in gap or speed becomes noticeable.

The gap drifts between BX and EX times BX beyond the standstill gap, where BX = bx √v. Vissim's full
rules are not published; these follow the open descriptions. Inside, units are metres.
"""

import math
from typing import Final

from texsim.engine.bodies.swept_paths import FAR
from texsim.engine.following.model import FEET_PER_METRE, LEAST_GAP, FollowingModel, Situation
from texsim.engine.vehicle import Vehicle

REFERENCE_SPEED: Final = 10.0
"""m/s at which BX is the time gap's worth of road. Vissim's mean bx of 3.5 is then 1.11 s."""
EX: Final = 2.0
CX: Final = 40.0
OPENING: Final = 1.5
"""Opening is noticed at this multiple of the speed at which closing is."""
SIGHT: Final = 150.0
"""m."""
DRIFT: Final = 0.25
MAX_BRAKING: Final = 5.0
"""Both are m/s². All of these are within the ranges of the open versions."""


class Wiedemann74(FollowingModel):
    def __init__(self) -> None:
        super().__init__("wiedemann74")

    def acceleration(self, me: Vehicle, ahead: Situation) -> float:
        gap = ahead.gap / FEET_PER_METRE
        closing = (ahead.speed - ahead.leader_speed) / FEET_PER_METRE
        slower = min(ahead.speed, ahead.leader_speed) / FEET_PER_METRE
        leader = ahead.leader_acceleration / FEET_PER_METRE
        least = max(ahead.time_gap * math.sqrt(REFERENCE_SPEED * slower), LEAST_GAP)
        noticed = gap * gap / (CX * CX)
        is_near = gap < EX * least
        if is_near:
            noticed *= EX * EX
        if gap <= least:
            matching = 0.5 * max(closing, 0.0) * closing / max(gap, LEAST_GAP)
            rate = leader - matching - MAX_BRAKING * (least - gap) / least
        elif closing > noticed and gap < SIGHT:
            rate = leader - 0.5 * closing * closing / (gap - least)
        elif is_near and closing > -OPENING * noticed:
            rate = DRIFT if me.acceleration > 0.0 else -DRIFT
        else:
            return FAR
        return max(rate, -MAX_BRAKING) * FEET_PER_METRE
