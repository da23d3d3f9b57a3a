"""The turns of a site's trucks and buses: how wide each swings, and which it keeps out of."""

from collections import defaultdict
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import TYPE_CHECKING

from geopro.layout import Path
from texsim.scenario.built_in_classes import VEHICLES
from texsim.scenario.checks.corners import Corners, rig_of
from texsim.scenario.checks.vehicle_fit import swings_wide
from texsim.scenario.findings import Findings
from texsim.scenario.keys import Scenario
from texsim.scenario.keys.traffic import Traffic
from texsim.scenario.lane_access import admits, paths_reached
from texsim.scenario.resolve.traffic import HEAVY
from texsim.scenario.site import Site, Swing, VehicleClass

if TYPE_CHECKING:
    from geopro.swept.turns import SweptTurn

Route = tuple[int, ...]


def with_swings(site: Site, corners: Corners, found: Findings) -> Site:
    """A class that the scenario asks for by name makes every turn, over the curb if it must. The
    trucks that come only of `heavy` keep to the turns that have room for them, and only the
    shortest of those will take the whole street."""
    named = _named_classes(corners.scenario, site)
    places = {path: index for index, path in enumerate(site.layout.paths)}
    swings: dict[tuple[int, int], Swing] = {}
    cramped: set[tuple[Path, int]] = set()
    avoided: dict[Route, set[int]] = defaultdict(set)
    for route, kinds in _long_traffic(site).items():
        shortest = min(site.vehicle_classes[kind].length for kind in kinds)
        squeezed = []
        for kind in sorted(kinds):
            vehicle = site.vehicle_classes[kind]
            paths = [path for path in _paths_for(site, route, vehicle) if path.radius]
            turns = [corners.room.turn(rig_of(vehicle), path) for path in paths]
            roomy = [turn for turn in turns if turn.fits]
            if roomy and _has_choice(site, route, vehicle, roomy):
                cramped |= {(turn.path, kind) for turn in turns if not turn.fits}
                turns = roomy
            elif len(roomy) < len(turns):
                if kind in named or vehicle.length == shortest:
                    turns = [corners.room.widest_turn(rig_of(vehicle), path) for path in paths]
                if kind in named:
                    squeezed.append(vehicle)
                elif not all(turn.fits for turn in turns):
                    avoided[route].add(kind)
                    turns = roomy
            for turn in turns:
                track = turn.track[: turn.rejoined + 1]
                swings[places[turn.path], kind] = Swing(track, turn.rejoins_at, turn.swing)
        movement = next(each for each in site.movements if each.route == route)
        if squeezed:
            found.warnings.append(corners.too_tight(movement, squeezed))
        elif avoided[route] == kinds and _asks_for_trucks(corners.scenario):
            smallest = min((site.vehicle_classes[k] for k in sorted(kinds)), key=lambda v: v.length)
            found.warnings.append(corners.without_trucks(movement, smallest))
    movements = tuple(
        replace(m, avoided_by=frozenset().union(*(avoided[part] for part in pairwise(m.route))))
        for m in site.movements
    )
    return replace(site, movements=movements, swings=swings, cramped=frozenset(cramped))


def _long_traffic(site: Site) -> dict[Route, set[int]]:
    """For each turn at a stop line, the long classes among its traffic."""
    trips = {(each.movement, each.vehicle_class) for each in site.script.specials}
    for period in (period for each in site.approaches for period in each.periods):
        for index in period.volumes:
            trips |= {(index, kind) for kind, share in enumerate(period.mix_of(index)) if share}
    traffic: dict[Route, set[int]] = defaultdict(set)
    for index, kind in sorted(trips):
        movement = site.movements[index]
        if swings_wide(site.vehicle_classes[kind]) and kind not in movement.unfit:
            for route in pairwise(movement.route):
                traffic[route].add(kind)
    return traffic


def _traffic_tables(scenario: Scenario) -> list[Traffic]:
    return [table for leg in scenario.approaches.values() for table in (leg, *leg.periods)]


def _asks_for_trucks(scenario: Scenario) -> bool:
    """A default that is written out, as in a results file, asks for nothing."""
    tables = _traffic_tables(scenario)
    return any(table.heavy not in (None, 0.0, HEAVY) or table.heavy_by_turn for table in tables)


def _named_classes(scenario: Scenario, site: Site) -> set[int]:
    tables = _traffic_tables(scenario)
    names = {name for table in tables for name, share in (table.mix or {}).items() if share}
    usual = {name: vehicle.share for name, vehicle in VEHICLES.items()}
    classes = scenario.vehicle_classes.items()
    names |= {name for name, table in classes if table.share and table.share != usual.get(name)}
    kinds = {index for index, each in enumerate(site.vehicle_classes) if each.name in names}
    return kinds | {each.vehicle_class for each in site.script.specials}


def _paths_for(site: Site, route: Route, vehicle: VehicleClass) -> list[Path]:
    return [
        path
        for path in site.layout.paths
        if (path.source.road, path.target.road) == route
        and all(admits(site.layout, vehicle.type, lane) for lane in (path.source, path.target))
    ]


def _has_choice(site: Site, route: Route, vehicle: VehicleClass, turns: list["SweptTurn"]) -> bool:
    """Whether drivers can always get to one of these. Between junctions they may lack the room."""
    source, target = (site.layout.roads[index] for index in route)
    if source.from_junction is not None or target.to_junction is not None:
        return False
    paths, allowed = [turn.path for turn in turns], partial(admits, site.layout, vehicle.type)
    return bool(paths_reached(site.layout, paths, source.lanes, allowed))
