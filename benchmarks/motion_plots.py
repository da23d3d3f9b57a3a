"""Draw the median stop and start of both profiles at a signal, beside the field's medians.

python benchmarks/motion_plots.py docs/images/stop-and-start.svg
"""

import sys
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from texsim.files import write_whole
from texsim.report.html.chart import Axis, Chart, label, line
from texsim.report.html.markup import Markup, tag
from texsim.scenario.profiles import PROFILES
from texsim.studies.validation.field.manoeuvres import SpeedChange
from texsim.studies.validation.field.motion import survey
from texsim.studies.validation.harness import ValidationSetup

WIDTH, HEIGHT, KEY_HEIGHT = 380.0, 210.0, 30.0
HOURS = 0.5
SPEEDS = [1.0, *np.arange(2.0, 41.0, 2.0).tolist()]
LINES = {"field": ("#14427a", None), "texas": ("#c46a12", "6 4")}
INK = "#1d2430"

Places = Sequence[tuple[float, float]]

# First cars at a signal in Braunschweig, from DLR Urban Traffic 1.2.0: s and ft/s; ft/s and ft/s².
STOP_SPEEDS = [(-4.6, 20), (-2.6, 10), (-1.0, 3.4)]
STOP_RATES = [(5, -4.0), (10, -5.0), (20, -5.2), (30, -4.8), (40, -4.2)]
START_SPEEDS = [(1.1, 5), (2.0, 10), (3.9, 20), (7.0, 30)]
START_RATES = [(5, 4.9), (10, 5.9), (20, 4.5), (30, 3.2), (40, 3.2)]


def medians(changes: Sequence[SpeedChange]) -> tuple[Places, Places]:
    """Speed against time, and acceleration against speed."""
    speeds, rates = [], []
    for speed in SPEEDS:
        seen = [(each.time_at(speed), each.at_speed(speed, each.acceleration)) for each in changes]
        time, rate = np.nanmedian(seen, axis=0).tolist()
        speeds.append((time, speed))
        rates.append((speed, rate))
    return speeds, rates


def dot(x: float, y: float) -> Markup:
    return tag("circle", cx=x, cy=y, r=3.5, fill=INK)


def panel(title: str, across: Axis, up: Axis, curves: dict[str, Places], field: Places) -> Markup:
    chart = Chart(across, up, WIDTH, HEIGHT, top=24.0)
    marks = [label(title, chart.left, 8.0, kind="title")]
    for profile, places in curves.items():
        colour, dashes = LINES[profile]
        marks.append(line([(chart.x(x), chart.y(y)) for x, y in places], colour, 2.0, dashes))
    return chart.drawn(title, marks, [dot(chart.x(x), chart.y(y)) for x, y in field])


def key() -> list[Markup]:
    marks = [dot(58.0, 13.0), label("Real cars at a signal", 68.0, 13.0)]
    for index, (profile, (colour, dashes)) in enumerate(LINES.items()):
        left = 230.0 + 150.0 * index
        marks.append(line([(left, 13.0), (left + 28.0, 13.0)], colour, 2.0, dashes))
        marks.append(label(f"Profile {profile}", left + 34.0, 13.0))
    return marks


def drawing() -> str:
    stops, starts = {}, {}
    for profile in LINES:
        seen = survey(ValidationSetup(PROFILES[profile]), "four-leg-signal", HOURS)
        stops[profile], starts[profile] = medians(seen.stops), medians(seen.starts)
    speed, rate = Axis("Speed, ft/s", 0, 40, 10), "Acceleration, ft/s²"
    panels = [
        ("Stopping", Axis("Seconds to the halt", -10, 0, 2), speed, stops, 0, STOP_SPEEDS),
        ("Starting", Axis("Seconds from the start", 0, 10, 2), speed, starts, 0, START_SPEEDS),
        ("", Axis(speed.title, 40, 0, 10), Axis(rate, -16, 0, 4), stops, 1, STOP_RATES),
        ("", speed, Axis(rate, 0, 12, 3), starts, 1, START_RATES),
    ]
    parts = key()
    for index, (title, across, up, curves, which, field) in enumerate(panels):
        drawn = panel(title, across, up, {name: c[which] for name, c in curves.items()}, field)
        x, y = WIDTH * (index % 2), KEY_HEIGHT + HEIGHT * (index // 2)
        parts.append(tag("svg", drawn, x=x, y=y, width=WIDTH, height=HEIGHT))
    style = f"text {{ font: 12px sans-serif; fill: {INK} }} .title {{ font-weight: bold }}"
    paper = tag("rect", width="100%", height="100%", fill="#fff")
    size = {"width": 2 * WIDTH, "height": KEY_HEIGHT + 2 * HEIGHT}
    namespace = "http://www.w3.org/2000/svg"
    return str(tag("svg", tag("style", style), paper, parts, xmlns=namespace, **size)) + "\n"


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    write_whole(Path(sys.argv[1]), drawing())
