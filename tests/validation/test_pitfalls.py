"""Faults that users of other simulators have reported, each of which texsim must not have."""

import math

import pytest
from pytest import approx

from texsim.measures.one_run import measure_run
from texsim.runs import simulate
from texsim.scenario.profiles import FIELD
from texsim.studies.validation.discharge import queue_at_signal, survey
from texsim.studies.validation.findings import mean_of
from texsim.studies.validation.harness import ObservedRun, ValidationSetup, column
from texsim.studies.validation.layouts import (
    LEGS,
    Timing,
    at_step,
    crossroads,
    leg,
    lone_approach,
    with_signs,
)
from texsim.studies.validation.unsignalized import all_way

BENCH = ValidationSetup(FIELD)
TEN_MINUTES = {"run": {"warmup": 120, "duration": 600}}


@pytest.mark.parametrize("asked", [1600, 1750, 1900])
def test_a_queue_discharges_at_the_flow_asked_for(asked):
    scenario = queue_at_signal() | {"behavior": {"saturation_flow": asked}}
    assert survey(BENCH, scenario, hours=3).flow.value == approx(asked, rel=0.03)


@pytest.mark.parametrize("step", [0.05, 0.25, 0.5])
def test_start_up_lost_time_is_two_seconds_whatever_the_step(step):
    lost_times = survey(BENCH, at_step(queue_at_signal(), step), hours=2).lost_times
    assert mean_of(lost_times).value == approx(2.0, abs=0.5)


def test_a_driver_who_cannot_stop_runs_the_red_and_is_counted():
    # At 55 mph a yellow of one second leaves many drivers unable either to stop or to clear.
    timing = Timing(green=15, cycle=35, yellow=1.0, red=4.0)
    scenario = lone_approach(leg(["T"], {"T": 500}, heavy=20), timing, speed=55)
    site = BENCH.site(scenario, {"run.warmup": 0, "run.duration": 1750})
    record = simulate(site, 1, 1)
    on_red = {
        trip.vehicle
        for trip in record.trips
        if trip.stop_line < site.duration and trip.stop_line % timing.cycle > 16.0
    }
    assert len(on_red) >= 5
    assert {choice.vehicle for choice in record.yellows if choice.ran_red} == on_red
    for trip in record.trips:
        assert trip.peak_braking <= 8 / 3 * site.vehicle_classes[trip.vehicle_class].braking + 1e-6


@pytest.mark.parametrize("step", [0.05, 0.5])
def test_four_cars_that_reach_an_all_way_stop_together_all_stop_and_leave(step):
    # Whatever the phase of the headways, each approach's only car arrives within one second.
    alike = {"mean_speed": 30, "speed_85": 30, "mix": {"medium_car": 100}, "heavy": None}
    once = {"headway": "constant", "periods": [{"start": 1, "volume": {}}], "length": 300}
    legs = dict.fromkeys(LEGS, leg(["T"], {"T": 3600}, **alike, **once))
    site = BENCH.site(at_step(with_signs(crossroads(1, 30, **legs), "stop", "stop"), step))
    watch, lowest, hardest_inside = ObservedRun(site, seed=1), {}, 0.0
    while watch.time < 60:
        for body in watch.until(watch.time + step).bodies():
            lowest[body.vehicle] = min(body.speed, lowest.get(body.vehicle, math.inf))
            if max(abs(body.front_x), abs(body.front_y)) < 20:
                hardest_inside = max(hardest_inside, -body.acceleration)
    assert len(lowest) == 4
    assert max(lowest.values()) <= 3.0
    assert hardest_inside < 10.0
    assert watch.bodies() == []


def test_a_saturated_all_way_stop_serves_about_1500_an_hour_at_a_small_step():
    watch = BENCH.watch(at_step(all_way(LEGS), 0.05), hours=1 / 6)
    assert sum(watch.flows(f"{name}T", 600)[0] for name in LEGS) == approx(1500, rel=0.1)


def beside_a_bay(left, through):
    """A bay for four cars. The left has 8 s of green in 90, and then the through lane 30."""
    approach = leg([{"turns": "L", "bay": 100}, "T"], {"L": left, "T": through}, length=700)
    scenario = lone_approach(approach, Timing(30, 90)) | TEN_MINUTES
    scenario["signal"]["phases"] = {
        1: {"protected": ["NBL"], "green": 8},
        2: {"protected": ["NBT"], "green": 30},
        4: {"protected": ["EBT", "WBT"], "green": 37},
    }
    return scenario


def test_a_full_bay_queues_back_from_its_entrance_and_is_reported():
    scenario = beside_a_bay(left=350, through=100)
    assert column(BENCH.runs(scenario, 1), "spillback_time", "lanes", "NB1")[0] > 60
    watch = ObservedRun(BENCH.site(scenario), seed=1)
    road = watch.site.layout.roads[watch.site.approaches[0].road]
    bay, through = (road.origin[0] + lane.offset for lane in road.lanes)
    line = road.origin[1] + road.lanes[1].end
    nearest_outside = {}
    while watch.time < 600:
        for body in watch.until(watch.time + 1).bodies():
            if abs(body.front_x - through) < abs(body.front_x - bay) and body.front_y < line:
                nearest_outside[body.vehicle] = line - body.front_y
    # No left-turner drives on past the bay's queue to cut in near the line.
    turners = [nearest_outside[trip.vehicle] for trip in watch.trips("NBL")]
    assert len(turners) > 15
    assert min(turners) > 50


def test_a_through_queue_starves_a_bay_and_is_reported():
    blocked, free = (BENCH.runs(beside_a_bay(80, through), 1) for through in (800, 0))
    assert column(blocked, "starved_time", "lanes", "NB1")[0] > 60
    assert column(free, "starved_time", "lanes", "NB1")[0] < 5
    delays = [column(runs, "control_delay", "movements", "NBL")[0] for runs in (blocked, free)]
    assert delays[0] > delays[1] + 20


@pytest.mark.parametrize("twin", ["L", {"turns": "L", "bay": 300}], ids=["lanes", "bays"])
def test_twin_left_lanes_carry_and_store_alike(twin):
    scenario = lone_approach(leg([twin, twin, "T"], {"L": 600, "T": 200}), Timing(25, 90), 2)
    runs = BENCH.runs(scenario | TEN_MINUTES, 10)
    for measure, tolerance in (("volume", {"rel": 0.1}), ("queue_max", {"abs": 2})):
        inner, outer = (mean_of(column(runs, measure, "lanes", f"NB{k}")).value for k in (1, 2))
        assert inner == approx(outer, **tolerance), measure


def test_demand_that_cannot_enter_is_counted_and_its_wait_is_delay():
    approach = leg(["T"], {"T": 1200}, headway="constant", length=300)
    site = BENCH.site(
        lone_approach(approach, Timing(30, 60)), {"run.warmup": 0, "run.duration": 900}
    )
    record = simulate(site, 1, 1)
    assert record.arrived == approx(300, abs=1)
    assert record.arrived == record.exited + record.present + record.waiting
    assert record.waiting > 30
    measures = measure_run(site, record).values["intersection",]
    # Arrivals at 1,200 veh/h that are served at 950 wait, on average, 450 (1200/950 - 1) s more.
    assert measures["control_delay"] == approx(450 * (1200 / 950 - 1) + 15, rel=0.25)
    assert measures["entry_delay"] > measures["control_delay"] / 2


@pytest.mark.parametrize("turn", "LR")
def test_a_queue_of_turns_loses_the_same_two_seconds(turn):
    lost_times = survey(BENCH, queue_at_signal(turn), 2, turn).lost_times
    assert mean_of(lost_times).value == approx(2.0, abs=0.5)
