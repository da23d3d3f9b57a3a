"""Gazis, Herman and Rothery (1961): a driver answers the leader's relative speed, the more strongly
the faster and the closer they are.

The equation alone keeps whatever gap it starts with, so no saturation flow could be asked of it. A
weak spacing term, as in Helly (1959), draws the gap towards the driver's time gap.
"""

import math
from typing import Final

from texsim.engine.following.model import LEAST_GAP, FollowingModel, Situation
from texsim.engine.parameters import BehaviorParameters
from texsim.engine.vehicle import Vehicle

SPACING_GAIN: Final = 0.25
"""1/s: the rate at which an error in the gap is made good. Fitted to keep a platoon stable."""
RELAXING: Final = 2.5
"""ft/s²: the most that a driver brakes merely to regain their gap. Assumed."""
WALKING_PACE: Final = 5.0
"""ft/s. The equation gives no response at rest, so slower drivers respond as at this speed."""


def ghr_sensitivity(speed: float, gap: float, behavior: BehaviorParameters) -> float:
    """ft/s² with which a driver `gap` ft behind answers each ft/s of relative speed."""
    ratio = math.pow(speed, behavior.ghr_mu) / math.pow(gap, behavior.ghr_lambda)
    return behavior.ghr_alpha * ratio


class Ghr(FollowingModel):
    def __init__(self, behavior: BehaviorParameters) -> None:
        super().__init__("ghr")
        self.behavior = behavior

    def acceleration(self, me: Vehicle, ahead: Situation) -> float:
        speed, time_gap = ahead.speed, ahead.time_gap
        bumpers = max(ahead.gap + me.standstill_gap, LEAST_GAP)
        sensitivity = ghr_sensitivity(max(speed, WALKING_PACE), bumpers, self.behavior)
        # At short range the equation asks for more than it takes to keep the time gap.
        sensitivity = min(sensitivity, 1.0 / max(time_gap, self.behavior.hold))
        spacing = SPACING_GAIN * (ahead.gap - time_gap * speed) / max(time_gap, self.behavior.hold)
        closing = speed - ahead.leader_speed
        wanted = max(spacing, -RELAXING) - sensitivity * closing
        spare = ahead.gap - time_gap * ahead.leader_speed
        if closing > 0.0 and spare > 0.0:
            # Nor need anyone brake harder than matches the leader's speed by that gap.
            enough = ahead.leader_acceleration - 0.5 * closing * closing / spare
            wanted = max(wanted, min(enough, 0.0))
        if closing > 0.0 and wanted < -me.usual_braking:
            # Rather than brake hard, a driver gives up half of the gap for a while.
            room = max(ahead.gap - 0.5 * time_gap * ahead.leader_speed, LEAST_GAP)
            enough = ahead.leader_acceleration - 0.5 * closing * closing / room
            wanted = max(wanted, min(enough, -me.usual_braking))
        return wanted
