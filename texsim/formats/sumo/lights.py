"""A signal plan as a SUMO traffic light whose states follow a fixed order.

The states are those that texsim's own controller shows, so overlaps, carried greens and offsets
need no second interpretation.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from xml.etree.ElementTree import Element

from texsim.control.factory import make_controller
from texsim.control.indication import NEVER, RED, TICKS_PER_SECOND, YELLOW, ticks
from texsim.control.plan import Phase, SignalPlan, all_patterns, all_phases, is_pretimed
from texsim.formats.sumo.graph import SIGNAL
from texsim.formats.sumo.markup import element
from texsim.formats.sumo.network import Link

SETTLED = 8
"""Cycles after which a controller has found its step."""
LONGEST_CYCLE = 3600.0 * 16
"""s; more than any plan's."""


@dataclass(frozen=True)
class Interval:
    start: int
    """A tick."""
    cycle: int
    indications: tuple[int, ...]


def state(links: Sequence[Link], indications: Sequence[int]) -> str:
    """A letter for each link. "s" is SUMO's go after stopping."""

    def letter(link: Link) -> str:
        shown = indications[link.movement]
        on_red = link.on_red and shown == RED and link.waits_for.isdisjoint(enumerate(indications))
        return "s" if on_red or link.control == "stop" else "rygG"[shown]

    return "".join(map(letter, links))


def in_sequence(plan: SignalPlan, links: Sequence[Link], movements: int, end: float) -> Element:
    """A pretimed plan as it is, or an actuated one with every phase served in every cycle."""
    if is_pretimed(plan) and len(all_patterns(plan)) > 1:
        intervals = _played(plan, movements, ticks(end), NEVER)
        intervals.append(replace(intervals[-1], start=max(ticks(end), intervals[-1].start) + 1000))
    else:
        fixed = plan if is_pretimed(plan) else _on_maximum_recall(plan)
        played = _played(fixed, movements, ticks(SETTLED * LONGEST_CYCLE), SETTLED + 1)
        intervals = [each for each in played if each.cycle == SETTLED]
        # A signal that rests in one state has no cycle.
        resting = [replace(played[-1], start=tick) for tick in (0, ticks(end))]
        intervals = [*intervals, played[-1]] if played[-1].cycle > SETTLED else resting
    free = not is_pretimed(plan) and not all_patterns(plan)[0].cycle
    phases = [
        element(
            "phase",
            {"duration": (seconds := _seconds(after.start - now.start))}
            | {"state": state(links, now.indications)}
            | (_extensible(plan, now, after, seconds) if free else {}),
        )
        for now, after in pairwise(intervals)
    ]
    offset = intervals[0].start % (intervals[-1].start - intervals[0].start)
    values = {"id": SIGNAL, "programID": "texsim", "type": "actuated" if free else "static"}
    return element("tlLogic", values | {"offset": 0 if free else _seconds(offset)}, phases)


def _seconds(count: int) -> float:
    return count / TICKS_PER_SECOND


def _on_maximum_recall(plan: SignalPlan) -> SignalPlan:
    rings = tuple(
        tuple(tuple(replace(phase, recall="max") for phase in group) for group in ring)
        for ring in plan.rings
    )
    detectors = tuple(replace(each, missed=0.0, false_calls=0.0) for each in plan.detectors)
    return replace(plan, rings=rings, detectors=detectors, patterns=tuple(all_patterns(plan)[:1]))


def _played(plan: SignalPlan, movements: int, last_tick: int, last_cycle: int) -> list[Interval]:
    controller, intervals = make_controller(plan, movements), list[Interval]()
    while (now := controller.wake) <= last_tick and controller.cycles < last_cycle:
        controller.advance(now)
        shown = Interval(now, controller.cycles, tuple(controller.indications))
        if not intervals or replace(intervals[-1], start=now) != shown:
            intervals.append(shown)
    return intervals


def _extensible(
    plan: SignalPlan, now: Interval, after: Interval, seconds: float
) -> dict[str, object]:
    """An interval that ends with a yellow may be cut to the minimum green of the phases ending."""
    ending = list(_ending(plan, now.indications, after.indications))
    if YELLOW in now.indications or not ending:
        return {}
    least = max(seconds if phase.recall == "max" else phase.min_green for phase in ending)
    return {"minDur": min(seconds, max(1.0, least)), "maxDur": seconds}


def _ending(plan: SignalPlan, before: Sequence[int], after: Sequence[int]) -> Iterator[Phase]:
    for phase in all_phases(plan):
        own = phase.protected or phase.permitted
        if all(before[n] > YELLOW for n in own) and any(after[n] == YELLOW for n in own):
            yield phase
