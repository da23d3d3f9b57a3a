"""What a builder says of a site: its junctions, and the roads that join them.

Every road that leads to a stop line is an entry of the expanded scenario's `approaches`, whether or
not the file lists it. This description says how those entries fit together.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from geopro.design import Roundabout
from geopro.layout import Point, Turn
from texsim.problems import Key
from texsim.scenario.keys.free_u_turn import FreeUTurn


@dataclass(frozen=True)
class Junction:
    legs: tuple[str, ...]
    """The approaches that lead to it from outside the site, and the legs that only leave it."""
    centre: Point = (0.0, 0.0)
    """ft east and north."""
    roundabout: Roundabout | None = None


@dataclass(frozen=True)
class Link:
    """A street between two junctions. Each direction is an approach, with its own bearing."""

    junctions: tuple[int, int]
    """Indices into `Network.junctions`."""
    forward: str
    """The approach that leads from the first junction to the second."""
    backward: str | None = None
    """None on a one-way street."""
    median: float = 0.0
    """ft."""

    def seen_from(self, junction: int) -> tuple[str | None, str | None]:
        """The approach that arrives at one of its junctions, and the one that leaves it."""
        if junction == self.junctions[0]:
            return self.backward, self.forward
        return self.forward, self.backward


@dataclass(frozen=True)
class Bypass:
    """A one-lane roadway that takes one lane of an approach past the junctions to an exit."""

    name: str
    """The approach that the roadway is."""
    source: str
    lane: int
    """The lane of `source` that leads to it, counted from 0."""
    target: str | None
    """The leg that it joins; None if the builder has reported that there is none."""
    turns: tuple[Turn, Turn]
    """Into it, and out of it."""
    shape: FreeUTurn


@dataclass(frozen=True)
class Network:
    junctions: tuple[Junction, ...]
    links: tuple[Link, ...] = ()
    bypasses: tuple[Bypass, ...] = ()
    route_letters: Mapping[tuple[str, str], str] = field(default_factory=dict)
    """By approach and exit, the letters by which files and results know a route across several
    junctions. Default: the turn at each junction, in order."""
    freeway_between: tuple[int, int] | None = None
    """Two junctions between which a freeway passes. It is drawn, but not simulated."""
    keys: tuple[Key, ...] = ()
    """The file's tables that decide the shape. While one is wrong, no geometry is built."""
    spacing_key: Key = ("approaches",)
    median_key: Key = ("approaches",)
    """The keys that messages name for the distance between junctions, and for a link's median."""
    derived_keys: frozenset[str] = frozenset()
    """The keys of a link's approach that the builder sets, and a file may not."""

    def links_at(self, junction: int) -> list[Link]:
        return [link for link in self.links if junction in link.junctions]

    def bypasses_from(self, approach: str) -> list[Bypass]:
        return [bypass for bypass in self.bypasses if bypass.source == approach]

    def is_internal(self, approach: str) -> bool:
        """Whether an approach is fed by a junction, so that nobody arrives on it."""
        linked = any(approach in (link.forward, link.backward) for link in self.links)
        return linked or any(approach == bypass.name for bypass in self.bypasses)

    def as_in_a_file(self, approaches: dict[str, Any]) -> dict[str, Any]:
        """An expanded scenario's approaches, dumped, without what a file may not say."""
        roadways = {bypass.name for bypass in self.bypasses}
        return {
            name: {key: value for key, value in table.items() if key not in self.derived_keys}
            if self.is_internal(name)
            else table
            for name, table in approaches.items()
            if name not in roadways
        }
