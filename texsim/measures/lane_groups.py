"""Lane groups, and the room that each lane has for a queue."""

from itertools import pairwise
from typing import NamedTuple

from texsim.measures.groups import Group, LaneKey
from texsim.scenario.lane_access import stretches
from texsim.scenario.site import Site


class LaneGroup(NamedTuple):
    """The lanes of an approach that share traffic: a turn's own, or through and shared lanes."""

    name: str
    """The approach and its turns: "EB TR"."""
    lanes: frozenset[LaneKey]
    movements: tuple[int, ...]
    """The turns at its stop line that have traffic, as indices into `Site.movements`."""


def lane_groups(site: Site, groups: list[Group]) -> list[LaneGroup]:
    used = {
        pair
        for approach in site.approaches
        for period in approach.periods
        for index in period.volumes
        for pair in pairwise(site.movements[index].route)
    }
    lanes = {group.name: set(group.lanes) for group in groups if group.section == "movements"}
    joined: list[tuple[set[LaneKey], list[int]]] = []
    for index, movement in enumerate(site.movements):
        if movement.route in used:
            own, members = lanes[movement.name], [index]
            for other in [each for each in joined if each[0] & own]:
                joined.remove(other)
                own, members = own | other[0], other[1] + members
            joined.append((own, sorted(members)))
    return [LaneGroup(_name(site, each), frozenset(own), tuple(each)) for own, each in joined]


def _name(site: Site, members: list[int]) -> str:
    movements = [site.movements[index] for index in members]
    approach = site.approaches[movements[0].approach].name
    if all(each.name == approach + each.turn for each in movements):
        return f"{approach} {''.join(each.turn for each in movements)}"
    return " + ".join(each.name for each in movements)


def bay_length(site: Site, group: Group) -> float | None:
    """ft: the longest of its bays. None if it has a lane that runs the whole way."""
    lanes = [site.layout.roads[site.approaches[a].road].lanes[k] for a, k in group.lanes]
    rooms = [(stretches(lane)[-1], lane.start) for lane in lanes]
    if all(opens > start for (opens, _), start in rooms):
        return max(closes - opens for (opens, closes), _ in rooms)
    return None
