"""Times for standard phases: ITE yellows and reds, pedestrian clearances and Webster's greens."""

import math
from dataclasses import replace

from texsim.control.checks import served_by
from texsim.control.plan import Phase, SignalPlan, all_phases
from texsim.control.warnings import BRAKING, SHORTEST_YELLOW, ite_yellow
from texsim.scenario.checks.controller import GRAVITY, TURNING_SLOWER
from texsim.scenario.clearance import TURNING_SPEED, clearing_width
from texsim.scenario.keys import Scenario
from texsim.scenario.keys import signal as keys
from texsim.scenario.peak import QUARTER, peak_quarter
from texsim.scenario.resolve.crosswalks import CLEARANCE_SPEED
from texsim.scenario.resolve.signal.webster import (
    MAXIMUM_OVER_GREEN,
    WebsterTiming,
    flow_ratios,
    walking_green,
)
from texsim.scenario.resolve.standard.phasing import Keys, given_keys, least_green
from texsim.scenario.site import Site

CAR_LENGTH = 20.0
"""ft, in the ITE formula for the red clearance."""
SHORTEST_RED = 1.0
CYCLES = (60.0, 150.0)
CYCLE_STEP = 5.0


def with_standard_times(phased: Scenario, given: dict[str, keys.Phase], site: Site) -> Scenario:
    """`site` was built from `phased`. What the `given` phases say of their times stands."""
    signal, plan = phased.signal, site.signal
    if signal is None or plan is None:
        return phased
    own = {p.number: given_keys(given.get(str(p.number))) for p in all_phases(plan)}
    times = {n: each | own[n] for n, each in _clearances(site, plan).items()}
    for phase in all_phases(plan):
        if lengths := [math.dist(*c.ends) for c in site.crosswalks if c.phase == phase.number]:
            buffer = times[phase.number]["yellow"] + times[phase.number]["red"]
            flashing = max(1.0, float(math.ceil(max(lengths) / CLEARANCE_SPEED - buffer)))
            times[phase.number].setdefault("ped_clearance", flashing)
    for number, green in _greens(site, plan, times).items():
        if not plan.actuated:
            times[number].setdefault("green", green)
        elif "green" not in own[number]:
            times[number].setdefault("max_green", float(math.ceil(green * MAXIMUM_OVER_GREEN)))
    phases = {
        name: table.model_copy(
            update={k: v for k, v in times[int(name)].items() if k not in keys.Served.model_fields}
        )
        for name, table in signal.phases.items()
    }
    return phased.model_copy(update={"signal": signal.model_copy(update={"phases": phases})})


def _clearances(site: Site, plan: SignalPlan) -> dict[int, Keys]:
    times = {phase.number: _ite(site, plan, phase) for phase in all_phases(plan)}
    for parts in zip(*plan.rings, strict=True):
        # Both directions of a street end together, or a permitted left would meet a live one.
        last = [part[-1].number for part in parts if part]
        longest = {key: max(times[n][key] for n in last) for key in ("yellow", "red")}
        times |= {number: dict(longest) for number in last}
    return times


def _ite(site: Site, plan: SignalPlan, phase: Phase) -> Keys:
    yellow, red = SHORTEST_YELLOW, SHORTEST_RED
    served = [site.movements[index] for index in served_by(phase, plan)]
    for movement in served:
        limit = site.layout.roads[movement.route[0]].speed_limit
        downhill = 1.0 + GRAVITY * site.approaches[movement.approach].grade / BRAKING
        speed = limit - TURNING_SLOWER * (movement.turn != "T")
        yellow = max(yellow, ite_yellow(speed / downhill))
    # Through traffic sets the red of its phase, whatever turns go with it.
    for movement in [each for each in served if each.turn == "T"] or served:
        limit = site.layout.roads[movement.route[0]].speed_limit
        speed = limit if movement.turn == "T" else min(limit, TURNING_SPEED)
        for index, path in enumerate(site.layout.paths):
            if (path.source.road, path.target.road) == movement.route and path.turn != "U":
                red = max(red, (clearing_width(site.layout, index) + CAR_LENGTH) / speed)
    return {"yellow": _tenths_up(yellow), "red": _tenths_up(red)}


def _tenths_up(seconds: float) -> float:
    return math.ceil(round(10.0 * seconds, 6)) / 10.0


def _design_period(site: Site, plan: SignalPlan) -> tuple[float, float]:
    """Fixed greens must serve the peak quarter hour. Actuated maximums have room for it."""
    peak = None if plan.actuated else peak_quarter(site)
    return (site.warmup, site.warmup + site.duration) if peak is None else (peak, peak + QUARTER)


def _greens(site: Site, plan: SignalPlan, times: dict[int, Keys]) -> dict[int, float]:
    def timed(phase: Phase) -> Phase:
        own = times[phase.number]
        return replace(phase, **{k: own[k] for k in ("yellow", "red", "ped_clearance") if k in own})

    rings = tuple(tuple(tuple(map(timed, group)) for group in ring) for ring in plan.rings)
    plan = replace(plan, rings=rings)
    least = {
        p.number: max(p.min_green if plan.actuated else least_green(p.number), walking_green(p))
        for p in all_phases(plan)
    }
    ratios = flow_ratios(site, plan, *_design_period(site, plan))
    webster = WebsterTiming(plan, ratios, least)
    shortest = max(CYCLES[0], webster.shortest_cycle)
    cycle = webster.cycle(shortest, max(shortest, CYCLES[1]))
    splits = webster.splits(CYCLE_STEP * math.ceil(cycle / CYCLE_STEP - 1e-9))
    return {number: round(split - webster.lost[number], 3) for number, split in splits.items()}
