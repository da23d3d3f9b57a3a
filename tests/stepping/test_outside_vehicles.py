"""Vehicles that are driven from outside: by `place`, by BSMs, and by a scenario's speeds."""

import math

import pytest
from connected.air import advance, listen, values
from pytest import approx
from stepping.test_simulation import SHORT, empty

import texsim
from texsim import Message, Simulation
from texsim.live.listener import Listener

MPH = 22 / 15


def state(simulation, number):
    return next((car for car in simulation.vehicles() if car.number == number), None)


def test_it_goes_on_as_it_was_placed_and_traffic_queues_behind_it_until_it_is_released():
    simulation = Simulation(texsim.load("yield", ["run.warmup=0", "run.duration=150"]))
    ego = simulation.place(approach="EB", lane=1, to_stop_line=400, speed=30, acceleration=-8)
    simulation.advance(100)
    cars = {car.number: car for car in simulation.vehicles()}
    assert cars[ego].to_stop_line == approx(400 - 44**2 / 16, abs=0.1)
    [behind] = (car for car in cars.values() if car.leader == ego)
    assert behind.speed == 0 and 1 < behind.gap < 25
    assert sum(car.speed == 0 and car.approach == "EB" for car in cars.values()) > 3
    simulation.release(ego)
    results = simulation.finish().to_dict()
    assert results["intersection"]["crashes"]["mean"] == 0
    assert results["intersection"]["unfinished"]["mean"] == 0


def recorded_trip(scenario, movement):
    simulation = Simulation(scenario)
    number, states = simulation.add_vehicle(movement), []
    while True:
        simulation.step()
        if (car := state(simulation, number)) is None:
            return states
        states.append(car)


@pytest.mark.parametrize(
    ("name", "movement"),
    [
        ("eight-phase", "EBL"),
        ("two-way-stop", "SBR"),
        ("diamond", "NBLT"),
        ("left-hand", "EBR"),
        ("two-lane-roundabout", "NBL"),
        ("slip-lanes", "WBR"),
    ],
)
def test_it_follows_a_recorded_trip_through_a_turn_that_nobody_told_of(name, movement):
    scenario = empty(name, "run.warmup=0")
    trip, simulation, ego, errors = (
        recorded_trip(scenario, movement),
        Simulation(scenario),
        None,
        [],
    )
    for car in trip[:-1]:
        simulation.step()
        keys = ("x", "y", "heading", "speed", "acceleration")
        ego = simulation.place(ego, **{key: getattr(car, key) for key in keys})
        placed = state(simulation, ego)
        errors.append(math.dist((placed.x, placed.y), (car.x, car.y)))
    assert placed.movement == movement
    # It keeps to centrelines, so it is up to half a lane off in a lane change.
    assert max(errors) < 8 and sorted(errors)[len(errors) // 2] < 0.1
    assert simulation.finish().to_dict()["vehicles"]["exited"] == 1


def test_it_goes_through_a_red_and_a_crash_with_it_has_a_cause():
    simulation = Simulation(empty("two-phase", "run.warmup=0"))
    assert simulation.signals()["NBT"] == "red"
    for approach in ("NB", "EB"):
        simulation.place(approach=approach, lane=1, to_stop_line=100, speed=30)
    results = simulation.finish().to_dict()
    assert results["intersection"]["red_entries"]["mean"] > 0
    assert results["intersection"]["crashes"]["mean"] == 1
    assert results["crash_causes"]["commanded"]["mean"] == 1


def test_one_that_stands_just_over_the_line_on_red_does_not_hold_up_the_green():
    simulation = Simulation(texsim.load("two-phase", [*SHORT, "run.warmup=0"]))
    ego = simulation.place(approach="NB", lane=1, to_stop_line=8, speed=10 / MPH, acceleration=-5)
    simulation.advance(100)
    assert state(simulation, ego).to_stop_line is None
    simulation.release(ego)
    results = simulation.finish().to_dict()
    assert results["approaches"]["EB"]["control_delay"]["mean"] < 20
    assert results["intersection"]["crashes"]["mean"] == 0


def test_it_calls_its_phase_and_a_side_street_driver_waits_for_it():
    signal = Simulation(empty("eight-phase"))
    signal.place(approach="NB", lane=2, to_stop_line=5, speed=0)
    signal.advance(25)
    assert signal.signals()["NBT"] == "protected"

    def crossing_time(with_ego):
        simulation = Simulation(empty("two-way-stop"))
        waiting = simulation.place(approach="NB", lane=1, to_stop_line=2, speed=0)
        simulation.release(waiting)
        if with_ego:
            simulation.place(approach="EB", lane=2, to_stop_line=300, speed=30)
        while state(simulation, waiting).y < -20:
            simulation.step()
        return simulation.time

    # The outside vehicle reaches its stop line at 6.8 s, and is clear of the other at 8 s.
    assert crossing_time(False) < 6.8 and crossing_time(True) > 8


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"x": 500, "y": 500, "heading": 0}, "lane of an approach"),
        ({"x": -300, "y": -6, "heading": 270}, "facing along"),
        ({"approach": "EB", "lane": 1, "to_stop_line": 305}, "Vehicle 1 is there"),
        ({"approach": "EB", "lane": 4, "to_stop_line": 10}, "from 1 to 1"),
        ({"approach": "EB", "lane": 1, "to_stop_line": 9, "movement": "NBL"}, "approach of NBL"),
        ({"x": math.nan, "y": 0, "heading": 0}, "x: nan"),
        ({"vehicle": 1, "x": 0, "y": -300, "heading": 0}, "cannot be there"),
        ({}, "needs a place"),
    ],
)
def test_a_place_that_cannot_be_taken_is_refused_and_changes_nothing(keys, words):
    simulation = Simulation(texsim.load("yield"))
    simulation.place(approach="EB", lane=1, to_stop_line=300, speed=10)
    before = simulation.vehicles()
    with pytest.raises(ValueError, match=words):
        simulation.place(speed=20, **keys)
    assert simulation.vehicles() == before


def test_bsms_from_outside_stop_the_traffic_and_those_that_are_not_used_are_counted():
    """They are those of another run's vehicle, which stalls on the approach."""
    stall = "special_vehicles=[{time=0, movement='EBT', stop={at=200, dwell=100}}]"
    source, sent = listen("yield", stall, "approaches.EB.volume={}")
    advance(source, 90)
    bsms = [(t, v) for t, v in values(sent, "BSM") if v["coreData"]["id"] == "00000001"]
    run, heard = listen("yield")
    listener = Listener(run.broadcast, print)
    for time, value in bsms[20:]:
        advance(run, time)
        listener.take(Message("BSM", {"coreData": value["coreData"] | {"id": "0000abcd"}}).data)
    standing = [me for me in run.world.roads[0].lanes[0].vehicles if me.speed == 0]
    assert standing[0].x == approx(source.vehicles[0].x, abs=1) and len(standing) > 2
    ids = {value["coreData"]["id"] for _, value in values(heard[-60:], "BSM")}
    assert "0000abcd" in ids and f"{standing[0].number:08x}" not in ids
    assert listener.account() is None

    core = bsms[-1][1]["coreData"]
    own = Message("BSM", {"coreData": core}).data
    assert listener.may_send("BSM", own)
    astray = Message("BSM", {"coreData": core | {"lat": core["lat"] + 9000}}).data
    for data in (b"", b"junk", run.broadcast.map.data, own, astray):
        listener.take(data)
    assert list(listener.unused.values()) == [2, 1, 1, 1]
    assert f"Of {len(bsms) - 15} datagrams, 5 went unused: 2 held no J2735" in listener.account()
    # In the silence that follows, a simulated driver takes it away.
    advance(run, 130)
    assert standing[0].log.exited < 130 and not run.world.crashes.contacts


def test_the_ready_scenario_stops_traffic_with_an_interval_that_excludes_zero():
    designs, overrides = ["yield", "outside-vehicle"], ["run.duration=1800"]
    study = texsim.compare(designs, measure="EBR.stops", runs=6, overrides=overrides, jobs=1)
    assert study.to_dict()["tables"]["verdicts"][1]["verdict"] == "higher"


def test_speeds_out_of_order_are_refused():
    with pytest.raises(texsim.ScenarioError, match=r"special_vehicles\.1\.speeds\.2\.time"):
        texsim.load("outside-vehicle", ["special_vehicles.1.speeds.2.time=0"])
