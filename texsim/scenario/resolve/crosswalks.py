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
from texsim.scenario.network.turning import TurningMovement
from texsim.scenario.resolve.traffic import headway_parameter
from texsim.scenario.site import Crosswalk
from texsim.scenario.units import LENGTH, VELOCITY

FROM_THE_LINE = 4.0
"""ft between the stop line and the crosswalk, the least that the MUTCD advises."""
WIDEST_FLARE = 20.0
"""ft beyond the lanes within which a curb return is looked for."""
HALF_A_TRUCK = 4.3
"""ft from the middle of a path to the side of what passes along it."""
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
        junction, ends = _across(roads, width, layout)
        phase = _phase(key, table, leg, movements, plan, found)
        if plan and phase and table.drivers_yield:
            _check_traffic(key, leg, phase, plan, movements, found)
            _check_clearance(name, math.dist(*ends), phase, found)
        if table.drivers_yield and table.volume:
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
            )
        )
    return tuple(crosswalks)


def _across(roads: list[Road], width: float, layout: Layout) -> tuple[int, tuple[Point, Point]]:
    """The junction and the two ends of a line across a leg, square to it and from curb to curb."""
    road = max(roads, key=lambda road: road.to_junction is not None)
    inside = FROM_THE_LINE + 0.5 * width
    if road.to_junction is not None:
        junction, station = road.to_junction, max(lane.end for lane in road.lanes) + inside
    else:
        junction, station = road.from_junction or 0, min(x.start for x in road.lanes) - inside
    cos, sin = math.cos(road.heading), math.sin(road.heading)
    x0, y0 = road.origin[0] + station * cos, road.origin[1] + station * sin

    def local(point: Point) -> Point:
        """Ahead of the line, and to the right along it."""
        x, y = point[0] - x0, point[1] - y0
        return x * cos + y * sin, x * sin - y * cos

    edges = [
        local(each.origin)[1] + (lane.offset + side * lane.width) * (1 if each is road else -1)
        for each in roads
        for lane in each.lanes
        for side in (-0.5, 0.5)
    ]
    outline = [local(point) for point in layout.junctions[junction].outline]
    curbs = [
        b0 + (b1 - b0) * a0 / (a0 - a1)
        for (a0, b0), (a1, b1) in zip(outline, outline[1:] + outline[:1], strict=True)
        if (a0 < 0.0) != (a1 < 0.0)
    ]
    low, high = min(edges), max(edges)
    low = max((curb for curb in curbs if low - WIDEST_FLARE <= curb <= low), default=low)
    high = min((curb for curb in curbs if high <= curb <= high + WIDEST_FLARE), default=high)
    return junction, ((x0 + low * sin, y0 - low * cos), (x0 + high * sin, y0 - high * cos))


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
        beside = [
            p for p in phases.values() if p.walk > 0 and (rights or passing) & served_by(p, plan)
        ]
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
    """Inside a small curb return, a crosswalk reaches into the lanes that run beside it."""
    from shapely import LineString  # Slow to import, and most scenarios load without it.

    area = LineString(ends).buffer(0.5 * width, cap_style="flat")
    for path in layout.paths:
        source, target = layout.roads[path.source.road], layout.roads[path.target.road]
        if path.turn != "T" or source in roads or target in roads or not path.segments:
            continue
        last = path.segments[-1]
        chord = last.heading + 0.5 * last.curvature * last.length
        x, y = last.start
        end = (x + last.length * math.cos(chord), y + last.length * math.sin(chord))
        if area.distance(LineString([*(s.start for s in path.segments), end])) < HALF_A_TRUCK:
            found.warn(
                key,
                f"reaches into the way of {source.leg}'s through traffic, which will stop for "
                "everyone on it.",
                f"Give approaches.{roads[0].leg} a setback, or a larger curb_radius.",
            )
            return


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
