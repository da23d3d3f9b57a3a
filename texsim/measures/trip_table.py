"""The trips of one run as columns, and those of them that belong to one group."""

from itertools import chain

import numpy as np
from numpy.typing import NDArray

from texsim.measures.groups import Group
from texsim.measures.statistics import ratio
from texsim.measures.units import OUTPUT_UNITS
from texsim.records import RunRecord, Trip
from texsim.scenario.site import Site

Column = NDArray[np.float64]
Mask = NDArray[np.bool_]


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


class GroupTrips:
    """A group's rows of the table. Sums and means are over those served, unless `rows` is given."""

    def __init__(self, table: TripTable, group: Group) -> None:
        self.table = table
        self.units = OUTPUT_UNITS[table.site.units]
        self.hours = table.site.duration / 3600.0
        # A trip that a major crash ended was not served, and its wait for the tow is no delay.
        self.members = table.members(group) & (table["wrecked"] == 0.0)
        self.served = self.members & table.left_in_period
        self.arrivals = self.members & table.arrived_in_period
        self.wanted = table.members(group, by="intended") & table.arrived_in_period
        """Those that arrived in the period meaning to make one of the group's movements."""
        self._served_rows = np.flatnonzero(self.served)
        self._served: dict[str, Column] = {}

    def of_served(self, column: str) -> Column:
        if column not in self._served:
            self._served[column] = self.table[column].take(self._served_rows)
        return self._served[column]

    def total(self, column: str, rows: Mask | None = None) -> float:
        values = self.of_served(column) if rows is None else self.table[column].compress(rows)
        return float(np.add.reduce(values))

    def mean(self, column: str, scale: float = 1.0, rows: Mask | None = None) -> float | None:
        size = len(self._served_rows) if rows is None else count(rows)
        return ratio(self.total(column, rows) * scale, size)


def count(rows: Mask) -> int:
    return int(np.count_nonzero(rows))


def _quotient(amounts: Column, bases: Column) -> Column:
    """Zero for a vehicle that has not moved yet."""
    quotient: Column = np.divide(amounts, bases, out=np.zeros_like(amounts), where=bases > 0)
    return quotient
