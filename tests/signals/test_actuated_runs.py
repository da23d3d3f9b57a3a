"""Vehicles, detectors and the controller together."""

import math

import pytest
from pytest import approx
from signals.sites import crossroads, measures_of, pretimed, record_of, site_of, times

import texsim
from texsim.control import events
from texsim.runs import Run

SIDE = {"NB": {"T": 120}}
BOTH = {"EB": {"T": 300}, "NB": {"T": 200, "L": 30}, "SB": {"T": 100}}


def test_the_main_street_rests_in_green_with_no_side_street_demand():
    record = record_of(crossroads({"EB": {"T": 300}}))
    assert times(record, events.GREEN_BEGINS, 2) == [0.0]
    assert times(record, events.GREEN_BEGINS, 4) == []
    assert record.phases[2].arrivals_on_green == record.phases[2].arrivals > 30


@pytest.mark.parametrize("step", [0.1, 0.5])
def test_a_green_gaps_out_one_passage_after_its_detector_clears_whatever_the_step(step):
    scenario = crossroads(SIDE, side={"min_green": 1, "passage": 2.345})
    record = record_of(scenario, f"run.step={step}")
    gap_outs, cleared = times(record, events.GAP_OUT, 4), times(record, events.DETECTOR_OFF, 4)
    assert len(gap_outs) == record.phases[4].gap_outs > 5
    for end in gap_outs:
        assert end - max(time for time in cleared if time < end) == approx(2.345)


def test_a_passing_vehicle_occupies_a_zone_for_its_length_and_the_zones():
    detector = {"approach": "EB", "setback": 150, "length": 20}
    scenario = crossroads({"EB": {"T": 60}}, detectors={9: detector}, stop_line_zones=True)
    steady = ("EB.headway=constant", "EB.speed_85=30")
    settings = [f"approaches.{each}" for each in steady]
    car = next(c for c in site_of(scenario).vehicle_classes if c.name == "medium_car")
    record = record_of(scenario, *settings)
    ons, offs = times(record, events.DETECTOR_ON, 9), times(record, events.DETECTOR_OFF, 9)
    assert [off - on for on, off in zip(ons[:8], offs, strict=False)] == approx(
        [(20 + car.length) / 44] * 8, abs=0.002
    )


def test_maximum_recall_on_every_phase_is_a_pretimed_signal():
    main, side = ({"max_green": green, "recall": "max"} for green in (30, 20))
    actuated, fixed = record_of(crossroads(BOTH, main, side)), record_of(pretimed(BOTH))
    assert [trip.exited for trip in actuated.trips] == [trip.exited for trip in fixed.trips]
    assert actuated.phases[2].max_outs == fixed.phases[2].force_offs == 10


def test_a_detector_that_fails_on_holds_its_phase_to_the_maximum():
    detectors = {1: {"approach": "NB", "fails_at": 300}}
    phase = record_of(crossroads({}, side={"max_green": 12}, detectors=detectors)).phases[4]
    # From 300 s each cycle is the main street's 5 s minimum, 12 s, and two clearances of 5 s.
    assert phase.greens == [12.0] * 11
    assert phase.max_outs == 11


def test_faults_and_pedestrians_leave_the_arrivals_as_they_were():
    def arrivals(record):
        return [(trip.arrived, trip.movement, trip.vehicle_class) for trip in record.trips]

    faulty = {1: {"approach": "NB", "missed": 30, "false_calls": 60}, 2: {"approach": "SB"}}
    scenario = crossroads(BOTH, side={"walk": 7, "ped_clearance": 8}, detectors=faulty)
    scenario["crosswalks"] = {"EB": {"volume": 100}}
    plain, other = record_of(crossroads(BOTH)), record_of(scenario)
    assert arrivals(other) == arrivals(plain)
    assert other.phases[4].greens != plain.phases[4].greens
    assert other.events == record_of(scenario).events


def test_a_driver_who_must_stand_back_from_the_line_still_calls():
    detectors = {1: {"approach": "NB", "length": 6}}
    scenario = crossroads(SIDE | {"EB": {"R": 1}}, detectors=detectors)
    tight = [f"approaches.{name}.curb_radius=10" for name in scenario["approaches"]]
    tight.append("approaches.EB.mix={ diesel_semi = 100 }")
    site = site_of(scenario, *tight)
    lane = Run(site, 1, 1).world.roads[site.approaches[0].road].lanes[0]
    assert lane.end - lane.wait_line > 6
    trips = record_of(scenario, *tight).trips
    assert max(trip.stopped_delay for trip in trips) < 30
    assert not any(math.isnan(trip.exited) for trip in trips)


def test_a_left_turner_who_has_pulled_out_keeps_the_zone_occupied():
    scenario = crossroads({"NB": {"L": 200}, "SB": {"T": 700}})
    run = Run(site_of(scenario, "approaches.NB.mix={ sports_car = 100 }"), 1, 1)
    sensor, waited = run.controller.sensors[2], 0
    assert sensor.number == 4
    for step in range(1, 2400):
        run.advance_to(step)
        if any(me.speed == 0 and me.x - me.length > me.lane.end for me in run.world.present):
            waited += 1
            assert sensor.on
    assert waited


def test_coordinated_greens_end_at_their_offset_and_the_cycle_changes_by_time_of_day():
    plan = {"coordinated": [2], "reference": "yellow", "offset": 35}
    plans = [
        plan | {"cycle": 60, "splits": {2: 40, 4: 20}},
        plan | {"start": 300, "cycle": 80, "splits": {2: 55, 4: 25}},
    ]
    scenario = crossroads(SIDE, main={}, side={"recall": "min"}, plans=plans)
    yellows = times(record_of(scenario, "run.duration=900"), events.YELLOW_BEGINS, 2)
    assert yellows[:5] == [35, 95, 155, 215, 275]
    assert yellows[-3:] == [675, 755, 835]


def test_a_preempt_holds_its_phase_for_as_long_as_any_request_lasts():
    schedule = [{"start": 100, "duration": 60, "every": 300}, {"start": 150, "duration": 40}]
    preempts = {1: {"dwell_phases": [4], "schedule": schedule}}
    record = record_of(crossroads({"EB": {"T": 300}}, preempts=preempts))
    assert times(record, events.PREEMPT_INPUT_ON, 1) == [100, 400]
    assert times(record, events.PREEMPT_INPUT_OFF, 1) == [190, 460]
    assert times(record, events.GREEN_BEGINS, 4) == [105, 405]
    assert not any(106 < trip.stop_line < 190 for trip in record.trips)


def test_random_arrivals_come_on_green_in_proportion_to_the_green():
    values = measures_of(pretimed({"EB": {"T": 400}, "NB": {"T": 300}}), "run.duration=3600")
    # The standard error of either share is under 3 points.
    assert values["phases", "2"]["arrivals_on_green"] == approx(100 * 30 / 60, abs=6)
    assert values["phases", "4"]["arrivals_on_green"] == approx(100 * 20 / 60, abs=6)


def test_a_split_fails_only_where_demand_exceeds_what_a_green_can_serve():
    # Phase 4 can serve about 630 veh/h and phase 2 about 950, so only the first's queue grows.
    scenario = pretimed({"EB": {"T": 400}, "NB": {"T": 1200}})
    steady = ("approaches.EB.headway=constant", "approaches.NB.headway=constant", "run.warmup=120")
    phases = record_of(scenario, *steady, "run.duration=300").phases
    assert (phases[2].split_failures, phases[4].split_failures) == (0, 5)


def test_a_flashing_arrow_alone_serves_and_calls_for_its_turn():
    scenario = crossroads({"NB": {"L": 100}})
    scenario["signal"]["phases"][4].pop("permitted")
    arrow = {"parents": [4], "permitted": ["NBL"], "flashing_arrow": True}
    record = record_of(scenario | {"signal": scenario["signal"] | {"overlaps": {"A": arrow}}})
    assert times(record, events.ARROW_BEGINS, 1) == times(record, events.GREEN_BEGINS, 4) != []
    assert all(trip.exited - trip.arrived < 60 for trip in record.trips)


def test_a_movement_that_only_an_overlap_serves_counts_for_its_parents():
    def failures(volume):
        approaches = {
            "EB": {"lanes": ["T"], "volume": {"T": 200}},
            "WB": {"lanes": ["L", "T"], "volume": {"L": 50, "T": volume}},
            "NB": {"lanes": ["L"], "volume": {"L": 200}},
        }
        phases = {1: {"protected": ["WBL"]}, 2: {"protected": ["EBT"]}, 4: {"protected": ["NBL"]}}
        overlaps = {"A": {"parents": [1, 2], "protected": ["WBT"]}}
        signal = {"type": "actuated", "phases": phases, "overlaps": overlaps}
        scenario = {"approaches": approaches, "signal": signal, "run": {"duration": 1800}}
        phase = texsim.run(scenario, runs=1).to_dict()["phases"]["2"]
        return phase["split_failures"]["mean"] / phase["greens"]["mean"]

    assert failures(300) < 0.1 and failures(2000) > 0.8


def test_a_diamond_phase_that_runs_in_every_cycle_is_never_skipped():
    volumes = [f"approaches.{name}.volume.TT=900" for name in ("EB", "WB")]
    scenario = texsim.load("texas-diamond", ["signal.diamond.figure=3", "run.step=0.5", *volumes])
    phases = texsim.run(scenario, runs=1).to_dict()["phases"]
    assert phases["6"]["greens"]["mean"] >= phases["1"]["greens"]["mean"] - 1
    assert phases["6"]["skips"]["mean"] == 0
