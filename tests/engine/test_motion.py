import math

import pytest
from engine.streets import Street, site
from pytest import approx

from texsim.engine.following.blend import following_distance
from texsim.engine.following.ghr import ghr_sensitivity
from texsim.engine.motion.firm_stop import stopping_distance
from texsim.engine.motion.kinematics import after
from texsim.engine.motion.safety_bound import emergency_distance


def cruising(speed):
    street = Street(site("texas"))
    me = street.send("NBT")
    me.speed = speed
    return street, me


def test_a_step_follows_the_cubic():
    assert after(30.0, 2.0, -3.0, 20.0, 0.5) == approx((15.1875, 30.625, 0.5))


def test_a_vehicle_stops_within_the_step_and_does_not_reverse():
    # 2 ft/s at 8 ft/s² is over after 0.25 s and v²/2a.
    assert after(2.0, -8.0, 0.0, 20.0, 1.0) == approx((0.25, 0.0, 0.0))


def test_braking_levels_off_at_the_vehicles_limit():
    _, speed, acceleration = after(50.0, 0.0, -15.0, 7.5, 1.0)
    assert (speed, acceleration) == approx((50.0 - 7.5 * 0.25 - 7.5 * 0.5, -7.5))


@pytest.mark.parametrize(("speed", "acceleration"), [(60, 0), (60, 8), (10, 5), (3, -10), (0, 6)])
def test_the_emergency_distance_is_what_small_steps_give(speed, acceleration):
    expected = emergency_distance(float(speed), float(acceleration), 21.0)
    total, state = 0.0, (float(speed), float(acceleration))
    for _ in range(6000):
        moved, *state = after(*state, -15.0, 21.0, 0.001)
        total += moved
    assert total == approx(expected, abs=1e-3)


def test_a_stop_from_cruising_speed_takes_the_triangular_distance():
    _, me = cruising(44.0)
    assert stopping_distance(me, 16.0) == approx(4 * 44.0**2 / (3 * 16.0))


def test_the_following_distance_grows_with_the_square_of_the_closing_speed():
    _, me = cruising(44.0)
    assert following_distance(me, 44.0) == approx(1.7 * 44)
    assert following_distance(me, 40.0) == approx(1.7 * 40 + 4 * 4**2)


def test_ghr_takes_the_originals_constants():
    street, me = cruising(44.0)
    expected = 4000 * 44**0.8 * -10 / 60**2.8
    assert -10.0 * ghr_sensitivity(me.speed, 60.0, street.world.behavior) == approx(expected)


@pytest.mark.parametrize("profile", ["field", "texas"])
@pytest.mark.parametrize("step", [0.05, 0.5, 1.0])
def test_a_lone_car_with_priority_keeps_its_speed_and_has_exact_times(profile, step):
    street = Street(site(profile, step, EB={"control": "stop"}, WB={"control": "stop"}))
    me = street.send("NBT")
    street.until(60)
    assert me.log.stop_line == approx(600 / 44)
    assert me.log.exited == approx((600 + me.taken[0].length + 400) / 44)


def test_a_lone_car_stops_at_a_sign_and_accelerates_in_a_triangle():
    street = Street(site("texas", NB={"control": "stop"}))
    me = street.send("NBT")
    trace = [(me.x, me.speed, me.acceleration, me.stage) for _ in street.steps(40)]
    standing = [x for x, speed, _, stage in trace if speed == 0.0 and stage == 0]
    assert standing and all(me.taken[0].source.wait_line - 3 < x < 600 for x in standing)
    # The driver's own peak, 1.7 D (3.2 + 0.08 u), is below the car's.
    peak = max(acceleration for _, _, acceleration, _ in trace)
    assert 0.7 * 11.42 < peak <= 11.42
    assert max(speed for _, speed, _, _ in trace) < 45.0
    assert not math.isnan(me.log.exited)


def test_a_turn_is_taken_at_the_speed_that_its_radius_allows():
    street = Street(site("texas", EB={"control": "stop"}, WB={"control": "stop"}))
    me = street.send("NBR")
    slowest = min(me.speed for _ in street.steps(25))
    # M² = 15 R f on a radius of 31 ft, where f is 0.346, gives 12.7 mph.
    assert slowest * 15 / 22 == approx(12.7, abs=1.0)
