"""How many conflicts a group's drivers ran into in one run, and how severe they were."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, get_args

from texsim.measures.groups import Group
from texsim.measures.measure import PER_HOUR, Measure, evaluate
from texsim.measures.statistics import Measures, ratio
from texsim.measures.trip_table import TripTable
from texsim.measures.units import OUTPUT_UNITS
from texsim.records import Conflict, ConflictType
from texsim.scenario.units import (
    ACCELERATION,
    SECONDS,
    SPEED,
    Dimension,
)

COUNTS = {kind: f"conflicts_{kind.replace(' ', '_')}" for kind in get_args(ConflictType)}
"""The measure that counts each type."""


class GroupConflicts(NamedTuple):
    conflicts: list[Conflict]
    hours: float
    speed_scale: float
    """mph per ft/s, or km/h per m/s."""


def _rate_of(kind: ConflictType) -> Measure[GroupConflicts]:
    def rate(group: GroupConflicts) -> float:
        return sum(each.type == kind for each in group.conflicts) / group.hours

    return Measure(COUNTS[kind], PER_HOUR, rate)


def _mean_of(field: str, unit: Dimension) -> Measure[GroupConflicts]:
    def mean(group: GroupConflicts) -> float | None:
        scale = group.speed_scale if unit is SPEED else 1.0
        total = sum(getattr(each, field) for each in group.conflicts)
        return ratio(scale * total, len(group.conflicts))

    return Measure(f"conflict_{field}", unit, mean)


CONFLICT_MEASURES: tuple[Measure[GroupConflicts], ...] = (
    Measure("conflicts", PER_HOUR, lambda group: len(group.conflicts) / group.hours),
    *map(_rate_of, COUNTS),
    Measure(
        "conflicts_artefact",
        PER_HOUR,
        lambda group: sum(each.artefact for each in group.conflicts) / group.hours,
        words="conflicts that are artefacts",
    ),
    _mean_of("ttc", SECONDS),
    _mean_of("pet", SECONDS),
    _mean_of("max_s", SPEED),
    _mean_of("delta_s", SPEED),
    _mean_of("dr", ACCELERATION),
    _mean_of("max_d", ACCELERATION),
    _mean_of("max_delta_v", SPEED),
)


def membership(table: TripTable, group: Group) -> Callable[[float, int], bool]:
    """A test of whether, at a time, the vehicle with a number belongs to the group."""
    members = table.members(group)
    entered = dict(zip(table["vehicle"][members].tolist(), table["entered"][members], strict=True))
    return lambda time, number: (
        number in entered and (not group.internal or entered[number] <= time)
    )


def conflict_measures(conflicts: Sequence[Conflict], table: TripTable, group: Group) -> Measures:
    """A conflict belongs to its second vehicle, whose driver had to avoid the first."""
    is_own = membership(table, group)
    own = [each for each in conflicts if is_own(each.time, each.second.vehicle)]
    hours, units = table.site.duration / 3600.0, OUTPUT_UNITS[table.site.units]
    return evaluate(CONFLICT_MEASURES, GroupConflicts(own, hours, units.speed / units.length))
