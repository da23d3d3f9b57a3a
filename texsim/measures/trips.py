"""Volumes, delays and speeds, from the trips of one run."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from texsim.measures.groups import Group
from texsim.measures.measure import PER_VEHICLE, VEHICLES, Measure
from texsim.measures.statistics import Measures, ratio
from texsim.measures.trip_table import GroupTrips, TripTable, count
from texsim.scenario.units import (
    ACCELERATION,
    FLOW,
    LENGTH,
    PERCENT,
    PLAIN,
    SECONDS,
    SPEED,
    Dimension,
)

LEAST_DELAY = 0.001
"""s; less is rounding, and does not make a vehicle one of those affected."""
PEAK_TO_UNIFORM_ACCELERATION = 1.7
PEAK_TO_UNIFORM_BRAKING = 8.0 / 3.0
VEHICLE_DISTANCE = Dimension("veh-mi", "veh-km")


def _delay_measures(name: str, whole_trip: bool = False) -> list[Measure[GroupTrips]]:
    """The five ways in which the original reports each kind of delay."""

    def affected(trips: GroupTrips) -> int:
        return count(trips.of_served(name) > LEAST_DELAY)

    forms: list[Measure[GroupTrips]] = [
        Measure(name, SECONDS, lambda trips: trips.mean(name)),
        Measure(f"{name}_sum", SECONDS, lambda trips: trips.total(name)),
        Measure(f"{name}_vehicles", VEHICLES, affected),
        Measure(
            f"{name}_percent",
            PERCENT,
            lambda trips: ratio(100.0 * affected(trips), count(trips.served)),
        ),
        Measure(
            f"{name}_affected", SECONDS, lambda trips: ratio(trips.total(name), affected(trips))
        ),
    ]
    return [replace(form, whole_trip=whole_trip) for form in forms]


def _backlog_growth(trips: GroupTrips) -> int:
    return count(trips.members & trips.table.due_in_period) - count(trips.served)


def _gave_up(trips: GroupTrips) -> int:
    return count(trips.wanted & (trips.table["movement"] != trips.table["intended"]))


def _space_mean_speed(trips: GroupTrips) -> float | None:
    return ratio(trips.total("distance") * trips.units.speed, trips.total("travel_time"))


def _uniform_acceleration(trips: GroupTrips) -> float | None:
    return trips.mean("peak_acceleration", trips.units.length / PEAK_TO_UNIFORM_ACCELERATION)


def _uniform_deceleration(trips: GroupTrips) -> float | None:
    return trips.mean("peak_braking", trips.units.length / PEAK_TO_UNIFORM_BRAKING)


TRIP_MEASURES: tuple[Measure[GroupTrips], ...] = (
    Measure("demand", FLOW, lambda trips: count(trips.wanted) / trips.hours, main=True),
    Measure("volume", FLOW, lambda trips: count(trips.served) / trips.hours, main=True),
    # Counted by arrival, so that a queue left at the end cannot flatter a design.
    Measure(
        "control_delay",
        SECONDS,
        lambda trips: trips.mean("control_delay", rows=trips.arrivals),
        main=True,
    ),
    Measure("entry_delay", SECONDS, lambda trips: trips.mean("entry_delay", rows=trips.arrivals)),
    Measure(
        "unfinished",
        VEHICLES,
        lambda trips: count(trips.arrivals & np.isnan(trips.table["exited"])),
    ),
    Measure("backlog_growth", VEHICLES, _backlog_growth),
    Measure("gave_up", VEHICLES, _gave_up),
    *_delay_measures("total_delay"),
    *_delay_measures("queue_delay"),
    *_delay_measures("stopped_delay"),
    *_delay_measures("slow_delay", whole_trip=True),
    Measure(
        "stops",
        PER_VEHICLE,
        lambda trips: trips.mean("stops"),
        words="stop rate",
        main=True,
        whole_trip=True,
    ),
    Measure("lane_changes", PER_VEHICLE, lambda trips: trips.mean("lane_changes"), whole_trip=True),
    Measure("travel_time", SECONDS, lambda trips: trips.mean("travel_time")),
    Measure("travel_time_sum", SECONDS, lambda trips: trips.total("travel_time")),
    Measure("distance", LENGTH, lambda trips: trips.mean("distance", trips.units.length)),
    Measure(
        "vehicle_distance",
        VEHICLE_DISTANCE,
        lambda trips: trips.total("distance") * trips.units.long_length,
    ),
    Measure("time_mean_speed", SPEED, lambda trips: trips.mean("speed", trips.units.speed)),
    Measure("space_mean_speed", SPEED, _space_mean_speed),
    Measure(
        "desired_speed", SPEED, lambda trips: trips.mean("mean_desired_speed", trips.units.speed)
    ),
    Measure(
        "stop_line_speed",
        SPEED,
        lambda trips: trips.mean("line_speed", trips.units.speed),
        whole_trip=True,
    ),
    Measure(
        "entry_speed_ratio", PLAIN, lambda trips: trips.mean("entry_speed_ratio"), whole_trip=True
    ),
    Measure("uniform_acceleration", ACCELERATION, _uniform_acceleration, whole_trip=True),
    Measure("uniform_deceleration", ACCELERATION, _uniform_deceleration, whole_trip=True),
    Measure(
        "present_mean",
        VEHICLES,
        lambda trips: trips.total("time_present", trips.members) / trips.table.site.duration,
    ),
)


class Share(NamedTuple):
    """The measures of a movement or a route, beside those of its approach."""

    own: Measures
    approach: Measures


def _turn_percent(share: Share) -> float | None:
    return ratio(100.0 * (share.own["volume"] or 0.0), share.approach["volume"] or 0.0)


SHARE_MEASURES = (Measure("turn_percent", PERCENT, _turn_percent),)


def trip_measures(table: TripTable, group: Group) -> Measures:
    trips = GroupTrips(table, group)
    return {
        measure.name: None if group.internal and measure.whole_trip else measure.compute(trips)
        for measure in TRIP_MEASURES
    }
