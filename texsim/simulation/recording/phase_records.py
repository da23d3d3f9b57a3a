"""What each phase did in the measured period, and how well that served its traffic."""

import math
from bisect import bisect_left, bisect_right

from texsim.control.controller import Controller
from texsim.control.indication import NEVER, TICKS_PER_SECOND, ticks
from texsim.control.phase import GREEN
from texsim.control.plan import Overlap, Phase, SignalPlan, all_phases
from texsim.control.summary import summarize
from texsim.engine.network import RIGHT, SIGNAL
from texsim.engine.vehicle import Vehicle
from texsim.engine.world import World
from texsim.records import PhaseRecord

StopLineCrossing = tuple[float, float]
"""When a vehicle would have reached the stop line had nothing held it up, and when it did."""


def phase_records(
    plan: SignalPlan, controller: Controller, world: World, vehicles: list[Vehicle]
) -> dict[int, PhaseRecord]:
    start, end = world.measured_from, world.measured_to
    summaries = summarize(controller, ticks(start) + 1, ticks(end) + 1)
    crossings = _passings(world, vehicles)
    records = {}
    for phase in all_phases(plan):
        greens = _greens(controller, phase.number)
        ended = [green for green in greens if start < green[1] <= end]
        streams = [(_movements(phase, plan, world), greens, ended)]
        for overlap in plan.overlaps:
            if phase.number in overlap.parents and (alone := _served_only_by(overlap, plan)):
                spans = _overlap_greens(overlap, plan, controller)
                whole = [span for span in spans if any(span[0] <= b < span[1] for b, _ in ended)]
                streams.append((alone, spans, whole))
        arrivals = on_green = failures = 0
        for movements, spans, judged in streams:
            own = sorted(each for key in movements for each in crossings[key])
            due = [time for time, _ in own]
            measured = due[bisect_right(due, start) : bisect_right(due, end)]
            arrivals += len(measured)
            on_green += sum(bisect_left(measured, b) - bisect_left(measured, a) for a, b in spans)
            failures = max(failures, split_failures(judged, phase.yellow + phase.red, own))
        records[phase.number] = PhaseRecord(
            *summaries[phase.number],
            arrivals=arrivals,
            arrivals_on_green=on_green,
            split_failures=failures,
        )
    return records


def split_failures(
    greens: list[tuple[float, float]], clearance: float, crossings: list[StopLineCrossing]
) -> int:
    """The greens that leave behind a vehicle which was already waiting when they began."""
    failures, place, latest = 0, 0, -math.inf
    for begins, ends in greens:
        first, place = place, bisect_left(crossings, (begins,), place)
        latest = max([latest, *[crossed for _, crossed in crossings[first:place]]])
        failures += latest > ends + clearance
    return failures


def _greens(controller: Controller, number: int) -> list[tuple[float, float]]:
    spans = [(green.start, green.end) for green in controller.greens if green.phase == number]
    timer = controller.numbered[number]
    if timer.interval == GREEN:
        spans.append((timer.since, NEVER))
    return [(start / TICKS_PER_SECOND, end / TICKS_PER_SECOND) for start, end in spans]


def _served_only_by(overlap: Overlap, plan: SignalPlan) -> set[int]:
    return set(overlap.protected).difference(*(p.protected | p.permitted for p in all_phases(plan)))


def _overlap_greens(
    overlap: Overlap, plan: SignalPlan, controller: Controller
) -> list[tuple[float, float]]:
    """Its parents' greens, joined where one follows straight on another."""
    parents = [phase for phase in all_phases(plan) if phase.number in overlap.parents]
    greens = sorted(
        (*span, p.yellow + p.red) for p in parents for span in _greens(controller, p.number)
    )
    spans: list[tuple[float, float]] = []
    cleared = -math.inf
    for begins, ends, clearance in greens:
        if begins <= cleared + 1e-6:
            spans[-1] = (spans[-1][0], max(spans[-1][1], ends))
        else:
            spans.append((begins, ends))
        cleared = max(cleared, ends + clearance)
    return spans


def _movements(phase: Phase, plan: SignalPlan, world: World) -> set[int]:
    """The traffic that a phase answers for. That leaves out a turn which has an arrow in another
    phase, and a right turn that merely goes along with another road's traffic."""
    arrows = {movement for other in all_phases(plan) for movement in other.protected}
    served = set(phase.protected)
    served |= phase.permitted - arrows
    for overlap in plan.overlaps:
        if phase.number in overlap.parents:
            served |= overlap.permitted - arrows
    paths = [
        path
        for junction in world.junctions
        for path in junction.paths
        if path.signal in served and path.source.control == SIGNAL
    ]
    roads = {path.source.road.index for path in paths if path.turn != RIGHT}
    return {path.signal for path in paths if not roads or path.source.road.index in roads}


def _passings(world: World, vehicles: list[Vehicle]) -> dict[int, list[StopLineCrossing]]:
    """By the movement whose signal they obeyed."""
    crossings: dict[int, list[StopLineCrossing]] = {
        path.signal: [] for junction in world.junctions for path in junction.paths
    }
    lanes = {
        (lane.road.index, lane.number): (lane.end - lane.start) / lane.road.speed_limit
        for lane in world.lanes
        if lane.control == SIGNAL
    }
    for vehicle in vehicles:
        log = vehicle.log
        for stage, visit in enumerate(log.visits):
            travel = lanes.get((visit.road, visit.lane))
            if travel is not None:
                due = (visit.entered if stage else log.arrived) + travel / vehicle.speed_factor
                crossed = visit.stop_line
                crossings[visit.signal].append((due if due < crossed else crossed, crossed))
    return crossings
