"""Queues at a signal: saturation flow, lost time and capacity, from stop-line crossing times."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from typing import NamedTuple

from texsim.studies.validation import hcm, texas_model
from texsim.studies.validation.findings import Measured, Plot, Point, mean_of, ratio_of, within
from texsim.studies.validation.harness import ObservedRun, Table, ValidationSetup
from texsim.studies.validation.layouts import SATURATING, Timing, lone_approach, saturated

FIRST, LAST = 5, 15
"""The queue positions whose headways are the saturation headway."""
SURVEY = Timing(green=45.0, cycle=90.0)
"""Green enough for 15 slow cars, and red enough for 15 more to come to a stand."""
QUEUE_LENGTH = 600
"""ft: room for 15 vehicles, trucks among them."""


class Survey(NamedTuple):
    """What an observer with a stopwatch notes, cycle by cycle."""

    headways: list[float]
    """The mean from position 5 to 15, or to the last that crossed on green."""
    lost_times: list[float]
    """What the first four took beyond four such headways."""

    @property
    def flow(self) -> Measured:
        headway, error = mean_of(self.headways)
        return Measured(3600.0 / headway, 3600.0 * error / headway**2)


def read_survey(watch: ObservedRun, movements: Sequence[str], timing: Timing) -> Survey:
    times = sorted(time for movement in movements for time in watch.crossings(movement))
    survey = Survey([], [])
    first, last = math.ceil(watch.site.warmup / timing.cycle), int(watch.time / timing.cycle)
    for start in (number * timing.cycle for number in range(first, last)):
        queue = times[bisect_left(times, start) : bisect_left(times, start + timing.green)][:LAST]
        if len(queue) < FIRST:
            headway = fourth = math.nan
        else:
            fourth = queue[FIRST - 2]
            headway = (queue[-1] - fourth) / (len(queue) - FIRST + 1)
        survey.headways.append(headway)
        survey.lost_times.append(fourth - start - (FIRST - 1) * headway)
    return survey


def queue_at_signal(turn: str = "T", speed: float = 35, lanes: int = 1, **keys: float) -> Table:
    """One saturated lane; `keys` are the approach's, and `lanes` the width of the other roads."""
    return lone_approach(saturated(turn, length=QUEUE_LENGTH, **keys), SURVEY, lanes, speed)


def survey(bench: ValidationSetup, scenario: Table, hours: float, turn: str = "T") -> Survey:
    return read_survey(bench.watch(scenario, hours), [f"NB{turn}"], SURVEY)


def _hours(bench: ValidationSetup, speed: float) -> float:
    """At 25 mph the odd very slow driver holds up a whole queue, and cycles differ far more."""
    return bench.pick(8, 3) if speed <= 25 else bench.pick(6, 3)


def saturation_flow(bench: ValidationSetup) -> list[Plot]:
    """A standing queue of cars leaves a signal. Headways are timed at the stop line from the 5th
    car to the 15th, and the lost time is what the first four take beyond four such headways."""
    own = bench.behavior.saturation_flow
    full = [(flow, speed) for flow in sorted({1500, 1700, own, 2100}) for speed in (25, 35, 50)]
    surveys = {}
    for flow, speed in bench.pick(full, [(1500, 25), (own, 35), (2100, 50)]):
        scenario = queue_at_signal(speed=speed) | {"behavior": {"saturation_flow": flow}}
        usual = (flow, speed) == (own, 35)
        case = f"{flow:,.0f} at {speed} mph"
        surveys[case, flow, usual] = survey(bench, scenario, _hours(bench, speed))
    scenario = queue_at_signal(saturation_flow=1650)
    surveys["1,650 on one approach", 1650, False] = survey(bench, scenario, _hours(bench, 35))
    flows, losses = [], []
    for (case, flow, usual), seen in surveys.items():
        then = (
            (texas_model.SATURATION_FLOW, texas_model.STARTUP_LOST_TIME) if usual else (None, None)
        )
        flows.append(Point(case, seen.flow, within(flow, 3), original=then[0]))
        target = within(bench.lost_time, amount=0.5)
        losses.append(Point(case, mean_of(seen.lost_times), target, original=then[1]))
    return [
        Plot("Saturation flow", "veh/h", "Within 3% of the flow asked for.", flows),
        Plot("Start-up lost time", "s", "Within 0.5 s of the time asked for.", losses, 2),
    ]


def lost_time(bench: ValidationSetup) -> list[Plot]:
    """The saturation-flow survey, with another start-up lost time given for the approach."""
    points = []
    for asked in bench.pick((1.0, 3.0, 4.0), (3.0,)):
        seen = survey(bench, queue_at_signal(startup_lost_time=asked), bench.pick(6, 3))
        points.append(Point(f"{asked:g} s", mean_of(seen.lost_times), within(asked, amount=0.5)))
    return [Plot("Lost time as an input", "s", "Within 0.5 s of the time asked for.", points, 2)]


def lane_flows(
    bench: ValidationSetup, scenario: Table, timing: Timing, hours: float
) -> list[float]:
    """veh/h through a saturated signal, in periods of three whole cycles."""
    return bench.watch(scenario, hours).flows("NBT", 3 * timing.cycle)


def lane_capacity(bench: ValidationSetup) -> list[Plot]:
    """A saturated lane is counted over whole cycles. The effective green g is the green shown,
    less the start-up lost time, plus the extension of green."""
    as_original = Timing(40, 88, yellow=3)
    cases: list[tuple[Timing, float, float | None]] = [
        (as_original, 30, None),
        (Timing(15, 60), 35, None),
        (Timing(20, 60), 35, 3.0),
        (Timing(20, 60), 35, 1.0),
        (Timing(30, 70, yellow=4.7), 50, None),
        (Timing(60, 120), 35, None),
    ]
    points = []
    for timing, speed, extension in bench.pick(cases, cases[:3]):
        case = f"{timing.green:g} s in {timing.cycle:g}, {speed} mph"
        green = bench.effective_green(timing.green)
        # The lane holds all that one green serves, so that the entrance plays no part.
        approach = saturated("T", length=200 + 16 * timing.green)
        if extension is not None:
            case = f"{timing.green:g} s in {timing.cycle:g}, extension {extension:g} s"
            green += extension - bench.behavior.green_extension
            approach["green_extension"] = extension
        scenario = lone_approach(approach, timing, speed=speed)
        flows = lane_flows(bench, scenario, timing, bench.pick(1.5, 0.75))
        target = within(bench.behavior.saturation_flow * green / timing.cycle, 5)
        then = texas_model.LANE_CAPACITY if timing is as_original else None
        points.append(Point(case, mean_of(flows), target, original=then))
    return [Plot("Lane capacity", "veh/h", "Within 5% of s·g/C.", points)]


def protected_turns(bench: ValidationSetup) -> list[Plot]:
    """The saturation flow of a protected turn, over that of the same drivers going straight.
    The curb radius is 25 ft; the wider the roads, the wider the left turn."""
    points = []
    for speed, lanes in bench.pick([(35, 1), (25, 1), (45, 2)], [(35, 1)]):
        hours = _hours(bench, speed)
        straight = survey(bench, queue_at_signal("T", speed, lanes), hours)
        for turn, word, percent in (("L", "Left", 3), ("R", "Right", 5)):
            turning = survey(bench, queue_at_signal(turn, speed, lanes), hours, turn)
            factor = ratio_of(straight.headways, turning.headways)
            case = f"{word}, {2 * lanes}-lane road, {speed} mph"
            points.append(Point(case, factor, within(hcm.TURN_FACTORS[turn], percent)))
    rule = "Within 3% of 1/1.05 for a left, and 5% of 1/1.18 for a right."
    return [Plot("Protected turns", "factor", rule, points, 3)]


def trucks_and_grade(bench: ValidationSetup) -> list[Plot]:
    """The saturation flow with the default mix of trucks, or uphill, over that of cars on the
    level."""
    cases = [(10, 0), (0, 6), (5, 0), (20, 0), (0, 3), (10, 4)]
    hours = bench.pick(10, 3)
    level = survey(bench, queue_at_signal(), hours)
    points = []
    for heavy, grade in bench.pick(sorted(cases, key=lambda case: case[::-1]), cases[:2]):
        seen = survey(bench, queue_at_signal(heavy=heavy, grade=grade), hours)
        words = [f"{heavy}% trucks"] * bool(heavy) + [f"{grade}% uphill"] * bool(grade)
        target = within(hcm.heavy_and_grade_factor(heavy, grade), 4)
        then = texas_model.TRUCK_FACTOR if (heavy, grade) == (10, 0) else None
        factor = ratio_of(level.headways, seen.headways)
        points.append(Point(", ".join(words), factor, target, original=then))
    rule = "Within 4% of (100 - 0.78 P - 0.31 G²)/100."
    return [Plot("Trucks and grade", "factor", rule, points, 3)]


def shared_lanes(bench: ValidationSetup) -> list[Plot]:
    """The saturation flow of a lane in which some turn right, over that of one in which none do."""
    points, hours = [], bench.pick(4, 1.5)
    straight = survey(bench, queue_at_signal(), hours)
    for percent in bench.pick((15, 30, 60), (30,)):
        volume = {"T": SATURATING * (1 - percent / 100), "R": SATURATING * percent / 100}
        scenario = lone_approach(
            saturated("T", length=QUEUE_LENGTH) | {"lanes": ["TR"], "volume": volume}, SURVEY
        )
        seen = read_survey(bench.watch(scenario, hours), ("NBT", "NBR"), SURVEY)
        factor = 1.0 / (1.0 + percent / 100 * (1.0 / hcm.TURN_FACTORS["R"] - 1.0))
        points.append(
            Point(f"{percent}% turn", ratio_of(straight.headways, seen.headways), within(factor, 5))
        )
    rule = "Within 5% of the HCM's, for which a right turn counts as 1.18 cars."
    return [Plot("Shared lanes", "factor", rule, points, 3)]
