"""Has the atspm package read a run's event log, and compares its counts with texsim's.

    pip install atspm "duckdb<2"
    texsim run eight-phase --runs 1 --events --out DIR
    python benchmarks/atspm_log.py DIR

It does not import texsim, so atspm may have an environment of its own. Exits with 1 if any count
of gap-outs, max-outs or force-offs differs.
"""

import argparse
import json
import sys
from pathlib import Path

import pandas as pd
from atspm import SignalDataProcessor

EPOCH = pd.Timestamp(2000, 1, 1)
TERMINATIONS = {"GapOut": "gap_outs", "MaxOut": "max_outs", "ForceOff": "force_offs"}
MEASURES = {
    "terminations": {},
    "split_failures": {
        "red_time": 5,
        "by_approach": True,
        "green_occupancy_threshold": 0.8,
        "red_occupancy_threshold": 0.8,
    },
}


def analyse(run: Path, warmup: float) -> dict[str, pd.DataFrame]:
    """atspm's tables for the measured period."""
    events = pd.read_csv(run / "events.csv", parse_dates=["TimeStamp"])
    with SignalDataProcessor(
        raw_data=events[events["TimeStamp"] >= EPOCH + pd.Timedelta(seconds=warmup)],
        detector_config=str(run / "detectors.csv"),
        bin_size=15,
        verbose=0,
        aggregations=[{"name": name, "params": given} for name, given in MEASURES.items()],
    ) as processor:
        processor.load()
        processor.aggregate()
        return {name: processor.conn.table(name).df() for name in MEASURES}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path, help="the output folder of one run with --events")
    folder = parser.parse_args().folder
    if not (folder / "run-001" / "events.csv").is_file() or (folder / "run-002").exists():
        parser.error(f"{folder} is not the output of texsim run --runs 1 --events.")
    results = json.loads((folder / "results.json").read_text(encoding="utf-8"))
    tables = analyse(folder / "run-001", results["scenario"]["run"]["warmup"])
    endings = tables["terminations"].groupby(["Phase", "PerformanceMeasure"])["Total"].sum()
    failures = tables["split_failures"].groupby("Phase")["Split_Failure"].sum()

    print("Each cell is texsim's count, then atspm's.\n")
    print("| Phase | Gap-outs | Max-outs | Force-offs | Split failures |\n|---|--:|--:|--:|--:|")
    differences = 0
    for number, phase in results["phases"].items():
        pairs = [
            (phase[ours]["mean"], endings.get((int(number), theirs), 0))
            for theirs, ours in TERMINATIONS.items()
        ]
        differences += sum(ours != theirs for ours, theirs in pairs)
        pairs.append((phase["split_failures"]["mean"], failures.get(int(number), 0)))
        print(f"| {number} | {' | '.join(f'{ours:g} / {theirs:g}' for ours, theirs in pairs)} |")
    print(f"\n{differences} terminations differ. atspm judges split failures by occupancy instead.")
    return int(differences > 0)


if __name__ == "__main__":
    sys.exit(main())
