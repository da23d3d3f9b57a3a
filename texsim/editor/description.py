"""All that the page shows of a design, so that it need know none of the scenario's rules."""

import datetime
import math
from typing import Any

from geopro.layout import Path
from geopro.plane import trace
from texsim.editor.changes.control import control_of, controls_for
from texsim.editor.changes.keys import spelled_out
from texsim.editor.changes.volumes import flows_of
from texsim.editor.design import Design
from texsim.editor.signal_description import signal_of
from texsim.problems import Problem, dotted
from texsim.scenario.keys.lanes import TURNS
from texsim.scenario.resolve.to_site import Resolution, filled_in
from texsim.scenario.site import Site
from texsim.simulation.recording.mirrored_scene import mirrored
from texsim.simulation.recording.scene import ground, phase_arrow
from texsim.simulation.recording.scenery import points, strip


def description(design: Design) -> dict[str, Any]:
    """`scene` is left out if the roads cannot be laid out, and all but the problems if the text
    cannot be read. The page then keeps what it last had."""
    found = design.resolution
    problems = [_problem(each, "error") for each in design.errors]
    problems += [
        _problem(each, "warning") for each in dict.fromkeys(found.warnings if found else ())
    ]
    told: dict[str, Any] = {"text": design.text, "problems": problems}
    if design.keys is None or found is None:
        return told
    if design.errors or found.site is None:
        filled = found.scenario.model_dump(mode="json", exclude_none=True)
    else:
        filled = filled_in(found.site, found)
    told |= {
        "given": _for_json(spelled_out(design.keys)),
        "filled": filled,
        "legs": [_leg(name, design, found) for name in found.scenario.approaches],
        "across": found.scenario.mirror.letters("L"),
        "signal": signal_of(design, found),
        "control": control_of(found),
        "controls": controls_for(found),
    }
    return told | ({"scene": scene_of(found.drawable)} if found.drawable else {})


def _problem(problem: Problem, level: str) -> dict[str, Any]:
    return vars(problem) | {"level": level, "place": dotted(problem.key)}


def _for_json(value: Any) -> Any:
    if isinstance(value, dict):
        return {name: _for_json(item) for name, item in value.items()}
    if isinstance(value, list):
        return [_for_json(item) for item in value]
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    return str(value) if isinstance(value, float) and not math.isfinite(value) else value


def _leg(name: str, design: Design, found: Resolution) -> dict[str, Any]:
    turning, approach = found.turning, found.scenario.approaches[name]
    exits = turning.possible.get(name, {})
    movements = [each for each in turning.movements if each.approach == name]
    letters = list(exits.values())
    return {
        "name": name,
        "bearing": turning.bearings[name],
        "internal": found.network.is_internal(name),
        "bypass": any(each.name == name for each in found.network.bypasses),
        "exit_lanes": len(turning.exits[name]),
        "turns": [
            {"word": turn if letters.count(turn) == 1 else leg, "turn": turn, "exit": leg}
            for leg, turn in sorted(exits.items(), key=lambda each: TURNS.index(each[1]))
        ],
        "lanes": [
            {"turns": lane.turns, "bay": lane.bay, "exits": design.exits_of(name, k)}
            for k, lane in enumerate(design.lanes_of(name))
        ],
        "slip_lane": next((x.control or "none" for x in approach.lanes[-1:] if x.island), None),
        "movements": [
            {"name": m.name, "turn": m.turn, "exit": m.exit, "lanes": m.lanes} for m in movements
        ],
        "flows": [vars(flow) for flow in flows_of(name, found)],
        "periods": len(approach.periods),
    }


def scene_of(site: Site) -> dict[str, Any]:
    layout, detectors = site.layout, site.signal.detectors if site.signal else ()
    paths: dict[tuple[int, ...], Path] = {
        (path.source.road, path.target.road): path for path in layout.paths
    }
    names = {movement.route: movement.name for movement in site.movements}
    zones = []
    for zone in site.zones:
        road = layout.roads[zone.road]
        lane = road.lanes[zone.lane]
        left, right = (lane.offset + side * 0.36 * lane.width for side in (-1, 1))
        outline = strip(road, zone.start, zone.end, left, right, lane)
        zones.append(vars(zone) | {"number": detectors[zone.detector].number, "outline": outline})
    circle = layout.junctions[0].circle
    parts = ground(site) | {
        "circle": circle
        and {"diameter": circle.diameter, "circulating": circle.lanes, "width": circle.lane_width},
        "units": site.units,
        "zones": zones,
        "paths": [
            {
                "movement": names.get((path.source.road, path.target.road)),
                "approach": layout.roads[path.source.road].leg,
                "lane": path.source.number - 1,
                "points": points(trace(path.segments, 6.0)),
            }
            for path in layout.paths
        ],
        "arrows": {
            movement.name: phase_arrow(layout, paths[movement.route])
            for movement in site.movements
            if movement.route in paths
        },
    }
    return dict(mirrored(parts, site.mirror))
