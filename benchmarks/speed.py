"""texsim's targets of speed, each beside its peer in the same run. Exits with 1 if one is missed.

    pip install ".[sumo]" && python benchmarks/speed.py [--install]

texsim and Eclipse SUMO are timed as whole commands, start-up included. They take turns, and the
least CPU time of each counts. Needs Linux or macOS, and about two minutes.
"""

import argparse
import json
import math
import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Iterator
from importlib.metadata import PackageNotFoundError, version
from itertools import chain
from pathlib import Path
from typing import NamedTuple

import sumo_peer
from actuated_speed import mean_costs

import texsim
from texsim.engine.parameters import FOLLOWING_MODELS
from texsim.scenario.io import ready_scenarios
from texsim.scenario.resolve.to_site import resolve
from texsim.simulation.building.fleet import parameters_for_run
from texsim.simulation.traffic import COMPILED

# -P keeps a checkout's source files from hiding an installed, compiled texsim.
TEXSIM = [sys.executable, "-P", "-m", "texsim"]
RUNS = 10
"""The default of `texsim run`."""
CONTROLS = ("eight-phase", "all-way-stop", "texas-diamond", "roundabout")
RELEASE = "df888ca"
"""The commit of 0.1.0."""


class Row(NamedTuple):
    label: str
    value: float
    least: float = 0.0
    most: float = math.inf
    """The two bound the target, if there is one."""
    detail: str = ""


class Cost(NamedTuple):
    cpu: float
    wall: float
    megabytes: float
    output: str


def cost_of(command: list[str], folder: str | None = None) -> Cost:
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    start = time.perf_counter()
    with subprocess.Popen(command, cwd=folder, text=True, **pipes) as process:
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"This failed: {' '.join(command)}")
    megabytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
    return Cost(usage.ru_utime + usage.ru_stime, time.perf_counter() - start, megabytes, output)


def benchmark(runs: int, *settings: str) -> list[str]:
    changes = [word for setting in settings for word in ("--set", setting)]
    return [*TEXSIM, "run", "benchmark", "--runs", str(runs), "--jobs", "1", "--json", *changes]


def beside_sumo(step: float, least: float, turns: int, also_seldom: bool) -> Iterator[Row]:
    site = resolve(texsim.load("benchmark", {"run.step": step}))
    hold = parameters_for_run(site, step).hold
    with tempfile.TemporaryDirectory() as folder:
        sumo = sumo_peer.set_up(site, Path(folder))
        commands = [benchmark(RUNS, f"run.step={step}"), sumo]
        commands += [sumo + sumo_peer.deciding_every(hold)] * also_seldom
        costs = [[cost_of(each, folder) for each in commands] for _ in range(turns)]
    ours, theirs, *seldom = (min(each) for each in zip(*costs, strict=True))
    delay = json.loads(ours.output)["intersection"]["control_delay"]["mean"]

    def row(label: str, peer: Cost, target: float) -> Row:
        lost = float(re.findall(r"TimeLoss: ([\d.]+)", peer.output)[0])
        detail = f"{ours.cpu / RUNS:.3f} s against {peer.cpu:.2f}; delay {delay:.1f} s, {lost:.1f}"
        return Row(label, peer.cpu * RUNS / ours.cpu, target, detail=detail)

    yield row(f"Times SUMO's speed at {step:g} s", theirs, least)
    for peer in seldom:
        yield row(f"  with its drivers deciding every {hold:g} s", peer, 0.0)


def controls_and_models() -> Iterator[Row]:
    cases = {name: (name, {}) for name in CONTROLS if ready_scenarios.find(name)}
    cases |= {model: ("benchmark", {"behavior.following": model}) for model in FOLLOWING_MODELS}
    sites = [resolve(texsim.load(*case)) for case in (("benchmark",), *cases.values())]
    usual, *others = (
        cost / site.step for cost, site in zip(mean_costs(sites, 2), sites, strict=True)
    )
    for label, cost in zip(cases, others, strict=True):
        detail = f"{cost:,.0f} ns against {usual:,.0f}"
        yield Row(f"Cost of a vehicle-second, {label}", cost / usual, most=2.0, detail=detail)


def duration() -> Iterator[Row]:
    short, long = (cost_of(benchmark(1, f"run.duration={hours * 3600}")) for hours in (2, 20))
    detail = f"{long.cpu:.1f} s against {short.cpu:.1f}"
    yield Row("Ten times the duration", long.cpu / short.cpu, most=12.0, detail=detail)
    yield Row("MB for 20 hours", long.megabytes, most=300.0)


def build_cost(commit: str, wheels: str) -> Cost:
    with tempfile.TemporaryDirectory() as folder:
        archive = ["git", "-C", str(Path(__file__).parents[1]), "archive", commit]
        subprocess.run(["tar", "x"], input=subprocess.check_output(archive), cwd=folder, check=True)
        pip = ["env", "TEXSIM_COMPILE=1", sys.executable, "-m", "pip"]
        return cost_of([*pip, "wheel", "--no-deps", "--no-cache-dir", "-w", wheels, "."], folder)


def install(wheels: str) -> Iterator[Row]:
    old, new = (build_cost(commit, wheels) for commit in (RELEASE, "HEAD"))
    detail = f"{new.wall:.0f} s against {old.wall:.0f}; CPU {new.cpu:.0f} s, {old.cpu:.0f}"
    yield Row("Time to build, against 0.1.0", new.wall / old.wall, most=1.5, detail=detail)


def report(rows: Iterable[Row]) -> int:
    """Print each row as it comes. Returns the exit status."""
    missed = False
    for label, value, least, most, detail in rows:
        met = least <= value <= most
        missed = missed or not met
        target = f"at least {least:g}" if least else f"at most {most:g}"
        verdict = f"{target}: {'met' if met else 'MISSED'}" * bool(least or most < math.inf)
        print(f"{label:<42}{value:7.2f}  {verdict:<21}{detail}".rstrip(), flush=True)
    return int(missed)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--turns", type=int, default=3, help="beside SUMO (default 3)")
    parser.add_argument("--install", action="store_true", help="also build HEAD and 0.1.0")
    args = parser.parse_args()
    try:
        peer = version("eclipse-sumo")
    except PackageNotFoundError:
        parser.error('SUMO is missing. Install it with: pip install ".[sumo]"')
    print(f"texsim {texsim.__version__}, {'compiled' if COMPILED else 'interpreted'}; SUMO {peer}")
    with tempfile.TemporaryDirectory() as wheels:
        # A child's peak memory counts its parent's, so `duration` comes before runs in this one.
        rows = chain(
            beside_sumo(0.1, 12.0, max(1, args.turns), also_seldom=True),
            beside_sumo(0.5, 6.0, max(1, args.turns), also_seldom=False),
            duration(),
            controls_and_models(),
            install(wheels) if args.install else (),
        )
        return report(rows)


if __name__ == "__main__":
    sys.exit(main())
