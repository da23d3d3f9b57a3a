"""Where each advance-warning flasher stands."""

from collections.abc import Iterator

from texsim.control.checks import served_by
from texsim.control.plan import all_phases
from texsim.scenario.findings import Findings
from texsim.scenario.keys.signal_paths import phase_key
from texsim.scenario.site import FlasherSign, Site
from texsim.scenario.units import LENGTH

LEGIBLE = 70.0
"""ft short of the sign from which it is too late to read it. Assumed."""


def flashers_of(site: Site, found: Findings) -> Iterator[FlasherSign]:
    """One on each approach whose through traffic the phase serves."""
    plan = site.signal
    for phase in all_phases(plan) if plan else ():
        if plan is None or not phase.flasher_lead:
            continue
        served = (site.movements[index] for index in served_by(phase, plan))
        roads = sorted({each.route[0] for each in served if each.turn == "T"})
        key = (*phase_key(phase.number), "flasher_lead")
        if not roads:
            found.warn(key, "warns nobody, as the phase has no through traffic.", "Remove it.")
        for index in roads:
            road = site.layout.roads[index]
            reach = (phase.flasher_lead + site.behavior.dilemma_zone[0]) * road.speed_limit
            read_by = phase.flasher_distance + LEGIBLE if phase.flasher_distance else reach
            # Drivers need a moment on the road before they are too near the sign to read it.
            needed = read_by + road.speed_limit
            if needed > max(lane.end - lane.start for lane in road.lanes):
                remedy = f"Make {road.leg} {LENGTH.show(round(needed + 50, -2), site.units)} long."
                found.warn(key, f"its sign is too far up {road.leg} for drivers to see.", remedy)
            yield FlasherSign(phase.number, index, read_by, phase.flasher_heeded)
