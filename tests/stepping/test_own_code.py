"""The user's own controller, application and acceleration law in run, compare and sweep."""

import json
import math
from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from stepping.test_simulation import empty

import texsim
from texsim.cli import main

SHORT = ["run.warmup=0", "run.duration=90"]
QUICK = ["--runs=2", "--jobs=1", "--json", *(f"--set={each}" for each in SHORT)]
MINE = '''
import texsim

steps = []


def alternate(simulation, green=20):
    """It counts in a global, which would show if a run saw another's."""
    steps.append(None)
    return [4] if len(steps) // (10 * green) % 2 else [2]


def both(simulation):
    return [2, 4]


def broken(simulation):
    print("thinking")
    return [2] if simulation.time < 3 else 1 / 0


class Crawl(texsim.VehicleApplication):
    def step(self):
        self.tell("speed", speed=25, duration=2)


def gentle(car):
    return min(2.0, 0.2 * (car.gap - 8 - 2 * car.speed) + 0.7 * (car.leader_speed - car.speed))
'''


@pytest.fixture(autouse=True)
def beside_my_code(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    Path("mine.py").write_text(MINE)


def printed(capsys, *words):
    assert main([*words]) == 0
    return json.loads(capsys.readouterr().out)


class Alternate:
    def __init__(self, green=20):
        self.steps, self.green = 0, green

    def __call__(self, simulation):
        self.steps += 1
        return [4] if self.steps // (10 * self.green) % 2 else [2]


def test_a_controller_gives_the_same_runs_from_a_file_a_class_an_object_and_workers(capsys):
    scenario = texsim.load("two-phase", SHORT)
    stepped = [texsim.Simulation(scenario, run=k, controller=Alternate).finish() for k in (1, 2)]
    delay = np.mean([each.to_dict()["intersection"]["control_delay"]["mean"] for each in stepped])
    found = [printed(capsys, "run", "two-phase", *QUICK, "--controller=mine.py:alternate")]
    for code, jobs in ((Alternate, 1), (Alternate(), 1), ("mine.py:alternate", 2)):
        found.append(texsim.run(scenario, runs=2, jobs=jobs, controller=code).to_dict())
    for results in found:
        assert results["intersection"]["control_delay"]["mean"] == approx(delay, abs=1e-4)
    assert "controller mine.py:alternate" in found[0]["warnings"][0]


@pytest.mark.parametrize("flag", ["--application=mine.py:Crawl", "--law=mine.py:gentle"])
def test_a_lone_scenario_is_compared_without_the_code_and_with_it(capsys, flag):
    study = printed(capsys, "compare", "yield", *QUICK, "--runs=4", flag)
    without, with_it = study["tables"]["verdicts"]
    plain = texsim.run(texsim.load("yield", SHORT), runs=4, jobs=1).to_dict()
    assert without["mean"] == plain["intersection"]["control_delay"]["mean"]
    assert with_it["design"] == f"yield with {flag.partition(':')[2]}"
    assert with_it["verdict"] == "higher"


def test_a_sweep_varies_a_param_and_never_reuses_the_runs_of_code_that_has_changed(capsys):
    words = ["sweep", "two-phase", *QUICK, "--out=out", "--controller=mine.py:alternate"]
    words += ["--vary=params.green=15,30", "--measure=phases.2.green"]
    first = printed(capsys, *words)["tables"]["cases"]
    Path("mine.py").write_text(MINE.replace("10 * green", "5 * green"))
    second = printed(capsys, *words)["tables"]["cases"]
    greens = [[case["phases.2.green"] for case in cases] for cases in (first, second)]
    assert greens[1][0] < greens[0][0] < greens[0][1]
    assert greens[0][0] == greens[1][1]


def test_a_conflict_in_a_run_is_told_in_the_results(capsys):
    results = printed(capsys, "run", "two-phase", *QUICK, "--controller=mine.py:both")
    assert "Run 1: At 0.0 s the controller asked for phase 2 and phase 4" in results["warnings"][1]
    assert "1 more" in results["warnings"][2]


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--controller=mine.py"], "is not FILE.py:NAME"),
        (["--controller=nothing.py:f"], "nothing.py: cannot be read"),
        (["--controller=mine.py:alternat"], "alternate"),
        (["--controller=mine.py:broken"], "mine.py, line 19: ZeroDivisionError in run 1, at 3 s"),
        (["--application=mine.py:gentle"], "is not an application"),
        (["--law=mine.py:Crawl"], "cannot be called"),
        (["--law=robots=mine.py:gentle"], "no driver or vehicle class"),
        (["--law=mine.py:gentle", "--param=gain=2"], "params.gain: none of your code"),
        (["--controller=bad.py:f"], "bad.py, line 1: SyntaxError"),
    ],
)
def test_a_mistake_is_named_and_nothing_is_written(capsys, flags, words):
    Path("bad.py").write_text("def f(:")
    assert main(["run", "two-phase", *QUICK, "--out=out", *flags]) == 2
    said = capsys.readouterr()
    assert words in said.err and not said.out
    assert not Path("out/results.json").exists()


def test_results_that_name_code_do_not_run_it(capsys):
    printed(capsys, "run", "two-phase", *QUICK, "--out=out", "--controller=mine.py:alternate")
    Path("mine.py").write_text("raise SystemExit")
    again = printed(capsys, "run", "out/results.json", *QUICK)
    assert not any("own code" in each for each in again["warnings"])


def test_a_law_gives_the_acceleration_and_the_steady_gap_that_it_asks_for():
    def law(car):
        return min(3.0, 0.3 * (car.gap - 10 - 1.5 * car.speed) + car.leader_speed - car.speed)

    simulation = texsim.Simulation(empty("two-way-stop", "approaches.EB.length=3000"), law=law)
    leader = simulation.place(approach="EB", lane=2, to_stop_line=2800, speed=30)
    follower = simulation.place(approach="EB", lane=2, to_stop_line=2900, speed=0)
    simulation.release(follower)
    simulation.advance(5)
    assert simulation.vehicles()[1].acceleration == approx(3.0)
    simulation.advance(55)
    car = simulation.vehicles()[1]
    assert (car.leader, car.gap) == (leader, approx(10 + 1.5 * 44, abs=0.1))


def test_a_reckless_law_still_stops_for_reds_and_never_crashes():
    scenario = texsim.load("eight-phase", ["run.warmup=0", "run.duration=200"])
    whole = texsim.run(scenario, runs=1, law=lambda car: math.inf).to_dict()["intersection"]
    assert [whole[key]["mean"] for key in ("crashes", "unfinished", "red_entries_later")] == [0] * 3


def test_a_law_drives_only_the_class_that_it_is_for():
    driven = set()
    simulation = texsim.Simulation(
        "two-phase", law={"large_car": lambda c: driven.add(c.number) or 2}
    )
    simulation.advance(60)
    cars = simulation.vehicles()
    large = {car.number for car in cars if car.vehicle_class == "large_car"}
    assert large and driven & {car.number for car in cars} == large


def test_lanes_give_their_queue_waiting_time_and_those_outside():
    simulation = texsim.Simulation(empty("two-phase", "approaches.NB.length=200"))
    for _ in range(12):
        simulation.add_vehicle("NBT", lane=1)
    simulation.hold(2)
    simulation.advance(25)
    before = next(lane for lane in simulation.lanes() if (lane.approach, lane.lane) == ("NB", 1))
    cars = simulation.vehicles()
    assert (before.vehicles + before.outside, before.phases) == (12, (4,)) and before.outside > 0
    assert [car.leader for car in cars] == [None, *range(1, len(cars))]
    last = cars[before.queue - 1]
    assert before.queue_length == approx(last.to_stop_line + last.length)
    assert cars[1].gap == approx(cars[1].to_stop_line - cars[0].to_stop_line - cars[0].length)
    simulation.advance(2)
    assert simulation.vehicles()[0].waiting_time == approx(cars[0].waiting_time + 2)
    assert before.waiting_time == approx(sum(car.waiting_time for car in cars))


def test_numpy_integers_are_taken_wherever_python_s_are():
    one, two = np.int64(1), np.int32(2)
    scenario = texsim.load("two-phase", {"run.warmup": np.int64(0), "run.duration": np.int64(30)})
    results = texsim.run(scenario, runs=two, seed=one, jobs=one).to_dict()
    assert json.dumps(results) == json.dumps(texsim.run(scenario, runs=2, jobs=1).to_dict())
    options = {"runs": two, "seed": one, "jobs": one}
    json.dumps(texsim.compare([scenario, scenario], **options).to_dict())
    json.dumps(
        texsim.sweep(scenario, {"signal.phases.2.green": np.arange(20, 22)}, **options).to_dict()
    )
    simulation = texsim.Simulation(scenario, one, two)
    number = np.int64(simulation.add_vehicle("EBT", lane=one, speed=np.int64(30)))
    simulation.advance(two)
    simulation.tell(number, "speed", speed=np.int64(20), duration=two)
    simulation.post("speed", approach="EB", speed=np.int64(20), duration=two)
    simulation.place(number, speed=np.int64(20))
    simulation.hold(two), simulation.call(two), simulation.retime(two, green=np.int64(20))
    simulation.hold(two, False), simulation.release(number)
    json.dumps(simulation.finish().to_dict())


def test_results_give_data_frames_and_tables_in_which_names_stay_text():
    scenario = texsim.load("two-phase", [*SHORT, 'name="<b>Main</b>"'])
    results = texsim.run(scenario, runs=2, jobs=1)
    contents, frame = results.to_dict(), results.to_frame()
    delay = contents["movements"]["EBT"]["control_delay"]
    assert frame.loc["EBT", ["control_delay", "control_delay_ci95"]].tolist() == [
        delay["mean"],
        delay["ci95"],
    ]
    assert list(frame.index) == list(contents["movements"])
    assert len(results.to_frame("intersection")) == 1
    assert len(results.to_frame("lanes")) == len(texsim.Simulation(scenario).lanes())
    with pytest.raises(ValueError, match="movements"):
        results.to_frame("movement")
    study = texsim.sweep(scenario, {"signal.phases.2.green": [20, 30]}, runs=2, jobs=1)
    assert study.to_frame()["signal.phases.2.green"].tolist() == [20, 30]
    for html in (results._repr_html_(), study._repr_html_()):
        assert "<table" in html and "&lt;b&gt;Main" in html
    assert f"{delay['mean']:.1f}" in results._repr_html_()
