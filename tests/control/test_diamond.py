"""The timings are those of the TEXAS Model's examples 14 to 17."""

from itertools import pairwise

import pytest
from control.bench import Bench
from control.random_plans import diamond_plan

from texsim.control.diamond.settings import DALLAS_NUMBERS, TEXAS_NUMBERS, Diamond

D1, D2, D2A, D3, D13, D5, D56, D6, D7, D7A = range(1, 11)
MAXIMUMS = (40, 15, 10, 17, 15, 16)


def diamond(figure, timing=None, **settings):
    settings = Diamond(figure, **settings)
    greens = {n: {"green": green} for n, green in zip(settings.phases, MAXIMUMS, strict=True)}
    for number, changes in (timing or {}).items():
        greens[number].update(changes)
    return Bench(diamond_plan(settings, greens, {"min_green": 4, "red": 0}))


def saturate(bench):
    for detector in range(1, 11):
        bench.occupy(detector, 0)
    return bench


def pairs(bench):
    """(pair, shared green) for each time that both rings were green, in Texas numbers."""
    texas = dict(zip(bench.plan.sequence.phases, TEXAS_NUMBERS, strict=True))
    green, found = {}, []
    for tick, code, number in bench.controller.events:
        if code == 1:
            green[texas[number]] = tick
        elif code == 8:
            if len(green) == 2:
                found.append((10 * min(green) + max(green), (tick - max(green.values())) / 1000))
            del green[texas[number]]
    return found


def sequence(bench):
    return [pair for pair, _ in pairs(bench)]


# Worked by hand: each green lasts its maximum, or its special interval less any yellow.
FULL_DEMAND = [
    (
        {"figure": 3, "clearance_35": 7, "advance_17": 7, "advance_26": 7},
        [(15, 29), (35, 7), (37, 0), (27, 13), (26, 4), (16, 8)],
    ),
    ({"figure": 4}, [(15, 34), (25, 15), (26, 3), (36, 9), (37, 16), (17, 3)]),
    ({"figure": 6}, [(15, 31), (25, 0), (27, 12), (37, 1), (36, 6), (16, 6)]),
    ({"figure": 7}, [(15, 8), (16, 29), (36, 0), (37, 7), (27, 6), (25, 6)]),
]


def last_cycle(bench):
    found = pairs(bench.run(600))
    start = max(place for place, (pair, _) in enumerate(found[:-6]) if pair == 15)
    return found[start : start + 6]


@pytest.mark.parametrize("phases", [TEXAS_NUMBERS, DALLAS_NUMBERS])
@pytest.mark.parametrize(("settings", "cycle"), FULL_DEMAND)
def test_full_demand_gives_the_figures_cycle(settings, cycle, phases):
    assert last_cycle(saturate(diamond(phases=phases, **settings))) == cycle


def test_it_rests_without_calls():
    bench = diamond(4).run(600)
    assert (bench.head(1), bench.head(5), bench.head(17), bench.head(18)) == ("G0",) * 4


def test_a_skip_passes_through_3_and_5_and_the_overlaps_stay_green():
    bench = diamond(4).occupy(D3, 10, 11).occupy(D6, 10, 11).run(60)
    assert pairs(bench) == [(15, 10), (35, 5)]
    assert bench.greens(5) == [(0, 18, "force")]
    assert bench.head(17) == bench.head(18) == "G0"


def test_a_ring_that_has_gapped_follows_uncalled():
    bench = diamond(4).occupy(D7, 10, 11).run(60)
    assert bench.order() == [1, 5, 3, 7]


def test_figure_7_steps_back_while_phase_5_is_still_extending():
    bench = diamond(7).occupy(D5, 0).occupy(D2, 10, 11).run(60)
    assert bench.order() == [1, 5, 2]


def test_a_phase_that_ends_with_time_left_is_called_again():
    bench = diamond(4).occupy(D1, 0, 39.5).occupy(D2, 0, 1).run(60)
    assert bench.order() == [1, 5, 2, 1]


def test_a_companion_call_brings_the_other_ring_along():
    bench = diamond(4).occupy(D2, 0).occupy(D6, 20, 21).run(21)
    assert bench.times(43, 3) == [20]


@pytest.mark.parametrize(("gap", "end_of_2"), [(0, 35), (3, 25)])
def test_a_transfer_hands_phase_2_to_its_upstream_detector(gap, end_of_2):
    bench = diamond(4, transfer_gap_2=gap).occupy(D2, 0).occupy(D6, 20, 21).run(45)
    # Phase 6 starts after one yellow, and 2 is forced off 6 s after that yellow began.
    assert bench.greens(2)[0][1] == end_of_2 + 6


def test_in_figure_6_the_stop_line_detector_restarts_the_transfer_gap():
    bench = diamond(6, transfer_gap_2=3).occupy(D2, 0, 9).occupy(D2, 11, 12).occupy(D2A, 14, 20)
    bench.occupy(D1, 15).run(30)
    assert bench.greens(2) == [(7, 22, "gap")]


@pytest.mark.parametrize(("connected", "end"), [(True, 37), (False, 20)])
def test_options_connect_the_interior_detectors_during_2_and_5(connected, end):
    bench = diamond(6, d5_in_25=connected).occupy(D2, 0).occupy(D5, 0).occupy(D7, 20).run(40)
    assert bench.greens(5)[0][1] == end


@pytest.mark.parametrize(("advance", "via"), [(True, 26), (False, 35)])
def test_option_c_picks_the_pair_that_a_skip_passes_through(advance, via):
    bench = diamond(7, skip_by_advance=advance).occupy(D2, 0, 1)
    bench.occupy(D3, 20, 21).occupy(D6, 20, 21).run(60)
    assert sequence(bench) == [15, 25, via]


def test_options_a_and_b_time_their_pairs():
    cycle = dict(last_cycle(saturate(diamond(6, actuated_16=False, actuated_27=False))))
    assert cycle[27] == 6
    assert cycle[16] == 4 - 3  # Phase 6 has maxed out already, so only the minimum holds it.


def test_with_option_a_off_the_maximum_forces_an_extending_phase():
    bench = diamond(7, actuated_16=False).occupy(D6, 10, 11).occupy(D1, 11).run(30)
    assert bench.greens(1) == [(0, 17, "force")]


def test_options_5_and_6_leave_2_and_7_for_the_interior():
    bench = saturate(diamond(3, {7: {"green": 15}}, clearance_35=20, prefer_3=True, prefer_5=True))
    assert (27, 35) in pairwise(sequence(bench.run(200)))


def test_options_5_and_6_cannot_starve_the_arterial():
    bench = saturate(diamond(3, {7: {"green": 15}}, clearance_35=20, prefer_3=True, prefer_5=True))
    assert len(bench.run(200).starts(1)) == len(bench.starts(6)) == 2


def test_a_clearance_of_99_holds_3_and_5_until_both_are_ready():
    bench = saturate(diamond(3, {1: {"green": 15}}, clearance_35=99))
    assert pairs(bench.run(45))[:2] == [(16, 15), (35, 17)]


@pytest.mark.parametrize("figure", [3, 4, 6, 7])
def test_zero_intervals_leave_no_hold(figure):
    zero = dict.fromkeys(["clearance_35", "advance_17", "advance_26", "min_16", "advance_27"], 0)
    bench = saturate(diamond(figure, actuated_16=False, actuated_27=False, **zero)).run(500)
    assert all(len(bench.greens(phase)) >= 4 for phase in TEXAS_NUMBERS)


def test_a_lone_call_is_not_stranded_in_a_pair_held_until_both_are_ready():
    assert diamond(7, actuated_16=False).occupy(D2, 10).run(60).order() == [1, 5, 6, 3, 5, 2]


def test_a_lone_call_is_not_stranded_behind_figure_3s_held_frontage_phase():
    bench = diamond(3).occupy(D2, 10, 11).occupy(D1, 30).run(60)
    assert sequence(bench)[:4] == [16, 35, 25, 27]
    assert len(bench.starts(1)) == 2


def test_figure_3_starts_no_advance_green_when_both_rings_leave_2_and_7():
    bench = saturate(diamond(3, {7: {"green": 15}, 2: {"red": 2}}, clearance_35=20)).run(300)
    assert set(sequence(bench)) == {16, 15, 35, 27}
    assert {how for phase in TEXAS_NUMBERS for *_, how in bench.greens(phase)} == {"max"}


def test_figure_3_keeps_the_arterial_green_when_both_rings_want_to_leave_1_and_7():
    # Phase 1 has gapped by the time that the advance green forces 7, and 3 and 6 are both called.
    bench = diamond(3, advance_17=9).occupy(D2, 10, 11).occupy(D7, 10, 45).occupy(D1, 26, 27)
    bench.occupy(D3, 33, 34).occupy(D6, 33, 34).run(45)
    assert sequence(bench)[:4] == [16, 35, 27, 17]
    assert bench.order()[6:8] == [1, 6]


def test_a_call_that_the_tables_keep_passing_over_is_served_within_a_full_cycle():
    # The longer ring takes 40 + 15 + 10 s and three yellows.
    bench = diamond(6).occupy(D1, 0).occupy(D2, 0).occupy(D5, 0).occupy(D3, 1, 2).run(200)
    assert 74 < bench.starts(3)[0] < 2 * 74
