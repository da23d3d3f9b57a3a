"""Yardsticks: formulas and values of the Highway Capacity Manual, and of one field study.

They are kept apart from the model's own defaults on purpose, so that a slip in one shows.
Flows are in veh/h and times in s.
"""

import math
from typing import NamedTuple

STARTUP_LOST_TIME = 2.0
TURN_FACTORS = {"L": 1.0 / 1.05, "R": 1.0 / 1.18}
"""Of a protected turn's saturation flow."""
SNEAKERS = 2.0
"""Permitted lefts at the end of each green."""
ALL_WAY_HEADWAYS = {"alone": 3.9, "opposing": 4.7, "crossing": 5.8, "all": 9.6}
"""At a saturated one-lane approach, by which other approaches are loaded."""
YELLOW_BRAKING = {50: 9.9, 85: 12.9}
"""ft/s² by percentile, of first drivers to stop in a field study (doi:10.3141/2030-05)."""

ROUNDABOUT_CURVES = {
    (1, 1): [(1380.0, 0.00102)],
    (2, 1): [(1420.0, 0.00091)] * 2,
    (1, 2): [(1420.0, 0.00085)],
    (2, 2): [(1350.0, 0.00092), (1420.0, 0.00085)],
}
"""By entry and circulating lanes: each lane's A and B in the capacity A exp(-B v)."""


class Gaps(NamedTuple):
    critical: float
    follow_up: float

    def with_trucks(self, percent: float) -> "Gaps":
        """On a two-lane major road."""
        return Gaps(self.critical + percent / 100.0, self.follow_up + 0.9 * percent / 100.0)


PERMITTED_LEFT = Gaps(4.5, 2.5)
U_TURN = {"narrow": Gaps(6.9, 3.1), "wide": Gaps(6.4, 2.5), "six lanes": Gaps(5.6, 2.3)}
"""On four lanes with a median under 21 ft, or a wider one; and on six."""
GAPS = {
    "major left": {2: Gaps(4.1, 2.2), 4: Gaps(4.1, 2.2)},
    "minor right": {2: Gaps(6.2, 3.3), 4: Gaps(6.9, 3.3)},
    "minor through": {2: Gaps(6.5, 4.0), 4: Gaps(6.5, 4.0)},
    "minor left": {2: Gaps(7.1, 3.5), 4: Gaps(7.5, 3.5)},
}
"""At a crossroads, by the number of through lanes on the major road."""


def potential_capacity(conflicting: float, gaps: Gaps) -> float:
    if conflicting == 0.0:
        return 3600.0 / gaps.follow_up
    rate = conflicting / 3600.0
    return conflicting * math.exp(-rate * gaps.critical) / -math.expm1(-rate * gaps.follow_up)


def heavy_and_grade_factor(heavy: float, grade: float) -> float:
    """Of saturation flow, on the level or uphill; both are in percent."""
    return (100.0 - 0.78 * heavy - 0.31 * grade * grade) / 100.0


def signal_delay(load: float, capacity: float, green: float, cycle: float, hours: float) -> float:
    """d1 + d2 at an isolated pretimed signal. `load` is v/c, and `green` the effective green."""
    share = green / cycle
    uniform = 0.5 * cycle * (1.0 - share) ** 2 / (1.0 - min(1.0, load) * share)
    root = math.sqrt((load - 1.0) ** 2 + 4.0 * load / (capacity * hours))
    return uniform + 900.0 * hours * (load - 1.0 + root)


def permitted_left_capacity(
    opposing: float, saturation_flow: float, green: float, cycle: float
) -> float:
    """Filtering once the opposing queue has left at `saturation_flow`, and sneakers."""
    spare = saturation_flow - opposing
    clearing = opposing * (cycle - green) / spare if spare > 0.0 else green
    filtering = potential_capacity(opposing, PERMITTED_LEFT) * max(0.0, green - clearing)
    return (filtering + 3600.0 * SNEAKERS) / cycle
