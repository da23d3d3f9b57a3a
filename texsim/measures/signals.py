"""What the phases did, how long pedestrians waited, and drivers' choices at the yellow."""

import math
from collections.abc import Sequence

from texsim.measures.statistics import Measures, ratio
from texsim.records import Crossing, PhaseRecord, YellowChoice
from texsim.scenario.site import Site

BANDS = ("near", "within", "far")
LEAST_SPEED_SHARE = 0.2
"""Of the speed limit. As in the original, slower drivers are left out of the dilemma zone."""


def phase_measures(phase: PhaseRecord) -> Measures:
    return {
        "green": ratio(math.fsum(phase.greens), len(phase.greens)),
        "greens": len(phase.greens),
        "green_min": min(phase.greens, default=None),
        "green_max": max(phase.greens, default=None),
        "gap_outs": phase.gap_outs,
        "max_outs": phase.max_outs,
        "force_offs": phase.force_offs,
        "skips": phase.skips,
        "arrivals_on_green": ratio(100.0 * phase.arrivals_on_green, phase.arrivals),
        "split_failures": phase.split_failures,
    }


def crosswalk_measures(site: Site, crossings: Sequence[Crossing], crosswalk: int) -> Measures:
    """Of the pedestrians who arrive in the measured period. Delay is their wait at the curb."""
    own = [each for each in crossings if each.crosswalk == crosswalk and each.arrived > site.warmup]
    delays = [each.started - each.arrived for each in own]
    return {
        "volume": len(own) * 3600.0 / site.duration,
        "delay": ratio(math.fsum(delays), len(own)),
        "delay_max": max(delays, default=None),
    }


def dilemma_zone(site: Site, yellows: Sequence[YellowChoice], approach: int) -> dict[str, Measures]:
    """An approach's choices after warm-up, by how far in time from the line they were made."""
    near_edge, far_edge = site.behavior.dilemma_zone
    slowest = LEAST_SPEED_SHARE * site.layout.roads[site.approaches[approach].road].speed_limit
    bands: dict[str, list[YellowChoice]] = {band: [] for band in BANDS}
    for choice in yellows:
        if choice.approach == approach and choice.time >= site.warmup and choice.speed >= slowest:
            band = (choice.time_to_line >= near_edge) + (choice.time_to_line > far_edge)
            bands[BANDS[band]].append(choice)
    return {band: _count_choices(choices) for band, choices in bands.items()}


def _count_choices(choices: Sequence[YellowChoice]) -> Measures:
    went = sum(choice.went for choice in choices)
    stopped = len(choices) - went
    return {
        "go": went,
        "stop": stopped,
        "go_percent": ratio(100.0 * went, len(choices)),
        "stop_percent": ratio(100.0 * stopped, len(choices)),
        "ran_red": sum(choice.ran_red for choice in choices),
    }
