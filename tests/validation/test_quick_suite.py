"""The field profile meets every target of `texsim validate --quick`."""

import pytest

from texsim.scenario.profiles import FIELD
from texsim.studies.validation.harness import ValidationSetup
from texsim.studies.validation.suite import EXPERIMENTS, Validation, run_experiment
from texsim.studies.validation.text import terminal_table


@pytest.mark.parametrize("name", EXPERIMENTS)
def test_the_field_profile_meets_its_targets(name):
    bench = ValidationSetup(FIELD, quick=True)
    outcome = run_experiment(name, bench)
    assert outcome.points
    assert not outcome.misses, terminal_table(Validation(bench, [outcome]))
