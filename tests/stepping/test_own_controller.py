from random import Random

import pytest
from control.bench import MOVEMENTS, Bench
from control.random_plans import concurrent_set, random_diamond, random_plan, tenths
from control.test_properties import check_heads, check_phases

import texsim
from texsim.control.cabinet import Requested
from texsim.control.monitor import bit


def test_a_controller_that_keeps_the_timetable_gives_the_built_in_results():
    scenario = texsim.load("two-phase", ["run.warmup=30", "run.duration=150"])

    def timetable(simulation):
        return [4] if 27 <= simulation.time % 60 < 55 else [2]

    own = texsim.Simulation(scenario, controller=timetable).finish().to_dict()
    built_in = texsim.run(scenario, runs=1).to_dict()
    assert own["phases"] == built_in["phases"]
    delays = [each["intersection"]["control_delay"]["mean"] for each in (own, built_in)]
    assert delays[0] == pytest.approx(delays[1], rel=0.01)


@pytest.mark.parametrize("seed", range(8))
def test_no_order_of_requests_shortens_an_interval_or_lights_conflicting_heads(seed):
    rng = Random(seed)
    plan = random_diamond(rng) if seed % 4 == 0 else random_plan(rng, "free")
    rings = [[[phase.number for phase in group] for group in ring] for ring in plan.rings]
    bench = Bench(plan)
    cabinet = bench.controller = Requested(plan, MOVEMENTS, True, None)
    for _ in range(150):
        phases = sum(map(bit, concurrent_set(rng, rings)[rng.choice([0, 0, 1]) :]))
        bench.at(tenths(rng, 0, 400), lambda now, phases=phases: cabinet.request(phases, now))
        bench.press(rng.choice(list(cabinet.numbered)), tenths(rng, 0, 400))
    bench.run(500)
    check_phases(bench)
    check_heads(bench)
    assert len(cabinet.greens) > 10
    assert sum(bit(phase.number) for phase in cabinet.phases if phase.is_on()) == cabinet.wanted


def test_conflicting_greens_are_never_shown_and_the_signal_becomes_an_all_way_stop():
    scenario = texsim.load("pedestrians", ["run.warmup=0", "run.duration=150"])
    simulation = texsim.Simulation(scenario, controller=lambda s: [2] if s.time < 45 else [2, 4])
    with pytest.warns(RuntimeWarning, match="At 45.0 s .* phase 2 and phase 4 .* flashing red"):
        simulation.run_until(45)
    assert set(simulation.signals().values()) == {"flashing-red"}
    simulation.run_until(60)
    slowest, crossed = {}, {}
    while simulation.time < 150:
        simulation.advance(0.5)
        for car in simulation.vehicles():
            if car.approach:
                slowest[car.number] = min(car.speed, slowest.get(car.number, 99))
            elif car.number in slowest:
                crossed[car.number] = car.movement[:2]
    assert set(crossed.values()) == {"NB", "SB", "EB", "WB"}
    assert max(slowest[number] for number in crossed) < 8
    results = simulation.finish().to_dict()
    assert results["intersection"]["crashes"]["mean"] == 0
    assert any("flashing red" in warning for warning in results["warnings"])


@pytest.mark.parametrize(("answer", "error"), [(None, TypeError), ([3], ValueError)])
def test_an_answer_that_is_not_phases_is_refused(answer, error):
    with pytest.raises(error, match="phase"):
        texsim.Simulation("two-phase", controller=lambda _: answer).step()
