"""Volumes, delays and speeds, from the trips of one run."""

from itertools import chain

import numpy as np
from numpy.typing import NDArray

from texsim.measures.groups import Group
from texsim.measures.statistics import Measures, ratio
from texsim.measures.units import OUTPUT_UNITS
from texsim.records import RunRecord, Trip
from texsim.scenario.site import Site

Column = NDArray[np.float64]
Mask = NDArray[np.bool_]

ORIGINAL_DELAYS = ("total_delay", "queue_delay", "stopped_delay", "slow_delay")
WHOLE_TRIP_ONLY = (
    "slow_delay",
    "stops",
    "lane_changes",
    "entry_speed_ratio",
    "stop_line_speed",
    "uniform_",
)
"""How the names begin of the measures that a diamond's internal lanes do not have."""
LEAST_DELAY = 0.001
"""s; less is rounding, and does not make a vehicle one of those affected."""
PEAK_TO_UNIFORM_ACCELERATION = 1.7
PEAK_TO_UNIFORM_BRAKING = 8.0 / 3.0


class TripTable:
    """A run's trips as columns: the fields of `Trip`, and what follows from them."""

    def __init__(self, site: Site, record: RunRecord) -> None:
        self.site = site
        cells = np.fromiter(chain.from_iterable(record.trips), np.float64)
        columns = cells.reshape(-1, len(Trip._fields)).T.copy()
        self._columns: dict[str, Column] = dict(zip(Trip._fields, columns, strict=True))
        self._add_delays(record.end)
        approach_of = np.array([movement.approach for movement in site.movements], np.float64)
        self._columns["approach"] = approach_of[self["movement"].astype(np.intp)]

        start, end = site.warmup, site.warmup + site.duration
        self.arrived_in_period = (self["arrived"] >= start) & (self["arrived"] < end)
        self.left_in_period = (self["exited"] > start) & (self["exited"] <= end)
        due = self["arrived"] + self["free_time"]
        self.due_in_period = (due > start) & (due <= end)
        # fmin passes over NaN: one that never left stays to the end, one that never entered is 0.
        stay = np.fmin(self["exited"], end) - np.maximum(self["entered"], start)
        self._columns["time_present"] = np.fmax(stay, 0.0)

    def __getitem__(self, name: str) -> Column:
        return self._columns[name]

    def _add_delays(self, stopped_at: float) -> None:
        """A vehicle that had not left when the run stopped has the delay it had had until then."""
        entered, exited = np.fmin(self["entered"], stopped_at), np.fmin(self["exited"], stopped_at)
        travel_time, free_time = exited - entered, np.nan_to_num(self["free_time"])
        desired_time = _quotient(self["distance"], self["mean_desired_speed"])
        self._columns.update(
            free_time=free_time,
            travel_time=travel_time,
            speed=_quotient(self["distance"], travel_time),
            total_delay=np.maximum(travel_time - desired_time, 0.0),
            entry_delay=np.maximum(entered - self["arrived"], 0.0),
            control_delay=np.maximum(exited - self["arrived"] - free_time, 0.0),
        )

    def members(self, group: Group, by: str = "movement") -> Mask:
        """Which trips belong to a group, by the movement made or the one "intended"."""
        if group.section == "lanes":
            approach, lane = group.lanes[0]
            mask: Mask = (self["approach"] == approach) & (self["lane"] == lane)
            return mask
        chosen = np.zeros(len(self.site.movements), np.bool_)
        chosen[list(group.movements)] = True
        return chosen[self[by].astype(np.intp)]

    def total(self, name: str, rows: Mask) -> float:
        return float(self[name][rows].sum())

    def mean(self, name: str, rows: Mask, scale: float = 1.0) -> float | None:
        return ratio(self.total(name, rows) * scale, _count(rows))


def trip_measures(table: TripTable, group: Group) -> Measures:
    members = table.members(group)
    # A trip that a major crash ended was not served, and its wait for the tow is no delay.
    members &= table["wrecked"] == 0.0
    served, arrivals = members & table.left_in_period, members & table.arrived_in_period
    wanted = table.members(group, by="intended") & table.arrived_in_period
    hours = table.site.duration / 3600.0
    measures = {
        "demand": _count(wanted) / hours,
        "volume": _count(served) / hours,
        # Counted by arrival, so that a queue left at the end cannot flatter a design.
        "control_delay": table.mean("control_delay", arrivals),
        "entry_delay": table.mean("entry_delay", arrivals),
        "unfinished": _count(arrivals & np.isnan(table["exited"])),
        "backlog_growth": _count(members & table.due_in_period) - _count(served),
        "gave_up": _count(wanted & (table["movement"] != table["intended"])),
        **_original_delays(table, served),
        **_travel(table, served),
        "present_mean": table.total("time_present", members) / table.site.duration,
    }
    if group.internal:
        measures.update({name: None for name in measures if name.startswith(WHOLE_TRIP_ONLY)})
    return measures


def _original_delays(table: TripTable, served: Mask) -> Measures:
    measures: Measures = {}
    for name in ORIGINAL_DELAYS:
        delays = table[name][served]
        total, affected = float(delays.sum()), _count(delays > LEAST_DELAY)
        measures[name] = ratio(total, len(delays))
        measures[f"{name}_sum"] = total
        measures[f"{name}_vehicles"] = affected
        measures[f"{name}_percent"] = ratio(100.0 * affected, len(delays))
        measures[f"{name}_affected"] = ratio(total, affected)
    return measures


def _travel(table: TripTable, served: Mask) -> Measures:
    units = OUTPUT_UNITS[table.site.units]
    distance, time = table.total("distance", served), table.total("travel_time", served)
    return {
        "stops": table.mean("stops", served),
        "lane_changes": table.mean("lane_changes", served),
        "travel_time": ratio(time, _count(served)),
        "travel_time_sum": time,
        "distance": ratio(distance * units.length, _count(served)),
        "vehicle_distance": distance * units.long_length,
        "time_mean_speed": table.mean("speed", served, units.speed),
        "space_mean_speed": ratio(distance * units.speed, time),
        "desired_speed": table.mean("mean_desired_speed", served, units.speed),
        "stop_line_speed": table.mean("line_speed", served, units.speed),
        "entry_speed_ratio": table.mean("entry_speed_ratio", served),
        "uniform_acceleration": table.mean(
            "peak_acceleration", served, units.length / PEAK_TO_UNIFORM_ACCELERATION
        ),
        "uniform_deceleration": table.mean(
            "peak_braking", served, units.length / PEAK_TO_UNIFORM_BRAKING
        ),
    }


def _count(rows: Mask) -> int:
    return int(np.count_nonzero(rows))


def _quotient(amounts: Column, bases: Column) -> Column:
    """Zero for a vehicle that has not moved yet."""
    quotient: Column = np.divide(amounts, bases, out=np.zeros_like(amounts), where=bases > 0)
    return quotient
