import math
import re
from pathlib import Path

import pytest
from connected.air import advance, listen, values

import texsim
from texsim import Message, RoadsideApplication, Simulation, VehicleApplication
from texsim.live.listener import Listener
from texsim.scenario.resolve.to_site import warnings_of

MANUAL = (Path(__file__).parents[2] / "docs" / "connected.md").read_text(encoding="utf-8")
RED_ENDS = 45.0
EMPTY = {"lanes": ["T"], "length": 1200, "volume": {"T": 0}}


def street(*vehicles, **connected):
    """Empty but for those vehicles. EB is red until 45 s, and then green for 20 s."""
    return {
        "run": {"warmup": 0, "duration": 90},
        "approaches": dict.fromkeys(("NB", "SB", "EB", "WB"), EMPTY),
        "signal": {
            "phases": {
                "2": {"protected": ["NBT", "SBT"], "green": 40, "yellow": 4, "red": 1},
                "4": {"protected": ["EBT", "WBT"], "green": 20, "yellow": 4, "red": 1},
            }
        },
        "special_vehicles": [{"movement": "EBT", **vehicle} for vehicle in vehicles],
        "connected": connected,
    }


def trip(scenario):
    """When the first vehicle crosses its stop line, and its least speed before that in ft/s."""
    simulation = Simulation(scenario)
    slowest = 99.0
    while simulation.time < 150:
        simulation.advance(0.5)
        for vehicle in simulation.vehicles()[:1]:
            if vehicle.approach is None:
                return simulation.time, slowest
            slowest = min(slowest, vehicle.speed * 22 / 15)
    raise AssertionError("It never crossed.")


def test_speed_advice_meets_the_green_without_a_stop():
    assert trip(street({"time": 8}))[1] == 0
    crossed, slowest = trip(street({"time": 8}, speed_advice={}))
    assert RED_ENDS < crossed < RED_ENDS + 6
    assert slowest > 15


@pytest.mark.parametrize("radio", [{"equipped": 0}, {"loss": 100}, {"range": 10}])
def test_an_application_that_hears_nothing_does_nothing(radio):
    assert trip(street({"time": 8}, speed_advice={}, **radio)) == trip(street({"time": 8}))


def test_a_warning_stops_a_driver_who_would_run_the_red():
    runner = {"time": 8, "run_red": {"duration": 25}}
    assert trip(street(runner))[0] < RED_ENDS
    assert trip(street(runner, red_light_warning={}))[0] > RED_ENDS
    assert trip(street(runner, red_light_warning={"enabled": False}))[0] < RED_ENDS


@pytest.mark.parametrize("latency", [0, 0.1, 0.35])
@pytest.mark.parametrize("replaces", [True, False])
def test_a_forged_green_defeats_the_warning(replaces, latency):
    runner, forgery = {"time": 8, "run_red": {"duration": 25}}, {"replaces": replaces}
    radio = {"latency": latency, "red_light_warning": {}}
    assert trip(street(runner, **radio, forged_spat=forgery))[0] < RED_ENDS


def test_the_ready_forgery_brings_back_entries_on_red_with_an_interval_that_excludes_zero():
    overrides = ["run.warmup=0", "run.duration=120", "hazards.run_red=60", "crashes.clearance=10"]
    designs = ["red-light-warning", "forged-spat"]
    study = texsim.compare(designs, measure="red_entries", runs=4, overrides=overrides, jobs=1)
    assert study.to_dict()["tables"]["verdicts"][1]["verdict"] == "higher"


def seen_ahead(*forged, silenced=()):
    """What a vehicle makes of its red, if the roadside unit also sends those messages."""
    seen = []

    class Forger(RoadsideApplication):
        def step(self):
            for kind in silenced:
                self.silence(kind)
            for make in forged:
                self.send(make(self))

    class Watcher(VehicleApplication):
        def step(self):
            seen.append(self.ahead)

    simulation = Simulation(street({"time": 1}))
    simulation.attach(Forger), simulation.attach(Watcher)
    simulation.advance(4.5)
    return seen[-1]


def bare_spat(group, state, intersection=1):
    states = [{"signalGroup": group, "state-time-speed": [{"eventState": state}]}]
    own = {"id": {"id": intersection}, "revision": 0, "status": "0" * 16, "states": states}
    return lambda _: Message("SPaT", {"intersections": [own]})


def moved_map(application):
    value = Message.decode(application.map.data).value
    value["intersections"][0]["refPoint"]["long"] += 1000
    return Message("MAP", value)


def test_ahead_comes_from_the_messages_that_were_heard_whoever_sent_them():
    true = seen_ahead()
    assert (true.signal, true.latest) == ("red", pytest.approx(RED_ENDS - 4.5))
    assert seen_ahead(bare_spat(4, 6))[-3:] == ("green", 0, math.inf)
    assert seen_ahead(bare_spat(4, 0)).signal is None
    assert seen_ahead(bare_spat(2, 6), bare_spat(4, 6, intersection=2)) == true
    assert seen_ahead(silenced=["SPaT"]).signal is None
    assert seen_ahead(silenced=["MAP"]) is None
    # At 30 degrees north, 0.0001 degrees of longitude is 31.7 ft.
    assert seen_ahead(moved_map).distance - true.distance == pytest.approx(31.7, abs=0.1)


def test_round_a_curve_a_driver_finds_the_stop_line_of_a_bay_that_is_still_far_off():
    seen = []

    class Watcher(VehicleApplication):
        def step(self):
            seen.append(self.ahead)

    scenario = street({"time": 0, "movement": "EBL"})
    bend = {"radius": 300, "angle": 70, "distance": 300}
    scenario["approaches"]["EB"] = EMPTY | {
        "lanes": [{"turns": "L", "bay": 100}, "T"],
        "curve": bend,
    }
    scenario["signal"]["phases"]["4"]["permitted"] = ["EBL"]
    simulation = Simulation(scenario)
    simulation.attach(Watcher)
    simulation.advance(3)
    for _ in range(15):
        simulation.advance(1)
        [car] = simulation.vehicles()
        assert seen[-1].distance == pytest.approx(car.to_stop_line, rel=0.03)


def test_a_driver_who_will_cross_on_yellow_is_not_warned():
    scenario = street({"time": 43})
    assert 65 < trip(scenario)[0] < 69
    assert trip(street({"time": 43}, red_light_warning={})) == trip(scenario)


@pytest.mark.parametrize(("time", "late"), [(5, RED_ENDS), (50, RED_ENDS + 70)])
def test_a_bus_gets_an_early_or_a_longer_green(time, late):
    bus = {"time": time, "vehicle_class": "bus"}
    assert trip(street(bus))[0] > late
    assert trip(street(bus, equipped=0, priority={}))[1] > 30


def test_an_ambulance_calls_the_preempt_that_serves_it_and_then_lets_it_go():
    scenario = street({"time": 5, "vehicle_class": "ambulance"}, priority={})
    scenario["signal"]["preempts"] = {"1": {"dwell_phases": [4], "min_green": 5}}
    run, heard = listen(scenario)
    advance(run, 60)
    flags = [value["intersections"][0]["status"][3] for _, value in values(heard, "SPaT")]
    assert re.fullmatch("0+1+0+", "".join(flags))
    kinds = [value["requests"][0]["request"]["requestType"] for _, value in values(heard, "SRM")]
    assert re.fullmatch("12+333", "".join(map(str, kinds)))
    answers = [value["status"][0]["sigStatus"][0]["status"] for _, value in values(heard, "SSM")]
    assert re.fullmatch("2+4+", "".join(map(str, answers)))


def srm(lane, vehicle=1, intersection=1):
    asked = {"id": {"id": intersection}, "requestID": 1, "requestType": 1}
    requestor = {"id": {"stationID": vehicle}, "type": {"role": 14}}
    package = {"request": asked | {"inBoundLane": {"lane": lane}}}
    return Message("SRM", {"second": 0, "requests": [package], "requestor": requestor}).data


def test_a_request_from_outside_is_served_until_it_has_overstayed():
    run, heard = listen(street())
    Listener(run.broadcast, print).take(srm(lane=3))
    advance(run, 100)
    answers = [
        (t, value["status"][0]["sigStatus"][0]["status"]) for t, value in values(heard, "SSM")
    ]
    # A minimum green of 5 s and a clearance of 5 s come first.
    assert answers == [(0, 2), (10, 4), (60.1, 6)]
    assert [green.phase for green in run.controller.greens[:2]] == [2, 4]


def test_requests_that_cannot_be_served_change_nothing_and_do_not_pile_up():
    run, heard = listen(street())
    listener = Listener(run.broadcast, print)
    listener.take(srm(lane=3)[:-2])
    listener.take(srm(lane=3, intersection=2))
    for vehicle in range(100):
        listener.take(srm(lane=99, vehicle=vehicle))
    assert list(listener.unused.values()) == [1, 1]
    advance(run, 50)
    [(_, answer)] = values(heard, "SSM")
    assert [each["status"] for each in answer["status"][0]["sigStatus"]] == [5] * 32
    assert run.controller.greens[0].end == 40_000


def test_your_applications_talk_to_each_other_and_to_the_signal():
    log = []

    class Neighbour(VehicleApplication):
        hears = ("BSM",)

        def receive(self, message):
            log.append((self.vehicle, int(message.value["coreData"]["id"], 16)))

    class Opener(RoadsideApplication):
        def __init__(self, phase):
            self.phase = phase

        def receive(self, message):
            if self.time < 15:
                self.force_off(self.phase)

    simulation = Simulation(
        street({"time": 1}, {"time": 4}, {"time": 5, "movement": "WBT"}, range=900)
    )
    simulation.attach(Neighbour)
    simulation.attach(Opener, phase=2)
    simulation.run_until(15)
    assert set(log) == {(1, 2), (2, 1)}
    assert simulation.signals()["EBT"] == "protected"


def test_mistakes_in_an_application_are_named():
    class Hasty(VehicleApplication):
        def step(self):
            self.tell("speed", duration=1)

    simulation = Simulation(street({"time": 1}))
    with pytest.raises(TypeError, match="not a subclass"):
        simulation.attach(Hasty())
    with pytest.raises(TypeError, match="colour"):
        simulation.attach(Hasty, colour=3)
    simulation.attach(Hasty)
    with pytest.raises(ValueError, match='speed: "speed" needs one'):
        simulation.advance(5)


def test_an_application_without_a_signal_is_warned_of():
    scenario = texsim.load("two-way-stop", ["connected.priority={}"])
    assert any("connected.priority: has no signal" in each for each in warnings_of(scenario))


@pytest.mark.parametrize("number", range(MANUAL.count("```python")))
def test_the_manuals_examples_run(number, capsys):
    exec(re.findall(r"```python\n(.*?)```", MANUAL, re.DOTALL)[number], {})
    assert capsys.readouterr().out
