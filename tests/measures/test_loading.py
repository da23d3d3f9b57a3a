"""Capacity, v/c, the back of queue and the peak quarter hour. benchmarks/capacity.py has more."""

import math
from statistics import fmean

import pytest
from handmade import EBT, NBT, record, services, small_site, summary_of, trip
from pytest import approx

import texsim
from texsim.control.indication import PROTECTED, RED, YELLOW
from texsim.measures.capacity import LaneCapacity
from texsim.measures.service_rates import stretches_of
from texsim.records import Departure, Display, ServiceRecord

GREEN, CYCLE = 40.0, 90.0


def capacity(site, lane, movement, departures, displays=()):
    service = ServiceRecord(departures, None, {movement: 4.0}, [])
    return LaneCapacity(site, lane, [movement], service, stretches_of(displays, 900.0)).between(
        0, 900
    )


def cycles():
    changes = ((10.0, PROTECTED), (10.0 + GREEN, YELLOW), (14.0 + GREEN, RED))
    later = [Display(CYCLE * k + at, (shown,) * 3) for k in range(10) for at, shown in changes]
    return [Display(0.0, (RED,) * 3), *later]


def test_an_empty_green_has_the_capacity_of_its_saturation_flow():
    site = small_site()
    green = GREEN - site.behavior.startup_lost_time + site.behavior.green_extension
    assert capacity(site, (0, 1), EBT, [], cycles()) == approx(1900 * green / CYCLE)


def test_queues_that_discharge_slowly_lower_it():
    slow = [
        Departure(CYCLE * k + t, EBT, False, True, 0) for k in range(10) for t in range(12, 50, 3)
    ]
    assert capacity(small_site(), (0, 1), EBT, slow, cycles()) == approx(1200 * 40 / 90, rel=0.06)


@pytest.mark.parametrize("queued", [True, False])
def test_at_a_sign_it_is_one_over_the_service_time(queued):
    # Each takes 10 s: from the one before, or a follow-up time and 6 s of waiting for a gap.
    times = range(10, 900, 10 if queued else 60)
    departures = [Departure(time, NBT, False, queued, 6.0) for time in times]
    assert capacity(small_site("none", "stop"), (1, 0), NBT, departures) == approx(360)


def test_the_back_of_queue_is_a_percentile_of_the_cycles():
    results = summary_of(record(trip(), services=services(EB2=[10.0 * k for k in range(1, 100)])))
    assert results["movements"]["EBT"]["back_of_queue_95"]["mean"] == approx(950)


def crossing(lanes, volume, across=10, **keys):
    legs = {"EB": {"lanes": lanes, "volume": volume, "heavy": 0, "length": 1500}}
    flows = {"WB": 10, "NB": across, "SB": across}
    legs |= {name: {"lanes": ["T"], "volume": {"T": flow}} for name, flow in flows.items()}
    return {"run": {"warmup": 180, "step": 0.5}, "approaches": legs, **keys}


def two_phases(green, *turns):
    first = {"protected": [*(f"EB{turn}" for turn in turns)], "green": green}
    other = {"protected": ["WBT"], "green": 5}
    last = {"protected": ["NBT", "SBT"], "green": CYCLE - green - 20}
    return {"phases": {2: first, 3: other, 4: last}}


def simulated(scenario, *settings, runs=2):
    return texsim.run(texsim.load(scenario, settings), runs=runs, jobs=1).to_dict()


def means(results, name, *measures):
    return [results["movements"][name][measure]["mean"] for measure in measures]


def test_capacity_is_what_a_saturated_lane_serves_at_a_signal_and_at_a_sign():
    signal = crossing(["T"], {"T": 500}, signal=two_phases(GREEN, "T"))
    sign = crossing(["T"], {"T": 250}, across=250)
    for name, leg in sign["approaches"].items():
        leg["control"] = "none" if name in ("NB", "SB") else "stop"
    for scenario in (signal, sign):
        given, v_c, demand = means(simulated(scenario), "EBT", "capacity", "v_c", "demand")
        results = simulated(scenario, f"approaches.EB.volume.T={1.3 * given}")
        assert given == approx(means(results, "EBT", "volume")[0], rel=0.1)
        assert v_c == approx(demand / given, rel=0.02)
        assert means(results, "EBT", "v_c")[0] > 1 and results["movements"]["EBT"]["los"] == "F"


def test_the_back_of_queue_is_the_hcms():
    # 600 veh/h with 40 s of green in 90: 8.6 vehicles stop and 1.2 are left over, at 25 ft each.
    scenario = crossing(["T"], {"T": 600}, signal=two_phases(GREEN, "T"))
    (back,) = means(simulated(scenario, runs=4), "EBT", "back_of_queue_95")
    assert back == approx(25 * (10.3 + 1.64 * math.sqrt(10.3)), rel=0.2)


def test_a_shorter_bay_does_not_shrink_the_queue():
    backs = []
    for bay in (100, 600):
        lanes = [{"turns": "L", "bay": bay}, "T"]
        scenario = crossing(lanes, {"L": 330, "T": 30}, signal=two_phases(24, "L", "T"))
        back, storage = means(simulated(scenario), "EBL", "back_of_queue_95", "storage")
        assert storage == bay
        backs.append(back)
    assert backs[0] > 0.95 * backs[1] > 250


def test_a_few_turners_in_a_blocked_bay_do_not_fill_it():
    lanes = [{"turns": "L", "bay": 200}, "T"]
    scenario = crossing(lanes, {"L": 40, "T": 650}, signal=two_phases(GREEN, "L", "T"))
    # One comes in a cycle, and in 95% of cycles no more than three.
    assert means(simulated(scenario), "EBL", "back_of_queue_95")[0] < 4 * 25


def test_the_peak_quarter_is_the_busiest_and_lanes_that_share_traffic_are_one_group():
    results = simulated("peak-periods", "run.step=0.5", "behavior.counts=exact", runs=1)
    assert results["peak_quarter"] == {"start": 2100, "end": 3000}
    assert means(results, "EBT", "peak_demand") == approx([740], abs=8)
    assert results["lane_groups"]["EB TR"] == ["EBT", "EBR"]
    assert means(results, "EBT", "v_c") == means(results, "EBR", "v_c")
    hour, peak = means(results, "EBT", "v_c", "peak_v_c")
    assert peak / hour == approx(820 / fmean([532, 664, 820, 576]), rel=0.06)


def test_both_lanes_of_a_major_road_count_when_lefts_share_one():
    major = {"lanes": ["LT", "T"], "control": "none", "volume": {"L": 30, "T": 1900}, "heavy": 0}
    legs = {"EB": major, "WB": {"lanes": ["TR"], "control": "none", "volume": {"T": 200}}}
    legs["SB"] = {"lanes": ["R"], "control": "stop", "volume": {"R": 10}}
    run = {"warmup": 60, "duration": 300, "step": 0.5}
    results = texsim.run(texsim.load({"run": run, "approaches": legs}), runs=1, jobs=1)
    left = results.to_dict()["movements"]["EBL"]
    assert left["capacity"]["mean"] == approx(2 * 1900, rel=0.15) and left["los"] == "A"
