import json
import math

import numpy as np
import pytest
import simpy

import texsim
from texsim.stepping.simulation import STEERED

SHORT = ["run.warmup=20", "run.duration=100"]


def empty(name, *more):
    volumes = [f"approaches.{each}.volume={{}}" for each in ("NB", "SB", "EB", "WB")]
    return texsim.load(name, [*SHORT, *volumes, *more])


def green(simulation):
    return {number for number, phase in simulation.phases().items() if phase.colour == "green"}


def test_watching_changes_nothing_and_the_files_are_those_of_a_run(tmp_path):
    scenario = texsim.load("eight-phase", SHORT)
    expected = texsim.run(scenario, runs=1, seed=7, out=tmp_path / "run", events=True)
    simulation = texsim.Simulation(scenario, seed=7, out=tmp_path / "stepped", events=True)
    while simulation.time < 70:
        simulation.advance(1.7)
        simulation.step()
        assert simulation.vehicles() or simulation.time < 10
        simulation.signals(), simulation.phases(), simulation.detectors()
    assert simulation.finish().to_dict() == expected.to_dict()
    assert simulation.finish() is simulation.finish()

    def contents(folder):
        return {p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.is_file()}

    assert contents(tmp_path / "stepped") == contents(tmp_path / "run")
    with pytest.raises(RuntimeError, match="over"):
        simulation.step()


def test_stepping_past_the_end_leaves_the_counts_as_they_were_then():
    scenario = texsim.load("two-phase", [*SHORT, "approaches.NB.volume.T=3600"])
    simulation = texsim.Simulation(scenario)
    simulation.run_until(220)
    counts = simulation.finish().to_dict()["vehicles"]
    assert counts["waiting"] > 0
    assert counts == texsim.run(scenario, runs=1).to_dict()["vehicles"]


def test_a_run_that_is_given_up_leaves_earlier_results_alone(tmp_path):
    scenario = empty("two-phase")
    texsim.Simulation(scenario, seed=1, out=tmp_path).finish()
    before = sorted(tmp_path.rglob("*"))
    with texsim.Simulation(scenario, seed=2, out=tmp_path) as simulation:
        simulation.advance(5)
    assert sorted(tmp_path.rglob("*")) == before
    assert json.loads((tmp_path / "results.json").read_text())["seed"] == 1


@pytest.mark.parametrize(("name", "per_second"), [("two-phase", 22 / 15), ("metric", 1 / 3.6)])
def test_a_vehicle_is_described_in_the_scenarios_units(name, per_second):
    simulation = texsim.Simulation(name)
    simulation.run_until(40)
    before = {car.number: car for car in simulation.vehicles()}
    simulation.step()
    moving = [car for car in simulation.vehicles() if car.approach and car.number in before]
    assert any(car.speed > 20 for car in moving)
    for car in moving:
        was = before[car.number]
        travel = 0.05 * (car.speed + was.speed) * per_second
        assert was.to_stop_line - car.to_stop_line == pytest.approx(travel, abs=0.02)
        assert math.hypot(car.x - was.x, car.y - was.y) == pytest.approx(travel, rel=0.05, abs=0.02)
        bearing = {"NB": 0, "EB": 90, "SB": 180, "WB": 270}[car.approach]
        assert math.cos(math.radians(car.heading - bearing)) > 0.9
        assert car.movement.startswith(car.approach)


def test_signals_and_phases_follow_the_timetable():
    simulation = texsim.Simulation(empty("two-phase"))
    simulation.run_until(26.9)
    shown = simulation.signals()
    assert (shown["EBT"], shown["EBL"], shown["NBT"]) == ("protected", "permitted", "red")
    simulation.run_until(28)
    assert simulation.signals()["EBT"] == "yellow"
    simulation.run_until(40)
    assert (simulation.phases()[2].colour, simulation.phases()[2].elapsed) == ("red", 9.4)
    assert (simulation.phases()[4].colour, simulation.phases()[4].elapsed) == ("green", 8.0)


def test_a_detector_is_on_under_a_waiting_vehicle():
    simulation = texsim.Simulation("eight-phase")
    assert not any(simulation.detectors().values())
    simulation.omit(4)
    simulation.run_until(90)
    assert simulation.detectors()[4]
    assert simulation.phases()[4].colour == "red"


def test_commands_act_at_the_simulations_time_and_are_noted_in_the_results():
    simulation = texsim.Simulation(empty("eight-phase"))
    simulation.run_until(30)
    simulation.retime(4, min_green=11, max_green=12)
    simulation.hold(2)
    simulation.call(4)
    simulation.run_until(50)
    assert green(simulation) == {2, 6}
    assert simulation.phases()[4].called
    simulation.hold(2, False)
    simulation.advance(1)
    assert simulation.phases()[2].elapsed == 1.0
    results = simulation.finish().to_dict()
    assert results["phases"]["4"]["green"]["mean"] == 11
    assert STEERED in results["warnings"]


def test_a_force_off_ends_a_pretimed_green():
    simulation = texsim.Simulation(empty("two-phase"))
    simulation.run_until(10)
    simulation.force_off(2)
    simulation.run_until(15)
    assert green(simulation) == {4}


def test_a_preempt_dwells_while_it_is_on_however_often_it_is_switched_on():
    scenario = texsim.load("preemption")
    number, preempt = next(iter(scenario.signal.preempts.items()))
    simulation = texsim.Simulation(scenario)
    simulation.preempt(int(number))
    simulation.preempt(int(number))
    simulation.run_until(150)
    dwelling = simulation.phases()[preempt.dwell_phases[0]]
    assert dwelling.colour == "green" and dwelling.elapsed > 100
    simulation.preempt(int(number), False)
    simulation.run_until(200)
    assert simulation.phases()[preempt.dwell_phases[0]].elapsed < 50


def test_a_press_brings_the_walk():
    simulation = texsim.Simulation(texsim.load("pedestrians", {"crosswalks": None}))
    phase = max(number for number, state in simulation.phases().items() if state.walk)
    simulation.press(phase)
    while simulation.phases()[phase].walk != "walk":
        simulation.advance(1)
        assert simulation.time < 120


def test_a_users_processes_count_seconds_share_resources_and_run_to_the_end():
    simulation, seen = texsim.Simulation(empty("two-phase")), []
    store = simpy.Store(simulation.env)

    def producer(env):
        for wait in (0, 0.25, 9.75, 100):
            yield env.timeout(wait)
            yield store.put(env.now)

    def consumer():
        while True:
            seen.append(((yield store.get()), simulation.time))

    simulation.env.process(producer(simulation.env))
    simulation.env.process(consumer())
    simulation.run_until(10)
    assert seen == [(0, 0), (0.25, 0.3), (10, 10)]
    simulation.advance(5)
    assert simulation.env.now == 15
    simulation.finish()
    assert seen[-1] == (110, 110)


def test_an_error_in_a_process_reaches_the_caller_and_the_run_can_go_on():
    simulation = texsim.Simulation(empty("two-phase"))

    def impatient():
        yield simulation.env.timeout(5)
        simulation.step()

    simulation.env.process(impatient())
    with pytest.raises(RuntimeError, match="cannot advance"):
        simulation.run_until(10)
    simulation.run_until(10)
    assert simulation.time == 10


@pytest.mark.parametrize(
    ("act", "words"),
    [
        (lambda run: run.hold(3), "no phase 3. Use 2 or 4"),
        (lambda run: run.press(2), "no walk"),
        (lambda run: run.preempt(1), "has none"),
        (lambda run: run.retime(2, yelow=4), '"yellow"'),
        (lambda run: run.retime(2, yellow=1), "Give 3 to"),
        (lambda run: run.advance(-1), "negative"),
        (lambda run: run.run_until(math.nan), "finite"),
        (lambda _: texsim.Simulation("yield").call(2), "no signal"),
        (lambda _: texsim.Simulation("yield", controller=list), "no \\[signal"),
        (lambda _: texsim.Simulation("yield", events=True), "^events"),
        (lambda _: texsim.Simulation("yield", run=0), "^run"),
    ],
)
def test_a_bad_argument_is_explained(act, words):
    with pytest.raises(ValueError, match=words):
        act(texsim.Simulation("two-phase"))


def test_running_the_environment_moves_the_traffic():
    simulation = texsim.Simulation(texsim.load("two-phase", SHORT))
    env = simulation.env
    env.run(until=40)
    assert (simulation.time, env.now) == (40, 40) and simulation.vehicles()
    assert env.run(env.timeout(5, "done")) == "done" and simulation.time == 45
    env.run()
    assert simulation.time == simulation.end


def test_numpy_integers_name_phases_and_vehicles():
    simulation = texsim.Simulation(empty("eight-phase"))
    number = simulation.add_vehicle("NBT")
    simulation.tell(np.int64(number), "brake", duration=30, direct=True)
    for command in (simulation.call, simulation.hold):
        command(np.int64(4))
    simulation.advance(25)
    assert 4 in green(simulation) and simulation.vehicles()[0].speed == 0


def test_a_pretimed_signal_has_no_passage_to_change():
    with pytest.raises(ValueError, match="pretimed signal does not use passage"):
        texsim.Simulation(empty("two-phase")).retime(2, passage=9)


def test_a_script_and_the_results_learn_of_input_that_is_ignored(tmp_path):
    scenario = empty("two-phase", "hazards.run_stop=5")
    with pytest.warns(texsim.ScenarioWarning, match="run_stop"):
        texsim.Simulation(scenario)
    with pytest.warns(texsim.ScenarioWarning, match="run_stop"):
        results = texsim.run(scenario, runs=1, out=tmp_path).to_dict()
    assert any("run_stop" in line for line in results["input_warnings"])
    assert "Warning: hazards.run_stop" in (tmp_path / "report.html").read_text(encoding="utf-8")
