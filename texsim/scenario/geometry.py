"""Handing a scenario's legs to geopro, and putting its complaints in the file's own keys."""

import re
from typing import Any

import geopro
from geopro.design import Problem as GeometryProblem
from geopro.layout import Layout, Point
from texsim.scenario.alignment import offsets_of
from texsim.scenario.findings import ANY, Findings
from texsim.scenario.inside import given_inside
from texsim.scenario.model import Geometry, Scenario
from texsim.scenario.model.approach import Approach
from texsim.scenario.model.lanes import TURNS, ExitLane, Lane
from texsim.scenario.model.traffic import Traffic
from texsim.scenario.problems import Key
from texsim.scenario.turning import DIRECTIONS, Turning, outward
from texsim.scenario.units import LENGTH, System

NARROWEST_LANE = 8.0
"""ft, unless it is for bicycles only."""

_SAME_KEYS = (
    *("length", "exit_length", "speed_limit", "exit_speed_limit", "median", "offset"),
    *("curb_radius", "setback", "stop_line", "exit_start"),
)
"""Keys of an approach that a geopro leg has under the same name."""
_OUR_KEYS = {
    "inbound": "lanes",
    "outbound": "exit_lanes",
    "open_upstream": "ends_after",
    "open_downstream": "bay",
    "stop_setback": "setback",
    "start_setback": "setback",
    "straight_limit": "through_angle",
    "u_turn_limit": "u_turn_angle",
}
_SHAPE_KEYS = tuple(
    key
    for key in Approach.model_fields
    if key not in (*Traffic.model_fields, "control", "turn_on_red", "periods")
)


def _design(scenario: Scenario, turning: Turning) -> geopro.Design:
    system = scenario.units
    legs = tuple(
        _leg(name, scenario.approaches[name].model_copy(update={"offset": offset}), turning, system)
        for name, offset in offsets_of(scenario, turning).items()
    )
    obstructions = tuple(
        geopro.Obstruction(tuple(_point(point, system) for point in outline), each.name)
        for each in scenario.obstructions
        if (outline := (each.point,) if each.point else each.polygon)
    )
    options = geopro.Options(**given_inside(scenario.geometry, system))
    return geopro.Design((geopro.Junction(legs),), obstructions=obstructions, options=options)


def layout_of(scenario: Scenario, turning: Turning, found: Findings) -> Layout | None:
    """The built geometry, or None if there is an error to show why not."""
    design = _design(scenario, turning)
    _check_widths(design, found)
    for index, obstruction in enumerate(scenario.obstructions):
        if (obstruction.point is None) == (obstruction.polygon is None):
            found.error(
                ("obstructions", index),
                "an obstruction is either a point or a polygon.",
                "Give one of them, such as point = [40, -35].",
            )
    if found.doubts([*DIRECTIONS, ("approaches", ANY, "lanes", ANY, "turns")]):
        return None
    try:
        return geopro.build(design)
    except geopro.GeometryError as error:
        reports = [(problem, _key_of(problem, scenario)) for problem in error.problems]
    # All are weighed before any is recorded, since none follows from another.
    for problem, key in [report for report in reports if not found.doubts(_basis(report[0]))]:
        fault, remedy = (_reworded(text, found) for text in (problem.message, problem.remedy))
        found.error(key, fault, remedy)
    return None


def _point(point: Point, system: System) -> Point:
    return (LENGTH.to_inside(point[0], system), LENGTH.to_inside(point[1], system))


def _leg(name: str, approach: Approach, turning: Turning, system: System) -> geopro.Leg:
    given = given_inside(approach, system)
    width = given["lane_width"]
    return geopro.Leg(
        name,
        outward(turning.bearings[name]),
        inbound=tuple(_lane(lane, width, turning, system) for lane in approach.lanes),
        outbound=tuple(_lane(lane, width, turning, system) for lane in turning.exits[name]),
        straight_limit=approach.through_angle,
        u_turn_limit=approach.u_turn_angle,
        **{key: given[key] for key in _SAME_KEYS if key in given},
    )


def _lane(
    lane: Lane | ExitLane, width: float, turning: Turning, system: System
) -> geopro.LaneDesign:
    given = given_inside(lane, system)
    own: dict[str, Any]
    if isinstance(lane, Lane):
        turns = (word if word in TURNS else turning.leg_named(word) or word for word in lane.turns)
        own = {"turns": tuple(dict.fromkeys(turns)), "stop_setback": given["setback"]}
    else:
        accepts = None if len(lane.accepts) == len(TURNS) else tuple(lane.accepts)
        own = {"accepts": accepts, "start_setback": given["setback"]}
    return geopro.LaneDesign(
        width=given.get("width", width),
        open_upstream=given.get("ends_after"),
        open_downstream=given.get("bay"),
        users=frozenset(lane.users) if lane.users else None,
        **own,
    )


def _check_widths(design: geopro.Design, found: Findings) -> None:
    for leg in design.junctions[0].legs:
        for side, lanes in (("lanes", leg.inbound), ("exit_lanes", leg.outbound)):
            for index, lane in enumerate(lanes):
                key: Key = ("approaches", leg.name, side, index)
                if lane.width < NARROWEST_LANE and lane.users != frozenset({"bicycle"}):
                    found.error(
                        (*key, "width"),
                        f"{found.show(LENGTH, lane.width)} is too narrow for motor vehicles.",
                        f"Make it at least {'8 ft' if found.system == 'us' else '2.44 m'}, "
                        'or give it users = ["bicycle"].',
                        [(*key, "users")],
                    )


def _key_of(problem: GeometryProblem, scenario: Scenario) -> Key:
    field = _OUR_KEYS.get(problem.field, problem.field)
    if problem.leg is None:
        if field in Geometry.model_fields:
            return ("geometry", field)
        return ("obstructions",) if field in ("obstructions", "outline") else ("approaches",)
    key: Key = ("approaches", problem.leg)
    if problem.lane is not None:
        side = _OUR_KEYS[problem.side or "inbound"]
        if getattr(scenario.approaches[problem.leg], side) is None:
            return (*key, side)
        return (*key, side, problem.lane - 1, field)
    return (*key, field) if field in Approach.model_fields else key


def _basis(problem: GeometryProblem) -> list[Key]:
    if problem.leg is None:
        return [("obstructions",), ("geometry",)]
    return [("approaches", problem.leg, key) for key in _SHAPE_KEYS]


def _reworded(sentence: str, found: Findings) -> str:
    for theirs, ours in _OUR_KEYS.items():
        if "_" in theirs:
            sentence = sentence.replace(theirs, ours)
    if found.system == "us":
        return sentence

    def in_metres(match: re.Match[str]) -> str:
        # geopro rounds to whole feet, so a long length has no tenths of a metre left in it.
        metres = LENGTH.from_us(float(match[1].replace(",", "")), "metric")
        return f"{round(metres, 0 if metres >= 100 else 1):,g} m"

    return re.sub(r"(\d[\d,]*(?:\.\d+)?) ft\b(?!/)", in_metres, sentence)
