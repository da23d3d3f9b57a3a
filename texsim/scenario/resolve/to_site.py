"""From a scenario in the file's words to a `Site`, with every check that spans several keys."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from texsim.problems import Key, Problem, ScenarioError, grouped, itemised
from texsim.scenario.checks.classes import (
    check_fleet_size,
    warn_refitted_drivers,
    warn_unused_classes,
)
from texsim.scenario.checks.corners import Corners
from texsim.scenario.checks.curves import check_curves
from texsim.scenario.checks.preempts import check_callers
from texsim.scenario.checks.sight_distance import check_sight_distance
from texsim.scenario.checks.signal import (
    SignalTraffic,
)
from texsim.scenario.checks.vehicle_fit import check_dead_ends
from texsim.scenario.findings import Findings
from texsim.scenario.keys import Scenario
from texsim.scenario.left_hand import (
    check_lane_order,
    mirrored_key,
    mirrored_problem,
    mirrored_scenario,
    mirrored_turning,
)
from texsim.scenario.network.alignment import aligned_legs
from texsim.scenario.network.description import Network
from texsim.scenario.network.geometry import layout_of
from texsim.scenario.network.junctions import turning_of
from texsim.scenario.network.routes import periods_by_turn, routes_of, through_movements
from texsim.scenario.network.turning import Turning
from texsim.scenario.resolve.approaches import with_approach_values
from texsim.scenario.resolve.behavior import behavior_of, written_behavior
from texsim.scenario.resolve.builders import expand_signal, expand_site
from texsim.scenario.resolve.conflicts import thresholds_of
from texsim.scenario.resolve.connected import connection_of
from texsim.scenario.resolve.controls import controls_of, default_control, turns_on_red
from texsim.scenario.resolve.crosswalks import crosswalks_of
from texsim.scenario.resolve.emissions import emitters_of, written_emissions
from texsim.scenario.resolve.fleet import Fleet, fleet_of
from texsim.scenario.resolve.movements import movements_of, paths_by_legs
from texsim.scenario.resolve.peaking import with_peak_hour_factor
from texsim.scenario.resolve.roundabout import warn_added_lanes
from texsim.scenario.resolve.route_traffic import RouteDemand
from texsim.scenario.resolve.safety import script_of
from texsim.scenario.resolve.signal.build import signal_of
from texsim.scenario.resolve.signal.detectors import has_stop_line_zones
from texsim.scenario.resolve.signal.flashers import flashers_of
from texsim.scenario.resolve.signal.phase import with_maximums
from texsim.scenario.resolve.signal.plan import rings_of
from texsim.scenario.resolve.signal.schedule import preemptions_of
from texsim.scenario.resolve.slip_lanes import with_slip_crosswalks
from texsim.scenario.resolve.standard.phasing import is_standard, with_implied_signal
from texsim.scenario.resolve.standard.timing import with_standard_times
from texsim.scenario.resolve.swings import with_swings
from texsim.scenario.resolve.traffic import Demand, traffic_defaults
from texsim.scenario.site import Approach, Site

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
    drawable: Site | None
    """The site even if it has errors, so long as its roads could be laid out. Not to be run."""


_outcomes: dict[str, Resolution] = {}


def resolve(scenario: Scenario) -> Site:
    """The scenario in feet, seconds and indices. Raises `ScenarioError` if it cannot run."""
    outcome = examine(scenario)
    if outcome.site is None:
        raise ScenarioError(scenario.name, outcome.errors)
    return outcome.site


def corners_of(scenario: Scenario) -> Corners:
    """Raises `ScenarioError` if it cannot run."""
    site, outcome = resolve(scenario), examine(scenario)
    turning = mirrored_turning(outcome.turning, site.mirror)
    return Corners(mirrored_scenario(outcome.scenario), outcome.network, turning, site.layout)


def warnings_of(scenario: Scenario) -> list[str]:
    """What is allowed but may not be meant, each with its key and a remedy."""
    return itemised(examine(scenario).warnings)


def brief_warnings(*scenarios: Scenario) -> list[str]:
    """The same, with those of one kind told once."""
    return grouped(warning for each in scenarios for warning in examine(each).warnings)


def resolved(scenario: Scenario) -> dict[str, Any]:
    """The scenario for JSON, in its own keys and units, with every default filled in.

    A lane or a period still takes from its approach what it does not give itself.
    """
    return filled_in(resolve(scenario), examine(scenario))


def filled_in(site: Site, outcome: Resolution) -> dict[str, Any]:
    """What `resolved` gives, for a scenario that is already examined."""
    scenario = mirrored_scenario(outcome.scenario)
    turning = mirrored_turning(outcome.turning, scenario.mirror)
    approaches = {
        name: approach.model_copy(
            update=traffic_defaults(approach, scenario.units)
            | {
                "bearing": turning.bearings[name],
                "exit_lanes": turning.exits[name],
                "exit_speed_limit": approach.exit_speed_limit or approach.speed_limit,
                "control": default_control(scenario, name),
            }
        )
        for name, approach in aligned_legs(scenario, outcome.network, turning).items()
    }
    signal = scenario.signal and scenario.signal.model_copy(
        update={
            "rings": rings_of(scenario.signal),
            "phases": with_maximums(scenario.signal),
            "stop_line_zones": has_stop_line_zones(scenario.signal),
        }
    )
    filled = scenario.model_copy(update={"approaches": approaches, "signal": signal})
    dumped = mirrored_scenario(filled).model_dump(mode="json", exclude_none=True)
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
        return _examine_twin(scenario, unreadable)
    content = scenario.model_dump_json()
    outcome = _outcomes.get(content) or _examine_twin(scenario, ())
    if len(_outcomes) >= REMEMBERED:
        _outcomes.clear()
    _outcomes[content] = outcome
    return outcome


def sketch(scenario: Scenario, unreadable: Iterable[Key] = ()) -> Resolution:
    """As `examine`, less the trucks' swept paths, which take most of its time. Not to be run."""
    return _examine_twin(scenario, unreadable, swept=False)


def _examine_twin(scenario: Scenario, unreadable: Iterable[Key], swept: bool = True) -> Resolution:
    """The site is the right-hand twin of the scenario. All else is in the user's own terms."""
    mirror = scenario.mirror
    found = Findings(scenario.units, (mirrored_key(key, mirror) for key in unreadable))
    keeping_right = mirrored_scenario(scenario)
    check_lane_order(keeping_right, found)
    twin = _examine(keeping_right, found, swept)
    return replace(
        twin,
        errors=tuple(mirrored_problem(each, mirror) for each in twin.errors),
        warnings=tuple(mirrored_problem(each, mirror) for each in twin.warnings),
        turning=mirrored_turning(twin.turning, mirror),
        scenario=mirrored_scenario(twin.scenario),
    )


def _examine(scenario: Scenario, found: Findings, swept: bool) -> Resolution:
    outcome = _build(scenario, found, swept)
    if not (outcome.site and outcome.site.signal and is_standard(with_implied_signal(scenario))):
        return outcome
    # Standard times need the widths and the flows, so the site is built again with them.
    given = scenario.signal.phases if scenario.signal else {}
    timed = with_standard_times(outcome.scenario, given, outcome.site)
    again = _build(timed, Findings(scenario.units), swept)
    of_phasing = [each for each in outcome.warnings if each.key[-1:] == ("left_turn",)]
    return replace(again, warnings=(*of_phasing, *again.warnings))


def _build(scenario: Scenario, found: Findings, swept: bool) -> Resolution:
    rules = behavior_of(scenario.behavior, found)
    fleet = fleet_of(scenario, found)
    scenario, network = expand_site(scenario, found)
    turning = turning_of(scenario, network, found)
    layout = layout_of(scenario, network, turning, found)
    paths = paths_by_legs(layout) if layout else {}
    movements = tuple(
        w for w in turning.movements if layout is None or (w.approach, w.exit) in paths
    )
    scenario = with_slip_crosswalks(expand_signal(scenario, turning, movements, found), movements)
    run = scenario.run
    routes = routes_of(network, movements, scenario.mirror)
    demand = (
        partial(RouteDemand, routes=routes, network=network)
        if len(network.junctions) > 1
        else Demand
    )
    growth = 1.0 + (scenario.demand.growth if scenario.demand else 0.0) / 100.0
    periods = {
        name: demand(name, each, turning, movements, fleet, found, growth).periods(
            run.warmup, run.warmup + run.duration
        )
        for name, each in scenario.approaches.items()
    }
    periods = with_peak_hour_factor(periods, scenario, found)
    controls = {name: controls_of(scenario, name, found) for name in scenario.approaches}
    using = periods_by_turn(periods, routes)
    busy = frozenset(using)
    if not busy:
        found.warn(("approaches",), "there is no traffic.", "Give some approach a volume.")
    plan, zones = signal_of(
        scenario, turning, SignalTraffic(movements, controls, busy), layout, found
    )
    site = None
    if layout is not None:
        check_dead_ends(layout, found)
        warn_added_lanes(layout, network, found)
        roads = {r.leg: k for k, r in enumerate(layout.roads) if r.to_junction is not None}
        turns = movements_of(
            movements, using, layout, network, fleet, found, by_axles=rules.tracks_by_axles
        )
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
            ssam_pedestrians=bool(scenario.conflicts and scenario.conflicts.ssam_pedestrians),
            freeway_between=network.freeway_between,
        )
        site = with_approach_values(site, scenario, turning, movements, found)
        if scenario.connected is not None:
            signalled = scenario.signal is not None and (plan is not None or bool(found.errors))
            site = replace(site, connected=connection_of(scenario.connected, signalled, found))
        flashers = tuple(flashers_of(site, found))
        site = replace(site, script=script_of(scenario, site, found), flashers=flashers)
        site = replace(site, emitters=emitters_of(scenario.emissions, site, found))
        check_callers(site, found)
        check_sight_distance(site, found)
        check_curves(scenario, site, found)
        check_fleet_size(site, found)
        if swept and rules.tracks_by_axles and not found.errors:
            site = with_swings(site, Corners(scenario, network, turning, layout), found)
        warn_unused_classes(site, found)
        warn_refitted_drivers(site, found)
    sound = None if found.errors or found.unreadable else site
    return Resolution(
        sound, tuple(found.errors), tuple(found.warnings), turning, fleet, scenario, network, site
    )
