"""The keys of a roundabout, and of a curve in a leg."""

from typing import Annotated

from texsim.scenario.keys.fields import Number, Shorthand, Table, us
from texsim.scenario.units import DEGREES, LENGTH, PLAIN

EVERY_ENTRY = "*"
_LANES = Number(PLAIN, 1, 2, whole=True)


def _by_entry(value: object) -> object:
    return value if isinstance(value, dict) else {EVERY_ENTRY: int(_LANES.check(value))}


class Roundabout(Table):
    """Makes the intersection a roundabout, at which every entry yields."""

    lanes: Annotated[dict[str, Annotated[int, _LANES]], Shorthand(_by_entry, "integer")] | None = (
        None
    )
    """The circulating lanes: 1 or 2, or those in front of each entry, as in `{ NB = 2, SB = 2 }`.
    Default: 1, and 2 where two lanes of an earlier entry pass."""
    diameter: Annotated[float, Number(LENGTH, 60, 400)] | None = None
    """Of the inscribed circle. Default: 140 ft with one lane and 180 ft with two, or more if the
    legs need it."""
    lane_width: Annotated[float, Number(LENGTH, 12, 30)] | None = None
    """Width of a circulating lane. Default: 18 ft for one, and 16 ft for each of two."""
    apron: Annotated[float, Number(LENGTH, 0, 60)] = us(15)
    """Width of the central island's rim, over which trailers may run, and the most that they
    get outside the outer curb."""


class Curve(Table):
    """A bend in a leg. The leg's `bearing` is that of the part beside the intersection."""

    radius: Annotated[float, Number(LENGTH, 100, 20000)]
    """Radius of the leg's centreline."""
    angle: Annotated[float, Number(DEGREES, -120, 120)]
    """How far inbound traffic turns; positive is to the right."""
    distance: Annotated[float, Number(LENGTH, 0, 4000)] = us(100)
    """Length of the straight between the curve and the stop line."""
