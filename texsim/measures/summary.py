"""The measures of several runs, combined into the body of results.json."""

from collections.abc import Sequence
from typing import Any

from texsim.measures.crash_prediction import crash_prediction
from texsim.measures.groups import groups_of
from texsim.measures.lane_groups import lane_groups
from texsim.measures.one_run import Place, RunMeasures
from texsim.measures.pedestrian_service import pedestrian_level
from texsim.measures.safety import CRASH_COUNTS
from texsim.measures.service import is_over_capacity, is_overloaded, level_of_service
from texsim.measures.statistics import DECIMALS, estimate, poisson_interval
from texsim.scenario.peak import QUARTER, peak_quarter
from texsim.scenario.site import Site

Summary = dict[str, Any]
"""Nested as results.json is."""

SECTIONS = (
    "intersection",
    "approaches",
    "movements",
    "lanes",
    "phases",
    "crosswalks",
    "dilemma_zone",
)


def summarize(site: Site, runs: Sequence[RunMeasures]) -> Summary:
    summary: Summary = {
        "vehicles": {name: sum(run.vehicles[name] for run in runs) for name in runs[0].vehicles},
        **{section: {} for section in SECTIONS},
    }
    for place, measures in runs[0].values.items():
        samples = [run.values[place] for run in runs]
        _at(summary, place).update(
            {name: estimate(sample[name] for sample in samples) for name in measures}
        )
    _add_poisson_intervals(summary, runs)
    summary["crash_prediction"] = crash_prediction(site)
    cycles = max((phase["greens"]["mean"] for phase in summary["phases"].values()), default=0.0)
    cycle = site.duration / cycles if cycles else 0.0
    for group in groups_of(site):
        entry = _at(summary, group.key)
        overloaded = is_overloaded(entry, site.duration, cycle, len(runs))
        if group.section not in ("intersection", "approaches"):
            overloaded = overloaded or is_over_capacity(entry, "v_c")
        delay = entry["control_delay"]["mean"]
        entry["los"] = level_of_service(site, group, delay, overloaded=overloaded)
        entry["overloaded"] = overloaded
        if "peak_v_c" in entry:
            delay, over = entry["peak_control_delay"]["mean"], is_over_capacity(entry, "peak_v_c")
            entry["peak_los"] = level_of_service(site, group, delay, overloaded=over)
    summary["lane_groups"] = {
        each.name: [site.movements[index].name for index in each.movements]
        for each in lane_groups(site, groups_of(site))
    }
    if (peak := peak_quarter(site)) is not None:
        summary["peak_quarter"] = {"start": peak, "end": peak + QUARTER}
    for crosswalk in site.crosswalks:
        entry = summary["crosswalks"][crosswalk.name]
        entry["los"] = pedestrian_level(crosswalk, entry["score"]["mean"], entry["delay"]["mean"])
    return summary


def _add_poisson_intervals(summary: Summary, runs: Sequence[RunMeasures]) -> None:
    """Crashes are too rare for Student's interval, which would reach below zero."""

    def total(place: Place, name: str) -> int:
        return round(sum(run.values[place][name] or 0 for run in runs))

    for place, measures in runs[0].values.items():
        for name in measures:
            if name in CRASH_COUNTS or place[0] in ("crash_kinds", "crash_causes"):
                low, high = poisson_interval(total(place, name), len(runs))
                _at(summary, place)[name] |= {"low": low, "high": high}
    whole = ("intersection",)
    if millions := total(whole, "entering_vehicles") / 1e6:
        crashes = total(whole, "crashes")
        low, high = poisson_interval(crashes, millions)
        pooled = round(crashes / millions, DECIMALS)
        _at(summary, whole)["crash_rate"] |= {"mean": pooled, "low": low, "high": high}


def _at(summary: Summary, place: Place) -> Summary:
    for key in place:
        summary = summary.setdefault(key, {})
    return summary
