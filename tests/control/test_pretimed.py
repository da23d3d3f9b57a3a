import pickle
from random import Random

from control.bench import EIGHT, TWO, Bench, pretimed
from control.random_plans import random_diamond, random_plan

from texsim.control.factory import make_controller
from texsim.control.indication import RED, YELLOW
from texsim.control.plan import Overlap, Pattern

LEFT = frozenset({9})


def test_phases_run_in_order_and_intervals_are_not_rounded():
    plan = pretimed(TWO, {2: {"green": 20.25, "yellow": 3.333, "red": 1.001}})
    bench = Bench(plan).run(50)
    assert bench.head(2) == "G0 Y20.25 R23.583 G48.584"
    assert bench.head(4) == "G24.584 Y44.584 R47.584"


def test_advance_catches_up_and_says_whether_anything_changed():
    controller = make_controller(pretimed(TWO), 5)
    assert controller.advance(0)
    assert (controller.wake, controller.cycles) == (20_000, 1)
    assert not controller.advance(19_999)
    assert controller.advance(10 * 48_000 + 21_000)
    assert (controller.indications[2], controller.indications[4]) == (YELLOW, RED)
    assert controller.cycles == 11
    assert controller.events == []


def test_a_short_ring_stays_green_so_that_the_rings_reach_the_barrier_together():
    plan = pretimed([[[2], [4]], [[5, 6], [8]]], {6: {"yellow": 4, "red": 2}})
    bench = Bench(plan).run(60)
    assert bench.head(6) == "G24 Y44 R48"
    assert bench.head(2) == "G0 Y46 R49"
    assert bench.starts(4) == bench.starts(8) == [50]


def test_a_ring_may_be_empty_in_a_group():
    bench = Bench(pretimed([[[2], []], [[], [8]], [[6], [7]]])).run(50)
    assert (bench.head(2), bench.head(8)) == ("G0 Y20 R23 G48", "G24 Y44 R47")


def test_rings_of_one_group_start_each_cycle_together():
    bench = Bench(pretimed([[[1, 2]], [[6]]])).run(100)
    assert bench.starts(1) == bench.starts(6) == [0, 48, 96]


def shared_left(first, second, **more):
    return Bench(pretimed([[[1, 2, 3]]], {1: {first: LEFT}, 2: {second: LEFT}}, **more)).run(60)


def test_carry_green_keeps_a_movement_green_between_two_phases():
    assert shared_left("protected", "protected", carry_green=True).head(9) == "G0 Y44 R47"


def test_without_carry_green_every_phase_clears():
    assert shared_left("protected", "protected").head(9) == "G0 Y20 R23 G24 Y44 R47"


def test_protected_to_permitted_clears_first_and_the_reverse_goes_straight_over():
    leading = shared_left("protected", "permitted", carry_green=True)
    lagging = shared_left("permitted", "protected", carry_green=True)
    assert leading.head(9) == "G0 Y20 R23 P24 Y44 R47"
    assert lagging.head(9) == "P0 G24 Y44 R47"


def test_green_is_carried_across_a_barrier_into_another_ring():
    plan = pretimed(
        [[[2], [4]], [[6], [8]]], {2: {"protected": LEFT}, 8: {"protected": LEFT}}, carry_green=True
    )
    assert Bench(plan).run(100).head(9) == "G0"


def test_an_arrow_clears_before_another_rings_permitted_green_shows():
    settings = {1: {"protected": LEFT}, 6: {"permitted": LEFT}}
    rings = [[[1, 2], [4]], [[6], [8]]]
    assert Bench(pretimed(rings, settings)).run(50).head(9) == "G0 Y20 R23 P24 Y44 R47"
    plan = pretimed(rings, settings, clear_arrows=False)
    assert Bench(plan).run(50).head(9) == "G0 P20 Y44 R47"


def test_walks_come_every_cycle_and_a_leading_interval_adds_to_it():
    bench = Bench(pretimed(TWO, {4: {"walk": 7, "ped_clearance": 10, "leading_walk": 3}})).run(76)
    assert bench.walks(4) == "W24 F31 D41 W75"
    assert bench.head(4) == "G27 Y47 R50"


def test_rest_in_walk_fills_the_fixed_green():
    plan = pretimed(TWO, {4: {"walk": 5, "ped_clearance": 8, "rest_in_walk": True}})
    assert Bench(plan).run(50).walks(4) == "W24 F36 D44"


def test_an_overlap_spans_its_parents():
    plan = pretimed(EIGHT, overlaps=(Overlap(1, (2, 3), LEFT),))
    assert Bench(plan).run(90).head(9) == "G24 Y68 R71"


def test_the_offset_places_the_first_green():
    bench = Bench(pretimed(TWO, patterns=(Pattern(offset=10),))).run(160)
    assert bench.starts(2) == [0, 58, 106, 154]


def test_a_time_of_day_pattern_takes_over_at_the_end_of_the_cycle():
    plan = pretimed(TWO, patterns=(Pattern(start=50, greens={2: 30, 4: 10}),))
    bench = Bench(plan).run(150)
    assert bench.greens(2) == [(0, 20, "force"), (48, 68, "force"), (96, 126, "force")]
    assert bench.greens(4)[-1] == (130, 140, "force")
    assert (bench.times(131, 0), bench.times(131, 1)) == ([0], [96])


def test_plans_survive_pickling():
    for plan in (random_plan(Random(1), "preempted"), random_diamond(Random(1))):
        assert pickle.loads(pickle.dumps(plan)) == plan
    assert pickle.loads(pickle.dumps(Pattern(splits={2: 30}))).splits == {2: 30}
