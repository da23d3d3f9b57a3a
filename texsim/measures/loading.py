"""Capacity and v/c by lane group, the back of queue, and the peak quarter hour."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from texsim.measures.capacity import LaneCapacity
from texsim.measures.groups import Group, LaneKey
from texsim.measures.lane_groups import LaneGroup, bay_length, lane_groups
from texsim.measures.measure import Measure, evaluate
from texsim.measures.service_rates import stretches_of
from texsim.measures.statistics import Measures, rank_percentile, ratio
from texsim.measures.trip_table import GroupTrips, TripTable, count
from texsim.records import RunRecord
from texsim.scenario.peak import QUARTER, peak_quarter
from texsim.scenario.site import Site
from texsim.scenario.units import FLOW, LENGTH, PLAIN, SECONDS

SATURATED_VEHICLES, SATURATED_SHARE, SATURATED_TIME = 10.0, 0.1, 180.0
"""A lane group whose backlog grows by more than all of these (the last in s of its demand) has
served all that it can, whatever blocked it."""
LEAST_CAPACITY = 1.0
"""veh/h; it keeps the v/c of a lane group that served nobody a number."""


class Load(NamedTuple):
    """veh/h that come to a lane group, and that it could serve."""

    demand: float
    capacity: float | None

    @property
    def v_c(self) -> float | None:
        return None if self.capacity is None else self.demand / max(self.capacity, LEAST_CAPACITY)


class Loading(NamedTuple):
    """Of one group of the results, over the measured period or its peak quarter hour."""

    loads: list[Load]
    """Of its lane groups."""
    is_one: bool
    """Whether it lies within one lane group, as a movement or a lane does."""
    backs: list[float]
    bay: float | None
    trips: GroupTrips
    start: float


def _largest(values: Iterable[float | None]) -> float | None:
    return max((value for value in values if value is not None), default=None)


def _capacity(loading: Loading) -> float | None:
    return loading.loads[0].capacity if loading.is_one and loading.loads else None


def _v_c(loading: Loading) -> float | None:
    return _largest(load.v_c for load in loading.loads)


def _in_peak(trips: GroupTrips, start: float) -> np.ndarray:
    arrived = trips.table["arrived"]
    return (arrived >= start) & (arrived < start + QUARTER)


def _peak_demand(trips: GroupTrips, start: float) -> float:
    return count(trips.wanted & _in_peak(trips, start)) * 3600.0 / QUARTER


def _peak_delay(loading: Loading) -> float | None:
    trips = loading.trips
    return trips.mean("control_delay", rows=trips.arrivals & _in_peak(trips, loading.start))


LOADING_MEASURES: tuple[Measure[Loading], ...] = (
    Measure("capacity", FLOW, _capacity),
    Measure("v_c", PLAIN, _v_c, words="v/c"),
    Measure(
        "back_of_queue_95",
        LENGTH,
        lambda loading: max(loading.backs) * loading.trips.units.length,
        words="95th-percentile back of queue",
    ),
    Measure(
        "storage", LENGTH, lambda loading: loading.bay and loading.bay * loading.trips.units.length
    ),
)
PEAK_MEASURES: tuple[Measure[Loading], ...] = (
    Measure("peak_demand", FLOW, lambda loading: _peak_demand(loading.trips, loading.start)),
    Measure("peak_control_delay", SECONDS, _peak_delay),
    Measure("peak_capacity", FLOW, _capacity),
    Measure("peak_v_c", PLAIN, _v_c, words="peak v/c"),
)


def loading_measures(
    site: Site,
    record: RunRecord,
    groups: list[Group],
    tables: tuple[TripTable, TripTable],
    values: dict[tuple[str, ...], Measures],
) -> dict[tuple[str, ...], Measures]:
    """`tables` are those of whole trips and of internal ones; `values` has the trip measures."""
    start, end, peak = site.warmup, site.warmup + site.duration, peak_quarter(site)
    services = {
        (k.approach, k.lane): v for k, v in zip(record.lanes, record.services, strict=False)
    }
    stretches = stretches_of(record.displays, end)
    trips = {group.key: GroupTrips(tables[group.internal], group) for group in groups}
    loads: dict[LaneGroup, Load] = {}
    peak_loads: dict[LaneGroup, Load] = {}
    for each in lane_groups(site, groups) if services else ():
        keys = [("movements", site.movements[index].name) for index in each.movements]
        lanes = [
            LaneCapacity(site, lane, served, services[lane], stretches)
            for lane in sorted(each.lanes)
            if (served := [k for k in each.movements if k in services[lane].follow_ups])
        ]
        demand, volume, backlog = (
            sum(values[key][name] or 0.0 for key in keys)
            for name in ("demand", "volume", "backlog_growth")
        )
        capacity = _total(lanes, start, end)
        time = max(SATURATED_SHARE * site.duration, SATURATED_TIME)
        shortfall = 1.0
        if capacity and backlog > max(SATURATED_VEHICLES, demand * time / 3600.0):
            shortfall = min(1.0, ratio(volume, capacity) or 0.0)
        loads[each] = Load(demand, capacity and capacity * shortfall)
        if peak is not None:
            capacity = _total(lanes, peak, peak + QUARTER)
            demand = sum(_peak_demand(trips[key], peak) for key in keys)
            peak_loads[each] = Load(demand, capacity and capacity * shortfall)
    backs = {lane: rank_percentile(service.backs, 95) or 0.0 for lane, service in services.items()}
    found = {}
    for group in groups:
        is_one = group.section not in ("intersection", "approaches")
        own = [each for each in loads if _holds(site, each, group)]
        lengths = [backs.get(lane, 0.0) for lane in group.lanes]
        bay = bay_length(site, group) if is_one else None
        loading = Loading([loads[k] for k in own], is_one, lengths, bay, trips[group.key], start)
        found[group.key] = evaluate(LOADING_MEASURES, loading)
        if peak is not None:
            loading = loading._replace(loads=[peak_loads[k] for k in own], start=peak)
            found[group.key] |= evaluate(PEAK_MEASURES, loading)
    return found


def _holds(site: Site, lane_group: LaneGroup, group: Group) -> bool:
    if group.section == "movements":
        return any(site.movements[index].name == group.name for index in lane_group.movements)
    lanes: set[LaneKey] = set(group.lanes)
    return bool(lane_group.lanes & lanes)


def _total(lanes: list[LaneCapacity], start: float, end: float) -> float | None:
    capacities = [each for lane in lanes if (each := lane.between(start, end)) is not None]
    if not capacities:
        return None
    # Beside a major road's shared left-turn lane, lanes with priority carry their present share of
    # the traffic, up to their saturation flow. The group is then as full as the shared lane.
    total, free = sum(capacities), [lane for lane in lanes if lane.has_priority]
    beside = sum(lane.served(start, end) for lane in free)
    shared = sum(lane.served(start, end) for lane in lanes if not lane.has_priority)
    return total + min(total * beside / max(1, shared), sum(lane.saturation_flow for lane in free))
