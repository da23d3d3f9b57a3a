"""Calls, holds, omits, force-offs and new timing from outside. The times are worked by hand."""

from random import Random

import pytest
from control.bench import EIGHT, TWO, Bench, main_street, make_plan, pretimed
from control.random_plans import tenths
from control.test_coordination import coordinated, saturated
from control.test_diamond import diamond, saturate, sequence
from control.test_properties import (
    KINDS,
    SEEDS,
    check_heads,
    check_phases,
    longest_cycle,
    random_bench,
)

from texsim.control.commands import CALL, FORCE, HOLD, OMIT, PED_CALL, PED_OMIT
from texsim.control.plan import all_phases

WALK = {"walk": 7, "ped_clearance": 10}


def test_a_call_brings_the_phase_and_extends_it_while_it_is_on():
    bench = Bench(main_street()).command(CALL, 4, 10, 25).run(60)
    assert bench.greens(4) == [(14, 27, "gap")]


def test_a_placed_call_is_remembered_until_it_is_served():
    bench = Bench(main_street())
    bench.at(1, lambda now: bench.controller.place_call(4, now)).run(60)
    assert bench.greens(4) == [(9, 14, "gap")]


def test_an_actuation_from_outside_passes_through_the_detector_however_short():
    bench = Bench(make_plan(TWO))
    for on in (True, False):
        bench.at(10, lambda now, on=on: bench.controller.actuate(1, on, now))
    assert bench.run(30).starts(4) == [14]
    assert bench.times(82, 4) == bench.times(81, 4) == [10]


def test_a_pedestrian_omit_keeps_a_call_waiting():
    bench = Bench(main_street({4: WALK})).command(PED_CALL, 4, 10, 11).command(PED_OMIT, 4, 0, 50)
    assert bench.occupy(4, 20, 25).run(90).walks(4) == "W54 F61 D71"
    assert bench.starts(4) == [24, 54]


def test_a_hold_outlasts_the_maximum_and_keeps_the_other_ring_green():
    bench = Bench(main_street()).occupy(4, 0).command(HOLD, 2, 0, 50).run(60)
    assert bench.greens(2) == bench.greens(6) == [(0, 50, "gap")]
    assert (bench.times(41, 2), bench.times(42, 2)) == ([0], [50])


def test_a_force_off_waits_for_the_minimum_and_the_walk_and_acts_once():
    bench = Bench(make_plan(TWO, {4: WALK})).occupy(2, 0).occupy(4, 0).press(4, 1)
    bench.command(FORCE, 2, 1).command(HOLD, 2, 0, 20).command(FORCE, 4, 10).run(80)
    assert bench.greens(2) == [(0, 5, "force"), (30, 50, "max")]
    assert bench.greens(4) == [(9, 26, "force"), (54, 74, "max")]


def test_a_force_off_needs_a_conflicting_call():
    bench = Bench(make_plan(TWO)).occupy(2, 0).command(FORCE, 2, 1).occupy(4, 30).run(40)
    assert bench.greens(2) == [(0, 30, "force")]


def test_an_omitted_phase_is_not_served_by_call_or_dual_entry_until_the_omit_ends():
    plan = main_street({8: {"dual_entry": True}})
    bench = Bench(plan).occupy(8, 0).occupy(4, 10, 15).command(OMIT, 8, 0, 60).run(70)
    assert (bench.starts(4), bench.starts(8)) == ([14], [64])


def test_a_pretimed_hold_delays_the_cycle_and_the_other_greens_are_whole():
    bench = Bench(pretimed(EIGHT)).command(HOLD, 1, 0, 30).run(110)
    assert bench.greens(2) == [(34, 54, "force")]
    assert bench.greens(6) == [(24, 54, "force")]
    assert bench.greens(3) == [(58, 78, "force")]


@pytest.mark.parametrize(("phase", "at", "after"), [(2, 1, (9, 44)), (4, 30, (34, 68))])
def test_a_pretimed_force_off_gives_the_time_to_the_next_phase(phase, at, after):
    bench = Bench(pretimed(TWO)).command(FORCE, phase, at).run(150)
    assert (*after, "force") in bench.greens(6 - phase)
    assert bench.starts(2)[-2:] == [96, 144]


def test_a_pretimed_signal_rests_when_all_else_is_omitted():
    bench = Bench(pretimed(TWO)).command(OMIT, 4, 0, 100).run(130)
    assert bench.head(2) == "G0 Y100 R103 G128"


def test_forcing_the_coordinated_phases_off_early_keeps_the_cycle():
    bench = saturated(coordinated()).command(FORCE, 2, 10).command(FORCE, 6, 10).run(130)
    assert bench.greens(3)[0] == (14, 46, "force")
    assert bench.starts(2) == [0, 100]


def test_a_hold_past_the_yield_point_comes_out_of_the_next_split():
    bench = saturated(coordinated()).command(HOLD, 6, 0, 30).run(130)
    assert bench.greens(2)[0] == (0, 30, "force")
    assert bench.greens(3)[0] == (34, 46, "force")


def test_the_signal_runs_free_while_a_coordinated_phase_is_omitted():
    bench = saturated(coordinated()).command(OMIT, 2, 30, 400).run(1500)
    assert [start for start in bench.starts(2) if start < 400] == [0]
    assert len([start for start in bench.starts(4) if start < 400]) >= 4
    assert bench.starts(2)[-1] == 1500


@pytest.mark.parametrize("figure", [3, 4, 6, 7])
@pytest.mark.parametrize("phase", [1, 2, 3, 5, 6, 7])
def test_a_diamond_serves_the_rest_under_an_omit_and_then_takes_up_its_figure(figure, phase):
    bench = saturate(diamond(figure)).command(OMIT, phase, 100, 400).run(900)
    for number in (1, 2, 3, 5, 6, 7):
        assert any(110 < start < 400 for start in bench.starts(number)) == (number != phase)
    usual = sequence(saturate(diamond(figure)).run(900))
    assert str(sequence(bench)[-8:])[1:-1] in str(usual)


def test_a_diamond_obeys_calls_holds_and_force_offs():
    bench = diamond(4).command(CALL, 2, 0).command(CALL, 1, 0).command(HOLD, 1, 0, 70)
    bench.command(FORCE, 2, 80).run(90)
    assert bench.greens(1)[0] == (0, 70, "max")
    assert bench.greens(2)[0] == (73, 80, "force")


def test_new_timing_waits_for_the_next_service():
    bench = Bench(make_plan(TWO, every={"yellow": 5})).occupy(2, 0).occupy(4, 0)
    bench.retime(2, 21, green=10, yellow=3, red=0).run(70)
    assert bench.head(2) == "G0 Y20 R25 G52 Y62 R65"
    assert bench.starts(4) == [26, 65]


def test_new_pretimed_timing_waits_for_the_next_cycle():
    bench = Bench(pretimed(TWO)).retime(4, 1, green=10).retime(2, 1, yellow=4).run(130)
    assert bench.head(2) == "G0 Y20 R23 G48 Y68 R72 G87 Y107 R111 G126"


def test_a_longer_clearance_comes_out_of_a_coordinated_split():
    bench = saturated(coordinated()).retime(3, 1, yellow=5).run(110)
    assert (bench.greens(3), bench.starts(4)) == ([(25, 44, "force")], [50])


@pytest.mark.parametrize(
    ("timing", "words"),
    [
        ({"yellow": 2.9}, "Give 3 to"),
        ({"red": -1.0}, "Give 0 to"),
        ({"passage": float("nan")}, "Give 0 to"),
        ({"min_green": 0.0}, "no minimum green"),
        ({"min_green": 30.0}, "split"),
        ({"walk": 7.0}, "gain or lose"),
        ({"number": 1.0}, "cannot be changed"),
    ],
)
def test_unsafe_timing_is_refused_and_changes_nothing(timing, words):
    bench = Bench(coordinated())
    with pytest.raises(ValueError, match=words):
        bench.controller.retime(4, timing, 0)
    assert bench.controller.plan == bench.plan
    assert not bench.controller.pending


@pytest.mark.parametrize("seed", range(SEEDS // 2))
@pytest.mark.parametrize("kind", KINDS)
def test_random_commands_are_safe_and_service_resumes_after_them(kind, seed):
    bench, rng = random_bench(kind, seed), Random(seed)
    phases = all_phases(bench.plan)
    for _ in range(rng.choice([10, 60, 200])):
        start = tenths(rng, 0, 500)
        phase = rng.choice(phases)
        bench.command(rng.randrange(6), phase.number, start, start + rng.choice([0, 2, 20, 100]))
        if rng.random() < 0.1:
            bench.retime(phase.number, start, max_green_2=rng.randint(10, 20))
    bench.run(600.5)
    waiting = {timer.number for timer in bench.controller.phases if not timer.is_on()}
    for number in waiting:
        bench.controller.place_call(number, 600_500)
    bench.run(600 + 3 * longest_cycle(bench.plan))
    check_phases(bench)
    check_heads(bench)
    assert all(max(bench.starts(number), default=0) >= 600.5 for number in waiting)
    held = set()
    events = bench.controller.events
    for tick, code, number in events:
        if code in (41, 42):
            (held.add if code == 41 else held.discard)(number)
        assert code not in (4, 5) or number not in held, (tick, number)
