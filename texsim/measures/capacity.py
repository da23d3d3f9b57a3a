"""What one lane would serve if its queue never ran out, from the traffic that it did serve.

In a green with nothing to give way to, that is the effective green over the discharge headway.
Wherever drivers seek gaps, it is the vehicles served for each second that one was being served,
taken separately for each part of the signal's cycle.
"""

import math
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from enum import Enum, auto
from functools import cached_property
from itertools import pairwise, takewhile
from statistics import fmean
from typing import NamedTuple

import numpy as np

from texsim.control.indication import PERMITTED, RED, YELLOW
from texsim.measures.groups import LaneKey
from texsim.measures.service_rates import Shown, Stretch, served_if_busy
from texsim.records import Departure, ServiceRecord
from texsim.scenario.profiles import TURN_HEADWAYS
from texsim.scenario.saturation import lane_flows, uphill_factor
from texsim.scenario.site import Site

HEAVY_EQUIVALENT = 1.8
HEAVY_FOLLOW_UP = 0.9
"""The cars that a truck counts as in a green, and the s that it adds to a follow-up (HCM)."""
USUAL_LOST_TIME = 2.0
START_UP = 10.0
"""s of green after which a queue's headways are those of saturation."""
STARTING_VEHICLES = 4
"""Those of a queue whose headways hold its start-up lost time, as in the HCM."""
LONGEST_HEADWAY = 8.0
"""s; a longer one in a green is a blockage, not discharge."""
GIVEN_WEIGHT = 10.0
"""How many measured headways the scenario's saturation flow counts as."""
LONE_WEIGHT = 0.3
"""What a lone driver's service counts for at a sign, beside one from a queue: a queue is what
capacity is about, but light traffic has few."""
CHANGE_TIME = 5.0
"""s after an open green within which a vehicle still leaves on it."""
YELLOW_WEIGHT = 0.5
"""How many drivers the scenario's green extension counts as, in each second of that."""
SNEAKING_TIME = 8.0
"""s after a green within which those who were waiting still leave on it."""
USUAL_SNEAKERS = (1.0, 0.9, 0.0)
USUAL_LAST_ONES = (1.0, 0.5, 0.0)
"""The chance that the first, and then each next, of a queue goes after the green has ended: in a
lane for permitted lefts, and in any other. They count as `USUAL_WEIGHT` cycles seen."""
USUAL_WEIGHT = 1.0


class State(Enum):
    CLOSED = auto()
    OPEN = auto()
    """Green for all of the lane's traffic, with nothing to give way to."""
    GAPS = auto()
    GAPS_ON_RED = auto()


class Service(NamedTuple):
    """The time that one vehicle took of its lane."""

    start: float
    end: float
    served: bool
    waited: bool
    queued: bool


class Spell(NamedTuple):
    """A time for which a lane stays in one state."""

    start: float
    end: float
    state: State
    was: State
    """The state before. The first spell has its own."""
    shown: Shown
    """At its start."""


class LaneCapacity:
    def __init__(
        self,
        site: Site,
        lane: LaneKey,
        movements: Sequence[int],
        record: ServiceRecord,
        stretches: list[Stretch],
    ) -> None:
        """`movements` are those with traffic that the lane serves."""
        self.site, self.record, self.stretches = site, record, stretches
        self.approach = site.approaches[lane[0]]
        self.control = self.approach.controls[lane[1]]
        self.on_red = self.approach.turn_on_red[lane[1]]
        self.turns = {index: site.movements[index].turn for index in movements}
        self.walkers = any(each.volume and each.drivers_yield for each in site.crosswalks)
        self.starts = [each.start for each in stretches]
        self.states = {shown: self._state(shown) for shown in {each.shown for each in stretches}}
        self.spells = self._spells()
        flow = lane_flows(site, self.approach)[lane[1]] * uphill_factor(self.approach)
        self.headways = {
            index: 3600.0 / flow * TURN_HEADWAYS[site.movements[index].turn]
            for index in record.follow_ups
        }
        self.scale = self._measured_over_given()
        seeks_gaps = {State.GAPS, State.GAPS_ON_RED} & set(self.states.values())
        self.services = list(self._services()) if seeks_gaps else []

    @property
    def has_priority(self) -> bool:
        return self.control == "none" and not {"U", "L"} & set(self.turns.values())

    @property
    def saturation_flow(self) -> float:
        """veh/h of its own traffic, if nothing held it up."""
        return 3600.0 / self._mean_headway

    def served(self, start: float, end: float) -> int:
        return sum(start < each.time <= end for each in self.record.departures)

    def between(self, start: float, end: float) -> float | None:
        """veh/h. None for a lane with priority, or one that seeks gaps and had no traffic."""
        if self.has_priority:
            return None
        services = [each for each in self.services if start < each.end <= end]
        if self.stretches[0].shown == ():
            return _steady_rate(services)
        if not services and State.GAPS in self.states.values():
            return None
        vehicles = self._in_green(start, end) + self._in_gaps(services, start, end)
        return 3600.0 * vehicles / (end - start)

    def _state(self, shown: Shown) -> State:
        if self.control != "signal":
            return State.GAPS
        if all(shown[index] >= PERMITTED for index in self.turns):
            yields = any(self._gives_way(turn, shown[k]) for k, turn in self.turns.items())
            return State.GAPS if yields else State.OPEN
        if any(shown[index] >= PERMITTED for index in self.turns):
            return State.GAPS
        if all(shown[k] == RED and turn in self.on_red for k, turn in self.turns.items()):
            return State.GAPS_ON_RED
        return State.CLOSED

    def _spells(self) -> list[Spell]:
        states = [self.states[each.shown] for each in self.stretches]
        firsts = [0, *(k for k in range(1, len(states)) if states[k] is not states[k - 1])]
        return [
            Spell(
                self.starts[first],
                self.stretches[after - 1].end,
                states[first],
                states[max(0, first - 1)],
                self.stretches[first].shown,
            )
            for first, after in pairwise([*firsts, len(states)])
        ]

    def _gives_way(self, turn: str, indication: int) -> bool:
        return (turn in "UL" and indication == PERMITTED) or (turn == "R" and self.walkers)

    def _stretch_at(self, time: float) -> Stretch:
        return self.stretches[max(0, bisect_right(self.starts, time) - 1)]

    def _given_headway(self, each: Departure) -> float:
        return self.headways[each.movement] * (HEAVY_EQUIVALENT if each.heavy else 1.0)

    def _measured_over_given(self) -> float:
        """How the headways of queues in open greens compare with the scenario's."""
        if State.OPEN not in self.states.values():
            return 1.0
        starts = [spell.start for spell in self.spells]
        opened = [spell.start if spell.state is State.OPEN else math.inf for spell in self.spells]
        measured = given = GIVEN_WEIGHT * min(self.headways.values())
        for ahead, each in pairwise(self.record.departures):
            if each.queued and each.time - ahead.time < LONGEST_HEADWAY:
                since = opened[max(0, bisect_right(starts, ahead.time) - 1)]
                if ahead.time - since > START_UP:
                    measured += each.time - ahead.time
                    given += self._given_headway(each)
        return measured / given

    def _in_green(self, start: float, end: float) -> float:
        """Vehicles served in open greens, and by the first of a shared lane turning on red."""
        lost, used = self._lost_and_used
        green = on_red = 0.0
        for begins, ends, state, was, _ in self.spells:
            if state is State.OPEN:
                green += max(0.0, min(ends, end) - max(begins, start))
            if start <= begins < end and was is not state:
                green -= lost * (state is State.OPEN)
                green += used * (was is State.OPEN and state is State.CLOSED)
                on_red += was is State.CLOSED and state is not State.GAPS_ON_RED
        return max(0.0, green) / self._mean_headway + on_red * self._leading_turns_on_red

    @cached_property
    def _mean_headway(self) -> float:
        usual = [self.headways[index] for index in self.turns]
        return self.scale * fmean(list(map(self._given_headway, self.record.departures)) or usual)

    def _open_greens(self) -> Iterator[tuple[float, float, list[Departure], bool]]:
        """Each one's start and end, the queue that left in it, and whether some of it stayed."""
        departures, opened = self.record.departures, 0.0
        times = [each.time for each in departures]
        for begins, _, state, was, _ in self.spells[1:]:
            if state is State.OPEN:
                opened = begins
            elif was is State.OPEN and state is State.CLOSED:
                first = bisect_right(times, opened)
                last = bisect_right(times, begins + CHANGE_TIME)
                if first < last and departures[first].held:
                    behind = takewhile(lambda each: each.queued, departures[first + 1 : last + 1])
                    queue = [departures[first], *behind]
                    yield opened, begins, queue[: last - first], len(queue) > last - first

    @cached_property
    def _lost_and_used(self) -> tuple[float, float]:
        """s lost in starting and used of the yellow. The scenario's stand in while few are seen."""
        rules, lost, used = (
            self.site.behavior,
            self.approach.startup_lost_time,
            self.approach.green_extension,
        )
        lost = rules.startup_lost_time if lost is None else lost
        starts = [USUAL_LOST_TIME if lost is None else lost]
        used = rules.green_extension if used is None else used
        greens = list(self._open_greens())

        def taken(queue: list[Departure]) -> float:
            return self.scale * sum(map(self._given_headway, queue))

        for opened, _, queue, _ in greens:
            if len(queue) >= STARTING_VEHICLES:
                first = queue[:STARTING_VEHICLES]
                starts.append(first[-1].time - opened - taken(first))
        # By the second of the yellow in which each was due at the line, how many of a queue went.
        half = 0.5 * self.scale * fmean(self.headways[index] for index in self.turns)
        seconds = range(int(CHANGE_TIME))
        went = [YELLOW_WEIGHT * min(1.0, max(0.0, used + half - k)) for k in seconds]
        due = [YELLOW_WEIGHT for _ in seconds]
        for _, closed, queue, stayed in greens:
            for ahead in queue if stayed else queue[:-1]:
                if (k := math.floor(ahead.time + 2.0 * half - closed)) in seconds:
                    due[k] += 1
                    went[k] += ahead is not queue[-1]
        return fmean(starts), sum(a / b for a, b in zip(went, due, strict=True)) - half

    @cached_property
    def _leading_turns_on_red(self) -> float:
        """In each red, until a driver who may not turn reaches the line."""
        if not self.on_red or State.GAPS_ON_RED in self.states.values():
            return 0.0
        first_ones = turned = 0
        for ahead, each in pairwise(self.record.departures):
            if each.held:
                is_on_red = self._stretch_at(each.time).shown[each.movement] == RED
                turned += is_on_red and self.site.movements[each.movement].turn in self.on_red
                first_ones += not is_on_red and each.time - ahead.time > LONGEST_HEADWAY
        return turned / (first_ones + 1)

    def _least_headway(self, each: Departure) -> float:
        """What a driver who meets nobody would take of the lane, if there were a queue."""
        turn = self.site.movements[each.movement].turn
        if self.control == "signal":
            shown = self._stretch_at(each.time).shown[each.movement]
            seeks = turn in self.on_red if shown == RED else turn in "UL" and shown <= PERMITTED
        else:
            seeks = self.control != "none" or turn in "UL"
        if seeks:
            return self.record.follow_ups[each.movement] + HEAVY_FOLLOW_UP * each.heavy
        return self.scale * self._given_headway(each)

    def _services(self) -> Iterator[Service]:
        record, before = self.record, 0.0
        for each in [*record.departures, *filter(None, [record.waiting])]:
            served = each is not record.waiting
            start = before
            if not each.queued:
                start = each.time - each.held - self._least_headway(each) * served
            yield Service(start, each.time, served, each.queued or each.held > 0.0, each.queued)
            before = each.time

    def _in_gaps(self, services: list[Service], start: float, end: float) -> float:
        if not services:
            return 0.0
        seeking = (State.GAPS, State.GAPS_ON_RED)
        stretches = [each for each in self.stretches if self.states[each.shown] in seeking]
        starts, ends, served = np.array([each[:3] for each in services]).T
        vehicles = served_if_busy(stretches, starts, ends, ends[served > 0], (start, end))
        return vehicles + self._after_greens(services, start, end)

    def _after_greens(self, services: list[Service], start: float, end: float) -> float:
        """Vehicles that leave as the greens with gaps end, by how many did of those waiting."""
        ends = [
            spell.start
            for spell in self.spells
            if start <= spell.start < end
            and spell.was is State.GAPS
            and spell.state is State.CLOSED
            and any(spell.shown[index] == YELLOW for index in self.turns)
        ]
        usual = USUAL_SNEAKERS if set(self.turns.values()) <= {"U", "L"} else USUAL_LAST_ONES
        tried, went = [USUAL_WEIGHT] * len(usual), [USUAL_WEIGHT * each for each in usual]
        times = [each.end for each in services]
        for time in ends:
            first = bisect_right(times, time)
            for place, each in enumerate(services[first : first + len(usual)]):
                if not (each.queued if place else each.waited and each.start < time):
                    break
                tried[place] += 1
                if each.end > time + SNEAKING_TIME or not each.served:
                    break
                went[place] += 1
        vehicles, chance = 0.0, 1.0
        for gone, count in zip(went, tried, strict=True):
            chance *= gone / count
            vehicles += chance
        return vehicles * len(ends)


def _steady_rate(services: list[Service]) -> float | None:
    """veh/h from the mean service time, less the bias of inverting a mean of few."""
    if not services:
        return None
    weights = [1.0 if each.queued else LONE_WEIGHT for each in services]
    times = [each.end - each.start for each in services]
    mean, count = fmean(times, weights), sum(weights) ** 2 / sum(each**2 for each in weights)
    spread = min(1.0, fmean([(time / mean - 1.0) ** 2 for time in times], weights))
    return (
        3600.0 * fmean([each.served for each in services], weights) / mean * (1.0 - spread / count)
    )
