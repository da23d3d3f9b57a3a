"""What may be asked of a running controller from outside, and the check on new timing."""

from dataclasses import replace
from typing import Any, Final

from texsim.control.checks import find_errors
from texsim.control.plan import Pattern, Phase, SignalPlan, all_phases

CALL: Final = 0
"""Calls the phase, and extends its green, as an occupied detector does."""
PED_CALL: Final = 1
"""Holds the button down."""
HOLD: Final = 2
"""Keeps the green on. Force-off and pre-emption outrank it."""
OMIT: Final = 3
"""Keeps the phase from being chosen. Its calls are remembered."""
PED_OMIT: Final = 4
FORCE: Final = 5
"""Ends the green for a conflicting call, after its minimum and its walk; then it goes off."""

TIMINGS: Final = (
    "green",
    "max_green_2",
    "min_green",
    "passage",
    "yellow",
    "red",
    "red_revert",
    "walk",
    "ped_clearance",
    "added_initial",
    "max_initial",
    "time_before_reduction",
    "time_to_reduce",
    "min_gap",
)
"""The fields of `Phase` that may change while the signal runs."""
LEAST_YELLOW: Final = 3.0
LONGEST: Final = 999.0


def retimed(plan: SignalPlan, number: int, timing: dict[str, float]) -> SignalPlan:
    """The plan with new times in s for one phase. ValueError if it could not run safely."""
    phase = {each.number: each for each in all_phases(plan)}[number]
    changes: dict[str, Any] = {}
    for name, seconds in timing.items():
        check_time(phase, name, seconds)
        changes[name] = seconds
    changed = replace(phase, **changes)
    rings = [
        tuple([tuple([changed if each is phase else each for each in group]) for group in ring])
        for ring in plan.rings
    ]
    patterns = [
        without_green(each, number) if "green" in timing else each for each in plan.patterns
    ]
    plan = replace(plan, rings=tuple(rings), patterns=tuple(patterns))
    problems = find_errors(plan, [], [])
    if problems:
        raise ValueError(problems[0].message)
    return plan


def check_time(phase: Phase, name: str, seconds: float) -> None:
    if name not in TIMINGS:
        raise ValueError(f"{name} cannot be changed. Use one of {', '.join(TIMINGS)}.")
    least = min(LEAST_YELLOW, phase.yellow) if name == "yellow" else 0.0
    if not least <= seconds <= LONGEST:
        raise ValueError(
            f"Phase {phase.number} cannot have a {name} of {seconds:g} s. "
            f"Give {least:g} to {LONGEST:g} s."
        )
    if name == "walk" and (seconds > 0) != (phase.walk > 0):
        raise ValueError(
            f"Phase {phase.number} cannot gain or lose its walk while the signal runs. "
            "Change the scenario, or omit the walk."
        )


def without_green(pattern: Pattern, number: int) -> Pattern:
    """A green given from outside outranks those of the time-of-day plans."""
    greens = {phase: green for phase, green in pattern.greens.items() if phase != number}
    return replace(pattern, greens=greens)
