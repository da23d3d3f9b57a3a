"""How far any body reaches over a curb in each ready scenario, with trucks as common as cars.

python benchmarks/curbs.py [--duration 600] [NAME ...]
"""

import argparse
import sys
from pathlib import Path

import geopro  # noqa: F401  In an editable install, the folder tests/geopro would hide it.

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))

from engine.curbs import overruns, with_even_traffic

import texsim
from texsim.scenario.io import ready_scenarios
from texsim.scenario.resolve.to_site import resolve

TOLERATED = 1.0
"""ft."""


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", default=ready_scenarios.names())
    parser.add_argument("--duration", type=float, default=600.0, help="simulated s per scenario")
    args = parser.parse_args()
    most = 0.0
    for name in args.names:
        worst = overruns(with_even_traffic(resolve(texsim.load(name)), args.duration), every=4)
        (vehicle, movement), feet = max(worst.items(), key=lambda each: each[1])
        print(f"{name:22}{feet:5.2f} ft  {vehicle} on {movement}, of {len(worst)}", flush=True)
        most = max(most, feet)
    return 1 if most > TOLERATED else 0


if __name__ == "__main__":
    sys.exit(main())
