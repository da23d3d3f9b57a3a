"""Stop and yield signs: the capacity of a saturated lane against the flow that it gives way to."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from statistics import fmean
from typing import NamedTuple

from texsim.studies.validation import hcm, texas_model
from texsim.studies.validation.findings import Measured, Plot, Point, Target, mean_of, within
from texsim.studies.validation.harness import Table, ValidationSetup
from texsim.studies.validation.layouts import LEGS, crossroads, leg, saturated, with_signs

CONFLICTING = "Conflicting flow, veh/h"
GAP_RULE = "Within 10% or 40 veh/h of the HCM's potential capacity at the flow counted."
MOVEMENTS = {"major left": "WBL", "minor right": "NBR", "minor through": "NBT", "minor left": "NBL"}


class Counts(NamedTuple):
    """veh/h in each counting period."""

    served: list[float]
    conflicting: list[float]

    @property
    def is_unopposed(self) -> bool:
        """The capacity is then only the follow-up time, to which the drivers were fitted."""
        return not any(self.conflicting)

    def against(self, curve: Callable[[float], float]) -> Measured:
        """The flow served. Its error leaves out what the curve explains by the conflicting flow."""
        residuals = [served - curve(flow) for served, flow in zip(*self, strict=True)]
        return Measured(fmean(self.served), mean_of(residuals).error)

    def point(self, case: str, curve: Callable[[float], float], *tolerance: float) -> Point:
        flow = fmean(self.conflicting)
        target = within(curve(flow), *tolerance)
        return Point(case, self.against(curve), target, flow, fitted=self.is_unopposed)


@dataclass(frozen=True)
class MinorLane:
    """A saturated movement at a crossroads whose east-west road has priority."""

    movement: str
    road: int = 2
    """Through lanes on the major road."""
    sign: str = "stop"
    heavy: float = 0.0
    given: hcm.Gaps | None = None

    @property
    def weights(self) -> dict[str, float]:
        """The share of each major stream that the HCM counts as conflicting. EB is the nearer.

        A turn into a road of two lanes each way meets only the half that is in its own lane.
        """
        joined = 2.0 / self.road
        return {
            "major left": {"EB": 1.0},
            "minor right": {"EB": joined},
            "minor through": {"EB": 1.0, "WB": 1.0},
            "minor left": {"EB": 1.0, "WB": joined},
        }[self.movement]

    def capacity(self, conflicting: float) -> float:
        gaps = self.given or hcm.GAPS[self.movement][self.road]
        return hcm.potential_capacity(conflicting, gaps.with_trucks(self.heavy))

    def scenario(self, conflicting: float) -> Table:
        lanes = self.road // 2
        volume = conflicting / sum(self.weights.values())
        legs = {name: leg(["T"] * lanes) for name in ("EB", "WB")}
        legs |= {name: leg(["T"] * lanes, {"T": volume}) for name in self.weights}
        name, turn = MOVEMENTS[self.movement][:2], MOVEMENTS[self.movement][2]
        legs[name] = saturated(turn, heavy=self.heavy)
        if name == "WB":
            # Drivers who need not stop must have room to come up to speed.
            legs[name] |= {"lanes": ["L"] + ["T"] * lanes, "length": 400}
        if self.given:
            legs[name]["critical_gap"] = {turn: self.given.critical}
            legs[name]["follow_up"] = {turn: self.given.follow_up}
        for major in ("EB", "WB"):
            legs[major]["exit_lanes"] = lanes
        return with_signs(crossroads(1, 35, **legs), self.sign, "none")

    def count(self, bench: ValidationSetup, conflicting: float, hours: float) -> Counts:
        # With no major traffic there is little chance left to average out.
        watch = bench.watch(self.scenario(conflicting), hours if conflicting else hours / 4)
        streams = [
            [weight * flow for flow in watch.flows(f"{name}T")]
            for name, weight in self.weights.items()
        ]
        served = watch.flows(MOVEMENTS[self.movement])
        return Counts(served, [sum(flows) for flows in zip(*streams, strict=True)])

    def point(self, bench: ValidationSetup, conflicting: int, case: str = "") -> Point:
        counts = self.count(bench, conflicting, bench.pick(3, 1))
        point = counts.point(f"{case}against {conflicting:,}", self.capacity, 10, 40)
        if self == MinorLane("minor through", self.road):
            return replace(point, original=texas_model.MINOR_THROUGH[self.road].get(conflicting))
        return point


def two_way_stop(bench: ValidationSetup) -> list[Plot]:
    """One movement is kept saturated while random traffic passes on a two-lane road at 35 mph.
    The major left and minor right meet one direction; the others meet both, equally loaded."""
    flows = bench.pick((0, 200, 400, 600, 800, 1000, 1200), (0, 800))
    return [
        Plot(
            f"Two-way stop: {movement}",
            "veh/h",
            GAP_RULE,
            [MinorLane(movement).point(bench, flow) for flow in flows],
            x_label=CONFLICTING,
        )
        for movement in MOVEMENTS
    ]


def four_lane_road(bench: ValidationSetup) -> list[Plot]:
    """A two-way stop on four lanes. A minor turn counts half of the stream that it joins."""
    points = [
        MinorLane(movement, road=4).point(bench, flow, f"{movement.capitalize()} ")
        for movement in bench.pick(list(MOVEMENTS), ["minor left"])
        for flow in bench.pick((400, 800), (800,))
    ]
    return [Plot("Two-way stop on a four-lane road", "veh/h", GAP_RULE, points)]


def given_gaps(bench: ValidationSetup) -> list[Plot]:
    """The two-way stop with a critical gap and follow-up time given, and with trucks in the
    minor lane, for which the HCM lengthens both."""
    lanes = [
        MinorLane("minor through", given=hcm.Gaps(5.0, 3.2)),
        MinorLane("minor left", given=hcm.Gaps(8.0, 4.5)),
        MinorLane("minor right", given=hcm.Gaps(5.0, 2.8)),
        MinorLane("major left", given=hcm.Gaps(5.5, 3.0)),
        MinorLane("minor through", heavy=10),
        MinorLane("minor right", heavy=20),
    ]
    points = []
    for lane in bench.pick(lanes, lanes[:1]):
        values = "{:g} and {:g} s".format(*lane.given) if lane.given else f"{lane.heavy}% trucks"
        case = f"{lane.movement.capitalize()}, {values}, "
        points += [lane.point(bench, flow, case) for flow in (0, 600)]
    return [Plot("Gaps as inputs, and trucks", "veh/h", GAP_RULE, points)]


def yield_sign(bench: ValidationSetup) -> list[Plot]:
    """The minor right (merging) and the minor through (crossing) under a yield sign, and under a
    stop sign against the very same major traffic."""
    plots, gains = [], []
    for word, movement in (("merging", "minor right"), ("crossing", "minor through")):
        lane, points = MinorLane(movement, sign="yield"), []
        ceiling, hours = math.inf, bench.pick(2, 0.5)
        for flow in bench.pick((0, 300, 600, 900, 1200), (200, 800)):
            counts = lane.count(bench, flow, hours)
            counted = fmean(counts.conflicting)
            floor = lane.capacity(counted)
            served = counts.against(lane.capacity)
            case, fitted = f"against {flow:,}", counts.is_unopposed
            points.append(Point(case, served, Target(floor, ceiling), counted, fitted=fitted))
            ceiling = served.value
            stopping = MinorLane(movement).count(bench, flow, hours).served
            gain = mean_of([a - b for a, b in zip(counts.served, stopping, strict=True)])
            gains.append(Point(f"{word.capitalize()} {case}", gain, Target(low=0.0), fitted=fitted))
        rule = "Above the HCM's curve for a stop sign, and below the point before."
        plots.append(Plot(f"Yield: {word}", "veh/h", rule, points, x_label=CONFLICTING))
    rule = "No less than the simulated stop sign serves."
    return [*plots, Plot("Yield: gain over a stop sign", "veh/h", rule, gains, source="theory")]


def all_way(loaded: Sequence[str]) -> Table:
    return with_signs(crossroads(1, 30, **dict.fromkeys(loaded, saturated("T"))), "stop", "stop")


def all_way_stop(bench: ValidationSetup) -> list[Plot]:
    """One, two or four one-lane approaches are kept saturated with cars going straight."""
    points = []
    for case, others, loaded in (
        ("One approach", "alone", ["NB"]),
        ("Two, opposite", "opposing", ["NB", "SB"]),
        ("Two, crossing", "crossing", ["NB", "EB"]),
        ("Four", "all", list(LEGS)),
    ):
        watch = bench.watch(all_way(loaded), bench.pick(1, 0.25))
        periods = zip(*(watch.flows(f"{name}T") for name in loaded), strict=True)
        target = within(3600.0 / hcm.ALL_WAY_HEADWAYS[others], 10)
        then = texas_model.ALL_WAY_FOUR if others == "all" else None
        points.append(Point(case, mean_of(list(map(fmean, periods))), target, original=then))
    rule = "Each approach within 10% of the flow at the HCM's saturation headway."
    return [Plot("All-way stop", "veh/h", rule, points)]
