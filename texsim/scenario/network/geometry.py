"""Handing a scenario's legs to geopro, and putting its complaints in the file's own keys."""

import re
from dataclasses import fields, replace
from typing import Any

import geopro
from geopro.design import Problem as GeometryProblem
from geopro.layout import Layout, Point
from texsim.problems import Key
from texsim.scenario.findings import ANY, Findings
from texsim.scenario.keys import Geometry, Scenario
from texsim.scenario.keys.approach import Approach
from texsim.scenario.keys.free_u_turn import FreeUTurn
from texsim.scenario.keys.lanes import TURNS, ExitLane, Lane
from texsim.scenario.keys.traffic import Traffic
from texsim.scenario.network.alignment import aligned_legs
from texsim.scenario.network.description import Bypass, Link, Network
from texsim.scenario.network.turning import DIRECTIONS, Turning, outward
from texsim.scenario.table_units import given_inside
from texsim.scenario.units import LENGTH, System

NARROWEST_LANE = 8.0
"""ft, unless it is for bicycles only."""

_SAME_KEYS = (Approach.model_fields.keys() & {each.name for each in fields(geopro.Leg)}) - {
    "bearing"
}
"""Keys of an approach that a geopro leg has under the same name."""
_OUR_KEYS = {
    "inbound": "lanes",
    "outbound": "exit_lanes",
    "forward": "lanes",
    "backward": "lanes",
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


def _design(scenario: Scenario, network: Network, turning: Turning) -> geopro.Design:
    system = scenario.units
    legs = {
        name: _leg(name, leg, turning, system)
        for name, leg in aligned_legs(scenario, network, turning).items()
    }
    junctions = tuple(
        geopro.Junction(tuple(_at_junction(legs[name], network) for name in each.legs), each.centre)
        for each in network.junctions
    )
    obstructions = tuple(
        geopro.Obstruction(tuple(_point(point, system) for point in outline), each.name)
        for each in scenario.obstructions
        if (outline := (each.point,) if each.point else each.polygon)
    )
    return geopro.Design(
        junctions,
        links=tuple(_link(link, legs, scenario, network) for link in network.links),
        free_u_turns=tuple(
            _roadway(bypass, bypass.target, legs[bypass.source], system)
            for bypass in network.bypasses
            if bypass.target
        ),
        obstructions=obstructions,
        options=geopro.Options(**given_inside(scenario.geometry, system)),
    )


def _at_junction(leg: geopro.Leg, network: Network) -> geopro.Leg:
    """geopro adds the lane to a bypass itself, and has one name for both directions of a link."""
    names = {link.backward: link.forward for link in network.links if link.backward != leg.name}
    bypassing = {bypass.lane for bypass in network.bypasses_from(leg.name)}
    lanes = tuple(
        replace(lane, turns=tuple(names.get(word, word) for word in lane.turns))
        for index, lane in enumerate(leg.inbound)
        if index not in bypassing
    )
    return replace(leg, inbound=lanes)


def _link(
    link: Link, legs: dict[str, geopro.Leg], scenario: Scenario, network: Network
) -> geopro.Link:
    forward, backward = legs[link.forward], legs[link.backward or link.forward]
    return geopro.Link(
        link.forward,
        forward=_link_lanes(forward, scenario, network),
        backward=_link_lanes(backward, scenario, network) if link.backward else (),
        speed_limit=forward.speed_limit,
        backward_speed_limit=backward.speed_limit,
        median=link.median,
        curb_radii=(backward.curb_radius, forward.curb_radius),
        straight_limit=forward.straight_limit,
        u_turn_limit=forward.u_turn_limit,
        backward_name=link.backward,
        junctions=link.junctions,
    )


def _link_lanes(
    leg: geopro.Leg, scenario: Scenario, network: Network
) -> tuple[geopro.LaneDesign, ...]:
    given = scenario.approaches[leg.name].lanes
    lanes = tuple(
        replace(
            lane,
            accepts=None if own.accepts in (None, "".join(TURNS)) else tuple(own.accepts or ""),
            stop_setback=lane.stop_setback + leg.setback,
            start_setback=LENGTH.to_inside(own.start_setback or 0.0, scenario.units),
        )
        for lane, own in zip(leg.inbound, given, strict=True)
    )
    return _at_junction(replace(leg, inbound=lanes), network).inbound


def _roadway(bypass: Bypass, target: str, source: geopro.Leg, system: System) -> geopro.FreeUTurn:
    bay, shape = source.inbound[bypass.lane], given_inside(bypass.shape, system)
    del shape["control"]
    return geopro.FreeUTurn(
        bypass.name,
        source.name,
        target,
        bay.width,
        bay=bay.open_downstream,
        users=bay.users,
        **shape,
    )


def layout_of(
    scenario: Scenario, network: Network, turning: Turning, found: Findings
) -> Layout | None:
    """The built geometry, or None if there is an error to show why not."""
    design = _design(scenario, network, turning)
    _check_widths(scenario, turning, found)
    for index, obstruction in enumerate(scenario.obstructions):
        if (obstruction.point is None) == (obstruction.polygon is None):
            found.error(
                ("obstructions", index),
                "an obstruction is either a point or a polygon.",
                "Give one of them, such as point = [40, -35].",
            )
    if found.doubts([*DIRECTIONS, *network.keys, ("approaches", ANY, "lanes", ANY, "turns")]):
        return None
    try:
        return geopro.build(design)
    except geopro.GeometryError as error:
        reports = [(problem, _key_of(problem, scenario, network)) for problem in error.problems]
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


def _check_widths(scenario: Scenario, turning: Turning, found: Findings) -> None:
    for name, approach in scenario.approaches.items():
        leg = _leg(name, approach, turning, scenario.units)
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


def _key_of(problem: GeometryProblem, scenario: Scenario, network: Network) -> Key:
    field = _OUR_KEYS.get(problem.field, problem.field)
    if field == "centre":
        return network.spacing_key
    for bypass in network.bypasses:
        source: Key = ("approaches", bypass.source)
        if problem.leg == bypass.name and field in FreeUTurn.model_fields:
            return (*source, "free_u_turn", field)
        if problem.leg == bypass.name:
            return (*source, "lanes", bypass.lane, field if field == "bay" else "turns")
        # geopro numbers the lanes without the one that leads to the bypass.
        own = problem.leg == bypass.source and problem.side == "inbound"
        if own and problem.lane and problem.lane > bypass.lane:
            problem = replace(problem, lane=problem.lane + 1)
    if problem.side == "backward":
        backward = next(link.backward for link in network.links if link.forward == problem.leg)
        problem = replace(problem, leg=backward)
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
