"""From `[crosswalks]` to lines on the pavement, their phases and their pedestrians."""

import math

from geopro.layout import Layout, Point, Road
from texsim.control.checks import concurrent, protected_by, served_by
from texsim.control.plan import Phase, SignalPlan, all_phases
from texsim.problems import Key, listed, suggest
from texsim.scenario.findings import Findings
from texsim.scenario.keys import Scenario
from texsim.scenario.keys import crosswalks as keys
from texsim.scenario.keys.signal_paths import phase_key
from texsim.scenario.keys.traffic import Headway
from texsim.scenario.network.crosswalk_place import across, across_slip_lane, intrusion
from texsim.scenario.network.turning import TurningMovement
from texsim.scenario.resolve.traffic import headway_parameter
from texsim.scenario.site import Crosswalk
from texsim.scenario.units import LENGTH, VELOCITY

SPARE_IN_LANE = 1.7
"""ft between the side of a truck and the edge of its lane."""
CLEARANCE_SPEED = 3.5
"""ft/s: the walking speed for which the MUTCD has clearances timed."""


def crosswalks_of(
    scenario: Scenario,
    layout: Layout,
    movements: tuple[TurningMovement, ...],
    plan: SignalPlan | None,
    found: Findings,
) -> tuple[Crosswalk, ...]:
    legs = {name.casefold(): name for name in scenario.approaches}
    crosswalks = []
    for name, table in scenario.crosswalks.items():
        key: Key = ("crosswalks", name)
        leg = legs.get((table.leg or name).strip().casefold())
        roads = [road for road in layout.roads if road.leg == leg]
        if leg is None or not roads:
            remedy = suggest(table.leg or name, legs.values())
            found.error((*key, "leg"), f'there is no leg "{table.leg or name}".', remedy)
            continue
        # At a link's stop line, it also crosses the lanes that leave the junction.
        leaving = {movement.exit for movement in movements if movement.facing == leg}
        roads += [road for road in layout.roads if road.leg in leaving]
        width = LENGTH.to_inside(table.width, found.system)
        junction, ends = across(roads, width, layout)
        if table.slip_lane:
            roads = [road for road in roads if road.lanes[-1].branch]
            if not roads:
                remedy = "Remove it, or give the curb lane island = true."
                found.error((*key, "slip_lane"), f"{leg} has no slip lane.", remedy)
                continue
            ends = across_slip_lane(roads[0], width, layout)
        signalled = not table.slip_lane or scenario.approaches[leg].lanes[-1].control == "signal"
        phase = (
            _phase(key, table, leg, movements, plan, found) if signalled or table.phase else None
        )
        if plan and phase and table.drivers_yield and not table.slip_lane:
            _check_traffic(key, leg, phase, plan, movements, found)
            _check_clearance(name, math.dist(*ends), phase, found)
        if table.drivers_yield and table.volume and not table.slip_lane:
            _check_beside(key, roads, ends, width, layout, found)
        headway = table.headway or Headway()
        crosswalks.append(
            Crosswalk(
                name=name,
                junction=junction,
                ends=ends,
                width=width,
                phase=phase.number if phase else 0,
                volume=table.volume,
                distribution=headway.distribution,
                parameter=headway_parameter(
                    headway, table.volume, (*key, "headway"), found, "ped/h"
                ),
                walking_speed=VELOCITY.to_inside(table.walking_speed, found.system),
                drivers_yield=table.drivers_yield,
                roads=tuple(k for k, road in enumerate(layout.roads) if road in roads),
            )
        )
    return tuple(crosswalks)


def _phase(
    key: Key,
    table: keys.Crosswalk,
    leg: str,
    movements: tuple[TurningMovement, ...],
    plan: SignalPlan | None,
    found: Findings,
) -> Phase | None:
    key, basis = (*key, "phase"), [("signal",)]
    if plan is None:
        if table.phase:
            found.error(key, "there is no signal.", "Remove it, or add a [signal].", basis)
        return None
    phases = {phase.number: phase for phase in all_phases(plan)}
    if table.phase is None:
        rights = {
            k
            for k, movement in enumerate(movements)
            if movement.leg == leg and movement.turn == "R"
        }
        passing = {
            k
            for k, movement in enumerate(movements)
            if movement.turn == "T" and leg not in (movement.approach, movement.leg)
        }
        if not any(rights & served_by(p, plan) for p in phases.values()):
            # A right turn that has no signal still shows which traffic runs beside the crosswalk.
            turning = {movements[k].approach for k in rights}
            rights = {k for k in passing if movements[k].approach in turning}
        beside = [
            p for p in phases.values() if p.walk > 0 and (rights or passing) & served_by(p, plan)
        ]
        if not rights and not passing:
            # Mid-block, no traffic runs beside them.
            beside = [p for p in phases.values() if p.walk > 0]
        if len(beside) == 1:
            return beside[0]
        remedy = "Name the phase whose walk it uses, and give that a walk and a ped_clearance."
        found.error(key, "is missing.", remedy, basis)
    elif table.phase not in phases:
        fault = f"there is no phase {table.phase}."
        found.error(key, fault, f"Use {listed(sorted(phases))}.", basis)
    elif phases[table.phase].walk == 0:
        fault = f"phase {table.phase} has no walk, so nobody could cross."
        found.error(key, fault, "Give the phase a walk and a ped_clearance.", basis)
    else:
        return phases[table.phase]
    return None


def _check_traffic(
    key: Key,
    leg: str,
    phase: Phase,
    plan: SignalPlan,
    movements: tuple[TurningMovement, ...],
    found: Findings,
) -> None:
    """No through traffic, and no left-turn arrow, is let over the crosswalk during its walk."""
    for other in all_phases(plan):
        if other is not phase and not concurrent(plan, phase.number, other.number):
            continue
        for index in sorted(protected_by(other, plan)):
            movement = movements[index]
            fault = (
                f"phase {other.number} sends {movement.name} over the crosswalk during the walk of "
                f"phase {phase.number}."
            )
            if movement.turn == "T" and leg in (movement.approach, movement.leg):
                remedy = "Give the crosswalk the phase of the traffic that runs beside it."
                found.error((*key, "phase"), fault, remedy, [(*key, "phase")])
            elif movement.turn == "L" and leg == movement.leg:
                remedy = f"Its drivers will yield, but {movement.name} should then be permitted."
                found.warn((*key, "phase"), fault, remedy)


def _check_beside(
    key: Key,
    roads: list[Road],
    ends: tuple[Point, Point],
    width: float,
    layout: Layout,
    found: Findings,
) -> None:
    """A stop line that the user has placed can leave a crosswalk in the lanes beside it."""
    depth, path = intrusion(roads, ends, width, layout)
    if path is not None and depth > SPARE_IN_LANE:
        found.warn(
            key,
            f"reaches into the way of {layout.roads[path.source.road].leg}'s through traffic, "
            "which will stop for everyone on it.",
            f"Give approaches.{roads[0].leg} a larger setback, or neither setback nor stop_line.",
        )


def _check_clearance(name: str, length: float, phase: Phase, found: Findings) -> None:
    needed = length / CLEARANCE_SPEED - phase.yellow - phase.red
    if phase.ped_clearance < needed:
        found.warn(
            (*phase_key(phase.number), "ped_clearance"),
            f"{phase.ped_clearance:g} s, with the yellow and red, is too short to walk the "
            f"{found.show(LENGTH, length)} of crosswalk {name} at "
            f"{found.show(VELOCITY, CLEARANCE_SPEED)}.",
            f"Give it {math.ceil(needed)} s or more.",
        )
