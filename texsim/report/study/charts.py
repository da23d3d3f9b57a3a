"""Each study's own charts."""

import math
from collections import defaultdict
from collections.abc import Callable
from itertools import accumulate, groupby
from statistics import fmean

from texsim.report.html.chart import (
    DASHES,
    SERIES,
    WIDTH,
    Axis,
    Chart,
    box,
    label,
    legend,
    line,
    line_symbol,
    round_step,
)
from texsim.report.html.markup import Content, Markup, shortened, tag
from texsim.report.study.plots import (
    BLUE,
    GREEN,
    GREY,
    HALF,
    INK,
    ORANGE,
    Bar,
    Point,
    bars,
    curves,
    dot,
    dot_key,
    two_columns,
)
from texsim.report.study.tables import INTERVAL, PLANS, Row, StudyDocument, title_of

WHISKERS = "Whiskers are 95% confidence intervals."
VERDICT_COLOURS = {"lower": BLUE, "higher": ORANGE}


def compare_charts(contents: StudyDocument) -> Content:
    name, units, tables = contents["measure"], contents["units"], contents["tables"]
    base, *others = tables["verdicts"]
    means = [Bar(row["design"], row["mean"], row["mean_ci95"]) for row in tables["verdicts"]]
    figures = [bars(title_of(name, units), means, WHISKERS)]
    kind = name.rpartition(".")[2]
    for other in (row for row in others if row["verdict"] != "same"):
        changes = [
            Bar(
                ".".join(row["measure"].split(".")[1:-1]) or "Intersection",
                row["difference"],
                row["difference_ci95"],
                VERDICT_COLOURS.get(row["verdict"], GREY),
            )
            for row in tables["differences"]
            if row["design"] == other["design"] and row["measure"].endswith(f".{kind}")
        ]
        caption = (
            f"{other['design']} less {base['design']}. Blue is clearly lower, orange clearly "
            "higher. Of many equal pairs, one in twenty seems to differ by chance."
        )
        figures.append(bars(f"{title_of(f'.{kind}', units)}: difference", changes, caption))
    return figures


def sweep_charts(contents: StudyDocument) -> Content:
    """Lines across the key with the most values; where they would be many, each key's average."""
    rows, keys = contents["tables"]["cases"], contents["keys"]
    values = {key: list(dict.fromkeys(row[key] for row in rows)) for key in keys}
    longest = max(keys, key=lambda key: len(values[key]))
    apart = len(rows) <= len(SERIES) * len(values[longest])
    figures = []
    for name in contents["measures"]:
        for key in [longest] if apart else keys:
            across, position = _key_axis(key, values[key])
            others = [each for each in keys if each != key and apart]
            groups: dict[str, dict[float, list[Row]]] = defaultdict(lambda: defaultdict(list))
            for row in (row for row in rows if row[name] is not None):
                case = ", ".join(f"{each} = {row[each]}" for each in others)
                groups[case][position(row[key])].append(row)
            series: dict[str, list[Point]] = {
                case: [
                    (x, fmean(row[name] for row in own), own[0][name + INTERVAL] if apart else None)
                    for x, own in sorted(points.items())
                ]
                for case, points in groups.items()
            }
            figures.append(curves(across, title_of(name, contents["units"]), series))
    note = WHISKERS if apart else "Each point is the mean over all values of the other keys."
    return [two_columns(*figures), tag("p.note", note)]


def _key_axis(key: str, values: list[str | float]) -> tuple[Axis, Callable[[str | float], float]]:
    title = shortened(key, 52)
    numbers = [each for each in values if not isinstance(each, str | bool)]
    if len(numbers) == len(values):
        return Axis.around(title, numbers), float

    def written(tick: float) -> str:
        return shortened(str(values[round(tick)]), max(8, 48 // len(values)))

    return Axis(title, -0.5, len(values) - 0.5, math.ceil(len(values) / 6), written), values.index


def optimize_charts(contents: StudyDocument) -> Content:
    tables, title = contents["tables"], contents["objective_words"]
    plans = [
        Bar(PLANS[row["plan"]], row["mean"], row["mean_ci95"])._replace(
            colour=GREEN if row["plan"] == contents["recommended"] else BLUE
        )
        for row in tables["plans"]
    ]
    caption = f"On drivers that the search never saw. Green is the plan written. {WHISKERS}"
    return [bars(title, plans, caption), _rings(tables["timing"]), _trials(tables["search"], title)]


def _rings(rows: list[Row]) -> Markup:
    green = "green" if "green" in rows[0] else "max_green"
    blocks, end = [], 0.0
    for plan, own in groupby(rows, lambda row: row["plan"]):
        barrier = 0.0
        in_order = sorted(own, key=lambda row: row["barrier"])
        for _, group in groupby(in_order, lambda row: row["barrier"]):
            clocks: dict[int, float] = defaultdict(barrier.__float__)
            for row in group:
                blocks.append((plan, row, clocks[row["ring"]]))
                clocks[row["ring"]] += row[green] + row["clearance"]
            barrier = max(clocks.values())
        end = max(end, barrier)
    rings = max(row["ring"] for row in rows)
    pitch = 22.0 * rings + 14.0
    chart = Chart(Axis.up_to("Time, s", end, 10), None, WIDTH, 50 + pitch * len(PLANS), left=72.0)
    tops = {plan: chart.top + pitch * place + 7.0 for place, plan in enumerate(PLANS)}
    marks = [label(PLANS[k], chart.left - 8, top + 11 * rings, "end") for k, top in tops.items()]
    for plan, row, start in blocks:
        top, words = tops[plan] + 22.0 * (row["ring"] - 1), f"{row['phase']}: {row[green]:g}"
        left, middle, right = map(chart.x, accumulate((start, row[green], row["clearance"])))
        marks.append(box(left, top, middle - left, 20, "#b5e2c2", f"Phase {words} s"))
        marks.append(box(middle, top, right - middle - 1, 20, "#fbe191"))
        words = words if middle - left > 6 * len(words) else str(row["phase"])
        marks.append(label(words, (left + middle) / 2, top + 10, "middle"))
    kind = "green" if green == "green" else "maximum green"
    caption = f"Each phase's number and {kind} in seconds, then its yellow and red."
    return tag("figure", chart.drawn("The plans, by ring", marks), tag("figcaption", caption))


def _trials(rows: list[Row], title: str) -> Markup:
    values = [row["value"] for row in rows]
    up = Axis.around(title, [min(each, 2.0 * values[0]) for each in values])
    chart = Chart(Axis("Trial", 0, len(rows), max(1, round_step(len(rows), 10))), up, WIDTH, 260)
    start = chart.y(values[0])
    marks = [line([(chart.left, start), (chart.right, start)], INK, 1.0, "4 3")]
    for trial, value in enumerate(values, start=1):
        colour = SERIES[0] if value <= up.last else GREY
        marks.append(dot(chart, trial, min(value, up.last), colour, f"{value:.4g}"))
    key = [dot_key(SERIES[0], "A timing tried"), (line_symbol(INK, 1.0, "4 3"), "Webster's plan")]
    key += [dot_key(GREY, "Off the scale")] if max(values) > up.last else []
    caption = "The search, on its own drivers. Its best trials are partly the luckiest."
    return tag("figure", chart.drawn("The search", marks), legend(key), tag("figcaption", caption))


def calibrate_charts(contents: StudyDocument) -> Content:
    rows, figures = contents["tables"]["observations"], []
    stages = {"before": GREY, "after": SERIES[0]} if contents["ranges"] else {"before": SERIES[0]}
    for kind in dict.fromkeys(row["measure"].rpartition(".")[2] for row in rows):
        own = [row for row in rows if row["measure"].endswith(f".{kind}")]
        values = [row[column] or 0.0 for row in own for column in ("observed", *stages)]
        title = title_of(f".{kind}", contents["units"])
        across = Axis.around(f"Observed: {title}", [0.0, *values])
        chart = Chart(across, Axis.around("Simulated", [0.0, *values]), *HALF, left=58.0)
        marks = [line([(chart.left, chart.bottom), (chart.right, chart.top)], INK, 1.0, "4 3")]
        marks += [
            dot(chart, row["observed"], row[stage], colour, row["measure"])
            for stage, colour in stages.items()
            for row in own
            if row[stage] is not None
        ]
        key = [dot_key(colour, stage.capitalize()) for stage, colour in stages.items()]
        figures.append(tag("figure", chart.drawn(title, marks), legend(key if key[1:] else [])))
    return [
        two_columns(*figures),
        tag("p.note", "A point on the dashed line matches its observation."),
    ]


def sensitivity_charts(contents: StudyDocument) -> Content:
    rows, title = contents["tables"]["indices"], title_of(contents["measure"], contents["units"])
    captions = {
        "mu_star": (
            f"{title}: mean effect",
            "The change from one end of a key's range to the other.",
        ),
        "sigma": (
            f"{title}: spread of effects",
            "Large where a key acts unevenly, or with others.",
        ),
        "total": ("Total index", "The share of the variance that a key has any part in."),
        "first_order": ("First-order index", "The share that it causes alone."),
    }
    return [
        bars(axis, [Bar(row["key"], row[name], row.get(name + INTERVAL)) for row in rows], caption)
        for name, (axis, caption) in captions.items()
        if name in rows[0]
    ]


def fit_charts(contents: StudyDocument) -> Content:
    bins = contents["tables"]["bins"]
    ranked = [row["distribution"] for row in contents["tables"]["distributions"]]
    best = [name for place, name in enumerate(ranked) if name != "constant" or not place][:3]
    highest = max(row[name] for row in bins for name in ("observed", *best))
    across = Axis.around("Headway, s", [0.0, bins[-1]["to"]], 10)
    chart, marks, key = Chart(across, Axis.up_to("Headways", highest), WIDTH, 300), [], []
    for row in bins:
        left, right, top = (
            chart.x(max(0, row["from"])),
            chart.x(row["to"]),
            chart.y(row["observed"]),
        )
        marks.append(box(left, top, right - left - 1, chart.bottom - top, "#cfdff3"))
    for name, colour, dashes in zip(best, SERIES, DASHES, strict=False):
        points = [(chart.x((max(0, r["from"]) + r["to"]) / 2), chart.y(r[name])) for r in bins]
        marks.append(line(points, colour, 1.8, dashes))
        key.append((line_symbol(colour, 1.8, dashes), name))
    caption = "The headways observed, up to their 99th percentile, and the best three fits."
    return tag("figure", chart.drawn("Headways", marks), legend(key), tag("figcaption", caption))


CHARTS: dict[str, Callable[[StudyDocument], Content]] = {
    "compare": compare_charts,
    "sweep": sweep_charts,
    "optimize": optimize_charts,
    "calibrate": calibrate_charts,
    "sensitivity": sensitivity_charts,
    "fit": fit_charts,
}
