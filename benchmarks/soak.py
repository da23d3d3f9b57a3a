"""Run many random scenarios, looking for overlaps, lock-ups, starved lanes and lost vehicles.

Every fifth seed drives on the left.

python benchmarks/soak.py --seeds 0 300 --duration 900 [--kinds diamond pedestrians]
"""

import argparse
import sys
import time
import traceback
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from unittest import mock

import geopro  # noqa: F401  In an editable install, the folder tests/geopro would hide it.

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))

from engine.random_incidents import incident_faults, with_incidents
from engine.random_sites import KINDS, SOAK_STEPS, random_scenario
from engine.watch import faults
from scenario.mirror_image import left_handed

import texsim
from texsim.collector import collecting_seldom
from texsim.scenario.checks.corners import Corners
from texsim.scenario.resolve.to_site import resolve

ALL_KINDS = (*KINDS, "everything")
USUAL_KINDS = (*KINDS, *["everything"] * 8)
MISHAPS = {"hazards", "messages", "special_vehicles"}
"""With these keys drivers may crash, or brake beyond their means, so long as it has a cause."""


# The search for the curb radius that a warning advises would take a third of the time.
@mock.patch.object(Corners, "_cure", lambda *_: "")
@collecting_seldom()
def try_seed(
    seed: int, kinds: list[str], duration: float, every: int, mishaps: bool
) -> tuple[str, float]:
    """The first fault, if there is one, and the CPU seconds taken."""
    began, kind = time.process_time(), kinds[seed % len(kinds)]
    scenario = random_scenario(seed, duration, SOAK_STEPS, kind)
    try:
        if mishaps:
            site = with_incidents(seed, duration, kind, seed % 3 == 0)
        else:
            site = resolve(texsim.load(left_handed(scenario) if seed % 5 == 4 else scenario))
        check = incident_faults if mishaps or MISHAPS & scenario.keys() else faults
        found = check(site, seed, every)
    except Exception:
        found = [traceback.format_exc(limit=-2)]
    about = f"{scenario['name']}, {scenario['behavior']['profile']}, {scenario['run']['step']} s"
    fault = f"{kind} seed {seed} ({about}): {found[0]}" if found else ""
    return fault, time.process_time() - began


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, nargs=2, default=(0, 100), metavar=("FROM", "TO"))
    parser.add_argument(
        "--kinds",
        nargs="+",
        choices=ALL_KINDS,
        default=USUAL_KINDS,
        help="the seeds take these in turn",
    )
    parser.add_argument("--duration", type=float, default=900.0, help="simulated s per scenario")
    parser.add_argument(
        "--every",
        type=int,
        default=600,
        help="steps between checks by shapely; the engine looks for contact at every step",
    )
    parser.add_argument(
        "--mishaps", action="store_true", help="add hazards, messages and emergency vehicles"
    )
    parser.add_argument("--jobs", type=int)
    args = parser.parse_args()
    seeds = range(*args.seeds)
    failed, spent = 0, 0.0
    attempt = partial(
        try_seed, kinds=args.kinds, duration=args.duration, every=args.every, mishaps=args.mishaps
    )
    with ProcessPoolExecutor(args.jobs) as pool:
        for fault, seconds in pool.map(attempt, seeds):
            spent += seconds
            if fault:
                failed += 1
                print(fault, flush=True)
    print(f"{len(seeds) - failed} of {len(seeds)} scenarios ran without a fault.")
    print(f"Each took {spent / len(seeds):.1f} s of CPU time, on average.")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
