from random import Random

import pytest
from control.bench import TWO, Bench, make_plan, with_detector

from texsim.control.factory import make_controller
from texsim.control.plan import Link

RECALLED = make_plan(TWO, {2: {"recall": "min"}})


def side_street(*links, uniform=None, **settings):
    return Bench(with_detector(RECALLED, 4, *links, **settings), uniform)


def test_a_presence_zone_is_on_until_its_last_vehicle_leaves():
    bench = side_street().occupy(4, 1, 3).occupy(4, 2, 4).run(10)
    assert (bench.times(82, 4), bench.times(81, 4)) == ([1], [4])


def test_a_pulse_detector_fires_as_each_front_enters():
    bench = side_street(kind="pulse").occupy(4, 1, 9).occupy(4, 2, 9).run(10)
    assert (bench.times(82, 4), bench.times(81, 4)) == ([1, 2], [1.1, 2.1])


def test_a_classifying_detector_sees_and_counts_only_its_classes():
    bench = side_street(kind="classifying", classes=((20, 40), (40, 80)))
    bench.occupy(4, 1, 3, length=20).occupy(4, 2, 4, length=40).occupy(4, 6, 7, length=65).run(10)
    assert (bench.times(82, 4), bench.times(81, 4)) == ([2, 6], [4, 7])
    assert bench.controller.sensors[-1].class_counts == [1, 1]


def test_a_call_only_detector_does_not_extend():
    bench = side_street(Link(4, extends=False)).occupy(4, 10).run(25)
    assert bench.greens(4) == [(14, 19, "gap")]


def test_an_extend_only_detector_does_not_call():
    plan = with_detector(RECALLED, 9, Link(4, calls=False))
    bench = Bench(plan).occupy(9, 0, 25).occupy(4, 10, 11).run(30)
    assert bench.greens(4) == [(14, 27, "gap")]


def test_a_detector_that_does_not_count_adds_no_initial():
    plan = make_plan(TWO, {2: {"recall": "min"}, 4: {"added_initial": 9, "max_initial": 9}})
    for counts, end in ((True, 23), (False, 19)):
        bench = Bench(with_detector(plan, 4, Link(4, counts=counts))).occupy(4, 10, 11)
        assert bench.run(25).greens(4) == [(14, end, "gap")]


def test_delay_applies_only_outside_green():
    bench = side_street(delay=5).occupy(4, 10, 14).occupy(4, 20, 30).occupy(4, 31, 33).run(40)
    assert bench.times(82, 4) == [25, 31]
    assert bench.greens(4) == [(29, 35, "gap")]


def test_extend_applies_only_in_green_from_when_the_vehicle_leaves():
    bench = side_street(extend=3).occupy(4, 1, 2).occupy(4, 10, 20).run(30)
    assert bench.times(81, 4) == [2, 23]
    assert bench.greens(4) == [(14, 25, "gap")]


@pytest.mark.parametrize(
    ("lock", "in_yellow", "in_red"),
    [("none", False, False), ("red", False, True), ("yellow", True, True)],
)
def test_a_lock_remembers_calls_made_in_its_intervals(lock, in_yellow, in_red):
    # Phase 4 has its yellow from 19 to 22 s.
    for time, remembered in ((20, in_yellow), (24, in_red)):
        bench = side_street(Link(4, lock=lock)).occupy(4, 10, 15).occupy(4, time, time + 1)
        assert bench.run(60).starts(4) == ([14, 32] if remembered else [14])


def test_a_switch_phase_is_extended_while_the_detectors_own_phase_is_not_green():
    plan = with_detector(RECALLED, 9, Link(4, switch_phase=2))
    bench = Bench(plan).occupy(9, 1, 12).occupy(4, 1)
    assert bench.run(20).greens(2) == [(0, 14, "gap")]


def test_a_queue_detector_stops_extending_at_its_first_gap():
    bench = side_street(Link(4, queue_limit=15)).occupy(4, 10, 20).occupy(4, 21, 30).run(25)
    assert bench.greens(4) == [(14, 22, "gap")]


def test_a_queue_detector_stops_extending_at_its_limit():
    bench = side_street(Link(4, queue_limit=8)).occupy(4, 10).run(50)
    assert bench.greens(4) == [(14, 24, "gap"), (37, 47, "gap")]


def test_and_logic_needs_every_detector_to_call_and_to_extend():
    plan = with_detector(
        make_plan(TWO, {2: {"recall": "min"}, 4: {"detector_logic": "and"}}), 9, Link(4)
    )
    bench = Bench(plan).occupy(4, 10).occupy(9, 20, 32).run(40)
    assert bench.greens(4) == [(24, 34, "gap")]


def test_a_negated_detector_takes_part_in_calling_but_not_in_extending():
    plan = make_plan(TWO, {2: {"recall": "min"}, 4: {"detector_logic": "and"}})
    bench = Bench(with_detector(plan, 9, Link(4, negated=True))).occupy(4, 10, 32)
    assert bench.occupy(9, 0, 20).occupy(9, 25).run(40).greens(4) == [(24, 34, "gap")]


def test_a_failed_detector_places_a_constant_call():
    assert side_street(fails_at=30).run(60).greens(4) == [(34, 54, "max")]


def test_a_detector_may_fail_silent():
    assert side_street(fails_at=5, fails_on=False).occupy(4, 10).run(60).starts(4) == []


def test_a_missed_vehicle_does_not_end_the_presence_of_a_seen_one():
    draws = iter([0.1, 0.9])
    bench = side_street(missed=0.2, uniform=lambda: next(draws))
    bench.occupy(4, 1, 3).occupy(4, 2, 4).run(10)
    assert (bench.times(82, 4), bench.times(81, 4)) == ([2], [4])


def test_false_calls_come_at_their_rate():
    bench = side_street(Link(4, calls=False), false_calls=120, uniform=Random(1).random)
    # A Poisson count of mean 900 has a standard deviation of 30.
    assert len(bench.run(7.5 * 3600).times(82, 4)) == pytest.approx(900, abs=90)


def test_random_faults_need_random_numbers():
    with pytest.raises(ValueError, match="Detector 4"):
        side_street(missed=0.1)


def test_a_vehicle_reported_late_counts_from_the_controllers_own_time():
    controller = make_controller(with_detector(RECALLED, 4, Link(4, lock="red")), 5, log=True)
    controller.advance(6000)
    controller.detect(1, True, 4200, 16.0)
    controller.detect(1, False, 4600, 16.0)
    assert controller.advance(6000)
    assert controller.greens[0][:3] == (2, 0, 5000)
