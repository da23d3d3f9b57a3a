"""Conversion between the units of a file and the simulator's feet and seconds."""

from dataclasses import dataclass
from typing import Literal

System = Literal["us", "metric"]

METRES_PER_FOOT = 0.3048
INSIDE_DECIMALS = 6
"""Conversions are rounded so that 304.8 m is exactly 1,000 ft, and gives the same simulation."""
_DECIMALS = 9
"""A file's values keep more, so that they convert back to what they came from."""


@dataclass(frozen=True)
class Dimension:
    """A kind of quantity, and its unit in each system."""

    us: str
    metric: str
    metric_per_us: float = 1.0
    inside_per_us: float = 1.0

    def label(self, system: System) -> str:
        return self.us if system == "us" else self.metric

    def from_us(self, value: float, system: System) -> float:
        """A value in a US file's unit, in the unit of `system`."""
        return value if system == "us" else round(value * self.metric_per_us, _DECIMALS)

    def to_inside(self, value: float, system: System) -> float:
        """A file's value in feet and seconds."""
        us = value if system == "us" else value / self.metric_per_us
        return round(us * self.inside_per_us, INSIDE_DECIMALS)

    def from_inside(self, value: float, system: System) -> float:
        """A value in feet and seconds, as a file or a table of results gives it."""
        us = value / self.inside_per_us
        return round(us if system == "us" else us * self.metric_per_us, _DECIMALS)

    def show(self, value: float, system: System) -> str:
        """A value in feet and seconds, as words for a message: "45.7 m"."""
        return f"{round(self.from_inside(value, system), 1):,g} {self.label(system)}".strip()


LENGTH = Dimension("ft", "m", METRES_PER_FOOT)
SPEED = Dimension("mph", "km/h", 1.609344, 22.0 / 15.0)
VELOCITY = Dimension("ft/s", "m/s", METRES_PER_FOOT)
"""Speed as trajectories give it."""
ACCELERATION = Dimension("ft/s²", "m/s²", METRES_PER_FOOT)
WEIGHT = Dimension("lb", "kg", 0.45359237)
SECONDS = Dimension("s", "s")
DEGREES = Dimension("degrees", "degrees")
PERCENT = Dimension("%", "%")
FLOW = Dimension("veh/h", "veh/h")
PEDESTRIAN_FLOW = Dimension("ped/h", "ped/h")
HOURLY = Dimension("an hour", "an hour")
PLAIN = Dimension("", "")
