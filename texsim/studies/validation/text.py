"""The results as a terminal table, as Markdown and as JSON."""

import math
from typing import Any, NamedTuple

from texsim import __version__
from texsim.scenario.io.writing import inline
from texsim.scenario.profiles import PROFILES
from texsim.scenario.resolve.behavior import written_behavior
from texsim.studies.validation.findings import Plot, Point, Source
from texsim.studies.validation.suite import Validation

FORMAT = 1
HEADINGS = (
    *("Case", "texsim", "95% error", "Yardstick", "Passes", "Off by", "Original"),
    *("Verdict", "Kind"),
)
SOURCES: dict[Source | None, str] = {
    "field data": "field data",
    "HCM": "the HCM's model",
    "theory": "theory",
    "input": "the value asked for",
}


def number(value: float | None, decimals: int) -> str:
    """Empty for what is not known."""
    return "" if value is None or not math.isfinite(value) else f"{value:z,.{decimals}f}"


def cells(point: Point, plot: Plot) -> list[str]:
    """A row under `HEADINGS`."""
    value, error, low, high, yardstick, original = (
        number(each, plot.decimals) for each in (*point.measured, *point.target, point.original)
    )
    passes = f"{low} to {high}" if low and high else f"over {low}" if low else f"under {high}"
    off = ""
    if value and yardstick and point.target.yardstick:
        off = f"{point.measured.value / point.target.yardstick - 1.0:+z.1%}"
    verdict = "ok" if point.passed else "MISS"
    passes = low if low == high else passes
    return [
        point.case,
        value or "none",
        error,
        yardstick,
        passes,
        off,
        original,
        verdict,
        point.kind,
    ]


def filled_rows(plot: Plot) -> list[list[str]]:
    """The headings and a row for each point, without the columns that are empty."""
    rows = [list(HEADINGS), *(cells(point, plot) for point in plot.points)]
    filled = [each for each in zip(*rows, strict=True) if any(each[1:])]
    return [list(row) for row in zip(*filled, strict=True)]


def setting(validation: Validation) -> str:
    """What was tested, and how thoroughly."""
    bench = validation.bench
    usual = written_behavior(PROFILES[bench.behavior.profile], "us")
    changes = [
        f"{key} = {inline(value)}"
        for key, value in written_behavior(bench.behavior, "us").items()
        if value != usual[key]
    ]
    drivers = f"profile {bench.behavior.profile}" + (
        f" with {', '.join(changes)}" if changes else ""
    )
    return f"texsim {__version__}, {drivers}, seed {bench.seed}{', quick' * bench.quick}."


def against(plot: Plot) -> str:
    """What kind of yardstick a plot has."""
    return f"against {SOURCES[plot.source]}"


class Count(NamedTuple):
    met: int
    points: int


def counts(validation: Validation) -> dict[str, dict[Source | None, Count]]:
    """By kind of point, and then by source of yardstick. Sources with no points are left out."""
    plots = [plot for outcome in validation.outcomes for plot in outcome.plots]
    found: dict[str, dict[Source | None, Count]] = {"independent": {}, "fitted": {}}
    for kind, by_source in found.items():
        for source in SOURCES:
            points = (point for plot in plots if plot.source == source for point in plot.points)
            if verdicts := [point.passed for point in points if point.kind == kind]:
                by_source[source] = Count(sum(verdicts), len(verdicts))
    return found


def tally(validation: Validation) -> list[str]:
    """Sentences. The two kinds are never added up, since a fitted point proves much less."""
    sentences = []
    for kind, by_source in counts(validation).items():
        if by_source:
            met, points = map(sum, zip(*by_source.values(), strict=True))
            parts = (
                f"{n.met} of {n.points} against {SOURCES[key]}" for key, n in by_source.items()
            )
            sentences.append(
                f"{met} of {points} {kind} points meet their targets: {', '.join(parts)}."
            )
    if missed := [outcome.name for outcome in validation.outcomes if outcome.misses]:
        sentences.append(f"Misses are in {', '.join(missed)}.")
    return sentences


def terminal_table(validation: Validation) -> str:
    """Without the original's figures, to stay narrow."""
    shown = [index for index, heading in enumerate(HEADINGS) if heading != "Original"]
    blocks = [
        (
            f"{plot.title}, {plot.unit}, {against(plot)} [{outcome.name}]",
            [cells(point, plot) for point in plot.points],
        )
        for outcome in validation.outcomes
        for plot in outcome.plots
        if plot.points
    ]
    rows = [list(HEADINGS), *(row for _, block in blocks for row in block)]
    widths = [max(map(len, each)) for each in zip(*rows, strict=True)]

    def line(row: list[str]) -> str:
        figures = (row[index].rjust(widths[index]) for index in shown[1:])
        return "  ".join(["", row[0].ljust(widths[0]), *figures])

    lines = [setting(validation), "", line(rows[0])]
    for title, block in blocks:
        lines += [title, *map(line, block)]
    return "\n".join([*lines, "", *tally(validation)])


def markdown(validation: Validation) -> str:
    def line(row: list[str]) -> str:
        return f"| {' | '.join(row)} |"

    lines = [setting(validation), "", *tally(validation)]
    for outcome in validation.outcomes:
        lines += ["", f"### {outcome.name}", "", outcome.method]
        for plot in (plot for plot in outcome.plots if plot.points):
            heading, *body = filled_rows(plot)
            rule = ["---", *["--:"] * (len(heading) - 3), "---", "---"]
            lines += ["", f"**{plot.title}**, {plot.unit}, {against(plot)}. {plot.rule}", ""]
            lines += [line(row) for row in (heading, rule, *body)]
    return "\n".join(lines)


def _finite(value: float | None) -> float | None:
    return round(value, 6) if value is not None and math.isfinite(value) else None


def _point(point: Point) -> dict[str, Any]:
    names = ("x", "value", "ci95", "low", "high", "yardstick", "original")
    figures = map(_finite, (point.x, *point.measured, *point.target, point.original))
    verdict = {"passed": point.passed, "kind": point.kind}
    return {"case": point.case, **dict(zip(names, figures, strict=True)), **verdict}


def _plot(plot: Plot) -> dict[str, Any]:
    return {
        "title": plot.title,
        "unit": plot.unit,
        "target": plot.rule,
        "source": plot.source,
        "x_label": plot.x_label,
        "points": [_point(point) for point in plot.points],
        "observations": {
            cloud.name: [list(map(_finite, place)) for place in cloud.places]
            for cloud in plot.clouds
        },
    }


def document(validation: Validation) -> dict[str, Any]:
    """For JSON. Null stands for a value that could not be measured, or a limit that is open."""
    bench = validation.bench
    return {
        "format": FORMAT,
        "version": __version__,
        "seed": bench.seed,
        "quick": bench.quick,
        "behavior": written_behavior(bench.behavior, "us"),
        "misses": validation.misses,
        "tally": {
            kind: {source: count._asdict() for source, count in by_source.items()}
            for kind, by_source in counts(validation).items()
        },
        "experiments": {
            outcome.name: {
                "method": outcome.method,
                "misses": outcome.misses,
                "plots": [_plot(plot) for plot in outcome.plots],
            }
            for outcome in validation.outcomes
        },
    }
