"""From the simulator's feet and seconds to the units that the scenario was written in."""

from typing import NamedTuple

from texsim.scenario.units import METRES_PER_FOOT


class OutputUnits(NamedTuple):
    length_name: str
    length: float
    """ft or m per ft; it also converts ft/s and ft/s²."""
    long_length: float
    """mi or km per ft."""

    @property
    def speed(self) -> float:
        """mph or km/h per ft/s."""
        return self.long_length * 3600.0


OUTPUT_UNITS = {
    "us": OutputUnits("ft", 1.0, 1.0 / 5280.0),
    "metric": OutputUnits("m", METRES_PER_FOOT, METRES_PER_FOOT / 1000.0),
}
