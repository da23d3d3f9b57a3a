"""Finds the errors in a plan's patterns: schedules, cycles, splits and coordinated phases."""

from texsim.control.indication import TICKS_PER_SECOND, ticks
from texsim.control.plan import Pattern, Phase, SignalPlan, all_phases, is_pretimed
from texsim.control.problems import Problem, listed
from texsim.control.splits import green_of, leading_of


def pattern_errors(plan: SignalPlan) -> list[Problem]:
    problems: list[Problem] = []
    if is_pretimed(plan):
        for phase in all_phases(plan):
            text = short_green(phase, phase.green) if phase.green > 0 else ""
            if text:
                problems.append(Problem(phase.number, "green", text))
    for index, pattern in enumerate(plan.patterns):
        found = timing_errors(plan, pattern)
        if index > 0 and pattern.start <= plan.patterns[index - 1].start:
            text = "This pattern does not start after the one before it. List them in order."
            found.append(Problem(0, "start", text))
        for number, field, text in found:
            problems.append(Problem(number, f"patterns.{index}.{field}", text))
    return problems


def short_green(phase: Phase, green: float) -> str:
    """What is wrong with a pretimed green, if anything."""
    walk = phase.walk + phase.ped_clearance - phase.leading_walk if phase.walk > 0 else 0.0
    if ticks(green) < ticks(walk):
        return (
            f"Phase {phase.number} has {green:g} s of green, too little for its walk and "
            f"pedestrian clearance. Give it {walk:g} s or more."
        )
    return "" if ticks(green) > 0 else f"Phase {phase.number} has no green. Give it one."


def timing_errors(plan: SignalPlan, pattern: Pattern) -> list[Problem]:
    problems: list[Problem] = []
    pretimed = is_pretimed(plan)
    for phase in all_phases(plan):
        number = phase.number
        if number in pattern.max_2 and phase.max_green_2 == 0:
            text = f"Phase {number} has no second maximum. Give it one, or take it off this list."
            problems.append(Problem(number, "max_2", text))
        elif pretimed and number in pattern.greens:
            text = short_green(phase, green_of(phase, pattern))
            if text:
                problems.append(Problem(number, "greens", text))
    if pretimed:
        if pattern.cycle > 0 or pattern.splits:
            text = "A pretimed cycle follows from its greens. Give greens, not a cycle and splits."
            problems.append(Problem(0, "splits", text))
        if pattern.coordinated:
            problems += coordinated_errors(plan, pattern)
    elif pattern.cycle > 0:
        problems += coordinated_errors(plan, pattern)
        problems += split_errors(plan, pattern) or sum_errors(plan, pattern)
    elif pattern.splits or pattern.coordinated or pattern.offset:
        text = "Splits, coordinated phases and an offset need a cycle. Give its length."
        problems.append(Problem(0, "cycle", text))
    return problems


def coordinated_errors(plan: SignalPlan, pattern: Pattern) -> list[Problem]:
    wanted = sorted(pattern.coordinated)
    example: list[int] = []
    for group in range(len(plan.rings[0])):
        parts = [[phase.number for phase in ring[group]] for ring in plan.rings if ring[group]]
        chosen = [[number for number in part if number in wanted] for part in parts]
        if parts and len(wanted) == len(parts) and all(len(part) == 1 for part in chosen):
            return []
        example = example or [part[-1] for part in parts]
    text = f"Coordinate one phase in each ring of one barrier group, such as {listed(example)}."
    return [Problem(0, "coordinated", text)]


def split_errors(plan: SignalPlan, pattern: Pattern) -> list[Problem]:
    problems: list[Problem] = []
    for phase in all_phases(plan):
        number = phase.number
        green = leading_of(phase) + max(1, ticks(phase.min_green))
        if phase.ped_recall:
            green = max(green, ticks(phase.walk) + ticks(phase.ped_clearance))
        least = green + ticks(phase.yellow) + ticks(phase.red)
        fix = f"Give it {least / TICKS_PER_SECOND:g} s or more."
        if number not in pattern.splits:
            problems.append(Problem(number, "splits", f"Phase {number} has no split. {fix}"))
        elif ticks(pattern.splits[number]) < least:
            text = (
                f"Phase {number}'s split of {pattern.splits[number]:g} s cannot hold its minimum "
                f"green, any recalled walk, and its clearance. {fix}"
            )
            problems.append(Problem(number, "splits", text))
    return problems


def sum_errors(plan: SignalPlan, pattern: Pattern) -> list[Problem]:
    problems: list[Problem] = []
    total = 0
    for group in range(len(plan.rings[0])):
        parts = [[phase.number for phase in ring[group]] for ring in plan.rings if ring[group]]
        sums = [sum([ticks(pattern.splits[number]) for number in part]) for part in parts]
        longest = max([0, *sums])
        total += longest
        for part, length in zip(parts, sums, strict=True):
            if length < longest:
                text = (
                    f"The splits of phases {listed(part)} reach the barrier before the other "
                    f"ring's. Add {(longest - length) / TICKS_PER_SECOND:g} s to them."
                )
                problems.append(Problem(part[-1], "splits", text))
    if total != ticks(pattern.cycle):
        text = (
            f"The splits add up to {total / TICKS_PER_SECOND:g} s, but the cycle is "
            f"{pattern.cycle:g} s. Change one to match the other."
        )
        problems.append(Problem(0, "splits", text))
    return problems
