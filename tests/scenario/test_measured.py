"""Values measured at one approach or for one turn reach the site, or are warned about."""

import pytest

from texsim.problems import ScenarioError
from texsim.scenario.io.reading import load
from texsim.scenario.resolve.to_site import resolve, resolved, warnings_of


def crossroads(major="none", minor="stop", permitted=False):
    controls = {"EB": major, "WB": major, "NB": minor, "SB": minor}
    legs = {
        name: {"lanes": ["LTR"], "volume": {"T": 100}, "heavy": 0, "control": control}
        for name, control in controls.items()
    }
    if major != "signal":
        return {"approaches": legs}
    phases = {
        number: {"protected": [name + turn for turn in "TR"], "green": 20}
        for number, name in enumerate(controls, 1)
    }
    for phase, name in zip(phases.values(), controls, strict=True):
        phase.setdefault("permitted" if permitted else "protected", []).append(f"{name}L")
    return {"approaches": legs, "signal": {"phases": phases}}


SIGNAL = crossroads("signal", "signal")


def test_discharge_values_and_grade_belong_to_their_approach_alone():
    given = {"saturation_flow": 1700, "startup_lost_time": 3, "green_extension": 1, "grade": 4}
    scenario = load(SIGNAL, {f"approaches.NB.{key}": value for key, value in given.items()})
    values = {
        each.name: (each.saturation_flow, each.startup_lost_time, each.green_extension, each.grade)
        for each in resolve(scenario).approaches
    }
    assert values["NB"] == (1700, 3, 1, 0.04)
    assert values["SB"] == (None, None, None, 0)
    assert warnings_of(scenario) == []


def test_gaps_are_given_by_turn_or_by_destination_and_survive_in_the_results():
    settings = ["approaches.NB.critical_gap.l=6.8", "approaches.NB.follow_up={ SB = 3.5 }"]
    for scenario in (first := load(crossroads(), settings), load(resolved(first))):
        given = {
            each.name: (each.critical_gap, each.follow_up)
            for each in resolve(scenario).movements
            if each.critical_gap or each.follow_up
        }
        assert given == {"NBL": (6.8, None), "NBT": (None, 3.5)}


@pytest.mark.parametrize(
    ("scenario", "setting"),
    [
        (crossroads(), "NB.critical_gap.T=6"),
        (crossroads(), "EB.follow_up.L=2"),
        (crossroads(), "EB.saturation_flow=1700"),
        (SIGNAL, "NB.critical_gap.R=6"),
        (crossroads("signal", "signal", permitted=True), "NB.critical_gap.L=5"),
    ],
)
def test_a_value_that_acts_brings_no_warning(scenario, setting):
    assert warnings_of(load(scenario, [f"approaches.{setting}"])) == []


@pytest.mark.parametrize(
    ("scenario", "profile", "setting", "reason"),
    [
        (crossroads(), "field", "NB.startup_lost_time=3", "has a signal"),
        (crossroads(), "field", "EB.critical_gap.T=5", "never look for a gap"),
        (crossroads(), "field", "NB.critical_gap.U=5", "no NB lane allows"),
        (crossroads("stop"), "field", "NB.follow_up.T=4", "never look for a gap"),
        (SIGNAL, "field", "NB.critical_gap.L=5", "never look for a gap"),
        (crossroads(), "texas", "NB.critical_gap.L=5", "gap_acceptance"),
        (SIGNAL, "texas", "NB.saturation_flow=1700", "time_gap"),
        (SIGNAL, "texas", "NB.green_extension=1", "yellow_choice"),
    ],
)
def test_a_value_without_effect_is_warned_about(scenario, profile, setting, reason):
    settings = [f"approaches.{setting}", f"behavior.profile={profile}"]
    (warning,) = warnings_of(load(scenario, settings))
    assert f"approaches.{setting.split('=')[0]}: has no effect" in warning
    assert reason in warning


@pytest.mark.parametrize(
    ("setting", "complaint"),
    [
        ("grade=16", "-10 to 15"),
        ("critical_gap=6.8", "critical_gap = { L = 6.8 }"),
        ("critical_gap.left=6.8", "neither a turn letter"),
        ("follow_up.L=0", "1.5 to 8 s"),
    ],
)
def test_a_bad_value_is_refused_with_a_remedy(setting, complaint):
    with pytest.raises(ScenarioError, match=complaint):
        load(crossroads(), [f"approaches.NB.{setting}"])
