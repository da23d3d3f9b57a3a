"""From `[signal.detectors]` to zones on the pavement and their wiring to the phases."""

from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

from geopro.layout import Lane, Layout
from texsim.control.checks import served_by
from texsim.control.plan import Detector, Link, SignalPlan, all_phases, is_pretimed
from texsim.problems import Key, suggest
from texsim.scenario.checks.signal import SignalTraffic
from texsim.scenario.findings import Findings
from texsim.scenario.keys import detectors as keys
from texsim.scenario.keys.signal import Signal
from texsim.scenario.lane_access import stretches
from texsim.scenario.resolve.signal.schedule import by_number
from texsim.scenario.site import Zone
from texsim.scenario.units import LENGTH

DETECTORS: Key = ("signal", "detectors")
STOP_LINE_ZONE = 40.0
"""ft: long enough that a queue in motion keeps it occupied."""
PAST_THE_LINE = 10.0
"""ft that a zone reaches on where a left-turner may wait inside the intersection."""
AT_THE_LINE = 10.0
"""ft: a zone that ends within this of the line has the first waiting vehicle on it."""


class PlacedDetector(NamedTuple):
    detector: Detector
    stretches: list[tuple[Lane, float, float]]
    """Each lane that it covers, between two stations."""


def has_stop_line_zones(signal: Signal) -> bool:
    if signal.stop_line_zones is None:
        return signal.type == "actuated" and not signal.detectors
    return signal.stop_line_zones


def detectors_of(
    signal: Signal, plan: SignalPlan, layout: Layout, traffic: SignalTraffic, found: Findings
) -> tuple[tuple[Detector, ...], tuple[Zone, ...]]:
    """The listed detectors, then any stop-line zones."""
    moves = lane_movements(layout, traffic)
    callers = _callers(plan, moves, traffic)
    placed = []
    for number, table in by_number(signal.detectors, DETECTORS, "detector", found).items():
        lanes = _lanes((*DETECTORS, str(number)), table, layout, found)
        usual = sorted({phase for lane in lanes for phase in callers.get(lane, ())})
        wired = signal.type == "actuated"
        placed.append(_listed(number, table, lanes, usual if wired else [], found))
    if has_stop_line_zones(signal):
        taken = {each.detector.number for each in placed}
        placed += _stop_line_zones(plan, callers, _pulling_out(plan, moves, traffic), taken)
    zones = [
        Zone(index, lane.road, lane.number - 1, start, end, end > lane.end - AT_THE_LINE)
        for index, each in enumerate(placed)
        for lane, start, end in each.stretches
    ]
    return tuple(each.detector for each in placed), tuple(zones)


def lane_movements(layout: Layout, traffic: SignalTraffic) -> dict[Lane, set[int]]:
    """For each lane that obeys the signal, its movements."""
    roads = {road.leg: road for road in layout.roads if road.to_junction is not None}
    moves: dict[Lane, set[int]] = {}
    for index, movement in enumerate(traffic.movements):
        for lane in movement.lanes:
            if traffic.controls[movement.approach][lane] == "signal":
                moves.setdefault(roads[movement.approach].lanes[lane], set()).add(index)
    return moves


def _callers(
    plan: SignalPlan, moves: dict[Lane, set[int]], traffic: SignalTraffic
) -> dict[Lane, set[int]]:
    """For each lane, the phases that a driver who waits there should call."""
    callers = {
        lane: {phase for move in own for phase in _phases_for(move, own, plan, traffic)}
        for lane, own in moves.items()
    }
    called = {phase for phases in callers.values() for phase in phases}
    for phase in all_phases(plan):
        for lane, own in moves.items():
            if phase.number not in called and own & served_by(phase, plan):
                callers[lane].add(phase.number)
    return callers


def _phases_for(
    move: int, sharing: set[int], plan: SignalPlan, traffic: SignalTraffic
) -> list[int]:
    """A movement calls the phases that serve it best, and if it can, only those that move its
    whole lane. A right turn leaves it to left-turners to call the phase that it overlaps."""
    movement, phases = traffic.movements[move], all_phases(plan)
    best = (
        [phase for phase in phases if move in phase.protected]
        or [phase for phase in phases if move in phase.permitted]
        or [phase for phase in phases if move in served_by(phase, plan)]
    )
    if movement.turn == "R":
        ahead = {
            k
            for k, w in enumerate(traffic.movements)
            if (w.approach, w.turn) == (movement.approach, "T")
        }
        beside = [p for p in phases if move in served_by(p, plan) and ahead & served_by(p, plan)]
        best = beside or best
    whole = [phase for phase in best if sharing & traffic.busy <= served_by(phase, plan)]
    return [phase.number for phase in whole or best]


def _pulling_out(
    plan: SignalPlan, moves: dict[Lane, set[int]], traffic: SignalTraffic
) -> set[Lane]:
    permitted = {k for phase in all_phases(plan) for k in phase.permitted}
    permitted |= {k for overlap in plan.overlaps for k in overlap.permitted}
    lefts = {k for k in permitted if traffic.movements[k].turn in "UL"}
    return {lane for lane, own in moves.items() if own & lefts}


def _stop_line_zones(
    plan: SignalPlan, callers: dict[Lane, set[int]], pulling_out: set[Lane], taken: set[int]
) -> Iterator[PlacedDetector]:
    """One for each phase and approach. A phase's first has the phase's number, if that is free."""
    phases = sorted(phase.number for phase in all_phases(plan))
    spare = (number for number in count(max(phases) + 1) if number not in taken)
    for phase in phases:
        lanes = [lane for lane, called in callers.items() if phase in called]
        for place, road in enumerate(sorted({lane.road for lane in lanes})):
            number = next(spare) if place or phase in taken else phase
            links = () if is_pretimed(plan) else (Link(phase),)
            covered = [
                (lane, lane.end - STOP_LINE_ZONE, lane.end + PAST_THE_LINE * (lane in pulling_out))
                for lane in sorted(lanes, key=lambda lane: lane.number)
                if lane.road == road
            ]
            yield PlacedDetector(Detector(number, links), covered)


def _lanes(key: Key, table: keys.Detector, layout: Layout, found: Findings) -> list[Lane]:
    roads = {road.leg.casefold(): road for road in layout.roads if road.to_junction is not None}
    road = roads.get(table.approach.strip().casefold())
    if road is None:
        remedy = suggest(table.approach, [each.leg for each in roads.values()])
        found.error((*key, "approach"), f'no lanes come in on "{table.approach}".', remedy)
        return []
    if table.lanes and max(table.lanes) > len(road.lanes):
        fault = f"{road.leg} has no lane {max(table.lanes)}."
        found.error((*key, "lanes"), fault, f"Use 1, at the median, to {len(road.lanes)}.")
    lanes = [lane for lane in road.lanes if not table.lanes or lane.number in table.lanes]
    setback = LENGTH.to_inside(table.setback, found.system)
    length = LENGTH.to_inside(table.length, found.system)
    if lanes and not any(
        opens < lane.end - setback and min(lane.end - setback - length, lane.end) <= closes
        for lane in lanes
        for opens, closes in stretches(lane)
    ):
        fault = "none of its lanes is open there, so it would see no traffic."
        found.error((*key, "setback"), fault, "Move it, or lengthen the lanes.", [key])
    return lanes


def _listed(
    number: int, table: keys.Detector, lanes: list[Lane], usual: list[int], found: Findings
) -> PlacedDetector:
    def feet(value: float) -> float:
        return LENGTH.to_inside(value, found.system)

    setback, length = feet(table.setback), feet(table.length)
    holds_call = table.kind not in ("pulse", "speed") and setback < AT_THE_LINE
    connections = table.phases
    if connections is None:
        connections = tuple(keys.Connection(phase=phase) for phase in usual)
    links = tuple(
        Link(
            each.phase,
            calls=table.calls if each.calls is None else each.calls,
            extends=table.extends if each.extends is None else each.extends,
            counts=table.counts if each.counts is None else each.counts,
            lock=each.lock or table.lock or ("none" if holds_call or each.negated else "yellow"),
            negated=each.negated,
            switch_phase=table.switch_phase or 0,
            queue_limit=table.queue_limit,
        )
        for each in connections
    )
    if table.classes and table.kind != "classifying":
        key = (*DETECTORS, str(number), "classes")
        found.warn(key, "has no effect.", 'Give the detector kind = "classifying".')
    detector = Detector(
        number,
        links,
        table.kind,
        table.delay,
        table.extend,
        classes=tuple((feet(above), feet(up_to)) for above, up_to in table.classes),
        missed=table.missed / 100.0,
        false_calls=table.false_calls,
        fails_at=table.fails_at,
        fails_on=table.fails == "on",
        to_line=setback + length,
    )
    return PlacedDetector(detector, [(x, x.end - setback - length, x.end - setback) for x in lanes])
