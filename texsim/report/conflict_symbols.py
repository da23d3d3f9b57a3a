"""How a conflict is marked on a map."""

from geopro.drawing.sheet import regular
from geopro.layout import Point

SYMBOLS = {"rear end": ("#0072b2", 12), "lane change": ("#e69f00", 4), "crossing": ("#c8202a", 3)}
"""A colour and a number of sides, so that the types can be told apart in grey as well."""


def symbol(kind: str, centre: Point, ttc: float, threshold: float) -> list[Point]:
    """Its corners in pixels. The shorter the time to collision, the larger."""
    sides = SYMBOLS[kind][1]
    radius = 3.5 + 4.5 * (1.0 - ttc / threshold)
    return regular(centre, radius * (1.0 + 4.5 / sides**2), sides)
