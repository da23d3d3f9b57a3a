"""Checks `texsim optimize` against Webster's plan, and its cost against SUMO's. Exits 1 on a miss.

    pip install ".[sumo]" && python benchmarks/optimize.py [SCENARIO ...]

The plan that it writes is judged on a seed that no part of the study used. Needs Linux or macOS.
"""

import argparse
import json
import sys
import tempfile
import tomllib
from pathlib import Path

import sumo_peer
from speed import cost_of

import texsim
from texsim.scenario.resolve.to_site import resolve

SHORT_BAY = str(Path(__file__).with_name("short-bay.toml"))
LEAST_GAIN = {SHORT_BAY: 10.0}
MOST_SUMO_RUNS = 50
FRESH = {"seed": 987_654, "runs": 20}


def check(scenario: str, seed: int) -> bool:
    command = [sys.executable, "-P", "-m", "texsim", "optimize", scenario, "--seed", str(seed)]
    cost = cost_of([*command, "--jobs", "1", "--json"])
    study = json.loads(cost.output)
    plans = [texsim.load(scenario, study["webster_changes"]), tomllib.loads(study["scenario_file"])]
    webster, written = texsim.compare(plans, **FRESH).to_dict()["tables"]["verdicts"]
    met = written["verdict"] != "higher" and -written["percent"] >= LEAST_GAIN.get(scenario, -1e9)
    print(
        f"{study['name']}: Webster {webster['mean']:.1f} s, written plan ({study['recommended']}) "
        f"{written['mean']:.1f} s, {written['difference']:+.1f} ± {written['difference_ci95']:.1f} "
        f"s ({written['percent']:+.1f}%); {cost.cpu:.0f} s of CPU: {'met' if met else 'MISSED'}"
    )
    print(f"  Webster {study['webster_changes']}\n  Written {study['changes']}", flush=True)
    if scenario == "benchmark":
        with tempfile.TemporaryDirectory() as folder:
            command = sumo_peer.set_up(resolve(texsim.load(scenario)), Path(folder))
            sumo = min(cost_of(command, folder) for _ in range(3))
        runs = cost.cpu / sumo.cpu
        met &= runs <= MOST_SUMO_RUNS
        print(f"  That is {runs:.1f} SUMO runs; at most {MOST_SUMO_RUNS} are allowed.", flush=True)
    return met


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("scenarios", nargs="*", default=["benchmark", SHORT_BAY, "two-phase"])
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    outcomes = [check(scenario, args.seed) for scenario in args.scenarios]
    return 0 if all(outcomes) else 1


if __name__ == "__main__":
    sys.exit(main())
