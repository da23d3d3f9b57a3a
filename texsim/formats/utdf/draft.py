"""What the parts of the conversion share: the node, and what they have to say about it."""

from dataclasses import dataclass
from typing import Any

from texsim.formats.quarters import tidy
from texsim.formats.utdf.lanes import Lane
from texsim.formats.utdf.legs import Legs
from texsim.formats.utdf.node import UNCONTROLLED, Group, Node
from texsim.formats.utdf.sections import Utdf
from texsim.scenario.units import LENGTH, System

Table = dict[str, Any]
"""A table of the scenario file."""


@dataclass(frozen=True)
class Draft:
    file: Utdf
    node: Node
    units: System
    lanes: dict[str, list[Lane]]
    legs: Legs
    notes: list[str]
    """Whatever is left out or assumed, a sentence each."""
    slip_lanes: frozenset[Group] = frozenset()
    """The channelised turns that get their island."""

    @property
    def groups(self) -> list[Group]:
        """The movements that have a lane to use."""
        return [group for group in self.node.groups if group in self.legs.exits]

    def feet(self, length: float) -> float:
        """A length in ft, in the file's unit."""
        return tidy(LENGTH.from_us(length, self.units))

    def lanes_for(self, group: Group) -> list[Lane]:
        return [lane for lane in self.lanes[group.direction] if group in lane.serves]

    def own_control(self, group: Group) -> str | None:
        """The sign on a channelised turn, or "none" on a movement that the signal leaves free."""
        if self.node.is_roundabout and group not in self.slip_lanes:
            return None
        if (channel := self.node.channel(group)) and channel != "signal":
            return channel
        return "none" if UNCONTROLLED in group.protected + group.permitted else None

    def branches(self, group: Group) -> bool:
        """Whether it has a slip lane that leaves a shared lane."""
        return group in self.slip_lanes and len(self.lanes_for(group)[0].serves) > 1

    def is_signalled(self, group: Group) -> bool:
        if group in self.slip_lanes:
            return not self.own_control(group)
        return not all(self.lane_control(lane) for lane in self.lanes_for(group))

    def lane_control(self, lane: Lane) -> str | None:
        """A lane leaves its approach's control only if all of its movements do."""
        controls = {self.own_control(group) for group in lane.serves}
        # On a lane with an island, the key is the slip lane's.
        has_island = lane.serves[-1] in self.slip_lanes
        return controls.pop() if len(controls) == 1 and not has_island else None
