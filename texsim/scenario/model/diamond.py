"""The keys that only a diamond interchange has."""

from typing import Annotated, Literal

from texsim.scenario.model.fields import Number, Table, one_of, us
from texsim.scenario.units import DEGREES, LENGTH

Side = Literal["left", "right"]
SideWord = Annotated[Side, one_of(Side)]
Sign = Literal["none", "yield", "stop"]
Radius = Annotated[float, Number(LENGTH, 5, 300)]


class Diamond(Table):
    """Makes the scenario a diamond interchange: two junctions along one arterial."""

    spacing: Annotated[float, Number(LENGTH, 40, 4000)] = us(300)
    """Distance between the centres of the two junctions."""
    bearing: Annotated[float, Number(DEGREES, 0, 360)] = 90.0
    """Compass heading from the left junction to the right one; 90 puts the left one in the west."""
    median: Annotated[float, Number(LENGTH, 0, 300)] = 0.0
    """Width of the median between the two directions of internal lanes."""


class FreeUTurn(Table):
    """The roadway that a frontage road's "U" lane leads to, beside the internal lanes."""

    gap: Annotated[float, Number(LENGTH, 0, 300)] = us(6)
    """Distance between it and the outermost internal lane."""
    radius: Radius = us(25)
    """Radius of the inside edge where it leaves the frontage road."""
    exit_radius: Radius = us(25)
    """Radius of the inside edge where it joins the other frontage road."""
    merge_length: Annotated[float, Number(LENGTH, 40, 4000)] = us(150)
    """Length of the lane that it ends in, on the left of the other frontage road."""
    control: Annotated[Sign, one_of(Sign)] = "yield"
    """The sign at its far end."""
