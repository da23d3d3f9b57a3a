"""Diamond interchanges with traffic."""

import pytest
from engine.streets import Street
from engine.watch import faults
from pytest import approx

import texsim
from texsim.scenario.resolve.to_site import resolve

SHORT = ["run.warmup=0", "run.duration=300", "run.step=0.5"]


@pytest.fixture(scope="module")
def results():
    # Warm-up is 0, so every vehicle that leaves is counted at each place that it passed.
    return texsim.run(texsim.load("diamond", SHORT), runs=1, jobs=1).to_dict()


def volume(results, section, *names):
    return sum(results[section][name]["volume"]["mean"] for name in names)


def test_every_vehicle_is_on_one_route_and_in_each_turn_that_it_makes(results):
    whole = results["intersection"]["volume"]["mean"]
    assert volume(results, "routes", *results["routes"]) == approx(whole)
    assert volume(results, "approaches", "EB", "WB", "NB", "SB") == approx(whole)
    assert volume(results, "movements", "EBT") == volume(results, "routes", "EBTL", "EBTT") > 0
    assert volume(results, "movements", "EBIL") == volume(results, "routes", "EBTL", "SBLL") > 0
    lanes = volume(results, "lanes", "EBI1", "EBI2", "EBI3")
    assert lanes == volume(results, "approaches", "EBI") > 0


def test_internal_lanes_are_measured_from_their_start_to_the_exit(results):
    # 400 ft between centres, less a 25 ft curb return and 6 ft of offset at each end, is the
    # lane; then 86 ft across three lanes and two curb returns, and the 400 ft exit.
    through = results["movements"]["EBIT"]
    assert through["distance"]["mean"] == approx(338 + 86 + 400, abs=2)
    assert through["stops"]["mean"] is None


def test_a_free_u_turn_waits_for_no_signal(results):
    assert results["routes"]["NBU"]["volume"]["mean"] > 0
    assert results["movements"]["NBUL"]["stopped_delay"]["mean"] < 1.0


@pytest.mark.parametrize("figure", [3, 4, 6, 7])
def test_internal_lanes_that_fill_never_lock_up_or_bring_bodies_together(figure):
    heavy = [f"approaches.{name}.volume={{ TL = 500, TT = 300 }}" for name in ("EB", "WB")]
    heavy += [f"approaches.{name}.volume={{ LL = 300, LT = 200 }}" for name in ("NB", "SB")]
    tight = ["diamond.spacing=200", f"signal.diamond.figure={figure}"]
    assert faults(resolve(texsim.load("texas-diamond", [*SHORT, *heavy, *tight])), every=10) == []


def test_stop_signs_on_the_ramps_never_lock_up_or_bring_bodies_together():
    assert faults(resolve(texsim.load("ramp-stops", SHORT)), every=10) == []


def test_the_originals_through_drivers_get_out_of_the_internal_left_turn_queue():
    # From the frontage road both routes come into the shared lane, at a red light.
    phases = [
        {"protected": ["SBL"], "green": 40},
        {"protected": ["EBIL", "EBIT"], "green": 30},
    ]
    legs = {name: {"lanes": ["T", "TR"], "volume": {}} for name in ("EB", "WB")}
    legs["NB"] = {"lanes": ["LTR"], "volume": {}}
    legs["SB"] = {"lanes": ["LTR"], "length": 200, "heavy": 50, "volume": {"LL": 1, "LT": 1}}
    scenario = {
        "behavior": {"profile": "texas"},
        "diamond": {"spacing": 300},
        "approaches": legs,
        "signal": {"phases": dict(enumerate(phases, 1))},
    }
    street = Street(resolve(texsim.load(scenario, SHORT)))
    for start, route in enumerate(["SBLL"] * 5 + ["SBLT"]):
        street.until(4 * start)
        me = street.send(route)
    street.until(43)
    assert (me.stage, me.lane.number) == (1, 1)
