"""Conflicts by PET alone, and those with entries on red, pedestrians and cyclists."""

from collections.abc import Sequence
from typing import NamedTuple

from texsim.measures.conflicts import membership
from texsim.measures.groups import Group
from texsim.measures.measure import PER_HOUR, Measure
from texsim.measures.safety import bicycles_of
from texsim.measures.statistics import Measures
from texsim.measures.trip_table import TripTable
from texsim.records import PetConflict, RedEntry, RunRecord
from texsim.scenario.site import Site

INSIDE = 15.0
"""s after an entry on red in which a conflict is put down to it."""


class Involved(NamedTuple):
    """The time of each conflict of one sort, and the vehicle that it is counted for."""

    time: float
    vehicle: int


def conflicts_of_entry(entry: RedEntry, record: RunRecord) -> list[PetConflict]:
    return [
        each
        for each in record.pet_conflicts
        if entry.vehicle in (each.first_vehicle, each.second_vehicle)
        and 0.0 <= each.time - entry.time < INSIDE
    ]


def close_calls(site: Site, record: RunRecord) -> dict[str, list[Involved]]:
    """By measure. Those that the site cannot have are left out."""
    found: dict[str, list[Involved]] = {}
    crossings = [each for each in record.pet_conflicts if each.type == "crossing"]
    if site.conflicts and site.conflicts.pet_only:
        found["conflicts_pet_only"] = [Involved(c.time, c.second_vehicle) for c in crossings]
        if site.signal:
            found["conflicts_red_entry"] = [
                Involved(entry.time, entry.vehicle)
                for entry in record.red_entries
                if conflicts_of_entry(entry, record)
            ]
    if site.crosswalks:
        # Pedestrians have the higher numbers. A vehicle that meets a group has one conflict.
        vehicles = {
            min(each.first_vehicle, each.second_vehicle): each.time
            for each in record.pet_conflicts
            if each.type == "pedestrian"
        }
        found["conflicts_pedestrian"] = [Involved(time, k) for k, time in vehicles.items()]
    if _has_cyclists(site):
        pairs = {(c.first_vehicle, c.second_vehicle): c.time for c in crossings}
        pairs |= {(c.first.vehicle, c.second.vehicle): c.time for c in record.conflicts}
        bicycles = bicycles_of(site, record)
        once = {frozenset(pair): time for pair, time in pairs.items()}
        found["conflicts_bicycle"] = [
            Involved(time, *(pair - bicycles))
            for pair, time in once.items()
            if len(pair & bicycles) == 1
        ]
    return found


def _has_cyclists(site: Site) -> bool:
    mixes = [period.mix for approach in site.approaches for period in approach.periods]
    return any(
        kind.type == "bicycle" and any(mix[index] for mix in mixes)
        for index, kind in enumerate(site.vehicle_classes)
    )


def _hourly(name: str, words: str) -> Measure[tuple[Sequence[Involved], float]]:
    return Measure(name, PER_HOUR, lambda own: len(own[0]) / own[1], words=words)


CLOSE_CALL_MEASURES = (
    _hourly("conflicts_pet_only", "crossing conflicts by PET"),
    _hourly("conflicts_red_entry", "close calls on red"),
    _hourly("conflicts_pedestrian", "conflicts with pedestrians"),
    _hourly("conflicts_bicycle", "conflicts with cyclists"),
)


def close_call_measures(
    found: dict[str, list[Involved]], table: TripTable, group: Group
) -> Measures:
    is_own, hours = membership(table, group), table.site.duration / 3600.0
    return {
        measure.name: measure.compute(([c for c in found[measure.name] if is_own(*c)], hours))
        for measure in CLOSE_CALL_MEASURES
        if measure.name in found
    }
