"""Rings, barriers, recalls and overlaps."""

from control.bench import EIGHT, TWO, Bench, main_street, make_plan, with_detector

from texsim.control.indication import NEVER
from texsim.control.plan import Link, Overlap
from texsim.control.summary import summarize

TURN = frozenset({9})


def test_with_no_side_street_demand_the_main_street_rests_and_costs_nothing():
    bench = Bench(main_street()).occupy(2, 10, 50).run(3600)
    assert bench.order() == [2, 6]
    assert bench.head(2) == bench.head(6) == "G0"
    assert bench.controller.wake == NEVER


def test_full_demand_serves_each_ring_in_order():
    bench = Bench(make_plan(EIGHT))
    for phase in range(1, 9):
        bench.occupy(phase, 0)
    assert bench.run(100).order() == [1, 5, 2, 6, 3, 7, 4, 8, 1, 5]
    assert bench.controller.cycles == 2


def test_sixteen_phases_run_in_four_rings():
    rings = [[[n, n + 1], [n + 2, n + 3]] for n in (1, 5, 9, 13)]
    bench = Bench(make_plan(rings, every={"recall": "min"})).run(30)
    assert bench.order() == [1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15, 4, 8, 12, 16]


def test_uncalled_phases_are_skipped_and_counted():
    bench = Bench(main_street()).occupy(4, 10, 15).run(60)
    assert bench.order() == [2, 6, 4, 2, 6]
    summary = summarize(bench.controller, 0, 60_000)
    assert summary[4] == ([5.0], 1, 0, 0, 0, 0)
    assert summary[3] == ([], 0, 0, 0, 1, 0)
    assert summarize(bench.controller, 30_000, 60_000)[4].greens == []


def test_a_ring_that_is_ready_early_stays_green_until_the_other_is():
    bench = Bench(main_street()).occupy(4, 1).occupy(6, 0, 12).run(30)
    assert bench.greens(2) == bench.greens(6) == [(0, 14, "gap")]


def test_the_barrier_waits_for_the_longer_clearance():
    bench = Bench(main_street({6: {"yellow": 5, "red": 2}})).occupy(4, 10).run(30)
    assert bench.starts(4) == [17]


def test_a_continuing_phase_is_not_cleared():
    bench = Bench(main_street()).occupy(1, 10, 15).run(60)
    assert bench.order() == [2, 6, 1, 2]
    assert bench.head(6) == "G0"


def test_the_next_phase_is_committed_when_the_green_ends():
    bench = Bench(main_street()).occupy(4, 10, 11).occupy(3, 11).run(15)
    assert bench.order() == [2, 6, 4]


def test_dual_entry_starts_the_marked_phase_in_a_ring_with_no_call():
    assert Bench(main_street({8: {"dual_entry": True}})).occupy(4, 10).run(15).starts(8) == [14]


def test_a_named_partner_outranks_dual_entry():
    plan = main_street({8: {"dual_entry": True}, 3: {"partner": 7}})
    assert Bench(plan).occupy(3, 10).run(15).order() == [2, 6, 3, 7]


def test_an_idle_ring_serves_a_late_call_at_once():
    assert Bench(main_street()).occupy(4, 10).occupy(8, 17).run(20).starts(8) == [17]


def gaps_in_turn(plan):
    return Bench(plan).occupy(4, 0).occupy(6, 0, 10).occupy(2, 9, 15).run(30).greens(2)


def test_simultaneous_gap_out_lets_a_waiting_phase_extend_again():
    assert gaps_in_turn(main_street()) == [(0, 17, "gap")]


def test_without_simultaneous_gap_out_a_gap_out_stands():
    assert gaps_in_turn(main_street(every={"simultaneous_gap_out": False})) == [(0, 12, "gap")]


def conditional(max_of_6):
    plan = main_street({2: {"conditional_service": True}, 6: {"green": max_of_6}})
    return Bench(plan).occupy(4, 0).occupy(6, 0).occupy(1, 0).run(25)


def test_conditional_service_hands_back_while_the_other_ring_has_time():
    bench = conditional(20)
    assert bench.order() == [2, 6, 1, 4]
    assert bench.greens(1) == [(9, 20, "force")]


def test_conditional_service_needs_room_for_a_clearance_and_a_minimum():
    assert 1 in conditional(14).order()
    assert 1 not in conditional(13.9).order()


def test_minimum_recall_calls_whenever_the_phase_is_not_green():
    bench = Bench(make_plan(TWO, every={"recall": "min"})).run(30)
    assert bench.greens(2) == [(0, 5, "gap"), (18, 23, "gap")]


def test_maximum_recall_on_every_phase_gives_fixed_time():
    bench = Bench(make_plan(EIGHT, every={"recall": "max"})).run(200)
    assert bench.greens(7) == [(48, 68, "max"), (144, 164, "max")]


def test_soft_recall_calls_only_once_the_others_rest():
    plan = make_plan([[[2], [3], [4]]], {2: {"recall": "soft"}})
    bench = Bench(plan).occupy(4, 6, 50).occupy(3, 20, 45).run(100)
    # Phase 4 is not maxed out for it, and the way from 4 to 3 passes it by.
    assert bench.order() == [2, 4, 3, 4, 2]
    assert bench.greens(4) == [(10, 40, "max"), (53, 58, "gap")]


def test_a_phase_that_may_not_be_skipped_runs_on_the_way_but_places_no_call():
    plan = make_plan([[[1, 2, 3]]], {2: {"may_skip": False}})
    bench = Bench(plan).occupy(3, 30).run(100)
    assert bench.order() == [1, 2, 3]
    assert bench.starts(2) == [34]


def test_a_phase_that_may_not_rest_ends_without_a_call():
    bench = Bench(make_plan([[[1, 2]]], {1: {"may_rest": False}})).run(100)
    assert bench.greens(1) == [(0, 5, "gap")]
    assert bench.order() == [1, 2]


def test_a_list_of_successors_outranks_the_rings_order():
    plan = make_plan([[[1, 2, 3]]], {1: {"successors": (3, 2)}})
    assert Bench(plan).occupy(2, 0).occupy(3, 0, 10).run(20).order() == [1, 3, 2]


def test_a_phase_called_by_empty_detectors_rests_the_signal_in_red():
    rest = {"protected": frozenset(), "yellow": 0, "red": 0, "min_green": 0, "passage": 0}
    plan = make_plan([[[1, 2, 3]]], {3: {**rest, "detector_logic": "and"}}, detectors=())
    for number in (1, 2):
        plan = with_detector(plan, number, Link(number), Link(3, negated=True))
    bench = Bench(plan).occupy(2, 30, 32).run(100)
    assert (bench.head(1), bench.head(2)) == ("G0 Y5 R8", "G30 Y35 R38")


def test_an_overlap_stays_green_between_parents_and_clears_with_the_last():
    plan = main_street(overlaps=(Overlap(1, (2, 3), TURN),))
    bench = Bench(plan).occupy(3, 10, 15).occupy(4, 10).run(30)
    assert bench.head(9) == "G0 Y19 R22"
    assert [bench.times(code, 1) for code in (61, 63, 64, 65)] == [[0], [19], [22], [24]]


def test_an_overlap_clears_if_its_other_parent_is_skipped():
    plan = main_street(overlaps=(Overlap(1, (2, 3), TURN),))
    assert Bench(plan).occupy(4, 10).run(30).head(9) == "G0 Y10 R13"


def lead_lag():
    """Phase 1 leads and 5 lags. The arrow for 1's turn follows phase 2, which opposes it."""
    arrow = Overlap(1, (2,), permitted=frozenset({1}), flashing_arrow=True)
    rings = [[[1, 2], [4]], [[6, 5], [8]]]
    timing = {1: {"green": 10}, 2: {"green": 30}, 6: {"green": 24}, 5: {"green": 16}}
    plan = make_plan(rings, timing, {"recall": "max", "red_revert": 0}, overlaps=(arrow,))
    return Bench(plan).run(60)


def test_a_flashing_arrow_outlasts_the_adjacent_through_and_ends_with_the_opposing_one():
    bench = lead_lag()
    assert bench.head(6) == "G0 Y24 R27"
    assert bench.head(2) == "G14 Y44 R47"
    assert bench.head(1).endswith("P14 Y44 R47")
    assert (bench.times(32, 1), bench.times(33, 1)) == ([14], [44])


def test_a_protected_arrow_gets_its_yellow_and_red_before_it_flashes():
    assert lead_lag().head(1).startswith("G0 Y10 R13 P14")
