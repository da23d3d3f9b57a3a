"""Causes of crashes, what follows one, and the vehicles that others give way to."""

import math
from collections import Counter

import pytest
from engine.random_incidents import incident_faults, with_incidents
from engine.streets import LEGS, SEMITRAILER, Street, site, two_phases
from pytest import approx

from texsim.runs import Run, simulate
from texsim.simulation.recording import run_record as recording

BUSY = {"volume": {"T": 400}, "heavy": 0}
WIDE = {"lanes": ["LT", "TR"], "volume": {"L": 50, "T": 700, "R": 50}, "heavy": 0}
MINOR = {"control": "stop", "volume": {"T": 100, "R": 60}, "heavy": 0}
YIELDING = MINOR | {"control": "yield"}
CORNERS = [{"point": [x, y]} for x in (-24, 24) for y in (-24, 24)]
SETTINGS = {
    "run_red": ("crossing", {"signal": two_phases(20)} | dict.fromkeys(LEGS, BUSY)),
    "run_stop": ("crossing", {"NB": MINOR, "SB": MINOR, "EB": BUSY, "WB": BUSY}),
    "distraction": ("rear_end", {"signal": two_phases(20)} | dict.fromkeys(LEGS, BUSY)),
    "misjudge_gap": ("crossing", {"NB": MINOR, "SB": MINOR, "EB": BUSY, "WB": BUSY}),
    "blind_spot": ("side_swipe", {"signal": two_phases(20), "NB": WIDE | {"length": 1500}}),
    "ignore_obstruction": ("crossing", {"NB": YIELDING, "SB": YIELDING, "EB": BUSY, "WB": BUSY}),
}


def crashes(cause, rate):
    extra = {"hazards": {cause: rate}, "crashes": {"clearance": 0}}
    extra |= {"obstructions": CORNERS} if cause == "ignore_obstruction" else {}
    return simulate(site(step=0.25, duration=1500, extra=extra, **SETTINGS[cause][1]), 1, 1).crashes


@pytest.mark.parametrize("cause", SETTINGS)
def test_each_cause_gives_its_kind_of_crash_more_often_at_a_higher_rate(cause):
    none, some, many = (crashes(cause, rate) for rate in (0, 15, 100))
    assert not none and len(some) < len(many)
    assert {crash.cause for crash in some + many} <= {cause, "secondary"}
    assert Counter(crash.kind for crash in many).most_common(1)[0][0] == SETTINGS[cause][0]


def collision(clearance, **legs):
    """Two large cars at 30 mph, each told to go whatever happens, meet at a right angle."""
    orders = [{"type": "direct", "command": "go", "vehicle": number} for number in (1, 2)]
    aftermath = {"clearance": clearance, "patience": 30, "patience_sd": 0}
    street = Street(site(extra={"messages": orders, "crashes": aftermath}, **legs))
    pair = street.send("NBT"), street.send("EBT")
    street.until(20)
    return street, pair


def test_a_crash_is_logged_once_with_its_place_angle_speeds_and_delta_v():
    street, _ = collision(60)
    (crash,) = recording.crashes(street.world)
    assert (crash.vehicles, crash.kind, crash.cause) == ((1, 2), "crossing", "commanded")
    assert (crash.x, crash.y) == (approx(6, abs=4), approx(-6, abs=4))
    assert (crash.angle, crash.speeds, crash.major) == (approx(90), approx((44, 44)), True)
    # Equal masses share the closing speed equally.
    assert crash.delta_v == approx((44 / math.sqrt(2),) * 2)


def test_wrecks_stop_within_feet_and_stay_until_they_are_cleared():
    street, pair = collision(60)
    (crash,) = recording.crashes(street.world)
    assert [me.odometer - 44 * crash.time for me in pair] == approx([3, 3], abs=1)
    waiting = street.send("NBT")
    street.until(50)
    assert waiting.speed == 0 and waiting.overrides.blocked_by
    street.until(120)
    assert [me.log.exited for me in pair] == approx([crash.time + 60] * 2, abs=0.2)
    assert crash.time + 60 < waiting.log.exited < 120


def test_others_slow_past_a_wreck_or_run_out_of_patience_and_turn_away():
    street, _ = collision("never")
    passing, blocked = street.send("WBR"), street.send("SBL")
    assert min(passing.speed for _ in street.steps(16)) < 0.4 * 44
    street.until(300)
    assert passing.log.exited < 100 and passing.movement == passing.intended
    assert 70 < blocked.log.exited < 300 and blocked.movement != blocked.intended
    assert len(street.world.crashes.contacts) == 1


def test_a_driver_with_time_to_react_avoids_one_who_runs_the_red():
    signal = two_phases(green=60)
    order = {"type": "direct", "command": "run-red", "vehicle": 1}
    street = Street(site(signal=signal, extra={"messages": [order]}))
    runner = street.send("EBT", kind=SEMITRAILER, speed_factor=0.25)
    # Unchecked, the car would reach the crossing 7 s after the truck, which takes 8 s to pass.
    street.until(600 / 11 + 7 - 600 / 44)
    other = street.send("NBT")
    hardest = min(other.acceleration for _ in street.steps(40))
    assert runner.log.ran_red and not street.world.crashes.contacts
    assert -other.max_braking <= hardest < -2


@pytest.mark.parametrize("seed", range(6))
def test_nobody_who_goes_round_an_incident_is_left_across_both_lanes(seed):
    incident = {"approach": "NB", "lane": 2, "at": 600, "start": 30, "duration": 400}
    leg = {"lanes": ["T", "T"], "length": 1500, "speed_limit": 45, "volume": {"T": 1000}}
    run = Run(site(step=0.25, extra={"incidents": [incident]}, NB=leg | {"heavy": 10}), seed, 1)
    run.advance_to(run.steps_to(420))
    assert sum(300 < me.log.stop_line < 420 for me in run.vehicles) > 15


def test_traffic_goes_round_an_incident_and_nobody_is_lost():
    incident = {"approach": "NB", "lane": 1, "at": 400, "start": 60, "duration": 300}
    leg = {"lanes": ["T", "T"], "length": 1200, "volume": {"T": 900}, "heavy": 0}
    record = simulate(site(duration=400, extra={"incidents": [incident]}, NB=leg), 1, 1)
    delays = sorted(trip.exited - trip.arrived - trip.free_time for trip in record.trips)
    assert delays[-1] > 250 and delays[-4] < 60
    assert not record.crashes


def with_ambulance(signal, **keys):
    ambulance = {"time": 20, "every": 130, "movement": "EBT", "vehicle_class": "ambulance"}
    legs = dict.fromkeys(LEGS, WIDE | {"volume": {"T": 300}})
    run = Run(site(signal=signal, extra={"special_vehicles": [ambulance | keys]}, **legs), 1, 1)
    run.advance_to(run.steps_to(700))
    assert not run.world.crashes.contacts
    return run, [me for me in run.vehicles if me.vehicle_type.index > 11 and me.log.exited < 700]


def mean_time(vehicles):
    return sum(me.log.exited - me.log.arrived for me in vehicles) / len(vehicles)


def test_preemption_clears_the_way_for_an_emergency_vehicle():
    signal = two_phases(green=60)
    _, alone = with_ambulance(signal)
    call = {"approaches": ["EB"], "dwell_phases": [2], "min_green": 5}
    _, helped = with_ambulance(signal | {"preempts": {1: call}})
    _, bus = with_ambulance(signal, vehicle_class="bus")
    assert mean_time(helped) < mean_time(alone) < mean_time(bus)


@pytest.mark.parametrize("kind", ["ambulance", "tram"])
def test_traffic_on_green_stops_for_a_vehicle_with_priority(kind):
    urgent = [{"time": 0, "movement": "EBT", "vehicle_class": kind}]
    street = Street(site(signal=two_phases(green=60), extra={"special_vehicles": urgent}))
    street.run.open = True
    street.until(1)
    car = street.send("NBT")
    street.until(60)
    assert street.run.vehicles[0].log.stop_line < car.log.stop_line
    assert car.log.stop_line > 16 and not street.world.crashes.contacts


def test_drivers_move_over_for_an_emergency_vehicle():
    urgent = [{"time": 4, "movement": "NBT", "emergency": True, "speed": 50, "lane": 1}]
    leg = {"lanes": ["T", "T"], "length": 1500}
    street = Street(site(extra={"special_vehicles": urgent}, NB=leg))
    street.run.open = True
    car = street.send("NBT", lane=0)
    street.until(70)
    assert car.log.lane == 1 and street.run.vehicles[1].log.exited < car.log.exited


def test_bicycles_and_trams_keep_to_their_own_lanes():
    lanes = [{"turns": "T", "users": "rail"}, {"turns": "TR"}]
    lanes.append({"turns": "T", "users": "bicycle", "width": 5})
    exits = [{"users": "rail"}, {}, {"users": "bicycle", "width": 5}]
    leg = {"lanes": lanes, "volume": {"T": 300}, "mix": {"large_car": 70, "bicycle": 25, "tram": 5}}
    place = site(signal=two_phases(), NB=leg, SB={"exit_lanes": exits}, EB=BUSY)
    record = simulate(place, 1, 1)
    used = {
        (place.vehicle_classes[trip.vehicle_class].name, trip.lane)
        for trip in record.trips
        if place.movements[trip.movement].name == "NBT"
    }
    assert used == {("tram", 0), ("large_car", 1), ("bicycle", 2)} and not record.crashes


def test_asking_for_the_script_player_changes_nobody_s_trip():
    place = site(duration=300, signal=two_phases(), **dict.fromkeys(LEGS, WIDE))
    run = Run(place, 1, 1)
    run.advance_to(500)
    assert run.script_player
    run.advance_to(3000)
    assert repr(run.finish().trips) == repr(simulate(place, 1, 1).trips)


@pytest.mark.parametrize("seed", range(6))
def test_random_incidents_lose_nobody_and_every_crash_has_a_cause(no_remedies, seed):
    assert incident_faults(with_incidents(seed, 120, harmless=seed % 3 == 0), seed, 20) == []
