"""How hard the first driver to stop at a yellow brakes, and how many enter on red."""

from statistics import quantiles

from texsim.scenario.units import SPEED
from texsim.studies.validation import hcm
from texsim.studies.validation.findings import Measured, Plot, Point, Target, statistic_of, within
from texsim.studies.validation.harness import ObservedRun, ValidationSetup
from texsim.studies.validation.layouts import Timing, crossroads, leg, lone_approach, with_signal

ZONE = (2.5, 5.5)
"""s from the line at the start of yellow: the field study's indecision zone."""
FREE_FLOWING = 0.7
"""Of the speed limit."""
BRAKING = 1.0
"""ft/s²: harder than this, the brake lights are on."""
STOPPED = 1.0
"""ft/s"""


def _decelerations(watch: ObservedRun, vehicles: set[int], until: float) -> list[float]:
    """Follow drivers to a stop. Each one's speed on braking, over the time that braking took."""
    began: dict[int, tuple[float, float]] = {}
    rates = []
    while vehicles and watch.time < until:
        for body in watch.until(watch.time + watch.site.step).bodies():
            if body.vehicle not in vehicles:
                continue
            if body.vehicle in began and body.speed < STOPPED:
                time, speed = began[body.vehicle]
                rates.append((speed - body.speed) / (watch.time - time))
                vehicles = vehicles - {body.vehicle}
            elif body.acceleration < -BRAKING:
                began.setdefault(body.vehicle, (watch.time, body.speed))
    return rates


def _stops(bench: ValidationSetup, speed: float, yellow: float) -> list[float]:
    timing = Timing(green=24.0, cycle=42.0, yellow=yellow)
    scenario = lone_approach(leg(["T"] * 3, {"T": 1500}, length=800), timing, 3, speed)
    hours = bench.pick(3, 1)
    watch, rates = bench.start(scenario, hours), []
    for cycle in range(int(hours * 3600 / timing.cycle)):
        onset = cycle * timing.cycle + timing.green
        stopping = {
            choice.vehicle
            for choice in watch.until(onset + 2 * watch.site.step).yellows()
            if choice.time > onset - 1.0
            and not choice.went
            and ZONE[0] <= choice.time_to_line <= ZONE[1]
            and choice.speed >= FREE_FLOWING * SPEED.to_inside(speed, "us")
        }
        rates += _decelerations(watch, stopping, (cycle + 1) * timing.cycle)
    return rates


def _percentile(rates: list[float], percent: int) -> Measured:
    return statistic_of(rates, lambda each: quantiles(each, n=100, method="inclusive")[percent - 1])


def yellow_braking(bench: ValidationSetup) -> list[Plot]:
    """Free-flowing drivers at 35 and 45 mph who are 2.5 to 5.5 s from the line when the yellow
    comes on, and are first in their lane to stop. Braking is speed lost over time spent braking."""
    rates = _stops(bench, 35, yellow=3.6) + _stops(bench, 45, yellow=4.3)
    points = [
        Point(f"{percent}th percentile", _percentile(rates, percent), within(seen, 15))
        for percent, seen in hcm.YELLOW_BRAKING.items()
    ]
    rule = "Within 15% of a field study in Madison, Wisconsin."
    return [Plot("Braking at yellow", "ft/s²", rule, points, 1)]


def _seconds_into_red(
    bench: ValidationSetup, speed: float, yellow: float, cycle: float
) -> tuple[list[float], int]:
    """Of each vehicle that crossed the line on red; and how many crossed it at all."""
    timing = Timing(green=0.45 * cycle, cycle=cycle, yellow=yellow, red=2.0)
    lanes = [{"turns": "L", "bay": 250}, "T", "TR"]
    street = leg(lanes, {"L": 90, "T": 850, "R": 120}, length=1000, heavy=5)
    scenario = with_signal(crossroads(2, speed, NB=street, SB=street), timing, ["NBL", "SBL"])
    watch = bench.watch(scenario, bench.pick(6, 2))
    times = [
        time for name in ("NB", "SB") for turn in "LTR" for time in watch.crossings(name + turn)
    ]
    late = [time % cycle - timing.green - yellow for time in times]
    return [each for each in late if each > 0.0], len(times)


def red_entries(bench: ValidationSetup) -> list[Plot]:
    """A busy street with permitted lefts, 5% trucks and no hazard. The yellow is the ITE's for the
    speed limit, or a second shorter."""
    rates, latest = [], []
    cases = [(35, 3.6, 60), (45, 4.3, 90), (25, 3.0, 60), (55, 5.0, 120)]
    for speed, yellow, cycle in bench.pick(cases, cases[:1]):
        late, count = _seconds_into_red(bench, speed, yellow, cycle)
        rate = 1000.0 * len(late) / count
        rates.append(Point(f"{speed} mph, {yellow:g} s", Measured(rate), Target(high=5.0)))
        latest.append(
            Point(f"{speed} mph, {yellow:g} s", Measured(max(late, default=0.0)), Target(high=3.0))
        )
        if speed == 45:
            late, count = _seconds_into_red(bench, speed, yellow - 1.0, cycle)
            shorter = Measured(1000.0 * len(late) / count)
            rates.append(Point(f"{speed} mph, {yellow - 1:g} s", shorter, Target(low=2.0 * rate)))
    rule = "At most 5; with the shorter yellow, at least twice as many as with the ITE's."
    return [
        Plot("Entries on red", "in 1,000", rule, rates, 1),
        Plot("The latest entry on red", "s", "Within 3 s of its start.", latest, 1),
    ]
