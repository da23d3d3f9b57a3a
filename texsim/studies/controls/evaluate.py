"""Rank the kinds of control for one intersection, with the same drivers under each."""

from collections.abc import Iterator
from typing import Any, NamedTuple, Unpack

from texsim.measures.statistics import estimate
from texsim.problems import ScenarioError, listed, refusal
from texsim.report.movement_table import DesignTable, Row
from texsim.scenario.io.reading import Source
from texsim.scenario.io.writing import to_toml
from texsim.scenario.keys import Scenario
from texsim.scenario.resolve.to_site import examine
from texsim.scenario.summary import signal_summary
from texsim.studies.compare import Values, difference, sentence, tabulate
from texsim.studies.controls.kinds import KINDS, Kind
from texsim.studies.designs import Design
from texsim.studies.limits import DEFAULT_RUNS, EVALUATION_TRIALS, check_limit
from texsim.studies.measure_names import DELAY
from texsim.studies.settings import StudyOptions, StudySettings
from texsim.studies.study_results import StudyResults
from texsim.studies.timing.objectives import OBJECTIVES, TimingCost
from texsim.studies.timing.optimize import retime, runs_to_retime
from texsim.studies.timing.search_space import TimingSpace

RANKED_BY = (
    "A control that leaves a movement at level of service F ranks below one that does not. "
    "Otherwise the rank is by the control delay of all traffic, the major street's included."
)
LEFT_OUT = (
    "Every control has the same traffic and drivers, and the signs and the signal have the same "
    "lanes. Crashes, cost and right of way are not weighed. A signal or an all-way stop also needs "
    "a warrant; `texsim warrants` tests a count."
)


class Outcome(NamedTuple):
    title: str
    table: DesignTable
    delays: Values

    @property
    def movements(self) -> list[Row]:
        return [row for row in self.table["rows"] if row["kind"] == "movement"]

    @property
    def failing(self) -> list[str]:
        return [row["name"] for row in self.movements if row["los"] == "F"]


def evaluate(
    scenario: Scenario | Source,
    *,
    runs: int = DEFAULT_RUNS,
    trials: int = EVALUATION_TRIALS,
    **options: Unpack[StudyOptions],
) -> StudyResults:
    settings = StudySettings("evaluate", runs, options)
    trials = check_limit("trials", trials)
    base = Design.read(scenario, settings.overrides)
    _check(base, runs)
    designs: dict[Kind, Design] = {}
    assumed, left_out = [LEFT_OUT], list[str]()
    for kind in KINDS:
        try:
            data, words = kind.convert(base)
            designs[kind] = Design.read(data | {"name": f"{base.site.name}: {kind.title}"[:1000]})
        except ScenarioError as error:
            left_out.append(f"{kind.title} was not weighed. {error.problems[0].describe()}")
            continue
        words += f" Its timing is the best of a search of {trials}." * kind.is_retimed
        assumed.append(f"{kind.title}: {words}")
    retimed = [kind for kind in designs if kind.is_retimed]
    expected = len(designs) * runs + len(retimed) * runs_to_retime(trials, runs)
    files = [f"{kind.name}.toml" for kind in designs]
    with settings.runner(expected, files) as runner:
        for kind in retimed:
            space = TimingSpace(designs[kind], None, 0.0, None)
            cost = TimingCost(OBJECTIVES["delay"], designs[kind])
            retiming = retime(space, cost, runner, settings, trials)
            designs[kind] = retiming.designs[retiming.chosen]
        titles = [kind.title for kind in designs]
        samples, tables = tabulate(runner, [*designs.values()], titles, settings, [DELAY])
    outcomes = [Outcome(t["design"], t, s[DELAY]) for t, s in zip(tables, samples, strict=True)]
    outcomes.sort(key=lambda each: (bool(each.failing), estimate(each.delays)["mean"] or 0.0))
    note = "Written by texsim evaluate."
    return settings.results(
        base.site.name,
        units=base.site.units,
        measure=".".join(DELAY),
        trials=trials,
        findings=[*_findings(outcomes), *left_out],
        assumptions=[*assumed, RANKED_BY],
        timing="\n\n".join(signal_summary(designs[kind].site) for kind in retimed),
        tables={"ranking": [_row(rank, each) for rank, each in enumerate(outcomes, start=1)]},
        side_by_side=[each.table for each in outcomes],
        scenarios=[base.data],
        scenario_files={
            name: to_toml(design.data, note)
            for name, design in zip(files, designs.values(), strict=True)
        },
    )


def _check(base: Design, runs: int) -> None:
    if runs < 2:
        raise refusal("runs", "one run cannot tell two controls apart.", "Give 2 or more.")
    if len(examine(base.scenario).network.junctions) > 1:
        remedy = "Write each control as an alternative, and use `texsim compare`."
        raise refusal(base.label, "has several junctions, and evaluate takes one.", remedy)
    if not any(period.volumes for each in base.site.approaches for period in each.periods):
        raise refusal(base.label, "has no traffic.", "Give the approaches their volumes.")


def _row(rank: int, outcome: Outcome) -> dict[str, Any]:
    whole, delay = outcome.table["rows"][-1], estimate(outcome.delays)
    worst = max(outcome.movements, key=lambda row: row["control_delay"] or 0.0, default=whole)
    return {
        "rank": rank,
        "control": outcome.title,
        "control_delay": delay["mean"],
        "control_delay_ci95": delay["ci95"],
        "los": whole["los"],
        "worst_movement": worst["name"],
        "worst_delay": worst["control_delay"],
        "worst_los": worst["los"],
        "v_c": whole["v_c"],
    }


def _findings(outcomes: list[Outcome]) -> Iterator[str]:
    first, *others = outcomes
    changes = [difference(other.delays, first.delays) for other in others]
    level = [
        other.title
        for other, change in zip(others, changes, strict=True)
        if bool(other.failing) == bool(first.failing) and change["verdict"] != "lower"
    ]
    if level:
        names = listed([first.title, *map(str.lower, level)], "and")
        yield f"{names} share first place: these runs cannot tell them apart."
    else:
        yield f"{first.title} ranks first."
    for other, change in zip(others, changes, strict=True):
        text = sentence(first.title.lower(), other.title.lower(), "control delay", "s", change)
        yield text[0].upper() + text[1:]
    for each in outcomes:
        if each.failing:
            yield f"{each.title} leaves {listed(each.failing, 'and')} at level of service F."
