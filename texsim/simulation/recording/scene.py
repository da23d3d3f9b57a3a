"""Everything in a replay that does not move. replay/__init__.py describes each key."""

import math
from typing import Any

from geopro.conflicts import conflict_places
from geopro.layout import Lane, Layout, Path, Point, Road
from geopro.plane import (
    bends_between,
    branch_station,
    direction,
    lane_pose,
    road_pose,
    step,
    trace,
    widening_at,
    wrap,
)
from texsim.control.plan import Phase
from texsim.engine import network, reasons
from texsim.engine.world import World
from texsim.scenario.site import Site
from texsim.simulation.recording.mirrored_scene import mirrored
from texsim.simulation.recording.scenery import Outline, points, scenery, strip

REASONS = {
    reasons.FREE: "driving freely",
    reasons.FOLLOWING: "following {}",
    reasons.TURNING: "slowing for the turn",
    reasons.RED_LIGHT: "stopping for red",
    reasons.YELLOW_LIGHT: "stopping for yellow",
    reasons.STOP_SIGN: "stopping at the sign",
    reasons.SEEKING_GAP: "waiting for a gap[, held up by {}]",
    reasons.GIVING_WAY: "yielding to {}",
    reasons.REACTING: "about to move off",
    reasons.SEEKING_LANE: "waiting for a gap in lane {}",
    reasons.LETTING_IN: "letting {} in",
    reasons.PEDESTRIANS: "yielding to pedestrians",
    reasons.EXIT_FULL: "waiting for room beyond the intersection",
    reasons.EVADING: "braking to avoid {}",
    reasons.MAKING_WAY: "making way for {}",
    reasons.BLOCKED: "blocked[ by {}]",
    reasons.CRASHED: "stopped by a crash",
    reasons.PASSING_CRASH: "passing a crash",
    reasons.DISTRACTED: "distracted",
    reasons.TOLD: "obeying a message",
    reasons.STALLED: "making a scheduled stop",
    reasons.FROM_OUTSIDE: "driven from outside",
}
"""What is in brackets is left out when the reason is about nobody."""
ABOUT_A_VEHICLE = (
    reasons.FOLLOWING,
    reasons.SEEKING_GAP,
    reasons.GIVING_WAY,
    reasons.LETTING_IN,
    reasons.EVADING,
    reasons.MAKING_WAY,
    reasons.BLOCKED,
)

_TURN_OFFSETS = {"U": 0.3, "L": 0.1, "T": 0.42, "R": 0.42}
"""How far to the right of the middle each turn runs in a phase's diagram, which spans -1 to 1."""
TRACK_SPACING = 6.0
"""ft between the rows that describe a curve."""


def scene(site: Site, world: World, seed: int, run: int, interval: float) -> dict[str, Any]:
    layout = site.layout
    paths = sorted(
        (path for junction in world.junctions for path in junction.paths), key=lambda p: p.index
    )
    parts = {
        "name": site.name,
        "units": site.units,
        "seed": seed,
        "run": run,
        "warmup": site.warmup,
        "interval": interval,
        "classes": [
            {
                "name": kind.name,
                "type": kind.type,
                "units": [[u.length, u.width] for u in kind.units],
            }
            for kind in site.vehicle_classes
        ],
        "movements": [
            {"name": movement.name, "turn": movement.turn, "roads": movement.route}
            for movement in site.movements
        ],
        "reasons": [
            {"words": REASONS.get(code, "driving"), "about_vehicle": code in ABOUT_A_VEHICLE}
            for code in range(max(REASONS) + 1)
        ],
        "paths": [_path(site, path) for path in paths],
        "conflicts": [
            {"kind": c.kind, "point": points([c.point])[0]} for c in conflict_places(layout)
        ],
        "rings": [
            [[_phase(site, phase, paths) for phase in group] for group in ring]
            for ring in (site.signal.rings if site.signal else ())
        ],
        "detectors": _detectors(site, world),
        **ground(site),
    }
    return dict(mirrored(parts, site.mirror))


def ground(site: Site) -> dict[str, Any]:
    """The part of a scene that needs no run, and is enough to draw a plan. It is not yet
    mirrored."""
    layout = site.layout
    controls: dict[Lane, str] = {
        lane: control
        for approach in site.approaches
        for lane, control in zip(layout.roads[approach.road].lanes, approach.controls, strict=True)
    }
    return {
        "roads": [_road(road, controls) for road in layout.roads],
        "crosswalks": [
            {"ends": points(each.ends), "width": each.width, "phase": each.phase}
            for each in site.crosswalks
        ],
        **scenery(layout, controls, site.freeway_between),
    }


def _road(drawn: Road, controls: dict[Lane, str]) -> dict[str, Any]:
    return {
        "name": drawn.leg,
        "origin": points([drawn.origin])[0],
        "heading": round(drawn.heading, 6),
        "speed_limit": round(drawn.speed_limit, 3),
        "from": drawn.from_junction,
        "to": drawn.to_junction,
        "lanes": [
            {
                "offset": round(given.offset, 2),
                "width": round(given.width, 2),
                "start": round(given.start, 2),
                "end": round(given.end, 2),
                "closed": given.closed and [round(station, 2) for station in given.closed],
                "control": controls.get(given, "none"),
                **({"branch": _track(drawn, given)} if given.branch else {}),
            }
            for given in drawn.lanes
        ],
        **({"axis": _track(drawn, None)} if drawn.axis else {}),
    }


def _track(road: Road, lane: Lane | None) -> list[dict[str, Any]]:
    """Places along the curved part of an axis, or of a slip lane."""
    first, last = (branch_station(lane), lane.end) if lane else bends_between(road) or (0.0, 0.0)
    count = math.ceil((last - first) / TRACK_SPACING)
    rows = []
    for station in (first + (last - first) * k / count for k in range(count + 1)):
        point, heading = lane_pose(road, lane, station) if lane else road_pose(road, station)
        widening = 1.0 if lane else widening_at(road, station)
        rows.append(
            {
                "station": round(station, 2),
                "point": points([point])[0],
                "heading": round(heading, 4),
                "widening": round(widening, 3),
            }
        )
    return rows


def _path(site: Site, path: network.Path) -> dict[str, Any]:
    drawn = site.layout.paths[path.index]
    overlaps = site.signal.overlaps if site.signal else ()
    return {
        "road": drawn.source.road,
        "lane": drawn.source.number - 1,
        "exit": drawn.target.road,
        "turn": drawn.turn,
        "points": points(trace(drawn.segments, 3.0)),
        "turn_on_red": path.turn_on_red,
        "flashing_arrow": any(o.flashing_arrow and path.signal in o.permitted for o in overlaps),
    }


def _phase(site: Site, phase: Phase, paths: list[network.Path]) -> dict[str, Any]:
    """Its number, and the arrows by which a ring diagram shows it."""
    assert site.signal is not None
    overlaps = [each for each in site.signal.overlaps if phase.number in each.parents]
    protected = phase.protected.union(*(each.protected for each in overlaps))
    permitted = phase.permitted.union(*(each.permitted for each in overlaps))
    served = {path.signal: site.layout.paths[path.index] for path in paths}
    return {
        "number": phase.number,
        "arrows": [
            {"permitted": signal not in protected, **phase_arrow(site.layout, served[signal])}
            for signal in sorted((protected | permitted) & set(served))
        ],
    }


def phase_arrow(layout: Layout, path: Path) -> dict[str, Outline]:
    coming, going = (layout.roads[lane.road].heading for lane in (path.source, path.target))
    aside, turn = _TURN_OFFSETS[path.turn], wrap(going - coming)
    # A right turn starts near the edge, and needs more length for its head to clear the through.
    beyond = 0.2 if path.turn == "R" else 0.0
    tail, tip = step((0, 0), coming, -0.9, aside), step((0, 0), going, 0.9 + beyond, aside - beyond)
    pull = 1.3 if path.turn == "U" else 0.75 * (0.9 + aside * math.tan(max(-2, min(turn, 2)) / 2))
    grips = (tail, step(tail, coming, pull + beyond), step(tip, going, -pull - beyond), tip)
    shaft = [_bezier(grips, k / 10) for k in range(11)]
    heading = direction(shaft[-2], tip)
    barbs = [step(tip, heading, *corner) for corner in ((-0.26, -0.2), (0.12, 0), (-0.26, 0.2))]
    return {"shaft": points(shaft), "head": points(barbs)}


def _bezier(grips: tuple[Point, ...], share: float) -> Point:
    weights = [math.comb(3, k) * share**k * (1 - share) ** (3 - k) for k in range(4)]
    x, y = (sum(w * grip[axis] for w, grip in zip(weights, grips, strict=True)) for axis in (0, 1))
    return x, y


def _detectors(site: Site, world: World) -> list[dict[str, Any]]:
    detectors: list[dict[str, Any]] = [
        {"number": detector.number, "outlines": []}
        for detector in (site.signal.detectors if site.signal else ())
    ]
    for zone in world.zones:
        lane = zone.lane
        road = site.layout.roads[lane.road.index]
        middle, half = road.lanes[lane.number].offset, 0.36 * lane.width
        outline = strip(
            road, zone.start, zone.end, middle - half, middle + half, road.lanes[lane.number]
        )
        detectors[zone.detector]["outlines"].append(outline)
    return detectors
