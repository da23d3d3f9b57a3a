"""Which inputs matter: Morris's elementary effects or Sobol's indices, by SALib."""

import warnings
from typing import Any, Unpack

import numpy as np

from texsim.demand.streams import Floats
from texsim.extras import optional
from texsim.problems import refusal, suggest
from texsim.report.measure_labels import format_number, measure_label
from texsim.scenario.io.reading import Source
from texsim.scenario.keys import Scenario
from texsim.studies.designs import Design, Ranges, check_ranges, mean_of
from texsim.studies.limits import DEFAULT_SAMPLES, MOST_CASES, SENSITIVITY_RUNS, check_limit
from texsim.studies.settings import StudyOptions, StudySettings
from texsim.studies.study_results import StudyResults

COLUMNS = {
    "morris": {"mu_star": "mu_star", "mu_star_ci95": "mu_star_conf", "mu": "mu", "sigma": "sigma"},
    "sobol": {
        "total": "ST",
        "total_ci95": "ST_conf",
        "first_order": "S1",
        "first_order_ci95": "S1_conf",
    },
}
"""SALib's name for each column; the keys are ranked by the first."""


def sensitivity(
    scenario: Scenario | Source,
    vary: Ranges,
    *,
    method: str = "morris",
    samples: int | None = None,
    measure: str = "control_delay",
    runs: int = SENSITIVITY_RUNS,
    **options: Unpack[StudyOptions],
) -> StudyResults:
    """How much each key in `vary`, between its two bounds, moves a measure."""
    settings = StudySettings("sensitivity", runs, options)
    if method not in COLUMNS:
        raise refusal("method", f'"{method}" is not known.', suggest(method, COLUMNS))
    samples = DEFAULT_SAMPLES[method] if samples is None else samples
    samples = check_limit("samples", samples)
    if method == "sobol" and samples & (samples - 1):
        raise refusal("samples", "Sobol's points come in powers of 2.", "Give 32, 64, 128 or so.")
    base = Design.read(scenario, settings.overrides)
    check_ranges(base, vary)
    chosen = base.measure(measure)
    points = points_for(vary, method, samples, settings.seed)
    if len(points) > MOST_CASES:
        fault = f"they make {len(points):,} cases, and the most is {MOST_CASES:,}."
        raise refusal("samples", fault, "Ask for fewer samples or keys.")
    settings.check_size(len(points) * runs)
    cases = [dict(zip(vary, point.round(6).tolist(), strict=True)) for point in points]
    designs = [base.changed(case) for case in cases]
    with settings.runner(len(cases) * runs) as runner:
        results = runner.samples(designs, settings.seed, settings.numbers, [chosen])
    outputs, name = [mean_of(each[chosen]) for each in results], ".".join(chosen)
    rows = indices(vary, method, points, np.array(outputs), settings.seed)
    return settings.results(
        base.site.name,
        units=base.site.units,
        measure=name,
        method=method,
        samples=samples,
        keys=list(vary),
        ranges={key: list(ends) for key, ends in vary.items()},
        findings=_findings(rows, method, measure_label(name)),
        tables={
            "indices": rows,
            "cases": [case | {name: value} for case, value in zip(cases, outputs, strict=True)],
        },
        scenarios=[base.data],
    )


def _problem(vary: Ranges) -> dict[str, Any]:
    # SALib 1.5.1, the last for NumPy 1, hands the names to pandas, which from 3.0 refuses a list.
    names = np.array(list(vary))
    return {"num_vars": len(vary), "names": names, "bounds": list(map(list, vary.values()))}


def points_for(vary: Ranges, method: str, samples: int, seed: int) -> Floats:
    sampler = optional(f"SALib.sample.{method}", "sensitivity")
    method_options = {"calc_second_order": False} if method == "sobol" else {}
    # SALib takes a seed of 0 to mean none.
    return np.asarray(sampler.sample(_problem(vary), samples, seed=seed + 1, **method_options))


def indices(
    vary: Ranges, method: str, points: Floats, outputs: Floats, seed: int
) -> list[dict[str, Any]]:
    """A row for each key, the most influential first."""
    columns = COLUMNS[method]
    if np.ptp(outputs) == 0:
        return [{"key": key} | dict.fromkeys(columns, 0.0) for key in vary]
    analyze = optional(f"SALib.analyze.{method}", "sensitivity").analyze
    with warnings.catch_warnings(action="ignore"):
        if method == "sobol":
            found = analyze(_problem(vary), outputs, calc_second_order=False, seed=seed + 1)
        else:
            found = analyze(_problem(vary), points, outputs, seed=seed + 1)
    rows: list[dict[str, Any]] = [{"key": key} for key in vary]
    for column, theirs in columns.items():
        for row, value in zip(rows, np.asarray(found[theirs], float).tolist(), strict=True):
            row[column] = round(value, 6) if np.isfinite(value) else None
    return sorted(rows, key=lambda row: -(row[next(iter(columns))] or 0.0))


def _findings(rows: list[dict[str, Any]], method: str, what: str) -> list[str]:
    column, top = next(iter(COLUMNS[method])), rows[0]
    if not top[column]:
        return [f"None of the keys changes {what}."]
    effect = (
        f"across its range it moves it by {format_number(top[column])} on average"
        if method == "morris"
        else f"it has a part in about {min(top[column], 1.0):.0%} of the variance"
    )
    findings = [f"{top['key']} matters most to {what}: {effect}."]
    interval = f"{column}_ci95"
    if rivals := [
        row["key"]
        for row in rows[1:]
        if (row[column] or 0.0) + (row[interval] or 0.0) >= top[column] - (top[interval] or 0.0)
    ]:
        findings.append(f"Its interval overlaps that of {', '.join(rivals)}; add samples.")
    elif (top[interval] or 0.0) > top[column] / 4:
        findings.append("That estimate is rough; add samples.")
    return findings
