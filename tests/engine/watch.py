"""Checks of a run that use only its bodies and records, and none of the engine's own logic."""

import numpy as np
import shapely
from engine.starvation import starved

from texsim.runs import Run
from texsim.simulation.recording import run_record as recording

PATIENCE = 400.0
"""s without a vehicle crossing any stop line, while some are present, that count as a lock-up."""


def overlapping(bodies):
    """Pairs of vehicles whose rectangles share more than a sliver of ground."""
    if len(bodies) < 2:
        return []
    swept = np.array(bodies)
    front, rear = swept[:, 1:3], swept[:, 3:5]
    ahead = (front - rear) / np.linalg.norm(front - rear, axis=1, keepdims=True)
    side = ahead[:, ::-1] * [1, -1] * swept[:, 5:6] / 2
    shapes = shapely.polygons(np.stack([front + side, front - side, rear - side, rear + side], 1))
    first, second = shapely.STRtree(shapes).query(shapes, predicate="intersects")
    return [
        (bodies[one].vehicle, bodies[two].vehicle)
        for one, two in zip(first, second, strict=True)
        if bodies[one].vehicle < bodies[two].vehicle
        and shapely.intersection(shapes[one], shapes[two]).area > 1e-3
    ]


def _motion_faults(run, bodies, before):
    """Nobody reverses, jumps, or exceeds what their vehicle can do."""
    fronts = {}
    for body in bodies:
        fronts.setdefault(body.vehicle, body)
    for number, body in fronts.items():
        kind = run.site.vehicle_classes[run.vehicles[number - 1].vehicle_type.index]
        if not 0.0 <= body.speed <= kind.max_speed:
            yield f"vehicle {number} has speed {body.speed}"
        if not -8 / 3 * kind.braking - 1e-6 <= body.acceleration <= 1.7 * kind.acceleration + 1e-6:
            yield f"vehicle {number} has acceleration {body.acceleration}"
        if number in before:
            old, step = before[number], run.site.step
            dx, dy = body.front_x - old.front_x, body.front_y - old.front_y
            heading = (old.front_x - old.rear_x, old.front_y - old.rear_y)
            length = (heading[0] ** 2 + heading[1] ** 2) ** 0.5
            moved = (dx * dx + dy * dy) ** 0.5
            if moved > 1.25 * (max(old.speed, body.speed) + 4 * step) * step + 0.01:
                yield f"vehicle {number} jumped {moved:.1f} ft"
            # On a U-turn the front moves across its own body's heading, but never against it.
            if dx * heading[0] + dy * heading[1] < -0.95 * moved * length:
                yield f"vehicle {number} reversed"
            slowed = (old.speed - body.speed) / step
            if slowed > 8 / 3 * kind.braking + 0.1 / step + 1e-6:
                yield f"vehicle {number} slowed at {slowed:.1f} ft/s²"
    before.clear()
    before.update(fronts)


def faults(site, seed=1, every=1):
    """What goes wrong in a run, looking at the bodies in two steps of each `every`."""
    run = Run(site, seed, 1)
    world = run.world
    world.audit_stride = 1
    found, before = [], {}
    last_step = run.steps_to(world.measured_to)
    while world.steps < last_step and not found:
        if every > 2 and world.steps % every == 2:
            run.advance_to(min(last_step, world.steps + every - 2))
            before.clear()
        else:
            run.advance_to(world.steps + 1)
        bodies = recording.bodies(world)
        found += starved(world) if world.steps % every == 0 else []
        found += [f"{world.now:.2f} s: {pair} overlap" for pair in overlapping(bodies)]
        found += [f"{world.now:.2f} s: {fault}" for fault in _motion_faults(run, bodies, before)]
    found += [f"{crash.time:.2f} s: {crash.vehicles} crash" for crash in recording.crashes(world)]
    if found:
        return found
    present = len({body.vehicle for body in recording.bodies(world)})
    run.drain = lambda counted: None
    record = run.finish()
    if record.arrived != record.exited + record.present + record.waiting:
        found.append("arrived is not exited + present + waiting")
    if abs(record.present - present) > len(world.lanes):
        found.append(f"{record.present} are counted as present, but {present} have bodies")
    return found + _lock_ups(run)


def _lock_ups(run):
    """With no more arrivals, every vehicle on the lanes must leave."""
    world = run.world
    for lane in world.lanes:
        lane.outside.clear()
    run.open = False
    moved_at, exited = world.now, len(world.finished)
    while world.present:
        run.advance_to(world.steps + run.steps_to(20.0))
        if len(world.finished) > exited:
            moved_at, exited = world.now, len(world.finished)
        if world.now - moved_at > PATIENCE:
            return [f"locked up from {moved_at:.0f} s: {[v.number for v in world.present][:8]}"]
    return [
        f"{crash.time:.2f} s: {crash.first, crash.second} crash" for crash in world.crashes.contacts
    ]
