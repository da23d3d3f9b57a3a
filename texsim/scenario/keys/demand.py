"""The keys that change the traffic of every approach."""

from typing import Annotated

from texsim.scenario.keys.fields import Number, Table
from texsim.scenario.units import PERCENT, PLAIN


class Demand(Table):
    """Growth and peaking, on top of the approaches' volumes."""

    growth: Annotated[float, Number(PERCENT, -100, 500)] = 0.0
    """The rise in every vehicle volume, periods included, over all the years together: 2% a
    year for five years is 10.4. Trips that are `added` do not grow."""
    phf: Annotated[float, Number(PLAIN, 0.25, 1)] | None = None
    """The peak hour factor. Each measured hour keeps its volumes, and its peak quarter hour flows
    at volume / `phf`. Default: traffic is even, or as the periods give it."""
