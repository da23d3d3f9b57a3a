"""What the checks on a plan return."""

from typing import NamedTuple


class Problem(NamedTuple):
    phase: int
    """The number of the phase at fault, or 0."""
    field: str
    """A field of that phase, such as "yellow", or a path from the plan with positions counted
    from 0, such as "patterns.0.splits"."""
    message: str
    """What is wrong, then the fix."""


def listed(numbers: list[int]) -> str:
    return ", ".join([str(number) for number in numbers])
