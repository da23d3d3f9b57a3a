import copy
import pickle
import random
import tomllib

import pytest
from fuzzing import JUNK, places
from scenario.cases import SIGNAL, STOP, errors, keys_of, site

from texsim.problems import ScenarioError
from texsim.scenario.io import ready_scenarios as library
from texsim.scenario.io.reading import load

NB = "approaches.NB"


def test_an_error_gives_the_file_the_key_and_the_remedy(tmp_path):
    file = tmp_path / "main-oak.toml"
    file.write_text(library.find("all-way-stop"))
    assert errors(file, 'NB.lanes=["TR"]', "NB.volume.L=120") == [
        f"{file}: approaches.NB.volume.L: 120 veh/h turn left, but no NB lane allows it. "
        'Add "L" to a lane, for example lanes = ["LT", "TR"].'
    ]


@pytest.mark.parametrize(
    ("setting", "key", "words"),
    [
        ("NB.speed_limt=30", f"{NB}.speed_limt", '"speed_limit"'),
        ("NB.trucks=5", f"{NB}.trucks", '"heavy"'),
        ("NB.lanes.1.bey=90", f"{NB}.lanes.1.bey", '"bay"'),
        ("duration=900", "duration", "[run]"),
        ("NB.length=nan", f"{NB}.length", "not a number"),
        ("NB.volume.T=inf", f"{NB}.volume.T", "too large"),
        ("NB.volume.T=-1", f"{NB}.volume.T", "negative"),
        ("NB.heavy=true", f"{NB}.heavy", "not a number"),
        ('NB.heavy="5"', f"{NB}.heavy", "without quotes"),
        ("NB.length=4001", f"{NB}.length", "100 to 4,000 ft"),
        ("NB.exit_length=99", f"{NB}.exit_length", "100 to 4,000 ft"),
        ("NB.lane_width=7.9", f"{NB}.lane_width", "8 to 20 ft"),
        ("NB.lanes.1.width=5", f"{NB}.lanes.1.width", "bicycle"),
        ("run.step=2", "run.step", "0.01 to 1 s"),
        ("run.duration=" + "9" * 400, "run.duration", "too large"),
        ("NB.exit_lanes=1.5", f"{NB}.exit_lanes", "whole"),
        ('NB.lanes=["L","T","T","T","T","T","T","T","R"]', f"{NB}.lanes", "at most 8"),
        ("NB.lanes=LTR", f"{NB}.lanes", '["L", "TR"]'),
        ("NB.volume=300", f"{NB}.volume", "T = 400"),
        ('NB.lanes=["LS"]', f"{NB}.lanes.1.turns", "T (through)"),
        ("NB.control=stpo", f"{NB}.control", 'mean "stop"'),
        ("NB.control=signal", f"{NB}.control", "no [signal]"),
        ("NB.bearing=90", f"{NB}.bearing", "0 degrees from EB"),
        ("NB.bearing=85", f"{NB}.bearing", "apart"),
        ("NB.speed_85=30", f"{NB}.speed_85", "below the mean"),
        ("NB.lane_shares=[50, 50]", f"{NB}.lane_shares", "2 shares for 1"),
        ("NB.mix={medium_car = 80}", f"{NB}.mix", "80%"),
        ("NB.mix={medum_car = 100}", f"{NB}.mix.medum_car", '"medium_car"'),
        ("NB.headway=erlang", f"{NB}.headway.shape", "missing"),
        ("NB.headway=random", f"{NB}.headway", '"exponential"'),
        ('NB.headway={distribution="erlang", shape=2.5}', f"{NB}.headway.shape", "gamma"),
        ('NB.headway={distribution="uniform", sd=9}', f"{NB}.headway.sd", "8.31 s"),
        ("NB.headway={sd=2}", f"{NB}.headway.sd", "takes no"),
        ("NB.periods=[{start=900}, {start=600}]", f"{NB}.periods.2.start", "order"),
        ("NB.periods=[{start=900, volume={U=5}}]", f"{NB}.periods.1.volume.U", "no NB lane"),
        ('NB.lanes=["LT", {turns="R", bay=1200}]', f"{NB}.lanes.2.bay", "1000 ft long"),
        ('NB.lanes=[{turns="LTR", bay=200}]', f"{NB}.lanes", "whole length"),
        ("NB.lanes.1.ends_after=200", f"{NB}.lanes.1.turns", "ends before"),
        ("obstructions=[{point=[6, -100]}]", "obstructions", "pavement"),
        ("obstructions=[{point=[60]}]", "obstructions.1.point", "two numbers"),
        ("obstructions=[{}]", "obstructions.1", "point or a polygon"),
        ("behavior.dilemma_zone=[5, 2]", "behavior.dilemma_zone", "[2.5, 5.5]"),
        ("vehicle_classes.gas_truck.width=13", "vehicle_classes.gas_truck.width", "must use"),
        ("vehicle_classes.van.like=lorry", "vehicle_classes.van.like", "built-in"),
        ("format=2", "format", "Upgrade"),
    ],
)
def test_one_mistake_gives_one_message(setting, key, words):
    lines = errors(STOP, setting)
    assert keys_of(lines) == [key]
    assert words in lines[0]


def test_bad_values_and_cross_checks_are_reported_together_in_file_order():
    lines = errors(
        SIGNAL,
        "signal.phases.2.permitted=[]",
        'signal.phases.2.protected=["EBL", "EBT", "EBR", "WBT"]',
        "WB.volume={T=100}",
        "EB.lenght=500",
        "SB.heavy=nan",
        'NB.lanes=["TR"]',
    )
    assert keys_of(lines) == [
        f"{NB}.volume.L",
        "approaches.SB.heavy",
        "approaches.EB.lenght",
        "signal.phases.2.protected",
    ]


@pytest.mark.parametrize("key", ["lanes", "volume", "control"])
def test_a_required_key_is_asked_for_unless_it_is_there_misspelt(key):
    data = copy.deepcopy(STOP)
    value = data["approaches"]["NB"].pop(key)
    assert keys_of(errors(data)) == [f"{NB}.{key}"]
    data["approaches"]["NB"][key[:-1]] = value
    assert keys_of(errors(data)) == [f"{NB}.{key[:-1]}"]


def test_a_newer_format_is_not_judged_by_todays_keys():
    assert keys_of(errors(STOP, "format=3", "roundabout=true")) == ["format"]


def test_misspelt_units_do_not_make_metres_look_too_small():
    assert keys_of(errors("metric", "units=metrc")) == ["units"]


def test_a_metric_file_gets_its_limits_and_geometry_errors_in_metres():
    assert "30.48 to 1,219.2 m" in errors("metric", "NB.length=1300")[0]
    assert "300 m long" in errors("metric", "WB.lanes.1.bay=400")[0]


def test_a_leg_count_outside_two_to_six_is_refused():
    one = {"approaches": {"NB": STOP["approaches"]["NB"]}}
    assert keys_of(errors(one)) == ["approaches"]


def test_a_volume_of_zero_needs_neither_a_lane_nor_an_exit():
    assert site("yield", "NB.volume.T=0", "NB.volume.U=0") == site("yield")


def test_the_error_survives_a_trip_to_another_process():
    with pytest.raises(ScenarioError) as caught:
        load(STOP, ["run.step=0", "run.warmup=-1"])
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


def test_damaged_scenarios_load_or_are_refused_with_a_remedy():
    originals = [tomllib.loads(library.find(name)) for name in library.names()]
    chance = random.Random(2)
    refused = 0
    for _ in range(150):
        data = copy.deepcopy(chance.choice(originals))
        for _ in range(chance.randint(1, 3)):
            container, key, _ = chance.choice(list(places(data)))
            container[key] = copy.deepcopy(chance.choice(JUNK))
        try:
            load(data)
        except ScenarioError as error:
            refused += 1
            assert error.problems and all(problem.remedy for problem in error.problems)
    assert refused > 100
