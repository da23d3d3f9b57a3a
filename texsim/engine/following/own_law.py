"""A user's own acceleration law, in place of a driver's following and free driving."""

from collections.abc import Callable
from typing import Final

from texsim.engine.bodies.swept_paths import FAR
from texsim.engine.vehicle import Vehicle

LEVELLING_TIME: Final = 1.0
"""s in which a vehicle makes up the last of its desired speed. Assumed."""


class OwnLaw:
    """One vehicle's. It is asked once in a step, about the nearest of those that it must follow."""

    def __init__(self, acceleration: Callable[[Vehicle | None, float], float]) -> None:
        self.acceleration = acceleration
        """ft/s², from the leader, if there is one, and the ft between their bumpers."""
        self.leader: Vehicle | None = None
        self.gap = FAR

    def forget_leader(self) -> None:
        self.leader = None
        self.gap = FAR

    def notice(self, leader: Vehicle, gap: float) -> None:
        if gap < self.gap:
            self.leader = leader
            self.gap = gap


def jerk_by_law(me: Vehicle, law: OwnLaw, step: float) -> float:
    """The jerk that gives the law's acceleration by the end of the step, if the engine can."""
    engine = me.max_acceleration * (1.0 - me.speed / me.vehicle_type.max_speed)
    wanted = max(-me.max_braking, min(law.acceleration(law.leader, law.gap), engine))
    return (wanted - me.acceleration) / step


def jerk_up_to_target(me: Vehicle, step: float) -> float:
    """The most jerk that will not carry a vehicle past its target speed."""
    short = me.target_speed - me.speed
    return (short / max(LEVELLING_TIME, 2.0 * step) - me.acceleration) / step
