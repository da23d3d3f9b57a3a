"""The keys that only a diamond interchange has."""

from typing import Annotated, Literal

from texsim.scenario.keys.fields import Flag, Number, Table, one_of, us
from texsim.scenario.keys.timing import Interval
from texsim.scenario.units import DEGREES, LENGTH, PLAIN

Side = Literal["left", "right"]
SideWord = Annotated[Side, one_of(Side)]
Numbering = Literal["texas", "dallas"]


class Diamond(Table):
    """Makes the scenario a diamond interchange: two junctions along one arterial."""

    spacing: Annotated[float, Number(LENGTH, 40, 4000)] = us(300)
    """Distance between the centres of the two junctions."""
    bearing: Annotated[float, Number(DEGREES, 0, 360)] = 90.0
    """Compass heading from the left junction to the right one; 90 puts the left one in the west."""
    median: Annotated[float, Number(LENGTH, 0, 300)] = 0.0
    """Width of the median between the two directions of internal lanes."""


class TexasDiamond(Table):
    """The Texas diamond controller. Settings name pairs of phases by their Texas numbers."""

    figure: Annotated[int, Number(PLAIN, 3, 7, whole=True)] = 4
    """The sequence: 3 is three-phase, 4 is four-phase with overlaps, and 6 and 7 have one
    internal left turn leading and the other lagging."""
    numbering: Annotated[Numbering, one_of(Numbering)] = "texas"
    """The phases are 1, 2, 3, 5, 6 and 7 ("texas"), or in the same order 2, 4, 1, 5, 6 and 8."""
    permitted_lefts: Flag = True
    """Whether the internal left turns may also go on the overlap's green, giving way."""
    clearance_35: Interval = 5.0
    """How long 3+5 is held. In figure 3, 99 holds it until both phases are ready."""
    advance_17: Interval = 6.0
    """How long 1+7 lasts, from the yellow that leads into it."""
    advance_26: Interval = 6.0
    """How long 2+6 lasts, from the yellow that leads into it."""
    transfer_gap_2: Interval = 0.0
    """In figures 4, 6 and 7: when D2A takes over phase 2 from D2; 0 for never."""
    transfer_gap_7: Interval = 0.0
    """In figures 4, 6 and 7: when D7A takes over phase 7 from D7; 0 for never."""
    min_16: Interval = 4.0
    """Without `actuated_16`: the least that 1+6 lasts; 0 omits it."""
    max_16: Interval = 7.0
    """Without `actuated_16`: the most that 1+6 lasts."""
    advance_27: Interval = 6.0
    """Without `actuated_27`: how long 2+7 lasts."""
    d3_in_37: Flag = True
    """Option 1: whether D3 extends phase 3 in 3+7."""
    d13_in_37: Flag = True
    """Option 2: whether D13 extends phase 3 in 3+7."""
    d5_in_25: Flag = True
    """Option 3: whether D5 extends phase 5 in 2+5."""
    d56_in_25: Flag = True
    """Option 4: whether D56 extends phase 5 in 2+5."""
    prefer_3: Flag = False
    """Option 5, in figure 3: whether 2+7 is left for phase 3 rather than 1."""
    prefer_5: Flag = False
    """Option 6, in figure 3: whether 2+7 is left for phase 5 rather than 6."""
    actuated_16: Flag = True
    """Option A, in figures 6 and 7: whether 1+6 is an ordinary actuated pair."""
    actuated_27: Flag = True
    """Option B, in figures 6 and 7: whether 2+7 is an ordinary actuated pair."""
    skip_by_advance: Flag = False
    """Option C, in figures 6 and 7: whether an arterial phase is skipped through 1+7 or 2+6,
    rather than 3+5."""
