import math

import pytest
from engine.streets import LEGS, SEMITRAILER, Street, site, two_phases
from pytest import approx

from texsim.engine.intersection.yellow import chance_of_stopping
from texsim.simulation.recording import run_record as recording

PROFILES = pytest.mark.parametrize("profile", ["field", "texas"])
STOP = {"control": "stop"}


def slowest_speeds(street, vehicles, seconds):
    slowest = [math.inf] * len(vehicles)
    for _ in street.steps(seconds):
        slowest = [min(low, me.speed) for low, me in zip(slowest, vehicles, strict=True)]
    return slowest


@PROFILES
@pytest.mark.parametrize("control", ["stop", "none"])
@pytest.mark.parametrize("turn", "LT")
def test_four_drivers_who_arrive_together_all_get_through(profile, control, turn):
    street = Street(site(profile, **{leg: {"control": control} for leg in LEGS}))
    vehicles = [street.send(leg + turn) for leg in LEGS]
    slowest = slowest_speeds(street, vehicles, 70)
    assert len(street.world.finished) == 4
    assert not street.world.crashes.contacts
    assert control == "none" or slowest == [0.0] * 4


@PROFILES
def test_of_two_who_stop_together_the_one_on_the_right_goes_first(profile):
    street = Street(site(profile, **dict.fromkeys(LEGS, STOP)))
    left, right = street.send("EBT"), street.send("NBT")
    street.until(50)
    assert right.log.stop_line < left.log.stop_line


@PROFILES
@pytest.mark.parametrize("sign", ["stop", "yield"])
def test_a_minor_driver_waits_for_a_platoon_without_slowing_it(profile, sign):
    street = Street(site(profile, NB={"control": sign}, SB={"control": sign}))
    minor, platoon = street.send("NBT"), []
    for place in range(8):
        street.until(2.3 * place)
        platoon.append(street.send("EBT"))
    street.until(60)
    assert minor.log.stop_line > platoon[-1].log.stop_line - 2.5
    assert all(me.log.peak_braking < 0.5 for me in platoon)


@PROFILES
def test_an_obstruction_slows_a_driver_at_a_yield_sign(profile):
    def slowest(extra):
        signs = {"NB": {"control": "yield"}, "SB": {"control": "yield"}}
        street = Street(site(profile, extra=extra, **signs))
        return slowest_speeds(street, [street.send("NBT")], 25)[0]

    assert slowest({"obstructions": [{"point": [-30, -45]}]}) < 0.6 * slowest({})


def test_the_chance_of_stopping_passes_through_the_edges_of_the_dilemma_zone():
    behavior = Street(site()).world.behavior
    chances = [chance_of_stopping(time, behavior.dilemma_zone) for time in (2.5, 4.0, 5.5)]
    assert chances == approx([0.1, 0.5, 0.9])


@pytest.mark.parametrize(("time_to_line", "went"), [(2.4, True), (3.1, False)])
def test_the_original_driver_goes_on_yellow_only_if_a_stop_is_too_long(time_to_line, went):
    # At 44 ft/s a large car accepts 21.3 ft/s², and jerk limits its stop to 121 ft, or 2.75 s.
    street = Street(site("texas", signal=two_phases(green=round(600 / 44 - time_to_line, 1))))
    street.send("NBT")
    street.until(25)
    (choice,) = recording.yellows(street.site, street.world)
    assert (choice.went, choice.ran_red) == (went, False)
    assert choice.time_to_line == approx(time_to_line, abs=0.06)


def test_cross_traffic_waits_for_a_driver_who_enters_just_after_red():
    street = Street(site(signal=two_phases(green=29.4, yellow=3, red=0)))
    cross = street.send("EBT")
    street.until(20)
    late = street.send("NBT", yellow_quantile=0.999)
    street.until(60)
    assert late.log.ran_red and late.log.peak_braking < 0.5
    assert cross.log.exited > 0 and not street.world.crashes.contacts


@PROFILES
@pytest.mark.parametrize("allowed", [True, False])
def test_a_right_turn_on_red_is_made_after_a_stop_where_allowed(profile, allowed):
    street = Street(site(profile, signal=two_phases(), EB={"turn_on_red": allowed}))
    me = street.send("EBR")
    assert slowest_speeds(street, [me], 50) == [0.0]
    assert (me.log.stop_line < 35) == allowed


def test_a_left_turner_pulls_out_and_two_leave_as_the_green_ends():
    street = Street(site(signal=two_phases(green=40, yellow=6), NB={"heavy": 0}))
    turners = []
    for start in range(0, 44, 2):
        street.until(start)
        if start < 28:
            street.send("SBT", yellow_quantile=0.0)
        if 4 <= start <= 8:
            turners.append(street.send("NBL"))
        if start == 38:
            assert turners[0].x > 608 and turners[0].speed == 0.0
    street.until(85)
    assert [me.log.exited < 85 for me in turners] == [True, True, False]


def test_drivers_wait_clear_of_the_ground_that_a_turning_trailer_sweeps():
    tight = {"curb_radius": 5, "lane_width": 10}
    street = Street(site(signal=two_phases(), **dict.fromkeys(LEGS, tight)))
    waiting = street.send("EBT")
    truck = street.send("NBL", kind=SEMITRAILER)
    street.until(34)
    assert waiting.speed == 0.0 and waiting.x < 595
    assert truck.stage == 1 and not street.world.crashes.contacts


def test_bodies_that_overlap_are_logged_once():
    street = Street(site(signal=two_phases()))
    first = street.send("EBT")
    street.until(2)
    second = street.send("EBT")
    street.until(25)
    second.odometer += first.x - 10 - second.x
    second.x = first.x - 10
    street.until(30)
    assert [crash.vehicles for crash in recording.crashes(street.world)] == [(1, 2)]


def test_a_turner_who_can_stop_needs_a_gap_once_the_arrow_has_gone():
    lead = {"protected": ["EBL"], "green": 8, "yellow": 3, "red": 0}
    both = {"protected": ["WBT"], "green": 40, "yellow": 3, "red": 0}
    signal = {
        "clear_arrows": False,
        "phases": {1: lead, 2: both},
        "overlaps": {"A": {"parents": [1, 2], "permitted": ["EBL"]}},
    }
    street = Street(site("texas", signal=signal, WB={"length": 200}))
    me, oncoming = street.send("EBL"), street.send("WBT")
    street.until(7.5)
    assert me.right_of_way is not None
    street.until(8.5)
    assert me.right_of_way is None
    street.until(60)
    assert me.log.exited > me.log.stop_line > oncoming.log.stop_line
