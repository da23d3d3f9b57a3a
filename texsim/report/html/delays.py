"""Control delay of all runs' vehicles, as a distribution and over time."""

import csv
import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import accumulate
from pathlib import Path

from texsim.report.html.chart import (
    DASHES,
    SERIES,
    Axis,
    Chart,
    box,
    label,
    legend,
    line,
    line_symbol,
    round_step,
)
from texsim.report.html.markup import Markup, section, shortened, tag
from texsim.scenario.site import Site

SLICES = (3, 12)
SHORTEST_SLICE = 150.0
"""s: the measured period is cut into slices no shorter, or they would show only the cycle."""
SIZE = (372, 250)


class Delays:
    """Of the vehicles that arrived in the measured period, tallied from vehicles.csv."""

    def __init__(self, site: Site, vehicles: Path) -> None:
        count = min(max(int(site.duration / SHORTEST_SLICE), SLICES[0]), SLICES[1])
        self.seconds: Counter[int] = Counter()
        """How many lost each whole number of seconds."""
        self.slices: dict[str, list[list[float]]] = defaultdict(
            lambda: [[0.0, 0.0] for _ in range(count)]
        )
        """By approach and time of arrival, the number of vehicles and the sum of their delays."""
        with vehicles.open(encoding="utf-8", newline="") as file:
            rows = csv.reader(file)
            header = next(rows)
            approach, arrived, delay = map(header.index, ("approach", "arrived", "control_delay"))
            for cells in rows:
                if 0.0 <= (share := (float(cells[arrived]) - site.warmup) / site.duration) < 1.0:
                    lost = float(cells[delay])
                    self.seconds[int(lost)] += 1
                    tally = self.slices[cells[approach]][int(share * count)]
                    tally[0] += 1
                    tally[1] += lost

    def percentile(self, percent: int) -> int:
        """Whole seconds that at least that share of vehicles lost less than."""
        values = sorted(self.seconds)
        counts = accumulate(self.seconds[value] for value in values)
        mark = percent * self.seconds.total() / 100
        return 1 + next(value for value, count in zip(values, counts, strict=True) if count >= mark)


def delays_section(site: Site, delays: Delays) -> Markup | None:
    if not delays.seconds:
        return None
    return section("Delay", tag("div.pair", _distribution(delays), _over_time(site, delays)))


def _distribution(delays: Delays) -> Markup:
    width = max(1, round(round_step(delays.percentile(99), 24)))
    last = math.ceil(delays.percentile(99) / width)
    shares = [0.0] * (last + 1)
    total = delays.seconds.total()
    for lost, count in delays.seconds.items():
        shares[min(lost // width, last)] += 100.0 * count / total
    end = width * (last + 1)
    across = Axis("Control delay, s", 0, end, max(1.0, round_step(end, 7)))
    chart = Chart(across, Axis.up_to("Vehicles, %", max(shares)), *SIZE, top=22.0)
    marks = []
    for place, share in enumerate(shares):
        left, right, top = chart.x(place * width), chart.x((place + 1) * width), chart.y(share)
        tip = f"{place * width} s {f'to {(place + 1) * width} s' if place < last else 'or more'}"
        colour = "#7fa6d9" if place < last else "#aab2bc"
        marks.append(box(left, top, right - left - 1, chart.bottom - top, colour, tip))
    for percent, anchor in ((50, "end"), (95, "start")):
        x = chart.x(delays.percentile(percent))
        marks.append(line([(x, 16), (x, chart.bottom)], "#1d232b", 1.0, "4 3"))
        marks.append(label(f"{percent}%", x + (4 if anchor == "end" else -4), 8, anchor))
    note = (
        f"Half of all drivers lose under {delays.percentile(50):,} s, and 95% under "
        f"{delays.percentile(95):,} s. The grey bar holds all longer delays."
    )
    drawing = chart.drawn("Distribution of control delay", marks)
    return tag("figure", drawing, tag("figcaption", note))


def _over_time(site: Site, delays: Delays) -> Markup:
    minutes = site.duration / 60.0
    # The file marks a name that a spreadsheet would take for a formula.
    found = {
        each.name: delays.slices.get(each.name) or delays.slices.get(f"'{each.name}")
        for each in site.approaches
    }
    series = {name: list(_means(slices, minutes)) for name, slices in found.items() if slices}
    highest = max(mean for points in series.values() for _, mean in points)
    across = Axis("Time of arrival, min after warm-up", 0, minutes, round_step(minutes, 6))
    chart = Chart(across, Axis.up_to("Control delay, s", highest), *SIZE, top=22.0)
    marks, key = [], []
    for place, (name, points) in enumerate(series.items()):
        colour, dashes = SERIES[place % len(SERIES)], DASHES[place % len(DASHES)]
        pixels = [(chart.x(time), chart.y(mean)) for time, mean in points]
        marks.append(line(pixels, colour, 1.8, dashes))
        marks += [tag("circle", cx=x, cy=y, r=2, fill=colour) for x, y in pixels]
        key.append((line_symbol(colour, 1.8, dashes), shortened(name, 24)))
    note = "A line that keeps rising is an approach that cannot serve its demand."
    drawing = chart.drawn("Mean control delay over time, by approach", marks)
    return tag("figure", drawing, legend(key), tag("figcaption", note))


def _means(slices: list[list[float]], minutes: float) -> Iterator[tuple[float, float]]:
    for place, (count, total) in enumerate(slices):
        if count:
            yield (place + 0.5) * minutes / len(slices), total / count
