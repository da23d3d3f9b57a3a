"""Green, clearance and pedestrian timing, the log and the status."""

import pytest
from control.bench import TWO, Bench, main_street, make_plan, with_detector

from texsim.control.indication import NEVER
from texsim.control.phase import GREEN, INACTIVE, YELLOW_CHANGE
from texsim.control.plan import Link, Pattern

CROSSING = {"walk": 7, "ped_clearance": 18}
REDUCED = {"passage": 5, "min_gap": 2, "time_before_reduction": 10, "time_to_reduce": 15}


def two_phase(main=None, side=None, **more):
    return make_plan(TWO, {2: main or {}, 4: side or {}}, **more)


def test_the_minimum_runs_first_with_the_passage_counting_inside_it():
    bench = Bench(two_phase()).occupy(4, 0).occupy(2, 0, 2).run(10)
    assert bench.greens(2) == [(0, 5, "gap")]


def test_passage_counts_from_when_the_detector_clears():
    bench = Bench(two_phase()).occupy(4, 0).occupy(2, 1, 9).occupy(2, 10.999, 11.437).run(20)
    assert bench.greens(2) == [(0, 13.437, "gap")]


def test_the_maximum_counts_from_the_conflicting_call():
    assert Bench(two_phase()).occupy(2, 0).occupy(4, 30).run(60).greens(2) == [(0, 50, "max")]


def test_the_maximum_resets_when_the_call_is_lost():
    bench = Bench(two_phase()).occupy(2, 0).occupy(4, 10, 25).occupy(4, 28).run(60)
    assert bench.greens(2) == [(0, 48, "max")]


def test_under_maximum_recall_the_maximum_counts_without_a_call():
    bench = Bench(two_phase({"recall": "max"})).occupy(4, 15).run(30)
    assert bench.greens(2) == [(0, 20, "max")]


def test_a_pattern_switches_to_the_second_maximum():
    plan = two_phase({"max_green_2": 35}, patterns=(Pattern(start=40, max_2=frozenset({2})),))
    bench = Bench(plan).occupy(2, 0).occupy(4, 0).run(90)
    assert bench.greens(2) == [(0, 20, "max"), (48, 83, "max")]


def test_a_max_out_with_passage_unexpired_leaves_a_call():
    bench = Bench(two_phase()).occupy(2, 0, 19).occupy(4, 0, 25).run(100)
    assert bench.starts(2) == [0, 33]


def test_a_gap_out_leaves_no_call():
    assert Bench(two_phase()).occupy(2, 0, 17).occupy(4, 0, 25).run(100).starts(2) == [0]


@pytest.mark.parametrize(("vehicles", "green"), [(2, 5), (4, 8), (9, 12)])
def test_variable_initial_lies_between_the_minimum_and_the_maximum_initial(vehicles, green):
    plan = two_phase({"recall": "max"}, {"added_initial": 2, "max_initial": 12})
    bench = Bench(with_detector(plan, 4, Link(4, lock="yellow")))
    for vehicle in range(vehicles):
        bench.occupy(4, 1 + vehicle, 1.5 + vehicle)
    assert bench.run(45).greens(4) == [(24, 24 + green, "gap")]


@pytest.mark.parametrize(("clears", "ends"), [(4, 9), (17, 20), (30, 32)])
def test_the_allowed_gap_falls_linearly_to_the_minimum_gap(clears, ends):
    # It is 5 s until 10 s, 3 s at 20 s, and 2 s from 25 s.
    bench = Bench(two_phase({**REDUCED, "green": 60})).occupy(4, 0).occupy(2, 0, clears)
    assert bench.run(40).greens(2) == [(0, ends, "gap")]


def test_losing_the_call_resets_gap_reduction():
    bench = Bench(two_phase({**REDUCED, "green": 60})).occupy(4, 0, 27).occupy(4, 28)
    assert bench.occupy(2, 0, 30).run(40).greens(2) == [(0, 35, "gap")]


def test_guaranteed_passage_gives_the_last_vehicle_its_whole_passage_and_no_more():
    bench = Bench(two_phase({**REDUCED, "green": 60, "guaranteed_passage": True})).occupy(4, 0)
    assert bench.occupy(2, 0, 30).occupy(2, 33, 34).run(40).greens(2) == [(0, 35, "gap")]


def test_a_call_during_the_clearance_does_not_shorten_it():
    bench = Bench(two_phase({"yellow": 4.3, "red": 1.5})).occupy(4, 10, 11).occupy(2, 10.5)
    assert bench.run(20).head(2) == "G0 Y10 R14.3"
    assert bench.starts(4) == [15.8]


def test_red_revert_is_the_least_red_before_the_same_head_turns_green():
    blink = {"min_green": 1, "passage": 0, "red": 0}
    bench = Bench(two_phase({"recall": "min", "red": 0, "red_revert": 6}, blink))
    assert bench.occupy(4, 10, 11).run(30).head(2) == "G0 Y10 R13 G19"


def test_a_button_latches_starts_a_walk_with_the_green_and_holds_it_past_its_maximum():
    bench = Bench(two_phase({"recall": "min"}, CROSSING)).press(4, 2).run(60)
    assert bench.walks(4) == "W9 F16 D34"
    assert bench.head(4) == "G9 Y34 R37"


def test_a_vehicle_call_alone_brings_no_walk():
    assert Bench(two_phase(side=CROSSING)).occupy(4, 2).run(60).walks(4) == ""


def test_a_press_on_a_resting_green_starts_a_walk_at_once():
    assert Bench(two_phase(CROSSING)).press(2, 12).run(60).walks(2) == "W12 F19 D37"


def test_a_press_waits_for_the_next_green_if_another_phase_is_called():
    bench = Bench(two_phase(CROSSING)).occupy(4, 1, 10).press(2, 2).run(30)
    assert bench.walks(2) == "W18 F25"


def test_pedestrian_recall_repeats_only_after_a_conflicting_phase():
    bench = Bench(two_phase({**CROSSING, "ped_recall": True})).occupy(4, 60, 65).run(75)
    assert bench.walks(2) == "W0 F7 D25 W73"


def test_pedestrian_recycle_repeats_the_recall_while_resting():
    bench = Bench(two_phase({**CROSSING, "ped_recall": True, "ped_recycle": True})).run(60)
    assert bench.times(21, 2) == [0, 25, 50]


def test_rest_in_walk_holds_the_walk_until_a_conflicting_call():
    plan = two_phase({**CROSSING, "ped_recall": True, "rest_in_walk": True})
    bench = Bench(plan).occupy(4, 40).run(60)
    assert (bench.walks(2), bench.head(2)) == ("W0 F40 D58", "G0 Y58")


def test_a_leading_interval_starts_the_walk_before_the_green():
    bench = Bench(two_phase(side={**CROSSING, "leading_walk": 4})).press(4, 2).run(20)
    assert (bench.walks(4), bench.head(4)) == ("W9 F16", "G13")


def test_the_log_tells_one_change_of_phase_in_order():
    bench = Bench(two_phase({"red": 0})).occupy(4, 2, 9).run(9)
    assert bench.controller.events[:2] == [(0, 131, 0), (0, 0, 2)]
    assert bench.controller.events[2:] == [
        (0, 1, 2),
        *[(2000, 82, 4), (2000, 43, 4), (2000, 2, 2)],
        *[(5000, code, 2) for code in (3, 4, 7, 8)],
        *[(8000, code, 2) for code in (9, 10, 11, 12)],
        *[(8000, 31, 1), (8000, 0, 4), (8000, 1, 4), (8000, 44, 4), (9000, 81, 4)],
    ]


def test_a_button_is_logged_but_a_recall_is_not():
    bench = Bench(two_phase({**CROSSING, "ped_recall": True}, CROSSING)).press(4, 3).press(4, 4)
    bench.run(10)
    assert (bench.times(90, 4), bench.times(45, 4), bench.times(45, 2)) == ([3, 4], [3], [])


def test_the_status_gives_each_rings_phase_interval_and_timers():
    bench = Bench(main_street()).occupy(4, 1).occupy(2, 0, 3.5).run(4)
    assert bench.controller.status(4000)[0] == (2, GREEN, 0, 5000, 5500, 21_000, 0)
    clearing = bench.run(6).controller.status(6000)[0]
    assert clearing == (2, YELLOW_CHANGE, 5500, 8500, NEVER, NEVER, 4)
    assert bench.run(10).controller.status(10_000)[1][:2] == (0, INACTIVE)
