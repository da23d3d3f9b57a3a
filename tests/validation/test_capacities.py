"""Capacities of movements that the validation suite does not load."""

import math

import pytest
from pytest import approx

import texsim


def hcm(flow, critical, follow_up):
    rate = flow / 3600
    return flow * math.exp(-rate * critical) / -math.expm1(-rate * follow_up)


def leg(lanes, **keys):
    return {"lanes": lanes, "heavy": 0, "length": 500, **keys}


def served(movement, approaches, signal=None, runs=2):
    run = {"warmup": 100, "duration": 1200, "step": 0.25}
    scenario = {"run": run, "behavior": {"counts": "exact"}, "approaches": approaches}
    results = texsim.run(scenario | {"signal": signal}, runs=runs, jobs=1).to_dict()
    assert not results["input_warnings"]
    return results["movements"][movement]["volume"]["mean"]


def test_a_flashing_arrow_keeps_the_follow_up_time_as_a_green_ball_does():
    approaches = {
        "EB": leg(["L", "T"], volume={"L": 1500}, follow_up={"L": 4}, critical_gap={"L": 5}),
        "WB": leg(["T"], volume={"T": 0}),
        "SB": leg(["R"], volume={"R": 0}),
    }
    phases = {2: {"protected": ["EBT", "WBT"], "green": 60}, 4: {"protected": ["SBR"], "green": 20}}
    arrow = {"A": {"parents": [2], "permitted": ["EBL"], "flashing_arrow": True}}
    capacity = served("EBL", approaches, {"phases": phases, "overlaps": arrow})
    assert capacity == approx(3600 / 4 * 60 / 90, rel=0.1)


@pytest.mark.parametrize(("flow", "follow_up"), [(1, 3.3), (1, 6), (600, 3.3)])
def test_a_turn_on_red_has_the_capacity_of_one_at_a_stop_sign(flow, follow_up):
    turning = {"volume": {"R": 1300}, "turn_on_red": "R", "follow_up": {"R": follow_up}}
    approaches = {
        "EB": leg(["T"], exit_lanes=0, volume={"T": flow}),
        "WB": {"lanes": []},
        "NB": leg(["R"], exit_lanes=0, **turning),
    }
    phases = {2: {"protected": ["EBT"], "green": 3000}, 4: {"protected": ["NBR"], "green": 5}}
    assert served("NBR", approaches, {"phases": phases}) == approx(
        hcm(flow, 6.2, follow_up), rel=0.1
    )


def test_a_left_across_two_busy_lanes():
    approaches = {
        "EB": leg(["L", "T", "T"], control="none", volume={"L": 800}),
        "WB": leg(["T", "T"], control="none", volume={"T": 1800}),
        "SB": leg(["R"], control="stop", volume={"R": 0}),
    }
    assert served("EBL", approaches, runs=4) == approx(hcm(1800, 4.1, 2.2), abs=40)


def test_a_driver_who_is_slowed_after_the_yellow_stops_for_the_red():
    busy = leg(["T", "T"], volume={"T": 1400}, length=1000)
    drop = {"exit_lanes": [{}, {"ends_after": 300}], "exit_length": 800}
    approaches = {"EB": busy, "WB": busy | drop, "NB": leg(["R"], volume={"R": 0})}
    phases = {2: {"protected": ["EBT", "WBT"], "green": 55}, 4: {"protected": ["NBR"], "green": 25}}
    scenario = {"approaches": approaches, "signal": {"phases": phases}, "run": {"step": 0.25}}
    found = texsim.run(scenario, runs=2, jobs=1).to_dict()["intersection"]
    assert found["red_entries_later"]["mean"] <= 1.5
