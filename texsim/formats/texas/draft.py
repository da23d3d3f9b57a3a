"""What the parts of the conversion share: the project, and what they have to say about it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from pydantic import BaseModel

from texsim.formats.texas.gdvdata import Gdvdata
from texsim.formats.texas.movements import Junction
from texsim.formats.texas.simdata import Simdata
from texsim.problems import Problem

Table = dict[str, Any]
"""A table of the scenario file."""


@dataclass(frozen=True)
class Draft:
    gdvdata: Gdvdata
    simdata: Simdata
    junction: Junction
    notes: list[str] = field(default_factory=list)
    """Whatever is left out or changed, a sentence each."""
    problems: list[Problem] = field(default_factory=list)

    def refuse(self, source: str, record: int, subject: str, fault: str, remedy: str) -> None:
        place = f"{source}: record {record} ({subject})"
        self.problems.append(Problem((), f"{place}: {fault}", remedy))

    def lane_control(self, leg: int, lane: int) -> str:
        """The original's code for a lane; both count from 0."""
        return self.simdata.lane_control[self.junction.keys[leg], str(lane + 1)]


def changed(table: Mapping[str, Any], defaults: Mapping[str, Any] | type[BaseModel]) -> Table:
    """The entries that say something: not None, and not what leaving them out would give."""
    if isinstance(defaults, type):
        fields = defaults.model_fields.items()
        defaults = {name: each.get_default(call_default_factory=True) for name, each in fields}
    return {k: v for k, v in table.items() if v is not None and v != defaults.get(k)}
