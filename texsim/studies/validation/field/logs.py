"""Discharge headways from a controller's log, read the same way from a real one and a run's."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from texsim.control.events import DETECTOR_OFF, DETECTOR_ON, GREEN_BEGINS
from texsim.control.indication import TICKS_PER_SECOND

Log = Sequence[tuple[int, int, int]]
"""ms, code and parameter, in order of time."""

LONGEST_FIRST = 8.0
LONGEST_HEADWAY = 4.5
"""s: the first vehicle of a queue comes within the one, and the queue ends at a longer headway than
the other."""
FIRST_SATURATED, LAST_SATURATED = 5, 10
LONG_QUEUE = 8
"""Those positions count only in queues of this many."""


class CountedLane(NamedTuple):
    phase: int
    counter: int
    presence: int
    """The numbers of its two detectors: one that counts at the stop line, and one before it."""


def queue_headways(green: float, pulses: Sequence[float]) -> list[float]:
    """Of the queue that leaves at a green. The first is from the start of that green."""
    first = bisect_left(pulses, green)
    headways: list[float] = []
    for before, time in pairwise([green, *pulses[first : first + LAST_SATURATED]]):
        if time - before > (LONGEST_HEADWAY if headways else LONGEST_FIRST):
            break
        headways.append(time - before)
    return headways


def queues_in(log: Log, lane: CountedLane) -> list[list[float]]:
    """The headways of each green that began with the lane's presence detector on."""
    greens, pulses, is_occupied = [], [], False
    for tick, code, parameter in log:
        if parameter == lane.presence and code in (DETECTOR_ON, DETECTOR_OFF):
            is_occupied = code == DETECTOR_ON
        elif (code, parameter) == (DETECTOR_ON, lane.counter):
            pulses.append(tick / TICKS_PER_SECOND)
        elif (code, parameter) == (GREEN_BEGINS, lane.phase) and is_occupied:
            greens.append(tick / TICKS_PER_SECOND)
    return [queue_headways(green, pulses) for green in greens]


def at_position(queues: Iterable[list[float]], position: int) -> list[float]:
    return [queue[position - 1] for queue in queues if len(queue) >= position]


def saturated_headways(queues: Iterable[list[float]]) -> list[float]:
    long_queues = (queue for queue in queues if len(queue) >= LONG_QUEUE)
    return [headway for queue in long_queues for headway in queue[FIRST_SATURATED - 1 :]]
