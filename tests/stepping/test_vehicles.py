import pytest
from stepping.test_simulation import empty

import texsim


def only(simulation):
    [car] = simulation.vehicles()
    return car


def test_an_added_vehicle_makes_its_trip_and_is_counted():
    simulation = texsim.Simulation(empty("two-phase"))
    simulation.run_until(25)
    number = simulation.add_vehicle("NBR", speed=30, lane=1)
    simulation.advance(1)
    car = only(simulation)
    assert (car.number, car.movement, car.lane) == (number, "NBR", 1)
    assert car.speed == pytest.approx(30)
    results = simulation.finish().to_dict()
    assert results["vehicles"]["exited"] == 1
    assert results["movements"]["NBR"]["volume"]["mean"] == 36


@pytest.mark.parametrize("units", ["us", "metric"])
def test_a_driver_is_told_in_the_scenarios_units(units):
    approach = {"lanes": ["LTR"], "volume": {"T": 0.001}, "length": 900, "speed_limit": 40}
    main, side = approach | {"control": "none"}, approach | {"control": "stop"}
    scenario = {"units": units, "approaches": {"EB": main, "WB": main, "NB": side, "SB": side}}
    simulation = texsim.Simulation(scenario)
    number = simulation.add_vehicle("EBT")
    simulation.advance(1)
    simulation.tell(number, "speed", speed=20, duration=10)
    simulation.advance(9)
    assert only(simulation).speed == pytest.approx(20, abs=0.5)
    simulation.tell(number, "stop-at", distance=100, duration=120)
    simulation.advance(110)
    assert only(simulation).speed == 0
    assert only(simulation).to_stop_line == pytest.approx(100, abs=3)
    simulation.advance(25)
    assert not simulation.vehicles() or only(simulation).speed > 0


def test_a_driver_who_is_told_to_run_the_red_does():
    simulation = texsim.Simulation(empty("two-phase"))
    simulation.hold(2)
    obedient, runner = simulation.add_vehicle("SBT"), simulation.add_vehicle("NBT")
    simulation.tell(runner, "run-red", duration=60)
    simulation.run_until(60)
    assert only(simulation).number == obedient


def test_a_posted_message_reaches_its_approach_from_when_it_starts():
    simulation = texsim.Simulation(empty("two-phase"))
    simulation.run_until(100)
    simulation.post("speed", approach="EB", speed=15, start=4, duration=60)
    simulation.add_vehicle("EBT")
    simulation.add_vehicle("WBT")
    simulation.advance(4)
    assert [round(car.speed) for car in simulation.vehicles()] == [35, 35]
    simulation.advance(8)
    assert [round(car.speed) for car in simulation.vehicles()] == [15, 35]


@pytest.mark.parametrize(
    ("act", "words"),
    [
        (lambda run: run.add_vehicle("NBX"), 'add_vehicle: movement: there is no movement "NBX"'),
        (lambda run: run.add_vehicle("NBT", speed=500), "speed: .*3 to 120 mph"),
        (lambda run: run.add_vehicle("NBT", lane=5), "no lane 5"),
        (lambda run: run.add_vehicle("NBT", vehicle_class="ambulance"), "special_vehicles"),
        (lambda run: run.tell(99, "brake", duration=1), "No vehicle 99"),
        (lambda run: run.tell(1, "break", duration=1), '"brake"'),
        (lambda run: run.tell(1, "speed", duration=1), "needs one"),
        (lambda run: run.tell(1, "brake", speed=3, duration=1), "takes none"),
        (lambda run: run.tell(1, "brake", duration=0), "^duration"),
        (lambda run: run.post("speed", approach="EB"), "post: speed: is missing"),
        (lambda run: run.post("brake", aproach="EB"), '"approach"'),
    ],
)
def test_a_bad_argument_is_explained(act, words):
    simulation = texsim.Simulation("two-phase")
    simulation.run_until(20)
    with pytest.raises(ValueError, match=words):
        act(simulation)
