"""Whole runs of ordinary streets, against the HCM's factors."""

import numpy as np
import pytest
from pytest import approx
from signals.sites import pretimed, site_of

import texsim
from texsim.measures.one_run import measure_run
from texsim.measures.summary import summarize
from texsim.runs import simulate
from texsim.scenario.resolve.to_site import warnings_of


def street(green=36, red=44, duration=1800, **keys):
    """Eastbound traffic at a mid-block signal."""
    leg = {"lanes": ["T"], "length": 600, "exit_length": 150, "mix": {"medium_car": 100}}
    return {
        "run": {"warmup": 90, "duration": duration, "step": 0.25},
        "approaches": {"EB": leg | keys, "WB": leg | {"volume": {}}},
        "signal": {
            "phases": {
                2: {"protected": ["EBT", "WBT"], "green": green},
                4: {"green": red},
            }
        },
    }


def served_by_lane(area="other", **keys):
    scenario = street(
        duration=3600, green=40, red=10, volume={"T": 3000}, **{"lanes": ["T", "T"]} | keys
    )
    scenario["behavior"] = {"area": area}
    record = simulate(site_of(scenario), 1, 0)
    return np.bincount([trip.lane for trip in record.trips if 90 < trip.stop_line < 3690])


@pytest.fixture(scope="module")
def usual():
    return served_by_lane()


@pytest.mark.parametrize(
    ("keys", "factors"),
    [
        ({"area": "cbd"}, [0.9, 0.9]),
        ({"lane_width": 9}, [0.96, 0.96]),
        ({"lane_width": 14}, [1.04, 1.04]),
        ({"lanes": [{"turns": "T", "saturation_flow": 1520}, "T"]}, [0.8, 1]),
        ({"parking": 20}, [1, 0.8]),
        ({"bus_stops": 60, "parking": 0}, [1, 0.76 * 0.9]),
    ],
)
def test_capacity_follows_the_hcm_factors(usual, keys, factors):
    assert served_by_lane(**keys) / usual == approx(factors, abs=0.03)


def test_delay_follows_the_hcm_progression_factor():
    def delay(kind):
        site = site_of(street(volume={"T": 456}, arrival_type=kind, duration=5400))
        return measure_run(site, simulate(site, 1, 0)).values[("intersection",)]["control_delay"]

    # With g/C = 0.4 and X = 0.6, the HCM has d1 = 21.3 s and d2 = 3.5 s.
    random = delay(3)
    for kind, factor in ((1, 1.49), (5, 0.52)):
        assert delay(kind) / random == approx((21.3 * factor + 3.5) / 24.8, rel=0.15)


def test_a_mid_block_signal_serves_its_crosswalk():
    scenario = street(volume={"T": 500}, duration=600)
    scenario["signal"]["phases"][4] = {"green": 19, "walk": 7, "ped_clearance": 12}
    scenario["crosswalks"] = {"EB": {"volume": 600}}
    site = site_of(scenario)
    crosswalk = measure_run(site, simulate(site, 1, 0)).values["crosswalks", "EB"]
    assert crosswalk["delay"] == approx((65 - 7) ** 2 / (2 * 65), rel=0.15)


def test_a_street_may_have_eight_lanes_each_way():
    scenario = street(volume={"T": 3000}, lanes=["T"] * 8, duration=120)
    assert {trip.lane for trip in simulate(site_of(scenario), 1, 0).trips} == set(range(8))


def test_a_caller_that_is_stuck_does_not_hold_the_signal_for_ever():
    scenario = pretimed({"EB": {"T": 300}, "NB": {"T": 200}})
    scenario["special_vehicles"] = [
        {"time": 100, "movement": "EBT"},
        {"time": 102, "movement": "EBT", "vehicle_class": "tram"},
    ]
    scenario["signal"]["preempts"] = {1: {"kind": "rail", "approaches": ["EB"]}}
    assert any("EBT will be held at red" in each for each in warnings_of(texsim.load(scenario)))
    assert all(trip.exited < 700 for trip in simulate(site_of(scenario), 1, 0).trips)
    scenario["signal"]["preempts"][1]["dwell_phases"] = [2]
    assert not any("held at red" in each for each in warnings_of(texsim.load(scenario)))


def test_a_short_view_from_a_stop_sign_is_warned_of():
    def warnings(corner):
        major = {"lanes": ["LT", "TR"], "control": "none", "speed_limit": 60, "volume": {"T": 300}}
        minor = {"lanes": ["LR"], "control": "stop", "volume": {"L": 50}}
        trees = {"polygon": [[-corner, -30], [-900, -30], [-900, -300], [-corner, -300]]}
        legs = {"EB": major | {"lanes": ["T", "TR"]}, "WB": major | {"lanes": ["LT", "T"]}}
        scenario = {"approaches": legs | {"NB": minor}, "obstructions": [trees]}
        return " ".join(warnings_of(texsim.load(scenario)))

    # 88 ft/s for 7.5 s, and 0.5 s more for the second lane.
    assert "sight distance of 704 ft" in warnings(60)
    assert "sight distance" not in warnings(600)


def test_wrecks_towed_from_inside_a_diamond_are_counted():
    legs = {name: {"lanes": ["TR"], "volume": {}} for name in ("EB", "WB")}
    legs |= {name: {"lanes": ["LTR"], "volume": {}} for name in ("NB", "SB")}
    legs["EB"]["volume"] = {"TT": 900}
    # Every driver is blind on the internal road, where a queue stands for one who broke down.
    site = site_of(
        {
            "run": {"warmup": 0, "duration": 200},
            "diamond": {"spacing": 600},
            "crashes": {"clearance": 30},
            "incidents": [{"approach": "EBI", "at": 50, "start": 0, "duration": 120}],
            "messages": [
                {
                    "command": "distract",
                    "type": "direct",
                    "approach": "EBI",
                    "start": 60,
                    "duration": 60,
                }
            ],
            "approaches": legs,
            "signal": {"type": "texas_diamond"},
        }
    )
    record = simulate(site, 1, 0)
    assert any(trip.wrecked and trip.exited < 200 for trip in record.internal_trips)
    assert record.arrived == record.exited + record.present + record.waiting


def test_pedestrians_get_the_hcm_score_and_level():
    scenario = street(volume={"T": 800}, lanes=["T", "T"], duration=600)
    scenario["signal"]["phases"][4] = {"green": 19, "walk": 7, "ped_clearance": 12}
    scenario["crosswalks"] = {"EB": {"volume": 300}}
    site = site_of(scenario)
    entry = summarize(site, [measure_run(site, simulate(site, 1, 0))])["crosswalks"]["EB"]
    # Three lanes, with 67 vehicles each in 15 minutes at 40 mph, and a wait of 26 s.
    assert entry["score"]["mean"] == approx(0.5997 + 1.198 + 0.347 + 0.131, abs=0.01)
    assert entry["los"] == "B"


def test_optimize_moves_the_green_to_meet_the_platoon():
    upstream = {"distance": 1030, "cycle": 60, "green": 15, "offset": 15, "share": 100}
    scenario = street(green=25, red=25, duration=180, volume={"T": 400}, upstream=upstream)
    scenario["signal"]["phases"][4] |= {"walk": 7, "ped_clearance": 18}
    found = texsim.optimize(scenario, trials=10, runs=3, jobs=1)
    # The head of the platoon is due at about 35 s, and its tail at 55 s.
    assert 20 <= found.to_dict()["changes"]["signal.plans"][0]["offset"] <= 40
