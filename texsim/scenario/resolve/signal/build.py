"""The whole signal: its plan and its detectors' zones, checked against the traffic."""

from dataclasses import replace

from geopro.layout import Layout
from texsim.control.plan import SignalPlan
from texsim.scenario.checks.controller import check_controller
from texsim.scenario.checks.signal import (
    SignalTraffic,
    check_conflicts,
    check_greens,
    check_yellows,
)
from texsim.scenario.findings import Findings
from texsim.scenario.keys import Scenario
from texsim.scenario.network.turning import Turning
from texsim.scenario.resolve.signal.detectors import detectors_of
from texsim.scenario.resolve.signal.plan import overlaps_of, phases_of, plan_of
from texsim.scenario.site import Zone


def signal_of(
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
