"""Fuel and emissions in a run's results."""

import json

import pytest
from pytest import approx
from scenario.cases import crossroads, site

import texsim
from texsim.cli import main
from texsim.records import MODES

SHORT = ["run.warmup=30", "run.duration=120"]
MEASURES = ("fuel", "energy", "co2", "co", "nox", "hc", "pm25")
CLOCK = {"co2": [1000.0] * len(MODES)}
"""Rates by which a kilogram is an hour."""


def results(source, *settings):
    return texsim.run(texsim.load(source, settings), runs=1).to_dict()


def open_road(**keys):
    """Cars at a steady 35 mph, with nothing in their way."""
    scenario = crossroads(lanes=["T"], volume={}, control="none", heavy=0)
    for side in ("NB", "SB"):
        scenario["approaches"][side]["control"] = "stop"
    traffic = {"volume": {"T": 360}, "headway": "constant", "mean_speed": 35, "speed_85": 35}
    scenario["approaches"]["EB"] |= traffic | keys
    return scenario | {"run": {"warmup": 60, "duration": 300}, "emissions": {}}


@pytest.mark.parametrize("step", [0.1, 0.3, 1.0])
def test_cars_at_a_steady_35_mph_do_31_6_miles_a_gallon_whatever_the_step(step):
    entry = results(open_road(), f"run.step={step}")["movements"]["EBT"]
    miles = entry["distance"]["mean"] / 5280
    assert miles / entry["fuel_per_vehicle"]["mean"] == approx(31.6, abs=0.05)
    assert entry["fuel"]["mean"] == approx(360 * entry["fuel_per_vehicle"]["mean"], rel=1e-3)
    assert entry["co2"]["mean"] == approx(8.887 * entry["fuel"]["mean"], rel=1e-5)


def test_a_climb_and_a_stop_sign_each_cost_fuel_and_a_class_of_none_uses_none():
    level, climb, stop = (
        results(open_road(**keys))["intersection"]["fuel"]["mean"]
        for keys in ({}, {"grade": 5}, {"control": "stop"})
    )
    assert min(climb, stop) > 1.2 * level
    electric = results(open_road(), "emissions.classes.large_car=none")
    assert 0.2 * level < electric["intersection"]["fuel"]["mean"] < 0.9 * level


def test_every_second_from_arrival_to_leaving_is_counted_even_outside_a_full_lane():
    scenario = open_road(control="stop", length=200, volume={"T": 1500})
    scenario["emissions"] = {"rates": {"passenger_car": CLOCK}}
    whole = results(scenario)["intersection"]
    free_time = whole["distance"]["mean"] / (35 * 22 / 15)
    assert whole["entry_delay"]["mean"] > 100
    expected = whole["demand"]["mean"] * (whole["control_delay"]["mean"] + free_time) / 3600
    assert whole["co2"]["mean"] == approx(expected, rel=0.01)
    assert whole["nox"]["mean"] is None


def test_movements_add_up_and_a_diamonds_internal_lanes_have_their_part():
    found = results("diamond", *SHORT, "emissions={}")
    outer = [found["approaches"][name] for name in ("NB", "SB", "EB", "WB")]
    for name in MEASURES:
        for parts in (outer, found["routes"].values()):
            total = sum(part[name]["mean"] for part in parts)
            assert total == approx(found["intersection"][name]["mean"], rel=1e-5)
    inner, whole = found["movements"]["EBIT"], found["routes"]["EBTT"]
    assert 0.2 < inner["fuel_per_vehicle"]["mean"] / whole["fuel_per_vehicle"]["mean"] < 0.9


def test_a_metric_scenario_has_litres():
    whole = results(open_road(), "units=metric")["intersection"]
    assert whole["co2"]["mean"] / whole["fuel"]["mean"] == approx(8.887 / 3.785412)


def test_they_are_in_the_table_and_the_report_and_change_no_other_result(tmp_path, capsys):
    settings = [f"--set={each}" for each in SHORT]
    assert (
        main(["run", "eight-phase", "--runs=1", "--emissions", f"--out={tmp_path}", *settings]) == 0
    )
    assert "gal/h" in capsys.readouterr().out
    found = json.loads((tmp_path / "results.json").read_text())
    fuel = f"{found['intersection']['fuel']['mean']:,.2f}"
    assert fuel in (tmp_path / "report.html").read_text("utf-8").split("<h2>Fuel and emissions")[1]
    plain = results("eight-phase", *SHORT)["intersection"]
    assert set(found["intersection"]) - set(plain) == {*MEASURES, "fuel_per_vehicle"}
    assert {name: found["intersection"][name] for name in plain} == plain
    assert not site("eight-phase", "emissions.enabled=false").emitters
