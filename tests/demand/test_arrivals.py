"""Who arrives: destinations, classes, speeds, and what each depends on."""

import subprocess
import sys
from collections import Counter
from dataclasses import replace
from itertools import islice

import numpy as np
import pytest
from demand.sites import CAR, LEFT, RIGHT, THROUGH, TRUCK, between, lane, period, site
from pytest import approx

from texsim.demand.arrivals import arrivals
from texsim.demand.streams import stream


def many(place, count=30_000):
    return list(islice(arrivals(place, 0, 1, 0), count))


def test_random_shares_follow_the_inputs():
    sample = many(site())
    assert np.bincount([a.movement for a in sample]) / 30_000 == approx([0.2, 0.7, 0.1], abs=0.01)
    trucks = [a.driver_class for a in sample if a.vehicle_class == TRUCK]
    assert len(trucks) / 30_000 == approx(0.1, abs=0.01)
    assert np.bincount(trucks) / len(trucks) == approx([0.4, 0.3, 0.3], abs=0.03)
    assert np.percentile([a.yellow_quantile for a in sample], [10, 90]) == approx(
        [0.1, 0.9], abs=0.01
    )


@pytest.mark.parametrize("run", range(3))
def test_exact_shares_are_met_in_every_run(run):
    place = site(period(1000, lane_shares=(0.45, 0.55)), counts="exact")
    hour = between(place, 300, 3900, run=run)
    assert np.bincount([a.movement for a in hour]) == approx([200, 700, 100], abs=1)
    assert np.bincount([a.vehicle_class for a in hour]) == approx([900, 100], abs=3)
    assert np.bincount([a.driver_class for a in hour]) == approx([220, 480, 300], abs=3)
    assert np.bincount([a.lane for a in hour]) == approx([450, 550], abs=6)


def test_exact_shares_come_in_a_random_order():
    turns = [a.movement for a in many(site(counts="exact"))]
    repeats = np.mean(np.diff(turns) == 0)
    assert repeats == approx(0.2**2 + 0.7**2 + 0.1**2, abs=0.015)


@pytest.mark.parametrize("mix", [(0.5, 0.5), (0.0, 1.0)])
def test_a_class_is_never_drawn_for_a_turn_that_it_cannot_make(mix):
    pairs = Counter((a.movement, a.vehicle_class) for a in many(site(period(mix=mix), unfit=[1])))
    assert pairs[RIGHT, TRUCK] == 0
    assert pairs[RIGHT, CAR] == approx(3000, rel=0.06)
    assert pairs[LEFT, TRUCK] == approx(6000 * mix[TRUCK], rel=0.06)


@pytest.mark.parametrize("speed_85", [44.0, 51.0, 66.0])
def test_normal_speeds_have_the_mean_and_85th_percentile_asked_for(speed_85):
    speeds = [a.desired_speed for a in many(site(period(speed_85=speed_85)))]
    assert np.mean(speeds) == approx(44.0, rel=0.01)
    assert np.percentile(speeds, 85) == approx(speed_85, rel=0.01)
    assert min(speeds) >= 11.0


@pytest.mark.parametrize("spread", ["normal", "banded"])
def test_nobody_wants_more_than_the_top_speed_of_the_class(spread):
    sample = many(site(period(mean_speed=90.0, speed_85=100.0), speed_spread=spread), 3000)
    assert max(a.desired_speed for a in sample if a.vehicle_class == TRUCK) == 85.0
    assert max(a.desired_speed for a in sample if a.vehicle_class == CAR) > 100.0


def test_banded_speeds_follow_the_driver_and_the_vehicle():
    sample = many(site(period(mean_speed=50.0, speed_85=50.0 + 5 * 1.0364), speed_spread="banded"))

    def speeds(vehicle, driver):
        return [a.desired_speed for a in sample if a[2:4] == (vehicle, driver)]

    assert set(speeds(CAR, 0)) == set(range(50, 61))  # The keenest pair: the mean to +2 deviations
    assert set(speeds(CAR, 1)) == set(range(45, 56))
    assert set(speeds(TRUCK, 2)) == set(range(40, 51))
    # A normal cut to (0, 2) has its mean at 0.7228.
    assert np.mean(speeds(CAR, 0)) == approx(50 + 5 * 0.7228, abs=0.1)


def test_the_seed_the_run_and_the_name_each_give_other_drivers():
    first = between(site(), 0, 300)
    assert between(site(), 0, 300) == first
    for other in (
        between(site(), 0, 300, seed=2),
        between(site(), 0, 300, run=1),
        between(site(name="SB"), 0, 300),
    ):
        assert not {a.time for a in other} & {a.time for a in first}


def test_another_process_draws_the_same_numbers():
    code = "from texsim.demand.streams import stream; print(stream(1, 2, 'NB', 'speed').random())"
    printed = subprocess.run([sys.executable, "-c", code], capture_output=True, check=True).stdout
    assert float(printed) == stream(1, 2, "NB", "speed").random()


@pytest.mark.parametrize("counts", ["random", "exact"])
def test_adding_a_lane_changes_only_the_entry_lanes(counts):
    two = site(period(lane_shares=(0.5, 0.5)), counts=counts)
    three = site(period(lane_shares=(0.3, 0.3, 0.4)), lanes=[lane()] * 3, counts=counts)
    assert [a._replace(lane=0) for a in many(two, 3000)] == [
        a._replace(lane=0) for a in many(three, 3000)
    ]


def test_adding_an_approach_changes_nobody_on_the_others():
    alone, other = site(), site(name="EB")
    moved = {5: 180.0, 4: 630.0, 3: 90.0}
    both = replace(
        alone,
        approaches=(*other.approaches, *site(period(volumes=moved)).approaches),
        movements=(*other.movements, *reversed(alone.movements)),
    )
    renumbered = {5: LEFT, 4: THROUGH, 3: RIGHT}
    assert between(alone, 0, 900) == [
        a._replace(movement=renumbered[a.movement]) for a in between(both, 0, 900, approach=1)
    ]
