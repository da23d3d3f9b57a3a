"""Who goes and who slows. benchmarks/rules_off.py checks that each test fails without its rule."""

import pytest
from engine.staging import (
    COMFORTABLE,
    MINOR,
    PROFILES,
    first,
    hardest_braking,
    move,
    put,
    slowest,
    watch,
)
from engine.streets import Street, site, two_phases
from pytest import approx

from texsim.engine.intersection.crosswalks import Pedestrian
from texsim.engine.intersection.grants import grant
from texsim.engine.vehicle import RightOfWay

SPORTS_CAR, AGGRESSIVE, SLOW = 0, 0, 2
MPH = 22 / 15


def facing_a_lag(profile, lag):
    """A driver who has long stood at a stop sign, and a car with priority `lag` s away."""
    street = Street(site(profile, NB={"length": 1000, "speed_limit": 20}, **MINOR))
    major, minor = put(street, "NBT", 500), put(street, "EBT", 1, speed=0.0)
    minor.detained = True
    for _ in street.steps(6):
        move(major, lag * major.desired_speed, major.desired_speed)
    minor.detained = False
    return street, minor, major


@PROFILES
def test_a_driver_at_a_stop_sign_rejects_a_short_lag(profile):
    # The HCM's critical gap for crossing a two-lane road is 6.5 s.
    street, minor, major = facing_a_lag(profile, 3.5)
    _, track = watch(street, 15, minor, major)
    assert slowest(track) == approx(20 * MPH)
    assert minor.log.stop_line > major.log.stop_line - 1


@PROFILES
def test_a_driver_at_a_stop_sign_accepts_a_long_lag(profile):
    street, minor, major = facing_a_lag(profile, 12)
    crossing, track = watch(street, 15, minor, major)
    assert first(crossing, lambda state: state.to_line < -40).time < major.log.stop_line
    assert slowest(track) == approx(20 * MPH)


def shortest_lag_accepted(lead_margin):
    behavior = {"behavior": {"profile": "texas", "lead_margin": lead_margin}}
    street = Street(site(extra=behavior, NB={"speed_limit": 20}, **MINOR))
    major, minor = put(street, "NBT", 150), put(street, "EBT", 1, speed=0.0)
    lag = 5.0
    for _ in street.steps(45):
        if minor.right_of_way is not None:
            return lag
        lag += 0.02
        move(major, lag * major.desired_speed, major.desired_speed)
    raise AssertionError("no lag was accepted")


def test_judgement_error_makes_a_distant_vehicle_need_a_wider_margin():
    # Half of ERRJUD, reaction * (t - 5) / 7, goes before the other's arrival at t. So with a
    # reaction of 1 s, each second more of margin takes 14/13 s more of lag.
    assert shortest_lag_accepted(5) - shortest_lag_accepted(2) == approx(3 * 14 / 13, abs=0.05)


def hold_right_in_order(*vehicles):
    """As when a green begins while the last driver of the one before has yet to clear."""
    earlier = []
    for me in vehicles:
        mine = RightOfWay(me, me.path, me.lane.road.junction)
        grant(mine, list(earlier), [], True)
        earlier.append(mine)


@PROFILES
@pytest.mark.parametrize("movement", ["EBT", "WBT"])
def test_the_second_of_two_holders_slows_early_and_gently_and_does_not_stop(profile, movement):
    street = Street(site(profile))
    ahead, me = put(street, "NBT", 300), put(street, movement, 290)
    hold_right_in_order(ahead, me)
    move(ahead, 300, 44.0)
    theirs, mine = watch(street, 12, ahead, me)
    assert slowest(theirs) == approx(44)
    # Losing a second or so in 300 ft takes about 2 ft/s². An emergency stop would begin at 100 ft.
    assert first(mine, lambda state: state.acceleration < -0.2).to_line > 200
    assert hardest_braking(mine) < COMFORTABLE / 2
    assert slowest(mine) > 22


@PROFILES
def test_the_first_of_two_holders_hurries_when_the_other_must_slow_for_them(profile):
    def speed_across(awaited):
        street = Street(site(profile))
        me = put(street, "NBT", 10, speed=5.0, kind=SPORTS_CAR)
        hold_right_in_order(me, *([put(street, "EBT", 90)] if awaited else []))
        (track,) = watch(street, 6, me)
        return first(track, lambda state: state.to_line < -30).speed

    assert speed_across(awaited=True) > 1.03 * speed_across(awaited=False)


@pytest.mark.parametrize(
    ("time_to_line", "quantile", "stops"),
    [(2.5, 0.5, False), (4.0, 0.7, False), (4.0, 0.3, True), (5.5, 0.5, True)],
)
def test_at_yellow_a_driver_stops_by_their_place_on_the_curve(time_to_line, quantile, stops):
    # 10% of drivers stop from 2.5 s, half from 4 s, and 90% from 5.5 s.
    street = Street(site("field", signal=two_phases(green=6)))
    me = put(street, "NBT", 44 * (6 + time_to_line), yellow_quantile=quantile)
    (track,) = watch(street, 22, me)
    assert (track[-1].to_line > 0) == stops
    assert slowest(track) == (0 if stops else approx(44))


@PROFILES
def test_a_waiting_turner_sneaks_behind_the_last_opposing_driver_ahead_of_cross_traffic(profile):
    behavior = {"behavior": {"profile": profile, "pull_out": False}}
    fast = {"speed_limit": 55}
    street = Street(site(signal=two_phases(green=8), extra=behavior, SB=fast, NB=fast))
    opposing = put(street, "SBT", 300, yellow_quantile=0.999)
    me, cross = put(street, "NBL", 1, speed=0.0), put(street, "EBT", 1, speed=0.0)
    # The opposing driver is kept too near for a gap, and will be too near to stop.
    for _ in street.steps(7.8 - street.world.now):
        move(opposing, 3.5 * 55 * MPH, 55 * MPH)
    assert me.right_of_way is None
    street.until(8.2)
    assert me.right_of_way is not None
    tracks = watch(street, 16, opposing, me, cross)
    times = [first(track, lambda state: state.to_line < -25).time for track in tracks]
    assert times == sorted(times)


@pytest.mark.parametrize(("driver", "beats"), [(AGGRESSIVE, True), (SLOW, False)])
def test_only_a_quick_driver_turns_left_ahead_of_the_opposing_queue(driver, beats):
    legs = {leg: {"volume": {"T": 100}} for leg in ("EB", "WB")}
    street = Street(site("texas", signal=two_phases(green=6), **legs))
    me = put(street, "EBL", 1, speed=0.0, kind=SPORTS_CAR, driver=driver)
    opposing = put(street, "WBT", 1, speed=0.0)
    tracks = watch(street, 24, me, opposing)
    mine, theirs = [first(track, lambda state: state.to_line < -30).time for track in tracks]
    assert (mine < theirs) == beats


@PROFILES
def test_a_driver_waits_behind_the_line_while_the_exit_is_full(profile):
    incident = {"exit": "SB", "at": 25, "start": 0, "duration": 40}
    street = Street(site(profile, extra={"incidents": [incident]}, **MINOR))
    stalled = put(street, "NBT", 400)
    street.until(20)
    assert (stalled.stage, stalled.speed) == (1, 0)
    me = put(street, "NBT", 400)
    (track,) = watch(street, 19, me)
    assert track[-1].speed == 0 and track[-1].to_line > 0
    street.until(60)
    assert me.stage == 1


@PROFILES
def test_a_driver_with_priority_stops_for_a_pedestrian_in_the_way(profile):
    street = Street(site(profile, extra={"crosswalks": {"NB": {}}}, **MINOR))
    (crosswalk,) = street.world.crosswalks
    me = put(street, "NBT", 300)
    walker = Pedestrian(1, forward=True, speed=0.0)
    walker.along = crosswalk.length / 2
    crosswalk.walking.append(walker)
    (track,) = watch(street, 16, me)
    assert track[-1].speed == 0 and track[-1].to_line > -10
    crosswalk.walking.clear()
    street.until(30)
    assert me.stage == 1
