from itertools import pairwise

import numpy as np
import pytest
from demand.sites import between
from pytest import approx
from signals.sites import crossroads, pretimed, site_of

import texsim
from texsim.scenario.resolve.to_site import warnings_of

UPSTREAM = {"distance": 1320, "cycle": 60, "green": 20, "offset": 10, "share": 100}


def due(site, hours=10):
    """When each eastbound driver would reach the stop line, 400 ft on."""
    found = between(site, 0, 3600 * hours, approach=2)
    assert all(one.time <= other.time for one, other in pairwise(found))
    return np.array([each.time + 400 / each.desired_speed for each in found])


def eastbound(scenario, **keys):
    scenario["approaches"]["EB"] |= {"volume": {"T": 400}} | keys
    return scenario


@pytest.mark.parametrize(("kind", "ratio"), [(1, 0.33), (2, 0.67), (4, 1.33), (5, 1.67), (6, 2)])
def test_the_share_due_on_green_is_the_platoon_ratio_times_the_green_share(kind, ratio):
    scenario = eastbound(pretimed({}), arrival_type=kind)
    scenario["signal"]["plans"] = [{"offset": 17}]
    times = due(site_of(scenario))
    assert np.mean((times - 17) % 60 < 30) == approx(ratio * 0.5, abs=0.02)


def test_an_arrival_type_follows_a_coordinated_signal_from_plan_to_plan():
    plans = [
        {"cycle": 80, "coordinated": [2], "splits": {2: 45, 4: 35}, "offset": 30},
        {"start": 18000},
    ]
    times = due(site_of(eastbound(crossroads({}, plans=plans), arrival_type=5)))
    on_green = (times - 30) % 80 < 40
    assert on_green[times < 18000].mean() == approx(1.67 * 0.5, abs=0.03)
    assert on_green[times > 18100].mean() == approx(0.5, abs=0.03)


@pytest.mark.parametrize("keys", [{"arrival_type": 5}, {"upstream": UPSTREAM | {"green": 5}}])
def test_platoons_keep_the_volume_and_the_drivers(keys):
    def drivers(**keys):
        site = site_of(eastbound(pretimed({}), **keys))
        return {each.desired_speed for each in between(site, 0, 36000, approach=2)}

    steady = drivers()
    assert len(steady ^ drivers(**keys)) < 0.01 * len(steady)


def test_a_platoon_disperses_as_robertson_has_it():
    scenario = eastbound(pretimed({}), upstream=UPSTREAM, volume={"T": 60}, speed_85=30)
    found = np.histogram(due(site_of(scenario), 100) % 60, bins=12, range=(0, 60))[0]
    # At this volume the red's two thirds leave in the first seconds of the green.
    leaving = np.zeros(60)
    leaving[12:32] = 1 / 60
    # Those are the Poisson chances of a first, second and third vehicle, 1.9 s apart.
    leaving[[12, 14, 16]] += [0.487, 0.144, 0.036]
    smoothing = 1 / (1.315 + 0.138 * 30)
    lag, arriving = int(30 - 1 / smoothing + 1.25), np.zeros(60)
    for step in range(600):
        earlier = arriving[(step + lag - 1) % 60]
        arriving[(step + lag) % 60] = smoothing * leaving[step % 60] + (1 - smoothing) * earlier
    assert found / found.sum() == approx(arriving.reshape(12, 5).sum(axis=1), abs=0.025)


def test_platoons_reach_a_sign_too():
    scenario = eastbound(pretimed({}), upstream=UPSTREAM)
    del scenario["signal"]
    for name, leg in scenario["approaches"].items():
        leg["control"] = "none" if name in ("EB", "WB") else "stop"
    assert np.mean((due(site_of(scenario)) - 38) % 60 < 30) > 0.85


@pytest.mark.parametrize(
    ("scenario", "words"),
    [
        (eastbound(crossroads({}), arrival_type=4), "needs a fixed cycle"),
        (eastbound(pretimed({}), arrival_type=4, upstream=UPSTREAM), "Keep one"),
        (eastbound(pretimed({}), arrival_type=4, control="stop"), "with upstream"),
        (eastbound(pretimed({}), upstream=UPSTREAM | {"green": 60}), "leaves no red"),
        (eastbound(pretimed({}), upstream={"distance": 500}), "upstream.cycle: is missing"),
    ],
)
def test_platoons_that_cannot_be_are_refused(scenario, words):
    with pytest.raises(texsim.ScenarioError, match=words):
        texsim.load(scenario)


def test_an_upstream_signal_on_another_cycle_is_warned_of():
    for cycle, warned in ((70, True), (120, False)):
        scenario = texsim.load(eastbound(pretimed({}), upstream=UPSTREAM | {"cycle": cycle}))
        assert any("drift" in each for each in warnings_of(scenario)) == warned


def test_a_turn_can_have_its_own_share_of_trucks():
    scenario = eastbound(pretimed({}), volume={"T": 300, "R": 200, "L": 100}, heavy=10, mix=None)
    scenario["approaches"]["EB"]["heavy_by_turn"] = {"R": 40, "L": 0}
    site = site_of(scenario)
    heavy = {"T": [], "R": [], "L": []}
    for each in between(site, 0, 36000, approach=2):
        kind = site.vehicle_classes[each.vehicle_class].type
        heavy[site.movements[each.movement].turn].append(kind in ("truck", "bus"))
    assert [np.mean(each) for each in heavy.values()] == approx([0.1, 0.4, 0], abs=0.025)
