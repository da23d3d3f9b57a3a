"""How hard the first driver to stop at a yellow brakes."""

import math
from statistics import quantiles

from texsim.scenario.units import SPEED
from texsim.studies.validation import hcm
from texsim.studies.validation.findings import Measured, Plot, Point, mean_of, within
from texsim.studies.validation.harness import ObservedRun, ValidationSetup
from texsim.studies.validation.layouts import Timing, leg, lone_approach

ZONE = (2.5, 5.5)
"""s from the line at the start of yellow: the field study's indecision zone."""
FREE_FLOWING = 0.7
"""Of the speed limit."""
BRAKING = 1.0
"""ft/s²: harder than this, the brake lights are on."""
STOPPED = 1.0
"""ft/s"""
BATCHES = 6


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
    if len(rates) < 2 * BATCHES:
        return Measured(math.nan)
    samples = [rates, *(rates[batch::BATCHES] for batch in range(BATCHES))]
    whole, *parts = (quantiles(each, n=100, method="inclusive")[percent - 1] for each in samples)
    return Measured(whole, mean_of(parts).error)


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
