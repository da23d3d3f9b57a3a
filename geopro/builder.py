"""From a design to a layout, step by step."""

from collections.abc import Iterable
from dataclasses import replace

from geopro.axes import with_curves
from geopro.checks import structure_problems, value_problems
from geopro.conflicts import find_conflicts
from geopro.corners import junction_area
from geopro.design import Design, GeometryError, Problem
from geopro.faults import curve_problems, length_problems, obstruction_problems, overlap_problems
from geopro.layout import Layout, Road
from geopro.pairing import pair_lanes
from geopro.placement import place
from geopro.roads import RoadPlan, lay_road, plan_roads
from geopro.roundabout.circulation import conflicts_round
from geopro.roundabout.placement import place_roundabout
from geopro.sight import sight_tables
from geopro.slip_lanes import with_slip_lanes, without_slip_lanes
from geopro.u_turns import with_free_u_turns


def build(design: Design) -> Layout:
    """Work out a design's roads, paths, conflict points and sight tables.

    Raises `GeometryError` with every problem that can be known. Overlaps, and whatever else
    depends on where the stop lines fall, are known only once the numbers and turns are sound.
    """
    problems = list(value_problems(design))
    if unclear := list(structure_problems(design)):
        raise GeometryError((*unclear, *problems))
    if problems and any(
        lane.island for j in design.junctions for x in j.legs for lane in x.inbound
    ):
        _refuse(problems)
    design, slips = without_slip_lanes(design)
    plans, rings = plan_roads(design)
    pairs, unserved = pair_lanes(design, plans)
    problems += unserved
    for index, plan in enumerate(plans):
        # A leg is as long wherever it is placed, but a link is not.
        if plan.entry is None:
            problems += length_problems(plan, lay_road(index, plan))
    _refuse(problems)

    roundabout = design.junctions[0].roundabout
    if roundabout:
        roads, paths, area = place_roundabout(roundabout, plans, rings[0], pairs)
        areas = [area]
    else:
        roads, paths = place(plans, rings, pairs, design.options)
        areas = [junction_area(ring, {slip.source.name for slip in slips}) for ring in rings]
    for plan, road in zip(plans, roads, strict=True):
        if plan.entry:
            problems += length_problems(plan, road)
    problems += overlap_problems(plans, roads)
    if not problems:
        roads, paths = with_slip_lanes(slips, roads, paths)
        roads = with_curves(plans, roads)
        problems += curve_problems(plans, roads)
        roads, paths = with_free_u_turns(design, _named(design, plans, roads), paths)
    problems += obstruction_problems(design.obstructions, roads, paths)
    _refuse(problems)

    return Layout(
        tuple(roads),
        tuple(paths),
        conflicts_round(paths, areas[0].centre)
        if roundabout
        else find_conflicts(paths, design.options),
        sight_tables(roads, design.obstructions),
        tuple(areas),
        design.obstructions,
    )


def _named(design: Design, plans: list[RoadPlan], roads: list[Road]) -> list[Road]:
    backward = {link.name: link.backward_name or link.name for link in design.all_links}
    return [
        replace(road, leg=backward[road.leg]) if plan.side == "backward" else road
        for plan, road in zip(plans, roads, strict=True)
    ]


def _refuse(problems: Iterable[Problem]) -> None:
    if distinct := tuple(dict.fromkeys(problems)):
        raise GeometryError(distinct)
