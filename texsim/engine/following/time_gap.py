"""Following at a constant time gap."""

from typing import Final

from texsim.engine.following.ghr import brake_towards, ghr_acceleration, stop_behind_braking_leader
from texsim.engine.parameters import BehaviorParameters
from texsim.engine.vehicle import Vehicle

GAP_GAIN: Final = 0.3
"""1/s: the rate at which a driver who keeps a time gap makes good an error in it."""
PEDAL_LAG: Final = 0.4
"""s in which such a driver reaches the acceleration that they want. Under half the time gap, it
lets a platoon damp a disturbance."""
URGING_TIME: Final = 2.0
"""s beyond the time gap within which a leader notices that they are holding someone up."""
URGED_FOR: Final = 5.0
NOTICED_BRAKING: Final = 0.5
"""ft/s²: such a driver ignores a closing rate for which GHR asks less."""


def keep_time_gap(me: Vehicle, leader: Vehicle, gap: float, behavior: BehaviorParameters) -> None:
    """Hold a constant time gap, as real queues do when they discharge; GHR brakes when closing."""
    time_gap = me.time_gap / me.aggressiveness
    closing = me.speed - leader.speed
    error = gap - time_gap * me.speed
    if error < URGING_TIME * me.speed and me.speed_factor > leader.speed_factor:
        leader.tailgated_until = me.clock + URGED_FOR
    if me.time_gap_reduction != 0.0:
        time_gap_reduction = me.time_gap_reduction / me.aggressiveness
        error += time_gap_reduction * min(me.speed, me.reduction_speed)
        time_gap -= time_gap_reduction if me.speed < me.reduction_speed else 0.0
    wanted = max((GAP_GAIN * error - closing) / time_gap, -0.5 * me.max_braking)
    lag = max(PEDAL_LAG / me.pedal_rate, behavior.step)
    me.jerk_cap = min(me.jerk_cap, (wanted - me.acceleration) / lag)
    if closing > 1.0 and gap > 3.0:
        if stop_behind_braking_leader(me, leader, gap):
            return
        # At short range GHR asks far more than it takes to match the leader's speed in time.
        enough = min(leader.acceleration, 0.0) - closing * closing / gap
        if enough - me.acceleration < me.jerk_cap:
            braking = ghr_acceleration(me, leader.speed, gap, behavior)
            if braking < -NOTICED_BRAKING:
                brake_towards(me, max(braking, enough))
