"""Total delay and mean greens on the original TEXAS Model's examples, against the original's own.

    python benchmarks/texas_examples.py [--data FOLDER] [--examples 1 5 8] [--overloaded]

Prints a Markdown table. Exits with 1 if any figure is outside its tolerance.
"""

import argparse
import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import texsim
from texsim.formats.texas.convert import convert
from texsim.formats.texas.project import read_project
from texsim.runs import Run
from texsim.scenario.resolve.to_site import resolve

DATA = Path(__file__).resolve().parents[2] / "shared" / "data" / "texas"
EXAMPLES = tuple(range(1, 21))
RUN = {"run.warmup": 300, "run.duration": 3600, "run.step": 0.5}
"""As the original's figures were made."""
EMPTYING = 5400.0
"""s after the last arrival by which an overloaded example must be empty."""
OVERALL = (0.15, 2.0)
OVERALL_DIAMOND = (0.20, 2.0)
BY_APPROACH = (0.25, 3.0)
GREENS = (0.15, 2.0)
"""A fraction of the original's figure, and seconds; the larger applies."""
LEGS = (*(f"leg_{leg}" for leg in range(1, 7)), "internal_to_right", "internal_to_left")
"""The original's names for an imported scenario's approaches, in order."""


class Row(NamedTuple):
    place: str
    original: float
    delay: float
    ci95: float | None
    tolerance: float

    @property
    def within(self) -> bool:
        return abs(self.delay - self.original) <= self.tolerance


def compare(folder: Path, runs: int, seed: int, jobs: int | None) -> Iterator[Row]:
    # At the official volumes of some examples the original deletes vehicles that cannot enter.
    version = "_light" if (folder / "gdvdata_light").exists() else ""
    original = json.loads((folder / f"original{version}.json").read_text(encoding="utf-8"))
    imported = convert(read_project(folder / f"gdvdata{version}", folder / "simdata")).scenario
    results = texsim.run(texsim.load(imported, RUN), runs=runs, seed=seed, jobs=jobs).to_dict()

    overall = OVERALL_DIAMOND if "diamond" in imported else OVERALL
    places = [("all", original["intersection"], results["intersection"], overall)]
    for leg, name in zip(LEGS, imported["approaches"], strict=False):
        if theirs := original.get("legs", {}).get(leg):
            places.append((name, theirs, results["approaches"][name], BY_APPROACH))
    for place, theirs, ours, (fraction, seconds) in places:
        expected, found = theirs["overall_avg_total_delay_s"]["mean"], ours["total_delay"]
        yield Row(place, expected, found["mean"], found["ci95"], max(fraction * expected, seconds))
    if imported.get("signal", {}).get("type", "pretimed") != "pretimed":
        for number, ours in results["phases"].items():
            theirs = original["phases"].get(number, {}).get("avg_green_s")
            if theirs and theirs["mean"]:
                expected, found = theirs["mean"], ours["green"]
                allowed = max(GREENS[0] * expected, GREENS[1])
                yield Row(f"green {number}", expected, found["mean"] or 0.0, found["ci95"], allowed)


def run_overloaded(folder: Path, runs: int, seed: int) -> bool:
    """At the official volumes: whether every run is free of crashes, and empties afterwards."""
    original = json.loads((folder / "original.json").read_text(encoding="utf-8"))
    imported = convert(read_project(folder / "gdvdata", folder / "simdata")).scenario
    site = resolve(texsim.load(imported, RUN))
    served = crashes = stuck = 0
    for number in range(1, runs + 1):
        run = Run(site, seed, number)
        world = run.world
        run.advance_to(run.steps_to(world.measured_to))
        served += sum(each.log.exited > world.measured_from for each in world.finished)
        run.open = False
        run.advance_to(run.steps_to(world.measured_to + EMPTYING))
        crashes += len(world.crashes.contacts)
        stuck += len(run.vehicles) - len(world.finished)
    theirs = original["intersection"]["volume_processed_veh_per_h"]["mean"]
    print(
        f"{folder.name}: serves {served / runs:.0f} veh/h, the original {theirs:.0f}; "
        f"{crashes} crashes, and {stuck} vehicles that never left, in {runs} runs.",
        flush=True,
    )
    return not crashes and not stuck


def table_line(example: int, row: Row) -> str:
    cells = (
        f"{example:02}",
        row.place,
        f"{row.original:.1f}",
        f"{row.delay:.1f}" + ("" if row.ci95 is None else f" ± {row.ci95:.1f}"),
        f"{row.delay - row.original:+.1f}",
        f"{row.tolerance:.1f}",
        "yes" if row.within else "**no**",
    )
    return f"| {' | '.join(cells)} |"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--data", type=Path, default=DATA, help="the folder that holds exam_01")
    parser.add_argument("--examples", type=int, nargs="+", default=EXAMPLES, metavar="N")
    parser.add_argument("--runs", type=int, default=10)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--jobs", type=int, help="default: all cores")
    parser.add_argument(
        "--overloaded", action="store_true", help="look for crashes and lock-ups at full volume"
    )
    args = parser.parse_args()
    folders = {example: args.data / f"exam_{example:02}" for example in args.examples}
    for folder in folders.values():
        if not folder.is_dir():
            parser.error(f"there is no folder {folder}. Give the examples' folder as --data.")

    if args.overloaded:
        sound = [run_overloaded(folder, args.runs, args.seed) for folder in folders.values()]
        return int(not all(sound))

    print(
        "| Example | Approach or phase | Original, s | texsim, s | Difference | Allowed | Within |"
    )
    print("|---|---|--:|--:|--:|--:|---|")
    rows = []
    for example, folder in folders.items():
        for row in compare(folder, args.runs, args.seed, args.jobs):
            print(table_line(example, row), flush=True)
            rows.append(row)
    within = sum(row.within for row in rows)
    print(f"\n{within} of {len(rows)} figures are within tolerance.")
    return int(within < len(rows))


if __name__ == "__main__":
    try:
        sys.exit(main())
    except texsim.ScenarioError as error:
        print(error, file=sys.stderr)
        sys.exit(2)
