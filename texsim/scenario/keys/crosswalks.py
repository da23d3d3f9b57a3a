"""The keys of a crosswalk."""

from typing import Annotated

from pydantic import Field

from texsim.scenario.keys.fields import Flag, Number, Table, text_means, us
from texsim.scenario.keys.numbering import PhaseNumber
from texsim.scenario.keys.traffic import Headway
from texsim.scenario.units import LENGTH, PEDESTRIAN_FLOW, VELOCITY


class Crosswalk(Table):
    """A crosswalk and the people who use it. It lies just inside a leg's stop line, or behind a
    roundabout's yield line."""

    leg: Annotated[str, Field(max_length=100)] | None = None
    """The approach whose leg it crosses. Default: the crosswalk's own name."""
    slip_lane: Flag = False
    """Whether it crosses only the leg's slip lane. Default: a slip lane gets such a crosswalk,
    for everyone who uses the two that end on its island."""
    volume: Annotated[float, Number(PEDESTRIAN_FLOW, 0, 5000)] = 0.0
    """Pedestrians in both directions together."""
    phase: PhaseNumber | None = None
    """The phase whose walk they use. Default: the one phase with a `walk` that serves the
    traffic beside them. With no `[signal]` they cross as they come."""
    headway: Annotated[Headway, text_means("distribution")] | None = None
    """The distribution of the times between them. Default: "exponential"."""
    walking_speed: Annotated[float, Number(VELOCITY, 1, 15)] = us(4)
    """Their speed."""
    width: Annotated[float, Number(LENGTH, 4, 40)] = us(10)
    """Width of the crosswalk."""
    drivers_yield: Flag = True
    """If false, pedestrians call and use the walk but are in nobody's way."""
