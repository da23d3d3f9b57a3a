"""Search from Webster's plan, choose among the best, and confirm the gain.

Each of the three has drivers of its own, since the best of many plans is partly the luckiest.
"""

import json
import math
from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple, Unpack

import numpy as np

from texsim.demand.streams import Floats
from texsim.measures.statistics import estimate
from texsim.problems import ScenarioError, refusal, suggest
from texsim.scenario.io.reading import Source
from texsim.scenario.keys import Scenario
from texsim.studies.compare import difference, sentence, unfinished_warning
from texsim.studies.designs import Design, Sample, as_toml, mean_of
from texsim.studies.limits import DEFAULT_RUNS, check_limit
from texsim.studies.measure_names import DELAY, UNFINISHED
from texsim.studies.runner import StudyRunner
from texsim.studies.search import local_search
from texsim.studies.settings import SEARCH_RUN, StudyOptions, StudySettings
from texsim.studies.study_results import StudyResults
from texsim.studies.timing.objectives import OBJECTIVES, TimingCost
from texsim.studies.timing.search_space import REACH, Swaps, TimingSpace

SEARCH_STEP = 0.5
"""s: under half the cost of the usual step, with delay within a few percent."""
SEARCH_RUNS, CHOICE_RUNS = 4, 6
FINALISTS = 4
FIRST_STEP = 0.3
OFFSET_SHIFTS = (0.0, 0.25, 0.5, 0.75, 1.0, -0.75, -0.5, -0.25)
"""Half cycles."""
UNFIT = 50.0
"""The logarithm of the cost of a timing that the scenario's checks refuse."""

Changes = dict[str, Any]


class _Search:
    """Tries timings on the search's drivers, and remembers how each did."""

    def __init__(
        self, space: TimingSpace, timing_cost: TimingCost, runner: StudyRunner, seed: int
    ) -> None:
        self.space, self.timing_cost, self.runner, self.seed = space, timing_cost, runner, seed
        self.measures = [*timing_cost.parts, DELAY, UNFINISHED]
        self.coarse = {"run.step": max(SEARCH_STEP, space.design.site.step)}
        self.tried: dict[str, float] = {}
        """Costs, by the changes as JSON. Webster's plan is the first."""
        self.rows: list[dict[str, Any]] = []
        self._webster: Sample = {}

    def explore(self, trials: int) -> None:
        space, swaps = self.space, Swaps()
        point, bounds = np.zeros(space.size), [(-REACH, REACH)] * space.size
        self.costs([point], swaps)
        if space.has_offset:
            # Delay has a dip for each platoon, so the whole cycle is tried before any is refined.
            around = [np.append(point[:-1], shift) for shift in OFFSET_SHIFTS]
            point = around[int(np.argmin(self.costs(around, swaps)))]
        # The order of phases is settled part of the way, when the splits are about right.
        for share in (0.6, 1.0):
            left = round(share * trials) - len(self.tried)
            if left > 0:
                step = FIRST_STEP if share < 1.0 else FIRST_STEP / 2
                point = local_search(partial(self.costs, swaps=swaps), point, bounds, step, left)
            for choices in space.orders() if share < 1.0 else ():
                orders = (swaps | choice for choice in choices)
                swaps = min(orders, key=lambda each: self.costs([point], each))

    def costs(self, points: Sequence[Floats], swaps: Swaps) -> list[float]:
        keys = [json.dumps(self.space.changes(point.tolist(), swaps)) for point in points]
        designs = {}
        for key in dict.fromkeys(key for key in keys if key not in self.tried):
            try:
                designs[key] = self.space.design.changed(json.loads(key) | self.coarse)
            except ScenarioError:
                self.tried[key] = math.inf
        runs = range(SEARCH_RUN, SEARCH_RUN + SEARCH_RUNS)
        samples = self.runner.samples(list(designs.values()), self.seed, runs, self.measures)
        for (key, design), sample in zip(designs.items(), samples, strict=True):
            self._webster = self._webster or sample
            self.tried[key] = self.timing_cost.cost(sample, self._webster)
            greens = sorted(self.space.greens_of(design).items())
            self.rows.append(
                {"trial": len(self.rows) + 1, "value": mean_of(self.timing_cost.values(sample))}
                | {"cycle": self.space.cycle_of(design)}
                | ({"offset": self.space.offset_of(design)} if self.space.has_offset else {})
                | {f"green_{phase}": green for phase, green in greens}
            )
        # Past capacity delay soars, and its logarithm is nearer to a quadratic.
        return [min(UNFIT, math.log(self.tried[key] + 1e-3)) for key in keys]

    def choose(self, webster: Design) -> Changes:
        """The best of the finalists, on other drivers and at the scenario's own step."""
        fit = [key for key, cost in self.tried.items() if cost < math.inf]
        finalists = [json.loads(key) for key in sorted(fit, key=self.tried.__getitem__)[:FINALISTS]]
        designs = [webster, *map(self.space.design.changed, finalists)]
        runs = range(2 * SEARCH_RUN, 2 * SEARCH_RUN + CHOICE_RUNS)
        base, *samples = self.runner.samples(designs, self.seed, runs, self.measures)
        costs = [self.timing_cost.cost(sample, base) for sample in samples]
        return dict(finalists[costs.index(min(costs))])


class Retiming(NamedTuple):
    """Each dictionary is by plan: "existing", "webster" and "searched"."""

    chosen: str
    changes: dict[str, Changes]
    designs: dict[str, Design]
    samples: dict[str, Sample]
    tried: list[dict[str, Any]]


def runs_to_retime(trials: int, runs: int) -> int:
    return trials * SEARCH_RUNS + (FINALISTS + 1) * CHOICE_RUNS + 3 * runs


def retime(
    space: TimingSpace,
    timing_cost: TimingCost,
    runner: StudyRunner,
    settings: StudySettings,
    trials: int,
) -> Retiming:
    base, done = space.design, runner.done
    changes: dict[str, Changes] = {"existing": {}, "webster": space.changes([0.0] * space.size)}
    designs = {"existing": base, "webster": base.changed(changes["webster"])}
    trying = _Search(space, timing_cost, runner, settings.seed)
    trying.explore(trials)
    runner.done = max(runner.done, done + trials * SEARCH_RUNS)
    changes["searched"] = trying.choose(designs["webster"])
    designs["searched"] = base.changed(changes["searched"])
    fresh = runner.samples([*designs.values()], settings.seed, settings.numbers, trying.measures)
    samples = dict(zip(designs, fresh, strict=True))
    chosen = recommend(timing_cost, samples, space.is_as_asked(base))
    return Retiming(chosen, changes, designs, samples, trying.rows)


def optimize(
    scenario: Scenario | Source,
    *,
    objective: str = "delay",
    cycle: tuple[float, float] | None = None,
    min_green: float = 0.0,
    plan: int | None = None,
    trials: int | None = None,
    runs: int = DEFAULT_RUNS,
    **options: Unpack[StudyOptions],
) -> StudyResults:
    """A better timing for the scenario's signal, confirmed on `runs` runs with fresh drivers."""
    settings = StudySettings("optimize", runs, options)
    objective = objective.strip().casefold().replace("-", "_")
    if objective not in OBJECTIVES:
        raise refusal("objective", f'"{objective}" is not known.', suggest(objective, OBJECTIVES))
    if runs < 2:
        raise refusal("runs", "one run cannot confirm a gain.", "Give 2 or more.")
    if not 0 <= min_green <= 600:
        raise refusal("min_green", f"{min_green} is not allowed.", "Give 0 to 600 s.")
    base = Design.read(scenario, settings.overrides)
    space = TimingSpace(base, cycle, min_green, plan)
    trials = min(1000, 20 + 8 * space.size) if trials is None else trials
    trials = check_limit("trials", trials)
    timing_cost = TimingCost(OBJECTIVES[objective], base)
    with settings.runner(runs_to_retime(trials, runs)) as runner:
        chosen, changes, designs, samples, tried = retime(
            space, timing_cost, runner, settings, trials
        )
    note = f"Timed by texsim optimize for the least {timing_cost.objective.words}."
    if chosen == "existing":
        note = "texsim optimize found no timing that is clearly better than this one."
    return settings.results(
        base.site.name,
        units=base.site.units,
        objective=objective,
        objective_words=f"{timing_cost.objective.words}, {timing_cost.objective.unit}".capitalize(),
        trials=trials,
        recommended=chosen,
        changes=changes[chosen],
        webster_changes=changes["webster"],
        findings=_findings(space, timing_cost, samples, chosen),
        tables={
            "plans": [
                _plan_row(k, space.cycle_of(v), timing_cost, samples)
                | ({"offset": space.offset_of(v)} if space.has_offset else {})
                for k, v in designs.items()
            ],
            "timing": _timing_rows(space, designs),
            "search": tried,
        },
        scenarios=[base.data],
        scenario_file=as_toml(
            designs[chosen], scenario, [settings.overrides, changes[chosen]], note
        ),
    )


def recommend(timing_cost: TimingCost, samples: dict[str, Sample], existing_allowed: bool) -> str:
    """The existing plan, unless another clearly beats it on the fresh runs or the user's limits
    rule it out. Between two that do, Webster's stands unless it is clearly beaten in turn."""

    def beats(name: str, other: str) -> bool:
        before, after = (timing_cost.values(samples[each]) for each in (other, name))
        # Past capacity a plan's delay varies so much that only the ratio shows a sure gain.
        ratios = ([math.log1p(value) for value in each] for each in (before, after))
        verdicts = (difference(before, after)["verdict"], difference(*ratios)["verdict"])
        fair = timing_cost.cost(samples[name], samples["webster"]) < timing_cost.cost(
            samples[other], samples["webster"]
        )
        return "lower" in verdicts and fair

    better = [k for k in ("webster", "searched") if not existing_allowed or beats(k, "existing")]
    if len(better) < 2:
        return better[0] if better else "existing"
    return "searched" if beats("searched", "webster") else "webster"


_NAMES = {"existing": "the existing plan", "webster": "Webster's plan", "searched": "the new plan"}


def _findings(
    space: TimingSpace, timing_cost: TimingCost, samples: dict[str, Sample], chosen: str
) -> list[str]:
    findings = [
        {
            "searched": "The search found a better plan, and fresh runs confirm it.",
            "webster": "The search did not clearly beat Webster's plan, so that is written.",
            "existing": "Nothing clearly beat the existing plan on fresh runs, so it is kept.",
        }[chosen]
    ]
    is_as_asked = space.is_as_asked(space.design)
    words, unit = timing_cost.objective.words, timing_cost.objective.unit
    for other in (name for name in ("webster", "existing") if name != chosen):
        change = difference(timing_cost.values(samples[other]), timing_cost.values(samples[chosen]))
        text = sentence(_NAMES[chosen], _NAMES[other], words, unit, change)
        if change["verdict"] == "unclear" and other == "existing" and is_as_asked:
            amount = f"{-change['percent']:.0f}% on average, though by an uncertain amount"
            text = f"{_NAMES[chosen]} has lower {words} than the existing plan: {amount}."
        findings.append(text[0].upper() + text[1:])
    if not is_as_asked:
        findings[0] = (
            f"The existing plan is outside the limits that you gave, so {_NAMES[chosen]} is "
            "written even if it does worse."
        )
    elif not space.allows(space.design):
        findings.append(
            "The existing plan has a cycle, or a green too short for its minimum or its walk, "
            "that the search does not try."
        )
    if space.webster.critical_ratio >= 1.0:
        ratio = f"The critical flow ratios add up to {space.webster.critical_ratio:.2f}"
        findings.append(f"{ratio}, so no timing may serve the demand.")
    if len(space.plan.patterns) > 1:
        findings.append(f"Only timing plan {space.number} was searched.")
    return findings + unfinished_warning(_NAMES[chosen], samples[chosen])


def _plan_row(
    name: str, cycle: float | None, timing_cost: TimingCost, samples: dict[str, Sample]
) -> dict[str, Any]:
    values = timing_cost.values(samples[name])
    own, change = estimate(values), difference(timing_cost.values(samples["webster"]), values)
    row = {"plan": name, "cycle": cycle, "mean": own["mean"], "mean_ci95": own["ci95"]}
    row |= dict.fromkeys(change) if name == "webster" else change
    return row | ({} if timing_cost.parts == [DELAY] else {"delay": mean_of(samples[name][DELAY])})


def _timing_rows(space: TimingSpace, designs: dict[str, Design]) -> list[dict[str, Any]]:
    rows = []
    for name, design in designs.items():
        plan, greens = design.site.signal, space.greens_of(design)
        assert plan is not None
        for ring, groups in enumerate(plan.rings, start=1):
            rows += [
                {"plan": name, "ring": ring, "barrier": barrier, "phase": phase.number}
                | {"max_green" if space.free else "green": greens[phase.number]}
                | {"clearance": round(space.lost[phase.number], 3)}
                | ({"passage": phase.passage} if plan.actuated else {})
                for barrier, part in enumerate(groups, start=1)
                for phase in part
            ]
    return rows
