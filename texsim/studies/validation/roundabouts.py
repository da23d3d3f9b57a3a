"""Roundabouts: the capacity of an entry, delay in two worked examples, and circulating speed."""

import math
from statistics import fmean, median
from typing import NamedTuple

from texsim.studies.validation import hcm
from texsim.studies.validation.findings import Plot, Point, mean_of, statistic_of, within
from texsim.studies.validation.harness import WARMUP, Table, ValidationSetup, column
from texsim.studies.validation.layouts import LEGS, leg
from texsim.studies.validation.unsignalized import Counts

LANES = {1: ["LTR"], 2: ["LT", "TR"]}
TURN_SHARES = {"L": 0.25, "T": 0.5, "R": 0.25}
FROM_OPPOSITE = 0.35
"""The share of the circulating traffic that turns left from the opposite leg."""
SATURATING = 1600
"""veh/h for each entry lane."""
FIELD_LATERAL = 0.24 * 32.17
"""ft/s², of the median driver at three American roundabouts (the INTERACTION data)."""


class Entry(NamedTuple):
    """The northbound entry, kept saturated."""

    lanes: int
    circulating_lanes: int

    def capacity(self, circulating: float) -> float:
        curves = hcm.ROUNDABOUT_CURVES[self.lanes, self.circulating_lanes]
        return sum(most * math.exp(-decay * circulating) for most, decay in curves)

    def counted(self, bench: ValidationSetup, circulating: float, hours: float) -> Counts:
        demand = {turn: share * SATURATING * self.lanes for turn, share in TURN_SHARES.items()}
        others = LANES[self.circulating_lanes]
        legs = {
            "NB": leg(LANES[self.lanes], demand),
            "EB": leg(others, {"T": circulating * (1 - FROM_OPPOSITE)}),
            "SB": leg(others, {"L": circulating * FROM_OPPOSITE}),
            "WB": leg(others),
        }
        passing = {"NB": 1} if self.lanes > self.circulating_lanes else self.circulating_lanes
        approaches = {name: each | {"length": 500} for name, each in legs.items()}
        watch = bench.watch({"roundabout": {"lanes": passing}, "approaches": approaches}, hours)

        def total(*movements: str) -> list[float]:
            return [sum(flows) for flows in zip(*map(watch.flows, movements), strict=True)]

        return Counts(total("NBL", "NBT", "NBR"), total("EBT", "SBL"))


def entry_capacity(bench: ValidationSetup) -> list[Plot]:
    """One entry is kept saturated with cars, of which half turn. The traffic that circulates past
    it comes at random from two other entries."""
    plots = []
    for entry in bench.pick([Entry(*lanes) for lanes in hcm.ROUNDABOUT_CURVES], [Entry(1, 1)]):
        points = [
            entry.counted(bench, flow, bench.pick(1.5, 0.5) if flow else 0.25).point(
                f"against {flow:,}", entry.capacity, 10, 50
            )
            for flow in bench.pick((0, 300, 600, 900, 1200), (0, 600))
        ]
        words = ("one", "two")
        title = f"Roundabout: {words[entry.lanes - 1]}-lane entry"
        title += f", {words[entry.circulating_lanes - 1]} circulating"
        rule = "Within 10% or 50 veh/h of the HCM's curve at the flow counted."
        plots.append(Plot(title, "veh/h", rule, points, x_label="Circulating flow, veh/h"))
    return plots


def _example_leg(lanes: list[str | Table], volumes: tuple[int, ...], heavy: float = 2) -> Table:
    volume = {turn: count for turn, count in zip("ULTR", volumes, strict=True) if count}
    return {"lanes": lanes, "volume": volume, "heavy": heavy}


def _at_peak_rate(scenario: Table, factor: float) -> Table:
    """The HCM analyses the peak quarter hour as a steady flow."""
    quarter = {"warmup": 120, "duration": 900}
    return scenario | {"demand": {"growth": 100 / factor - 100}, "run": quarter}


_BYPASS = {"turns": "R", "bay": 300, "island": True}
ONE_LANE_EXAMPLE: Table = {
    "roundabout": {},
    "approaches": {
        "NB": _example_leg(["ULTR"], (30, 105, 210, 50)),
        "SB": _example_leg(["ULT", _BYPASS | {"control": "none"}], (20, 175, 95, 580)),
        "EB": _example_leg(["ULTR"], (50, 190, 280, 85)),
        "WB": _example_leg(["ULT", _BYPASS], (20, 110, 395, 610)),
    },
    "crosswalks": {"NB": {"volume": 50}},
}
TWO_LANE_EXAMPLE: Table = {
    "roundabout": {"lanes": {"NB": 2, "SB": 2}},
    "approaches": {
        "NB": _example_leg(["LTR"], (0, 50, 60, 120)),
        "SB": _example_leg(["LT", "R"], (0, 240, 60, 400)),
        "EB": _example_leg(["LT", "TR"], (0, 230, 420, 80), heavy=5),
        "WB": _example_leg(["LT", "TR"], (0, 400, 250, 90), heavy=5),
    },
}
EXAMPLES = (
    ("one lane, with bypasses", _at_peak_rate(ONE_LANE_EXAMPLE, 0.94), (22.6, 4.7, 22.0, 23.3)),
    ("two lanes", _at_peak_rate(TWO_LANE_EXAMPLE, 0.95), (11.8, 13.9, 15.1, 8.3)),
)
"""With the HCM's control delays, in the order of `LEGS`."""


def worked_examples(bench: ValidationSetup) -> list[Plot]:
    """The HCM's two worked examples, each for a quarter of an hour at its peak flow rate."""
    plots = []
    for name, scenario, delays in bench.pick(EXAMPLES, EXAMPLES[1:]):
        runs = bench.runs(scenario, bench.pick(40, 6))
        points = [
            Point(at, mean_of(column(runs, "control_delay", "approaches", at)), within(s, 25, 4))
            for at, s in zip(LEGS, delays, strict=True)
        ]
        rule = "Within 25% or 4 s of the HCM's control delay."
        plots.append(Plot(f"Example: roundabout of {name}", "s", rule, points, 1))
    return plots


def circulating_speed(bench: ValidationSetup) -> list[Plot]:
    """Cars turn left in light traffic. Each one's speed is taken as it passes behind the island,
    and set against √(0.24 g R), where R is the radius on which the middle of the car runs."""
    points = []
    for diameter in bench.pick((110, 140, 200), (140,)):
        approaches = {name: leg(LANES[1], {"L": 300 * (name == "NB")}) for name in LEGS}
        hours = bench.pick(0.5, 0.1)
        watch = bench.start({"roundabout": {"diameter": diameter}, "approaches": approaches}, hours)
        seen: dict[int, tuple[float, float]] = {}
        for second in range(int(WARMUP + 3600 * hours)):
            for body in watch.until(second).bodies():
                x, y = (body.front_x + body.rear_x) / 2, (body.front_y + body.rear_y) / 2
                if x > 0 and y > 0:
                    seen.setdefault(body.vehicle, (body.speed, math.hypot(x, y)))
        speeds, radii = zip(*seen.values(), strict=True)
        target = within(math.sqrt(FIELD_LATERAL * fmean(radii)), 15)
        points.append(Point(f"{diameter} ft across", statistic_of(speeds, median), target))
    rule = "The median within 15% of the field's."
    return [Plot("Circulating speed", "ft/s", rule, points, 1)]
