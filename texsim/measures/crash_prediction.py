"""What the Highway Safety Manual's formula predicts for a site. Nothing here is simulated."""

import math
from collections import Counter
from itertools import combinations
from typing import Any

from texsim.control.plan import all_phases
from texsim.measures.hsm import MODELS, Features, base_crashes, modification_factor
from texsim.scenario.site import Site

METHOD = "Highway Safety Manual formula, first edition; not simulated"
OPPOSITE = 135.0
"""Degrees between two legs from which they are one road."""


def crash_prediction(site: Site) -> dict[str, Any] | None:
    """None for a kind of site that has no formula."""
    legs = _legs(site)
    if len(site.layout.junctions) > 1 or len(legs) not in (3, 4):
        return None
    daily = _daily_volumes(site)
    control, major = _control_and_major_road(site, legs, daily)
    minor, given = [leg for leg in legs if leg not in major], site.script.prediction
    wide = any(_lanes_for(site, leg, "T", only=False) > 1 for leg in major)
    setting = (
        "urban" if given.setting == "urban" else f"rural {'multilane' if wide else 'two-lane'}"
    )
    site_type = f"{setting} {len(legs)}{control}"
    if site_type not in MODELS:
        return None
    aadt = (
        given.aadt_major or max(daily[leg] for leg in major),
        given.aadt_minor or max(daily[leg] for leg in minor),
    )
    if not all(aadt):
        return None
    skews = [abs(90.0 - _angle(legs[leg], legs[major[0]])) for leg in minor]
    has = _features(site, list(legs) if control == "SG" else major)
    has = has._replace(skew=sum(skews) / len(skews))
    total, injury = base_crashes(site_type, *aadt)
    factor = modification_factor(site_type, has)
    total *= factor * given.calibration
    injury *= modification_factor(site_type, has, injury=True) * given.calibration
    entering = 365.0 * (aadt[0] + 0.5 * len(minor) * aadt[1])
    return {
        "method": METHOD,
        "site_type": site_type,
        "aadt_major": round(aadt[0]),
        "aadt_minor": round(aadt[1]),
        "within_range": all(a <= b for a, b in zip(aadt, MODELS[site_type].most_aadt, strict=True)),
        "modification_factor": round(factor, 4),
        "crashes_a_year": round(total, 4),
        "injury_crashes_a_year": round(injury, 4),
        "crash_rate": round(1e6 * total / entering, 4),
    }


def _legs(site: Site) -> dict[str, float]:
    """The direction, in degrees, in which each leads away."""
    return {
        road.leg: math.degrees(road.heading) + (180.0 if road.from_junction is None else 0.0)
        for road in site.layout.roads
    }


def _angle(one: float, other: float) -> float:
    return abs(math.remainder(one - other, 360.0))


def _daily_volumes(site: Site) -> dict[str, float]:
    """Both ways on each leg, from every approach's busiest period."""
    daily = dict.fromkeys(_legs(site), 0.0)
    for approach in site.approaches:
        volumes = [period.volumes for period in approach.periods]
        busiest = max(volumes, key=lambda each: sum(each.values()), default={})
        for index, volume in busiest.items():
            route = site.movements[index].route
            for road in (route[0], route[-1]):
                daily[site.layout.roads[road].leg] += volume / site.script.prediction.k_factor
    return daily


def _control_and_major_road(
    site: Site, legs: dict[str, float], daily: dict[str, float]
) -> tuple[str, list[str]]:
    """SG, ST or nothing. The major road does not stop, or at a signal is the busier."""
    roads = [[a, b] for a, b in combinations(legs, 2) if _angle(legs[a], legs[b]) >= OPPOSITE]
    roads.sort(key=lambda road: -max(daily[leg] for leg in road))
    if roads and site.signal is not None:
        return "SG", roads[0]
    controls = {site.layout.roads[each.road].leg: each.controls for each in site.approaches}
    stopping = {leg for leg, own in controls.items() if "stop" in own}
    for road in roads:
        if stopping and stopping == set(controls) - set(road):
            return "ST", road
    return "", []


def _lanes_for(site: Site, leg: str, turn: str, *, only: bool) -> int:
    """How many of a leg's lanes for motor traffic make that turn, or make it alone."""
    paths = [
        path
        for path in site.layout.paths
        if site.layout.roads[path.source.road].leg == leg
        and (path.source.users is None or "car" in path.source.users)
    ]
    others = {path.source for path in paths if only and path.turn not in (turn, "U")}
    return len({path.source for path in paths if path.turn == turn} - others)


def _features(site: Site, legs: list[str]) -> Features:
    count: Counter[str] = Counter()
    for leg in legs:
        count["left_lanes"] += _lanes_for(site, leg, "L", only=True) > 0
        count["right_lanes"] += _lanes_for(site, leg, "R", only=True) > 0
    if site.signal is not None:
        phases, overlaps = all_phases(site.signal), site.signal.overlaps
        protected = {k for each in phases for k in each.protected}
        protected |= {k for each in overlaps for k in each.protected}
        permitted = {k for each in phases for k in each.permitted}
        permitted |= {k for each in overlaps for k in each.permitted}
        for index, movement in enumerate(site.movements):
            if movement.turn == "L" and index in protected:
                count["protected_permitted_lefts" if index in permitted else "protected_lefts"] += 1
            if movement.turn == "R":
                on_red = site.approaches[movement.approach].turn_on_red
                count["no_turns_on_red"] += not any("R" in turns for turns in on_red)
    return Features(**count, lighting=site.script.prediction.lighting)
