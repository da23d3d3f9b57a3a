"""A cycle of 100 s with splits of 25 s: 2 and 6 are green to 21 s, and each clearance is 4 s."""

from dataclasses import replace
from itertools import pairwise

import pytest
from control.bench import EIGHT, Bench, make_plan

from texsim.control.plan import Pattern, Preempt

PATTERN = Pattern(cycle=100, splits=dict.fromkeys(range(1, 9), 25), coordinated=(2, 6))
LEAD_LAG = [[[2, 1], [3, 4]], [[5, 6], [7, 8]]]


def coordinated(settings=None, rings=EIGHT, **changes):
    return make_plan(rings, settings, patterns=(replace(PATTERN, **changes),))


def saturated(plan):
    bench = Bench(plan)
    for phase in range(1, 9):
        bench.occupy(phase, 0)
    return bench


def test_under_full_demand_each_phase_takes_its_split_clearance_included():
    bench = saturated(coordinated()).run(200)
    assert bench.greens(3) == [(25, 46, "force"), (125, 146, "force")]
    assert bench.greens(1) == [(75, 96, "force"), (175, 196, "force")]
    assert bench.times(150, 5) == [0, 100, 200]
    assert bench.times(151, 2) == [21, 121]


def test_unequal_clearances_still_meet_at_the_barrier():
    bench = saturated(coordinated({6: {"yellow": 5, "red": 2}})).run(130)
    assert (bench.greens(2)[-1][1], bench.greens(6)[-1][1]) == (121, 118)
    assert bench.starts(3) == bench.starts(7) == [25, 125]


@pytest.mark.parametrize(
    ("reference", "start_of_2"),
    [("first_green", 230), ("last_green", 205), ("yellow", 209), ("red", 206)],
)
def test_the_offset_refers_to_the_chosen_point(reference, start_of_2):
    bench = saturated(coordinated(rings=LEAD_LAG, offset=30, reference=reference)).run(290)
    assert bench.starts(2)[-1] == start_of_2


@pytest.mark.parametrize(("floating", "split"), [(False, 35), (True, 25)])
def test_fixed_force_offs_pass_unused_time_on_and_floating_ones_do_not(floating, split):
    bench = Bench(coordinated(floating=floating)).occupy(3, 0, 34).occupy(4, 0).run(100)
    assert bench.greens(3) == [(25, 36, "gap")]
    assert bench.greens(4) == [(40, 40 + split - 4, "force")]
    assert bench.starts(2) == [0, 40 + split]


def test_the_maximum_can_be_left_to_act_as_well():
    bench = Bench(coordinated(inhibit_max=False)).occupy(4, 0).run(100)
    assert bench.greens(4) == [(25, 45, "max")]


def test_coordinated_phases_hold_to_the_yield_point_even_after_an_early_return():
    bench = Bench(coordinated()).occupy(4, 0, 26).occupy(4, 40).run(130)
    assert bench.greens(2) == [(0, 21, "force"), (34, 121, "force")]


def test_a_phase_starts_only_if_its_minimum_and_clearance_fit():
    # Phase 4 is forced off at 71 s, less 5 s of minimum and the 4 s that 2 and 6 take to clear.
    assert Bench(coordinated()).occupy(4, 62).run(100).starts(4) == [66]
    assert Bench(coordinated()).occupy(4, 62.1).run(130).starts(4) == [125]


def test_a_force_off_leaves_a_call_for_the_traffic_that_it_cut_off():
    assert Bench(coordinated()).occupy(4, 0, 70).run(130).starts(4) == [25, 125]


def test_a_long_walk_is_never_cut_and_the_offset_is_recovered_over_later_cycles():
    plan = coordinated({3: {"walk": 10, "ped_clearance": 36}})
    bench = saturated(plan).press(3, 1).run(430)
    assert bench.greens(3)[0] == (25, 71, "force")
    assert bench.greens(4)[0] == (75, 96, "force")
    # It is 25 s late, and the coordinated green can give up 16 s a cycle.
    assert [end for _, end, _ in bench.greens(2)] == [21, 130, 221, 321, 421]


def test_a_force_off_never_cuts_the_initial_green():
    plan = coordinated({3: {"added_initial": 30, "max_initial": 30}})
    assert saturated(plan).run(60).greens(3) == [(25, 55, "force")]


def test_a_coordinated_phase_rests_in_walk_until_its_clearance_must_start():
    walk = {"walk": 5, "ped_clearance": 10, "ped_recall": True, "rest_in_walk": True}
    assert saturated(coordinated({2: walk})).run(130).walks(2) == "W0 F11 D21 W100 F111 D121"


def test_a_new_pattern_gets_in_step_with_cycles_at_most_a_fifth_off():
    evening = replace(PATTERN, start=150, cycle=80, splits=dict.fromkeys(range(1, 9), 20), offset=7)
    bench = saturated(make_plan(EIGHT, patterns=(PATTERN, evening))).run(900)
    starts = [start for start in bench.starts(2) if start > 150]
    assert all(64 <= later - start <= 96 for start, later in pairwise(starts))
    assert [start % 80 for start in starts[-3:]] == [7, 7, 7]
    assert bench.times(132, 80) == [150]


def test_a_pattern_with_no_cycle_returns_the_signal_to_free_running():
    bench = saturated(make_plan(EIGHT, patterns=(PATTERN, Pattern(start=100)))).run(150)
    assert bench.greens(3) == [(25, 46, "force"), (124, 144, "max")]


def test_coordination_resumes_after_pre_emption():
    plan = replace(coordinated(), preempts=(Preempt(1, (4, 8)),))
    bench = saturated(plan).preempt(1, 110, 140).run(730)
    assert bench.starts(4)[1] == 114
    assert bench.starts(2)[-2:] == [600, 700]


def test_a_lead_lag_signal_makes_up_a_long_walk_in_the_next_cycle():
    # 2 and 6 are green together for 6 s, less than 6's minimum. The walk overruns by 5 s.
    splits = {1: 25, 2: 35, 5: 25, 6: 35, 3: 15, 7: 15, 4: 25, 8: 25}
    settings = {4: {"walk": 7, "ped_clearance": 19}, 6: {"min_green": 10}}
    plan = coordinated(settings, LEAD_LAG, splits=splits)
    starts = saturated(plan).press(4, 30).run(420).starts(2)
    assert [later - start for start, later in pairwise(starts[:5])] == [105, 95, 100, 100]
