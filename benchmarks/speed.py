"""Times texsim beside Eclipse SUMO on the same intersection. Exits with 1 if a target is missed.

    pip install ".[sumo]" && python benchmarks/speed.py

Both programs are timed as whole commands, start-up included. They take turns, and the best time of
each counts. Needs Linux or macOS.
"""

import argparse
import json
import os
import re
import subprocess
import sys
import tempfile
import time
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from typing import NamedTuple

import sumo_peer

import texsim
from texsim.runs import simulate
from texsim.scenario.resolve.to_site import resolve
from texsim.scenario.site import Site
from texsim.simulation.traffic import COMPILED

MOST_CPU_RATIO = 0.1
MOST_MEGABYTES = 200.0
RUNS = 10
"""The default of `texsim run`."""
TURNS = 5


class Cost(NamedTuple):
    cpu: float
    megabytes: float
    output: str


def cost_of(command: list[str], folder: str | None = None) -> Cost:
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with subprocess.Popen(command, cwd=folder, text=True, **pipes) as process:
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"This failed: {' '.join(command)}")
    unit = 1 if sys.platform == "darwin" else 1024
    return Cost(usage.ru_utime + usage.ru_stime, usage.ru_maxrss * unit / 1e6, output)


def time_both(scenario: str, site: Site) -> tuple[Cost, Cost]:
    """texsim's ten runs, and SUMO's one."""
    # -P keeps a checkout's source files from hiding an installed, compiled texsim.
    ours = [sys.executable, "-P", "-m", "texsim", "run", scenario]
    ours += ["--runs", str(RUNS), "--jobs", "1", "--json"]
    with tempfile.TemporaryDirectory() as folder:
        theirs = sumo_peer.set_up(site, Path(folder))
        turns = [(cost_of(ours), cost_of(theirs, folder)) for _ in range(TURNS)]
    print("Ratio in each turn:", *(f"{a.cpu / RUNS / b.cpu:.3f}" for a, b in turns))
    return min(a for a, _ in turns), min(b for _, b in turns)


def show_texsim(cost: Cost) -> None:
    results = json.loads(cost.output)
    name = f"texsim {texsim.__version__}, {'compiled' if COMPILED else 'interpreted'}"
    delay = results["intersection"]["control_delay"]["mean"]
    show(name, cost.cpu / RUNS, results["vehicles"]["arrived"] / RUNS, delay)


def show_sumo(cost: Cost) -> None:
    vehicles, delay = (
        float(re.findall(rf"{label}: ([\d.]+)", cost.output)[0])
        for label in ("Inserted", "TimeLoss")
    )
    show(f"SUMO {version('eclipse-sumo')}", cost.cpu, vehicles, delay)


def updates_a_second(site: Site) -> float:
    start = time.process_time()
    record = simulate(site, 1, 1)
    return record.updates / (time.process_time() - start)


def show(program: str, cpu: float, vehicles: float, delay: float) -> None:
    print(f"{program:<28}{cpu:7.3f} s of CPU a run, {vehicles:,.0f} vehicles, {delay:.1f} s delay")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("scenario", nargs="?", default="benchmark", help="default: benchmark")
    scenario = parser.parse_args().scenario
    try:
        version("eclipse-sumo")
        site = resolve(texsim.load(scenario))
    except PackageNotFoundError:
        parser.error('SUMO is missing. Install it with: pip install ".[sumo]"')
    except texsim.ScenarioError as error:
        parser.error(str(error))
    ours, theirs = time_both(scenario, site)
    show_texsim(ours)
    show_sumo(theirs)
    ratio, megabytes = ours.cpu / RUNS / theirs.cpu, ours.megabytes
    print(f"{'Vehicle updates':<28}{updates_a_second(site) / 1e6:7.2f} million a second")
    met = {True: "met", False: "MISSED"}
    fast, small = ratio <= MOST_CPU_RATIO, megabytes < MOST_MEGABYTES
    print(f"{'CPU time against SUMO':<28}{ratio:7.3f}    at most {MOST_CPU_RATIO}: {met[fast]}")
    print(f"{'Peak memory':<28}{megabytes:7.0f} MB under {MOST_MEGABYTES:.0f}: {met[small]}")
    return 0 if fast and small else 1


if __name__ == "__main__":
    sys.exit(main())
