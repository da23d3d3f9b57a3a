"""Each car-following model keeps its published steady gap, and nobody touches under any."""

import math
import warnings

import pytest
from engine.random_sites import random_scenario
from engine.streets import Street, site
from engine.watch import faults
from pytest import approx

import texsim
from texsim.scenario.profiles import KEYS
from texsim.scenario.resolve.to_site import resolve

MODELS = KEYS["following"].words
METRE = 1 / 0.3048
SPEED, WANTED, REST = 35.2, 52.8, 7.5
"""ft/s of the leader, ft/s that the follower would like, and ft between them at rest."""
BX = 3.5 * math.sqrt(SPEED / METRE) * METRE
STEADY = {
    "ghr": (1.2, REST + 1.2 * SPEED),
    "idm": (1.5, (REST + 1.5 * SPEED) / math.sqrt(1 - (SPEED / WANTED) ** 4)),
    # With a reaction time of 2/3 s.
    "gipps": (1.0, REST + 1.5 * 2 / 3 * SPEED),
    "acc": (0.8, REST + 0.8 * SPEED),
}
DRIFTING = {
    "wiedemann74": (3.5 / math.sqrt(10), REST + BX, REST + 2 * BX),
    "wiedemann99": (0.9, REST + 0.9 * SPEED, REST + 0.9 * SPEED + 4 * METRE),
    "mitsim": (1.36, REST + 0.5 * SPEED, REST + 1.36 * SPEED),
}


def gaps_behind_a_slow_car(model, time_gap):
    drivers = {"average": {"following": model, "time_gap": time_gap}}
    legs = {
        "NB": {"length": 4000, "speed_limit": 24},
        "EB": {"control": "stop"},
        "WB": {"control": "stop"},
    }
    street = Street(site(extra={"driver_classes": drivers}, **legs))
    leader = street.send("NBT", speed_factor=1.0)
    street.until(4)
    me = street.send("NBT", speed_factor=WANTED / SPEED)
    street.until(60)
    return [leader.x - leader.length - me.x for _ in street.steps(30)], leader.speed


@pytest.mark.parametrize("model", STEADY)
def test_the_steady_gap_is_the_published_one(model):
    time_gap, expected = STEADY[model]
    gaps, speed = gaps_behind_a_slow_car(model, time_gap)
    assert speed == approx(SPEED)
    assert (min(gaps), max(gaps)) == approx((expected, expected), rel=0.01)


@pytest.mark.parametrize("model", DRIFTING)
def test_the_gap_drifts_between_the_published_thresholds(model):
    time_gap, least, most = DRIFTING[model]
    gaps, _ = gaps_behind_a_slow_car(model, time_gap)
    assert least <= sum(gaps) / len(gaps) <= most
    assert 0.85 * least < min(gaps) and max(gaps) < 1.15 * most


@pytest.mark.parametrize("seed", range(len(MODELS)))
def test_nobody_touches_or_locks_up(no_remedies, seed):
    scenario = random_scenario(1000 + seed, 200)
    scenario["behavior"] |= {"following": MODELS[seed], "profile": "field"}
    assert faults(resolve(texsim.load(scenario)), seed, every=50) == []


def test_a_ghr_driver_answers_relative_speed_both_ways():
    def response(alpha, leader_speed):
        behavior = {"behavior": {"ghr_alpha": alpha}}
        street = Street(site(extra=behavior, NB={"length": 2000}))
        leader = street.send("NBT", speed_factor=1.3)
        street.until(3)
        me = street.send("NBT", speed_factor=1.3)
        street.until(4)
        me.speed, leader.speed, leader.desired_speed = 44.0, leader_speed, leader_speed
        leader.x = me.x + leader.length + me.standstill_gap + me.time_gap * 44.0
        me.decides_at = leader.decides_at = 0.0
        street.until(4.5)
        return me.acceleration

    assert response(4000, 46.0) > response(0, 46.0) + 1.0
    assert response(4000, 42.0) < response(0, 42.0) - 1.0


def test_a_class_whose_time_gap_is_fitted_is_told_that_it_cannot_change_capacity():
    def scenario(**keys):
        classes = {"large_car": {"drivers": {"robot": 100}}}
        leg = {"lanes": ["LTR"], "volume": {"T": 100}, "control": "stop"}
        legs = dict.fromkeys(("NB", "SB", "EB", "WB"), leg)
        return {"approaches": legs, "vehicle_classes": classes, "driver_classes": {"robot": keys}}

    def warned(**keys):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            texsim.run(texsim.load(scenario(**keys), {"run.duration": 60}), runs=1)
        return any("cannot change the capacity" in str(each.message) for each in caught)

    assert warned(reaction=0.1)
    assert not warned(reaction=0.1, time_gap=0.6)
