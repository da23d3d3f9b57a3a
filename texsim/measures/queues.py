"""Queue lengths, from the time that each lane spent with each queue."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from texsim.measures.measure import VEHICLES, Measure, evaluate
from texsim.measures.statistics import Measures, rank_percentile, time_percentile
from texsim.measures.units import OutputUnits
from texsim.records import LaneRecord
from texsim.scenario.units import (
    LENGTH,
    SECONDS,
)


class LaneQueue(NamedTuple):
    lane: LaneRecord
    length_scale: float
    """ft or m per ft."""


QUEUE_MEASURES: tuple[Measure[LaneQueue], ...] = (
    Measure(
        "queue_mean", VEHICLES, lambda queue: _mean_level(queue.lane.queue_time), words="mean queue"
    ),
    Measure(
        "queue_95",
        VEHICLES,
        lambda queue: time_percentile(queue.lane.queue_time, 0.95),
        words="95th-percentile queue",
        main=True,
    ),
    Measure(
        "queue_max",
        VEHICLES,
        lambda queue: _highest_level(queue.lane.queue_time),
        words="longest queue",
    ),
    Measure(
        "cycle_queue_95",
        VEHICLES,
        lambda queue: rank_percentile(queue.lane.cycle_queues, 95),
        words="95th-percentile queue by cycle",
    ),
    Measure(
        "reach_mean",
        LENGTH,
        lambda queue: _mean_level(queue.lane.reach_time) * queue.length_scale,
        words="mean queue length",
    ),
    Measure(
        "reach_95",
        LENGTH,
        lambda queue: time_percentile(queue.lane.reach_time, 0.95) * queue.length_scale,
        words="95th-percentile queue length",
        main=True,
    ),
    Measure(
        "reach_max",
        LENGTH,
        lambda queue: _highest_level(queue.lane.reach_time) * queue.length_scale,
        words="greatest queue length",
    ),
    Measure("waiting_max", VEHICLES, lambda queue: queue.lane.waiting_max),
    Measure("spillback_time", SECONDS, lambda queue: queue.lane.spillback_time),
    Measure("starved_time", SECONDS, lambda queue: queue.lane.starved_time),
)


def queue_measures(lane: LaneRecord, units: OutputUnits) -> Measures:
    return evaluate(QUEUE_MEASURES, LaneQueue(lane, units.length))


def worst_lane(lanes: Sequence[Measures]) -> Measures:
    """Each measure's largest value among the lanes, since storage is sized for the longest."""
    return {
        name: max((value for lane in lanes if (value := lane[name]) is not None), default=None)
        for name in lanes[0]
    }


def _mean_level(times: Sequence[float]) -> float:
    total = math.fsum(times)
    return math.fsum(level * time for level, time in enumerate(times)) / total if total else 0.0


def _highest_level(times: Sequence[float]) -> int:
    return next((level for level in reversed(range(len(times))) if times[level] > 0), 0)
