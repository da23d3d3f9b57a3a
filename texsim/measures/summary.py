"""The measures of several runs, combined into the body of results.json."""

from collections.abc import Sequence
from typing import Any

from texsim.measures.groups import groups_of
from texsim.measures.one_run import Place, RunMeasures
from texsim.measures.service import is_overloaded, level_of_service
from texsim.measures.statistics import estimate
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
    cycles = max((phase["greens"]["mean"] for phase in summary["phases"].values()), default=0.0)
    cycle = site.duration / cycles if cycles else 0.0
    for group in groups_of(site):
        entry = _at(summary, group.key)
        overloaded = is_overloaded(entry, site.duration, cycle)
        delay = entry["control_delay"]["mean"]
        entry["los"] = level_of_service(site, group, delay, overloaded=overloaded)
        entry["overloaded"] = overloaded
    return summary


def _at(summary: Summary, place: Place) -> Summary:
    for key in place:
        summary = summary.setdefault(key, {})
    return summary
