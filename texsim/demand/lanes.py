"""The lane that each vehicle enters in, and the least headway within a lane."""

import heapq
import math
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from geopro.layout import Lane, Turn
from texsim.demand.arrival import Arrival
from texsim.demand.streams import Floats
from texsim.scenario.site import Period

SIDE: dict[Turn, int] = {"U": 0, "L": 0, "T": 1, "R": 2}
"""The row of `turn_table` that each turn uses."""
BALANCING_ROUNDS = 50
NEGLIGIBLE = 1e-12
"""A share this small is what rounding left of none."""


def is_entry(lane: Lane, vehicle_type: str) -> bool:
    """Whether the lane is open at the road's start and admits the type."""
    open_at_start = lane.closed is None or lane.closed[0] > lane.start
    return open_at_start and (lane.users is None or vehicle_type in lane.users)


def turn_table(period: Period, shares: Sequence[float], lefts: float, rights: float) -> Floats:
    """The fraction of all traffic by side (left, through, right) and lane.

    The median lane takes its percentage of the left-turners as far as its share allows, and the
    others fill the next lanes in order. Right-turners mirror this. Through traffic fills up.
    """
    room = np.array(shares, dtype=float)
    table = np.zeros((3, len(room)))

    def fill(side: int, traffic: float, lanes: Iterable[int]) -> None:
        for lane in lanes:
            taken = min(traffic, room[lane])
            table[side, lane] += taken
            room[lane] -= taken
            traffic -= taken

    median, *beyond_median = range(len(room))
    curb, *beyond_curb = reversed(range(len(room)))
    fill(0, period.median_lane_lefts * lefts, [median])
    fill(2, period.curb_lane_rights * rights, [curb])
    fill(0, lefts - table[0].sum(), [*beyond_median, median])
    fill(2, rights - table[2].sum(), [*beyond_curb, curb])
    table[1] = room
    table[table < NEGLIGIBLE] = 0.0
    return table


def lane_weights(period: Period, traffic: Floats, admitted: Floats) -> Floats:
    """Weights by side, vehicle type and lane; a row is all zero when no lane admits the type.

    `traffic` is the fraction of all vehicles by side and type. `admitted` is 1 where a type (row)
    may enter in a lane (column), else 0.
    """
    if period.lane_shares is None:
        return np.tile(admitted, (3, 1, 1))
    shares = np.array(period.lane_shares) * admitted.max(axis=0)
    shares /= max(shares.sum(), NEGLIGIBLE)
    table = turn_table(period, shares.tolist(), traffic[0].sum(), traffic[2].sum())
    weights = table[:, None, :] * admitted
    for fallback in (shares * admitted, admitted):
        weights = np.where(weights.any(axis=2, keepdims=True), weights, fallback)
    if (admitted != admitted[0]).any():
        # A bus lane's share can only be met by buses, so they must favour it more than the rest of
        # the traffic does. Proportional fitting finds by how much.
        for _ in range(BALANCING_ROUNDS):
            weights /= np.maximum(weights.sum(axis=2, keepdims=True), NEGLIGIBLE)
            entering = (weights * traffic[:, :, None]).sum(axis=(0, 1))
            weights *= (shares + NEGLIGIBLE) / (entering + NEGLIGIBLE)
    return np.asarray(weights)


def keep_apart(
    arrivals: Iterable[tuple[Arrival, Sequence[float]]],
    lanes: int,
    min_headway: float,
    random: np.random.Generator,
) -> Iterator[Arrival]:
    """Hold arrivals in one lane `min_headway` s apart; each comes with its weights by lane.

    One that comes too soon redraws its lane among those that are free. If none is, it takes the
    first to come free, and arrives then. The original discards it. Drivers who choose their own
    lane are spaced so that a lane is free for each.
    """
    free_at = [-math.inf] * lanes
    pending: list[Arrival] = []  # Those postponed, whom later arrivals in other lanes may pass.
    for arrival, weights in arrivals:
        due = time = arrival.time
        lane = arrival.lane
        while pending and pending[0].time <= time:
            yield heapq.heappop(pending)
        if lane < 0 or free_at[lane] > time:
            usable = [index for index in range(lanes) if weights[index] > 0.0] or [0]
            free = [index for index in usable if free_at[index] <= time]
            if lane >= 0 and len(free) > 1:
                # Of exponential clocks with these rates, each rings first in proportion to its own.
                lane = min(free, key=lambda index: random.exponential() / weights[index])
            else:
                lane = min(usable, key=free_at.__getitem__)
            time = max(time, free_at[lane])
            arrival = arrival._replace(time=time, lane=-1 if arrival.lane < 0 else lane)
        free_at[lane] = time + min_headway
        if time > due:
            heapq.heappush(pending, arrival)
        else:
            yield arrival
    yield from sorted(pending)
