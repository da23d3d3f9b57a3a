"""Moves an approach's arrivals into platoons. The drivers stay the same; only their times change.

Both ways of doing so say when each driver is due at the stop line, were nothing in their way. They
reach the edge of the site earlier by their own time to drive the approach.
"""

import heapq
import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import TypeVar

import numpy as np

from texsim.control.factory import make_controller
from texsim.control.indication import NEVER, PERMITTED, TICKS_PER_SECOND, ticks
from texsim.demand.arrival import Arrival
from texsim.scenario.site import Approach, Site, UpstreamSignal

Extra = TypeVar("Extra")
Timing = Callable[[float], float]
"""From a time in the steady stream to the time in the platoons. It is asked in order of time."""

START_UP = 2.0
"""s from the upstream green to its first departure: the HCM's start-up lost time."""
FULLEST_GREEN = 0.9
"""The most of the upstream green that its traffic takes on average. That traffic is counted here,
so it did get through."""
DISPERSION, LEAST_SPREAD, LAG_CORRECTION = 0.138, 1.315, 1.25
"""The HCM's terms for Robertson's model in steps of 1 s (its equations 30-9 to 30-12)."""
SLOWEST = 2.0
"""Times the mean: the longest drive along the approach that is allowed for."""
MOST_ADVANCE = 300.0
"""s by which an arrival may be brought forward; more than any red lasts."""
LONGEST_CYCLE = 3600.0
"""s without a green after which a signal is taken to have no cycle."""


def is_platooned(approach: Approach) -> bool:
    return approach.upstream is not None or approach.platoon_ratio != 1.0


def peak_flow(approach: Approach) -> float:
    """veh/s in the busiest period."""
    return max(sum(period.volumes.values()) for period in approach.periods) / 3600.0


def in_platoons(
    site: Site,
    approach: Approach,
    arrivals: Iterable[tuple[Arrival, Extra]],
    headway: float,
    random: np.random.Generator,
) -> Iterator[tuple[Arrival, Extra]]:
    """The arrivals at their new times, in order. An upstream queue leaves `headway` s apart."""
    lanes = site.layout.roads[approach.road].lanes
    length = max(lane.end - lane.start for lane in lanes)
    speed = max(approach.periods, key=lambda period: sum(period.volumes.values())).mean_speed
    usual = length / speed
    timing: Timing
    if approach.upstream is not None:
        timing = UpstreamQueue(approach.upstream, speed, headway, peak_flow(approach), random)
    else:
        timing = OnGreen(_cycles(site, approach), approach.platoon_ratio)
    horizon = SLOWEST * usual + MOST_ADVANCE
    pending: list[tuple[float, int, Arrival, Extra]] = []
    for number, (arrival, extra) in enumerate(arrivals):
        while pending and pending[0][0] < arrival.time - horizon:
            yield heapq.heappop(pending)[2:]
        drive = min(length / arrival.desired_speed, SLOWEST * usual)
        time = max(timing(arrival.time + usual) - drive, arrival.time - horizon)
        # One who would have come before the run began keeps their place in the steady stream.
        time = time if time >= 0.0 else arrival.time
        heapq.heappush(pending, (time, number, arrival._replace(time=time), extra))
    while pending:
        yield heapq.heappop(pending)[2:]


class UpstreamQueue:
    """Vehicles wait at the upstream signal, and then travel as in Robertson's model.

    For single vehicles that model is a fixed lag and a geometric number of steps.
    """

    def __init__(
        self,
        signal: UpstreamSignal,
        speed: float,
        headway: float,
        flow: float,
        random: np.random.Generator,
    ) -> None:
        self.signal, self.random = signal, random
        platoon = max(flow * signal.share * signal.cycle, 1e-9)
        self.headway = min(headway, FULLEST_GREEN * signal.green / platoon)
        self.travel = signal.distance / speed
        spread = LEAST_SPREAD + DISPERSION * self.travel
        self.smoothing = 1.0 / spread
        self.lag = self.travel - spread + LAG_CORRECTION
        self.free_at = -math.inf

    def __call__(self, time: float) -> float:
        signal = self.signal
        opens = signal.offset + START_UP
        leaves = time - self.travel
        steps = int(self.random.geometric(self.smoothing)) - 1
        if self.random.random() < signal.share:
            leaves = max(leaves, self.free_at)
            into = (leaves - opens) % signal.cycle
            if into >= signal.green:
                leaves += signal.cycle - into
            self.free_at = leaves + self.headway
        else:
            into = (leaves - opens) % signal.cycle
            leaves += signal.green * (1.0 - into / signal.cycle)
        return leaves + self.lag + steps


class OnGreen:
    """The HCM's arrival type: one steady rate during the green, and another during the red.

    Each cycle keeps its vehicles, and the platoon ratio times g/C is the share in its green.
    """

    def __init__(self, cycles: Iterator[tuple[float, float, float]], ratio: float) -> None:
        self.cycles, self.ratio = cycles, ratio
        self.cycle = (0.0, 0.0, 0.0)

    def __call__(self, time: float) -> float:
        while time >= self.cycle[2]:
            self.cycle = next(self.cycles, (math.inf, math.inf, math.inf))
        start, turns_red, end = self.cycle
        if time < start:
            return time
        green, red = turns_red - start, end - turns_red
        on_green = min(1.0, self.ratio * green / (end - start))
        place = (time - start) / (end - start)
        if place < on_green:
            return start + green * place / on_green
        return turns_red + red * (place - on_green) / (1.0 - on_green)


def _cycles(site: Site, approach: Approach) -> Iterator[tuple[float, float, float]]:
    """The start and end of each green of the main movement, and the start of the next.

    A controller of its own times them, with every phase held to its split. Those of a timing plan
    that runs free are left out, so arrivals are then random.
    """
    assert site.signal is not None
    rings = tuple(
        tuple(tuple(replace(phase, recall="max") for phase in group) for group in ring)
        for ring in site.signal.rings
    )
    plan = replace(site.signal, rings=rings, detectors=())
    movement = _main_movement(site, approach)
    controller = make_controller(plan, len(site.movements))
    start = end = -1
    was_green = False
    while (now := controller.wake) < min(NEVER, max(start, 0) + ticks(LONGEST_CYCLE)):
        controller.advance(now)
        is_green = controller.indications[movement] >= PERMITTED
        if is_green and not was_green:
            begun = [each for each in plan.patterns if ticks(each.start) <= start]
            if start >= 0 and (not plan.actuated or (begun and begun[-1].cycle)):
                yield start / TICKS_PER_SECOND, end / TICKS_PER_SECOND, now / TICKS_PER_SECOND
            elif start >= 0 and len(begun) == len(plan.patterns):
                return
            start = now
        elif was_green and not is_green:
            end = now
        was_green = is_green


def _main_movement(site: Site, approach: Approach) -> int:
    """The turn at the stop line whose green counts: the through one, or else the busiest."""
    turns = {movement.route: index for index, movement in enumerate(site.movements)}
    flows: dict[int, float] = {}
    for period in approach.periods:
        for index, volume in period.volumes.items():
            turn = turns[site.movements[index].route[:2]]
            flows[turn] = flows.get(turn, 0.0) + volume
    signalled = {
        turns[path.source.road, path.target.road]
        for path in site.layout.paths
        if path.source.road == approach.road
        and approach.controls[site.layout.roads[approach.road].lanes.index(path.source)] == "signal"
    }
    return max(
        sorted(signalled),
        key=lambda k: (k in flows and site.movements[k].turn == "T", flows.get(k, 0.0)),
    )
