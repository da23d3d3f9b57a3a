"""Results must not depend on the time step."""

from collections.abc import Callable, Mapping

from texsim.studies.validation.delay import ALL_WAY_STOP, HALF_GREEN, TWO_WAY_STOP, loaded_signal
from texsim.studies.validation.findings import Plot, Point, ratio_of, within
from texsim.studies.validation.harness import Table, ValidationSetup, column
from texsim.studies.validation.layouts import LEGS, at_step, lone_approach, saturated
from texsim.studies.validation.unsignalized import MinorLane, all_way

USUAL_STEP = 0.1


def _compared(
    bench: ValidationSetup,
    cases: Mapping[str, tuple[Table, int]],
    measure: Callable[[Table, int], list[float]],
    percent: float,
) -> list[Point]:
    """Each case is a scenario, and the hours to measure it for."""
    points = []
    for name, (scenario, hours) in cases.items():
        usual = measure(at_step(scenario, USUAL_STEP), hours)
        for step in bench.pick((0.05, 0.25, 0.5), (0.5,)):
            ratio = ratio_of(measure(at_step(scenario, step), hours), usual)
            points.append(Point(f"{name}, {step} s", ratio, within(1.0, percent)))
    return points


def time_step(bench: ValidationSetup) -> list[Plot]:
    """The same drivers are simulated with other steps. Each result is divided by that with the
    default step of 0.1 s."""
    full = {
        "Signal": (lone_approach(saturated("T", length=600), HALF_GREEN), 1),
        "Two-way stop": (MinorLane("minor through").scenario(600), 8),
        "All-way stop": (all_way(LEGS), 1),
    }
    loaded = {
        "Signal": (loaded_signal(bench, 0.7), bench.pick(3, 2)),
        "Two-way stop": (TWO_WAY_STOP, 10),
        "All-way stop": (ALL_WAY_STOP, 4),
    }
    if bench.quick:
        # Gap acceptance takes many hours to measure to 3%.
        del full["Two-way stop"], loaded["Two-way stop"], loaded["All-way stop"]

    def capacity(scenario: Table, hours: int) -> list[float]:
        return bench.watch(scenario, hours).flows("NBT")

    def delay(scenario: Table, hours: int) -> list[float]:
        return column(bench.runs(scenario, hours), "control_delay", "intersection")

    return [
        Plot(
            "Capacity by time step", "ratio", "Within 3%.", _compared(bench, full, capacity, 3), 3
        ),
        Plot("Delay by time step", "ratio", "Within 5%.", _compared(bench, loaded, delay, 5), 3),
    ]
