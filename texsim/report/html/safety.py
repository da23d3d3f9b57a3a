"""What drivers did at the yellow, and the crashes: how many, why and where."""

import csv
from itertools import islice
from pathlib import Path
from typing import Any

from geopro.drawing.view import fit
from texsim.measures.safety import DESIGN_BRAKING
from texsim.measures.signals import BANDS
from texsim.measures.summary import Summary
from texsim.measures.units import OUTPUT_UNITS
from texsim.report.html.chart import WIDTH, box, legend, svg
from texsim.report.html.markup import Markup, number, row, section, table, tag, with_interval
from texsim.report.html.plan_view import HEIGHT, scale_and_north, streets
from texsim.report.incidents import crash_label, exact_interval, prediction_sentence
from texsim.scenario.site import Site
from texsim.scenario.units import ACCELERATION

COLOURS = {
    "rear_end": "#0072b2",
    "crossing": "#d55e00",
    "merging": "#009e73",
    "side_swipe": "#cc79a7",
    "pedestrian": "#222222",
}
MOST_MARKS = 2000
REACHES = (120.0, 600.0)
"""ft shown beyond the centre."""


def yellow_section(site: Site, results: Summary) -> Markup | None:
    if not results["dilemma_zone"]:
        return None
    near, far = site.behavior.dilemma_zone
    headings = (
        *("", f"Stop from\nunder {near:g} s", f"Stop from\n{near:g} to {far:g} s"),
        *(f"Stop from\nover {far:g} s", "In the zone\nan hour", "Trapped\nan hour"),
        *("Hard stops\nan hour", "On red\nan hour", "Over 1 s into\nred, an hour"),
    )
    rows = []
    for name, bands in results["dilemma_zone"].items():
        entry = results["approaches"][name]
        shares = (bands[band]["stop_percent"]["mean"] for band in BANDS)
        late = entry["red_entries"]["mean"] - entry["red_entries_0_1"]["mean"]
        counts = ("dilemma_zone", "trapped", "hard_stops", "red_entries")
        rows.append(
            row(
                name,
                *("" if share is None else f"{share:.0f}%" for share in shares),
                *(with_interval(entry[count], 1) for count in counts),
                number(late, 1),
            )
        )
    braking = ACCELERATION.show(DESIGN_BRAKING, site.units)
    note = (
        "The times are from the stop line as the yellow comes on, and the dilemma zone is the "
        f"middle band. A trapped driver could neither stop at {braking} after reacting for 1 s, "
        "nor enter before the red and be clear when it ends. A hard stop took more than that "
        "braking. Entries on red leave out turns made after a stop."
    )
    return section("Yellow and red", table(headings, rows), tag("p.note", note))


def crashes_section(
    site: Site, results: Summary, scene: dict[str, Any], log: Path
) -> Markup | None:
    """`log` is the study's crashes.csv."""
    whole = results["intersection"]
    if not whole["crashes"]["mean"] and not site.script.hazards.any:
        return None
    rows = [
        row("All", exact_interval(whole["crashes"])),
        row("Major", exact_interval(whole["major_crashes"])),
    ]
    for part, lead in (("crash_kinds", "Kind"), ("crash_causes", "Cause")):
        rows += [
            row(f"{lead}: {crash_label(name).lower()}", exact_interval(count))
            for name, count in results[part].items()
            if count["mean"]
        ]
    if whole["bicycle_crashes"]["mean"]:
        rows.append(row("With a cyclist", exact_interval(whole["bicycle_crashes"])))
    for level, words in (("injury", "injure"), ("serious", "seriously injure"), ("fatal", "kill")):
        if expected := whole[f"{level}_crashes"]["mean"]:
            rows.append(row(f"Expected to {words} a driver", f"{expected:.2g}"))
    rate = (
        f"The simulated rate is {exact_interval(whole['crash_rate'])} crashes per million entering "
        f"vehicles. {prediction_sentence(results)}"
    )
    note = (
        "Brackets hold exact Poisson 95% intervals, and warm-up is included. Crashes follow from "
        "the rates of drivers' faults that the scenario gives, so they compare designs and do not "
        "predict a site's record. Expected injuries come from each crash's delta-v, and leave out "
        "crashes with pedestrians and cyclists."
    )
    drawing = _map(site, scene, log) if whole["crashes"]["mean"] else None
    return section(
        "Crashes", table(("", "A run"), rows), tag("p", rate), tag("p.note", note), drawing
    )


def _mark(kind: str, x: float, y: float, major: bool) -> Markup:
    """The kind's initial tells it apart without colour."""
    disc = tag("circle", cx=x, cy=y, r=8 if major else 6, fill=COLOURS[kind], stroke="#fff")
    style = "fill:#fff;font-size:9px;font-weight:700"
    letter = tag("text", kind[0].upper(), x=x, y=y + 3, text_anchor="middle", style=style)
    return tag("g", disc, letter)


def _map(site: Site, scene: dict[str, Any], log: Path) -> Markup:
    per_foot = OUTPUT_UNITS[site.units].length
    with log.open(encoding="utf-8", newline="") as file:
        crashes = list(islice(csv.DictReader(file), MOST_MARKS))
    points = [(float(each["x"]) / per_foot, float(each["y"]) / per_foot) for each in crashes]
    centres = scene["junctions"]
    farthest = max(min(max(abs(x - a), abs(y - b)) for a, b in centres) for x, y in points)
    view = fit(centres, min(max(1.1 * farthest, REACHES[0]), REACHES[1]), WIDTH, HEIGHT)
    marks = [
        _mark(each["kind"], *view.pixel(point), each["major"] == "1")
        for each, point in zip(crashes, points, strict=True)
        if view.shows([view.pixel(point)])
    ]
    veil = tag("g", box(0, 0, WIDTH, HEIGHT, "#ffffff"), opacity=0.62)
    parts = (streets(view, scene), veil, marks, scale_and_north(view, site))
    key = legend((_mark(kind, 13, 7, False), crash_label(kind)) for kind in COLOURS)
    note = f"{len(marks):,} of the crashes in crashes.csv. The larger marks are major ones."
    drawing = svg("Map of the crashes", WIDTH, HEIGHT, *parts)
    return tag("figure.plan", key, drawing, tag("figcaption", note))
