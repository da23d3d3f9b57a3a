"""A controller's state in NTCIP's codes."""

from collections.abc import Iterable

from texsim.control.actuated import RingController
from texsim.control.controller import Controller
from texsim.control.events import FORCE_OFF, GAP_OUT, MAX_OUT
from texsim.control.indication import DONT_WALK, NEVER, RED, TICKS_PER_SECOND, WALK, YELLOW
from texsim.control.phase import GREEN, RED_CLEARANCE, YELLOW_CHANGE, PhaseTimer
from texsim.control.plan import is_pretimed
from texsim.control.ring import Ring

MINIMUM, EXTENSION, MAXIMUM, GREEN_REST, IN_YELLOW, IN_RED_CLEARANCE, RED_REST = range(7)
ENDING_BITS = {GAP_OUT: 8, MAX_OUT: 16, FORCE_OFF: 32}
FREE = 254
RED_LAMP, YELLOW_LAMP, GREEN_LAMP = 2, 3, 4
"""The columns of every table of colours."""
DARK = 0


def phase_lamp(phase: PhaseTimer) -> int:
    return {GREEN: GREEN_LAMP, YELLOW_CHANGE: YELLOW_LAMP}.get(phase.interval, RED_LAMP)


def walk_lamp(phase: PhaseTimer) -> int:
    return {WALK: GREEN_LAMP, DONT_WALK: RED_LAMP}.get(phase.crosswalk.shown, YELLOW_LAMP)


def overlap_lamp(shown: int, modifiers: Iterable[PhaseTimer]) -> int:
    """A flashing yellow arrow counts as its overlap's green. It is in a head of four sections,
    where the overlap is dark in the protected green and lights the yellow that ends it."""
    lamps = {phase_lamp(phase) for phase in modifiers}
    if GREEN_LAMP in lamps:
        return DARK
    if YELLOW_LAMP in lamps:
        return YELLOW_LAMP
    return {RED: RED_LAMP, YELLOW: YELLOW_LAMP}.get(shown, GREEN_LAMP)


def ring_status(controller: Controller, ring: Ring) -> int:
    phase = ring.phase
    if phase is None:
        return RED_REST
    if phase.interval in (YELLOW_CHANGE, RED_CLEARANCE):
        ended = next(each for each in reversed(controller.greens) if each.phase == phase.number)
        interval = IN_YELLOW if phase.interval == YELLOW_CHANGE else IN_RED_CLEARANCE
        return interval | ENDING_BITS.get(ended.ending, 0)
    if phase.interval != GREEN or not phase.min_complete:
        return MINIMUM
    if phase.gapped or (phase.held and phase.conflict_since == NEVER):
        return GREEN_REST
    return MAXIMUM if phase.max_recall or phase.held else EXTENSION


def options(controller: Controller, phase: PhaseTimer) -> int:
    plan = phase.plan
    links = [link for each in controller.plan.detectors for link in each.links]
    locks = any(link.phase == phase.number and link.lock != "none" for link in links)
    recall = "max" if is_pretimed(controller.plan) else plan.recall
    bits = {
        0: True,
        5: not locks and controller.plan.sequence is None,
        6: recall == "min",
        7: recall == "max",
        8: phase.crosswalk.recall,
        9: recall == "soft",
        10: plan.dual_entry,
        11: not plan.simultaneous_gap_out,
        13: plan.rest_in_walk,
    }
    return sum(1 << place for place, on in bits.items() if on)


def pattern(controller: Controller) -> int:
    if isinstance(controller, RingController) and controller.coordinator.engaged:
        return controller.coordinator.number or FREE
    return FREE


def cycle_status(controller: Controller, now: int) -> int:
    """Whole seconds until the cycle's next local zero; 0 while the signal runs free."""
    if not isinstance(controller, RingController) or pattern(controller) == FREE:
        return 0
    running = controller.coordinator
    left = (running.origin + running.reference - now) % running.cycle
    return min(510, -(-left // TICKS_PER_SECOND))
