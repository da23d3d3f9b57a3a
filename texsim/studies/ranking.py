"""Which of several cases can be told from the best, allowing for how many were tried."""

import math
from collections.abc import Sequence
from statistics import fmean, stdev

Values = Sequence[float | None]
"""A measure, run by run; run k of every case had the same drivers."""
RISK = 0.05
NEGLIGIBLE = 0.001
"""The share of a measure within which two cases are level, however steadily they differ."""


def level_with(leader: int, cases: Sequence[Values]) -> list[int]:
    """The other cases that do not clearly differ from that one.

    The best of many equal cases differs from the worst by luck alone, so the risk of a false
    difference is shared out among all the pairs, as in Bonferroni's method.
    """
    risk = RISK / max(1, math.comb(len(cases), 2))
    others = (index for index in range(len(cases)) if index != leader)
    return [index for index in others if not _differ(cases[leader], cases[index], risk)]


def _differ(one: Values, other: Values, risk: float) -> bool:
    from scipy.special import stdtrit

    changes = [b - a for a, b in zip(one, other, strict=True) if a is not None and b is not None]
    if len(changes) < 2:
        return False
    if abs(fmean(changes)) <= NEGLIGIBLE * abs(fmean(a for a in one if a is not None)):
        return False
    t = float(stdtrit(len(changes) - 1, 1.0 - risk / 2))
    return abs(fmean(changes)) > t * stdev(changes) / math.sqrt(len(changes))
