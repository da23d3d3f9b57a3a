"""A few lines that show how a scenario was understood."""

from collections.abc import Iterator
from dataclasses import asdict

from geopro.conflicts import conflict_places
from geopro.layout import Lane
from texsim.problems import listed
from texsim.scenario.curve_summary import roundabout_lines, slip_lane_lines
from texsim.scenario.keys.lanes import TURNS
from texsim.scenario.lane_access import stretches
from texsim.scenario.resolve.signal.plan import cycle_length
from texsim.scenario.script import HAZARD_TIMES
from texsim.scenario.site import Approach, Site
from texsim.scenario.timing_table import overlap_lines, phase_rows, ring_lines
from texsim.scenario.units import LENGTH, SPEED


def summary(site: Site) -> str:
    layout = site.layout
    rows = [
        ["Approach", "Control", "Limit", "Lanes", "veh/h"],
        *(_row(site, approach) for approach in site.approaches),
    ]
    legs = {road.leg for road in layout.roads if None in (road.from_junction, road.to_junction)}
    shape = f"{len(legs)} legs" + (
        f" at {len(layout.junctions)} junctions" if len(layout.junctions) > 1 else ""
    )
    lines = [
        "".join(c if c.isprintable() else " " for c in site.name),
        f"{shape}, {len(layout.paths)} paths, {len(conflict_places(layout))} conflict points"
        + "; traffic keeps left" * site.mirror.keeps_left,
        f"{site.duration:,g} s after {site.warmup:,g} s of warm-up, in steps of {site.step:g} s; "
        f"{site.behavior.profile} profile",
    ]
    if site.signal:
        phases = sum(len(group) for ring in site.signal.rings for group in ring)
        cycle = cycle_length(site.signal)
        kind, timing = "Pretimed", f"{cycle:g} s cycle"
        if site.signal.actuated:
            detectors = len(site.signal.detectors)
            kind, timing = "Actuated", f"{detectors} detector{'s' * (detectors != 1)}"
            timing += "".join(f", {p.cycle:g} s cycle" for p in site.signal.patterns[:1] if p.cycle)
        if site.signal.sequence:
            kind = site.signal.sequence.title()
        lines.append(f"{kind} signal: {phases} phase{'s' * (phases > 1)}, {timing}")
    extras = (*roundabout_lines(site), *slip_lane_lines(site), *script_lines(site))
    return "\n".join([*lines, *extras, "", *_aligned(rows)])


def signal_summary(site: Site) -> str:
    """The phases, their times in seconds and their order. Empty if there is no signal."""
    plan = site.signal
    if plan is None:
        return ""
    rings = [] if plan.sequence else ring_lines(plan)
    return "\n".join([*_aligned(phase_rows(site, plan)), *rings, *overlap_lines(site, plan)])


def _aligned(rows: list[list[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]


def script_lines(site: Site) -> Iterator[str]:
    """What is set to go wrong or to happen, which the lanes and volumes do not show."""
    script = site.script
    rates = [
        f"{key} {rate:g} an hour" if key == "distraction" else f"{key} {100 * rate:g}%"
        for key, rate in asdict(script.hazards).items()
        if rate and key not in HAZARD_TIMES
    ]
    if rates:
        yield f"Hazards: {', '.join(rates)}"
    incidents = sum(each.planned for each in script.messages)
    counts = {
        "incident": incidents,
        "message": len(script.messages) - incidents,
        "special vehicle": len(script.specials),
    }
    if things := [f"{n} {thing}{'s' * (n > 1)}" for thing, n in counts.items() if n]:
        yield f"Scripted: {listed(things, 'and')}"


def _row(site: Site, approach: Approach) -> list[str]:
    road = site.layout.roads[approach.road]
    volumes = ", ".join(
        f"{site.movements[index].name} {round(volume, 1):g}"
        for index, volume in approach.periods[0].volumes.items()
    )
    later = f" (first of {len(approach.periods)} periods)" if len(approach.periods) > 1 else ""
    return [
        approach.name,
        "/".join(dict.fromkeys(approach.controls)),
        SPEED.show(road.speed_limit, site.units),
        " | ".join(_lane(site, lane) + _users(lane) for lane in road.lanes),
        (volumes or ("none" if road.from_junction is None else "internal")) + later,
    ]


def _users(lane: Lane) -> str:
    """Only a lane that is kept from cars is marked."""
    reserved = lane.users and "car" not in lane.users
    return f" ({', '.join(sorted(lane.users or ()))})" if reserved else ""


def _lane(site: Site, lane: Lane) -> str:
    turns = {path.turn for path in site.layout.paths if path.source == lane}
    letters = "".join(turn for turn in TURNS if site.mirror.letters(turn) in turns)
    if letters and lane.closed:
        opens, closes = stretches(lane)[-1]
        length = round(closes - opens) if lane.branch else closes - opens
        return f"{letters} {LENGTH.show(length, site.units)}"
    return letters or "ends"
