"""Following a leader. benchmarks/rules_off.py checks that each test fails without its rule."""

from engine.staging import COMFORTABLE, MINOR, PROFILES, first, hardest_braking, move, put, watch
from engine.streets import Street, site, two_phases
from pytest import approx

LONG = {"length": 3000}


@PROFILES
def test_a_driver_who_catches_up_slows_gently_and_keeps_a_time_gap(profile):
    street = Street(site(profile, NB=LONG, **MINOR))
    leader, me = put(street, "NBT", 2600, speed_factor=0.7), put(street, "NBT", 2850)
    _, track = watch(street, 50, leader, me)
    assert me.speed == approx(leader.speed, rel=0.1)
    assert hardest_braking(track) < COMFORTABLE / 2
    # Less than a reaction time would be tailgating; beyond 5 s nobody is following.
    assert me.reaction < (leader.x - leader.length - me.x) / me.speed < 5


def test_a_closing_driver_brakes_by_the_ghr_equation():
    street = Street(site("texas", NB=LONG, **MINOR))
    leader, me = put(street, "NBT", 2000, speed_factor=36 / 44), put(street, "NBT", 2500)
    gap, speed, acceleration, tick = 85.0, 44.0, 0.0, 0.001
    move(me, leader.lane.end - leader.x + leader.length + 3 + gap, speed)
    watch(street, 2, me)
    # The TEXAS Model's constants, and its lag of a second in reaching the acceleration.
    for _ in range(2000):
        acceleration += (4000 * speed**0.8 * (36 - speed) / gap**2.8 - acceleration) * tick
        speed += acceleration * tick
        gap += (36 - speed) * tick
    assert 44 - me.speed == approx(44 - speed, rel=0.05)


def test_a_driver_plans_one_stop_behind_a_leader_who_is_stopping():
    street = Street(site("texas", signal=two_phases()))
    leader, me = put(street, "EBT", 300), put(street, "EBT", 400)
    ahead, behind = watch(street, 20, leader, me)
    halts = [first(track, lambda state: state.speed == 0).time for track in (ahead, behind)]
    assert hardest_braking(behind) < min(hardest_braking(ahead), COMFORTABLE)
    assert leader.x - leader.length - me.x == approx(3, abs=0.5)
    # One stop, soon after the leader's: no long crawl, and no moving up afterwards.
    assert halts[0] < halts[1] < halts[0] + 4
    assert all(state.speed == 0 for state in behind if state.time > halts[1])
