"""The chance that a crash hurts a driver, from the change of velocity."""

import math
from typing import NamedTuple

from texsim.records import Crash
from texsim.scenario.units import SPEED

CURVES = ((-1.3925, 0.0815), (-6.9540, 0.1637), (-8.9819, 0.1603))
"""The logistic curves of NHTSA's report DOT HS 813 219 for all crashes, against delta-v in mph."""


class Risk(NamedTuple):
    injury: float
    """MAIS 1 or worse."""
    serious: float
    """MAIS 3 or worse."""
    fatal: float


def occupant_risk(delta_v: float) -> Risk:
    """`delta_v` is in ft/s."""
    mph = SPEED.from_inside(delta_v, "us")
    return Risk(*(1.0 / (1.0 + math.exp(-a - b * mph)) for a, b in CURVES))


def crash_risk(crash: Crash, bicycles: set[int]) -> Risk | None:
    """For either of the two drivers. None with a pedestrian or a cyclist, for whom curves that
    were fitted to people inside cars would be far too low."""
    if crash.kind == "pedestrian" or not bicycles.isdisjoint(crash.vehicles):
        return None
    one, two = map(occupant_risk, crash.delta_v)
    return Risk(*(1.0 - (1.0 - a) * (1.0 - b) for a, b in zip(one, two, strict=True)))
