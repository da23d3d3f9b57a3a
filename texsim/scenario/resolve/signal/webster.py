"""Webster's cycle and splits, from flow ratios reckoned as the HCM does."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import accumulate, pairwise
from statistics import fmean

from geopro.layout import Lane
from texsim.control.checks import protected_by, served_by
from texsim.control.plan import Phase, SignalPlan, all_phases
from texsim.scenario.profiles import TURN_HEADWAYS
from texsim.scenario.saturation import lane_flows, uphill_factor
from texsim.scenario.site import Site
from texsim.scenario.timing_table import clearance_of

HEAVY_LOSS = 0.78
"""The share of saturation flow that a stream wholly of heavy vehicles would lose."""
CRITICAL_GAP, FOLLOW_UP = 4.5, 2.5
"""s, of a permitted left turn."""
SNEAKERS = 60.0
"""veh/h that turn left as a permitted green ends: the HCM's two, in a cycle of 120 s."""
LEAST_RATIO = 0.01
"""Stands for the flow ratio of a phase with no traffic, so that it can be scaled."""
MAXIMUM_OVER_GREEN = 1.25
"""An actuated maximum starts this far above Webster's green, for the busier cycles."""
PRACTICAL_LOAD = 0.85
"""The volume-to-capacity ratio that a phase is given time for."""
HALVINGS = 50


class WebsterTiming:
    """The cycle and splits of a ring-and-barrier plan. Dictionaries are by phase number.

    A phase's yellow and red are its lost time: the HCM's start-up loss of 2 s is made up by 2 s
    of the yellow.
    """

    def __init__(
        self, plan: SignalPlan, ratios: dict[int, float], least_green: dict[int, float]
    ) -> None:
        self.ratios, self.least_green = ratios, least_green
        self.lost = {phase.number: clearance_of(phase) for phase in all_phases(plan)}
        self.least: dict[int, float] = {
            k: math.ceil(lost + least_green[k] - 1e-6) for k, lost in self.lost.items()
        }
        self.groups = [
            [[phase.number for phase in part] for part in group if part]
            for group in zip(*plan.rings, strict=True)
        ]
        critical = [k for part in self._critical(ratios) for k in part]
        self.critical_ratio = sum(ratios[k] for k in critical)
        self.critical_lost = sum(self.lost[k] for k in critical)

    @property
    def shortest_cycle(self) -> float:
        return round(sum(map(self._least_of, self.groups)), 3)

    def allow_fractions(self) -> None:
        """Lets the least splits be the bare minimums, not whole seconds."""
        self.least = {k: round(lost + self.least_green[k], 3) for k, lost in self.lost.items()}

    def cycle(self, low: float, high: float) -> float:
        """Webster's formula knows of no minimums. Where one binds, the cycle grows until the
        other phases have the capacity that the formula meant them to, or enough."""
        cycle = min(max(webster_cycle(self.critical_lost, self.critical_ratio), low), high)
        load = max(PRACTICAL_LOAD, self.critical_ratio * cycle / (cycle - self.critical_lost))

        def needed(part: list[int]) -> float:
            return sum(
                max(self.least[k], self.lost[k] + cycle * self.ratios[k] / load) for k in part
            )

        while cycle < high and sum(max(map(needed, g)) for g in self.groups) > cycle + 0.5:
            cycle = min(cycle + 1.0, high)
        return cycle

    def splits(self, cycle: float, factors: Mapping[int, float] | None = None) -> dict[int, float]:
        """Greens follow the flow ratios, each multiplied by its factor if it has one."""
        weights = {
            k: max(ratio, LEAST_RATIO) * (factors or {}).get(k, 1.0)
            for k, ratio in self.ratios.items()
        }
        least = [self._least_of(group) for group in self.groups]
        times = _in_whole_seconds(cycle, self._group_times(cycle, weights), least)
        splits: dict[int, float] = {}
        for group, time in zip(self.groups, times, strict=True):
            for part in group:
                shares = [weights[k] for k in part]
                own = split_green(
                    time, shares, [self.lost[k] for k in part], [self.least[k] for k in part]
                )
                splits |= zip(part, own, strict=True)
        return splits

    def _group_times(self, cycle: float, weights: dict[int, float]) -> list[float]:
        """s between barriers, that load the critical phases alike. A phase that is held at its
        minimum takes that time from the whole cycle, not from its neighbour in the ring."""

        def needed(part: list[int], scale: float) -> float:
            return sum(max(self.least[k], self.lost[k] + scale * weights[k]) for k in part)

        def times(scale: float) -> list[float]:
            return [max(needed(part, scale) for part in group) for group in self.groups]

        low, high = 0.0, cycle / max(weights.values())
        for _ in range(HALVINGS):
            middle = 0.5 * (low + high)
            low, high = (middle, high) if sum(times(middle)) < cycle else (low, middle)
        return [round(time, 9) for time in times(low)]

    def _least_of(self, group: list[list[int]]) -> float:
        return max(sum(self.least[k] for k in part) for part in group)

    def _critical(self, weights: dict[int, float]) -> list[list[int]]:
        return [max(group, key=lambda part: sum(weights[k] for k in part)) for group in self.groups]


def walking_green(phase: Phase) -> float:
    """s of green that its walk and flashing don't walk need."""
    return phase.walk + phase.ped_clearance - phase.leading_walk if phase.walk else 0.0


def webster_cycle(lost_time: float, critical_ratio: float) -> float:
    """C = (1.5 L + 5) / (1 - Y), in s; infinite when no cycle has the capacity."""
    return (1.5 * lost_time + 5.0) / (1.0 - critical_ratio) if critical_ratio < 1.0 else math.inf


def split_green(
    total: float, weights: Sequence[float], lost: Sequence[float], least: Sequence[float]
) -> list[float]:
    """Splits that sum to `total`, whose greens follow the weights where the `least` allow."""
    splits, free = [float(each) for each in least], set(range(len(least)))
    while free:
        green = total - sum(lost[k] if k in free else least[k] for k in range(len(least)))
        weight = sum(weights[k] for k in free)
        wanted = {k: lost[k] + green * weights[k] / weight for k in free}
        if not (short := {k for k in free if wanted[k] < least[k]}):
            splits = [wanted.get(k, split) for k, split in enumerate(splits)]
            break
        free -= short
    return _in_whole_seconds(total, splits, least)


def _in_whole_seconds(total: float, splits: Sequence[float], least: Sequence[float]) -> list[float]:
    """Each is whole seconds above its least, but the last takes any fraction of the total."""
    spare = max(0.0, round(total - sum(least), 3))
    extras = accumulate(split - floor for split, floor in zip(splits, least, strict=True))
    marks = [0.0, *(min(round(each), math.floor(spare)) for each in list(extras)[:-1]), spare]
    return [round(floor + b - a, 3) for floor, (a, b) in zip(least, pairwise(marks), strict=True)]


def flow_ratios(site: Site, plan: SignalPlan, start: float, end: float) -> dict[int, float]:
    """By phase, flow over saturation flow in its busiest lane, between two times."""
    flows = _car_flows(site, start, end)
    phases = all_phases(plan)
    needs, serving, arrows = {}, {}, []
    for index, flow in flows.items():
        movement = site.movements[index]
        approach = site.approaches[movement.approach]
        protected = [phase.number for phase in phases if index in protected_by(phase, plan)]
        served = [phase.number for phase in phases if index in served_by(phase, plan)]
        by_lane = zip(
            site.layout.roads[approach.road].lanes, lane_flows(site, approach), strict=True
        )
        used = _lanes_of(site, index)
        rate = fmean(flow for lane, flow in by_lane if lane in used) / TURN_HEADWAYS[movement.turn]
        rate *= uphill_factor(approach)
        if movement.turn in "LU" and not protected:
            rate = min(rate, _permitted_rate(sum(flows[k] for k in _opposing(site, index, flows))))
        needs[index] = flow / rate
        # A movement that several phases serve asks an equal part of each.
        serving[index] = (protected or served, 1.0 / max(1, len(served)))
        if movement.turn in "LU" and 0 < len(protected) < len(served):
            arrows.append(index)
    loads = _lane_loads(site, needs)
    for index in arrows:
        # An arrow must serve those for whom the permitted green has no gaps.
        opposing = _opposing(site, index, flows)
        load = max((loads[each] for each in opposing), default=0.0)
        gaps = _permitted_rate(sum(flows[each] for each in opposing)) * _unqueued_share(load)
        numbers, part = serving[index]
        serving[index] = (
            numbers,
            max(part, (1.0 - (gaps + SNEAKERS) / flows[index]) / len(numbers)),
        )
    ratios = dict.fromkeys((phase.number for phase in phases), 0.0)
    for index, load in loads.items():
        numbers, part = serving[index]
        for number in numbers:
            ratios[number] = max(ratios[number], load * part)
    return ratios


def _car_flows(site: Site, start: float, end: float) -> dict[int, float]:
    """Passenger cars an hour, by the turn at a stop line; a trip makes one at each junction."""
    turns = {movement.route: index for index, movement in enumerate(site.movements)}
    flows: dict[int, float] = defaultdict(float)
    for approach in site.approaches:
        ends = [period.start for period in approach.periods[1:]] + [math.inf]
        for period, until in zip(approach.periods, ends, strict=False):
            share = max(0.0, min(end, until) - max(start, period.start)) / (end - start)
            for index, volume in period.volumes.items():
                mix = zip(site.vehicle_classes, period.mix_of(index), strict=True)
                heavy = sum(part for kind, part in mix if kind.type in ("truck", "bus"))
                for pair in pairwise(site.movements[index].route):
                    flows[turns[pair]] += share * volume / (1.0 - HEAVY_LOSS * heavy)
    return {index: flow for index, flow in flows.items() if flow > 0.0}


def _opposing(site: Site, left: int, flows: Mapping[int, float]) -> list[int]:
    own = site.layout.roads[site.movements[left].route[0]]
    roads = {index: site.layout.roads[site.movements[index].route[0]] for index in flows}
    return [
        index
        for index, road in roads.items()
        if site.movements[index].turn in "TR"
        and road.to_junction == own.to_junction
        and math.cos(road.heading - own.heading) < -math.cos(math.pi / 4)
    ]


def _unqueued_share(ratio: float) -> float:
    """Of the cycle, the green that is left once a queue with that flow ratio has gone."""
    ratio = min(ratio, PRACTICAL_LOAD)
    return (ratio / PRACTICAL_LOAD - ratio) / (1.0 - ratio)


def _permitted_rate(opposing: float) -> float:
    """veh/h of green that turn left through that flow."""
    if opposing < 1.0:
        return 3600.0 / FOLLOW_UP
    rate = opposing / 3600.0
    return max(1.0, opposing * math.exp(-rate * CRITICAL_GAP) / -math.expm1(-rate * FOLLOW_UP))


def _lanes_of(site: Site, movement: int) -> list[Lane]:
    route = site.movements[movement].route
    return [p.source for p in site.layout.paths if (p.source.road, p.target.road) == route]


def _lane_loads(site: Site, needs: Mapping[int, float]) -> dict[int, float]:
    """By movement, the flow ratio of the lanes it uses, when drivers take the emptiest."""
    lanes = {index: _lanes_of(site, index) for index in needs}
    loads: dict[Lane, float] = defaultdict(float)
    used: dict[int, set[Lane]] = defaultdict(set)
    slices = 200
    for index in sorted(needs, key=lambda index: len(set(lanes[index]))):
        for _ in range(slices):
            lane = min(lanes[index], key=loads.__getitem__)
            loads[lane] += needs[index] / slices
            used[index].add(lane)
    return {index: max(loads[lane] for lane in used[index]) for index in needs}
