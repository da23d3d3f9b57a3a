"""Each application's ready scenario with and without it, on the same drivers.

python benchmarks/connected_studies.py [--runs N] [--set KEY=VALUE] [SCENARIO ...]
"""

import argparse
import csv
import statistics
import tempfile
from pathlib import Path

from scipy import stats

import texsim

STUDIES = {
    "red-light-warning": (
        "red_light_warning",
        ["red_entries", "red_entries_later", "crashes", "control_delay"],
    ),
    "speed-advice": ("speed_advice", ["stops", "stopped_delay", "fuel", "control_delay"]),
    "priority": ("priority", ["bus", "ambulance", "control_delay"]),
}
"""The application's table, and what to show: measures, or the delay of a class of vehicle."""


def measure(name: str, settings: list[str], seed: int, wanted: list[str]) -> list[float]:
    with tempfile.TemporaryDirectory() as out:
        results = texsim.run(texsim.load(name, settings), runs=1, seed=seed, jobs=1, out=out)
        with Path(out, "vehicles.csv").open(encoding="utf-8") as file:
            trips = [row for row in csv.DictReader(file) if row["total_delay"]]
    whole = results.to_dict()["intersection"]
    return [
        whole[key]["mean"]
        if key in whole
        else statistics.mean(float(row["total_delay"]) for row in trips if row["class"] == key)
        for key in wanted
    ]


def study(name: str, runs: int, settings: list[str]) -> None:
    table, wanted = STUDIES[name]
    settings = [*settings, "emissions={}"] if "fuel" in wanted else settings
    without, with_it = (
        [
            measure(name, [*settings, f"connected.{table}.enabled={on}"], seed, wanted)
            for seed in range(1, runs + 1)
        ]
        for on in ("false", "true")
    )
    print(f"\n{name}, {runs} runs\n| Measure | Without | With | Difference |\n|---|---|---|---|")
    for index, key in enumerate(wanted):
        before, after = ([run[index] for run in side] for side in (without, with_it))
        changes = [two - one for one, two in zip(before, after, strict=True)]
        half = stats.t.ppf(0.975, runs - 1) * statistics.stdev(changes) / runs**0.5
        means = " | ".join(f"{statistics.mean(side):.2f}" for side in (before, after))
        print(f"| {key} | {means} | {statistics.mean(changes):+.2f} ± {half:.2f} |", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scenarios", nargs="*", default=list(STUDIES))
    parser.add_argument("--runs", type=int, default=10)
    parser.add_argument("--set", action="append", default=[])
    arguments = parser.parse_args()
    for each in arguments.scenarios:
        study(each, arguments.runs, arguments.set)
