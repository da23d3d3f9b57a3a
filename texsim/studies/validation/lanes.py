"""Lane choice on a three-lane approach to a signal."""

from typing import Any

from texsim.runs import simulate
from texsim.studies.validation.findings import Measured, Plot, Point, Target, ratio_of
from texsim.studies.validation.harness import ValidationSetup, column
from texsim.studies.validation.layouts import Timing, leg, lone_approach

MINUTE_EACH = Timing(green=60.0, cycle=120.0)


def _missed_turns(bench: ValidationSetup) -> Point:
    """Drivers enter in any lane, so two in three must change."""
    entry = {"lane_shares": [33, 34, 33], "median_lane_lefts": 33, "curb_lane_rights": 33}
    approach = leg(["L", "T", "R"], dict.fromkeys("LTR", 400.0), length=1500, **entry)
    scenario = lone_approach(approach, MINUTE_EACH)
    site = bench.site(scenario, {"run.duration": bench.pick(7200, 1200)})
    trips = simulate(site, bench.seed, 1).trips
    # One who never got to the line has missed the turn as well.
    reached = sum(
        trip.lane == "LTR".index(site.movements[trip.intended].turn) and trip.stop_line > 0.0
        for trip in trips
    )
    return Point("Entering in any lane", Measured(len(trips) - reached), Target(0, 0, 0))


def lane_choice(bench: ValidationSetup) -> list[Plot]:
    """A three-lane approach has 60 s of green in 120. First, drivers enter lanes L, T and R at
    random. Then two lanes serve one movement, and the inner's volume is divided by the outer's."""
    bay = {"turns": "L", "bay": 300}
    twins: list[tuple[str, list[Any], dict[str, float], int]] = [
        ("Left-turn bays", [bay, bay, "T"], {"L": 500, "T": 300}, 1),
        ("Through lanes", ["L", "T", "T"], {"L": 150, "T": 1200}, 2),
        ("Left-turn lanes", ["L", "L", "T"], {"L": 900, "T": 300}, 1),
    ]
    points = []
    for case, lanes, volume, first in bench.pick(twins, twins[:2]):
        scenario = lone_approach(leg(lanes, volume), MINUTE_EACH, lanes=2)
        runs = bench.runs(scenario | {"run": {"warmup": 120, "duration": 1200}}, bench.pick(9, 3))
        inner, outer = (column(runs, "volume", "lanes", f"NB{k}") for k in (first, first + 1))
        points.append(Point(case, ratio_of(inner, outer), Target(1 / 1.1, 1.1, 1.0)))
    return [
        Plot("Drivers who miss their lane", "drivers", "None.", [_missed_turns(bench)]),
        Plot("Twin lanes", "ratio", "Within 10% of each other.", points, 2),
    ]
