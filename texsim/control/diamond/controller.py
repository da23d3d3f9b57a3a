"""The Texas diamond controller as the rest of texsim sees it: its sequence, and its forecast."""

from texsim.control.bounds import Bounds
from texsim.control.diamond.forecast import bounds_of
from texsim.control.diamond.sequence import DiamondSequence


class DiamondController(DiamondSequence):
    def bounds(self, now: int) -> Bounds | None:
        return bounds_of(self, now)
