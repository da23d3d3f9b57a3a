"""Runs a controller on random inputs, and holds every forecast to what then happens."""

from bisect import bisect_right
from dataclasses import replace
from random import Random

from control.bench import MOVEMENTS, Bench
from control.random_plans import random_diamond, random_inputs, random_plan

from texsim.connected.forecast.forecaster import Forecaster
from texsim.control.indication import NEVER
from texsim.control.plan import Detector, Link

KINDS = ["free", "coordinated", "pretimed", "preempted", "diamond"]


def random_bench(kind, seed, until):
    rng = Random(f"spans {kind} {seed}")
    plan = random_diamond(rng) if kind == "diamond" else random_plan(rng, kind)
    if kind != "diamond":
        # Calls that are not locked can vanish, which restarts the maximums.
        loose = [Detector(each.number, (Link(each.number),)) for each in plan.detectors]
        plan = replace(
            plan, detectors=tuple(map(rng.choice, zip(plan.detectors, loose, strict=True)))
        )
    bench = Bench(plan, log=False)
    requests = []
    schedule = bench.preempt

    def preempt(number, start, end):
        requests.append(round(1000 * start))
        schedule(number, start, end)

    bench.preempt = preempt
    random_inputs(rng, bench, until)
    return bench, sorted(requests)


def forecasts(bench, until, every, requests=()):
    """Rows of name, tick, earliest, latest, and the real change or None if it never came."""
    forecaster = Forecaster(bench.controller, range(MOVEMENTS))
    made = []
    for now in range(0, 1000 * until, every):
        bench.run(now / 1000)
        preempt = min((tick for tick in requests if tick > now), default=NEVER)
        made.append((now, forecaster.forecast(now, preempt=preempt)))
    for name, field, history in (("head", 0, bench.history), ("walk", 1, bench.walk_history)):
        for index in made[0][1][field]:
            changes = [tick for tick, _ in history[index]] + [None]
            for now, forecast in made:
                change = changes[bisect_right(changes, now, hi=len(changes) - 1)]
                yield f"{name} {index}", now, *forecast[field][index], change


def broken(rows, last):
    return [
        row
        for row in rows
        for _, now, earliest, latest, change in [row]
        if not now <= earliest <= latest
        or (latest < last if change is None else not earliest <= change <= latest)
    ]
