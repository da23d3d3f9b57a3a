"""The field profile meets every target of `texsim validate --quick`, but for those named here."""

import pytest

from texsim.scenario.profiles import FIELD
from texsim.studies.validation.harness import ValidationSetup
from texsim.studies.validation.suite import EXPERIMENTS, Validation, run_experiment
from texsim.studies.validation.text import terminal_table

KNOWN_MISSES = {
    ("Mean green", "1136, phase 8"): (
        "The ramp's detectors disagree about its volume, and their lengths are not known."
    ),
    ("Left-turn greens that gap out", "227, phase 5"): (
        "Greens gap out too often. The detector's length is a guess, and arrivals have no platoons."
    ),
    ("Discharge headway", "1136, position 3"): (
        "This site discharges more slowly than the default saturation flow, which is left as it is."
    ),
}
"""By plot and case. `texsim validate` still reports them, and docs/validation.md explains them."""


@pytest.mark.parametrize("name", EXPERIMENTS)
def test_the_field_profile_meets_its_targets(name):
    bench = ValidationSetup(FIELD, quick=True)
    outcome = run_experiment(name, bench)
    assert outcome.points
    missed = {(plot.title, p.case) for plot in outcome.plots for p in plot.points if not p.passed}
    assert missed <= set(KNOWN_MISSES), terminal_table(Validation(bench, [outcome]))
