"""Safety and service under random plans and calls, judged from the log and the heads alone."""

import os
from collections import defaultdict
from dataclasses import replace
from itertools import pairwise
from random import Random

import pytest
from control.bench import Bench
from control.random_plans import random_diamond, random_inputs, random_plan

from texsim.control.checks import concurrent, find_errors, served_by
from texsim.control.indication import PERMITTED, PROTECTED, RED, YELLOW, ticks
from texsim.control.plan import all_phases

SEEDS = int(os.environ.get("TEXSIM_CONTROL_SEEDS", "16"))
KINDS = ["free", "coordinated", "pretimed", "preempted", "diamond"]


def random_bench(kind, seed, log=True):
    rng = Random(f"{kind} {seed}")
    plan = random_diamond(rng) if kind == "diamond" else random_plan(rng, kind)
    assert find_errors(plan, [], []) == []
    bench = Bench(plan, log=log)
    random_inputs(rng, bench, 600)
    return bench


def longest_cycle(plan):
    """No ring can take longer over a barrier group than every phase at its longest."""
    free = sum(
        max(sum(20 + 3 + phase.yellow + 6 for phase in ring[group]) for ring in plan.rings)
        for group in range(len(plan.rings[0]))
    )
    return max([free, *(pattern.cycle for pattern in plan.patterns)])


def check_phases(bench):
    """No conflicting phases, and no shortened minimum, yellow, red or pedestrian interval."""
    plan = bench.plan
    phases = {phase.number: phase for phase in all_phases(plan)}
    last = defaultdict(dict)
    timing = set()
    for tick, code, number in bench.controller.events:
        if code > 23:
            continue
        phase, seen = phases[number], last[number]
        if code == 0:
            assert all(concurrent(plan, number, other) for other in timing), (tick, number)
            timing.add(number)
        elif code == 1 and 9 in seen and plan.actuated and not plan.sequence:
            assert tick - seen[9] >= ticks(phase.red_revert)
        elif code == 8:
            assert seen.get(23, 0) >= seen.get(21, 0), "the yellow began during a walk"
            forced = plan.sequence and seen.get(6) == tick
            preempted = all(seen.get(ending) != tick for ending in (4, 5, 6))
            assert plan.preempts or not preempted
            if plan.actuated and not forced and not preempted:
                assert tick - seen[1] >= ticks(phase.min_green)
        elif code == 9:
            assert tick - seen[8] == ticks(phase.yellow)
        elif code == 11:
            assert tick - seen[10] == ticks(phase.red)
            timing.remove(number)
        elif code == 22 and not plan.preempts:
            assert tick - seen[21] >= ticks(phase.walk)
        elif code == 23 and not plan.preempts:
            assert tick - seen[22] == ticks(phase.ped_clearance)
        seen[code] = tick


def check_heads(bench):
    """Each head keeps its colour sequence, and moves only beside phases that suit it."""
    plan = bench.plan
    greens = {phase.number: bench.greens(phase.number) for phase in all_phases(plan)}
    for movement, changes in bench.history.items():
        sources = [phase for phase in all_phases(plan) if movement in served_by(phase, plan)]
        for (start, before), (end, after) in pairwise(changes):
            assert (before, after) not in [
                (PROTECTED, RED),
                (PERMITTED, RED),
                (RED, YELLOW),
                (PROTECTED, PERMITTED),
            ]
            if before == YELLOW:
                assert end - start in [ticks(phase.yellow) for phase in sources]
        if not changes:
            continue
        moving = [(a, b) for (a, shown), (b, _) in pairwise(changes) if shown != RED]
        for other in all_phases(plan):
            if not any(
                other is phase or concurrent(plan, phase.number, other.number) for phase in sources
            ):
                for start, end, _ in greens[other.number]:
                    start, end = ticks(start), ticks(end + other.yellow)
                    assert not any(a < end and start < b for a, b in moving), (movement, other)


def check_service(bench, limit, until):
    waiting = {}
    for tick, code, number in bench.controller.events:
        if code in (43, 45):
            waiting.setdefault((code, number), tick)
        elif code in (1, 21):
            since = waiting.pop((43 if code == 1 else 45, number), tick)
            assert tick - since <= ticks(limit), (number, since)
    assert all(ticks(until) - since <= ticks(limit) for since in waiting.values()), waiting


@pytest.mark.parametrize("seed", range(SEEDS))
@pytest.mark.parametrize("kind", KINDS)
def test_random_calls_are_served_safely(kind, seed):
    bench = random_bench(kind, seed)
    # Pre-emption may use the first 400 s. A call can just miss one cycle, and a diamond only
    # starts to insist after one.
    limit = longest_cycle(bench.plan) * (3 if kind == "diamond" else 2)
    limit += 400 if kind == "preempted" else 0
    bench.run(600 + limit)
    check_phases(bench)
    check_heads(bench)
    check_service(bench, limit, 600 + limit)


@pytest.mark.parametrize("seed", range(SEEDS))
def test_a_random_pretimed_plan_keeps_its_timetable(seed):
    plan = replace(random_plan(Random(seed), "pretimed"), patterns=())
    starts, cycle = {}, 0
    for parts in zip(*plan.rings, strict=True):
        opening = cycle
        for part in parts:
            time = opening
            for phase in part:
                starts[phase.number] = time + ticks(phase.leading_walk)
                time += ticks(phase.leading_walk + phase.green + phase.yellow + phase.red)
            cycle = max(cycle, time)
    bench = Bench(plan).run(3 * cycle / 1000 - 1)
    assert bench.controller.cycles == 3
    for number, start in starts.items():
        assert bench.starts(number) == [(start + turn * cycle) / 1000 for turn in range(3)]


@pytest.mark.parametrize("seed", range(SEEDS // 8))
@pytest.mark.parametrize("kind", KINDS)
def test_waking_it_more_often_and_dropping_the_log_change_nothing(kind, seed):
    plain, polled = random_bench(kind, seed), random_bench(kind, seed, log=False)
    for half_seconds in range(1, 800):
        polled.at(half_seconds / 2 + 0.037, lambda now: setattr(polled.controller, "wake", now))
    assert plain.run(400).history == polled.run(400).history
    assert plain.walk_history == polled.walk_history
    assert polled.controller.events == []
