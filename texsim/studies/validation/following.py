"""The car-following models, and a growing share of automated vehicles."""

from texsim.scenario.profiles import KEYS
from texsim.studies.validation.discharge import queue_at_signal, survey
from texsim.studies.validation.findings import Plot, Point, Target, mean_of, within
from texsim.studies.validation.harness import Table, ValidationSetup

CARS = ("sports_car", "compact_car", "medium_car", "large_car")
AUTOMATED = {"following": "acc", "time_gap": 0.6, "reaction": 0.3}


def following_models(bench: ValidationSetup) -> list[Plot]:
    """The saturation-flow survey, with every driver following by one of the other models."""
    flows, losses = [], []
    own = bench.behavior.saturation_flow
    for model in KEYS["following"].words[1:]:
        for flow, speed in bench.pick([(own, 35), (1600, 45)], [(own, 35)]):
            behavior = {"following": model, "saturation_flow": flow}
            scenario = queue_at_signal(speed=speed) | {"behavior": behavior}
            seen = survey(bench, scenario, bench.pick(4, 1.5))
            case = f"{model}, {flow:,.0f} at {speed} mph"
            flows.append(Point(case, seen.flow, within(flow, 5)))
            losses.append(Point(case, mean_of(seen.lost_times), within(bench.lost_time, amount=1)))
    return [
        Plot("Saturation flow by model", "veh/h", "Within 5% of the flow asked for.", flows),
        Plot("Lost time by model", "s", "Within 1 s of the time asked for.", losses, 2),
    ]


def with_automated(scenario: Table, percent: float) -> Table:
    drivers = {"average": 100 - percent, "automated": percent}
    return scenario | {
        "driver_classes": {"automated": AUTOMATED},
        "vehicle_classes": {name: {"drivers": drivers} for name in CARS},
    }


def automated_share(bench: ValidationSetup) -> list[Plot]:
    """The saturation-flow survey, with a share of cars whose cruise control keeps 0.6 s."""
    points, floor = [], 0.0
    for percent in bench.pick((0, 20, 40, 60, 80, 100), (0, 50, 100)):
        flow = survey(bench, with_automated(queue_at_signal(), percent), bench.pick(3, 1)).flow
        # With none of them, this is only the fitted saturation flow.
        points.append(Point(f"{percent}%", flow, Target(low=floor), percent, fitted=percent == 0))
        floor = flow.value
    rule = "Above the point before."
    return [Plot("Automated vehicles", "veh/h", rule, points, x_label="Automated, % of cars")]
