"""Adding a crosswalk, with a walk for it where there is a signal."""

import math

from texsim.editor.design import Design, Keys
from texsim.editor.signal_description import is_phased_by_left_turns, named
from texsim.scenario.keys.signal import Phase
from texsim.scenario.network.turning import Turning
from texsim.scenario.resolve.crosswalks import CLEARANCE_SPEED

PEDESTRIANS = 50
"""An hour, to begin with."""
WALK = 7
"""s: the MUTCD's usual least."""


def add_crosswalk(design: Design, keys: Keys, approach: str) -> None:
    """It walks with the through traffic beside it."""
    found = design.resolution_or_refusal()
    crosswalk = keys.setdefault("crosswalks", {})[approach] = {"volume": PEDESTRIANS}
    if (
        not found.scenario.signal
        or is_phased_by_left_turns(design)
        or not found.scenario.signal.phases
    ):
        return
    phases = found.scenario.signal.phases
    merits = {number: _merit(phase, approach, found.turning) for number, phase in phases.items()}
    number = max(merits, key=merits.__getitem__)
    if merits[number] < 0:
        return
    crosswalk["phase"] = int(number)
    phase = keys["signal"].setdefault("phases", {}).setdefault(number, {})
    phase["walk"] = phases[number].walk or WALK
    site = design.with_keys(keys).resolution_or_refusal().drawable
    for drawn in (each for each in site.crosswalks if each.name == approach) if site else ():
        needed = math.ceil(math.dist(*drawn.ends) / CLEARANCE_SPEED)
        phase["ped_clearance"] = max(phases[number].ped_clearance, needed)
        if "green" in phase:
            phase["green"] = max(phase["green"], phase["walk"] + phase["ped_clearance"])


def _merit(phase: Phase, leg: str, turning: Turning) -> int:
    """Negative if the phase sends traffic straight over the crosswalk."""
    names = named(phase.protected, turning.movements)
    served = [each for each in turning.movements if each.name in names]
    if any(each.approach == leg or (each.leg, each.turn) == (leg, "T") for each in served):
        return -1
    return sum(1 + (each.turn == "T") for each in served)
