"""Ask the ready scenarios the questions of a safety study, and print the tables of docs/safety.md.

python benchmarks/safety.py [--runs 10]
"""

import argparse
from typing import Any

import texsim

NO_ADVANCE = [f"signal.detectors.{number}.setback=0" for number in (1, 2)]
CAUSES = {
    "run_red": ("crashes", (2, 10, 40)),
    "distraction": ("crashes", (10, 30, 90)),
    "blind_spot": ("crashes", (5, 20, 80)),
    "run_stop": ("two-way-stop", (5, 20, 80)),
    "misjudge_gap": ("two-way-stop", (5, 20, 80)),
    "ignore_obstruction": ("sight-line", (5, 20, 80)),
}


def results(name: str, settings: list[str], runs: int) -> dict[str, Any]:
    return texsim.run(texsim.load(name, settings), runs=runs).to_dict()


def shown(estimate: dict[str, float]) -> str:
    return f"{estimate['mean']:.1f} ± {estimate['ci95']:.1f}"


def yellows(runs: int) -> None:
    measures = ("dilemma_zone", "trapped", "red_entries")
    for detection, settings in (("Stop line", NO_ADVANCE), ("Advance", [])):
        for yellow in (3, 4, 5):
            given = results("dilemma-zone", [*settings, f"signal.phases.2.yellow={yellow}"], runs)
            cells = (shown(given["approaches"]["EB"][measure]) for measure in measures)
            print(f"| {detection} | {yellow} s | {' | '.join(cells)} |", flush=True)


def sight(runs: int) -> None:
    for label, settings in (("With the hedge", []), ("Without", ["obstructions=[]"])):
        given = results("sight-line", ["hazards={}", *settings], runs)
        print(f"| {label} | {shown(given['approaches']['NB']['stop_line_speed'])} |", flush=True)


def crashes(runs: int) -> None:
    for cause, (name, rates) in CAUSES.items():
        cells = []
        for rate in (0, *rates):
            given = results(name, [f"hazards={{{cause}={rate}}}", "crashes.clearance=0"], runs)
            cells.append(f"{rate}: {shown(given['intersection']['crashes'])}")
        kind = max(given["crash_kinds"], key=lambda each: given["crash_kinds"][each]["mean"])
        print(f"| `{cause}` | `{name}` | {' | '.join(cells)} | {kind} |", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=10)
    count = parser.parse_args().runs
    for study in (yellows, sight, crashes):
        study(count)
        print()
