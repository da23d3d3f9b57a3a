"""Who changes lane. benchmarks/rules_off.py checks that each test fails without its rule."""

import pytest
from engine.staging import COMFORTABLE, MINOR, PROFILES, first, hardest_braking, put, slowest, watch
from engine.streets import Street, site, two_phases
from pytest import approx

TWO_LANES = {"lanes": ["T", "TR"], "length": 1000}


@PROFILES
def test_a_driver_leaves_a_lane_that_closes_in_good_time(profile):
    lanes = ["T", {"turns": "T", "ends_after": 500, "bay": 200}]
    street = Street(site(profile, NB={"lanes": lanes, "length": 1000}, **MINOR))
    me = put(street, "NBT", 990, lane=1)
    assert me.lane.number == 1
    (track,) = watch(street, 14, me)
    assert first(track, lambda state: state.lane == 0).to_line > 600
    assert slowest(track) == approx(44)


def test_left_turners_share_two_bays():
    bay = {"turns": "L", "bay": 250}
    legs = {"EB": {"lanes": [bay, bay, "T"]}, "SB": {"exit_lanes": 2}, "NB": {"exit_lanes": 2}}
    street = Street(site("field", signal=two_phases(green=60), **legs))
    turners = [put(street, "EBL", 350 + 200 * place, lane=2) for place in range(2)]
    street.until(30)
    assert sorted(me.lane.number for me in turners) == [0, 1]


@PROFILES
@pytest.mark.parametrize("offset", [-10, 10])
def test_a_driver_needs_a_gap_to_change_lanes(profile, offset):
    street = Street(site(profile, NB=TWO_LANES, **MINOR))
    beside, me = put(street, "NBT", 600 + offset, lane=1), put(street, "NBR", 600, lane=0)
    theirs, mine = watch(street, 3, beside, me)
    assert {state.lane for state in mine} == {0}
    assert slowest(theirs) == approx(44)


@PROFILES
def test_a_driver_who_must_change_drops_back_behind_the_one_alongside(profile):
    street = Street(site(profile, NB=TWO_LANES, **MINOR))
    beside, me = put(street, "NBT", 395, lane=1), put(street, "NBR", 400, lane=0)
    theirs, mine = watch(street, 15, beside, me)
    change = first(mine, lambda state: state.lane == 1)
    assert change.speed > 15
    assert beside.log.stop_line < me.log.stop_line and me.movement == me.intended
    assert slowest(theirs) == approx(44)


@PROFILES
def test_a_driver_lets_in_one_whose_lane_is_about_to_end(profile):
    lanes = ["T", {"ends_after": 500}]
    street = Street(site(profile, NB={"lanes": lanes, "length": 1000}, **MINOR))
    me, merging = put(street, "NBT", 775, lane=0), put(street, "NBT", 735, lane=1)
    assert merging.lane.number == 1
    mine, theirs = watch(street, 30, me, merging)
    assert merging.log.stop_line < me.log.stop_line
    assert hardest_braking(mine) < COMFORTABLE
    assert slowest(theirs) > 22


@PROFILES
def test_a_driver_goes_round_a_stalled_vehicle_and_returns_for_their_turn(profile):
    incident = {"approach": "NB", "lane": 2, "at": 500, "start": 0, "duration": 300}
    street = Street(site(profile, extra={"incidents": [incident]}, NB=TWO_LANES, **MINOR))
    stalled = put(street, "NBT", 990, lane=1)
    street.until(20)
    me = put(street, "NBR", 990, lane=1)
    (track,) = watch(street, 35, me)
    assert stalled.speed == 0
    assert first(track, lambda state: state.to_line < 500).lane == 0
    assert slowest(track) > 0
    assert me.stage == 1 and me.movement == me.intended
