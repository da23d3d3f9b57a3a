"""What an import makes of another program's files."""

from dataclasses import dataclass
from typing import Any

from texsim.problems import Problem


@dataclass(frozen=True)
class Conversion:
    scenario: dict[str, Any]
    """As `texsim.scenario.io.reading.load` takes it."""
    text: str
    """The scenario file."""
    notes: tuple[str, ...]
    """What is not carried over as it was."""
    problems: tuple[Problem, ...]
    """Why texsim will not run the scenario, by the scenario's own keys; none if it will."""
