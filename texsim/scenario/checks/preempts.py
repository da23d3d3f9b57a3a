"""Whether a pre-empt clears the way of the vehicle that calls it."""

from texsim.control.checks import served_by
from texsim.control.plan import all_phases
from texsim.problems import listed
from texsim.scenario.findings import Findings
from texsim.scenario.site import Site


def check_callers(site: Site, found: Findings) -> None:
    plan = site.signal
    if plan is None or found.doubts([("signal",)]):
        return
    phases = {phase.number: phase for phase in all_phases(plan)}
    preempts = {preempt.number: preempt for preempt in plan.preempts}
    for caller in site.script.callers:
        if (preempt := preempts.get(caller.preempt)) is None:
            continue
        served = set().union(*(served_by(phases[number], plan) for number in preempt.dwell_phases))
        kind = "rail" if caller.rail else "emergency"
        held = [
            site.movements[index].name
            for index in _sharing_lanes(site, caller.roads, kind)
            if index not in served
        ]
        if held:
            found.warn(
                ("signal", "preempts", str(preempt.number), "dwell_phases"),
                f"{listed(held, 'and')} will be held at red, so a caller behind that traffic "
                f"cannot pass until the maximum presence of {preempt.max_presence:g} s is over.",
                "Dwell in phases that serve the whole approach, or give the caller its own lane.",
            )


def _sharing_lanes(site: Site, roads: tuple[int, ...], kind: str) -> list[int]:
    """The turns whose traffic waits for the signal in a lane that the caller may be in."""
    layout = site.layout
    controls = {
        lane: control
        for approach in site.approaches
        for lane, control in zip(layout.roads[approach.road].lanes, approach.controls, strict=True)
    }
    pairs = {
        (path.source.road, path.target.road)
        for path in layout.paths
        if path.source.road in roads
        and controls[path.source] == "signal"
        and (path.source.users is None or {kind} < path.source.users)
    }
    routes = [
        site.movements[index].route
        for approach in site.approaches
        for period in approach.periods
        for index in period.volumes
    ]
    busy = {route[k : k + 2] for route in routes for k in range(len(route) - 1)}
    return [k for k, movement in enumerate(site.movements) if movement.route in pairs & busy]
