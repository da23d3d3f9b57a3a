"""Ask the ready scenarios the questions of a safety study, and print the tables of docs/safety.md.

    python benchmarks/safety.py [STUDY ...] [--runs 10] [--jobs N]

Exits with 1 if a treatment shows no clear gain, or if there is a crash with no hazard.
"""

import argparse
import sys
import tempfile
from typing import Any

import texsim

NO_ADVANCE = [f"signal.detectors.{number}.setback=0" for number in (1, 2)]
TREATMENTS = (
    ("turning-pedestrians", ["leading-walk"], "conflicts_pedestrian"),
    ("permitted-lefts", ["protected-lefts"], "conflicts_pet_only"),
    ("late-entries", ["all-red", "red-extension"], "conflicts_red_entry"),
    ("late-entries", ["warning-flasher", "speed-traps"], "red_entries"),
)
CAUSES = {
    "run_red": ("crashes", 10),
    "run_stop": ("two-way-stop", 20),
    "distraction": ("crashes", 10),
    "misjudge_gap": ("roundabout", 5),
    "blind_spot": ("crashes", 20),
    "ignore_obstruction": ("sight-line", 20),
    "fail_to_yield": ("turning-pedestrians", 30),
}


def results(name: str, settings: list[str], **options: Any) -> dict[str, Any]:
    return texsim.run(texsim.load(name, settings), **options).to_dict()


def row(*cells: object) -> None:
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def shown(estimate: dict[str, float]) -> str:
    return f"{estimate['mean']:.1f} ± {estimate['ci95']:.1f}"


def treatments(**options: Any) -> bool:
    verdicts = set()
    # One folder, so that the runs of a base are made once.
    with tempfile.TemporaryDirectory() as folder:
        for base, others, measure in TREATMENTS:
            study = texsim.compare([base, *others], measure=measure, out=folder, **options)
            first, *rest = study.to_dict()["tables"]["verdicts"]
            for each in rest:
                difference = f"{each['difference']:.1f} ± {each['difference_ci95']:.1f}"
                names = (f"`{name}`" for name in (base, each["design"], measure))
                row(*names, options["runs"], f"{first['mean']:.1f}", difference)
                verdicts.add(each["verdict"])
    return verdicts == {"lower"}


def no_hazards(**options: Any) -> bool:
    names = {name for base, others, _ in TREATMENTS for name in (base, *others)}
    counts = []
    for name in (*sorted(names), "roundabout", "slip-lanes"):
        # With no table of conflicts, a run takes a third of the time.
        keys = texsim.load(name, ["hazards={}"]).model_copy(update={"conflicts": None})
        counts.append(texsim.run(keys, **options).to_dict()["intersection"]["crashes"]["mean"])
        row(f"`{name}`", counts[-1])
    return not any(counts)


def yellows(**options: Any) -> bool:
    measures = ("dilemma_zone", "trapped", "red_entries")
    for detection, settings in (("Stop line", NO_ADVANCE), ("Advance", [])):
        for yellow in (3, 5):
            timed = [*settings, f"signal.phases.2.yellow={yellow}"]
            given = results("dilemma-zone", timed, **options)["approaches"]["EB"]
            row(detection, f"{yellow} s", *(shown(given[measure]) for measure in measures))
    return True


def crashes(**options: Any) -> bool:
    for cause, (name, rate) in CAUSES.items():
        keys = texsim.load(name, [f"hazards={{{cause}={rate}}}", "crashes.clearance=0"])
        given = texsim.run(keys.model_copy(update={"conflicts": None}), **options).to_dict()
        kind = max(given["crash_kinds"], key=lambda each: given["crash_kinds"][each]["mean"])
        found, formula = given["intersection"]["crash_rate"], given["crash_prediction"]
        interval = "{mean:,.0f} ({low:,.0f} to {high:,.0f})".format(**found)
        predicted = f"{formula['crash_rate']:.2f}" if formula else "none"
        row(f"`{cause}` = {rate}", f"`{name}`", kind.replace("_", " "), interval, predicted)
    return True


STUDIES = {each.__name__: each for each in (treatments, no_hazards, yellows, crashes)}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("studies", nargs="*", metavar="STUDY", help=f"of {', '.join(STUDIES)}")
    parser.add_argument("--runs", type=int, default=10)
    parser.add_argument("--jobs", type=int)
    args = parser.parse_args()
    if unknown := set(args.studies) - set(STUDIES):
        parser.error(f"there is no study {', '.join(unknown)}")
    passed = []
    for study in args.studies or STUDIES:
        passed.append(STUDIES[study](runs=args.runs, jobs=args.jobs))
        print()
    sys.exit(not all(passed))
