"""The Highway Safety Manual's formulas for crashes a year at an intersection (first edition).

The values are second-hand, from the open-source package cpm. They leave out crashes with
pedestrians and cyclists at urban sites.
"""

import math
from typing import NamedTuple

Curve = tuple[float, float, float]
"""a, b and c of exp(a + b ln major + c ln minor), with each road's AADT."""


class Part(NamedTuple):
    """Crashes of one sort: all of them, and those with injury as a share or a curve."""

    total: Curve
    injury: Curve | float
    damage_only: Curve | None = None
    """Where given, the two curves are scaled to add up to the total."""


class Model(NamedTuple):
    parts: tuple[Part, ...]
    most_aadt: tuple[float, float]
    """On the major and the minor road, among the sites that it was fitted to."""
    left_lane: tuple[float, float] = (1.0, 1.0)
    right_lane: tuple[float, float] = (1.0, 1.0)
    """Factors on all crashes and on those with injury, for each approach that has such a lane."""
    most_lanes: tuple[int, int] = (0, 0)
    """How many approaches count, for left and for right."""
    night_share: float = 0.0


def _urban(
    parts: tuple[Part, Part],
    most_aadt: tuple[float, float],
    left: tuple[float, int],
    right: tuple[float, int],
    night_share: float,
) -> Model:
    factors = ((left[0], left[0]), (right[0], right[0]))
    return Model(parts, most_aadt, *factors, (left[1], right[1]), night_share)


MODELS = {
    "rural two-lane 3ST": Model(
        (Part((-9.86, 0.79, 0.49), 0.415),),
        (19_500, 4_300),
        (0.56, 0.56),
        (0.86, 0.86),
        (2, 2),
        0.260,
    ),
    "rural two-lane 4ST": Model(
        (Part((-8.56, 0.60, 0.61), 0.431),),
        (14_700, 3_500),
        (0.72, 0.72),
        (0.86, 0.86),
        (2, 2),
        0.244,
    ),
    "rural two-lane 4SG": Model(
        (Part((-5.13, 0.60, 0.20), 0.340),),
        (25_200, 12_500),
        (0.82, 0.82),
        (0.96, 0.96),
        (4, 4),
        0.286,
    ),
    "rural multilane 3ST": Model(
        (Part((-12.526, 1.204, 0.236), (-12.664, 1.107, 0.272)),),
        (78_300, 23_000),
        (0.56, 0.45),
        (0.86, 0.77),
        (1, 1),
        0.276,
    ),
    "rural multilane 4ST": Model(
        (Part((-10.008, 0.848, 0.448), (-11.554, 0.888, 0.525)),),
        (78_300, 7_400),
        (0.72, 0.65),
        (0.86, 0.77),
        (2, 2),
        0.273,
    ),
    "rural multilane 4SG": Model(
        (Part((-7.182, 0.722, 0.337), (-6.393, 0.638, 0.232)),), (43_500, 18_500)
    ),
    "urban 3ST": _urban(
        (
            Part((-13.36, 1.11, 0.41), (-14.01, 1.16, 0.30), (-15.38, 1.20, 0.51)),
            Part((-6.81, 0.16, 0.51), 0.31),
        ),
        (45_700, 9_300),
        (0.67, 2),
        (0.86, 2),
        0.238,
    ),
    "urban 4ST": _urban(
        (
            Part((-8.90, 0.82, 0.25), (-11.13, 0.93, 0.28), (-8.74, 0.77, 0.23)),
            Part((-5.33, 0.33, 0.12), 0.28),
        ),
        (46_800, 5_900),
        (0.73, 2),
        (0.86, 2),
        0.229,
    ),
    "urban 3SG": _urban(
        (
            Part((-12.13, 1.11, 0.26), (-11.58, 1.02, 0.17), (-13.24, 1.14, 0.30)),
            Part((-9.02, 0.42, 0.40), (-9.75, 0.27, 0.51), (-9.08, 0.45, 0.33)),
        ),
        (58_100, 16_400),
        (0.93, 3),
        (0.96, 2),
        0.235,
    ),
    "urban 4SG": _urban(
        (
            Part((-10.99, 1.07, 0.23), (-13.14, 1.18, 0.22), (-11.02, 1.02, 0.24)),
            Part((-10.21, 0.68, 0.27), (-9.25, 0.43, 0.29), (-11.34, 0.78, 0.25)),
        ),
        (67_700, 33_400),
        (0.90, 4),
        (0.96, 4),
        0.235,
    ),
}
"""3 and 4 are legs, ST is a stop on the minor road, and SG a signal."""
TWO_LANE_SKEW = {"rural two-lane 3ST": 0.0040, "rural two-lane 4ST": 0.0054}
MULTILANE_SKEW = {
    "rural multilane 3ST": ((0.016, 0.98), (0.017, 0.52)),
    "rural multilane 4ST": ((0.053, 1.43), (0.048, 0.72)),
}
LIGHTING = 0.38
"""The share of night crashes that it prevents."""
PROTECTED_LEFT, PROTECTED_PERMITTED_LEFT, NO_TURN_ON_RED = 0.94, 0.99, 0.98
"""For each such approach of an urban signal."""


class Features(NamedTuple):
    """The counts are of approaches."""

    left_lanes: int = 0
    right_lanes: int = 0
    protected_lefts: int = 0
    protected_permitted_lefts: int = 0
    no_turns_on_red: int = 0
    skew: float = 0.0
    """Degrees from a right angle."""
    lighting: bool = False


def base_crashes(site_type: str, major: float, minor: float) -> tuple[float, float]:
    """All crashes a year, and those with injury, at a site with no turn lanes, skew or lighting."""

    def yearly(curve: Curve) -> float:
        return math.exp(curve[0] + curve[1] * math.log(major) + curve[2] * math.log(minor))

    total = injury = 0.0
    for part in MODELS[site_type].parts:
        own = yearly(part.total)
        total += own
        if isinstance(part.injury, float):
            injury += part.injury * own
        elif part.damage_only is None:
            injury += yearly(part.injury)
        else:
            injury += own / (1.0 + yearly(part.damage_only) / yearly(part.injury))
    return total, injury


def modification_factor(site_type: str, has: Features, *, injury: bool = False) -> float:
    """The product of the crash modification factors, for all crashes or those with injury."""
    model = MODELS[site_type]
    factor = model.left_lane[injury] ** min(has.left_lanes, model.most_lanes[0])
    factor *= model.right_lane[injury] ** min(has.right_lanes, model.most_lanes[1])
    factor *= 1.0 - LIGHTING * model.night_share * has.lighting
    factor *= math.exp(TWO_LANE_SKEW.get(site_type, 0.0) * has.skew)
    if site_type in MULTILANE_SKEW:
        rise, base = MULTILANE_SKEW[site_type][injury]
        factor *= 1.0 + rise * has.skew / (base + rise * has.skew)
    if site_type in ("urban 3SG", "urban 4SG"):
        factor *= PROTECTED_LEFT**has.protected_lefts * NO_TURN_ON_RED**has.no_turns_on_red
        factor *= PROTECTED_PERMITTED_LEFT**has.protected_permitted_lefts
    return factor
