import json
from dataclasses import fields, replace

import pytest
from pytest import approx
from scenario.cases import (
    STOP,
    crossroads,
    errors,
    keys_of,
    movement,
    road,
    shared,
    site,
    warnings,
)

from texsim.scenario.io.reading import load
from texsim.scenario.keys.behavior import Behavior
from texsim.scenario.profiles import FIELD, TEXAS, BehaviorParameters
from texsim.scenario.resolve.to_site import resolve, resolved

MPH = 5280 / 3600

ORIGINAL = set(range(12))
"""The classes that the TEXAS Model has."""


def test_the_defaults_are_the_documented_ones():
    plain = site(STOP)
    inbound, outbound = road(plain, "NB"), road(plain, "NB", inbound=False)
    period = plain.approaches[0].periods[0]
    assert (plain.warmup, plain.duration, plain.step, plain.behavior) == (300, 3600, 0.1, FIELD)
    assert [r.lanes[0].end - r.lanes[0].start for r in (inbound, outbound)] == approx([1000, 400])
    assert (inbound.lanes[0].width, inbound.speed_limit) == approx((12, 35 * MPH))
    assert (period.mean_speed, period.speed_85) == approx((35 * MPH, 40 * MPH))
    assert (period.distribution, sum(period.mix[4:])) == ("exponential", approx(0.02))


def test_a_metric_file_has_the_same_physical_defaults_and_values():
    assert replace(site(STOP, "units=metric"), units="us") == site(STOP)
    metric = [
        "units=metric",
        "NB.length=152.4",
        "NB.speed_limit=80.4672",
        "behavior.queue_gap=6.096",
    ]
    us = ["NB.length=500", "NB.speed_limit=50", "behavior.queue_gap=20"]
    assert replace(site(STOP, *metric), units="us") == site(STOP, *us)


def test_resolving_again_does_not_rebuild():
    scenario = load(STOP)
    assert resolve(scenario) is resolve(scenario)


def test_every_rule_has_a_key():
    assert set(Behavior.model_fields) == {
        field.name for field in fields(BehaviorParameters) if "key" in field.metadata
    }


def test_one_rule_is_set_over_the_profile():
    changed = site(STOP, "behavior={profile='texas', time_gap='auto', slow_speed=15}")
    assert changed.behavior == replace(TEXAS, time_gap=None, slow_speed=22.0)


def test_an_exit_has_as_many_lanes_as_the_widest_movement_into_it():
    wide = site(STOP, 'NB.lanes=["L", "L", "T", "T", "TR"]')
    exits = {leg: len(road(wide, leg, inbound=False).lanes) for leg in ("EB", "SB", "WB", "NB")}
    assert exits == {"EB": 2, "SB": 3, "WB": 1, "NB": 1}


def test_a_leg_that_nothing_enters_is_one_way():
    one_way = site("yield", 'EB.lanes=["T"]', "EB.volume.R=0", 'WB.lanes=["T"]', "WB.volume.L=0")
    assert road(one_way, "NB", inbound=False) is None


def test_through_lanes_line_up_past_turn_bays_unless_an_offset_is_given():
    bays = crossroads(control="stop", lanes=[{"turns": "L", "bay": 150}, "TR"])
    assert all(path.radius is None for path in site(bays).layout.paths if path.turn == "T")
    assert any("NBT is out of line" in line for line in warnings(bays, "NB.offset=0"))


@pytest.mark.parametrize("median", [[], ["NB.median=4"], ["SB.median=12"]])
def test_a_turn_bay_with_none_opposite_faces_a_median(median):
    bay = "NB.lanes=[{turns='L', bay=150}, 'TR']"
    paths = site(STOP, bay, *median).layout.paths
    assert all(path.radius is None for path in paths if path.turn == "T")
    assert any("NBT is out of line" in line for line in warnings(STOP, bay, "SB.median=0"))


def test_changing_traffic_that_the_periods_replace_is_refused():
    quarters = crossroads(control="stop", periods=[{"start": 300, "volume": {"T": 50}}])
    assert "the periods replace it" in errors(quarters, "NB.volume.T=70")[0]
    for cure in ("NB.periods=[]", "run.warmup=0"):
        first = site(quarters, "NB.volume={T=70}", cure).approaches[0].periods[0]
        assert sum(first.volumes.values()) == 70
    assert sum(site(quarters, "NB.heavy=10").approaches[0].periods[1].mix[4:]) == approx(0.1)


def test_only_the_straightest_exit_is_through_and_two_rights_go_by_destination():
    five = site("five-leg")
    northbound = [(each.name, each.turn) for each in five.movements if each.approach == 0]
    assert northbound == [("NBL", "L"), ("NBT", "T"), ("NB-SW", "R"), ("NB-WB", "R")]
    assert five.layout.roads[movement(five, "NB-SW").route[1]].leg == "SW"
    assert "legs SW and WB" in errors("five-leg", "NB.volume={R=80}")[0]


def test_a_period_keeps_what_it_leaves_out():
    changes = "NB.periods=[{start=600, volume={T=50}, mean_speed=45}, {start=900, heavy=0}]"
    periods = site(STOP, "NB.heavy=10", changes).approaches[0].periods
    assert [period.start for period in periods] == [0, 600, 900]
    assert [sum(period.volumes.values()) for period in periods] == [250, 50, 250]
    assert [sum(period.mix[4:]) for period in periods] == approx([0.1, 0.1, 0])
    assert periods[1].speed_85 == approx(50 * MPH)


@pytest.mark.parametrize(
    ("distribution", "key"),
    [("shifted_exponential", "minimum"), ("erlang", "shape"), ("gamma", "shape")]
    + [(name, "sd") for name in ("lognormal", "uniform")],
)
def test_each_distribution_takes_its_own_parameter(distribution, key):
    setting = f"NB.headway={{distribution='{distribution}', {key}=3}}"
    period = site(STOP, setting).approaches[0].periods[0]
    assert (period.distribution, period.parameter) == (distribution, 3)


def test_the_built_in_classes_are_the_originals():
    original = json.loads(shared("data/texas/classes.json").read_text())
    built = site(STOP, "NB.heavy=8")
    mix = built.approaches[0].periods[0].mix
    for ours, share, theirs in zip(
        built.vehicle_classes[:12], mix[:12], original["vehicle_classes"], strict=True
    ):
        assert (ours.length, ours.width) == (theirs["length_ft"], theirs["width_ft"])
        assert ours.acceleration == theirs["max_acceleration_ft_s2"]
        assert ours.braking == theirs["max_deceleration_ft_s2"]
        assert ours.max_speed == theirs["max_speed_ft_s"]
        assert ours.turning_radius == theirs["min_inside_turning_radius_ft"]
        assert 100 * ours.responsiveness == approx(theirs["operating_characteristic_pct"])
        assert 100 * share == approx(theirs["default_share_pct"])
        assert [100 * each for each in ours.driver_mix] == approx(theirs["driver_class_mix_pct"])
        for unit, their_unit in zip(ours.units, theirs["units"], strict=True):
            assert all(value == their_unit[f"{key}_ft"] for key, value in vars(unit).items())
    for ours, theirs in zip(built.driver_classes, original["driver_classes"], strict=True):
        assert 100 * ours.aggressiveness == approx(theirs["driver_characteristic_pct"])
        assert ours.reaction == theirs["pijr_time_s"]


def test_a_class_of_your_own_is_a_chain_of_units_with_its_own_drivers():
    scenario = load(
        STOP,
        {
            "driver_classes.sleepy.reaction": 2.5,
            "approaches.NB.mix": {"Double": 25, "medium car": 75},
            "vehicle_classes.double": {
                "like": "gas_semi",
                "drivers": {"sleepy": 100},
                "units": [
                    {"length": 18, "hitch_point": 15},
                    {"length": 28, "front_point": 3, "hitch_point": 31},
                    {"length": 28, "front_point": 2},
                ],
            },
        },
    )
    own = resolve(scenario)
    double = own.vehicle_classes[-1]
    assert (double.length, double.type) == (15 + (31 - 3) + (28 - 2), "truck")
    assert double.driver_mix == (0, 0, 0, 1)
    assert [each.periods[0].mix[-1] for each in own.approaches] == [0.25, 0, 0, 0]
    assert site(resolved(scenario)) == own


def test_a_longer_semitrailer_keeps_its_tractor():
    semi = site(STOP, "vehicle_classes.gas_semi.length=65").vehicle_classes[8]
    assert (semi.length, [unit.length for unit in semi.units]) == (65, [20, 51])


def test_a_u_turn_is_not_drawn_for_units_longer_than_its_diameter_allows():
    u_turn = ['NB.lanes=["ULTR"]', "NB.volume.U=10"]
    # Between 12 ft lanes the diameter is 12 ft plus the median; a unit may be 12 ft longer.
    assert movement(site(STOP, *u_turn), "NBU").unfit & ORIGINAL == set(range(4, 12))
    assert movement(site(STOP, *u_turn, "NB.median=8"), "NBU").unfit & ORIGINAL == set(range(8, 12))
    assert any("NBU is too tight" in line for line in warnings(STOP, *u_turn))


def test_a_lane_that_refuses_trucks_leaves_them_out_of_its_movement():
    lanes = 'NB.lanes=[{turns="L", users=["car"]}, "TR"]'
    cars_only = site(STOP, lanes)
    others = {k for k, each in enumerate(cars_only.vehicle_classes) if each.type != "car"}
    assert movement(cars_only, "NBL").unfit == others >= set(range(4, 17))
    assert "admits them" in errors(STOP, lanes, "NB.heavy=100")[0]


def test_a_bay_beyond_a_closed_lane_cannot_be_reached():
    lanes = 'NB.lanes=[{turns="L", bay=100}, {ends_after=300}, "TR"]'
    (line,) = errors(STOP, lanes)
    assert "NBL has traffic" in line and "reached" in line


def test_a_lane_that_ends_with_nowhere_to_go_is_refused():
    lanes = 'NB.lanes=[{ends_after=300}, {turns="L", bay=100}, "TR"]'
    assert keys_of(errors(STOP, lanes)) == ["approaches.NB.lanes.1.ends_after"]


def test_no_traffic_enters_in_a_bay():
    lanes = 'NB.lanes=[{turns="L", bay=100}, "TR"]'
    assert site(STOP, lanes, "NB.lane_shares=[0, 100]").approaches[0].periods[0].lane_shares == (
        0,
        1,
    )
    assert keys_of(errors(STOP, lanes, "NB.lane_shares=[10, 90]")) == [
        "approaches.NB.lane_shares.1"
    ]


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        (['NB.lanes=["LT", {turns="R", bay=50}]'], "50 ft is shorter than"),
        (["NB.curb_radius=10", "behavior.tracking=path"], "NBR turns on a radius of 16 ft"),
        (["NB.curb_radius=10", "NB.heavy=5"], "(NBR) is too tight for any truck"),
        (["vehicle_classes.medum_car.length=17"], "in no approach's traffic"),
        (["behavior={profile='texas', saturation_flow=1700}"], "no effect"),
        (["NB.periods=[{start=4000}]"], "before this traffic begins"),
    ],
)
def test_what_real_sites_have_is_only_a_warning(settings, words):
    assert any(words in line for line in warnings(STOP, *settings))


def test_trucks_cause_no_warning_where_there_are_none():
    assert warnings(STOP, "NB.heavy=0", 'NB.lanes=["LT", {turns="R", bay=50}]') == []


def test_quarter_hours_that_miss_the_measured_hour_get_a_warning():
    quarters = [{"start": 300 + 900 * k, "volume": {"T": 50}} for k in range(4)]
    scenario = crossroads(control="stop", periods=quarters)
    assert not warnings(scenario)
    assert "quarter hours start at 300 s" in warnings(scenario, "run.warmup=900")[0]


def test_a_quoted_name_may_hold_an_equals_sign():
    odd = {"approaches": dict(STOP["approaches"])}
    odd["approaches"]["a=b"] = odd["approaches"].pop("NB") | {"bearing": 0}
    changed = site(odd, 'approaches."a=b".volume={T=70}')
    assert sum(changed.approaches[-1].periods[0].volumes.values()) == 70
