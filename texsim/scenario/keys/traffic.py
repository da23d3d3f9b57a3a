"""The keys that say who arrives on an approach, and when."""

from typing import Annotated

from texsim.scenario.keys.fields import (
    Number,
    Percent,
    Shares,
    Table,
    one_of,
    spelled,
    text_means,
)
from texsim.scenario.keys.lanes import TURNS
from texsim.scenario.site import Distribution
from texsim.scenario.units import FLOW, PLAIN, SECONDS, SPEED

WEEK = 7 * 86400
Speed = Annotated[float, Number(SPEED, 3, 120)]


def _turn_or_destination(name: str) -> str:
    name = name.strip()
    return name.upper() if name.upper() in TURNS else name


BY_TURN = spelled(_turn_or_destination)
Volumes = Annotated[dict[str, Annotated[float, Number(FLOW, 0, 20000)]], BY_TURN]


class Headway(Table):
    """How the times between an approach's arrivals vary. A string names the distribution."""

    distribution: Annotated[Distribution, one_of(Distribution)] = "exponential"
    """The distribution of headways; "exponential" gives random arrivals."""
    minimum: Annotated[float, Number(SECONDS, 0, 3600)] | None = None
    """For "shifted_exponential": the shortest headway, which must be below the mean."""
    shape: Annotated[float, Number(PLAIN, 0.1, 1000)] | None = None
    """For "gamma", and as a whole number for "erlang": mean² / variance."""
    sd: Annotated[float, Number(SECONDS, 0, 3600)] | None = None
    """For "lognormal" and "uniform": the standard deviation of the headway."""


class Traffic(Table):
    """The keys that an approach and each of its periods share."""

    volume: Volumes | None = None
    """Vehicles by turn letter, or by destination: `{ L = 80, T = 400 }`. Needed on every
    approach that has lanes."""
    heavy: Percent | None = None
    """Trucks and buses in the traffic. Default: 2, unless `mix` is given."""
    heavy_by_turn: Annotated[dict[str, Percent], BY_TURN] | None = None
    """Trucks and buses in the turns that differ from the approach, named as in `volume`:
    `{ R = 20 }`."""
    mix: Shares | None = None
    """The share of each vehicle class, by name, adding up to 100. It takes the place of `heavy`."""
    headway: Annotated[Headway, text_means("distribution")] | None = None
    """The distribution of headways on the whole approach. Default: "exponential"."""
    mean_speed: Speed | None = None
    """Mean desired speed. Default: the speed limit."""
    speed_85: Speed | None = None
    """85th-percentile desired speed. Default: 5 mph above the mean, or in a period as far above
    its mean as on the approach."""
    lane_shares: tuple[Percent, ...] | None = None
    """The traffic that enters in each lane, from the median, adding up to 100. Under
    "field", drivers keep that lane if it serves their turn. Default: each driver chooses."""
    median_lane_lefts: Percent | None = None
    """With `lane_shares`: left-turners who enter in the lane nearest the median. Default: 80."""
    curb_lane_rights: Percent | None = None
    """With `lane_shares`: right-turners who enter in the lane nearest the curb. Default: 80."""


class Period(Traffic):
    """A change of traffic. Keys that it leaves out keep the approach's own values."""

    start: Annotated[float, Number(SECONDS, 0, 2 * WEEK)]
    """When the period begins, from the start of warm-up. It lasts until the next one."""
