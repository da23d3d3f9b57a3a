"""How the cost grows: with the control, the load, the duration and the number of workers.

    python benchmarks/scaling.py

Every figure is a ratio to a peer that is measured in the same run. Needs Linux or macOS, two idle
cores and about five minutes. Exits with 1 if a target is missed.
"""

import math
import subprocess
import sys
import time
from collections.abc import Iterator

from actuated_speed import mean_costs
from speed import cost_of

import texsim
from texsim.scenario.resolve.to_site import resolve

TEXSIM = [sys.executable, "-P", "-m", "texsim"]
OVERLOADED = [f"approaches.{name}.volume.T=2000" for name in ("NB", "SB", "EB", "WB")]

Row = tuple[str, float, float, float]
"""What is measured, its value, and the least and most that meet the target."""


def controls() -> Iterator[Row]:
    usual = resolve(texsim.load("benchmark"))
    cases = {name: (name, []) for name in ("eight-phase", "all-way-stop", "texas-diamond")}
    for label, case in (cases | {"overloaded": ("benchmark", OVERLOADED)}).items():
        costs = mean_costs([usual, resolve(texsim.load(*case))])
        yield f"Cost of an update, {label}", costs[1] / costs[0], 0.0, 2.0


def one_run(*settings: str) -> list[str]:
    changes = [word for setting in settings for word in ("--set", setting)]
    return [*TEXSIM, "run", "benchmark", "--runs", "1", "--json", *changes]


def growth() -> Iterator[Row]:
    short, long = (cost_of(one_run(f"run.duration={hours * 3600}")) for hours in (2, 20))
    yield "Ten times the duration", long.cpu / short.cpu, 0.0, 12.0
    yield "MB for 20 hours", long.megabytes, 0.0, 300.0
    few, many = (
        cost_of(one_run(*OVERLOADED, *(each.split("volume")[0] + length for each in OVERLOADED)))
        for length in ("length=400", "length=4000")
    )
    yield "Ten times the queue", many.cpu / few.cpu, 0.0, 12.0


def wall_time(command: list[str], repeats: int = 1) -> float:
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        subprocess.run(command, check=True, capture_output=True)
        times.append(time.perf_counter() - start)
    return min(times)


def workers() -> Iterator[Row]:
    command = [*TEXSIM, "run", "benchmark", "--runs", "100", "--json", "--jobs"]
    one, two = (wall_time([*command, jobs]) for jobs in "12")
    yield "Speed of two workers against one", one / two, 1.8, math.inf


def start_up() -> Iterator[Row]:
    numpy = wall_time([sys.executable, "-c", "import numpy"], 7)
    for words, most in ((["--help"], 2.0), (["check", "benchmark"], 5.0)):
        ratio = wall_time([*TEXSIM, *words], 7) / numpy
        yield f"texsim {words[0]} against importing numpy", ratio, 0.0, most


def main() -> int:
    missed = False
    # A child's peak memory counts its parent's, so `growth` comes before runs in this process.
    for rows in (start_up, growth, controls, workers):
        for label, value, least, most in rows():
            met = least <= value <= most
            missed = missed or not met
            target = f"at least {least:g}" if least else f"at most {most:g}"
            print(f"{label:<42}{value:8.2f}  {target}: {'met' if met else 'MISSED'}", flush=True)
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
