"""Greens and discharge headways at two real signals, against those of their controllers' logs."""

import math
from collections.abc import Callable, Sequence
from statistics import fmean, stdev
from typing import NamedTuple

from texsim.control.indication import TICKS_PER_SECOND
from texsim.records import PhaseRecord
from texsim.runs import simulate
from texsim.studies.validation.field import logs
from texsim.studies.validation.field.oregon_sites import SIGNALS, LoggedSignal
from texsim.studies.validation.findings import Measured, Plot, Point, mean_of, within
from texsim.studies.validation.harness import ValidationSetup

LEFT_PHASE = 5


class Hour(NamedTuple):
    phases: dict[int, PhaseRecord]
    queues: list[list[float]]


def _hours(bench: ValidationSetup, signal: LoggedSignal) -> list[Hour]:
    site, hours = bench.site(signal.scenario), []
    for run in range(1, bench.pick(12, 4) + 1):
        record = simulate(site, bench.seed, run, events=True)
        log = [event for event in record.events if event[0] >= site.warmup * TICKS_PER_SECOND]
        queues = [queue for lane in signal.lanes for queue in logs.queues_in(log, lane)]
        hours.append(Hour(record.phases, queues))
    return hours


def _over_hours(
    samples: Sequence[Sequence[float]], statistic: Callable[[Sequence[float]], float] = fmean
) -> Measured:
    return mean_of([statistic(sample) if len(sample) > 1 else math.nan for sample in samples])


def _greens(signal: LoggedSignal, hours: list[Hour]) -> list[Point]:
    return [
        Point(
            f"{signal.name}, phase {phase}",
            _over_hours([hour.phases[phase].greens for hour in hours]),
            within(green, 15, 2.0),
            fitted=phase in signal.forced_off,
        )
        for phase, green in signal.greens.items()
    ]


def _gap_outs(signal: LoggedSignal, hours: list[Hour]) -> Point:
    phases = [hour.phases[LEFT_PHASE] for hour in hours]
    shares = [100.0 * each.gap_outs / (len(each.greens) or math.nan) for each in phases]
    return Point(f"{signal.name}, phase 5", mean_of(shares), within(signal.gap_outs, amount=15))


def _headways(signal: LoggedSignal, hours: list[Hour]) -> list[Point]:
    points = [
        Point(
            f"{signal.name}, position {position}",
            _over_hours([logs.at_position(hour.queues, position) for hour in hours]),
            within(headway, 10),
        )
        for position, headway in signal.headways.items()
    ]
    mean = _over_hours([logs.saturated_headways(hour.queues) for hour in hours])
    return [*points, Point(f"{signal.name}, positions 5 to 10", mean, within(signal.saturated, 10))]


def _spread(signal: LoggedSignal, hours: list[Hour]) -> Point:
    """Fitted, since the spread of drivers' time gaps was chosen by these same logs."""
    spread = _over_hours([logs.saturated_headways(hour.queues) for hour in hours], stdev)
    case = f"{signal.name}, positions 5 to 10"
    return Point(case, spread, within(signal.spread, 25), fitted=True)


def oregon_signals(bench: ValidationSetup) -> list[Plot]:
    """Oregon's coordinated, actuated signals 227 and 1136 are rebuilt from their controllers' logs,
    with guessed geometry and no calibration. The run's log is then read as the real one was. A
    phase that nearly always ends by force-off counts as fitted, as its split is from the log."""
    seen = [(signal, _hours(bench, signal)) for signal in SIGNALS]
    greens = [point for each in seen for point in _greens(*each)]
    gap_outs = [_gap_outs(*each) for each in seen]
    headways = [point for each in seen for point in _headways(*each)]
    spreads = [_spread(*each) for each in seen]
    return [
        Plot("Mean green", "s", "Within 15% or 2 s of the log's.", greens, 1),
        Plot("Left-turn greens that gap out", "%", "Within 15 points of the log's.", gap_outs),
        Plot("Discharge headway", "s", "Within 10% of the log's.", headways, 2),
        Plot("Standard deviation of headways", "s", "Within 25% of the log's.", spreads, 2),
    ]
