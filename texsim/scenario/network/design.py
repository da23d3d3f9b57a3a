"""A scenario's legs, links and bypasses as a geopro design, in feet and seconds."""

from dataclasses import fields, replace
from typing import Any

import geopro
from geopro.layout import Point
from texsim.scenario.keys import Scenario
from texsim.scenario.keys.approach import Approach
from texsim.scenario.keys.lanes import TURNS, ExitLane, Lane
from texsim.scenario.network.alignment import aligned_legs
from texsim.scenario.network.description import Bypass, Link, Network
from texsim.scenario.network.turning import Turning, outward
from texsim.scenario.table_units import given_inside
from texsim.scenario.units import LENGTH, System

_SAME_KEYS = (Approach.model_fields.keys() & {each.name for each in fields(geopro.Leg)}) - {
    "bearing",
    "curve",
}
"""Keys of an approach that a geopro leg has under the same name."""


def design_of(scenario: Scenario, network: Network, turning: Turning) -> geopro.Design:
    system = scenario.units
    legs = {
        name: leg_design(name, leg, turning, system)
        for name, leg in aligned_legs(scenario, network, turning).items()
    }
    junctions = tuple(
        geopro.Junction(
            tuple(_at_junction(legs[name], network) for name in each.legs),
            each.centre,
            each.roundabout,
        )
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


def _point(point: Point, system: System) -> Point:
    return (LENGTH.to_inside(point[0], system), LENGTH.to_inside(point[1], system))


def leg_design(name: str, approach: Approach, turning: Turning, system: System) -> geopro.Leg:
    given = given_inside(approach, system)
    width = given["lane_width"]
    return geopro.Leg(
        name,
        outward(turning.bearings[name]),
        inbound=tuple(_lane(lane, width, turning, system) for lane in approach.lanes),
        outbound=tuple(_lane(lane, width, turning, system) for lane in turning.exits[name]),
        curve=geopro.Curve(**given_inside(approach.curve, system)) if approach.curve else None,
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
        own["island"] = lane.island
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
