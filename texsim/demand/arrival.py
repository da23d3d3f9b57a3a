"""What demand hands to the simulation: one driver-vehicle unit at the edge of the site."""

from collections.abc import Sequence
from typing import NamedTuple

WIDEST_DEVIATE = 2.3
"""Standard deviations within which traits are held, so that no driver is absurd."""


class Arrival(NamedTuple):
    time: float
    """s from the start of warm-up."""
    movement: int
    vehicle_class: int
    driver_class: int
    """The three are indices into the site's lists."""
    desired_speed: float
    """ft/s on the inbound road."""
    lane: int
    """The entry lane, counted from 0 at the median; -1 lets the driver choose."""
    yellow_quantile: float
    """Uniform on (0, 1): the driver's place on the stop-or-go curve at yellow."""
    traits: Sequence[float] = (0.0, 0.0, 0.0, 0.0, 0.0)
    """Standard normal: the driver's pedals, standstill gap, time gap, turns and lane choice."""
