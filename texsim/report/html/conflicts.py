"""SSAM's conflicts: how many by approach and movement, and where."""

import csv
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from geopro.drawing.view import View, fit
from texsim.measures.conflicts import COUNTS
from texsim.measures.summary import Summary
from texsim.measures.units import OUTPUT_UNITS
from texsim.records import Thresholds
from texsim.report.conflict_symbols import SYMBOLS, symbol
from texsim.report.html.chart import WIDTH, box, coordinates, legend, svg
from texsim.report.html.markup import Markup, number, row, section, table, tag, with_interval
from texsim.report.html.plan_view import HEIGHT, scale_and_north, streets
from texsim.report.incidents import close_call_columns
from texsim.report.movement_table import listed_groups
from texsim.scenario.site import Site

MOST_MARKS = 3000
"""Runs are added to the map until it has about this many."""
REACHES = (120.0, 400.0)
"""ft shown beyond the centre: enough for nine conflicts in ten, while lanes can be told apart."""

Mark = tuple[str, float, float, float]
"""A conflict's type, its TTC, and x and y in ft."""


def conflicts_section(
    site: Site, results: Summary, scene: dict[str, Any], lists: Sequence[Path]
) -> Markup | None:
    """`lists` are the runs' conflicts.csv."""
    if (limits := site.conflicts) is None:
        return None
    speed = "mph" if site.units == "us" else "km/h"
    headings = (
        *("", "Conflicts\nan hour", *(f"{kind.capitalize()}\nan hour" for kind in COUNTS)),
        *("TTC\ns", "PET\ns", f"DeltaS\n{speed}", f"MaxDeltaV\n{speed}"),
    )
    rows = [
        row(
            name,
            with_interval(entry["conflicts"], 1),
            *(number(entry[count]["mean"], 1) for count in COUNTS.values()),
            *(number(entry[f"conflict_{each}"]["mean"], 2) for each in ("ttc", "pet")),
            *(number(entry[f"conflict_{each}"]["mean"], 1) for each in ("delta_s", "max_delta_v")),
            kind=kind,
        )
        for name, entry, kind in listed_groups(site, results)
    ]
    note = (
        "Conflicts are near misses as FHWA's Surrogate Safety Assessment Model (SSAM) defines "
        f"them: a time to collision (TTC) of {limits.ttc:g} s or less, and a post-encroachment "
        f"time (PET) under {limits.pet:g} s. Each is counted for the vehicle that came second. "
        "DeltaS is the relative speed, and MaxDeltaV the change of speed had they crashed; the "
        "last four columns are means. The counts compare designs, and do not predict crashes."
    )
    if artefacts := results["intersection"]["conflicts_artefact"]["mean"]:
        note += (
            f" Of these, {artefacts:.1f} an hour are artefacts of the way in which SSAM projects a "
            "vehicle that has almost stopped."
        )
    drawing = _map(site, scene, lists, limits.ttc)
    parts = (table(headings, rows), tag("p.note", note), *_close_calls(site, results, limits))
    return section("Conflicts", *parts, drawing)


def _close_calls(site: Site, results: Summary, limits: Thresholds) -> list[Markup]:
    columns = close_call_columns(results)
    if not columns:
        return []
    headings = ("", *(f"{upper} {lower}\nan hour" for upper, lower, _, _ in columns))
    rows = [
        row(name, *(with_interval(entry[each[2]], 1) for each in columns), kind=kind)
        for name, entry, kind in listed_groups(site, results)
    ]
    note = "These need no collision course."
    if limits.pet_only:
        note += f" Two vehicles count if their paths crossed within {limits.pet_only:g} s."
    if site.crosswalks:
        note += (
            f" A pedestrian counts if a moving vehicle passed within {limits.pedestrian_pet:g} s."
        )
    return [table(headings, rows), tag("p.note", note)]


def _map(site: Site, scene: dict[str, Any], lists: Sequence[Path], threshold: float) -> Markup:
    marks: list[Mark] = []
    runs = 0
    while runs < len(lists) and len(marks) < MOST_MARKS:
        marks += _marks(lists[runs], OUTPUT_UNITS[site.units].length)
        runs += 1
    view = _view(scene, marks)
    shapes = [
        _shape(kind, corners)
        for kind, ttc, x, y in sorted(marks, key=lambda m: (list(SYMBOLS).index(m[0]), -m[1]))
        if view.shows(corners := symbol(kind, view.pixel((x, y)), ttc, threshold))
    ]
    # The streets are paled, so that the marks stand out.
    veil = tag("g", box(0, 0, WIDTH, HEIGHT, "#ffffff"), opacity=0.62)
    parts = (streets(view, scene), veil, shapes, scale_and_north(view, site))
    key = [(_shape(kind, symbol(kind, (13, 7), 0.9, 1.0)), kind.capitalize()) for kind in SYMBOLS]
    note = f"The conflicts of {f'runs 1 to {runs}' if runs > 1 else 'the first run'}. "
    note += "A larger mark is a shorter time to collision."
    if beyond := len(marks) - len(shapes):
        note += f" {beyond:,} of the {len(marks):,} lie beyond the edge."
    drawing = svg("Map of the conflicts", WIDTH, HEIGHT, *parts)
    return tag("figure.plan", legend(key), drawing, tag("figcaption", note))


def _marks(path: Path, per_foot: float) -> Iterator[Mark]:
    with path.open(encoding="utf-8", newline="") as file:
        for each in csv.DictReader(file):
            x, y = (float(each[name]) / per_foot for name in "xy")
            yield each["type"], float(each["ttc"]), x, y


def _view(scene: dict[str, Any], marks: list[Mark]) -> View:
    centres = scene["junctions"]
    away = sorted(min(max(abs(x - a), abs(y - b)) for a, b in centres) for _, _, x, y in marks)
    reach = min(max(1.1 * away[int(0.9 * len(away))] if away else 0.0, REACHES[0]), REACHES[1])
    return fit(centres, reach, WIDTH, HEIGHT)


def _shape(kind: str, corners: Sequence[tuple[float, float]]) -> Markup:
    colour = SYMBOLS[kind][0]
    return tag("polygon", points=coordinates(corners), fill=colour, stroke="#fff", stroke_width=0.6)
