"""From a scenario in the file's words to a `Site`, with every check that spans several keys."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from geopro.layout import Layout, Path
from texsim.control.plan import SignalPlan
from texsim.problems import Key, Problem, ScenarioError
from texsim.scenario.checks.classes import warn_unused_classes
from texsim.scenario.checks.controller import check_controller
from texsim.scenario.checks.signal import (
    SignalTraffic,
    check_conflicts,
    check_greens,
    check_yellows,
)
from texsim.scenario.checks.vehicle_fit import VehicleFit, check_dead_ends
from texsim.scenario.findings import Findings
from texsim.scenario.keys import Scenario
from texsim.scenario.network.alignment import aligned_legs
from texsim.scenario.network.description import Network
from texsim.scenario.network.geometry import layout_of
from texsim.scenario.network.junctions import turning_of
from texsim.scenario.network.routes import periods_by_turn, routes_of, through_movements
from texsim.scenario.network.turning import Turning, TurningMovement
from texsim.scenario.resolve.approaches import with_approach_values
from texsim.scenario.resolve.behavior import behavior_of, written_behavior
from texsim.scenario.resolve.builders import expand_signal, expand_site
from texsim.scenario.resolve.conflicts import thresholds_of
from texsim.scenario.resolve.connected import connection_of
from texsim.scenario.resolve.controls import controls_of, default_control, turns_on_red
from texsim.scenario.resolve.crosswalks import crosswalks_of
from texsim.scenario.resolve.emissions import emitters_of, written_emissions
from texsim.scenario.resolve.fleet import Fleet, fleet_of
from texsim.scenario.resolve.route_traffic import RouteDemand
from texsim.scenario.resolve.safety import script_of
from texsim.scenario.resolve.signal.detectors import detectors_of, has_stop_line_zones
from texsim.scenario.resolve.signal.phase import with_maximums
from texsim.scenario.resolve.signal.plan import overlaps_of, phases_of, plan_of, rings_of
from texsim.scenario.resolve.signal.schedule import preemptions_of
from texsim.scenario.resolve.traffic import Demand, traffic_defaults
from texsim.scenario.site import Approach, Movement, Period, Site, Zone

REMEMBERED = 32
"""Scenarios whose outcome is kept, so that asking again does not rebuild the geometry."""


@dataclass(frozen=True)
class Resolution:
    site: Site | None
    """None if anything is wrong."""
    errors: tuple[Problem, ...]
    warnings: tuple[Problem, ...]
    turning: Turning
    fleet: Fleet
    scenario: Scenario
    """With the approaches and the signal that its builder adds."""
    network: Network


_outcomes: dict[str, Resolution] = {}


def resolve(scenario: Scenario) -> Site:
    """The scenario in feet, seconds and indices. Raises `ScenarioError` if it cannot run."""
    outcome = examine(scenario)
    if outcome.site is None:
        raise ScenarioError(scenario.name, outcome.errors)
    return outcome.site


def warnings_of(scenario: Scenario) -> list[str]:
    """What is allowed but may not be meant, each with its key and a remedy."""
    return list(dict.fromkeys(warning.describe() for warning in examine(scenario).warnings))


def resolved(scenario: Scenario) -> dict[str, Any]:
    """The scenario for JSON, in its own keys and units, with every default filled in.

    A lane or a period still takes from its approach what it does not give itself.
    """
    site, outcome = resolve(scenario), examine(scenario)
    scenario = outcome.scenario
    approaches = {
        name: approach.model_copy(
            update=traffic_defaults(approach, scenario.units)
            | {
                "bearing": outcome.turning.bearings[name],
                "exit_lanes": outcome.turning.exits[name],
                "exit_speed_limit": approach.exit_speed_limit or approach.speed_limit,
                "control": default_control(scenario, name),
            }
        )
        for name, approach in aligned_legs(scenario, outcome.network, outcome.turning).items()
    }
    signal = scenario.signal and scenario.signal.model_copy(
        update={
            "rings": rings_of(scenario.signal),
            "phases": with_maximums(scenario.signal),
            "stop_line_zones": has_stop_line_zones(scenario.signal),
        }
    )
    filled = scenario.model_copy(update={"approaches": approaches, "signal": signal})
    dumped = filled.model_dump(mode="json", exclude_none=True)
    return (
        dumped
        | {"approaches": outcome.network.as_in_a_file(dumped["approaches"])}
        | {"behavior": written_behavior(site.behavior, scenario.units)}
        | outcome.fleet.written(scenario.units)
        | written_emissions(scenario.emissions, site)
    )


def examine(scenario: Scenario, unreadable: Iterable[Key] = ()) -> Resolution:
    """Run every check. `unreadable` are keys whose values were refused and stood in for."""
    if unreadable:
        return _examine(scenario, Findings(scenario.units, unreadable))
    content = scenario.model_dump_json()
    outcome = _outcomes.get(content) or _examine(scenario, Findings(scenario.units))
    if len(_outcomes) >= REMEMBERED:
        _outcomes.clear()
    _outcomes[content] = outcome
    return outcome


def _examine(scenario: Scenario, found: Findings) -> Resolution:
    rules = behavior_of(scenario.behavior, found)
    fleet = fleet_of(scenario, found)
    scenario, network = expand_site(scenario, found)
    turning = turning_of(scenario, network, found)
    layout = layout_of(scenario, network, turning, found)
    paths = _paths_by_legs(layout) if layout else {}
    movements = tuple(
        w for w in turning.movements if layout is None or (w.approach, w.exit) in paths
    )
    scenario = expand_signal(scenario, movements, found)
    run = scenario.run
    routes = routes_of(network, movements)
    demand = (
        partial(RouteDemand, routes=routes, network=network)
        if len(network.junctions) > 1
        else Demand
    )
    periods = {
        name: demand(name, each, turning, movements, fleet, found).periods(
            run.warmup, run.warmup + run.duration
        )
        for name, each in scenario.approaches.items()
    }
    controls = {name: controls_of(scenario, name, found) for name in scenario.approaches}
    using = periods_by_turn(periods, routes)
    busy = frozenset(using)
    if not busy:
        found.warn(("approaches",), "there is no traffic.", "Give some approach a volume.")
    plan, zones = _signal(
        scenario, turning, SignalTraffic(movements, controls, busy), layout, found
    )
    site = None
    if layout is not None:
        check_dead_ends(layout, found)
        roads = {r.leg: k for k, r in enumerate(layout.roads) if r.to_junction is not None}
        turns = _movements(movements, using, layout, network, fleet, found)
        approaches = tuple(
            Approach(
                name,
                road,
                controls[name],
                turns_on_red(scenario, name, movements, found),
                periods[name],
            )
            for name, road in roads.items()
        )
        site = Site(
            name=scenario.name,
            units=scenario.units,
            warmup=run.warmup,
            duration=run.duration,
            step=run.step,
            demand_variation=run.demand_variation / 100.0,
            behavior=rules,
            layout=layout,
            approaches=approaches,
            movements=turns + through_movements(routes, turns),
            vehicle_classes=fleet.vehicles,
            driver_classes=fleet.drivers,
            signal=plan,
            zones=zones,
            preemptions=preemptions_of(scenario.signal, scenario.connected is not None, found)
            if plan and scenario.signal
            else (),
            crosswalks=crosswalks_of(scenario, layout, movements, plan, found),
            conflicts=thresholds_of(scenario, found),
            freeway_between=network.freeway_between,
        )
        site = with_approach_values(site, scenario, turning, movements, found)
        if scenario.connected is not None:
            signalled = scenario.signal is not None and (plan is not None or bool(found.errors))
            site = replace(site, connected=connection_of(scenario.connected, signalled, found))
        site = replace(site, script=script_of(scenario, site, found))
        site = replace(site, emitters=emitters_of(scenario.emissions, site, found))
        warn_unused_classes(site, found)
    site = None if found.errors or found.unreadable else site
    return Resolution(
        site, tuple(found.errors), tuple(found.warnings), turning, fleet, scenario, network
    )


def _paths_by_legs(layout: Layout) -> dict[tuple[str, str], list[Path]]:
    paths: dict[tuple[str, str], list[Path]] = {}
    for path in layout.paths:
        legs = (layout.roads[path.source.road].leg, layout.roads[path.target.road].leg)
        paths.setdefault(legs, []).append(path)
    return paths


def _movements(
    movements: tuple[TurningMovement, ...],
    using: dict[int, list[Period]],
    layout: Layout,
    network: Network,
    fleet: Fleet,
    found: Findings,
) -> tuple[Movement, ...]:
    inbound = [road.leg for road in layout.roads if road.to_junction is not None]
    by_legs = _paths_by_legs(layout)
    built = []
    for index, movement in enumerate(movements):
        paths = by_legs[movement.approach, movement.exit]
        unfit = VehicleFit(
            movement, paths, layout, fleet.vehicles, using.get(index, []), found, network=network
        ).unfit()
        route = (paths[0].source.road, paths[0].target.road)
        built.append(
            Movement(movement.name, inbound.index(movement.approach), movement.turn, route, unfit)
        )
    return tuple(built)


def _signal(
    scenario: Scenario,
    turning: Turning,
    traffic: SignalTraffic,
    layout: Layout | None,
    found: Findings,
) -> tuple[SignalPlan | None, tuple[Zone, ...]]:
    if scenario.signal is None:
        return None, ()
    phases = phases_of(scenario.signal, turning, traffic.movements, found)
    overlaps = overlaps_of(scenario.signal, turning, traffic.movements, found)
    check_greens(phases, overlaps, traffic, found)
    plan = plan_of(scenario.signal, phases, overlaps, found)
    if not any(map(traffic.obeys, traffic.movements)):
        remedy = 'Remove it, or give an approach control = "signal".'
        found.warn(("signal",), "controls no lane, and is not run.", remedy)
        return None, ()
    check_yellows(phases, traffic, found)
    if plan is None or layout is None:
        return plan, ()
    check_conflicts(plan, layout, traffic, found)
    detectors, zones = detectors_of(scenario.signal, plan, layout, traffic, found)
    plan = replace(plan, detectors=detectors)
    grades = {name: leg.grade for name, leg in scenario.approaches.items()}
    check_controller(plan, layout, traffic, grades, found)
    return plan, zones
