"""The interface of a car-following model. To add one, subclass it and list it in `catalog.py`."""

from __future__ import annotations

from typing import Final

from texsim.engine.vehicle import Vehicle

FEET_PER_METRE: Final = 1.0 / 0.3048
LEAST_GAP: Final = 0.1
"""ft or m, which keeps a division by a gap finite."""


class Situation:
    """What a follower sees, as of the middle of the plan that they are making."""

    def __init__(self) -> None:
        self.speed = 0.0
        self.leader_speed = 0.0
        self.leader_acceleration = 0.0
        self.gap = 0.0
        """ft between the bumpers, beyond the driver's standstill gap."""
        self.time_gap = 0.0
        """s that the driver wants here. It is what is fitted to the saturation flow."""


class FollowingModel:
    def __init__(self, name: str) -> None:
        self.name = name
        self.is_automated = False
        """Whether all of its vehicles drive alike."""

    def acceleration(self, me: Vehicle, ahead: Situation) -> float:
        """The most ft/s² that the leader allows; FAR if the driver is free."""
        raise NotImplementedError
