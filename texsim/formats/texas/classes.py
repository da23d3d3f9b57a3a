"""The part of gdvdata that holds a project's own vehicle and driver classes."""

import math
from dataclasses import dataclass, replace
from typing import Annotated

from texsim.formats.texas.cards import Count, Deck, Field, Flag, Number, check_total

UNITS_PER_RECORD = 4
UNIT_COLUMNS = 19


@dataclass(frozen=True)
class Unit:
    length: Annotated[float, Number(3, 5, 1)]
    width: Annotated[float, Number(6, 7, 1)]
    front_point: Annotated[float, Number(10, 11)]
    rear_point: Annotated[float, Number(12, 14)]
    hitch_point: Annotated[float, Number(15, 17)]


@dataclass(frozen=True)
class VehicleClass:
    """Feet and seconds. Older files have only the first six attributes."""

    length: float
    characteristic: float
    """100 is average."""
    deceleration: float
    acceleration: float
    max_speed: float
    turning_radius: float
    label: str = ""
    height: float = 0.0
    width: float = 0.0
    units: tuple[Unit, ...] = ()


@dataclass(frozen=True)
class DriverClass:
    characteristic: float
    reaction: float


@dataclass(frozen=True)
class Classes:
    """Each is empty where the project uses the built-in values."""

    driver_mix: tuple[tuple[float, ...], ...]
    """Percentages by vehicle class and driver class."""
    vehicles: tuple[VehicleClass, ...]
    drivers: tuple[DriverClass, ...]


def read_classes(deck: Deck, vehicles: int, drivers: int, attributes: int) -> Classes:
    """Read from the record of class flags on, given the counts in the general record."""
    flags = deck.take()
    own_mix, own_vehicles, own_drivers = flags.series(Flag(1, 3), 3, "class flags")
    if vehicles > 15 or drivers > 5:
        for _ in range(math.ceil(vehicles / 26) + 1):
            deck.take()
    else:
        flags.need(53 + 3 * drivers)  # The report switches, up to the last one's final blank.
    return Classes(
        tuple(_driver_mix(deck, k + 1, drivers) for k in range(vehicles if own_mix else 0)),
        _vehicles(deck, vehicles, attributes) if own_vehicles else (),
        _drivers(deck, drivers) if own_drivers else (),
    )


def _driver_mix(deck: Deck, vehicle: int, drivers: int) -> tuple[float, ...]:
    card = deck.take(f"vehicle class {vehicle}")
    mix = card.series(Number(1, 5, 0, 100), drivers, "driver mix")
    check_total(card, Field(1, 5 * drivers), "driver mix", mix)
    return mix


def _vehicles(deck: Deck, count: int, attributes: int) -> tuple[VehicleClass, ...]:
    def attribute(name: str, low: float = 1, high: float = math.inf) -> tuple[float, ...]:
        return deck.table(Number(1, 4, low, high), 20, count, name, "vehicle classes")

    lists = [attribute("length"), attribute("operating characteristic", 50, 150)]
    lists += map(attribute, ("deceleration", "acceleration", "maximum speed", "turning radius"))
    classes = [VehicleClass(a, b, c, d, e, f) for a, b, c, d, e, f in zip(*lists, strict=True)]
    if attributes < 10:
        return tuple(classes)
    labels = deck.table(Field(1, 8), 10, count, "type label")
    heights, widths = attribute("height"), attribute("width")
    return tuple(
        replace(each, label=labels[k].upper(), height=heights[k], width=widths[k], units=units)
        for k, each in enumerate(classes)
        for units in [_units(deck, f"units of vehicle class {k + 1}")]
    )


def _units(deck: Deck, subject: str) -> tuple[Unit, ...]:
    card = deck.take(subject)
    units = []
    for index in range(Count(1, 2, 0, 8).read(card, "number of units")):
        if index == UNITS_PER_RECORD:
            card = deck.take(subject)
        units.append(card.read(Unit, index % UNITS_PER_RECORD * UNIT_COLUMNS))
    return tuple(units)


def _drivers(deck: Deck, count: int) -> tuple[DriverClass, ...]:
    factors = deck.take().series(Number(1, 4, 50, 150), count, "driver characteristic")
    reactions = deck.take().series(Number(1, 5, 0.1, 5), count, "perception-reaction time")
    return tuple(map(DriverClass, factors, reactions))
