"""How many conflicts a group's drivers ran into in one run, and how severe they were."""

from collections.abc import Sequence
from typing import get_args

from texsim.measures.groups import Group
from texsim.measures.statistics import Measures, ratio
from texsim.measures.trips import TripTable
from texsim.measures.units import OUTPUT_UNITS
from texsim.records import Conflict, ConflictType

COUNTS = {kind: f"conflicts_{kind.replace(' ', '_')}" for kind in get_args(ConflictType)}
"""The measure that counts each type."""


def conflict_measures(conflicts: Sequence[Conflict], table: TripTable, group: Group) -> Measures:
    """A conflict belongs to its second vehicle, whose driver had to avoid the first."""
    members = table.members(group)
    entered = dict(zip(table["vehicle"][members].tolist(), table["entered"][members], strict=True))
    own = [
        each
        for each in conflicts
        if each.second.vehicle in entered
        and (not group.internal or entered[each.second.vehicle] <= each.time)
    ]
    hours, units = table.site.duration / 3600.0, OUTPUT_UNITS[table.site.units]
    speed = units.speed / units.length
    scales = {"ttc": 1.0, "pet": 1.0, "max_s": speed, "delta_s": speed}
    scales |= {"dr": 1.0, "max_d": 1.0, "max_delta_v": speed}
    return {
        "conflicts": len(own) / hours,
        **{name: sum(each.type == kind for each in own) / hours for kind, name in COUNTS.items()},
        **{
            f"conflict_{name}": ratio(scale * sum(getattr(each, name) for each in own), len(own))
            for name, scale in scales.items()
        },
    }
