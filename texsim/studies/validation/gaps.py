"""Which gaps drivers take, and the capacities of U-turns and turns on red."""

import math
from bisect import bisect_left
from functools import partial
from itertools import pairwise

from texsim.studies.validation import hcm
from texsim.studies.validation.findings import Measured, Plot, Point, within
from texsim.studies.validation.harness import ObservedRun, Table, ValidationSetup
from texsim.studies.validation.layouts import (
    Timing,
    crossroads,
    leg,
    saturated,
    with_signal,
    with_signs,
)
from texsim.studies.validation.unsignalized import (
    CONFLICTING,
    GAP_RULE,
    MOVEMENTS,
    Counts,
    MinorLane,
)

MEASURED = hcm.Gaps(5.0, 3.0)
CROSSING_TIME = 2.0
"""s that a car takes from its stop line to the major lane, less those that a major car takes from
its own. It only decides to which gap a car belongs, and may be a second out."""
LONGEST = 10.0
"""s: every driver takes a longer gap."""


def offered_gaps(watch: ObservedRun, minor: str) -> list[tuple[float, bool]]:
    """Each gap in the eastbound stream after warm-up, and whether anyone took it."""
    entries = [time + CROSSING_TIME for time in watch.crossings(minor)]
    return [
        (end - start, bisect_left(entries, end) > bisect_left(entries, start))
        for start, end in pairwise(watch.crossings("EBT"))
        if start > watch.site.warmup and end - start < LONGEST
    ]


def half_taken(gaps: list[tuple[float, bool]]) -> float:
    """The length that best parts the gaps that were refused from those that were taken."""
    wrong = sum(not taken for _, taken in gaps)
    best = (wrong, math.nan)
    for length, taken in sorted(gaps):
        wrong += 1 if taken else -1
        best = min(best, (wrong, length))
    return best[1]


def gaps_taken(bench: ValidationSetup) -> list[Plot]:
    """A saturated movement with a critical gap of 5 s meets one lane of random traffic. Gaps are
    timed between front bumpers, and the result is the length that half of drivers take."""
    points = []
    for movement in bench.pick(["major left", "minor right", "minor through"], ["major left"]):
        for flow in bench.pick((300, 700, 1100), (300, 1100)):
            scenario = MinorLane(movement, given=MEASURED).scenario(flow)
            scenario["approaches"]["EB"]["volume"] = {"T": flow}
            if movement == "minor through":
                scenario["approaches"]["WB"]["volume"] = {}
            gaps = offered_gaps(bench.watch(scenario, bench.pick(4, 2)), MOVEMENTS[movement])
            case = f"{movement.capitalize()} against {flow:,}"
            points.append(
                Point(case, Measured(half_taken(gaps)), within(MEASURED.critical, amount=0.3))
            )
    return [Plot("The gap that half take", "s", "Within 0.3 s of the gap asked for.", points, 2)]


def _capacity(
    bench: ValidationSetup, scenario: Table, served: str, share: float, gaps: hcm.Gaps, case: str
) -> Point:
    """`share` of the eastbound flow conflicts, by the HCM."""
    watch = bench.watch(scenario, bench.pick(3, 1))
    counts = Counts(watch.flows(served), [share * flow for flow in watch.flows("EBT")])
    return counts.point(case, partial(hcm.potential_capacity, gaps=gaps), 10, 40)


def u_turns(bench: ValidationSetup) -> list[Plot]:
    """A saturated lane of U-turns on a priority road, with a narrow median or a wide one."""
    points = []
    cases = [(2, 4, 1.0, "narrow"), (2, 24, 1.0, "wide"), (3, 24, 0.73, "six lanes")]
    for lanes, median, share, kind in bench.pick(cases, cases[1:2]):
        for flow in bench.pick((0, 400, 800, 1200), (800,)):
            turning = saturated("U", length=400, median=median) | {"lanes": ["U"] + ["T"] * lanes}
            major = leg(["T"] * lanes, {"T": flow}, median=median + 12)
            scenario = with_signs(crossroads(lanes, EB=major, WB=turning), "stop", "none")
            case = f"{kind.capitalize()}, against {flow:,}"
            points.append(_capacity(bench, scenario, "WBU", share, hcm.U_TURN[kind], case))
    return [Plot("U-turns", "veh/h", GAP_RULE, points)]


def turns_on_red(bench: ValidationSetup) -> list[Plot]:
    """A saturated lane of right turns faces a red light that all but never ends."""
    points = []
    for flow in bench.pick((0, 300, 600, 900), (600,)):
        legs = crossroads(NB=saturated("R"), EB=leg(["T"], {"T": flow}))
        scenario = with_signal(legs, Timing(green=1.0, cycle=3600.0))
        scenario["approaches"]["NB"]["turn_on_red"] = True
        gaps = hcm.GAPS["minor right"][2]
        points.append(_capacity(bench, scenario, "NBR", 1.0, gaps, f"against {flow:,}"))
    return [Plot("Turns on red", "veh/h", GAP_RULE, points, x_label=CONFLICTING)]
