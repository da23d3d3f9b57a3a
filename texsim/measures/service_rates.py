"""The rate at which a lane serves drivers who seek gaps, through the parts of a signal's cycle."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from texsim.measures.trip_table import Column
from texsim.records import Display

SLICE = 4.0
"""s of one display that share a rate of service."""
BORROWED_TIME = 3.0
"""s of service with which a slice is lent the rate of the one before, as it may have none."""

Shown = tuple[int, ...]


class Stretch(NamedTuple):
    """A time for which the whole signal shows the same."""

    start: float
    end: float
    shown: Shown


def stretches_of(displays: Sequence[Display], end: float) -> list[Stretch]:
    """Without a signal there is one, and it shows nothing."""
    if not displays:
        return [Stretch(0.0, end, ())]
    spans = pairwise([*(display.time for display in displays), max(end, displays[-1].time)])
    return [Stretch(*span, each.indications) for span, each in zip(spans, displays, strict=True)]


def served_if_busy(
    stretches: list[Stretch], starts: Column, ends: Column, left: Column, span: tuple[float, float]
) -> float:
    """The vehicles that would leave in those stretches, within `span`, if one were always waiting.

    Each vehicle took the lane from one of `starts` to one of `ends`, and some `left` then. Slices
    that lie equally far into the same display share the rate seen in them while the lane was taken.
    """
    keys: dict[tuple[Shown, int], int] = {}
    slices = [
        (
            start + SLICE * k,
            min(end, start + SLICE * (k + 1)),
            keys.setdefault((shown, k), len(keys)),
        )
        for start, end, shown in stretches
        if end > span[0] and start < span[1]
        for k in range(math.ceil((end - start) / SLICE))
    ]
    if not slices:
        return 0.0
    table = np.array(slices).T
    low, high = np.clip(table[:2], *span)

    def by_key(amounts: Column) -> list[float]:
        return list(np.bincount(table[2].astype(np.intp), amounts).tolist())

    def taken(times: Column) -> Column:
        return _time_since(starts, times) - _time_since(ends, times)

    whole, busy = by_key(high - low), by_key(taken(high) - taken(low))
    served = by_key(1.0 * (np.searchsorted(left, high) - np.searchsorted(left, low)))
    overall = sum(served) / max(sum(busy), 1.0)
    vehicles, rate = 0.0, overall
    for (_, k), key in sorted(keys.items()):
        if whole[key] > 0.0:
            # Less is borrowed the more of the slice has been seen, and nothing if all of it has.
            borrowed = BORROWED_TIME * max(0.0, 1.0 - busy[key] / whole[key])
            rate = (served[key] + (rate if k else overall) * borrowed) / (busy[key] + borrowed)
            vehicles += rate * whole[key]
    return vehicles


def _time_since(events: Column, times: Column) -> Column:
    """For each time, the sum of the s since every event before it."""
    ordered = np.sort(events)
    counts = np.searchsorted(ordered, times)
    since: Column = counts * times - np.concatenate(([0.0], np.cumsum(ordered)))[counts]
    return since
