"""An approach's `arrival_type` and `upstream`, checked against its signal."""

import math

from texsim.control.indication import TICKS_PER_SECOND
from texsim.control.plan import Pattern, SignalPlan
from texsim.control.splits import coordinated_phases, lay_out
from texsim.problems import Key
from texsim.scenario.findings import Findings
from texsim.scenario.keys.approach import Approach as ApproachKeys
from texsim.scenario.site import Approach, Site, UpstreamSignal
from texsim.scenario.table_units import given_inside

RANDOM_ARRIVALS = 3.0
"""The HCM's arrival type for them. A type over this is its platoon ratio."""


def platoon_ratio_of(leg: ApproachKeys, approach: Approach, site: Site, found: Findings) -> float:
    key: Key = ("approaches", approach.name, "arrival_type")
    if leg.arrival_type is None:
        return 1.0
    if leg.upstream is not None:
        found.error(key, "upstream already says when the platoons arrive.", "Keep one.")
    elif leg.arrival_type == RANDOM_ARRIVALS or _is_internal(approach, site, key, found):
        return 1.0
    elif "signal" not in approach.controls:
        fault = "says how many arrive on green, but no lane of the approach has a signal."
        found.error(key, fault, "Describe the signal that sends the platoons, with upstream.")
    elif site.signal is not None and not fixed_cycles(site.signal, found):
        fault = "needs a fixed cycle, but the signal runs free."
        remedy = "Coordinate it with a cycle in [[signal.plans]], or use upstream instead."
        found.error(key, fault, remedy, [("signal",)])
    return leg.arrival_type / RANDOM_ARRIVALS


def upstream_of(
    leg: ApproachKeys, approach: Approach, site: Site, found: Findings
) -> UpstreamSignal | None:
    key: Key = ("approaches", approach.name, "upstream")
    if leg.upstream is None or _is_internal(approach, site, key, found):
        return None
    given = given_inside(leg.upstream, found.system)
    upstream = UpstreamSignal(**given | {"share": given["share"] / 100.0})
    if upstream.green >= upstream.cycle:
        fault = f"{upstream.green:g} s leaves no red in a cycle of {upstream.cycle:g} s."
        found.error((*key, "green"), fault, "Make it shorter than the cycle.", [(*key, "cycle")])
    cycles = fixed_cycles(site.signal, found) if site.signal else []
    if cycles and not any(keep_step(cycle, upstream.cycle) for cycle in cycles):
        found.warn(
            (*key, "cycle"),
            f"is {upstream.cycle:g} s and this signal's is {cycles[0]:g} s, so the platoons drift "
            "through its cycle.",
            "If the two are coordinated, give them the same cycle.",
        )
    return upstream


def keep_step(cycle: float, other: float) -> bool:
    """Whether one cycle is a whole number of the other."""
    ratio = max(cycle, other) / min(cycle, other)
    return math.isclose(ratio, round(ratio), abs_tol=1e-4)


def fixed_cycles(plan: SignalPlan, found: Findings) -> list[float]:
    """s, of each timing plan that has one."""
    if plan.sequence is not None or found.doubts([("signal",)]):
        return []
    from_the_start = bool(plan.patterns) and plan.patterns[0].start == 0.0
    return [
        max(slot.barrier for slot in lay_out(plan, pattern).values()) / TICKS_PER_SECOND
        for pattern in (plan.patterns if from_the_start else (Pattern(), *plan.patterns))
        if coordinated_phases(plan, pattern)
    ]


def _is_internal(approach: Approach, site: Site, key: Key, found: Findings) -> bool:
    internal = site.layout.roads[approach.road].from_junction is not None
    if internal:
        found.error(key, "this road's traffic comes from the other junction.", "Remove it.")
    return internal
