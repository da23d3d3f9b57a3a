"""Run many random scenarios, looking for overlaps, lock-ups, impossible motion and lost vehicles.

Every fifth seed drives on the left.

python benchmarks/soak.py --seeds 0 300 --duration 900 [--kinds diamond pedestrians]
"""

import argparse
import sys
import traceback
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import geopro  # noqa: F401  In an editable install, the folder tests/geopro would hide it.

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))

from engine.random_incidents import incident_faults, with_incidents
from engine.random_sites import KINDS, STEPS, random_scenario
from engine.watch import faults
from scenario.mirror_image import left_handed

import texsim
from texsim.scenario.resolve.to_site import resolve

ALL_KINDS = (*KINDS, "everything")


def try_seed(seed: int, kinds: list[str], duration: float, every: int, mishaps: bool) -> str:
    kind = kinds[seed % len(kinds)]
    scenario = random_scenario(seed, duration, STEPS, kind)
    try:
        if mishaps:
            found = incident_faults(
                with_incidents(seed, duration, kind, seed % 3 == 0), seed, every
            )
        else:
            keys = left_handed(scenario) if seed % 5 == 4 else scenario
            found = faults(resolve(texsim.load(keys)), seed, every)
    except Exception:
        found = [traceback.format_exc(limit=-2)]
    about = f"{scenario['name']}, {scenario['behavior']['profile']}, {scenario['run']['step']} s"
    return f"{kind} seed {seed} ({about}): {found[0]}" if found else ""


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, nargs=2, default=(0, 100), metavar=("FROM", "TO"))
    parser.add_argument(
        "--kinds",
        nargs="+",
        choices=ALL_KINDS,
        default=ALL_KINDS,
        help="the seeds take these in turn",
    )
    parser.add_argument("--duration", type=float, default=900.0, help="simulated s per scenario")
    parser.add_argument("--every", type=int, default=100, help="steps between checks by shapely")
    parser.add_argument(
        "--mishaps", action="store_true", help="add hazards, messages and emergency vehicles"
    )
    parser.add_argument("--jobs", type=int)
    args = parser.parse_args()
    seeds = range(*args.seeds)
    failed = 0
    attempt = partial(
        try_seed, kinds=args.kinds, duration=args.duration, every=args.every, mishaps=args.mishaps
    )
    with ProcessPoolExecutor(args.jobs) as pool:
        for fault in pool.map(attempt, seeds):
            if fault:
                failed += 1
                print(fault, flush=True)
    print(f"{len(seeds) - failed} of {len(seeds)} scenarios ran without a fault.")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
