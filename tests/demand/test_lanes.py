"""Entry lanes, and the least headway within one."""

from itertools import islice

import numpy as np
import pytest
from demand.sites import CAR, TRUCK, between, lane, period, site
from pytest import approx

from texsim.demand.arrivals import arrivals


def percentages(shares, lanes=None, by="movement", **traffic):
    """The percentage of all traffic in each lane, a row for each movement or vehicle class."""
    lanes = lanes or [lane()] * len(shares)
    place = site(period(10_000, lane_shares=shares, **traffic), lanes=lanes, counts="exact")
    table = np.zeros((3, len(shares)))
    for arrival in between(place, 300, 3900):
        table[getattr(arrival, by), arrival.lane] += 0.01
    return table


@pytest.mark.parametrize(
    ("shares", "expected"),
    [
        ((1.0,), [[20], [70], [10]]),
        ((0.48, 0.52), [[16, 4], [30, 40], [2, 8]]),
        ((0.3, 0.3, 0.4), [[16, 4, 0], [14, 24, 32], [0, 2, 8]]),
        ((0.1, 0.05, 0.85), [[10, 5, 5], [0, 0, 70], [0, 0, 10]]),
        ((1.0, 0.0), [[20, 0], [70, 0], [10, 0]]),
    ],
)
def test_turners_take_the_outer_lanes_as_far_as_the_shares_allow(shares, expected):
    assert percentages(shares) == approx(np.array(expected), abs=0.05)


def test_nobody_enters_in_a_bay_but_a_lane_that_drops_is_used():
    lanes = [lane(closed=(0.0, 650.0)), lane(), lane(closed=(500.0, 800.0))]
    assert percentages((0.2, 0.4, 0.4), lanes).sum(axis=0) == approx([0, 50, 50], abs=0.05)


def test_a_reserved_lane_gets_its_share_from_those_it_admits():
    lanes = [lane(), lane(users=["truck"])]
    table = percentages((0.85, 0.15), lanes, by="vehicle_class", mix=(0.75, 0.25))
    assert table[CAR] == approx([75, 0], abs=0.05)
    assert table[TRUCK] == approx([10, 15], abs=0.1)


def test_a_type_enters_in_the_only_lane_that_admits_it_whatever_the_shares():
    lanes = [lane(users=["car"]), lane(users=["truck"])]
    table = percentages((1.0, 0.0), lanes, by="vehicle_class")
    assert table[:2] == approx(np.array([[90, 0], [0, 10]]), abs=0.05)


def test_without_shares_drivers_choose():
    assert {a.lane for a in between(site(min_headway=1.0), 0, 900)} == {-1}


@pytest.mark.parametrize("volume", [1500, 12_000])
def test_the_least_headway_holds_in_each_lane_and_nobody_is_lost(volume):
    periods = period(volume, lane_shares=(0.3, 0.3, 0.4)), period(0, start=1200)
    free, spaced = (
        list(arrivals(site(*periods, lanes=[lane()] * 3, min_headway=least), 0, 1, 0))
        for least in (0.0, 1.5)
    )
    assert spaced == sorted(spaced)
    for number in range(3):
        assert np.diff([a.time for a in spaced if a.lane == number]).min() >= 1.5 - 1e-9
    drawn = {a.yellow_quantile: a for a in free}
    assert sorted(a.yellow_quantile for a in spaced) == sorted(drawn)
    assert all(
        a.time >= drawn[a.yellow_quantile].time and a[1:5] == drawn[a.yellow_quantile][1:5]
        for a in spaced
    )


def test_an_arrival_takes_a_free_lane_rather_than_wait():
    traffic = period(3600, distribution="constant", lane_shares=(0.5, 0.5))
    stream = list(islice(arrivals(site(traffic, min_headway=1.5), 0, 1, 0), 200))
    assert np.diff([a.time for a in stream]) == approx(1.0)
    assert (np.diff([a.lane for a in stream]) != 0).all()


def test_drivers_who_choose_are_spaced_so_that_a_lane_is_free_for_each():
    times = np.array([a.time for a in between(site(period(3000), min_headway=2.0), 0, 900)])
    assert (times[2:] - times[:-2]).min() == approx(2.0)
    assert np.diff(times).min() < 0.5
