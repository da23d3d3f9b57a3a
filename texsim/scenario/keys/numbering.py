"""Phases, detectors and pre-empts go by their numbers."""

from typing import Annotated

from texsim.scenario.keys.fields import Number, at_most
from texsim.scenario.units import PLAIN

MAX_PHASE = 99
PhaseNumber = Annotated[int, Number(PLAIN, 1, MAX_PHASE, whole=True)]
Phases = Annotated[tuple[PhaseNumber, ...], at_most(MAX_PHASE)]


def number_spelling(name: str) -> str:
    return name.strip().lstrip("0") or name
