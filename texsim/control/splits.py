"""Lays a pattern's splits out round the cycle. Times are ticks."""

from typing import NamedTuple

from texsim.control.indication import ticks
from texsim.control.plan import Pattern, Phase, SignalPlan, is_pretimed


class Slot(NamedTuple):
    """A phase's place in the cycle, counted from the start of the coordinated barrier group."""

    start: int
    end: int
    """Of its red clearance."""
    barrier: int
    """The end of its group."""


def green_of(phase: Phase, pattern: Pattern) -> float:
    """The fixed or maximum green in s that the pattern gives the phase."""
    if phase.number in pattern.max_2:
        return phase.max_green_2
    return pattern.greens.get(phase.number, phase.green)


def leading_of(phase: Phase) -> int:
    return ticks(phase.leading_walk) if phase.walk > 0 else 0


def split_of(phase: Phase, plan: SignalPlan, pattern: Pattern) -> int:
    if not is_pretimed(plan):
        return ticks(pattern.splits[phase.number])
    green = max(1, ticks(green_of(phase, pattern)))
    return leading_of(phase) + green + ticks(phase.yellow) + ticks(phase.red)


def coordinated_phases(plan: SignalPlan, pattern: Pattern) -> list[int]:
    """The phases that keep the cycle's time; none if the pattern runs free."""
    if not is_pretimed(plan):
        return list(pattern.coordinated) if pattern.cycle > 0 else []
    if pattern.coordinated:
        return list(pattern.coordinated)
    for group in range(len(plan.rings[0])):
        first = [ring[group][0].number for ring in plan.rings if ring[group]]
        if first:
            return first
    return []


def lay_out(plan: SignalPlan, pattern: Pattern) -> dict[int, Slot]:
    """Each phase's slot, by number. A ring that falls short keeps its last green to the barrier."""
    count = len(plan.rings[0])
    leader = coordinated_phases(plan, pattern)[0]
    first = 0
    for ring in plan.rings:
        for group in range(count):
            if any(phase.number == leader for phase in ring[group]):
                first = group
    slots: dict[int, Slot] = {}
    barrier = 0
    for step in range(count):
        parts = [ring[(first + step) % count] for ring in plan.rings]
        opening = barrier
        barrier += max([sum([split_of(phase, plan, pattern) for phase in part]) for part in parts])
        for part in parts:
            start = opening
            for phase in part:
                end = barrier if phase is part[-1] else start + split_of(phase, plan, pattern)
                slots[phase.number] = Slot(start, end, barrier)
                start = end
    return slots
