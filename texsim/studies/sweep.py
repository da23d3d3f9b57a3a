"""Any keys of a scenario over a grid of values."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import product
from typing import Any, Unpack

from texsim.measures.statistics import estimate
from texsim.problems import refusal
from texsim.report.measure_labels import format_number, measure_label, unit_of, with_unit
from texsim.scenario.io.reading import Source
from texsim.scenario.io.writing import inline
from texsim.scenario.keys import Scenario
from texsim.stepping.own_code import CodeOptions, OwnCode
from texsim.studies.designs import MOST_KEYS, Design, Sample, mean_of, split_joined_keys
from texsim.studies.limits import DEFAULT_RUNS, MOST_CASES
from texsim.studies.measure_names import DELAY, UNFINISHED
from texsim.studies.ranking import Values, level_with
from texsim.studies.settings import OptionsWithCode, StudySettings, without_code
from texsim.studies.study_results import StudyResults

MEASURES = ("control_delay", "volume", "stops", "queue_95")
MOST_NAMED = 4
PARAMS = "params."
WITHIN_A_LANE = ("queue_", "reach_", "cycle_queue_")
"""How the names begin of queues that stop at the end of a bay."""


def sweep(
    scenario: Scenario | Source,
    vary: Mapping[str, Iterable[Any]],
    *,
    measures: Sequence[str] = MEASURES,
    runs: int = DEFAULT_RUNS,
    **options: Unpack[OptionsWithCode],
) -> StudyResults:
    """Every combination of the values in `vary`, by dotted key, with the same drivers in each.

    The key "params.NAME" is that argument of the caller's own code.
    """
    common, code = without_code(options)
    settings = StudySettings("sweep", runs, common)
    base = Design.read(scenario, settings.overrides)
    # NumPy's numbers become Python's, which JSON can hold.
    grid = {
        key: [each.item() if hasattr(each, "item") else each for each in values]
        for key, values in vary.items()
    }
    count = math.prod(map(len, grid.values()))
    if not 1 <= len(grid) <= MOST_KEYS or not 1 <= count <= MOST_CASES:
        remedy = f"Give 1 to {MOST_KEYS} keys, with 1 to {MOST_CASES:,} combinations of values."
        raise refusal("vary", f"there are {count:,} cases.", remedy)
    settings.check_size(count * runs)
    cases = [dict(zip(grid, values, strict=True)) for values in product(*grid.values())]
    designs = [_design(base, case, code) for case in cases]
    names = [measures] if isinstance(measures, str) else measures or MEASURES
    chosen = list(dict.fromkeys(designs[0].measure(name) for name in names))
    if any(design.site.units != base.site.units for design in designs):
        raise refusal("units", "cannot be varied.", "Write the scenario in one system.")
    with settings.runner(count * runs) as runner:
        samples = runner.samples(
            designs, settings.seed, settings.numbers, [*chosen, DELAY, UNFINISHED]
        )
    rows = []
    for case, sample in zip(cases, samples, strict=True):
        row: dict[str, Any] = {
            k: v if type(v) in (str, int, float) else inline(v) for k, v in case.items()
        }
        for measure in chosen:
            name, each = ".".join(measure), estimate(sample[measure])
            row |= {name: each["mean"], f"{name}_ci95": each["ci95"]}
        rows.append(row)
    values: list[Values] = [sample[chosen[0]] for sample in samples]
    findings = _extremes(rows, values, list(grid), ".".join(chosen[0]), base.site.units)
    first = chosen[0][-1]
    is_cut_short = first.startswith(WITHIN_A_LANE) and "delay" not in first
    if is_cut_short and any(key.endswith(".bay") for keys in grid for key in keys.split(",")):
        findings = [
            f"{first} stops at the end of a bay, so it flatters the shortest. To size a bay, "
            "use back_of_queue_95, which counts the overflow."
        ]
    if idle := [key for key in grid if _changes_nothing(key, grid, samples)]:
        findings = findings if len(idle) < len(grid) else []
        findings += [f"{key} changed no result: this scenario may not use it." for key in idle]
    if stuck := sum(mean_of(sample[UNFINISHED]) > 0 for sample in samples):
        findings.append(f"In {stuck} of the cases some vehicles never left, so delay is too low.")
    if noted := [design.notes[0] for design in designs if design.notes]:
        findings.append(
            f"In {len(noted)} of the cases your code had a fault, such as this. {noted[0]}"
        )
    used = designs[0].code and replace(designs[0].code, params=dict(code.get("params") or {}))
    return settings.results(
        base.site.name,
        units=base.site.units,
        keys=list(grid),
        measures=[".".join(measure) for measure in chosen],
        findings=findings,
        tables={"cases": rows},
        scenarios=[base.data],
        **({"own_code": [str(used)]} if used else {}),
    )


def _design(base: Design, case: Mapping[str, Any], code: CodeOptions) -> Design:
    changes = split_joined_keys(case)
    params = {key.removeprefix(PARAMS): changes[key] for key in changes if key.startswith(PARAMS)}
    design = base.changed({key: changes[key] for key in changes if not key.startswith(PARAMS)})
    design.code = OwnCode.of(
        code | {"params": {**(code.get("params") or {}), **params}}, design.site
    )
    return design


def _changes_nothing(key: str, grid: dict[str, list[Any]], samples: Sequence[Sample]) -> bool:
    """Whether cases that differ only in `key` gave the very same runs."""
    places = product(*(range(len(values)) for values in grid.values()))
    axis, first = list(grid).index(key), dict[tuple[int, ...], Sample]()
    return len(grid[key]) > 1 and all(
        first.setdefault(place[:axis] + place[axis + 1 :], sample) == sample
        for place, sample in zip(places, samples, strict=True)
    )


def _extremes(
    rows: list[dict[str, Any]], runs: list[Values], keys: list[str], name: str, units: str
) -> list[str]:
    """`runs` has the measure's values for each row. A case is named only if it stands clear."""
    ranked = sorted(
        (k for k, row in enumerate(rows) if row[name] is not None), key=lambda k: rows[k][name]
    )
    label = measure_label(name)
    if not ranked:
        return [f"No case had a {label}."]
    rows, runs = [rows[k] for k in ranked], [runs[k] for k in ranked]

    def amount(place: int) -> str:
        return with_unit(format_number(rows[place][name]), unit_of(name, units))

    def case(place: int) -> str:
        return ", ".join(f"{key} = {rows[place][key]}" for key in keys)

    last = len(rows) - 1
    ties = {"lowest": (0, level_with(0, runs)), "highest": (last, level_with(last, runs))}
    if last and all(len(level) == last for _, level in ties.values()):
        return [
            f"These runs show no clear difference in {label} between the cases, which range from "
            f"{amount(0)} to {amount(last)}. More runs may find one."
        ]
    findings = []
    for word, (place, level) in ties.items():
        if not level:
            findings.append(f"The {word} {label} is {amount(place)}, with {case(place)}.")
            continue
        cases = "; ".join(map(case, sorted([place, *level])))
        findings.append(
            f"No one case clearly has the {word} {label}: {len(level) + 1} cannot be told from "
            f"{amount(place)}" + (f" ({cases})." if len(level) < MOST_NAMED else ".")
        )
    return findings
