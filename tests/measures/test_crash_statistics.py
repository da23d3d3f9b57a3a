"""Poisson intervals, the risk of injury, and the Highway Safety Manual's formula."""

import pytest
from pytest import approx

import texsim
from texsim.measures.crash_prediction import crash_prediction
from texsim.measures.hsm import Features, base_crashes, modification_factor
from texsim.measures.injury import crash_risk, occupant_risk
from texsim.measures.statistics import poisson_interval
from texsim.records import Crash
from texsim.scenario.resolve.to_site import resolve

MPH = 22 / 15


@pytest.mark.parametrize(
    ("count", "limits"), [(0, (0, 3.689)), (1, (0.0253, 5.572)), (4, (1.090, 10.242))]
)
def test_poisson_limits_are_those_of_the_tables(count, limits):
    assert poisson_interval(count, 10) == approx([each / 10 for each in limits], abs=1e-4)


def test_the_risk_of_injury_follows_nhtsas_curves():
    risks = [occupant_risk(mph * MPH) for mph in (10, 20, 30, 40)]
    assert [each.serious for each in risks] == approx([0.0049, 0.025, 0.115, 0.400], rel=0.02)
    assert [each.fatal for each in risks[1:]] == approx([0.0031, 0.015, 0.071], rel=0.02)


def test_a_crash_risks_either_driver_and_has_no_figure_with_a_cyclist():
    crash = Crash(0.0, (1, 2), 0.0, 0.0, delta_v=(40 * MPH, 40 * MPH))
    assert crash_risk(crash, set()).serious == approx(1 - 0.6**2, abs=0.002)
    assert crash_risk(crash, {2}) is None


def test_the_formula_for_an_urban_signal():
    assert base_crashes("urban 4SG", 20_000, 8_000) == approx((5.68, 1.84), abs=0.01)
    has = Features(left_lanes=4, protected_lefts=4, lighting=True)
    assert modification_factor("urban 4SG", has) == approx(0.467, abs=0.001)


def predicted(source, *settings):
    return crash_prediction(resolve(texsim.load(source, list(settings))))


def test_a_sites_lanes_phasing_and_volumes_are_read_for_the_formula():
    def leg(through):
        return {"lanes": ["L", "T", "TR"], "left_turn": "protected", "volume": {"T": through}}

    legs = {"EB": leg(1000), "WB": leg(800), "NB": leg(360), "SB": leg(360)}
    given = predicted({"approaches": legs, "crashes": {"lighting": True}})
    assert (given["site_type"], given["aadt_major"], given["aadt_minor"]) == (
        "urban 4SG",
        20_000,
        8_000,
    )
    assert (given["crashes_a_year"], given["injury_crashes_a_year"]) == approx(
        (2.65, 0.86), abs=0.01
    )
    assert given["crash_rate"] == approx(2.65e6 / 365 / 28_000, abs=0.002)


def test_only_signals_and_minor_road_stops_have_a_formula():
    assert predicted("two-way-stop", "crashes.setting=rural")["site_type"].endswith("4ST")
    assert [predicted(name) for name in ("all-way-stop", "yield", "diamond", "five-leg")] == [
        None
    ] * 4
