"""The advance-warning flasher, red extension, and green extension by speed and length."""

from dataclasses import replace
from random import Random

import pytest
from control.bench import TWO, Bench, main_street, make_plan, pretimed, with_detector
from control.random_plans import random_inputs, random_plan
from control.test_properties import check_heads, check_service, longest_cycle

from texsim.control.checks import find_errors
from texsim.control.events import RED_BEGINS, RED_ENDS
from texsim.control.indication import ticks
from texsim.control.plan import Link, Pattern, all_phases

TRAP = 20


def trapped(to_line, **settings):
    """Phase 2 would gap out at 5 s, show yellow until 8 s and red until 9 s."""
    plan = make_plan(TWO, {2: {"recall": "min", **settings}})
    return Bench(with_detector(plan, TRAP, Link(2), kind="speed", to_line=to_line)).occupy(4, 0)


def passing(bench, time, speed, length=16.0):
    index = len(bench.plan.detectors) - 1
    bench.at(time, lambda now: bench.controller.detect(index, True, now, length, speed))
    return bench.at(time + 0.2, lambda now: bench.controller.detect(index, False, now, length))


def flashing(bench, phase, until):
    """The tenths of a second at which the flasher switches, beginning with on."""
    switches, was = [], False
    for tenth in range(1, 10 * until):
        if (on := bench.run(tenth / 10).controller.flashers[phase]) != was:
            switches.append(tenth / 10)
        was = on
    return switches


@pytest.mark.parametrize(
    ("time", "speed", "green"),
    [
        (6.0, 80.0, 12.0),  # Reaches the line at 8.5 s, and would need 16 ft/s² to stop.
        (8.5, 80.0, 12.0),
        (5.0, 80.0, 9.0),  # Enters on yellow.
        (6.0, 60.0, 9.0),  # Can stop at 9 ft/s².
        (9.5, 80.0, 9.0),  # Too late to help.
    ],
)
def test_the_red_is_extended_only_for_a_vehicle_that_will_enter_on_it(time, speed, green):
    bench = passing(trapped(200.0, red_extension=3.0), time, speed).run(14)
    assert bench.starts(4) == [green]


def test_a_red_is_extended_once():
    bench = passing(passing(trapped(200.0, red_extension=3.0), 6.0, 80.0), 10.0, 80.0).run(14)
    assert bench.times(RED_ENDS, 2) == [12.0]


@pytest.mark.parametrize(
    ("speed", "length", "settings", "end"),
    [
        (100.0, 16.0, {}, 7.0),  # Reaches the line at 9 s, so is in the zone from 3 to 7 s.
        (80.0, 16.0, {}, 9.0),
        (72.0, 16.0, {}, 5.0),  # Is 7.1 s away at 5 s.
        (72.0, 60.0, {"truck_zone": (2.0, 8.0)}, 10.111),
        (80.0, 16.0, {"trucks_only_after": 6.0}, 6.0),
        (80.0, 60.0, {"trucks_only_after": 6.0}, 9.0),
        (80.0, 16.0, {"green": 8.0}, 8.0),
    ],
)
def test_the_green_waits_for_each_vehicle_to_leave_its_own_zone(speed, length, settings, end):
    bench = trapped(800.0, protected_zone=(2.0, 6.0), **settings)
    assert passing(bench, 1.0, speed, length).run(14).greens(2)[0][1] == end


def test_a_pretimed_flasher_leads_the_yellow_and_changes_no_timing():
    bench = Bench(pretimed(TWO, {2: {"flasher_lead": 6.0}}))
    assert flashing(bench, 2, 70) == [14.0, 48.0, 62.0]
    assert bench.history == Bench(pretimed(TWO)).run(69.9).history


def test_after_a_gap_out_both_rings_wait_for_the_lead_and_cannot_extend():
    bench = Bench(main_street({2: {"flasher_lead": 6.0}})).occupy(4, 0).occupy(6, 7, 30)
    assert flashing(bench, 2, 15) == [5.0]
    assert bench.greens(2) == bench.greens(6) == [(0, 11, "gap")]


def test_a_flasher_starts_ahead_of_a_max_out():
    bench = Bench(main_street({2: {"flasher_lead": 6.0}})).occupy(4, 0).occupy(2, 0)
    assert flashing(bench, 2, 22) == [14.0]
    assert bench.greens(2) == [(0, 20, "max")]


def test_a_coordinated_flasher_leads_the_yield_point_and_costs_no_split():
    pattern = Pattern(cycle=60, splits={2: 51, 4: 9}, coordinated=(2,))
    plain, warned = (
        Bench(make_plan(TWO, {2: {"flasher_lead": lead}}, patterns=(pattern,))).occupy(4, 0)
        for lead in (0.0, 6.0)
    )
    assert flashing(warned, 2, 110) == [41.0, 60.0, 101.0]
    assert warned.greens(2) == plain.run(109.9).greens(2)


def test_a_treatment_that_could_not_work_is_refused():
    for plan, field in (
        (make_plan(TWO, {2: {"red_extension": 2.0}}), "red_extension"),
        (trapped(800.0, protected_zone=(6.0, 2.0)).plan, "protected_zone"),
        (pretimed(TWO, {2: {"flasher_lead": 20.0}}), "flasher_lead"),
    ):
        assert [each.field for each in find_errors(plan, [], [])] == [field]


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("kind", ["free", "coordinated", "pretimed", "preempted"])
def test_random_plans_with_treatments_stay_safe_and_serve_every_call(kind, seed):
    rng = Random(f"{kind} {seed}")
    plan = random_plan(rng, kind)
    settings = {"red_extension": 2.0, "protected_zone": (2.0, 6.0)}

    def treated(phase):
        return replace(phase, flasher_lead=rng.choice([0.0, 3.0]), **settings)

    rings = tuple(tuple(tuple(map(treated, group)) for group in ring) for ring in plan.rings)
    links = [Link(phase.number, calls=False) for phase in all_phases(plan)]
    plan = with_detector(replace(plan, rings=rings), 99, *links, kind="speed", to_line=250.0)
    bench = Bench(plan)
    random_inputs(rng, bench, 600)
    for _ in range(100):
        passing(bench, rng.uniform(0, 600), 80.0)
    limit = 2 * (longest_cycle(plan) + 5 * len(links)) + 400 * (kind == "preempted")
    bench.run(600 + limit)
    check_heads(bench)
    check_service(bench, limit, 600 + limit)
    for phase in all_phases(plan):
        ends = zip(
            bench.times(RED_BEGINS, phase.number), bench.times(RED_ENDS, phase.number), strict=False
        )
        assert {ticks(end - start - phase.red) for start, end in ends} <= {0, 2000}
