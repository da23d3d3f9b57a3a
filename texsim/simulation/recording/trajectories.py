"""A run's trajectories, written for SSAM or searched for conflicts as the run goes."""

import math
from dataclasses import replace
from typing import BinaryIO

import numpy as np

from geopro.plane import lane_point
from texsim.engine.intersection.crosswalks import FIRST_PEDESTRIAN
from texsim.engine.observers.trajectories import REALS, WHOLES, Traces, TrajectoryRecorder
from texsim.engine.world import World
from texsim.records import Conflict, PetConflict, RunRecord, Thresholds
from texsim.scenario.site import Site
from texsim.scenario.units import METRES_PER_FOOT
from texsim.ssam import trj
from texsim.ssam.analysis import Analysis
from texsim.ssam.pet_only import PetSearch

INTERVAL = 0.1
"""s between records, as SSAM expects. A longer step gives a record with each step."""
MARGIN = 500.0
"""ft of bounds beyond the lanes and the longest vehicle, which holds SSAM's projections too."""
LAST_TTC_PERIOD = 2.0
"""s allowed for a collision course that is under way when the measured period ends."""


class Trajectories:
    """Take the run as far as the last step of `tracer`, then call `finish`."""

    def __init__(self, site: Site, world: World, file: BinaryIO | None) -> None:
        self._site = site
        self._scale = METRES_PER_FOOT if site.units == "metric" else 1.0
        dimensions = trj.Dimensions(site.units, 1.0, _bounds(site, self._scale))
        self._writer = trj.Writer(file, dimensions) if file else None
        self._analysis = Analysis(dimensions, site.conflicts) if site.conflicts else None
        self._search = None
        if site.conflicts and site.has_pet_conflicts:
            self._search = PetSearch(dimensions, site.conflicts, FIRST_PEDESTRIAN)
        # A conflict may take the PET threshold to close, and SSAM trails by as much again.
        pet = max(Thresholds().pet, site.conflicts.pet if site.conflicts else 0.0)
        end = world.measured_to + LAST_TTC_PERIOD + 2.0 * pet
        stride = max(1, math.floor(INTERVAL / site.step + 1e-6))
        last_step = stride * math.ceil(end / (stride * site.step) - 1e-6)
        self.tracer = TrajectoryRecorder(world, stride, last_step, self._take)
        world.add_observer(self.tracer)

    def finish(self, record: RunRecord) -> RunRecord:
        """The record with the conflicts of the measured period."""
        self.tracer.hand_over()
        start, end = self._site.warmup, self._site.warmup + self._site.duration
        found = self._analysis.conflicts if self._analysis else []
        # SSAM's one rectangle for a turning semitrailer cuts the corner, and can lie over a vehicle
        # that the real bodies never touch. Only a logged crash is taken for a collision.
        crashed = [set(crash.vehicles) for crash in record.crashes]

        def counts(each: Conflict | PetConflict, *pair: int) -> bool:
            return start <= each.time < end and (each.pet > 0.0 or set(pair) in crashed)

        by_pet = self._search.finish() if self._search else []
        return replace(
            record,
            conflicts=[c for c in found if counts(c, c.first.vehicle, c.second.vehicle)],
            pet_conflicts=[c for c in by_pet if counts(c, c.first_vehicle, c.second_vehicle)],
        )

    def _take(self, traces: Traces) -> None:
        wholes = np.fromiter(traces.wholes, np.int32, len(traces.wholes)).reshape(-1, WHOLES)
        reals = np.fromiter(traces.reals, np.float64, len(traces.reals)).reshape(-1, REALS)
        records = np.empty(len(wholes), trj.vehicle_record())
        records["kind"] = trj.VEHICLE
        records["vehicle"], records["link"], records["lane"] = wholes.T
        for name, column in zip(trj.REAL_FIELDS, reals.T, strict=True):
            records[name] = column * self._scale
        for name in ("front_x", "rear_x"):
            records[name] *= self._site.mirror.east
        times, counts = np.array(traces.times, np.float32), np.array(traces.counts, np.intp)
        steps = trj.Steps(times, counts, records)
        vehicles = trj.below(steps, FIRST_PEDESTRIAN)
        if self._writer:
            self._writer.write(steps if self._site.ssam_pedestrians else vehicles)
        if self._analysis:
            self._analysis.take(vehicles)
        if self._search:
            self._search.take(steps)


def _bounds(site: Site, scale: float) -> tuple[int, int, int, int]:
    ends = [
        site.mirror.point(lane_point(road, lane, station))
        for road in site.layout.roads
        for lane in road.lanes
        for station in (lane.start, lane.end)
    ]
    margin = MARGIN + max(each.length for each in site.vehicle_classes)
    west, south = (math.floor((min(each) - margin) * scale) for each in zip(*ends, strict=True))
    east, north = (math.ceil((max(each) + margin) * scale) for each in zip(*ends, strict=True))
    return west, south, east, north
