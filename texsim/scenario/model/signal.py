"""The keys of `[signal]`."""

from typing import Annotated, Literal

from texsim.scenario.model.fields import Flag, Number, Table, at_most, one_of, spelled
from texsim.scenario.units import PLAIN, SECONDS

MAX_PHASE = 99
SignalType = Literal["pretimed"]
PhaseNumber = Annotated[int, Number(PLAIN, 1, MAX_PHASE, whole=True)]
Group = Annotated[tuple[PhaseNumber, ...], at_most(MAX_PHASE)]
Ring = Annotated[tuple[Group, ...], at_most(MAX_PHASE)]


def _phase_spelling(name: str) -> str:
    return name.strip().lstrip("0") or name


class Phase(Table):
    """One phase. Movements are named as in the results: "NBL", or "NB-SW" by destination."""

    protected: tuple[str, ...] = at_most(100, ())
    """Movements that have the right of way during the green."""
    permitted: tuple[str, ...] = at_most(100, ())
    """Movements that may go during the green, but give way."""
    green: Annotated[float, Number(SECONDS, 0.1, 3600)]
    """Green time."""
    yellow: Annotated[float, Number(SECONDS, 0, 30)] = 4.0
    """Yellow change interval."""
    red: Annotated[float, Number(SECONDS, 0, 120)] = 1.0
    """Red clearance interval."""


class Signal(Table):
    """The signal controller, in ring-and-barrier form."""

    type: Annotated[SignalType, one_of(SignalType)] = "pretimed"
    """The kind of controller."""
    rings: Annotated[tuple[Ring, ...], at_most(8)] | None = None
    """Ring, then barrier group, then phase numbers in order: `[[[1, 2], [3, 4]], [[5, 6],
    [7, 8]]]`. Default: one ring of all the phases in numerical order."""
    carry_green: Flag = True
    """Whether a movement that two phases in a row both serve stays green between them."""
    phases: Annotated[dict[str, Phase], at_most(MAX_PHASE), spelled(_phase_spelling)]
    """The phases, by number."""
