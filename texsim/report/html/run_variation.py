"""From run to run: percentiles, and how the interval narrowed as runs were added."""

from texsim.measures.spread import PERCENTS
from texsim.measures.statistics import estimate
from texsim.measures.summary import Summary
from texsim.report.html.chart import (
    SERIES,
    WIDTH,
    Axis,
    Chart,
    coordinates,
    legend,
    line,
    line_symbol,
    round_step,
)
from texsim.report.html.markup import Markup, number, row, section, table, tag, with_interval
from texsim.report.measure_labels import measure_label, unit_of
from texsim.scenario.site import Site

BAND = "#cfdff3"


def spread_section(site: Site, results: Summary) -> Markup | None:
    if not (site.demand_variation or "tolerance" in results):
        return None
    spread = results["percentiles"]
    places = [
        (name, results["approaches"][name], own) for name, own in spread["approaches"].items()
    ]
    places.append(("Intersection", results["intersection"], spread["intersection"]))
    rows = [
        row(
            name,
            with_interval(means["control_delay"], 1),
            *(number(value, 1) for value in own["control_delay"].values()),
            *(number(own["demand"][each]) for each in ("p5", "p95")),
        )
        for name, means, own in places
    ]
    headings = ["Approach", "Control delay\nmean, s", *(f"{p}th\npercentile" for p in PERCENTS)]
    note = "Percentiles are of the runs' own averages."
    if site.demand_variation:
        note += (
            " Each run is a day, and its volumes vary together with a standard deviation of "
            f"{100 * site.demand_variation:g}%."
        )
    return section(
        "From run to run",
        table([*headings, "Demand\n5th, veh/h", "Demand\n95th, veh/h"], rows),
        tag("p.note", note),
        _interval_by_runs(results["tolerance"], site.units) if "tolerance" in results else None,
    )


def _interval_by_runs(outcome: Summary, units: str) -> Markup | None:
    values, name = outcome["values"], outcome["measure"]
    runs = [(run, value) for run, value in enumerate(values, start=1) if value is not None]
    if len(runs) < 2:
        return None
    so_far = [(run, estimate(values[:run])) for run, _ in runs[1:]]
    means = [(run, each["mean"] or 0.0, each["ci95"] or 0.0) for run, each in so_far]
    final, wanted = means[-1][1], outcome["wanted"]
    title = ", ".join(filter(None, (measure_label(name), unit_of(name, units))))
    up = Axis.around(title, [*(value for _, value in runs), final - wanted, final + wanted])
    chart = Chart(Axis("Runs", 0, len(values), max(1, round_step(len(values), 10))), up, WIDTH, 260)

    def point(run: int, value: float) -> tuple[float, float]:
        return chart.x(run), chart.y(min(max(value, up.first), up.last))

    band = [point(run, mean + width) for run, mean, width in means]
    band += [point(run, mean - width) for run, mean, width in reversed(means)]
    marks = [tag("polygon", points=coordinates(band), fill=BAND)]
    for edge in (final - wanted, final + wanted):
        marks.append(line([point(0, edge), point(len(values), edge)], SERIES[1], 1.2, "7 3"))
    marks += [tag("circle", cx=chart.x(k), cy=chart.y(v), r=2, fill="#56606c") for k, v in runs]
    marks.append(line([point(run, mean) for run, mean, _ in means], SERIES[0], 1.8))
    key = [
        (tag("circle", cx=13, cy=6, r=2, fill="#56606c"), "A run"),
        (line_symbol(SERIES[0], 1.8), "Mean so far"),
        (line_symbol(BAND, 10), "Its 95% interval"),
        (line_symbol(SERIES[1], 1.2, "7 3"), "Tolerance"),
    ]
    return tag("figure", chart.drawn("The mean and its interval, run by run", marks), legend(key))
