"""A signal plan as the controllers take it. Times are seconds."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Phase:
    number: int
    protected: frozenset[int]
    permitted: frozenset[int]
    """Both hold indices into `Site.movements`."""
    green: float
    yellow: float
    red: float


@dataclass(frozen=True)
class SignalPlan:
    rings: tuple[tuple[tuple[Phase, ...], ...], ...]
    """Ring, then barrier group, then the phases in order."""
    carry_green: bool
    """Whether a movement that two phases in a row both serve stays green between them."""
