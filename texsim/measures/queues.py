"""Queue lengths, from the time that each lane spent with each queue."""

import math
from collections.abc import Sequence

from texsim.measures.statistics import Measures, rank_percentile, time_percentile
from texsim.measures.units import OutputUnits
from texsim.records import LaneRecord


def queue_measures(lane: LaneRecord, units: OutputUnits) -> Measures:
    return {
        "queue_mean": _mean_level(lane.queue_time),
        "queue_95": time_percentile(lane.queue_time, 0.95),
        "queue_max": _highest_level(lane.queue_time),
        "cycle_queue_95": rank_percentile(lane.cycle_queues, 95),
        "reach_mean": _mean_level(lane.reach_time) * units.length,
        "reach_95": time_percentile(lane.reach_time, 0.95) * units.length,
        "reach_max": _highest_level(lane.reach_time) * units.length,
        "waiting_max": lane.waiting_max,
        "spillback_time": lane.spillback_time,
        "starved_time": lane.starved_time,
    }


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
