"""A measure of a run, by the name that a user gives it."""

from collections.abc import Sequence
from dataclasses import replace

from texsim.measures.one_run import RunMeasures, measure_run
from texsim.problems import nearest, refusal
from texsim.runs import simulate
from texsim.scenario.site import Site

Measure = tuple[str, ...]
"""The keys that lead to it in results.json: ("movements", "NBL", "control_delay")."""

DELAY: Measure = ("intersection", "control_delay")
UNFINISHED: Measure = ("intersection", "unfinished")


def measures_of(site: Site) -> list[Measure]:
    """All that a run gives, learnt from a run of no length."""
    site = replace(site, warmup=0.0, duration=site.step)
    values = measure_run(site, simulate(site, 0, 1)).values
    return [(*place, name) for place, names in values.items() for name in names]


def measure_value(measure: Measure, run: RunMeasures) -> float | None:
    return run.values.get(measure[:-1], {}).get(measure[-1])


def find_measure(name: str, measures: Sequence[Measure], source: str = "measure") -> Measure:
    """By its dotted name, which may leave out "intersection", "movements" and the like."""
    short = {".".join(each[1:]): each for each in reversed(measures)}
    known = short | {".".join(each): each for each in measures}
    folded = {spelling.casefold(): each for spelling, each in known.items()}
    wanted = name.strip().casefold()
    if wanted.rpartition(".")[2] == "delay" and wanted not in folded:
        wanted = wanted.removesuffix("delay") + "control_delay"
    if found := folded.get(wanted):
        return found
    remedy = "Name one as in results.json, such as control_delay or movements.NBL.volume."
    if guess := nearest(name[:100], known):
        remedy = f'Did you mean "{guess}"?'
    raise refusal(source, f"the scenario has no measure {name[:100]!r}.", remedy)
