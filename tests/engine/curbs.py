"""How far simulated bodies reach over the curbs, by shapely alone."""

from dataclasses import replace

import numpy as np
import shapely

from geopro.pavement import pavement
from texsim.runs import Run
from texsim.simulation.recording import run_record as recording

NEAR = 300.0
"""ft from a junction within which bodies are looked at. Farther out, lanes end."""


def overruns(site, seed=1, every=3):
    """By class and movement, the most ft by which a body's edge lies beyond the pavement."""
    paved = pavement(site.layout)
    ground = shapely.union_all([shapely.Polygon(a.outline, a.holes) for a in paved.surface])
    shapely.prepare(ground)
    run, seen = Run(site, seed, 1), []
    while run.world.now < run.world.measured_to:
        run.advance_to(run.world.steps + every)
        seen += [body for body in recording.bodies(run.world) if body.speed > 0.0]
    rows = np.array(seen)
    front, rear = rows[:, 1] + 1j * rows[:, 2], rows[:, 3] + 1j * rows[:, 4]
    centres = np.array([complex(*each.centre) for each in site.layout.junctions])
    near = np.abs(front[:, None] - centres).min(axis=1) < NEAR
    rows, front, rear = rows[near], front[near, None], rear[near, None]
    side = 0.5j * rows[:, 5:6] * (front - rear) / np.abs(front - rear)
    middle = rear + (front - rear) * np.linspace(0.0, 1.0, 13)
    edges = np.concatenate([middle + side, middle - side], axis=1)
    row, place = np.nonzero(~shapely.intersects_xy(ground, edges.real, edges.imag))
    off = edges[row, place]
    depths = shapely.distance(ground, shapely.points(off.real, off.imag))
    vehicles = {number: run.vehicles[number - 1] for number in rows[:, 0].astype(int).tolist()}
    names = {
        number: (site.vehicle_classes[me.vehicle_type.index].name, site.movements[me.movement].name)
        for number, me in vehicles.items()
    }
    worst = dict.fromkeys(names.values(), 0.0)
    for number, depth in zip(rows[row, 0].astype(int).tolist(), depths.tolist(), strict=True):
        worst[names[number]] = max(worst[names[number]], depth)
    return worst


def with_even_traffic(site, duration):
    """Every class of the traffic is made as common as the others, on every movement."""

    def evened(period):
        mix = tuple((share > 0) / sum(each > 0 for each in period.mix) for share in period.mix)
        return replace(period, mix=mix, own_mixes={}, volumes=dict.fromkeys(period.volumes, 110.0))

    approaches = tuple(replace(a, periods=tuple(map(evened, a.periods))) for a in site.approaches)
    return replace(site, warmup=0.0, duration=duration, approaches=approaches)
