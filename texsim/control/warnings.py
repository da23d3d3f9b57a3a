"""Finds what earns a warning in a plan that has no errors."""

from collections.abc import Mapping, Sequence
from math import ceil
from typing import Final

from texsim.control.checks import concurrent, protected_by, served_by
from texsim.control.detectors import PULSE
from texsim.control.indication import ticks
from texsim.control.plan import Phase, SignalPlan, all_phases, is_pretimed
from texsim.control.problems import Problem

REACTION: Final = 1.0
BRAKING: Final = 10.0
"""The ITE formula's s and ft/s²."""
SHORTEST_YELLOW: Final = 3.0
ROUNDING: Final = 0.05
"""Yellows are set in tenths of a second, so this much short is not short."""


def find_warnings(
    plan: SignalPlan, names: Sequence[str], speeds: Sequence[float], opposing: Mapping[int, int]
) -> list[Problem]:
    """`speeds` are the movements' approach speeds in ft/s. `opposing` gives, for each left turn
    that has one, the through movement that it yields to."""
    problems: list[Problem] = []
    for phase in all_phases(plan):
        problems += short_yellow(phase, plan, names, speeds)
        for left in sorted(served_by(phase, plan) - protected_by(phase, plan)):
            if left in opposing and traps(phase, plan, left, opposing[left]):
                text = (
                    f"Yellow trap: phase {phase.number} can end the permitted {names[left]} while "
                    f"{names[opposing[left]]} stays green. Give {names[left]} a flashing yellow "
                    "arrow, or make it protected only."
                )
                problems.append(Problem(phase.number, "permitted", text))
    problems += preempt_traps(plan, names, opposing)
    return problems + long_walks(plan) + lost_pulses(plan)


def ite_yellow(speed: float) -> float:
    """The yellow in s that lets a driver at `speed` ft/s stop or reach the line, on the level."""
    return REACTION + speed / (2.0 * BRAKING)


def short_yellow(
    phase: Phase, plan: SignalPlan, names: Sequence[str], speeds: Sequence[float]
) -> list[Problem]:
    movements = sorted(served_by(phase, plan))
    if not movements:
        return []
    fastest = max(movements, key=lambda movement: speeds[movement])
    needed = max(SHORTEST_YELLOW, ite_yellow(speeds[fastest]))
    if phase.yellow >= needed - ROUNDING:
        return []
    rule = "the ITE formula" if needed > SHORTEST_YELLOW else "a controller's minimum"
    text = (
        f"Phase {phase.number}'s yellow of {phase.yellow:g} s is shorter than {rule} for "
        f"{names[fastest]}. Use {ceil((needed - ROUNDING) * 10) / 10:g} s or more."
    )
    return [Problem(phase.number, "yellow", text)]


def traps(phase: Phase, plan: SignalPlan, left: int, through: int) -> bool:
    """Whether the left turn can see yellow at the end of this phase while the through goes on."""
    beside = [
        other
        for other in all_phases(plan)
        if concurrent(plan, phase.number, other.number)
        and through in served_by(other, plan)
        and left not in served_by(other, plan)
    ]
    for follower, crosses in followers(phase, plan):
        if carried(left, phase, follower, plan):
            continue
        if carried(through, phase, follower, plan) or (beside and not crosses):
            return True
    return False


def preempt_traps(
    plan: SignalPlan, names: Sequence[str], opposing: Mapping[int, int]
) -> list[Problem]:
    """A pre-empt ends every green but those that it wants first."""
    problems: list[Problem] = []
    phases = all_phases(plan)
    for preempt in plan.preempts:
        kept = [p for p in phases if p.number in (preempt.track_phases or preempt.dwell_phases)]
        going = {movement for each in kept for movement in served_by(each, plan)}
        for phase in phases:
            beside = [each for each in kept if concurrent(plan, phase.number, each.number)]
            for left in sorted((phase.permitted - going) & set(opposing)):
                if any(opposing[left] in served_by(each, plan) for each in beside):
                    text = (
                        f"Yellow trap: pre-empt {preempt.number} can end the permitted "
                        f"{names[left]} while {names[opposing[left]]} stays green. Give "
                        f"{names[left]} a flashing yellow arrow, or make it protected only."
                    )
                    problems.append(Problem(phase.number, "permitted", text))
    return problems


def followers(phase: Phase, plan: SignalPlan) -> list[tuple[Phase, bool]]:
    """The phases of its ring that can come next, and whether a barrier lies between."""
    ring = next(ring for ring in plan.rings if any(phase in group for group in ring))
    group = next(group for group in ring if phase in group)
    order = [other for part in ring for other in part]
    place = order.index(phase)
    order = order[place + 1 :] + order[:place]
    ahead = group[group.index(phase) + 1 :]
    if is_pretimed(plan):
        return [(other, other not in ahead) for other in order[:1]]
    # A ring backs up within its group only while nothing is called across the barrier.
    backs_up = not any(
        other.recall in ("min", "max") or other.ped_recall
        for other in all_phases(plan)
        if other not in group and not concurrent(plan, phase.number, other.number)
    )
    return [(other, not (other in ahead or (backs_up and other in group))) for other in order]


def carried(movement: int, phase: Phase, follower: Phase, plan: SignalPlan) -> bool:
    if plan.carry_green and movement in served_by(phase, plan) & served_by(follower, plan):
        return True
    return any(
        phase.number in overlap.parents and follower.number in overlap.parents
        for overlap in plan.overlaps
        if movement in overlap.protected or movement in overlap.permitted
    )


def long_walks(plan: SignalPlan) -> list[Problem]:
    problems: list[Problem] = []
    for index, pattern in enumerate(plan.patterns):
        for phase in all_phases(plan):
            needed = phase.walk + phase.ped_clearance + phase.yellow + phase.red
            if phase.walk > 0 and ticks(pattern.splits.get(phase.number, needed)) < ticks(needed):
                text = (
                    f"Each walk of phase {phase.number} overruns its split and puts the signal "
                    f"out of step. A split of {needed:g} s would hold it."
                )
                problems.append(Problem(phase.number, f"patterns.{index}.splits", text))
    return problems


def lost_pulses(plan: SignalPlan) -> list[Problem]:
    problems: list[Problem] = []
    for index, detector in enumerate(plan.detectors):
        for link in detector.links:
            if detector.kind != "pulse" or not link.calls or link.negated:
                continue
            if ticks(detector.delay) >= PULSE:
                field, fix = "delay", "Remove its delay."
            elif link.lock == "none":
                field, fix = "links", 'Give it lock = "yellow".'
            else:
                continue
            text = f"Detector {detector.number}'s pulse is too short to hold a call. {fix}"
            problems.append(Problem(link.phase, f"detectors.{index}.{field}", text))
    return problems
