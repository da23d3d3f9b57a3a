"""The yardsticks and the ways of measuring, against answers worked out elsewhere."""

import math
from types import SimpleNamespace

import pytest
from pytest import approx

from texsim.studies.validation import hcm
from texsim.studies.validation.discharge import read_survey
from texsim.studies.validation.findings import Measured, Point, Target, mean_of, ratio_of, within
from texsim.studies.validation.layouts import Timing
from texsim.studies.validation.unsignalized import MinorLane


@pytest.mark.parametrize(
    ("gaps", "capacities"),
    [
        (hcm.GAPS["major left"][2], [1636, 1384, 987, 589]),
        (hcm.GAPS["minor right"][2], [1091, 846, 505, 228]),
        (hcm.GAPS["minor through"][2], [900, 699, 417, 187]),
        (hcm.GAPS["minor left"][2], [1029, 763, 416, 163]),
        (hcm.PERMITTED_LEFT, [1440, 1201, 832, 474]),
    ],
)
def test_potential_capacity(gaps, capacities):
    found = [hcm.potential_capacity(flow, gaps) for flow in (0, 200, 600, 1200)]
    assert found == approx(capacities, abs=0.6)


@pytest.mark.parametrize(
    ("volume", "green", "delay"), [(855, 29.3, 30.0), (475, 29.3, 12.5), (665, 22.7, 37.4)]
)
def test_signal_delay_is_that_of_the_worked_example(volume, green, delay):
    capacity = 1900 * green / 60
    assert hcm.signal_delay(volume / capacity, capacity, green, 60, 0.25) == approx(delay, abs=0.06)


def test_a_permitted_left_filters_only_after_the_opposing_queue():
    # 600 veh/h queue for 30 s and clear in 15, which leaves 45 s at 832 veh/h, and 80 sneakers.
    assert hcm.permitted_left_capacity(600, 1800, 60, 90) == approx(416 + 80, abs=0.5)
    assert hcm.permitted_left_capacity(1500, 1800, 60, 90) == 80


@pytest.mark.parametrize(
    ("lane", "volumes"),
    [
        (MinorLane("minor right"), (600, None)),
        (MinorLane("minor through"), (300, 300)),
        (MinorLane("minor right", road=4), (1200, None)),
        (MinorLane("minor left", road=4), (400, 400)),
    ],
)
def test_the_major_road_is_loaded_to_give_the_conflicting_flow(lane, volumes):
    legs = lane.scenario(600)["approaches"]
    assert (legs["EB"]["volume"].get("T"), legs["WB"]["volume"].get("T")) == volumes


def test_a_survey_reads_positions_5_to_15_of_the_cycles_after_warm_up():
    queue = [3.0, 6.0, 8.5, *(10.5 + 2.0 * place for place in range(12)), 40.0, 61.0]
    times = [1.0, *(start + time for start in (100, 200) for time in queue)]
    watch = SimpleNamespace(crossings=lambda _: times, site=SimpleNamespace(warmup=50), time=310)
    survey = read_survey(watch, ["NBT"], Timing(green=60, cycle=100))
    assert survey.flow.value == approx(1800)
    assert survey.lost_times == approx([2.5, 2.5])


def test_errors_are_95_percent_intervals():
    assert mean_of([1, 2, 3, 4, 5]) == approx((3, 2.776 * math.sqrt(0.5)), abs=0.001)
    assert ratio_of([2, 4, 8], [1, 2, 4]) == approx((2, 0))


def test_the_wider_tolerance_holds_and_what_was_not_measured_misses():
    assert within(200, 10, 40)[:2] == (160, 240)
    assert within(900, 10, 40)[:2] == (810, 990)
    verdicts = [Point("", Measured(value), within(200, 10)).passed for value in (179, 180, 221)]
    assert verdicts == [False, True, False]
    assert not Point("", mean_of([1.0, math.nan]), Target()).passed
