"""How cars turn, stop, start and stand, against tracks of real ones.

The field's medians at a signal are from DLR Urban Traffic 1.2.0, by the German Aerospace Center.
Those at stop signs are from two sites of the INTERACTION dataset (Zhan and others, 2019).
"""

import math
import tomllib
from collections.abc import Callable, Sequence
from statistics import median, stdev
from typing import NamedTuple

import numpy as np

from texsim.control.events import GREEN_BEGINS
from texsim.control.indication import TICKS_PER_SECOND
from texsim.runs import Run
from texsim.scenario.io import ready_scenarios
from texsim.simulation.recording import run_record
from texsim.studies.validation.field import logs, manoeuvres, tracks
from texsim.studies.validation.field.manoeuvres import SpeedChange, Turn
from texsim.studies.validation.findings import Measured, Plot, Point, Target, statistic_of
from texsim.studies.validation.harness import ValidationSetup

SIGNAL, TWO_WAY, ALL_WAY = "Signal", "Two-way stop", "All-way stop"
SCENARIOS = {SIGNAL: "four-leg-signal", TWO_WAY: "two-way-stop", ALL_WAY: "all-way-stop"}
LATERAL = {
    (SIGNAL, "Left"): 0.24,
    (SIGNAL, "Right"): 0.25,
    (TWO_WAY, "Left"): 0.25,
    (TWO_WAY, "Right"): 0.25,
}
"""g. An all-way stop has no free turns."""
THROUGH_PHASE, THROUGH_LANE = 2, 1
"""Of four-leg-signal's arterial. Lanes count from 0."""
HEADWAY_SPREAD = 0.70
"""s, in ten through lanes of the Oregon logs."""


class Survey(NamedTuple):
    turns: list[Turn]
    stops: list[SpeedChange]
    starts: list[SpeedChange]
    gaps: list[float]
    headways: list[float]


class Figure(NamedTuple):
    title: str
    unit: str
    rule: str
    passes: Target
    field: tuple[float, float, float]
    """At the sites of `SCENARIOS`."""
    sample: Callable[[Survey], Sequence[float]]
    statistic: Callable[[Sequence[float]], float] = median


def _middle_range(sample: Sequence[float]) -> float:
    return float(np.percentile(sample, 85) - np.percentile(sample, 15))


STOPS_AND_STARTS = (
    Figure(
        "Peak braking",
        "ft/s²",
        "A median from 5 to 9.",
        Target(5.0, 9.0),
        (5.9, 7.4, 7.2),
        lambda seen: [stop.peak() for stop in seen.stops],
    ),
    Figure(
        "From peak braking to the halt",
        "s",
        "A median of at least 1.5.",
        Target(low=1.5),
        (4.5, 3.4, 2.2),
        lambda seen: [stop.peak_to_halt() for stop in seen.stops],
    ),
    Figure(
        "Braking in the last second",
        "ft/s²",
        "A median of at most 4.5.",
        Target(high=4.5),
        (2.4, 2.8, 4.4),
        lambda seen: [stop.last_second() for stop in seen.stops],
    ),
    Figure(
        "Peak acceleration",
        "ft/s²",
        "A median from 5 to 8.",
        Target(5.0, 8.0),
        (5.9, 6.7, 7.4),
        lambda seen: [start.peak() for start in seen.starts],
    ),
    Figure(
        "Time to reach 30 ft/s",
        "s",
        "A median from 5 to 9.",
        Target(5.0, 9.0),
        (7.0, 7.2, 5.6),
        lambda seen: [start.time_at(30.0) for start in seen.starts],
    ),
)
STANDING_GAPS = (
    Figure(
        "Standing gap",
        "ft",
        "A median from 6.5 to 8.5.",
        Target(6.5, 8.5),
        (7.7, 7.4, 7.9),
        lambda seen: seen.gaps,
    ),
    Figure(
        "Spread of standing gaps",
        "ft",
        "At least 5 from the 15th percentile to the 85th.",
        Target(low=5.0),
        (9.0, 7.7, 5.9),
        lambda seen: seen.gaps,
        _middle_range,
    ),
)


def _discharge_headways(run: Run) -> list[float]:
    """In the two lanes of four-leg-signal that only go straight, timed at the stop line."""
    trips = [run_record.trip(vehicle, run.world) for vehicle in run.vehicles]
    greens = [
        event.tick / TICKS_PER_SECOND
        for event in (run.controller.events if run.controller else ())
        if (event.code, event.parameter) == (GREEN_BEGINS, THROUGH_PHASE)
    ]
    queues = []
    for movement in ("EBT", "WBT"):
        crossings = sorted(
            trip.stop_line
            for trip in trips
            if run.site.movements[trip.movement].name == movement
            and trip.lane == THROUGH_LANE
            and trip.stop_line > run.site.warmup
        )
        queues += [logs.queue_headways(green, crossings) for green in greens]
    return logs.saturated_headways(queues)


def survey(bench: ValidationSetup, scenario: str, hours: float) -> Survey:
    """Of a ready scenario."""
    keys = tomllib.loads(ready_scenarios.find(scenario) or "")
    site = bench.site(keys, {"run.duration": 3600.0 * hours, "run.step": tracks.INTERVAL})
    run = Run(site, bench.seed, 1, events=True)
    recording = tracks.record(run)
    return Survey(
        manoeuvres.free_turns(recording),
        manoeuvres.first_stops(recording),
        manoeuvres.first_starts(recording),
        manoeuvres.standing_gaps(recording),
        _discharge_headways(run) if scenario == SCENARIOS[SIGNAL] else [],
    )


def _plot(figure: Figure, surveys: dict[str, Survey]) -> Plot:
    points = []
    for name, field in zip(SCENARIOS, figure.field, strict=True):
        if name in surveys:
            sample = [value for value in figure.sample(surveys[name]) if math.isfinite(value)]
            target = figure.passes._replace(yardstick=field)
            points.append(Point(name, statistic_of(sample, figure.statistic), target))
    return Plot(figure.title, figure.unit, figure.rule, points, 1)


def _turn_plots(surveys: dict[str, Survey]) -> list[Plot]:
    medians, greatest = [], []
    for (name, side), field in LATERAL.items():
        sample = [turn.lateral for turn in surveys[name].turns if turn.side == side]
        case = f"{name}, {side.lower()}"
        medians.append(Point(case, statistic_of(sample, median), Target(0.2, 0.3, field)))
    for name in (SIGNAL, TWO_WAY):
        peak = max((turn.peak for turn in surveys[name].turns), default=math.nan)
        greatest.append(Point(name, Measured(peak), Target(high=0.6)))
    return [
        Plot("Lateral acceleration in a free turn", "g", "A median from 0.2 to 0.3.", medians, 2),
        Plot("The hardest free turn", "g", "At most 0.6, the field's greatest.", greatest, 2),
    ]


def motion(bench: ValidationSetup) -> list[Plot]:
    """Cars in four-leg-signal, two-way-stop and all-way-stop are tracked within 350 ft of the
    centre, and measured as real ones were at three other sites. Acceleration is the change of speed
    over a second. Stops and starts are those of first cars, which have nobody within 50 ft."""
    hours = bench.pick((2.0, 8.0, 2.0), (0.75, 1.0, 0.75))
    surveys = {
        name: survey(bench, scenario, length)
        for (name, scenario), length in zip(SCENARIOS.items(), hours, strict=True)
    }
    # Only about a dozen pairs an hour stand at the two-way stop, which is too few for a short run.
    queued = {name: seen for name, seen in surveys.items() if name != TWO_WAY or not bench.quick}
    spread = statistic_of(surveys[SIGNAL].headways, stdev)
    headways = [Point(SIGNAL, spread, Target(low=0.5, yardstick=HEADWAY_SPREAD))]
    rule = "A standard deviation of at least 0.5, in queue positions 5 to 10."
    return [
        *_turn_plots(surveys),
        *(_plot(figure, surveys) for figure in STOPS_AND_STARTS),
        *(_plot(figure, queued) for figure in STANDING_GAPS),
        Plot("Spread of discharge headways", "s", rule, headways, 2),
    ]
