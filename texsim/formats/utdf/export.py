"""A scenario as a new UTDF file of one intersection."""

import csv
import io
import math
from collections.abc import Iterator, Sequence

from texsim.control.plan import SignalPlan, all_phases
from texsim.files import not_a_formula
from texsim.formats.utdf.from_lanes import Export, directions_of, lane_rows
from texsim.formats.utdf.from_signal import (
    Rows,
    Value,
    cell_text,
    ring_and_barrier_plan,
    timing_rows,
)
from texsim.formats.utdf.node import DIRECTIONS, EXTERNAL, ROUNDABOUT, SIGNAL, TURNS, UNSIGNALISED
from texsim.problems import refusal
from texsim.scenario.keys import Scenario
from texsim.scenario.keys.approach import COMPASS
from texsim.scenario.resolve.to_site import examine, resolve, resolved

VERSION = 8
NODE = 1
USUAL_BRP = (111, 112, 211, 212, 121, 122, 221, 222, 311, 312, 411, 412, 321, 322, 421, 422)
_OPPOSITE = {a: b for a in COMPASS for b in COMPASS if (COMPASS[a] - COMPASS[b]) % 360 == 180}

Table = list[list[Value]]


def new_file(scenario: Scenario, source: str) -> tuple[str, list[str]]:
    """The text, and a sentence for each thing that UTDF cannot hold."""
    site, outcome = resolve(scenario), examine(scenario)
    if len(site.layout.junctions) > 1:
        raise refusal(source, "has several junctions.", "UTDF is written for a single junction.")
    if site.mirror.keeps_left:
        remedy = "UTDF is written for right-hand traffic; `texsim export timing` gives the timing."
        raise refusal(source, 'has drive_on = "left".', remedy)
    directions = directions_of(outcome.turning.bearings)
    neighbours = {name: number for number, name in enumerate(directions, start=NODE + 1)}
    notes = [f"{name} is named {way}." for name, way in directions.items() if name != way]
    notes += [f"The curve of {n} is left out." for n, x in scenario.approaches.items() if x.curve]
    branching = {
        name
        for name, leg in scenario.approaches.items()
        if any(lane.island and "R" in lane.turns and len(lane.turns) > 1 for lane in leg.lanes)
    }
    export = Export(site, outcome, directions, neighbours, branching, notes)
    lanes = lane_rows(export)
    usual = ("L", "T", "R")
    columns = [
        way + turn
        for way in DIRECTIONS
        for turn in TURNS
        if way + turn in lanes["Lanes"] or (turn in usual and way in directions.values())
    ]
    network: Table = [["RECORDNAME", "DATA"], ["UTDFVERSION", VERSION], ["growth", 1]]
    network.append(["Metric", int(site.units == "metric")])
    sections: list[tuple[str, str, Table]] = [
        ("Network", "Network Settings", network),
        ("Nodes", "Node Data", _nodes(export)),
        ("Links", "Link Data", _table(DIRECTIONS, dict(_links(export, scenario)))),
        ("Lanes", "Lane Group Data", _table(columns, {NODE: lanes})),
    ]
    if site.signal:
        plan = ring_and_barrier_plan(site, source)
        timing, phases = timing_rows(site, plan)
        timing |= {"Node 0": {"DATA": NODE}, "Node 1": {"DATA": 0}}
        sections += [
            ("Timeplans", "Timing Plan Settings", _table(["DATA"], {NODE: timing})),
            ("Phases", "Phasing Data", _table(_with_unused(phases), {NODE: phases})),
        ]
        notes += _left_out(plan)
    if any(each.upstream or each.platoon_ratio != 1.0 for each in site.approaches):
        notes.append("Platoons are left out: Synchro takes them from the neighbouring nodes.")
    text = io.StringIO()
    for name, title, table in sections:
        rows = ([cell_text(cell) for cell in row] for row in table)
        csv.writer(text).writerows([[f"[{name}]"], [title], *rows, []])
    return text.getvalue(), list(dict.fromkeys(notes))


def _table(columns: Sequence[str], nodes: dict[int, Rows]) -> Table:
    return [
        ["RECORDNAME", "INTID", *columns],
        *(
            [record, node, *(cells.get(column) for column in columns)]
            for node, rows in nodes.items()
            for record, cells in rows.items()
        ),
    ]


def _nodes(export: Export) -> Table:
    site, legs = export.site, export.outcome.scenario.approaches
    circle, title = _circle(export), not_a_formula(" ".join(site.name.split()))
    kind = ROUNDABOUT if circle else SIGNAL if site.signal else UNSIGNALISED
    table: Table = [["INTID", "TYPE", "X", "Y", "Z", "DESCRIPTION", *circle]]
    table.append([NODE, kind, 0, 0, 0, title, *circle.values()])
    for name, number in export.neighbours.items():
        angle, leg = math.radians(export.outcome.turning.bearings[name]), legs[name]
        length = leg.length if leg.lanes else leg.exit_length
        x, y = (round(-length * part, 1) for part in (math.sin(angle), math.cos(angle)))
        table.append([number, EXTERNAL, x, y, 0, None])
    return table


def _circle(export: Export) -> dict[str, Value]:
    circle = export.site.layout.junctions[0].circle
    if circle is None:
        return {}
    if any(lanes != circle.lanes for _, lanes in circle.lanes_passing):
        export.notes.append("Two lanes circulate all the way round: the file has one count.")
    return {
        "CBD": None,
        "Inside Radius": export.length(circle.inner_radius),
        "Outside Radius": export.length(circle.diameter / 2),
        "Roundabout Lanes": circle.lanes,
    }


def _links(export: Export, scenario: Scenario) -> Iterator[tuple[int, Rows]]:
    """Into the intersection, and then from it to each neighbour."""
    legs, inbound = resolved(scenario)["approaches"], Rows()
    yield NODE, inbound
    for name, number in export.neighbours.items():
        leg, way = legs[name], export.directions[name]
        turns = [lane["turns"] for lane in leg["lanes"] if lane["turns"]]
        # Synchro's median holds the left-turn lanes.
        lefts = [
            lane.get("width", leg["lane_width"])
            for lane in leg["lanes"]
            if "L" in lane["turns"] or lane["turns"] == "U"
            if "T" not in lane["turns"]
        ]
        cells = {
            "Up ID": number,
            "Lanes": len(turns) - (name in export.branching),
            "Distance": leg["length"] if turns else leg["exit_length"],
            "Speed": leg["speed_limit"],
            "Grade": leg["grade"],
            "Median": leg.get("median", 0) + sum(lefts),
        }
        for record, value in cells.items():
            inbound.setdefault(record, {})[way] = value
        outbound = cells | {"Up ID": NODE, "Lanes": len(leg["exit_lanes"]), "Grade": -leg["grade"]}
        outbound["Speed"] = leg["exit_speed_limit"]
        yield number, {record: {_OPPOSITE[way]: value} for record, value in outbound.items()}


def _with_unused(phases: Rows) -> list[str]:
    """The columns. Synchro gives every phase a place in the rings, whether it is used or not."""
    places = phases["BRP"]
    highest = max(int(column[1:]) for column in places)
    columns = [f"D{n}" for n in range(1, next(k for k in (8, 16, 32) if k >= highest) + 1)]
    for index, column in enumerate(columns):
        place = USUAL_BRP[index % len(USUAL_BRP)]
        while column not in places and place in places.values():
            place += 1
        places.setdefault(column, place)
    return columns


def _left_out(plan: SignalPlan) -> Iterator[str]:
    if len(plan.patterns) > 1:
        yield "Only the timing plan that is in force when measuring starts is written."
    if plan.overlaps:
        yield "An overlap's movements are written under its parent phases."
    if plan.preempts:
        yield "Pre-empts are left out."
    if any(phase.walk and phase.leading_walk for phase in all_phases(plan)):
        yield "A leading pedestrian interval is written as part of the green."
