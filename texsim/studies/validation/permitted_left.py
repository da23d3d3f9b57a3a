"""The permitted left turn at a signal."""

from collections.abc import Callable, Sequence
from functools import partial

from texsim.studies.validation import hcm
from texsim.studies.validation.findings import Plot, Point
from texsim.studies.validation.harness import COUNT_PERIOD, ValidationSetup
from texsim.studies.validation.layouts import Timing, crossroads, leg, saturated, with_signal
from texsim.studies.validation.unsignalized import Counts

OPPOSING = "Opposing flow, veh/h"
ALWAYS_GREEN = Timing(green=3600.0, cycle=3611.0)
"""The longest green that a plan can have. Its red takes 0.3% of the time."""


def _points(
    bench: ValidationSetup,
    timing: Timing,
    lanes: int,
    flows: Sequence[int],
    curve: Callable[[float], float],
) -> list[Point]:
    points = []
    for flow in flows:
        turning = saturated("L", length=400) | {"lanes": ["L"] + ["T"] * lanes}
        # The opposite bay keeps the two left-turn lanes in line, as on a real street.
        opposing = leg(["L"] + ["T"] * lanes, {"T": flow})
        scenario = with_signal(crossroads(lanes, NB=turning, SB=opposing), timing, ["NBL", "SBL"])
        watch = bench.watch(scenario, bench.pick(3, 1))
        period = COUNT_PERIOD if timing is ALWAYS_GREEN else 5 * timing.cycle
        counts = Counts(watch.flows("NBL", period), watch.flows("SBT", period))
        points.append(counts.point(f"against {flow:,}", curve, 15))
    return points


def permitted_left(bench: ValidationSetup) -> list[Plot]:
    """A saturated left-turn lane filters through random opposing traffic: under an endless green,
    and in a 90 s cycle, where the opposing queue goes first and two cars turn as the green ends."""
    flows = bench.pick([200, 400, 600, 900, 1200], [200, 1200])
    filtering = partial(hcm.potential_capacity, gaps=hcm.PERMITTED_LEFT)
    points = _points(bench, ALWAYS_GREEN, 1, flows, filtering)
    rule = "Within 15% of the HCM's filtering rate, with gaps of 4.5 and 2.5 s."
    plots = [Plot("Permitted left: endless green", "veh/h", rule, points, x_label=OPPOSING)]
    cycles = [(2, 45, [200, 600, 900, 1200]), (1, 60, [200, 400, 600, 900])]
    for lanes, green, flows in bench.pick(cycles, [(2, 45, [600])]):
        timing = Timing(green, 90)
        curve = partial(
            hcm.permitted_left_capacity,
            saturation_flow=lanes * bench.behavior.saturation_flow,
            green=bench.effective_green(green),
            cycle=timing.cycle,
        )
        title = f"Permitted left: {green} s in 90, across {lanes} lane{'s' * (lanes > 1)}"
        rule = "Within 15% of that rate once the opposing queue has gone, plus two cars a cycle."
        points = _points(bench, timing, lanes, flows, curve)
        plots.append(Plot(title, "veh/h", rule, points, x_label=OPPOSING))
    return plots
