"""Each lane's queue against the room that it has."""

from collections.abc import Iterator
from typing import NamedTuple

from geopro.layout import Lane
from geopro.pavement import open_stretches
from texsim.measures.summary import Summary
from texsim.measures.units import OUTPUT_UNITS
from texsim.report.html.chart import WIDTH, Axis, Chart, box, label, legend, line
from texsim.report.html.markup import Markup, number, section, shortened, tag
from texsim.scenario.site import Site

ROW = 21.0
BARS = (
    ("back_of_queue_95", "95th-percentile back of queue", "#7fa6d9"),
    ("reach_mean", "Average queue length", "#1a4b8f"),
)
LIMIT = "#c8202a"


class Storage(NamedTuple):
    name: str
    """As in the results: "NB1"."""
    approach: str
    lane: Lane
    turns: str
    room: float
    """From the stop line back to where the lane begins, in the scenario's units."""
    is_bay: bool


def storages(site: Site) -> Iterator[Storage]:
    """Every lane that reaches a stop line."""
    for approach in site.approaches:
        for lane in site.layout.roads[approach.road].lanes:
            if made := {site.mirror.letters(p.turn) for p in site.layout.paths if p.source == lane}:
                opens, closes = open_stretches(lane)[-1]
                yield Storage(
                    f"{approach.name}{lane.number}",
                    approach.name,
                    lane,
                    "".join(turn for turn in "ULTR" if turn in made),
                    (closes - opens) * OUTPUT_UNITS[site.units].length,
                    opens > lane.start,
                )


def queues_section(site: Site, results: Summary) -> Markup:
    unit, lanes = OUTPUT_UNITS[site.units].length_name, list(storages(site))
    longest = max(
        max(results["lanes"][each.name]["back_of_queue_95"]["mean"], each.room * each.is_bay)
        for each in lanes
    )
    across = Axis.up_to(f"Distance back from the stop line, {unit}", 1.02 * longest, 8)
    chart = Chart(across, None, WIDTH - 130, ROW * len(lanes) + 66, 120.0, 24.0)
    marks = [label(words, x, 10, "end", "faint") for words, x in (("95th", 680), ("Storage", 750))]
    for place, storage in enumerate(lanes):
        marks += _lane(chart, chart.top + ROW * (place + 0.5), storage, results)
    drawing = chart.drawn("Queue lengths by lane", marks, wider=130)
    key = [(box(0, 1, 26, 10, colour), words) for _, words, colour in reversed(BARS)]
    key.append((line([(13, 0), (13, 12)], LIMIT, 2.5), "End of the bay or lane"))
    note = (
        "Lane 1 is at the median. A bay's back of queue counts the turning traffic that waits "
        "outside it, so it shows how long the bay would have to be."
    )
    return section("Queues", tag("figure", legend(key), drawing, tag("figcaption", note)))


def _lane(chart: Chart, y: float, storage: Storage, results: Summary) -> Iterator[Markup]:
    entry = results["lanes"][storage.name]
    yield label(shortened(storage.name, 9), 0, y, kind="strong")
    yield label(storage.turns + " bay" * storage.is_bay, chart.left - 8, y, "end", "faint")
    for measure, words, colour in BARS:
        reach = entry[measure]["mean"]
        tip = f"{storage.name}, {words.lower()}: {number(reach)}"
        yield box(chart.left, y - 6.5, chart.x(reach) - chart.left, 13.0, colour, tip)
    if storage.room <= chart.across.last:
        yield line([(chart.x(storage.room), y - 9), (chart.x(storage.room), y + 9)], LIMIT, 2.5)
    yield label(number(entry["back_of_queue_95"]["mean"]), 680, y, "end")
    yield label(number(storage.room), 750, y, "end")
