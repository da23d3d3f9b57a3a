"""The MUTCD's volumes, in veh/h. docs/warrants.md says where each comes from."""

from typing import NamedTuple

Lanes = tuple[int, int]
"""On each approach of the major street and of the minor street; 2 stands for two or more."""

FAST_STREET = 40.0
"""mph. Above it, the volumes may be cut to 70%."""
REDUCED = 70
"""Percent."""
COMBINED = {100: 80, REDUCED: 56}
"""The column of Table 4C-1 for conditions A and B together, by that for either alone."""

_TABLE_4C_1 = {
    # The major street with one lane and with more, then the minor street likewise.
    "A": ((500, 600), (150, 200)),
    "B": ((750, 900), (75, 100)),
}


def eight_hour_volumes(condition: str, lanes: Lanes, percent: int) -> tuple[int, int]:
    """Of the major and the minor street. The table rounds halves up."""
    major, minor = _TABLE_4C_1[condition]
    return (major[lanes[0] - 1] * percent + 50) // 100, (minor[lanes[1] - 1] * percent + 50) // 100


class Curve(NamedTuple):
    """A parabola fitted to a figure, which the MUTCD gives no equation for."""

    constant: float
    linear: float
    quadratic: float
    knee: float
    """The major volume from which the floor holds; beyond it the parabola would turn upward."""
    floor: float

    def minor(self, major: float) -> float:
        fitted = self.constant + self.linear * major + self.quadratic * major**2
        return self.floor if major >= self.knee else max(self.floor, fitted)


CURVE_ERROR = 15.0
"""The most by which a fit misses the 69 points that FHWA describes on Figures 4C-3 and 4C-4."""
FOUR_HOUR_FIGURES = {100: "4C-1", REDUCED: "4C-2"}
PEAK_HOUR_FIGURES = {100: "4C-3", REDUCED: "4C-4"}
CURVES: dict[str, dict[Lanes, Curve]] = {
    "4C-1": {
        (1, 1): Curve(550.227, -0.699651, 2.46270e-4, 1092, 80),
        (2, 1): Curve(651.506, -0.748375, 2.40228e-4, 1340, 80),
        (1, 2): Curve(651.506, -0.748375, 2.40228e-4, 1118, 115),
        (2, 2): Curve(879.232, -1.011380, 3.25308e-4, 1295, 115),
    },
    "4C-2": {
        (1, 1): Curve(377.227, -0.679350, 3.50105e-4, 782, 60),
        (2, 1): Curve(460.538, -0.763581, 3.59102e-4, 940, 60),
        (1, 2): Curve(460.538, -0.763581, 3.59102e-4, 797, 80),
        (2, 2): Curve(613.778, -0.989368, 4.37743e-4, 890, 80),
    },
    "4C-3": {
        (1, 1): Curve(745.652, -0.754887, 2.17030e-4, 1516, 100),
        (2, 1): Curve(837.594, -0.721951, 1.72025e-4, 1759, 100),
        (1, 2): Curve(837.594, -0.721951, 1.72025e-4, 1461, 150),
        (2, 2): Curve(1060.541, -0.889969, 2.06000e-4, 1672, 150),
    },
    "4C-4": {
        (1, 1): Curve(520.012, -0.764756, 3.25055e-4, 1054, 75),
        (2, 1): Curve(593.387, -0.747150, 2.62383e-4, 1196, 75),
        (1, 2): Curve(593.387, -0.747150, 2.62383e-4, 1040, 100),
        (2, 2): Curve(771.843, -0.981722, 3.49892e-4, 1183, 100),
    },
}

# Warrant 3, part A. It has no 70% values.
STOPPED_DELAY = {1: 4.0, 2: 5.0}
"""Vehicle-hours on one minor approach, by its lanes."""
DELAYED_VOLUME = {1: 100, 2: 150}
"""On that approach."""
ENTERING_VOLUME = {3: 650, 4: 800}
"""By the number of approaches."""

ALL_WAY_STOP_VOLUMES = (300, 200)
"""On both major and on both minor approaches, in each of eight hours (2023 edition, 2B.16)."""
ALL_WAY_STOP_CRASHES = {3: (4, 5), 4: (5, 6)}
"""By the number of legs: correctable crashes in 12 months, or in 36 (2023 edition, 2B.13)."""
