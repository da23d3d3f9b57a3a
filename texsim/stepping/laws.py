"""Acceleration laws of the user's own: whom they drive, and what they are told. Feet, seconds."""

import math
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from numbers import Real
from typing import Any, NamedTuple, TypeVar

from texsim.engine.following.own_law import OwnLaw
from texsim.engine.vehicle import Vehicle
from texsim.problems import refusal, suggest
from texsim.scenario.keys.fields import fold
from texsim.scenario.site import Site

NOT_CARS = ("bicycle", "rail")
"""The types of vehicle that a law drives only if it names their class."""


class DrivingState(NamedTuple):
    """What an acceleration law is given, in feet and seconds whatever the scenario's units."""

    time: float
    number: int
    speed: float
    acceleration: float
    desired_speed: float
    leader: int | None
    """The number of the nearest vehicle that it must follow."""
    gap: float
    """Between their bumpers; infinite without a leader."""
    leader_speed: float
    leader_acceleration: float
    """Without a leader, its own speed and 0."""


Law = Callable[..., Any]
"""A function of a `DrivingState`, or a class of which each vehicle gets one to call so."""
Laws = Mapping[str | None, Callable[[], Callable[[DrivingState], float]]]
"""What makes a vehicle's law, by the name of a driver or vehicle class; under None, for all."""
Given = TypeVar("Given")


def by_class(law: Given | Mapping[str, Given] | None) -> dict[str | None, Given]:
    if isinstance(law, Mapping):
        return {name and fold(name): each for name, each in law.items()}
    return {} if law is None else {None: law}


def maker_of(code: Law, params: Mapping[str, Any]) -> Callable[[], Callable[..., Any]]:
    """A class takes the params as each of its objects is made, and a function at every call."""
    if not callable(code):
        raise TypeError(f"{code!r} cannot be called. Give a function, or a class with __call__.")
    return partial(code, **params) if isinstance(code, type) else partial(partial, code, **params)


def check_classes(site: Site, names: Iterable[str | None]) -> None:
    known = [each.name for each in site.driver_classes] + [k.name for k in site.vehicle_classes]
    for name in (name for name in names if name is not None and name not in known):
        raise refusal(
            "law", f"no driver or vehicle class is called {name!r}.", suggest(name, known)
        )


def give_law(me: Vehicle, site: Site, laws: Laws) -> None:
    """That of its driver's class comes first, and then that of its vehicle's."""
    kind = site.vehicle_classes[me.vehicle_type.index]
    names = [site.driver_classes[me.driver.index].name, kind.name]
    for name in names if kind.type in NOT_CARS else [*names, None]:
        if name in laws:
            me.law = OwnLaw(partial(_ask, laws[name](), me))
            return


def _ask(
    law: Callable[[DrivingState], object], me: Vehicle, leader: Vehicle | None, gap: float
) -> float:
    own = (round(me.clock, 6), me.number, me.speed, me.acceleration, me.desired_speed)
    if leader is None:
        wanted = law(DrivingState(*own, None, math.inf, me.speed, 0.0))
    else:
        wanted = law(DrivingState(*own, leader.number, gap, leader.speed, leader.acceleration))
    if not isinstance(wanted, Real) or math.isnan(wanted):
        raise ValueError(
            f"The law returned {wanted!r} for vehicle {me.number}. Return an acceleration in "
            "ft/s², also where the gap is infinite."
        )
    return float(wanted)
