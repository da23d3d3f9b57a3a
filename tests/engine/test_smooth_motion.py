"""How a lone `field` driver turns, stops and starts, beside the field's medians."""

import math

import pytest
from engine.streets import SEMITRAILER, Street, site, two_phases
from pytest import approx

MINOR = {"EB": {"control": "stop"}, "WB": {"control": "stop"}}


def through_a_stop_sign(speed_limit, step=0.1):
    street = Street(
        site(step=step, NB={"control": "stop", "speed_limit": speed_limit, "length": 1000})
    )
    me = street.send("NBT")
    trace = [(time, me.speed, me.acceleration) for time in street.steps(50)]
    halt = next(index for index, (_, speed, _) in enumerate(trace) if speed < 1.0)
    return trace[: halt + 1], trace[halt:]


@pytest.mark.parametrize("step", [0.1, 0.5])
@pytest.mark.parametrize("speed_limit", [25, 40, 55])
def test_braking_is_level_and_eases_off_before_the_halt(speed_limit, step):
    stop, _ = through_a_stop_sign(speed_limit, step)
    halted = stop[-1][0]
    time, _, peak = min(stop, key=lambda row: row[2])
    assert 5.0 < -peak < 9.0 and halted - time >= 1.5
    a_second_before = next(speed for time, speed, _ in stop if time >= halted - 1.0 - 1e-6)
    assert a_second_before - stop[-1][1] <= 4.5


@pytest.mark.parametrize("speed_limit", [25, 40, 55])
def test_a_start_takes_as_long_as_in_the_field(speed_limit):
    _, start = through_a_stop_sign(speed_limit)
    moving, at_30 = (next(time for time, speed, _ in start if speed > level) for level in (1, 30))
    assert 5.0 < max(acceleration for _, _, acceleration in start) < 8.0
    assert 5.0 < at_30 - moving < 9.0


@pytest.mark.parametrize("turn", "LR")
@pytest.mark.parametrize("length", [150, 800])
def test_a_free_turn_is_taken_at_a_quarter_of_g_however_short_the_approach(turn, length):
    street = Street(site(NB={"speed_limit": 45, "length": length}, **MINOR))
    me = street.send("NB" + turn)
    speeds = [me.speed for _ in street.steps(40) if me.inside]
    middle = speeds[len(speeds) // 2]
    assert middle == approx(math.sqrt(0.25 * 32.2 * me.taken[0].radius), rel=0.08)


def stops_for_yellow(time_to_line, yellow, quantile, kind=3, **classes):
    street = Street(
        site(signal=two_phases(green=20, yellow=yellow), extra=classes, NB={"length": 880})
    )
    street.until(time_to_line)
    me = street.send("NBT", kind, yellow_quantile=quantile)
    street.until(40)
    return math.isnan(me.log.stop_line)


def test_a_bold_driver_goes_on_a_long_yellow_but_not_far_into_a_red():
    assert not stops_for_yellow(5.5, 6.0, 0.95)
    assert stops_for_yellow(5.5, 3.0, 0.95)
    assert stops_for_yellow(6.8, 3.5, 0.9999)


def test_trucks_stop_less_readily_and_a_class_can_have_its_own_curve():
    assert stops_for_yellow(4.3, 5.5, 0.5)
    assert not stops_for_yellow(
        4.3, 5.5, 0.5, SEMITRAILER, vehicle_classes={"diesel_semi_loaded": {"braking": 8}}
    )
    late = {"dilemma_zone": [4.0, 6.0]}
    assert not stops_for_yellow(4.3, 5.5, 0.5, driver_classes={"average": late})
    assert not stops_for_yellow(4.3, 5.5, 0.5, vehicle_classes={"large_car": late})
