"""The parts of a site that results are given for."""

from typing import Literal, NamedTuple

from texsim.scenario.site import Site, is_internal, is_trip

LaneKey = tuple[int, int]
"""An inbound lane: its approach and its place from the median, both counted from 0."""


class Group(NamedTuple):
    section: Literal["intersection", "approaches", "movements", "routes", "lanes"]
    name: str
    """Empty for the intersection."""
    movements: tuple[int, ...]
    """Indices into `Site.movements`; for a lane, those that may be made from it."""
    lanes: tuple[LaneKey, ...]
    """For a movement, the lanes that it may be made from."""
    internal: bool = False
    """Whether it lies between two junctions, and is measured from there to the exit."""

    @property
    def key(self) -> tuple[str, ...]:
        """Where the group is found in the results."""
        return (self.section, self.name) if self.name else (self.section,)


def groups_of(site: Site) -> list[Group]:
    """The intersection, then its approaches, movements, routes across junctions, and lanes."""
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
        groups.append(Group("approaches", approach.name, own, own_lanes, is_internal(site, index)))
    for index, movement in enumerate(site.movements):
        if len(movement.route) == 2:
            # A turn at the first of several junctions takes in every route that begins with it.
            own = tuple(n for n, m in enumerate(site.movements) if m.route[:2] == movement.route)
            internal = is_internal(site, movement.approach)
            groups.append(Group("movements", movement.name, own, used[index], internal))
    for index, movement in enumerate(site.movements):
        if len(site.layout.junctions) > 1 and is_trip(site, movement):
            groups.append(Group("routes", movement.name, (index,), used[index]))
    for lane in lanes:
        served = tuple(index for index, keys in enumerate(used) if lane in keys)
        name = f"{site.approaches[lane[0]].name}{lane[1] + 1}"
        groups.append(Group("lanes", name, served, (lane,), is_internal(site, lane[0])))
    return groups


def _lanes_of(site: Site, index: int) -> tuple[LaneKey, ...]:
    movement = site.movements[index]
    numbers = {
        path.source.number
        for path in site.layout.paths
        if (path.source.road, path.target.road) == movement.route[:2]
    }
    return tuple((movement.approach, number - 1) for number in sorted(numbers))
