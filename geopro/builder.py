"""From a design to a layout, step by step."""

from collections.abc import Iterable
from dataclasses import replace

from geopro.checks import structure_problems, value_problems
from geopro.conflicts import find_conflicts
from geopro.corners import junction_area
from geopro.design import Design, GeometryError, Problem
from geopro.faults import length_problems, obstruction_problems, overlap_problems
from geopro.layout import Layout, Road
from geopro.pairing import pair_lanes
from geopro.placement import place
from geopro.roads import RoadPlan, lay_road, plan_roads
from geopro.sight import sight_tables
from geopro.u_turns import with_free_u_turns


def build(design: Design) -> Layout:
    """Work out a design's roads, paths, conflict points and sight tables.

    Raises `GeometryError` with every problem that can be known. Overlaps, and whatever else
    depends on where the stop lines fall, are known only once the numbers and turns are sound.
    """
    problems = list(value_problems(design))
    if unclear := list(structure_problems(design)):
        raise GeometryError((*unclear, *problems))
    plans, rings = plan_roads(design)
    pairs, unserved = pair_lanes(design, plans)
    problems += unserved
    for index, plan in enumerate(plans):
        # A leg is as long wherever it is placed, but a link is not.
        if plan.entry is None:
            problems += length_problems(plan, lay_road(index, plan))
    _refuse(problems)

    roads, paths = place(plans, rings, pairs, design.options)
    for plan, road in zip(plans, roads, strict=True):
        if plan.entry:
            problems += length_problems(plan, road)
    problems += overlap_problems(plans, roads)
    if not problems:
        roads, paths = with_free_u_turns(design, _named(design, plans, roads), paths)
    problems += obstruction_problems(design.obstructions, roads, paths)
    _refuse(problems)

    return Layout(
        tuple(roads),
        tuple(paths),
        find_conflicts(paths, design.options),
        sight_tables(roads, design.obstructions),
        tuple(junction_area(ring) for ring in rings),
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
