"""Holds the messages of every ready scenario to the truth, and fuzzes the decoder.

Run from the repository's root: python benchmarks/connected_checks.py [lanes] [times] [fuzz]
"""

import math
import statistics
import sys
from itertools import pairwise
from pathlib import Path
from random import Random

import geopro  # noqa: F401  In an editable install, the folder tests/geopro would hide it.

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from connected.air import advance, lane_errors, listen, promises, values
from connected.fuzz import fuzz

from geopro.plane import bends_between
from texsim.scenario.io import ready_scenarios as library

MESSAGES = 25_000
CAR = 22.0
"""ft: the longest vehicle that is held to a curved lane."""
FIVE_TO_THE_HOUR = 'connected.start="2025-03-01T09:55:00Z"'


def lanes() -> bool:
    count, worst = 0, 0.0
    for name in library.names():
        run, heard = listen(name, "connected={}")
        curves = any(bends_between(road, road.lanes[-1]) for road in run.site.layout.roads)
        errors = list(lane_errors(run, heard, 300, every=10, longest=CAR if curves else math.inf))
        count, worst = count + len(errors), max(worst, *errors)
        print(f"{name:24}{len(errors):8,} BSMs, at most {max(errors):.3f} m from the centreline")
    print(f"In all {count:,} BSMs, at most {worst:.3f} m")
    return worst < 1.0


def _preempted(heard: list[tuple[float, str, bytes]]) -> list[int]:
    """When each pre-emption began, on the clock of `promises`."""
    states = [value["intersections"][0] for _, value in values(heard, "SPaT")]
    return [
        60_000 * after["moy"] + after["timeStamp"]
        for before, after in pairwise(states)
        if before["status"][3] < after["status"][3]
    ]


def times() -> bool:
    count = wrong = 0
    for name in library.names():
        run, heard = listen(name, "connected={equipped=0}", FIVE_TO_THE_HOUR)
        if run.controller is None:
            continue
        advance(run, 1200)
        rows = list(promises(heard))
        if run.site.script.callers:
            # The standard lets a vehicle's pre-emption break what was said before it came.
            calls = _preempted(heard)
            rows = [r for r in rows if not any(r[2] < call <= r[5] for call in calls)]
        false = [row for row in rows if not row[3] <= row[5] <= row[4]]
        widths = [(latest - earliest) / 1000 for *_, earliest, latest, _ in rows]
        known = [width for width in widths if width < math.inf]
        count, wrong = count + len(rows), wrong + len(false)
        print(
            f"{name:24}{len(rows):8,} times, {len(false)} false, {len(known) / len(rows):4.0%} with"
            f" a latest, median spread {statistics.median(known):.1f} s",
            *false[:1],
        )
    print(f"In all {count:,} times, {wrong} false")
    return wrong == 0


def damage() -> bool:
    taken, refused = fuzz(Random(2), MESSAGES)
    print(f"Of {taken + refused:,} damaged messages, {refused:,} were refused and none crashed")
    return True


if __name__ == "__main__":
    checks = {"lanes": lanes, "times": times, "fuzz": damage}
    passed = [checks[name]() for name in sys.argv[1:] or checks]
    sys.exit(not all(passed))
