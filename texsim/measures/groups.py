"""The parts of a site that results are given for."""

from typing import Literal, NamedTuple

from texsim.scenario.site import Site

LaneKey = tuple[int, int]
"""An inbound lane: its approach and its place from the median, both counted from 0."""


class Group(NamedTuple):
    section: Literal["intersection", "approaches", "movements", "lanes"]
    name: str
    """Empty for the intersection."""
    movements: tuple[int, ...]
    """Indices into `Site.movements`; for a lane, those that may be made from it."""
    lanes: tuple[LaneKey, ...]
    """For a movement, the lanes that it may be made from."""

    @property
    def key(self) -> tuple[str, ...]:
        """Where the group is found in the results."""
        return (self.section, self.name) if self.name else (self.section,)


def groups_of(site: Site) -> list[Group]:
    """The intersection, then its approaches, movements and lanes."""
    lanes = [
        (index, lane)
        for index, approach in enumerate(site.approaches)
        for lane in range(len(approach.controls))
    ]
    used = [_lanes_of(site, index) for index in range(len(site.movements))]
    groups = [Group("intersection", "", tuple(range(len(used))), tuple(lanes))]
    for index, approach in enumerate(site.approaches):
        own = tuple(n for n, movement in enumerate(site.movements) if movement.approach == index)
        own_lanes = tuple(lane for lane in lanes if lane[0] == index)
        groups.append(Group("approaches", approach.name, own, own_lanes))
    for index, movement in enumerate(site.movements):
        groups.append(Group("movements", movement.name, (index,), used[index]))
    for lane in lanes:
        served = tuple(index for index, keys in enumerate(used) if lane in keys)
        name = f"{site.approaches[lane[0]].name}{lane[1] + 1}"
        groups.append(Group("lanes", name, served, (lane,)))
    return groups


def _lanes_of(site: Site, index: int) -> tuple[LaneKey, ...]:
    movement = site.movements[index]
    numbers = {
        path.source.number
        for path in site.layout.paths
        if (path.source.road, path.target.road) == movement.route[:2]
    }
    return tuple((movement.approach, number - 1) for number in sorted(numbers))
