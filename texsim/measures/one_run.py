"""Everything that is measured in one run, small enough to send back from a worker."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from texsim.measures.close_calls import close_call_measures, close_calls
from texsim.measures.conflicts import conflict_measures
from texsim.measures.emissions import amounts_by_trip, emission_measures
from texsim.measures.groups import groups_of
from texsim.measures.loading import loading_measures
from texsim.measures.measure import evaluate
from texsim.measures.queues import queue_measures, worst_lane
from texsim.measures.safety import (
    crash_breakdown,
    crash_counts,
    site_crash_measures,
    yellow_measures,
)
from texsim.measures.signals import crosswalk_measures, dilemma_zone, phase_measures
from texsim.measures.statistics import Measures
from texsim.measures.trip_table import TripTable
from texsim.measures.trips import SHARE_MEASURES, Share, trip_measures
from texsim.measures.units import OUTPUT_UNITS
from texsim.records import PhaseRecord, RunRecord
from texsim.scenario.site import Site

Place = tuple[str, ...]
"""The keys that lead to a set of measures in the results: ("movements", "NBL")."""


class RunMeasures(NamedTuple):
    values: dict[Place, Measures]
    vehicles: dict[str, int]
    notes: Sequence[str] = ()
    """What the user's own code brought about that the results must tell. Such runs are not kept."""


def measure_run(site: Site, record: RunRecord) -> RunMeasures:
    table = TripTable(site, record)
    inner = TripTable(site, replace(record, trips=list(record.internal_trips)))
    groups = groups_of(site)
    units = OUTPUT_UNITS[site.units]
    queues = {(lane.approach, lane.lane): queue_measures(lane, units) for lane in record.lanes}
    values: dict[Place, Measures] = {
        group.key: {
            **trip_measures(inner if group.internal else table, group),
            **worst_lane([queues[lane] for lane in group.lanes]),
            **crash_counts(record, inner if group.internal else table, group),
        }
        for group in groups
    }
    for place, loading in loading_measures(site, record, groups, (table, inner), values).items():
        values[place] |= loading
    for trips, internal in ((table, False), (inner, True)):
        chosen = [each for each in groups if each.section != "lanes" and each.internal == internal]
        if site.conflicts:
            calls = close_calls(site, record)
            for group in chosen:
                values[group.key] |= conflict_measures(record.conflicts, trips, group)
                values[group.key] |= close_call_measures(calls, trips, group)
        if site.emitters:
            seconds = record.internal_mode_seconds if internal else record.mode_seconds
            by_trip = amounts_by_trip(trips, seconds)
            for group in chosen:
                values[group.key] |= emission_measures(by_trip, trips, group)
    for group in (group for group in groups if group.section in ("movements", "routes")):
        own = values[group.key]
        whole = values["approaches", site.approaches[group.lanes[0][0]].name]
        own |= evaluate(SHARE_MEASURES, Share(own, whole))
    for group in (group for group in groups if group.section in ("intersection", "approaches")):
        values[group.key].update(yellow_measures(site, record, group))
    values.update(_signal_measures(site, record))
    values["intersection",] |= site_crash_measures(site, record)
    values.update(crash_breakdown(record))
    vehicles = {
        "arrived": record.arrived,
        "exited": record.exited,
        "present": record.present,
        "waiting": record.waiting,
    }
    return RunMeasures(values, vehicles)


def _signal_measures(site: Site, record: RunRecord) -> dict[Place, Measures]:
    values: dict[Place, Measures] = {}
    for index, crosswalk in enumerate(site.crosswalks):
        values["crosswalks", crosswalk.name] = crosswalk_measures(site, record.crossings, index)
    if site.signal is None:
        return values
    numbers = {phase.number for ring in site.signal.rings for group in ring for phase in group}
    for number in sorted(numbers):
        values["phases", str(number)] = phase_measures(record.phases.get(number, PhaseRecord([])))
    for index, approach in enumerate(site.approaches):
        if "signal" in approach.controls:
            for band, counts in dilemma_zone(site, record.yellows, index).items():
                values["dilemma_zone", approach.name, band] = counts
    return values
