"""Random hazards, messages and special vehicles for a random site, and the checks of such a run."""

import random

from engine.random_events import CAUSES, HARMLESS, busy_trips, random_message
from engine.random_sites import random_scenario
from engine.starvation import starved
from engine.watch import PATIENCE, overlapping

import texsim
from texsim.runs import Run
from texsim.scenario.resolve.to_site import resolve
from texsim.scenario.script import COMMANDS
from texsim.simulation.recording import run_record as recording


def with_incidents(seed, duration, kind="plain", harmless=False):
    """A site. If `harmless`, it has nothing that may cause a crash."""
    rng = random.Random(seed)
    scenario = random_scenario(seed, duration, steps=(0.1, 0.25, 0.25), kind=kind)
    site = resolve(texsim.load(scenario))
    legs = [approach.name for approach in site.approaches]
    trips = [move.name for move in busy_trips(site)]
    commands = HARMLESS if harmless else COMMANDS
    scenario["messages"] = [random_message(rng, legs, commands, duration) for _ in range(4)]
    scenario["incidents"] = [
        {"approach": rng.choice(legs), "at": rng.uniform(0, 40), "start": 30, "duration": 90}
    ]
    scenario["special_vehicles"] = [
        {"time": rng.uniform(0, 60), "every": 70, "movement": rng.choice(trips), "emergency": True}
    ]
    scenario["crashes"] = {"clearance": rng.choice([0, 20, 120]), "patience": 20, "patience_sd": 5}
    if not harmless:
        scenario["hazards"] = {cause: rng.choice([0, 20, 60]) for cause in CAUSES}
    return resolve(texsim.load(scenario))


def incident_faults(site, seed=1, every=10):
    """Overlaps that were not logged, crashes with no cause, lost vehicles and lock-ups."""
    run = Run(site, seed, 1)
    world = run.world
    found = []
    while world.now < world.measured_to and not found:
        run.advance_to(world.steps + every)
        found += starved(world)
        for one, two in overlapping(recording.bodies(world)):
            run.advance_to(world.steps + 1)
            still = (one, two) in overlapping(recording.bodies(world))
            if still and world.crashes.excuse(run.vehicles[one - 1], run.vehicles[two - 1]):
                found.append(f"{world.now:.2f} s: {one, two} overlap, and no crash is logged")
    outside = sum(len(lane.outside) for lane in world.lanes)
    if len(run.vehicles) != len(world.finished) + len(world.present) + outside:
        found.append("arrived is not exited + present + waiting")
    run.open = False
    for lane in world.lanes:
        lane.outside.clear()
    moved_at, exited = world.now, len(world.finished)
    while world.present and not found:
        run.advance_to(world.steps + run.steps_to(20.0))
        if len(world.finished) > exited:
            moved_at, exited = world.now, len(world.finished)
        if world.now - moved_at > PATIENCE:
            found.append(
                f"locked up from {moved_at:.0f} s: {[v.number for v in world.present][:8]}"
            )
    world.measured_to = world.now
    return found + [
        f"{crash.time:.2f} s: {crash.vehicles} crash ({crash.kind}) with no cause"
        for crash in recording.crashes(world)
        if crash.cause == "unexplained"
    ]
