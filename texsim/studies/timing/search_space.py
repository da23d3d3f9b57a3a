"""The timings that a signal may be given, as points for a search. Webster's is the origin."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from texsim.control.plan import Pattern, Phase, SignalPlan, all_phases
from texsim.control.splits import green_of
from texsim.problems import refusal
from texsim.scenario.resolve.signal.plan import numbered
from texsim.scenario.resolve.signal.webster import (
    MAXIMUM_OVER_GREEN,
    WebsterTiming,
    flow_ratios,
    walking_green,
)
from texsim.scenario.resolve.to_site import examine
from texsim.studies.designs import Design
from texsim.studies.limits import USUAL_CYCLES

PASSAGES = (1.0, 6.0)
REACH = 1.5
"""Each coordinate is the logarithm of a factor, and goes this far either way."""

Swaps = frozenset[tuple[int, int]]
"""Each is a ring and a barrier group whose two phases change places."""


class TimingSpace:
    def __init__(
        self,
        design: Design,
        cycles: tuple[float, float] | None,
        min_green: float,
        number: int | None,
    ) -> None:
        site, signal = design.site, examine(design.scenario).scenario.signal
        if site.signal is None or signal is None:
            raise refusal(design.label, "has no signal to time.", "Add a [signal], or try sweep.")
        if site.signal.sequence:
            kind = site.signal.sequence.name()
            fault = f"the {kind} controller has no cycle and splits to start from."
            raise refusal(design.label, fault, "Use sweep on its maximums.")
        self.asked = (cycles or (0.0, math.inf), min_green)
        self.design, self.plan = design, site.signal
        self.phases = {phase.number: phase for phase in all_phases(self.plan)}
        self.number, self.pattern, span = _pattern(design, self.plan, number)
        self.free = self.plan.actuated and not self.pattern.cycle
        platoons = any(approach.upstream for approach in site.approaches)
        self.has_offset = platoons and not self.free and bool(self.number or not self.plan.patterns)
        """Whether the offset is searched, as the last coordinate. Only platoons make it matter."""
        self.least_green = {
            k: max(min_green, table.min_green, walking_green(self.phases[k]), 1.0)
            for k, table in numbered(signal).items()
        }
        ratios = flow_ratios(site, self.plan, *span)
        self.webster = WebsterTiming(self.plan, ratios, self.least_green)
        self.lost, self.groups = self.webster.lost, self.webster.groups
        self.cycles = self._cycles(cycles)
        self.webster_cycle = self.webster.cycle(*self.cycles)
        # Chance hides the effect of one phase's passage, so the arrows share a factor, and the
        # other phases of each barrier group another.
        self.passages: dict[int, list[Phase]] = defaultdict(list)
        for index, group in enumerate(self.groups if self.free else ()):
            for phase in (self.phases[k] for part in group for k in part):
                self.passages[-1 if self._is_arrow(phase) else index].append(phase)
        self.size = 1 + len(self.phases) + len(self.passages) + self.has_offset

    def _lefts(self, served: frozenset[int]) -> list[bool]:
        return [self.design.site.movements[index].turn in "LU" for index in served]

    def _is_arrow(self, phase: Phase) -> bool:
        return bool(phase.protected) and all(self._lefts(phase.protected))

    def _cycles(self, given: tuple[float, float] | None) -> tuple[float, float]:
        shortest = self.webster.shortest_cycle
        coordinated = self.pattern.cycle > 0 or self.pattern.offset is not None
        upstream = [each.upstream.cycle for each in self.design.site.approaches if each.upstream]
        if given is None and not coordinated and self.has_offset:
            given = (max(upstream), max(upstream))
        elif given is None and coordinated:
            # The neighbouring signals share the cycle.
            given = (cycle := self.cycle_of(self.design) or 0.0, cycle)
        low, high = given or (USUAL_CYCLES[0], max(USUAL_CYCLES[1], shortest))
        if not 0 < low <= high <= 3600:
            fault = f"{low:g} to {high:g} s is not a range."
            raise refusal("cycle", fault, "Give two times up to 3,600 s, the shorter first.")
        if high < shortest:
            # Whole seconds do not fit, but the bare minimums may.
            self.webster.allow_fractions()
            shortest = self.webster.shortest_cycle
        if high < shortest:
            fault = f"{high:g} s cannot hold the minimum greens, walks and clearances."
            raise refusal("cycle", fault, f"Allow {shortest:g} s or more.")
        return max(low, shortest), high

    def changes(self, point: Sequence[float], swaps: Swaps = frozenset()) -> dict[str, Any]:
        """The scenario's keys for a point: factors on the cycle, each ratio and each passage,
        and half cycles added to the offset."""
        factors = [math.exp(each) for each in point]
        cycle = min(max(round(self.webster_cycle * factors[0]), self.cycles[0]), self.cycles[1])
        splits = self.webster.splits(cycle, dict(zip(self.phases, factors[1:], strict=False)))
        plan = f"signal.plans.{self.number}"
        changes: dict[str, Any] = {}
        if self.pattern.cycle:
            changes[f"{plan}.cycle"] = _tidy(cycle)
            changes |= {f"{plan}.splits.{k}": _tidy(split) for k, split in splits.items()}
        else:
            for k, split in splits.items():
                green = split - self.lost[k]
                green = math.ceil(green * MAXIMUM_OVER_GREEN) if self.free else green
                changes[self._green_key(k)] = _tidy(green)
        if self.has_offset:
            offset = _tidy(round((self.pattern.offset or 0.0) + point[-1] * cycle / 2.0) % cycle)
            changes |= (
                {f"{plan}.offset": offset}
                if self.number
                else {"signal.plans": [{"offset": offset}]}
            )
        for phases, factor in zip(self.passages.values(), factors[1 + len(splits) :], strict=False):
            for phase in phases:
                changes[f"signal.phases.{phase.number}.passage"] = _passage(phase, factor)
        if swaps:
            changes["signal.rings"] = [
                [
                    [phase.number for phase in part][:: -1 if (ring, group) in swaps else 1]
                    for group, part in enumerate(parts)
                ]
                for ring, parts in enumerate(self.plan.rings)
            ]
        return changes

    def _green_key(self, phase: int) -> str:
        if phase in self.pattern.max_2:
            return f"signal.phases.{phase}.max_green_2"
        if self.number:
            return f"signal.plans.{self.number}.greens.{phase}"
        return f"signal.phases.{phase}.{'max_green' if self.free else 'green'}"

    def orders(self) -> list[list[Swaps]]:
        """For each barrier group, the ways in which its left arrows may lead or lag, the present
        one first. Beside a permitted left a change risks a yellow trap, so there is none."""
        if self.pattern.offset is not None and not self.pattern.coordinated:
            return []  # The offset refers to whichever phases come first.
        found = []
        for group, parts in enumerate(zip(*self.plan.rings, strict=True)):
            numbers = {phase.number for part in parts for phase in part}
            permitted = [self.phases[k].permitted for k in numbers] + [
                overlap.permitted
                for overlap in self.plan.overlaps
                if numbers.intersection(overlap.parents) and not overlap.flashing_arrow
            ]
            if any(any(self._lefts(each)) for each in permitted):
                continue
            pairs = [
                (ring, group)
                for ring, part in enumerate(parts)
                if len(part) == 2 and any(map(self._is_arrow, part))
            ]
            choices = [Swaps(), *(Swaps([pair]) for pair in pairs), Swaps(pairs)]
            found.append(list(dict.fromkeys(choices)))
        return found

    def greens_of(self, design: Design) -> dict[int, float]:
        """In the order in which they run, ring by ring. Maximums, if the signal runs free."""
        plan = design.site.signal
        assert plan is not None
        pattern = plan.patterns[self.number - 1] if self.number else Pattern()
        return {
            phase.number: round(
                pattern.splits[phase.number] - self.lost[phase.number]
                if pattern.cycle
                else green_of(phase, pattern),
                3,
            )
            for phase in all_phases(plan)
        }

    def offset_of(self, design: Design) -> float:
        assert design.site.signal is not None
        patterns = design.site.signal.patterns
        return (patterns[max(self.number, 1) - 1].offset if patterns else None) or 0.0

    def cycle_of(self, design: Design) -> float | None:
        greens = self.greens_of(design)
        times = (
            max(sum(greens[k] + self.lost[k] for k in part) for part in group)
            for group in self.groups
        )
        return None if self.free else round(sum(times), 3)

    def is_as_asked(self, design: Design) -> bool:
        """Whether a timing keeps to the limits that the user gave."""
        (low, high), min_green = self.asked
        cycle = self.cycle_of(design)
        in_range = cycle is None or low <= cycle <= high
        return in_range and min(self.greens_of(design).values()) >= min_green

    def allows(self, design: Design) -> bool:
        """Whether a timing that came from elsewhere keeps to the limits."""
        cycle = self.cycle_of(design)
        greens = all(green >= self.least_green[k] for k, green in self.greens_of(design).items())
        return greens and (cycle is None or self.cycles[0] <= cycle <= self.cycles[1])


def _pattern(
    design: Design, plan: SignalPlan, number: int | None
) -> tuple[int, Pattern, tuple[float, float]]:
    """The timing plan to change, or 0 for the phases' own; and when it is in force and measured."""
    site, patterns = design.site, [Pattern(), *plan.patterns]
    ends = [pattern.start for pattern in plan.patterns] + [math.inf]
    spans = [
        (max(pattern.start, site.warmup), min(end, site.warmup + site.duration))
        for pattern, end in zip(patterns, ends, strict=True)
    ]
    if number is None:
        number = max(range(len(spans)), key=lambda k: spans[k][1] - spans[k][0])
    if number not in range(len(spans)) or spans[number][0] >= spans[number][1]:
        fault = f"{design.label} has no timing plan {number} in force in the measured period."
        raise refusal("plan", fault, "Count those of signal.plans from 1.")
    return number, patterns[number], spans[number]


def _passage(phase: Phase, factor: float) -> float:
    low = min(phase.passage, max(PASSAGES[0], phase.min_gap or 0.0))
    high = max(PASSAGES[1], phase.passage)
    return _tidy(min(max(round(phase.passage * factor, 1), low), high))


def _tidy(seconds: float) -> float:
    seconds = round(seconds, 3)
    return int(seconds) if seconds == int(seconds) else seconds
