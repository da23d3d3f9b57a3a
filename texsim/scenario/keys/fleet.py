"""The keys of vehicle and driver classes."""

from typing import TYPE_CHECKING, Annotated

from pydantic import Field

from texsim.scenario.keys.behavior import kind_of
from texsim.scenario.keys.fields import Number, Percent, Shares, Table
from texsim.scenario.keys.lanes import TypeWord
from texsim.scenario.profiles import KEYS
from texsim.scenario.units import ACCELERATION, LENGTH, PLAIN, SECONDS, SPEED, WEIGHT

Factor = Annotated[float, Number(PLAIN, 0.5, 1.5)]
Rating = Annotated[float, Number(ACCELERATION, 1, 30)]
Width = Annotated[float, Number(LENGTH, 1, 16)]
TravelTime = Annotated[float, Number(SECONDS, 0.5, 15)]
if TYPE_CHECKING:
    Following = str
else:
    Following = kind_of(KEYS["following"])
UnitPoint = Annotated[float, Number(LENGTH, 0, 300)]


class Unit(Table):
    """One rigid part of a vehicle. Its points are measured back from its front."""

    length: Annotated[float, Number(LENGTH, 2, 300)]
    """Length of the unit."""
    width: Width | None = None
    """Width of the unit. Default: the vehicle's."""
    front_point: UnitPoint | None = None
    """The steering axle, or the coupling of a towed unit. Default: a fifth of the length, up to
    3 ft."""
    rear_point: UnitPoint | None = None
    """The rear axle. Default: three quarters of the length."""
    hitch_point: UnitPoint | None = None
    """Where the next unit attaches. Default: the rear axle, or 0 on the last unit."""


class VehicleClass(Table):
    """A class of vehicle. Keys left out keep the values of the built-in class that it is like."""

    like: str | None = None
    """The built-in class to start from. Default: the one of the same name, or else
    "medium_car"."""
    type: TypeWord | None = None
    """What a lane's `users` admits or refuses. Trucks and buses are the `heavy` traffic."""
    length: Annotated[float, Number(LENGTH, 2, 1000)] | None = None
    """Overall length. With `units`, it follows from them."""
    width: Width | None = None
    """Overall width. With `units`, that of the widest."""
    height: Annotated[float, Number(LENGTH, 1, 25)] | None = None
    """Overall height; it does not affect driving."""
    weight: Annotated[float, Number(WEIGHT, 20, 40_000_000)] | None = None
    """Weight with its load; it matters only to the delta-v of a crash."""
    responsiveness: Factor | None = None
    """The vehicle factor V; 1 is average."""
    acceleration: Rating | None = None
    """Acceleration as a uniform rate; the peak is 1.7 times this."""
    braking: Rating | None = None
    """Braking as a uniform rate; the peak is 8/3 of this."""
    max_speed: Annotated[float, Number(SPEED, 5, 200)] | None = None
    """Top speed."""
    turning_radius: Annotated[float, Number(LENGTH, 1, 500)] | None = None
    """Smallest turning radius of the inside rear wheel; with trailers, of the tractor's."""
    dilemma_zone: tuple[TravelTime, TravelTime] | None = None
    """The class's own stop-or-go curve at yellow. Default: that of `[behavior]`, 0.5 s later for
    trucks and buses."""
    share: Percent | None = None
    """Weight of the class among the heavy vehicles, or among the others, where an approach has
    no `mix`. Default: 0 for a class of your own."""
    drivers: Shares | None = None
    """The share of each driver class, by name, adding up to 100."""
    units: Annotated[tuple[Unit, ...], Field(min_length=1, max_length=20)] | None = None
    """The rigid units from front to back. Default: the last unit takes up any new `length`."""


class DriverClass(Table):
    """A class of driver. Keys left out keep the built-in values, or those of "average"."""

    aggressiveness: Factor | None = None
    """The driver factor D; 1 is average."""
    reaction: Annotated[float, Number(SECONDS, 0.1, 5)] | None = None
    """Perception-reaction time (PIJR)."""
    following: Following | None = None
    """The class's car-following model. Default: that of `[behavior]`."""
    time_gap: Annotated[float, Number(SECONDS, 0.3, 5)] | None = None
    """What each of its drivers leaves to the leader. The fit to `saturation_flow` leaves it alone,
    so it changes the capacity. Default: the fitted one."""
    dilemma_zone: tuple[TravelTime, TravelTime] | None = None
    """The class's own stop-or-go curve at yellow. Default: the vehicle's."""
