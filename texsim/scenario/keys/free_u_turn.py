"""The keys of a free U-turn."""

from typing import Annotated, Literal

from texsim.scenario.keys.fields import Number, Table, one_of, us
from texsim.scenario.units import LENGTH

Sign = Literal["none", "yield", "stop"]
Radius = Annotated[float, Number(LENGTH, 5, 300)]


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
