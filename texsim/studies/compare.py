"""Designs side by side, with the same drivers in each."""

from collections.abc import Sequence
from typing import Any, Unpack

from texsim.measures.statistics import estimate
from texsim.measures.summary import summarize
from texsim.problems import refusal
from texsim.report.measure_labels import format_number, measure_label, unit_of, with_unit
from texsim.report.movement_table import DesignTable, movement_rows
from texsim.report.warnings import warnings_about
from texsim.scenario.io.reading import Source
from texsim.scenario.keys import Scenario
from texsim.stepping.own_code import CodeOptions, OwnCode
from texsim.studies.designs import Design, Sample, mean_of
from texsim.studies.limits import DEFAULT_RUNS, MOST_DESIGNS
from texsim.studies.measure_names import UNFINISHED, Measure
from texsim.studies.runner import StudyRunner, sample_of
from texsim.studies.settings import OptionsWithCode, StudySettings, without_code
from texsim.studies.study_results import StudyResults

PLACES = ("intersection", "approaches", "movements", "routes")
MEASURES = ("control_delay", "volume", "stops", "queue_95", "v_c", "back_of_queue_95")

Values = Sequence[float | None]


def difference(base: Values, other: Values) -> dict[str, Any]:
    """`other` less `base`, run by run, with Student's 95% interval of the mean."""
    pairs = [(a, b) for a, b in zip(base, other, strict=True) if a is not None and b is not None]
    change = estimate(b - a for a, b in pairs)
    mean, interval, before = change["mean"], change["ci95"], mean_of(a for a, _ in pairs)
    verdict = "unclear"
    if pairs and all(a == b for a, b in pairs):
        verdict = "same"
    elif mean is not None and interval is not None and abs(mean) > interval:
        verdict = "lower" if mean < 0 else "higher"
    return {
        "difference": mean,
        "difference_ci95": interval,
        "percent": round(100.0 * mean / before, 3) if before and mean is not None else None,
        "verdict": verdict,
    }


def sentence(subject: str, base: str, what: str, unit: str, change: dict[str, Any]) -> str:
    if change["verdict"] == "same":
        return f"{subject} and {base} have the same {what} in every run."
    if change["difference_ci95"] is None:
        return f"Too few runs had a {what} to tell {subject} from {base}."
    size = max(abs(change["difference"]), change["difference_ci95"])
    interval = with_unit(f"± {format_number(change['difference_ci95'], size)}", unit)
    if change["verdict"] == "unclear":
        return (
            f"These runs show no clear difference in {what} between {subject} and {base}: "
            f"{format_number(change['difference'], size)} {interval}."
        )
    percent = "" if change["percent"] is None else f" ({abs(change['percent']):.1f}%)"
    amount = f"{format_number(abs(change['difference']))} {interval}{percent}"
    return f"{subject} has {change['verdict']} {what} than {base}, by {amount}."


def unfinished_warning(label: str, sample: Sample) -> list[str]:
    left = mean_of(sample[UNFINISHED])
    text = (
        f"In {label}, {format_number(left)} vehicles a run never left, so its true delay is longer."
    )
    return [text] if left else []


def compare(
    scenarios: Sequence[Scenario | Source | tuple[Scenario | Source, CodeOptions]],
    *,
    measure: str = "control_delay",
    runs: int = DEFAULT_RUNS,
    independent: bool = False,
    **options: Unpack[OptionsWithCode],
) -> StudyResults:
    """Each scenario against the first. With `independent`, each has a seed of its own.

    The caller's own code runs in every scenario, but a lone scenario is run without it and with
    it. A scenario that is paired with a dictionary has the code in that as well.
    """
    common, code = without_code(options)
    settings = StudySettings("compare", runs, common)
    designs = _designs(scenarios, code, settings)
    chosen, *_ = [design.measure(measure) for design in designs]
    shared = set.intersection(*(set(design.measures) for design in designs))
    listed = [
        m
        for m in designs[0].measures
        if m in shared and m[0] in PLACES and m[-1] in (*MEASURES, chosen[-1])
    ]
    listed = list(dict.fromkeys([chosen, *listed]))
    with settings.runner(runs * len(designs)) as runner:
        titles, wanted = _titles(designs), [*listed, UNFINISHED]
        samples, side_by_side = tabulate(runner, designs, titles, settings, wanted, independent)
    base, units = designs[0], designs[0].site.units
    others = list(zip(designs[1:], samples[1:], strict=True))
    verdicts = [_row(base, samples[0], None, chosen)]
    verdicts += [_row(design, sample, samples[0], chosen) for design, sample in others]
    name = ".".join(chosen)
    findings = [
        sentence(row["design"], base.label, measure_label(name), unit_of(name, units), row)
        for row in verdicts[1:]
    ]
    for design, sample in zip(designs, samples, strict=True):
        findings += unfinished_warning(design.label, sample)
        findings += [f"In {design.label}: {note}" for note in design.notes]
    if len({(design.site.warmup, design.site.duration) for design in designs}) > 1:
        findings.append("The designs measure different periods, so they are not like for like.")
    differences = [
        {"measure": ".".join(each), "base": estimate(samples[0][each])["mean"]}
        | _row(design, sample, samples[0], each)
        for design, sample in others
        for each in listed
        if any(samples[0][each]) or any(sample[each]) or each == chosen
    ]
    used = [design.code and str(design.code) for design in designs]
    return settings.results(
        base.site.name,
        units=units,
        measure=name,
        independent=independent,
        findings=findings,
        tables={"verdicts": verdicts, "differences": differences},
        side_by_side=side_by_side,
        scenarios=[design.data for design in designs],
        **({"own_code": used} if any(used) else {}),
    )


def tabulate(
    runner: StudyRunner,
    designs: Sequence[Design],
    titles: Sequence[str],
    settings: StudySettings,
    measures: Sequence[Measure],
    independent: bool = False,
) -> tuple[list[Sample], list[DesignTable]]:
    """Run the designs, for those measures and for the table that sets them side by side."""
    measured = runner.measured(designs, settings.seed, settings.numbers)
    if independent:
        seeds = enumerate(designs, start=settings.seed)
        measured = (next(runner.measured([each], seed, settings.numbers)) for seed, each in seeds)
    samples, tables = [], []
    for design, title, runs in zip(designs, titles, measured, strict=True):
        summary = summarize(design.site, runs)
        rows, warnings = movement_rows(design.site, summary), warnings_about(design.site, summary)
        samples.append(sample_of(runs, measures))
        tables.append(DesignTable(design=title, rows=rows, warnings=warnings))
    return samples, tables


def _titles(designs: Sequence[Design]) -> list[str]:
    """The scenarios' own names, if those tell them apart."""
    names = [design.site.name for design in designs]
    if len(set(names)) == len(names):
        return names
    return [design.label.removesuffix(".toml") for design in designs]


def _designs(scenarios: Sequence[Any], code: CodeOptions, settings: StudySettings) -> list[Design]:
    if any(code.values()) and not isinstance(scenarios, str) and len(scenarios) == 1:
        scenarios, code = [scenarios[0], (scenarios[0], code)], {}
    if isinstance(scenarios, str) or not 2 <= len(scenarios) <= MOST_DESIGNS:
        raise refusal("compare", "the designs are too few or many.", f"Give 2 to {MOST_DESIGNS}.")
    if settings.runs < 2:
        raise refusal("runs", "one run says nothing of the spread.", "Give 2 or more.")
    designs = []
    for source, own in (each if isinstance(each, tuple) else (each, {}) for each in scenarios):
        designs.append(design := Design.read(source, settings.overrides))
        design.code = OwnCode.of(code | own, design.site)
        if own and design.code:
            design.label += f" with {design.code.brief()}"
    labels = [design.label for design in designs]
    for number, design in enumerate(designs, start=1):
        if design.site.units != designs[0].site.units:
            fault = f"its units are not those of {labels[0]}."
            raise refusal(design.label, fault, "Write all the designs in one system.")
        if labels.count(design.label) > 1:
            design.label += f" ({number})"
    return designs


def _row(design: Design, sample: Sample, base: Sample | None, measure: Measure) -> dict[str, Any]:
    own = estimate(sample[measure])
    change = difference((base or sample)[measure], sample[measure])
    change = change if base else dict.fromkeys(change)
    return {"design": design.label, "mean": own["mean"], "mean_ci95": own["ci95"], **change}
