"""Arrival times against the theory of renewal processes."""

from itertools import islice
from math import exp, log, sqrt
from statistics import NormalDist

import numpy as np
import pytest
from demand.sites import between, period, site
from pytest import approx

from texsim.demand.arrivals import arrivals

BOTH_COUNTS = pytest.mark.parametrize("counts", ["random", "exact"])
LOG_VARIANCE = log(1 + (3 / 4) ** 2)

# At 900 veh/h the mean headway is 4 s. Each row: parameter, deviation, share of headways under 3 s.
THEORY = {
    "constant": (0, 0.0, 0.0),
    "exponential": (0, 4.0, 1 - exp(-3 / 4)),
    "shifted_exponential": (1.5, 2.5, 1 - exp(-1.5 / 2.5)),
    "erlang": (2, 4 / sqrt(2), 1 - exp(-1.5) * 2.5),
    "gamma": (0.5, 4 * sqrt(2), 2 * NormalDist().cdf(sqrt(3 / 4)) - 1),  # 4 s times chi-squared(1)
    "lognormal": (3, 3.0, NormalDist(log(4) - LOG_VARIANCE / 2, sqrt(LOG_VARIANCE)).cdf(log(3))),
    "uniform": (1.5, 1.5, 0.5 - 1 / (3 * sqrt(3))),
}


def gaps(stream):
    return np.diff([arrival.time for arrival in stream])


@BOTH_COUNTS
@pytest.mark.parametrize("name", THEORY)
def test_headways_have_the_mean_spread_and_shape_of_their_distribution(name, counts):
    parameter, deviation, under_three = THEORY[name]
    place = site(period(distribution=name, parameter=parameter), counts=counts)
    headways = gaps(islice(arrivals(place, 0, 1, 0), 30_000))
    assert headways.min() >= 0
    assert headways.mean() == approx(4.0, rel=0.025)
    assert headways.std() == approx(deviation, rel=0.04, abs=1e-6)
    assert (headways < 3).mean() == approx(under_three, abs=0.01)


@BOTH_COUNTS
def test_the_shift_holds_across_the_ends_of_periods_and_of_the_warm_up(counts):
    shifted = {"distribution": "shifted_exponential", "parameter": 2.0}
    periods = [period(1000 + 100 * (k % 5), start=70.0 * k, **shifted) for k in range(60)]
    assert gaps(between(site(*periods, counts=counts), 0, 8000)).min() >= 2.0 - 1e-9


def test_random_counts_are_poisson():
    counts = [len(between(site(), 300, 700, run=run)) for run in range(300)]
    assert np.mean(counts) == approx(100, abs=2)
    assert np.var(counts) == approx(100, rel=0.25)


@pytest.mark.parametrize("name", THEORY)
def test_exact_counts_give_the_volume_in_the_warm_up_and_in_the_measured_hour(name):
    place = site(period(340, distribution=name, parameter=THEORY[name][0]), counts="exact")
    for run in range(5):
        assert len(between(place, 0, 300, run=run)) in (28, 29)
        assert len(between(place, 300, 3900, run=run)) == 340


@BOTH_COUNTS
def test_a_change_of_volume_takes_effect_at_the_boundary(counts):
    place = site(period(6), period(0, start=600), period(3600, start=900), counts=counts)
    runs = [[a.time for a in between(place, 0, 910, run=run)] for run in range(100)]
    found, _ = np.histogram(np.concatenate(runs), [0, 600, 900, 910])
    assert found[1] == 0
    assert found[0] / 100 == approx(1, abs=0.3)
    assert found[2] / 100 == approx(10, abs=1)


@pytest.mark.parametrize("name", ["constant", "uniform"])
def test_short_periods_of_regular_traffic_lose_no_vehicles_at_their_boundaries(name):
    periods = [period(90, start=60.0 * k, distribution=name, parameter=2.0) for k in range(400)]
    assert len(between(site(*periods), 0, 24_000)) == approx(600, abs=4)


@BOTH_COUNTS
def test_the_stream_ends_when_no_traffic_remains(counts):
    assert list(arrivals(site(period(0), counts=counts), 0, 1, 0)) == []
    ending = site(period(900), period(0, start=400), counts=counts, min_headway=1.0)
    stream = list(arrivals(ending, 0, 1, 0))
    assert len(stream) == approx(100, abs=30)
    assert stream[-1].time < 402


@BOTH_COUNTS
def test_a_trickle_of_traffic_still_arrives(counts):
    stream = islice(arrivals(site(period(0.001), counts=counts), 0, 1, 0), 2000)
    assert gaps(stream).mean() == approx(3.6e6, rel=0.1)
