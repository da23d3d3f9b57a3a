"""Each command, one driver at a time, on a street with nothing else on it."""

import math

import pytest
from engine.streets import Street, site, two_phases
from pytest import approx

import texsim

MPH = 22 / 15
TWO_LANES = {"lanes": ["LT", "TR"], "length": 1000}


def told(*messages, signal=None, **legs):
    street = Street(site(signal=signal, extra={"messages": list(messages)}, **legs))
    return street, street.send("NBT", lane=0)


def on_nb(command, **keys):
    return {"command": command, "approach": "NB"} | keys


def to_line(me):
    return me.lane.end - me.x


def test_a_speed_holds_in_the_stretch_and_ends_after_it():
    street, me = told(on_nb("speed", speed=15, stretch=[500, 200]))
    speeds = {round(to_line(me), -1): me.speed for _ in street.steps(30) if me.stage == 0}
    assert speeds[520] == approx(30 * MPH)
    assert speeds[230] == approx(15 * MPH, abs=0.5)
    assert speeds[20] > speeds[200] + 5 * MPH


def test_a_driver_can_be_told_to_go_faster_than_they_wanted():
    street, me = told(on_nb("speed", speed=40), NB=TWO_LANES)
    assert max(me.speed for _ in street.steps(16)) == approx(40 * MPH, abs=1)


def test_the_hard_form_reaches_the_speed_sooner_and_does_not_overshoot():
    def reached(command):
        street, me = told(on_nb(command, speed=10, start=2))
        speeds = [me.speed for _ in street.steps(14)]
        assert min(speeds) > 9 * MPH
        return sum(speed > 11 * MPH for speed in speeds)

    assert reached("speed-hard") < 0.8 * reached("speed")


def test_a_driver_responds_after_their_reaction_time_and_a_vehicle_at_once():
    def first_braking(**keys):
        street, me = told({"command": "brake", "start": 2} | keys)
        return next(time for time in street.steps(9) if me.acceleration < 0)

    assert first_braking(type="direct") == approx(2.1, abs=0.11)
    assert first_braking(type="in-vehicle") == approx(3.1, abs=0.11)
    assert first_braking(type="direct", response={"mean": 2.5}) == approx(4.6, abs=0.11)


def test_a_crash_stop_takes_the_deceleration_asked_for_and_ends_with_the_message():
    street, me = told(on_nb("crash", type="direct", start=2, duration=10, deceleration=100))
    street.until(2)
    before = me.odometer
    street.until(11)
    assert me.odometer - before == approx(44**2 / (2 * 100), abs=0.5)
    street.until(60)
    assert me.log.exited < 60


def test_a_driver_stops_at_a_position_until_the_message_ends():
    street, me = told(on_nb("stop-at", at=200, duration=40))
    street.until(39)
    assert (me.speed, to_line(me)) == (0, approx(200, abs=3.5))
    street.until(70)
    assert me.log.exited < 70


def test_a_driver_stops_at_the_line_even_on_green():
    street, me = told(on_nb("stop-at-line", duration=25), signal=two_phases(green=60))
    street.until(24)
    assert me.speed == 0 and 0 < to_line(me) < 30
    street.until(35)
    assert 25 < me.log.stop_line < 32


@pytest.mark.parametrize(
    ("command", "crosses"), [("run-red", True), ("go", True), ("speed", False)]
)
def test_only_two_commands_take_a_driver_through_a_red(command, crosses):
    extra = {"speed": 30} if command == "speed" else {}
    street, me = told(on_nb(command, **extra), signal=two_phases(green=2, red=30))
    street.until(30)
    assert (me.log.stop_line < 15) == me.log.ran_red == crosses


def test_a_distracted_driver_keeps_their_speed_through_a_red():
    street, me = told(on_nb("distract", start=1), signal=two_phases(green=2, red=30))
    assert min(me.speed for _ in street.steps(15)) == approx(44)
    assert me.log.ran_red


def test_a_lane_change_coexists_with_a_speed():
    street, me = told(on_nb("change-right"), on_nb("speed", speed=20), NB=TWO_LANES)
    street.until(15)
    assert (me.lane.number, me.log.lane_changes, me.speed) == (1, 1, approx(20 * MPH, abs=0.5))


def test_the_command_of_higher_priority_prevails_whichever_came_last():
    street, me = told(on_nb("brake", duration=20), on_nb("speed", speed=40, start=2))
    street.until(15)
    assert me.speed == 0


def test_a_message_for_one_vehicle_or_lane_leaves_the_others_alone():
    for keys in ({"vehicle": 1}, {"lanes": [1]}):
        street, me = told(on_nb("speed", speed=15, **keys), NB=TWO_LANES)
        other = street.send("NBT", lane=1)
        street.until(12)
        assert (me.speed, other.speed) == (approx(15 * MPH, abs=0.5), approx(44))


def special(**keys):
    vehicles = [{"name": "Bus 7", "time": 5, "movement": "NBT", "vehicle_class": "bus"} | keys]
    return {"special_vehicles": vehicles}


def scripted(**keys):
    street = Street(site(**keys))
    street.run.open = True
    street.until(5.1)
    return street, street.run.vehicles[0]


@pytest.mark.parametrize("place", [{}, {"movement": "NBT"}, {"exit": "SB"}])
def test_a_special_vehicle_dwells_at_its_stop(place):
    street, bus = scripted(extra=special(stop={"at": 30, "dwell": 20} | place))
    standing = [bus.odometer for _ in street.steps(80) if bus.speed == 0]
    assert len(standing) == approx(200, abs=5)
    path = bus.taken[0]
    along = {"movement": 630, "exit": 630 + path.length}.get(next(iter(place), None), 570)
    assert standing[0] == approx(along, abs=4)
    assert not math.isnan(bus.log.exited)


def test_a_message_finds_a_special_vehicle_by_name():
    message = {"type": "direct", "command": "speed", "speed": 10, "vehicle": "Bus 7"}
    street, bus = scripted(extra=special() | {"messages": [message]})
    street.until(20)
    assert bus.speed == approx(10 * MPH, abs=0.5)


@pytest.mark.parametrize(
    ("extra", "words"),
    [
        ({"messages": [{"command": "brake"}]}, "messages.1: names no place"),
        ({"messages": [on_nb("speed")]}, "messages.1.speed: is missing"),
        ({"messages": [on_nb("brake", at=5)]}, '"brake" takes no at'),
        ({"messages": [on_nb("go", lanes=[3])]}, "there is no lane 3"),
        ({"messages": [on_nb("go", vehicle="Bus")]}, "no special vehicle has that name"),
        ({"incidents": [{"exit": "NB", "at": 900, "start": 0, "duration": 9}]}, "400 ft long"),
        (special(movement="NBX"), 'there is no movement "NBX"'),
        (special(vehicle_class="buss"), 'Did you mean "bus"'),
        (special(stop={"exit": "EB", "at": 5, "dwell": 5}), "is not on the way of NBT"),
    ],
)
def test_a_script_that_cannot_be_played_is_refused(extra, words):
    with pytest.raises(texsim.ScenarioError, match=words):
        site(extra=extra)


def test_a_sign_at_one_point_reaches_whoever_passes_it():
    street, me = told(on_nb("change-right", stretch=[800, 800]), NB=TWO_LANES)
    street.until(15)
    assert me.lane.number == 1


def test_a_bus_stops_at_the_curb():
    street, bus = scripted(extra=special(stop={"at": 300, "dwell": 20}), NB=TWO_LANES)
    assert {bus.lane.number for _ in street.steps(40) if bus.speed == 0} == {1}
