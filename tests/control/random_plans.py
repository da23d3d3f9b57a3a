"""Seeded random plans that pass the checks, and random inputs for them."""

from dataclasses import replace

from control.bench import make_plan, with_detector

from texsim.control.diamond.settings import Diamond
from texsim.control.plan import Detector, Link, Overlap, Pattern, Preempt, all_phases

SHARED = range(17, 24)
"""Movements served by more than one phase."""


def tenths(rng, low, high):
    return round(rng.uniform(low, high), 1)


def random_rings(rng):
    rings = [[[] for _ in range(groups)] for groups in [rng.randint(1, 4)] * rng.randint(1, 4)]
    for number in rng.sample(range(1, 17), rng.randint(2, rng.choice([5, 8, 16]))):
        rng.choice(rng.choice(rings)).append(number)
    return rings


def random_timing(rng):
    timing = {
        "min_green": tenths(rng, 1, 8),
        "green": tenths(rng, 8, 20),
        "passage": tenths(rng, 0, 4),
        "yellow": tenths(rng, 3, 5),
        "red": rng.choice([0, tenths(rng, 0, 3)]),
        "red_revert": rng.choice([0, 2, 6]),
        "recall": rng.choice(["none"] * 7 + ["min", "max", "soft"]),
        "dual_entry": rng.random() < 0.3,
        "simultaneous_gap_out": rng.random() < 0.7,
        "conditional_service": rng.random() < 0.4,
        "may_skip": rng.random() < 0.95,
        "may_rest": rng.random() < 0.95,
        "permitted": frozenset(rng.sample(SHARED[:4], rng.randint(0, 1))),
    }
    if rng.random() < 0.3:
        timing.update(walk=4, ped_clearance=rng.randint(3, 6), leading_walk=rng.choice([0, 3]))
        timing.update(ped_recall=rng.random() < 0.2, rest_in_walk=rng.random() < 0.2)
        timing.update(ped_recycle=rng.random() < 0.3, green=max(10, timing["green"]))
    if rng.random() < 0.3:
        timing.update(min_gap=timing["passage"] / 2, time_before_reduction=3, time_to_reduce=6)
        timing.update(added_initial=1.5, max_initial=12, guaranteed_passage=rng.random() < 0.5)
    return timing


def concurrent_set(rng, rings):
    """One phase from each ring of a random barrier group."""
    groups = [[ring[index] for ring in rings if ring[index]] for index in range(len(rings[0]))]
    return tuple(rng.choice(part) for part in rng.choice([group for group in groups if group]))


def random_pattern(rng, rings, plan, start):
    phases = {phase.number: phase for phase in all_phases(plan)}
    common = {"start": start, "reference": rng.choice(["first_green", "last_green", "yellow"])}
    common.update(offset=rng.randint(0, 40), coordinated=concurrent_set(rng, rings))
    if not plan.actuated:
        return Pattern(greens={number: rng.randint(10, 20) for number in phases}, **common)
    splits = {}
    for number, phase in phases.items():
        green = max(phase.leading_walk + phase.min_green, 10 if phase.ped_recall else 0)
        splits[number] = round(green + phase.yellow + phase.red + rng.choice([0, 3, 9]), 1)
    cycle = 0
    for index in range(len(rings[0])):
        parts = [ring[index] for ring in rings if ring[index]]
        longest = max((sum(splits[number] for number in part) for part in parts), default=0)
        for part in parts:
            splits[rng.choice(part)] += longest - sum(splits[number] for number in part)
        cycle += longest
    options = {"floating": rng.random() < 0.4, "inhibit_max": rng.random() < 0.7}
    return Pattern(cycle=cycle, splits=splits, **common, **options)


def random_plan(rng, kind):
    """`kind` is "free", "coordinated", "pretimed" or "preempted"."""
    rings = random_rings(rng)
    numbers = [number for ring in rings for group in ring for number in group]
    settings = {number: random_timing(rng) for number in numbers}
    for number in numbers:
        settings[number]["protected"] = frozenset({number, *rng.sample(SHARED, rng.randint(0, 1))})
    overlaps = tuple(
        Overlap(index + 1, tuple(rng.sample(numbers, 2)), frozenset({SHARED[-1 - index]}))
        for index in range(rng.randint(0, 2))
    )
    plan = make_plan(rings, settings, overlaps=overlaps, carry_green=rng.random() < 0.5)
    for number in numbers:
        link = Link(number, lock="yellow")
        plan = with_detector(plan, number, link, extend=rng.choice([0, 0, 1.5]))
    if kind == "pretimed" or (kind == "preempted" and rng.random() < 0.2):
        plan = replace(plan, actuated=False)
    if kind != "free" and (kind != "preempted" or rng.random() < 0.5):
        starts = rng.choice([[0], [0], [0, 333], [150]])
        plan = replace(plan, patterns=tuple(random_pattern(rng, rings, plan, at) for at in starts))
    if kind == "preempted":
        sets = [concurrent_set(rng, rings) for _ in range(4)]
        rail = Preempt(1, sets[0][1:], True, 1, 0, 0, 2, sets[1], 6, 3, sets[2])
        plan = replace(plan, preempts=(rail, Preempt(2, sets[3][:1], min_green=2)))
    return plan


def random_diamond(rng):
    flags = ["d3_in_37", "d13_in_37", "d5_in_25", "d56_in_25", "prefer_3", "prefer_5"]
    flags += ["actuated_16", "actuated_27", "skip_by_advance"]
    times = ["advance_17", "advance_26", "transfer_gap_2", "transfer_gap_7", "min_16", "advance_27"]
    figure = rng.choice([3, 4, 6, 7])
    diamond = Diamond(
        figure,
        clearance_35=rng.choice([0, 5, 99 if figure == 3 else 8]),
        max_16=9,
        **{flag: rng.random() < 0.5 for flag in flags},
        **{name: rng.choice([0, 2, 7]) for name in times},
    )
    settings = {
        number: {
            "min_green": rng.randint(2, 6),
            "green": rng.randint(8, 20),
            "yellow": tenths(rng, 3, 5),
            "red": rng.choice([0, 2]),
            "walk": rng.choice([0, 0, 0, 4]),
            "ped_clearance": 5,
        }
        for number in diamond.phases
    }
    return diamond_plan(diamond, settings)


def diamond_plan(diamond, settings, every=None):
    """Overlaps A and B protect movements 17 and 18. Detectors 1 to 10 are D1 to D7A."""
    one, _, three, five, six, _ = diamond.phases
    return make_plan(
        [[diamond.phases[:3]], [diamond.phases[3:]]],
        settings,
        every,
        sequence=diamond,
        detectors=tuple(Detector(number) for number in range(1, 11)),
        overlaps=(
            Overlap(1, (one, three), frozenset({17})),
            Overlap(2, (five, six), frozenset({18})),
        ),
    )


def random_inputs(rng, bench, until):
    """Each detector is silent, stuck on, or sees light or heavy traffic."""
    for detector in bench.plan.detectors:
        headway = rng.choice([None, 0, 4, 15, 60, 200])
        if headway == 0:
            bench.occupy(detector.number, tenths(rng, 0, 100))
        time = 0
        while headway and (time := time + rng.expovariate(1 / headway)) < until:
            bench.occupy(detector.number, round(time, 1), round(time, 1) + rng.choice([0.3, 1, 5]))
    for phase in all_phases(bench.plan):
        for _ in range(rng.choice([0, 2, 12]) if phase.walk else 0):
            bench.press(phase.number, tenths(rng, 0, until))
    for preempt in bench.plan.preempts:
        for start in range(0, 300, 75):
            time = start + tenths(rng, 0, 40)
            bench.preempt(preempt.number, time, time + tenths(rng, 0.5, 30))
