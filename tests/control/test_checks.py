from dataclasses import replace

import pytest
from control.bench import EIGHT, TWO, main_street, make_plan, pretimed, with_detector
from control.random_plans import diamond_plan

from texsim.control.checks import find_errors, ring_errors
from texsim.control.diamond.settings import Diamond
from texsim.control.plan import Link, Overlap, Pattern, Preempt
from texsim.control.warnings import find_warnings, ite_yellow

NAMES = [f"M{number}" for number in range(24)]
SPLITS = dict.fromkeys(range(1, 9), 25)
MPH = 5280 / 3600
LEFT = frozenset({1})


def with_pattern(settings=None, **changes):
    pattern = Pattern(cycle=100, splits=SPLITS, coordinated=(2, 6))
    return main_street(settings, patterns=(replace(pattern, **changes),))


def test_workable_plans_have_no_errors():
    for plan in (main_street(), with_pattern(), pretimed(EIGHT), diamond_plan(Diamond(4), {})):
        assert find_errors(plan, NAMES, {(1, 2)}) == []


BAD_PLANS = [
    (make_plan([[[2], [4]], [[6]]]), 0, "rings", "empty group"),
    (make_plan([[[2], [2]]]), 2, "rings", "more than once"),
    (make_plan([[range(1, 18)]]), 0, "rings", "1 to 16"),
    (make_plan([[[n]] for n in range(1, 6)]), 0, "rings", "at most 4 rings"),
    (with_detector(main_street(), 9), 0, "detectors.8.links", "Phase 9 is in no ring"),
    (main_street({4: {"passage": float("nan")}}), 4, "passage", "0 or more"),
    (main_street({4: {"yellow": 0}}), 4, "yellow", "3 s or more"),
    (main_street({4: {"min_green": 0}}), 4, "min_green", "1 s or more"),
    (main_street({4: {"min_gap": 3}}), 4, "min_gap", "Use 2 s"),
    (main_street({4: {"partner": 3}}), 4, "partner", "another ring"),
    (main_street({4: {"successors": (3,)}}), 4, "successors", "one ring"),
    (main_street({4: {"walk": 7}}), 4, "ped_clearance", "Give it one"),
    (main_street({4: {"ped_recall": True}}), 4, "walk", "Give it a walk"),
    (with_detector(main_street(), 4, Link(4, calls=False)), 4, "recall", "Nothing can call"),
    (with_detector(main_street(), 4, missed=1), 0, "detectors.7.missed", "below 1"),
    (with_detector(main_street(), 4, kind="classifying"), 0, "detectors.7.classes", "lengths"),
    (pretimed(TWO, {4: {"green": 0}}), 4, "green", "no green"),
    (pretimed(TWO, {4: {"walk": 7, "ped_clearance": 15}}), 4, "green", "22 s or more"),
    (pretimed(TWO, patterns=(Pattern(cycle=60),)), 0, "patterns.0.splits", "Give greens"),
    (pretimed(TWO, patterns=(Pattern(9), Pattern(5))), 0, "patterns.1.start", "in order"),
    (with_pattern(cycle=90), 0, "patterns.0.splits", "add up to 100 s"),
    (with_pattern(cycle=0), 0, "patterns.0.cycle", "need a cycle"),
    (with_pattern(splits={**SPLITS, 5: 20}), 6, "patterns.0.splits", "Add 5 s"),
    (with_pattern(splits={**SPLITS, 3: 8, 4: 42}), 3, "patterns.0.splits", "9 s or more"),
    (with_pattern(splits=dict.fromkeys(range(1, 8), 25)), 8, "patterns.0.splits", "no split"),
    (with_pattern(coordinated=(2, 8)), 0, "patterns.0.coordinated", "such as 2, 6"),
    (with_pattern(max_2=frozenset({4})), 4, "patterns.0.max_2", "no second maximum"),
    (main_street(preempts=(Preempt(1, (2, 8)),)), 0, "preempts.0.dwell_phases", "2 and 8"),
    (main_street(preempts=(Preempt(1, ()),) * 2), 0, "preempts", "its own number"),
    (diamond_plan(Diamond(5), {}), 0, "diamond.figure", "3, 4, 6 or 7"),
    (replace(diamond_plan(Diamond(4), {}), rings=main_street().rings), 0, "rings", "[1, 2, 3]"),
    (diamond_plan(Diamond(4, detectors=(1, 0, *range(3, 11))), {}), 2, "recall", "Nothing can"),
]


@pytest.mark.parametrize(("plan", "phase", "field", "fix"), BAD_PLANS)
def test_a_bad_plan_is_refused_with_the_phase_and_the_fix(plan, phase, field, fix):
    problem = find_errors(plan, NAMES, set())[0]
    assert (problem.phase, problem.field) == (phase, field)
    assert fix in problem.message


def test_a_phase_in_no_ring_and_a_phase_with_no_timing_are_both_reported():
    assert [problem.phase for problem in ring_errors({2, 4, 5}, [2, 3, 4])] == [3, 5]


def test_conflicting_phases_that_may_run_together_are_refused():
    (problem,) = find_errors(main_street(), NAMES, {(5, 2), (2, 8)})
    assert "Phases 2 and 5" in problem.message
    assert "M2 and M5" in problem.message


def test_an_overlap_counts_as_part_of_each_parent():
    plan = main_street(overlaps=(Overlap(1, (1, 8), frozenset({9})),))
    assert [problem.phase for problem in find_errors(plan, NAMES, {(9, 1), (9, 2)})] == [1]


def warnings(plan, mph=25):
    """Movement 1 is a left turn across movement 2."""
    return find_warnings(plan, NAMES, [mph * MPH] * len(NAMES), {1: 2})


@pytest.mark.parametrize(("mph", "yellow"), [(35, 3.6), (45, 4.3), (55, 5.0)])
def test_a_yellow_under_the_ite_formula_is_warned_of(mph, yellow):
    assert ite_yellow(mph * MPH) == pytest.approx(yellow, abs=0.05)
    plan = main_street({4: {"yellow": yellow - 0.1}}, {"yellow": yellow})
    (problem,) = warnings(plan, mph)
    assert (problem.phase, problem.field) == (4, "yellow")
    assert f"Use {yellow:g} s" in problem.message


LAGGING = [[[1, 2], [4]], [[6, 5], [8]]]


def test_a_lagging_opposite_left_is_a_yellow_trap_unless_the_arrow_flashes():
    (problem,) = warnings(pretimed(LAGGING, {6: {"permitted": LEFT}}))
    assert (problem.phase, problem.message[:11]) == (6, "Yellow trap")
    arrow = Overlap(1, (2,), permitted=LEFT, flashing_arrow=True)
    assert warnings(pretimed(LAGGING, overlaps=(arrow,))) == []


def test_backing_up_is_a_yellow_trap_unless_the_side_street_is_recalled():
    assert len(warnings(main_street({6: {"permitted": LEFT}}))) == 1
    assert warnings(main_street({6: {"permitted": LEFT}, 4: {"recall": "min"}})) == []


def test_carrying_the_opposing_green_on_is_a_yellow_trap():
    both = {2: {"permitted": LEFT}, 3: {"protected": frozenset({2})}}
    assert len(warnings(pretimed([[[2, 3, 4]]], both, carry_green=True))) == 1
    assert warnings(pretimed([[[2, 3, 4]]], both)) == []


def test_a_walk_that_overruns_its_split_is_warned_of():
    (problem,) = warnings(with_pattern({4: {"walk": 7, "ped_clearance": 20}}))
    assert "31 s" in problem.message


def test_a_pulse_detector_without_a_lock_is_warned_of():
    (problem,) = warnings(with_detector(main_street(), 4, kind="pulse"))
    assert "lock" in problem.message
    assert warnings(with_detector(main_street(), 4, Link(4, lock="red"), kind="pulse")) == []
