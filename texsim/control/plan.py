"""A signal plan as the controllers take it. Times are seconds."""

from dataclasses import dataclass, fields
from typing import Any


def by_fields(setting: Any) -> tuple[Any, ...]:
    """How to pickle a frozen dataclass: compiled, it refuses the default's attribute writes."""
    return type(setting), tuple(getattr(setting, field.name) for field in fields(setting))


@dataclass(frozen=True)
class Phase:
    number: int
    protected: frozenset[int]
    permitted: frozenset[int]
    """Both hold indices into `Site.movements`."""
    green: float
    yellow: float
    red: float

    def __reduce__(self) -> tuple[Any, ...]:
        return by_fields(self)


@dataclass(frozen=True)
class SignalPlan:
    rings: tuple[tuple[tuple[Phase, ...], ...], ...]
    """Ring, then barrier group, then the phases in order."""
    carry_green: bool
    """Whether a movement that two phases in a row both serve stays green between them."""

    def __reduce__(self) -> tuple[Any, ...]:
        return by_fields(self)
