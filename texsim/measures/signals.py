"""Green times, and drivers' choices at the yellow."""

import math
from collections.abc import Sequence

from texsim.measures.statistics import Measures, ratio
from texsim.records import YellowChoice
from texsim.scenario.site import Site

BANDS = ("near", "within", "far")
LEAST_SPEED_SHARE = 0.2
"""Of the speed limit. As in the original, slower drivers are left out of the dilemma zone."""


def phase_measures(greens: Sequence[float]) -> Measures:
    # A pretimed green ends in neither of the two ways that an actuated one does.
    return {
        "green": ratio(math.fsum(greens), len(greens)),
        "greens": len(greens),
        "gap_outs": 0,
        "max_outs": 0,
    }


def dilemma_zone(site: Site, yellows: Sequence[YellowChoice], approach: int) -> dict[str, Measures]:
    """An approach's choices after warm-up, by how far in time from the line they were made."""
    near_edge, far_edge = site.rules.dilemma_zone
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
