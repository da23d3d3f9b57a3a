"""Fit chosen keys of a scenario to observations, and measure the errors that remain."""

import math
from collections.abc import Sequence
from typing import Any, Unpack

import numpy as np

from texsim.demand.streams import Floats
from texsim.measures.statistics import DECIMALS, estimate, student_t95
from texsim.problems import ScenarioError, listed, refusal
from texsim.report.measure_labels import format_number, measure_label
from texsim.scenario.io.reading import Source
from texsim.scenario.keys import Scenario
from texsim.scenario.resolve.to_site import resolved
from texsim.studies.designs import Design, Ranges, Sample, as_toml, check_ranges, mean_of
from texsim.studies.field.goodness_of_fit import geh, goodness_of_fit, root_mean_square
from texsim.studies.field.observed import Observed, read_observed
from texsim.studies.limits import DEFAULT_RUNS, check_limit
from texsim.studies.measure_names import Measure
from texsim.studies.runner import StudyRunner
from texsim.studies.search import global_search, local_search
from texsim.studies.settings import SEARCH_RUN, StudyOptions, StudySettings
from texsim.studies.study_results import StudyResults

FLOWS = ("volume", "demand")
GOOD_GEH = 5.0
FIRST_STEP = 0.15
SLOPE_STEP = 0.1
"""Both are shares of a key's range."""
RUN_SHARES = (0.3, 1.0, 3.0)
"""Times `runs`: those of a trial, of each end of a slope, and of the last correction."""
UNFIT = 1e3
"""The cost of values that the scenario's checks refuse together."""


class _Fitting:
    """Tries values on the search's drivers. A point has 0 to 1 for each key's range."""

    def __init__(
        self,
        base: Design,
        vary: Ranges,
        field: dict[Measure, float],
        runner: StudyRunner,
        settings: StudySettings,
    ) -> None:
        self.base, self.vary, self.runner, self.seed = base, vary, runner, settings.seed
        self.measures, self.observed = list(field), np.array(list(field.values()))
        self.trial_runs, self.slope_runs, self.final_runs = (
            range(SEARCH_RUN, SEARCH_RUN + math.ceil(share * settings.runs)) for share in RUN_SHARES
        )
        self._misses: dict[tuple[range, tuple[float, ...]], Floats | None] = {}
        # Each kind of measure counts alike, by its RMSE over the size of its observations.
        kinds = np.array([measure[-1] for measure in field])
        alike = [self.observed[kinds == kind] for kind in kinds]
        self.weights = np.array(
            [1.0 / ((root_mean_square(own) or 1.0) * math.sqrt(len(own))) for own in alike]
        )

    def values(self, point: Floats) -> dict[str, float]:
        """Rounded to about a thousandth of the range."""
        return {
            key: min(max(round(low + share * (high - low), _decimals(high - low)), low), high)
            for (key, (low, high)), share in zip(self.vary.items(), point.tolist(), strict=True)
        }

    def misses(self, points: Sequence[Floats], runs: range) -> list[Floats | None]:
        """At each point, the weighted errors of the mean of those runs."""
        cases = [(runs, tuple(self.values(point).values())) for point in points]
        designs = {}
        for case in dict.fromkeys(case for case in cases if case not in self._misses):
            try:
                designs[case] = self.base.changed(dict(zip(self.vary, case[1], strict=True)))
            except ScenarioError:
                self._misses[case] = None
        samples = self.runner.samples(list(designs.values()), self.seed, runs, self.measures)
        for case, sample in zip(designs, samples, strict=True):
            means = np.array([mean_of(sample[measure]) for measure in self.measures])
            self._misses[case] = self.weights * (means - self.observed)
        return [self._misses[case] for case in cases]

    def costs(self, points: Sequence[Floats], runs: range | None = None) -> list[float]:
        # Past capacity delay soars; the logarithm keeps that from swamping the search's model.
        misses = self.misses(points, runs or self.trial_runs)
        return [UNFIT if each is None else math.log1p(each @ each) for each in misses]

    def slopes(self, point: Floats) -> Floats:
        """Of each weighted error, by key."""
        steps, keys = SLOPE_STEP * np.eye(len(point)), len(point)
        lows, highs = np.clip(point - steps, 0.0, 1.0), np.clip(point + steps, 0.0, 1.0)
        ends = self.misses([*lows, *highs], self.slope_runs)
        slopes = np.zeros((len(self.measures), keys))
        for k, (low, high) in enumerate(zip(ends[:keys], ends[keys:], strict=True)):
            if low is not None and high is not None:
                slopes[:, k] = (high - low) / (highs[k, k] - lows[k, k])
        return slopes

    def corrected(self, point: Floats, slopes: Floats) -> Floats:
        """The search fits the luck of its few runs too. A Gauss-Newton step on many takes that
        out, and is kept if they then match better."""
        (misses,) = self.misses([point], self.final_runs)
        if misses is None:
            return point
        step = (np.linalg.pinv(slopes) @ misses).clip(-2 * SLOPE_STEP, 2 * SLOPE_STEP)
        both = [point, np.clip(point - step, 0.0, 1.0)]
        return both[int(np.argmin(self.costs(both, self.final_runs)))]

    def intervals(self, slopes: Floats, fresh: Sample) -> list[float | None]:
        """How far chance in one observed period could move each fitted value, at 95%.

        Each fresh run stands for such a period, and the slopes turn its errors into the keys'.
        """
        runs = np.array(
            [[mean_of(fresh[m]) if v is None else v for v in fresh[m]] for m in self.measures]
        )
        shifts = np.linalg.pinv(slopes) @ (self.weights[:, None] * runs)
        factor = student_t95(runs.shape[1] - 1) * math.sqrt(1.0 + 1.0 / len(self.final_runs))
        rank = np.linalg.matrix_rank(slopes)
        return [
            # A key whose effect the others can make up for, or that has none, is not determined.
            round(factor * float(shifts[k].std(ddof=1)) * (high - low), DECIMALS)
            if rank > (np.linalg.matrix_rank(np.delete(slopes, k, 1)) if len(self.vary) > 1 else 0)
            else None
            for k, (low, high) in enumerate(self.vary.values())
        ]


def _decimals(span: float) -> int:
    return 3 - math.floor(math.log10(span) + 0.5)


def calibrate(
    scenario: Scenario | Source,
    observed: Observed,
    vary: Ranges | None = None,
    *,
    trials: int | None = None,
    runs: int = DEFAULT_RUNS,
    **options: Unpack[StudyOptions],
) -> StudyResults:
    """The values of the keys in `vary`, each between its bounds, that best match `observed`.

    With nothing to vary, it only measures the scenario's errors.
    """
    settings, vary = StudySettings("calibrate", runs, options), vary or {}
    if runs < 2:
        raise refusal("runs", "one run says nothing of the spread.", "Give 2 or more.")
    trials = 12 + 12 * len(vary) if trials is None else trials
    trials = check_limit("trials", trials)
    base = Design.read(scenario, settings.overrides)
    if vary:
        check_ranges(base, vary)
    field, unread = read_observed(observed, base.measures, base.site.units)
    each, slope, final = (math.ceil(share * runs) for share in RUN_SHARES)
    later = 2 * (len(vary) * slope + final + runs)
    values: dict[str, float] = {}
    with settings.runner(trials * each + later if vary else runs) as runner:
        if vary:
            fitting = _Fitting(base, vary, field, runner, settings)
            start = global_search(fitting.costs, len(vary), trials // 2, settings.seed)
            bounds = [(0.0, 1.0)] * len(vary)
            best = local_search(fitting.costs, start, bounds, FIRST_STEP, trials - trials // 2)
            runner.done = max(runner.done, runner.expected - later)
            slopes = fitting.slopes(best)
            values = fitting.values(fitting.corrected(best, slopes))
        designs = {"before": base} | ({"after": base.changed(values)} if vary else {})
        fresh = runner.samples(list(designs.values()), settings.seed, settings.numbers, list(field))
        intervals = fitting.intervals(slopes, fresh[-1]) if vary else []
    samples, given = dict(zip(designs, fresh, strict=True)), resolved(base.scenario)
    parameters = [
        {"key": key, "low": low, "high": high, "start": _value_at(given, key)}
        | {"value": values[key], "value_ci95": interval}
        for (key, (low, high)), interval in zip(vary.items(), intervals, strict=True)
    ]
    errors = _error_rows(field, samples)
    observations = [_observation_row(measure, value, samples) for measure, value in field.items()]
    findings = [*map(_about_parameter, parameters), *_about_errors(errors, observations)]
    findings += [f"Not read from the observations: {listed(unread, 'and')}."] if unread else []
    note, changes = "Fitted to observations by texsim calibrate.", [settings.overrides, values]
    return settings.results(
        base.site.name,
        units=base.site.units,
        trials=trials if vary else 0,
        ranges={key: list(ends) for key, ends in vary.items()},
        changes=values,
        findings=findings,
        tables={"parameters": parameters, "errors": errors, "observations": observations},
        scenarios=[base.data],
        scenario_file=as_toml(designs["after"], scenario, changes, note) if vary else None,
    )


def _value_at(data: Any, key: str) -> float | None:
    for name in key.split(",")[0].strip().split("."):
        data = data.get(name) if isinstance(data, dict) else None
    return data if isinstance(data, int | float) else None


def _error_rows(field: dict[Measure, float], samples: dict[str, Sample]) -> list[dict[str, Any]]:
    rows = []
    for kind in dict.fromkeys(measure[-1] for measure in field):
        own = [measure for measure in field if measure[-1] == kind]
        for stage, sample in samples.items():
            errors = goodness_of_fit([mean_of(sample[m]) for m in own], [field[m] for m in own])
            errors["geh"] = errors["geh"] if kind in FLOWS else None
            rounded = {name: value and round(value, DECIMALS) for name, value in errors.items()}
            rows.append({"kind": kind, "stage": stage, "count": len(own), **rounded})
    return rows


def _observation_row(measure: Measure, value: float, samples: dict[str, Sample]) -> dict[str, Any]:
    row: dict[str, Any] = {"measure": ".".join(measure), "observed": round(value, DECIMALS)}
    for stage in ("before", "after"):
        found = estimate(samples[stage][measure] if stage in samples else ())
        row |= {stage: found["mean"], f"{stage}_ci95": found["ci95"]}
    last = mean_of(list(samples.values())[-1][measure])
    return row | {"geh": round(geh(last, value), DECIMALS) if measure[-1] in FLOWS else None}


def _about_parameter(row: dict[str, Any]) -> str:
    key, value, interval, span = (
        row["key"],
        row["value"],
        row["value_ci95"],
        row["high"] - row["low"],
    )
    if interval is None or interval > span / 2:
        return (
            f"These observations do not settle {key}: do not rely on {value:g}. Observe something "
            "that it governs, or fit fewer keys."
        )
    text = f"{key} fits best at {value:g}; chance in one observed period could move that by "
    text += f"{format_number(interval)}."
    if min(value - row["low"], row["high"] - value) < 0.01 * span:
        text += " It is at the end of its range, so widen that or look for another cause."
    return text


def _about_errors(errors: list[dict[str, Any]], observations: list[dict[str, Any]]) -> list[str]:
    findings = []
    for kind in dict.fromkeys(row["kind"] for row in errors):
        first, *after = (row["theil_u"] for row in errors if row["kind"] == kind)
        text = f"goes from {first:.3f} to {after[0]:.3f}" if after else f"is {first:.3f}"
        findings.append(f"Theil's U for {measure_label(f'.{kind}')} {text}.")
    if flows := [row["geh"] for row in observations if row["geh"] is not None]:
        good = sum(each < GOOD_GEH for each in flows)
        findings.append(f"GEH is under {GOOD_GEH:g} for {good} of {len(flows)} flows.")
    return findings
