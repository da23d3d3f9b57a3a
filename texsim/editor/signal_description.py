"""A signal as the ring-and-barrier diagram and the timing table show it."""

from collections.abc import Iterable
from typing import Any

from texsim.editor.design import Design
from texsim.scenario.network.turning import TurningMovement
from texsim.scenario.resolve.signal.phase import with_maximums
from texsim.scenario.resolve.signal.plan import rings_of
from texsim.scenario.resolve.standard.phasing import is_standard, with_implied_signal
from texsim.scenario.resolve.to_site import Resolution


def named(words: Iterable[str], movements: Iterable[TurningMovement]) -> list[str]:
    """The movements that a phase's words stand for; "NBR" is every right turn from NB."""
    wanted = {word.strip().casefold() for word in words}
    return [
        m.name for m in movements if {m.name.casefold(), (m.approach + m.turn).casefold()} & wanted
    ]


def is_phased_by_left_turns(design: Design) -> bool:
    return design.as_read is not None and is_standard(with_implied_signal(design.as_read))


def _left_turn(name: str, across: str, phases: list[dict[str, Any]]) -> str:
    """The standard phasing that is nearest to how an approach's left turn runs now."""
    arrows = [phase for phase in phases if name + across in phase["protected"]]
    if not arrows:
        return "permitted"
    if any(name + across in p["permitted"] + p["overlapped"]["permitted"] for p in phases):
        return "protected-permitted"
    through = [phase for phase in phases if f"{name}T" in phase["protected"]]
    return "split" if through == arrows else "protected"


def signal_of(design: Design, found: Resolution) -> dict[str, Any] | None:
    signal, movements = found.scenario.signal, found.turning.movements
    if signal is None:
        return None
    phases = {}
    for number, phase in with_maximums(signal).items():
        overlaps = [o for o in signal.overlaps.values() if number in map(str, o.parents)]
        phases[number] = {
            **phase.model_dump(mode="json", exclude_none=True),
            "protected": named(phase.protected, movements),
            "permitted": named(phase.permitted, movements),
            "overlapped": {
                kind: named((word for each in overlaps for word in getattr(each, kind)), movements)
                for kind in ("protected", "permitted")
            },
        }
    across = found.scenario.mirror.letters("L")
    is_implied = is_phased_by_left_turns(design)
    legs = design.as_read.approaches if design.as_read else {}
    return {
        "standard": is_implied,
        "left_turns": {
            name: (is_implied and leg.left_turn) or _left_turn(name, across, list(phases.values()))
            for name, leg in legs.items()
        },
        "type": signal.type,
        "rings": rings_of(signal),
        "phases": phases,
        "plans": [plan.model_dump(mode="json", exclude_none=True) for plan in signal.plans],
    }
