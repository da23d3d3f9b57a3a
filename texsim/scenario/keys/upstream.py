"""The keys of the signal that sends an approach its platoons."""

from typing import Annotated

from texsim.scenario.keys.fields import Number, Percent, Table
from texsim.scenario.units import LENGTH, SECONDS


class Upstream(Table):
    """The signal before an approach. Its queues leave as platoons, which spread out on the way."""

    distance: Annotated[float, Number(LENGTH, 100, 15000)]
    """From its stop line to this approach's."""
    cycle: Annotated[float, Number(SECONDS, 10, 600)]
    """Its cycle."""
    green: Annotated[float, Number(SECONDS, 2, 600)]
    """The length of the green that sends the platoon."""
    offset: Annotated[float, Number(SECONDS, 0, 3600)] = 0.0
    """When that green starts, from the start of warm-up, as a timing plan's `offset` is counted."""
    share: Percent = 85.0
    """The approach's traffic that leaves in that green. The rest turns in during the red."""
