"""How the cost grows with the load and the number of workers, and how soon a command answers.

    python benchmarks/scaling.py

Every figure is a ratio to a peer that is measured in the same run. Needs Linux or macOS, two idle
cores and about two minutes. Exits with 1 if a target is missed.
"""

import sys
from collections.abc import Iterator
from itertools import chain

from actuated_speed import mean_costs
from speed import TEXSIM, Row, benchmark, cost_of, report

import texsim
from texsim.scenario.resolve.to_site import resolve

APPROACHES = [f"approaches.{name}" for name in ("NB", "SB", "EB", "WB")]
OVERLOADED = [f"{approach}.volume.T=2000" for approach in APPROACHES]


def load() -> Iterator[Row]:
    few, many = (
        cost_of(benchmark(1, *OVERLOADED, *(f"{each}.length={length}" for each in APPROACHES)))
        for length in (400, 4000)
    )
    yield Row("Ten times the queue", many.cpu / few.cpu, most=12.0)
    usual, heavy = mean_costs([resolve(texsim.load("benchmark", s)) for s in ([], OVERLOADED)], 3)
    yield Row("Cost of a vehicle-second, overloaded", heavy / usual, most=2.0)


def wall_time(command: list[str], repeats: int = 1) -> float:
    return min(cost_of(command).wall for _ in range(repeats))


def workers() -> Iterator[Row]:
    one, two = (wall_time([*benchmark(100), "--jobs", jobs]) for jobs in "12")
    yield Row("Speed of two workers against one", one / two, least=1.8)


def start_up() -> Iterator[Row]:
    numpy = wall_time([sys.executable, "-c", "import numpy"], 7)
    for words, most in ((["--help"], 2.0), (["check", "benchmark"], 5.0)):
        ratio = wall_time([*TEXSIM, *words], 7) / numpy
        yield Row(f"texsim {words[0]} against importing numpy", ratio, most=most)


if __name__ == "__main__":
    sys.exit(report(chain(start_up(), load(), workers())))
