"""A site's lanes, traffic and detectors as the Lanes rows of a node."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import permutations

from geopro.layout import Lane
from texsim.control.plan import all_phases
from texsim.formats.quarters import tidy
from texsim.formats.utdf.from_signal import Rows, Value
from texsim.formats.utdf.node import CHANNELS, DIRECTIONS, UNCONTROLLED
from texsim.formats.utdf.to_detectors import MOST_IN_GROUP
from texsim.problems import refusal
from texsim.scenario.keys.approach import COMPASS
from texsim.scenario.lane_access import stretches
from texsim.scenario.network.turning import TurningMovement
from texsim.scenario.peak import QUARTER, peak_quarter, site_flows
from texsim.scenario.resolve.to_site import Resolution
from texsim.scenario.saturation import curb_lane
from texsim.scenario.site import Approach, Site
from texsim.scenario.units import LENGTH, SPEED

_CHANNELS = {control: code for code, control in CHANNELS.items()}
_SIGNS = {"none": 0, "stop": 1, "yield": 2}
_LOCKS = {"none": 0, "yellow": 32, "red": 64}
_TWO_OF_A_KIND = {"L": ("L2", "L"), "R": ("R", "R2")}
MOST_PHASES_OF_A_TURN = 4


@dataclass(frozen=True)
class Export:
    """What the parts of a new file share."""

    site: Site
    outcome: Resolution
    directions: dict[str, str]
    """Synchro's name for each leg."""
    neighbours: dict[str, int]
    """The node at the far end of each leg."""
    branching: set[str]
    """The legs whose slip lane leaves a shared lane, and so is no lane of its own to Synchro."""
    notes: list[str]

    def length(self, feet: float) -> float:
        return tidy(LENGTH.from_inside(feet, self.site.units))

    def speed(self, feet_a_second: float) -> float:
        return tidy(SPEED.from_inside(feet_a_second, self.site.units))


def directions_of(bearings: dict[str, float]) -> dict[str, str]:
    """A leg keeps a compass name, and the others take the nearest that are left."""
    others = [name for name in bearings if name not in DIRECTIONS]

    def misfit(choice: tuple[str, ...]) -> float:
        pairs = zip(others, choice, strict=True)
        return sum(math.remainder(bearings[name] - COMPASS[way], 360) ** 2 for name, way in pairs)

    free = [way for way in DIRECTIONS if way not in bearings]
    chosen = dict(zip(others, min(permutations(free, len(others)), key=misfit), strict=True))
    return {name: chosen.get(name, name) for name in bearings}


def lane_rows(export: Export) -> Rows:
    rows: Rows = {}
    for approach in export.site.approaches:
        for column, cells in _columns(export, approach):
            for record, value in cells.items():
                rows.setdefault(record, {})[column] = value
    return rows


def _columns(export: Export, approach: Approach) -> Iterator[tuple[str, dict[str, Value]]]:
    site = export.site
    indices = {movement.name: index for index, movement in enumerate(site.movements)}
    own = [m for m in export.outcome.turning.movements if m.approach == approach.name]
    own = sorted((m for m in own if m.name in indices), key=lambda m: "ULTR".index(m.turn))
    lanes = site.layout.roads[approach.road].lanes
    slip = next((m.name for m in own if lanes[m.lanes[-1]].branch), None)
    if approach.name in export.branching:
        lanes = lanes[:-1]
        own = [replace(m, lanes=(len(lanes) - 1,)) if m.name == slip else m for m in own]
    letters = _letters(own, site.name)
    # A shared lane is counted once: under T, or else under its left turn, or else its first.
    owners = {
        k: min(served, key=lambda m: "TLRU".index(m.turn))
        for k in range(len(lanes))
        if (served := [m for m in own if k in m.lanes])
    }
    if len(owners) < len(lanes):
        export.notes.append(
            f"A lane of {approach.name} ends before the stop line, and is left out."
        )
    for place, movement in enumerate(own):
        mine = [k for k, owner in owners.items() if owner is movement]
        shared = sum(
            code * any(set(other.lanes) & set(mine) for other in side)
            for code, side in ((1, own[:place]), (2, own[place + 1 :]))
        )
        if sum(owners[k] is not movement for k in movement.lanes) > 1:
            export.notes.append(f"{movement.name} shares two lanes; Synchro lets it share one.")
        index = indices[movement.name]
        cells: dict[str, Value] = {
            "Up Node": export.neighbours[approach.name],
            "Dest Node": export.neighbours[movement.exit],
            "Lanes": len(mine),
            "Shared": shared if mine else None,
            **_shape(export, [lanes[k] for k in mine], lanes[movement.lanes[0]]),
            **_control(export, approach, movement, index, movement.name == slip),
            **(_slip_lane(export, approach, bool(mine)) if movement.name == slip else {}),
            **_traffic(export, approach, movement, index),
            **(_detectors(export, lanes[mine[0]]) if mine else {}),
        }
        yield export.directions[approach.name] + letters[movement], cells


def _letters(movements: list[TurningMovement], source: str) -> dict[TurningMovement, str]:
    counts, letters = Counter(m.turn for m in movements), dict[TurningMovement, str]()
    for turn, count in counts.items():
        names = _TWO_OF_A_KIND.get(turn, ()) if count > 1 else (turn,)
        if len(names) != count:
            fault = f"{movements[0].approach} has {count} turns of kind {turn}."
            raise refusal(source, fault, "UTDF holds two lefts and two rights; remove one.")
        letters |= dict(zip((m for m in movements if m.turn == turn), names, strict=True))
    return letters


def _shape(export: Export, lanes: list[Lane], used: Lane) -> dict[str, Value]:
    rooms = [stretches(lane)[-1] for lane in lanes if stretches(lane)[-1][0] > lane.start]
    return {
        "Width": export.length(used.width),
        "Storage": export.length(max(b - a for a, b in rooms)) if rooms else None,
        "StLanes": len(rooms) or None,
    }


def _slip_lane(export: Export, approach: Approach, has_lane: bool) -> dict[str, Value]:
    layout, leg = export.site.layout, export.outcome.scenario.approaches[approach.name]
    own = next(p for p in layout.paths if p.source == layout.roads[approach.road].lanes[-1])
    is_added = own.target.number > 1 and own.target.paved_from is None
    cells: dict[str, Value] = {"Right Radius": leg.curb_radius, "Add Lanes": int(is_added)}
    # Its storage is measured to the other lanes' stop line, and not to its own.
    return cells | ({"Storage": leg.lanes[-1].bay} if has_lane else {})


def _control(
    export: Export, approach: Approach, movement: TurningMovement, index: int, is_slip: bool
) -> dict[str, Value]:
    plan = export.site.signal
    controls = {approach.controls[k] for k in ((-1,) if is_slip else movement.lanes)}
    usual = Counter(approach.controls).most_common(1)[0][0]
    usual = "signal" if plan else usual
    cells: dict[str, Value] = {}
    if movement.turn == "R":
        curb = approach.controls[-1 if is_slip else movement.lanes[-1]]
        needs_no_island = curb == usual or (plan is not None and controls == {"none"})
        code = 0 if needs_no_island and not is_slip else _CHANNELS[curb]
        cells["Right Channeled"] = code
        if code and not is_slip and len(movement.lanes) == 1:
            export.notes.append(f"{movement.name} is written as channelised, to keep its control.")
    if plan is None:
        return cells | {"SignControl": _SIGNS[usual]}
    if "signal" not in controls:
        if movement.turn != "R" and controls != {"none"}:
            export.notes.append(f"The sign on {movement.name} is left out; it is uncontrolled.")
        return cells | ({} if cells.get("Right Channeled") else {"Phase1": UNCONTROLLED})
    protected = [phase.number for phase in all_phases(plan) if index in phase.protected]
    permitted = [phase.number for phase in all_phases(plan) if index in phase.permitted]
    for overlap in plan.overlaps:
        protected += overlap.parents * (index in overlap.protected)
        permitted += overlap.parents * (index in overlap.permitted)
    for record, numbers in (("Phase", protected), ("PermPhase", permitted)):
        if len(numbers := list(dict.fromkeys(numbers))) > MOST_PHASES_OF_A_TURN:
            export.notes.append(f"Only the first four phases of {movement.name} are written.")
        cells |= {f"{record}{k}": n for k, n in enumerate(numbers[:MOST_PHASES_OF_A_TURN], 1)}
    turns_on_red = any("R" in each for each in approach.turn_on_red)
    return cells | {"Allow RTOR": int(turns_on_red or movement.turn != "R")}


def _traffic(
    export: Export, approach: Approach, movement: TurningMovement, index: int
) -> dict[str, Value]:
    site, peak = export.site, peak_quarter(export.site)
    volume = site_flows(site, site.warmup, site.warmup + site.duration).get(index, 0.0)
    busiest = volume if peak is None else site_flows(site, peak, peak + QUARTER).get(index, 0.0)
    period = next(each for each in reversed(approach.periods) if each.start <= site.warmup)
    mix = zip(site.vehicle_classes, period.mix_of(index), strict=True)
    crossed = [
        walk.volume
        for name, walk in export.outcome.scenario.crosswalks.items()
        if (walk.leg or name).casefold() == movement.exit.casefold()
        if walk.drivers_yield and not walk.slip_lane
    ]
    own = approach.lane_flows[movement.lanes[0]] if approach.lane_flows else None
    rules = site.behavior
    lost = (
        rules.startup_lost_time
        if approach.startup_lost_time is None
        else approach.startup_lost_time
    )
    used = rules.green_extension if approach.green_extension is None else approach.green_extension
    at_curb = curb_lane(site, approach) in movement.lanes
    return {
        "IdealFlow": round(own or approach.saturation_flow or rules.saturation_flow),
        "Lost Time Adjust": 0 if lost is None else tidy(lost - used, 2),
        "ParkingManeuvers": approach.parking if at_curb else None,
        "BusStops": approach.bus_stops if at_curb else 0,
        "CBD": int(rules.area == "cbd"),
        "Volume": round(volume),
        "Peds": round(sum(crossed)) if movement.turn in "LR" else 0,
        "PHF": round(max(0.25, volume / busiest), 2) if busiest > volume else 1,
        "Growth": 100,
        "HeavyVehicles": round(100 * sum(s for kind, s in mix if kind.type in ("truck", "bus"))),
    }


def _detectors(export: Export, lane: Lane) -> dict[str, Value]:
    plan = export.site.signal
    zones = [z for z in export.site.zones if (z.road, z.lane) == (lane.road, lane.number - 1)]
    if plan is None or not zones:
        return {"numDetects": 0} if plan else {}
    zones = sorted(zones, key=lambda zone: -zone.end)[:MOST_IN_GROUP]
    links = [link for zone in zones for link in plan.detectors[zone.detector].links]
    called = list(dict.fromkeys(link.phase for link in links))[:MOST_PHASES_OF_A_TURN]
    cells: dict[str, Value] = {f"DetectPhase{k}": n for k, n in enumerate(called, start=1)}
    cells["numDetects"] = len(zones)
    for k, zone in enumerate(zones, start=1):
        detector, end = plan.detectors[zone.detector], min(zone.end, lane.end)
        flags = [link.calls + 2 * link.extends + _LOCKS[link.lock] for link in detector.links]
        cells |= {
            f"DetectPos{k}": export.length(lane.end - end),
            f"DetectSize{k}": export.length(end - zone.start),
            f"DetectType{k}": max(flags, default=0),
            f"DetectExtend{k}": detector.extend,
            f"DetectDelay{k}": detector.delay,
        }
    return cells
