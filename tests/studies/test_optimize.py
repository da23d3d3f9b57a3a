import json
from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from small_studies import OAK, oak

import texsim
from texsim.cli import main
from texsim.scenario.resolve.signal.webster import webster_cycle
from texsim.studies import runner
from texsim.studies.designs import Design
from texsim.studies.measure_names import DELAY
from texsim.studies.search import local_search
from texsim.studies.timing.objectives import OBJECTIVES, TimingCost
from texsim.studies.timing.optimize import recommend
from texsim.studies.timing.search_space import REACH, TimingSpace


def space_of(source, overrides=(), cycles=None, min_green=0.0):
    return TimingSpace(Design.read(source, overrides), cycles, min_green, None)


def test_websters_cycle():
    assert webster_cycle(12, 0.7) == approx(76.7, abs=0.05)


def test_the_search_starts_from_websters_plan():
    # Y = 0.45 + 0.3 and L = 10 s give 80 s, and its 70 s of green are shared as 3 to 2.
    space = space_of(oak(), {"approaches.NB.volume.T": 855, "approaches.WB.volume.T": 570})
    greens = space.changes([0.0] * space.size)
    assert greens == {"signal.phases.2.green": 42, "signal.phases.4.green": 28}


@pytest.mark.parametrize("name", ["pedestrians", "eight-phase", "coordinated", "diamond"])
def test_every_timing_keeps_to_minimum_greens_walks_and_clearances(name):
    space, random = space_of(name, min_green=7), np.random.default_rng(1)
    for point in random.uniform(-REACH, REACH, (3, space.size)).tolist():
        swaps = frozenset().union(*(choices[-1] for choices in space.orders()))
        design = space.design.changed(space.changes(point, swaps))
        for number, green in space.greens_of(design).items():
            old = space.design.scenario.signal.phases[str(number)]
            new = design.scenario.signal.phases[str(number)]
            assert green >= max(7, old.min_green, old.walk + old.ped_clearance - old.leading_walk)
            assert (new.yellow, new.red, new.walk) == (old.yellow, old.red, old.walk)
        if name == "coordinated":
            assert space.cycle_of(design) == space.cycle_of(space.design)
        elif name == "diamond":
            assert 40 <= space.cycle_of(design) <= 150


def test_a_cycle_that_only_just_holds_the_minimums_is_timed_in_fractions():
    tight = {"signal.phases.2.yellow": 3.2, "signal.phases.4.yellow": 3.3}
    space = space_of(oak(), tight, cycles=(19, 19))
    assert list(space.changes([0.0] * space.size).values()) == [5, 5.5]


def test_left_arrows_may_lag_unless_that_risks_a_yellow_trap():
    assert [len(choices) for choices in space_of("eight-phase").orders()] == [4, 4]
    trapping = {"signal.phases.2.permitted": ["EBL"], "signal.phases.6.permitted": ["WBL"]}
    assert len(space_of("eight-phase", trapping).orders()) == 1


def test_the_search_finds_the_bottom_of_a_rough_bowl():
    def costs(points):
        return [
            float(((x - [0.5, -0.7]) ** 2).sum() + 0.002 * np.sin(99 * x).sum()) for x in points
        ]

    assert local_search(costs, np.zeros(2), [(-1.5, 1.5)] * 2, 0.3, 30) == approx(
        [0.5, -0.7], abs=0.1
    )


@pytest.mark.parametrize(
    ("existing", "searched", "allowed", "chosen"),
    [
        ([30, 41, 52], [15, 25.5, 35], True, "searched"),
        ([30, 41, 52], [14, 33, 38], True, "webster"),
        ([30, 41, 52], [25, 35, 45], True, "webster"),
        ([15, 25.5, 35], [14, 26, 35], True, "existing"),
        ([15, 25.5, 35], [25, 35, 45], False, "webster"),
        ([12, 31, 31], [19, 31, 40], True, "existing"),
        ([22, 29, 43], [18, 25.2, 39], True, "searched"),
    ],
)
def test_only_a_clear_gain_on_fresh_runs_displaces_a_plan(existing, searched, allowed, chosen):
    delays = {"existing": existing, "webster": [20, 30, 40], "searched": searched}
    timing_cost = TimingCost(OBJECTIVES["delay"], Design.read(oak()))
    assert recommend(timing_cost, {k: {DELAY: v} for k, v in delays.items()}, allowed) == chosen


def test_only_the_users_own_limits_rule_the_existing_plan_out():
    long = {"signal.phases.2.green": 100, "signal.phases.4.green": 100}
    space = space_of(oak(), long)
    assert space.is_as_asked(space.design) and not space.allows(space.design)
    assert not space_of(oak(), long, cycles=(60, 120)).is_as_asked(space.design)


def test_the_command_confirms_on_fresh_runs_and_writes_the_plan(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("oak.toml").write_text(OAK.replace("green = 20  #", "green = 8  #"))
    simulate, numbers = runner.simulate, []
    monkeypatch.setattr(
        runner,
        "simulate",
        lambda *given, **more: numbers.append(given[2]) or simulate(*given, **more),
    )
    command = ["optimize", "oak.toml", "--trials", "6", "--runs", "4", "--jobs", "1"]
    assert main([*command, "-o", "new.toml"]) == 0
    assert min(numbers[: numbers.index(1)]) > 1000
    study = json.loads(Path("oak-optimize/study.json").read_text())
    plans = {row["plan"]: row["mean"] for row in study["tables"]["plans"]}
    again = texsim.run("new.toml", runs=4, jobs=1).to_dict()["intersection"]["control_delay"]
    assert again["mean"] == plans[study["recommended"]] <= plans["webster"] < plans["existing"] / 2
    assert "# Since the new mall." in Path("new.toml").read_text()

    # Once it is edited, the scenario in the folder is the user's.
    Path("oak-optimize/scenario.toml").write_text(OAK)
    assert main(command) == 2
    assert Path("oak-optimize/scenario.toml").read_text() == OAK


def test_longer_cycles_catch_fewer_drivers_in_the_dilemma_zone():
    timing_cost = TimingCost(OBJECTIVES["dilemma_zone"], Design.read(oak()))
    greens = ("signal.phases.2.green", "signal.phases.4.green")
    light = {"approaches.NB.volume.T": 300, "run.duration": 600}
    designs = [Design.read(oak(), light | dict.fromkeys(greens, each)) for each in (15, 70)]
    with runner.open_runner(1, None, None, None) as own:
        samples = own.samples(designs, 1, range(1, 4), [*timing_cost.parts, DELAY])
    short, long = (sum(timing_cost.values(sample)) for sample in samples)
    assert 0 < long < short / 2
    # The long cycle's delay is far over what is allowed, so the search would not take it.
    assert timing_cost.cost(samples[1], samples[0]) > timing_cost.cost(samples[0], samples[0])


def test_a_long_walk_lengthens_the_cycle_and_does_not_starve_the_main_street():
    # The side street's 30 s and the main street's 5 s lost leave 0.45 / 0.85 of the cycle.
    walk = {
        f"signal.phases.4.{k}": v for k, v in (("green", 25), ("walk", 7), ("ped_clearance", 18))
    }
    space = space_of(oak(), {"approaches.NB.volume.T": 855, **walk})
    assert space.webster_cycle == approx(35 / (1 - 0.45 / 0.85), abs=1.5)
