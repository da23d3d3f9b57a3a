"""Checks `compare`, `calibrate` and `fit` against known answers. Exits with 1 on a miss.

python benchmarks/studies.py [compare] [calibrate] [near_capacity] [fit]
"""

import argparse
import sys
from collections import Counter

import numpy as np
from scipy.stats import binomtest

import texsim
from texsim.demand.arrivals import arrivals
from texsim.scenario.resolve.to_site import resolve

COMPARISONS = 400
HIDDEN_FLOWS = (1650, 1820, 2040)
HEADWAYS = (
    {"distribution": "constant"},
    {"distribution": "exponential"},
    {"distribution": "shifted_exponential", "minimum": 1.5},
    {"distribution": "erlang", "shape": 3},
    {"distribution": "gamma", "shape": 1.5},
    {"distribution": "lognormal", "sd": 4},
    {"distribution": "uniform", "sd": 2},
)
SAMPLES, SAMPLE_SIZE = 40, 1000


def crossing(volume: float, duration: float, step: float) -> dict:
    """One through lane each way, and a 60 s cycle."""
    volumes = {"NB": volume, "SB": 0.8 * volume, "EB": 0.9 * volume, "WB": 0.6 * volume}
    return {
        "run": {"warmup": duration / 6, "duration": duration, "step": step},
        "approaches": {
            name: {"lanes": ["T"], "length": 600, "volume": {"T": each}}
            for name, each in volumes.items()
        },
        "signal": {
            "phases": {
                "2": {"protected": ["NBT", "SBT"], "green": 25},
                "4": {"protected": ["EBT", "WBT"], "green": 25},
            }
        },
    }


def compare() -> bool:
    """A design against itself on other seeds should differ one time in twenty."""
    design, found = texsim.load(crossing(400, 300, 0.5)), 0
    for trial in range(COMPARISONS):
        study = texsim.compare([design, design], independent=True, seed=2 * trial, jobs=1)
        found += study.to_dict()["tables"]["verdicts"][1]["verdict"] != "unclear"
    print(f"compare: {found} of {COMPARISONS} comparisons ({found / COMPARISONS:.1%}) differ")
    return binomtest(found, COMPARISONS, 0.05).pvalue > 0.01


def calibrate() -> bool:
    """With a standing queue on the busiest approach, as when saturation flow is measured."""
    return max(calibration_errors(crossing(950, 1800, 0.25))) <= 0.03


def near_capacity() -> bool:
    """Shows how the fit loosens as the queues clear. It has no target."""
    calibration_errors(crossing(780, 3600, 0.25))
    return True


def calibration_errors(site: dict) -> list[float]:
    """The observations are the means of five runs with other drivers.

    As in a field study, the scenario is given the demand that was counted in those runs.
    """
    errors, key = [], "behavior.saturation_flow"
    for hidden in HIDDEN_FLOWS:
        field = texsim.run(texsim.load(site, {key: hidden}), runs=5, seed=hidden).to_dict()
        observed = {
            f"{name}.{measure}": own[measure]["mean"]
            for name, own in field["approaches"].items()
            for measure in ("volume", "control_delay", "queue_95")
        }
        counted = {
            f"approaches.{name}.volume.T": own["demand"]["mean"]
            for name, own in field["approaches"].items()
        }
        study = texsim.calibrate(site, observed, {key: (1400, 2300)}, overrides=counted).to_dict()
        (row,) = study["tables"]["parameters"]
        error = row["value"] / hidden - 1
        found = (
            f"{row['value']:g} ({error:+.1%}); from one run it would be ± {row['value_ci95']:.0f}"
        )
        print(f"calibrate: {hidden} is found as {found}", flush=True)
        errors.append(abs(error))
    return errors


def fit() -> bool:
    """The samples are the simulator's own arrivals, timed to 0.1 s."""
    met = True
    for headway in HEADWAYS:
        site = resolve(texsim.load(crossing(600, 300, 0.5), {"approaches.NB.headway": headway}))
        found: Counter[str] = Counter()
        for run in range(SAMPLES):
            stream = arrivals(site, 0, 1, run)
            times = np.array([next(stream).time for _ in range(SAMPLE_SIZE + 1)])
            found[texsim.fit(times.round(1), times=True).to_dict()["best"]] += 1
        print(f"fit: {headway} is found as {dict(found)}", flush=True)
        met &= found[headway["distribution"]] >= 0.9 * SAMPLES
    return met


def main() -> int:
    checks = {check.__name__: check for check in (compare, calibrate, near_capacity, fit)}
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("checks", nargs="*", default=list(checks), help="default: all")
    outcomes = [checks[name]() for name in parser.parse_args().checks]
    print("All are met." if all(outcomes) else "MISSED")
    return 0 if all(outcomes) else 1


if __name__ == "__main__":
    sys.exit(main())
