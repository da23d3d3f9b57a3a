"""Fuel and emissions, from the time that each vehicle spent in each operating mode."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from texsim.measures.groups import Group
from texsim.measures.statistics import Measures
from texsim.measures.trips import Column, TripTable
from texsim.records import MODES, QUANTITIES
from texsim.scenario.site import Emitter

LITRES_A_GALLON = 3.785411784
FUEL_UNITS = {"us": "gal", "metric": "L"}
SCALES = {"energy": 0.001, "co2": 0.001}
"""These two are given in MJ and kg, and the others in g."""
IDLE = MODES.index(1)


def amounts(emitter: Emitter, seconds: Column) -> Column:
    """From seconds by mode, along the last axis, to kJ and g of `QUANTITIES` and then gallons."""
    made = seconds @ np.transpose(emitter.rates) / 3600.0
    gallons = made[..., [QUANTITIES.index("co2")]] / emitter.co2_a_gallon
    return np.concatenate([made, gallons], axis=-1)


def amounts_by_trip(table: TripTable, mode_seconds: Mapping[int, Sequence[float]]) -> Column:
    """A wait outside a full lane counts as idling, so that a long queue cannot hide."""
    unseen = [0.0] * len(MODES)
    rows = [mode_seconds.get(number, unseen) for number in table["vehicle"].astype(int).tolist()]
    seconds = np.array(rows).reshape(-1, len(MODES))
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
    hours = site.duration / 3600.0
    fuel = gallons * (LITRES_A_GALLON if site.units == "metric" else 1.0)
    measures = {
        "fuel": fuel / hours,
        "fuel_per_vehicle": fuel / len(own) if len(own) else math.nan,
        **{
            name: total * SCALES.get(name, 1.0) / hours
            for name, total in zip(QUANTITIES, totals, strict=True)
        },
    }
    return {name: None if math.isnan(value) else value for name, value in measures.items()}
