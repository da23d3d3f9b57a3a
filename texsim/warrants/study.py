"""A warrant study as one document, from which the JSON, the text and the page are all made."""

import datetime
import os
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from texsim import __version__
from texsim.formats.counts.clock import NOON
from texsim.formats.counts.count import Count
from texsim.formats.counts.peak import chosen, moment
from texsim.formats.counts.row_times import UNTIMED
from texsim.problems import ScenarioError, dotted, listed
from texsim.scenario.io.reading import load
from texsim.scenario.keys import Scenario
from texsim.warrants.criteria import COUNT_ERROR, Point, apart, hours_of
from texsim.warrants.day import average_day
from texsim.warrants.streets import Judgments, streets_of
from texsim.warrants.thresholds import CURVE_ERROR
from texsim.warrants.verdicts import Verdict, Verdicts

FORMAT = 1
Document = dict[str, Any]

SOURCES = {
    "1": "Table 4C-1 is second-hand, from two transcriptions that agree on every cell.",
    "2": "The curves of Figures 4C-1 and 4C-2 are second-hand, and have only one source: a fit of "
    "parabolas to the figures. Only their floors are confirmed by others.",
    "3": "The curves of Figures 4C-3 and 4C-4 are second-hand fits. They miss 69 points from "
    f"FHWA's descriptions of the figures by 4 veh/h on average, and {CURVE_ERROR:g} at worst.",
    "all_way_stop": "The all-way stop's values are second-hand, from a paraphrase of California's "
    "version of the 2023 edition.",
}
BORDERLINE = (
    f"Borderline means within {CURVE_ERROR:g} veh/h of a curve, or within {COUNT_ERROR:.0%} of a "
    "table's volumes."
)
LIMITS = (
    "The printed MUTCD was not consulted: check any result near a threshold against your edition. "
    "Pedestrians and bicycles are not counted, and warrants 4 to 9 are not tested. Meeting a "
    "warrant does not in itself require a signal or a stop."
)


def scenario_for_warrants(source: str, overrides: list[str]) -> Scenario:
    """The count gives the traffic, so the scenario need not have volumes."""
    try:
        return load(source, overrides)
    except ScenarioError as error:
        keys = [p.key for p in error.problems if p.key[2:] == ("volume",) and "missing" in p.fault]
        if not keys:
            raise
    return load(source, [*overrides, *(f"{dotted(key)}={{}}" for key in keys)])


def warrant_study(
    count: Count, source: str, scenario: Scenario, judgments: Judgments, date: datetime.date | None
) -> Document:
    """`source` names the scenario. Raises `ScenarioError` if the two do not fit."""
    day, which = average_day(count, date)
    chosen(day)  # It says what a count with no whole hour covers.

    def tested(judged: Judgments) -> Verdicts:
        streets = streets_of(source, scenario, day, judged)
        return Verdicts(streets, hours_of(day, streets), judged)

    study = tested(judgments)
    streets, verdicts = study.streets, study.all()
    without = scenario.mirror.words("With none of the minor street's right turns")
    others = {without: replace(judgments, right_turns=0)}
    if min(streets.percent, streets.all_way_percent) < 100:
        others["At the full 100% values"] = replace(judgments, full_values=True)
    changes = [
        f"{case}, {change}."
        for case, judged in others.items()
        if (change := _changes(verdicts, tested(judged).all()))
    ]
    return {
        "format": FORMAT,
        "version": __version__,
        "name": scenario.name,
        "count": {"file": os.path.basename(count.source), "site": count.site, "day": which},
        "major": {
            "approaches": streets.major,
            "lanes": streets.major_lanes,
            "speed": streets.speed,
        },
        "minor": {
            name: {"lanes": lanes, "right_turns": streets.right_turns[name]}
            for name, lanes in streets.minor_lanes.items()
        },
        "percent": streets.percent,
        "drive_on": scenario.drive_on,
        "small_community": judgments.small_community,
        "warrants": {key: each | {"source": SOURCES[key]} for key, each in verdicts.items()},
        "criteria": {
            name: {
                "title": criterion.title,
                "figure": criterion.figure or None,
                "needs": criterion.needs,
                "hours_needed": criterion.hours_needed,
                "hours_met": [_point(day, each) for each in criterion.hours_met(study.hours)],
            }
            for name, criterion in study.criteria.items()
        },
        "hours": [
            {
                "start": _start(day, hour.start),
                "major": hour.major,
                "minor": hour.minor,
                "criteria": {n: _point(day, c.point(hour)) for n, c in study.criteria.items()},
            }
            for hour in apart(study.hours)
        ],
        "notes": [*changes, *streets.notes, *count.notes],
        "warnings": [*count.doubts, *count.cautions, *_gaps(day), *streets.warnings],
    }


def _changes(usual: dict[str, Verdict], other: dict[str, Verdict]) -> str:
    names = {"all_way_stop": "the all-way stop"}
    changed = [
        f"{names.get(key, f'warrant {key}')} is {verdict['result']}"
        for key, verdict in other.items()
        if verdict["met"] != usual[key]["met"]
    ]
    return listed(changed, "and") if changed else ""


def _gaps(day: Count) -> Iterator[str]:
    if lacking := sorted({"".join(m) for each in day.intervals.values() for m in each.missing}):
        yield f"Some figures of {listed(lacking, 'and')} are missing, and count as zero."


def _start(day: Count, minute: int) -> str:
    if day.timed:
        return moment(minute)
    return {UNTIMED.minute: "Peak", NOON: "Midday"}.get(minute, "AM" if minute < NOON else "PM")


def _point(day: Count, point: Point) -> Document:
    return {
        "start": _start(day, point.start),
        "approach": point.approach or None,
        "major": point.major,
        "minor": point.minor,
        "major_needed": point.major_needed or None,
        "minor_needed": point.minor_needed,
        "met": point.passes(),
        "borderline": point.borderline,
    }
