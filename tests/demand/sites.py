"""Sites for testing demand, built directly so that no geometry or file is needed."""

from dataclasses import replace
from itertools import takewhile

from geopro.layout import Lane, Layout, Road
from texsim.demand.arrivals import arrivals
from texsim.scenario.profiles import FIELD
from texsim.scenario.site import Approach, DriverClass, Movement, Period, Site, VehicleClass

LEFT, THROUGH, RIGHT = range(3)
CAR, TRUCK = range(2)
VEHICLES = (
    VehicleClass("car", "car", 16, 7, 1.0, 9, 9, 135, 13, (), (0.2, 0.5, 0.3)),
    VehicleClass("truck", "truck", 32, 8, 0.8, 6, 5, 85, 28, (), (0.4, 0.3, 0.3)),
)
DRIVERS = (DriverClass("keen", 1.1, 0.5), DriverClass("mid", 1, 1), DriverClass("slow", 0.85, 1.5))


def lane(*, closed=None, users=None):
    return Lane(0, 1, 12.0, 6.0, 0.0, 800.0, closed, users and frozenset(users))


def period(volume=900.0, *, start=0.0, **changes):
    """Traffic of which 20% turns left and 10% right, with 10% trucks, at 44 and 51 ft/s."""
    volumes = {LEFT: 0.2 * volume, THROUGH: 0.7 * volume, RIGHT: 0.1 * volume}
    plain = Period(start, volumes, "exponential", 0.0, 44.0, 51.0, (0.9, 0.1), None, 0.8, 0.8)
    return replace(plain, **changes)


def site(*periods, lanes=None, name="NB", unfit=(), **rules):
    """One approach, by default of two lanes; `unfit` classes cannot turn right."""
    road = Road(name, (0.0, 0.0), 0.0, 44.0, tuple(lanes or (lane(), lane())), None, 0)
    movements = tuple(
        Movement(name + turn, 0, turn, (0, 1), frozenset(unfit if turn == "R" else ()))
        for turn in "LTR"
    )
    return Site(
        name="test",
        units="us",
        warmup=300.0,
        duration=3600.0,
        step=0.1,
        behavior=replace(FIELD, **rules),
        layout=Layout((road,), (), (), ()),
        approaches=(Approach(name, 0, (), (), periods or (period(),)),),
        movements=movements,
        vehicle_classes=VEHICLES,
        driver_classes=DRIVERS,
        signal=None,
    )


def between(place, start, end, *, run=0, seed=1, approach=0):
    """The arrivals from `start` up to `end`."""
    stream = takewhile(lambda arrival: arrival.time < end, arrivals(place, approach, seed, run))
    return [arrival for arrival in stream if arrival.time >= start]
