"""The field profile meets every target of `texsim validate --quick`."""

import pytest

from texsim.scenario.profiles import FIELD
from texsim.studies.validation.bench import Bench
from texsim.studies.validation.suite import EXPERIMENTS, Validation, carry_out
from texsim.studies.validation.text import terminal_table


@pytest.mark.parametrize("name", EXPERIMENTS)
def test_the_field_profile_meets_its_targets(name):
    bench = Bench(FIELD, quick=True)
    outcome = carry_out(name, bench)
    assert outcome.points
    assert not outcome.misses, terminal_table(Validation(bench, [outcome]))
