"""What the phases did, how long pedestrians waited, and drivers' choices at the yellow."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from texsim.measures.measure import VEHICLES, Measure, evaluate
from texsim.measures.pedestrian_service import pedestrian_score
from texsim.measures.statistics import Measures, ratio
from texsim.records import Crossing, PhaseRecord, YellowChoice
from texsim.scenario.site import Site
from texsim.scenario.units import (
    PEDESTRIAN_FLOW,
    PERCENT,
    PLAIN,
    SECONDS,
)

BANDS = ("near", "within", "far")
LEAST_SPEED_SHARE = 0.2
"""Of the speed limit. As in the original, slower drivers are left out of the dilemma zone."""


class Pedestrians(NamedTuple):
    delays: list[float]
    """The wait at the curb of each who arrived in the measured period."""
    duration: float
    score: float | None = None


def _went(choices: Sequence[YellowChoice]) -> int:
    return sum(choice.went for choice in choices)


def _stopped(choices: Sequence[YellowChoice]) -> int:
    return len(choices) - _went(choices)


PHASE_MEASURES: tuple[Measure[PhaseRecord], ...] = (
    Measure("green", SECONDS, lambda phase: ratio(math.fsum(phase.greens), len(phase.greens))),
    Measure("greens", PLAIN, lambda phase: len(phase.greens)),
    Measure("green_min", SECONDS, lambda phase: min(phase.greens, default=None)),
    Measure("green_max", SECONDS, lambda phase: max(phase.greens, default=None)),
    Measure("gap_outs", PLAIN, lambda phase: phase.gap_outs),
    Measure("max_outs", PLAIN, lambda phase: phase.max_outs),
    Measure("force_offs", PLAIN, lambda phase: phase.force_offs),
    Measure("skips", PLAIN, lambda phase: phase.skips),
    Measure("red_extensions", PLAIN, lambda phase: phase.red_extensions),
    Measure(
        "arrivals_on_green",
        PERCENT,
        lambda phase: ratio(100.0 * phase.arrivals_on_green, phase.arrivals),
    ),
    Measure("split_failures", PLAIN, lambda phase: phase.split_failures),
)
CROSSWALK_MEASURES: tuple[Measure[Pedestrians], ...] = (
    Measure(
        "volume", PEDESTRIAN_FLOW, lambda people: len(people.delays) * 3600.0 / people.duration
    ),
    Measure("delay", SECONDS, lambda people: ratio(math.fsum(people.delays), len(people.delays))),
    Measure("delay_max", SECONDS, lambda people: max(people.delays, default=None)),
    Measure("score", PLAIN, lambda people: people.score),
)
CHOICE_MEASURES: tuple[Measure[Sequence[YellowChoice]], ...] = (
    Measure("go", VEHICLES, _went),
    Measure("stop", VEHICLES, _stopped),
    Measure("go_percent", PERCENT, lambda choices: ratio(100.0 * _went(choices), len(choices))),
    Measure(
        "stop_percent", PERCENT, lambda choices: ratio(100.0 * _stopped(choices), len(choices))
    ),
    Measure("ran_red", VEHICLES, lambda choices: sum(choice.ran_red for choice in choices)),
)


def phase_measures(phase: PhaseRecord) -> Measures:
    return evaluate(PHASE_MEASURES, phase)


def crosswalk_measures(site: Site, crossings: Sequence[Crossing], crosswalk: int) -> Measures:
    own = [each for each in crossings if each.crosswalk == crosswalk and each.arrived > site.warmup]
    delays = [each.started - each.arrived for each in own]
    mean = ratio(math.fsum(delays), len(delays))
    score = pedestrian_score(site, site.crosswalks[crosswalk], mean)
    return evaluate(CROSSWALK_MEASURES, Pedestrians(delays, site.duration, score))


def dilemma_zone(site: Site, yellows: Sequence[YellowChoice], approach: int) -> dict[str, Measures]:
    """An approach's choices after warm-up, by how far in time from the line they were made."""
    near_edge, far_edge = site.behavior.dilemma_zone
    slowest = LEAST_SPEED_SHARE * site.layout.roads[site.approaches[approach].road].speed_limit
    bands: dict[str, list[YellowChoice]] = {band: [] for band in BANDS}
    for choice in yellows:
        if choice.approach == approach and choice.time >= site.warmup and choice.speed >= slowest:
            band = (choice.time_to_line >= near_edge) + (choice.time_to_line > far_edge)
            bands[BANDS[band]].append(choice)
    return {band: evaluate(CHOICE_MEASURES, choices) for band, choices in bands.items()}
