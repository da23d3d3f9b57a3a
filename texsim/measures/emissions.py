"""Fuel and emissions, from the time that each vehicle spent in each operating mode."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from texsim.measures.groups import Group
from texsim.measures.measure import Measure, evaluate
from texsim.measures.statistics import Measures, ratio
from texsim.measures.trip_table import Column, TripTable
from texsim.records import MODES, QUANTITIES
from texsim.scenario.site import Emitter
from texsim.scenario.units import (
    Dimension,
)

LITRES_A_GALLON = 3.785411784
FUEL_UNITS = {"us": "gal", "metric": "L"}
IDLE = MODES.index(1)


class Emitted(NamedTuple):
    """By one group's vehicles."""

    totals: dict[str, float]
    """kJ or g of each of `QUANTITIES`."""
    fuel: float
    vehicles: int
    hours: float


def _hourly(quantity: str, unit: str, scale: float = 1.0) -> Measure[Emitted]:
    return Measure(
        quantity, Dimension(unit, unit), lambda made: made.totals[quantity] * scale / made.hours
    )


EMISSION_MEASURES: tuple[Measure[Emitted], ...] = (
    Measure("fuel", Dimension("gal/h", "L/h"), lambda made: made.fuel / made.hours),
    Measure(
        "fuel_per_vehicle", Dimension("gal", "L"), lambda made: ratio(made.fuel, made.vehicles)
    ),
    _hourly("energy", "MJ/h", 0.001),
    _hourly("co2", "kg/h", 0.001),
    _hourly("co", "g/h"),
    _hourly("nox", "g/h"),
    _hourly("hc", "g/h"),
    _hourly("pm25", "g/h"),
)


def amounts(emitter: Emitter, seconds: Column) -> Column:
    """From seconds by mode, along the last axis, to kJ and g of `QUANTITIES` and then gallons."""
    made = seconds @ np.transpose(emitter.rates) / 3600.0
    gallons = made[..., [QUANTITIES.index("co2")]] / emitter.co2_a_gallon
    return np.concatenate([made, gallons], axis=-1)


def amounts_by_trip(table: TripTable, mode_seconds: Sequence[Sequence[float]]) -> Column:
    """A wait outside a full lane counts as idling, so that a long queue cannot hide."""
    seconds = np.array(mode_seconds).reshape(-1, len(MODES))
    # The looks come a second apart, so they miss the trip's true length by part of one.
    seen = seconds.sum(axis=1)
    seconds *= (table["travel_time"] / np.where(seen > 0.0, seen, 1.0))[:, None]
    seconds[:, IDLE] += table["entry_delay"]
    made = np.zeros((len(seconds), len(QUANTITIES) + 1))
    for index, emitter in enumerate(table.site.emitters):
        own = table["vehicle_class"] == index
        made[own] = amounts(emitter, seconds[own])
    return made


def emission_measures(by_trip: Column, table: TripTable, group: Group) -> Measures:
    """Of the whole trips of those that arrive in the measured period, as control delay is."""
    site, own = table.site, by_trip[table.members(group) & table.arrived_in_period]
    # Adding an empty trip of each class leaves a quantity that has no rates unknown everywhere.
    unknown = sum(amounts(each, np.zeros(len(MODES))) for each in site.emitters)
    *totals, gallons = (own.sum(axis=0) + unknown).tolist()
    made = Emitted(
        totals=dict(zip(QUANTITIES, totals, strict=True)),
        fuel=gallons * (LITRES_A_GALLON if site.units == "metric" else 1.0),
        vehicles=len(own),
        hours=site.duration / 3600.0,
    )
    return {
        name: None if value is None or math.isnan(value) else value
        for name, value in evaluate(EMISSION_MEASURES, made).items()
    }
