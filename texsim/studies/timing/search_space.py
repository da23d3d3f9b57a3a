"""The timings that a signal may be given, as points for a search. Webster's is the origin."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from texsim.control.plan import Pattern, Phase, SignalPlan, all_phases
from texsim.control.splits import green_of
from texsim.problems import refusal
from texsim.scenario.resolve.signal.plan import numbered
from texsim.studies.designs import Design
from texsim.studies.limits import USUAL_CYCLES
from texsim.studies.timing.webster import flow_ratios, split_green, webster_cycle

LEAST_RATIO = 0.01
"""Stands for the flow ratio of a phase with no traffic, so that it can be scaled."""
MAXIMUM_OVER_GREEN = 1.25
"""An actuated maximum starts this far above Webster's green, for the busier cycles."""
PRACTICAL_LOAD = 0.85
"""The volume-to-capacity ratio that a phase is given time for."""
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
        site, signal = design.site, design.scenario.signal
        if site.signal is None or signal is None:
            raise refusal(design.label, "has no signal to time.", "Add a [signal], or try sweep.")
        if site.signal.sequence:
            kind = site.signal.sequence.name()
            fault = f"the {kind} controller has no cycle and splits to start from."
            raise refusal(design.label, fault, "Use sweep on its maximums.")
        self.design, self.plan = design, site.signal
        self.phases = {phase.number: phase for phase in all_phases(self.plan)}
        self.number, self.pattern, span = _pattern(design, self.plan, number)
        self.free = self.plan.actuated and not self.pattern.cycle
        self.ratios = flow_ratios(site, self.plan, *span)
        self.lost = {k: _not_green(phase) for k, phase in self.phases.items()}
        self.least_green = {
            k: max(min_green, table.min_green, _walking_green(self.phases[k]), 1.0)
            for k, table in numbered(signal).items()
        }
        self.least: dict[int, float] = {
            k: math.ceil(self.lost[k] + self.least_green[k] - 1e-6) for k in self.phases
        }
        self.groups = [
            [[phase.number for phase in part] for part in group if part]
            for group in zip(*self.plan.rings, strict=True)
        ]
        self.cycles = self._cycles(cycles)
        critical = [k for part in self._critical(self.ratios) for k in part]
        self.critical_ratio = sum(self.ratios[k] for k in critical)
        ideal = webster_cycle(sum(self.lost[k] for k in critical), self.critical_ratio)
        self.webster_cycle = self._lengthened(min(max(ideal, self.cycles[0]), self.cycles[1]))
        # Chance hides the effect of one phase's passage, so the arrows share a factor, and the
        # other phases of each barrier group another.
        self.passages: dict[int, list[Phase]] = defaultdict(list)
        for index, group in enumerate(self.groups if self.free else ()):
            for phase in (self.phases[k] for part in group for k in part):
                self.passages[-1 if self._is_arrow(phase) else index].append(phase)
        self.size = 1 + len(self.phases) + len(self.passages)

    def _lefts(self, served: frozenset[int]) -> list[bool]:
        return [self.design.site.movements[index].turn in "LU" for index in served]

    def _is_arrow(self, phase: Phase) -> bool:
        return bool(phase.protected) and all(self._lefts(phase.protected))

    def _cycles(self, given: tuple[float, float] | None) -> tuple[float, float]:
        shortest = sum(map(self._least_of, self.groups))
        coordinated = self.pattern.cycle > 0 or self.pattern.offset is not None
        if given is None and coordinated:
            # The neighbouring signals share the cycle.
            given = (cycle := self.cycle_of(self.design) or 0.0, cycle)
        low, high = given or (USUAL_CYCLES[0], max(USUAL_CYCLES[1], shortest))
        if not 0 < low <= high <= 3600:
            fault = f"{low:g} to {high:g} s is not a range."
            raise refusal("cycle", fault, "Give two times up to 3,600 s, the shorter first.")
        if high < shortest:
            # Whole seconds do not fit, but the bare minimums may.
            self.least = {k: round(self.lost[k] + self.least_green[k], 3) for k in self.phases}
            shortest = round(sum(map(self._least_of, self.groups)), 3)
        if high < shortest:
            fault = f"{high:g} s cannot hold the minimum greens, walks and clearances."
            raise refusal("cycle", fault, f"Allow {shortest:g} s or more.")
        return max(low, shortest), high

    def _lengthened(self, cycle: float) -> float:
        """Webster's formula knows of no minimums. Where one binds, the cycle grows until the
        other phases have the capacity that the formula meant them to, or enough."""
        lost = sum(self.lost[k] for part in self._critical(self.ratios) for k in part)
        load = max(PRACTICAL_LOAD, self.critical_ratio * cycle / (cycle - lost))

        def needed(part: list[int]) -> float:
            return sum(
                max(self.least[k], self.lost[k] + cycle * self.ratios[k] / load) for k in part
            )

        while (
            cycle < self.cycles[1] and sum(max(map(needed, g)) for g in self.groups) > cycle + 0.5
        ):
            cycle = min(cycle + 1.0, self.cycles[1])
        return cycle

    def _least_of(self, group: list[list[int]]) -> float:
        return max(sum(self.least[k] for k in part) for part in group)

    def _critical(self, weights: dict[int, float]) -> list[list[int]]:
        return [max(group, key=lambda part: sum(weights[k] for k in part)) for group in self.groups]

    def _splits(self, cycle: float, weights: dict[int, float]) -> dict[int, float]:
        critical = self._critical(weights)
        times = split_green(
            cycle,
            [sum(weights[k] for k in part) for part in critical],
            [sum(self.lost[k] for k in part) for part in critical],
            [self._least_of(group) for group in self.groups],
        )
        splits: dict[int, float] = {}
        for group, time in zip(self.groups, times, strict=True):
            for part in group:
                shares = [weights[k] for k in part]
                own = split_green(
                    time, shares, [self.lost[k] for k in part], [self.least[k] for k in part]
                )
                splits |= zip(part, own, strict=True)
        return splits

    def changes(self, point: Sequence[float], swaps: Swaps = frozenset()) -> dict[str, Any]:
        """The scenario's keys for a point: factors on the cycle, each ratio and each passage."""
        factors = [math.exp(each) for each in point]
        cycle = min(max(round(self.webster_cycle * factors[0]), self.cycles[0]), self.cycles[1])
        weights = {
            k: max(self.ratios[k], LEAST_RATIO) * factor
            for k, factor in zip(self.phases, factors[1:], strict=False)
        }
        splits, plan = self._splits(cycle, weights), f"signal.plans.{self.number}"
        changes: dict[str, Any] = {}
        if self.pattern.cycle:
            changes[f"{plan}.cycle"] = _tidy(cycle)
            changes |= {f"{plan}.splits.{k}": _tidy(split) for k, split in splits.items()}
        else:
            for k, split in splits.items():
                green = split - self.lost[k]
                green = math.ceil(green * MAXIMUM_OVER_GREEN) if self.free else green
                changes[self._green_key(k)] = _tidy(green)
        for phases, factor in zip(self.passages.values(), factors[1 + len(splits) :], strict=True):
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

    def cycle_of(self, design: Design) -> float | None:
        greens = self.greens_of(design)
        times = (
            max(sum(greens[k] + self.lost[k] for k in part) for part in group)
            for group in self.groups
        )
        return None if self.free else round(sum(times), 3)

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


def _not_green(phase: Phase) -> float:
    """The rest of its split, which is also its lost time: the HCM's start-up loss of 2 s is
    made up by 2 s of the yellow."""
    return phase.yellow + phase.red + (phase.leading_walk if phase.walk else 0.0)


def _walking_green(phase: Phase) -> float:
    return phase.walk + phase.ped_clearance - phase.leading_walk if phase.walk else 0.0


def _tidy(seconds: float) -> float:
    seconds = round(seconds, 3)
    return int(seconds) if seconds == int(seconds) else seconds
