"""Seeded random sites. benchmarks/soak.py runs the same checks on many more, for longer."""

import json
import math
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from engine.random_incidents import incident_faults
from engine.random_sites import KINDS, SOAK_STEPS, STEPS, random_scenario
from engine.watch import faults, overlapping

import texsim
from texsim.engine.bodies.swept_paths import SweptPathLimit
from texsim.records import Body
from texsim.runs import Run
from texsim.scenario.resolve.to_site import resolve
from texsim.simulation.traffic import COMPILED

pytestmark = pytest.mark.usefixtures("no_remedies")
COUNTS = (8, 3, 3, 3, 2, 2) if COMPILED else (1, 1, 1, 1, 1, 1)
SITES = [(kind, seed) for kind, count in zip(KINDS, COUNTS, strict=True) for seed in range(count)]
ONCE_FAULTY = (72, 95, 121, 170, 258, 316, 372, 447, 520)
"""Lane changes that blocked each other, and tails that lingered on tight turns."""


@pytest.mark.parametrize(("kind", "seed"), SITES)
def test_nobody_overlaps_reverses_locks_up_or_is_lost(kind, seed):
    site = resolve(texsim.load(random_scenario(seed, 150, steps=(0.25, 0.5, 1.0), kind=kind)))
    assert faults(site, seed, every=4) == []


@pytest.mark.parametrize("seed", ONCE_FAULTY if COMPILED else ONCE_FAULTY[:1])
def test_nor_on_sites_that_have_been_hard(seed):
    assert faults(resolve(texsim.load(random_scenario(seed, 400))), seed, every=100) == []


@pytest.mark.skipif(not COMPILED, reason="too slow without the compiled engine")
def test_nor_where_both_junctions_of_a_compact_diamond_once_blocked_each_other():
    site = resolve(texsim.load(random_scenario(158, 400, kind="diamond")))
    assert faults(site, 158, every=100) == []


@pytest.mark.skipif(not COMPILED, reason="too slow without the compiled engine")
@pytest.mark.parametrize(
    ("kind", "seed", "duration"),
    [
        pytest.param("diamond", 31, 1300, id="a change of lanes spoils the storage"),
        pytest.param("diamond", 139, 2000, id="a tail lingers in a short internal lane"),
        pytest.param("diamond", 927, 700, id="a turning truck needs the lane opposite"),
        pytest.param("diamond", 591, 3600, id="a tail swings in the lane beyond a junction"),
        pytest.param("actuated", 169, 1750, id="a short car on a very tight U-turn"),
        pytest.param("actuated", 177, 1200, id="two trucks want each other's lane"),
        pytest.param("pedestrians", 282, 600, id="one stops too close to let the other in"),
    ],
)
def test_nor_where_the_soak_once_failed(kind, seed, duration):
    """With the trucks of that time: others would make other traffic, and miss the case."""
    site = resolve(
        texsim.load(random_scenario(seed, duration, STEPS, kind), ["behavior.tracking=path"])
    )
    assert faults(site, seed, every=600) == []


@pytest.mark.skipif(not COMPILED, reason="too slow without the compiled engine")
@pytest.mark.parametrize(
    "seed",
    [
        pytest.param(100024, id="a crowd at a roundabout's exit stops the whole circle"),
        pytest.param(100012, id="a truck must merge ahead of a standing ambulance"),
    ],
)
def test_nor_where_it_failed_with_everything_at_once(seed):
    site = resolve(texsim.load(random_scenario(seed, 3600, SOAK_STEPS, "everything")))
    assert incident_faults(site, seed, 600) == []


def test_the_first_driver_on_a_hairpin_does_not_sit_out_a_short_green():
    world = Run(resolve(texsim.load(random_scenario(200074, 60, SOAK_STEPS, "plain"))), 1, 1).world
    hairpins = [path for path in world.junctions[0].paths if path.radius < 10.0]
    assert 0.0 < min(path.start_delay for path in hairpins) <= 2.0


def test_a_position_a_hair_short_of_a_tables_end_has_its_last_limit():
    table = SweptPathLimit(-90.0, [5] * 90 + [7], False)
    assert table.limit(math.nextafter(table.cleared, 0.0)) == -83.0


def test_the_check_itself_sees_an_overlap():
    crossing = [Body(1, 8, 0, -8, 0, 6, 0, 0), Body(2, 10, 8, 10, -8, 6, 0, 0)]
    assert overlapping(crossing) == [(1, 2)]
    assert overlapping([crossing[0], Body(2, 12, 8, 12, -8, 6, 0, 0)]) == []


def test_a_run_is_the_same_however_it_is_stepped():
    site = resolve(texsim.load("four-leg-signal", {"run.step": 0.5}))
    whole, stepped = Run(site, 3, 1), Run(site, 3, 1)
    whole.advance_to(300)
    for step in range(300):
        stepped.advance_to(step + 1)
    assert len(whole.vehicles) > 50
    assert [(v.x, v.speed) for v in whole.vehicles] == [(v.x, v.speed) for v in stepped.vehicles]


@pytest.mark.skipif(not COMPILED, reason="needs the compiled engine to compare with")
@pytest.mark.parametrize("name", ["four-leg-signal", "all-way-stop"])
def test_the_interpreted_engine_gives_the_same_results_as_the_compiled(name, tmp_path):
    source = Path(texsim.__file__).parent
    shutil.copytree(source, tmp_path / "texsim", ignore=shutil.ignore_patterns("*.so", "*.pyd"))
    scenario = texsim.load(name, {"run.warmup": 0, "run.duration": 60, "run.step": 0.5})
    expected = texsim.run(scenario, runs=1, jobs=1).to_dict()
    (tmp_path / "results.json").write_text(json.dumps(expected))
    done = subprocess.run(
        [sys.executable, "-m", "texsim", "run", "results.json", "--runs", "1", "--json"],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": os.pathsep.join([str(tmp_path), str(source.parent)])},
        capture_output=True,
        text=True,
        check=True,
    )
    assert "not compiled" in done.stderr
    assert json.loads(done.stdout) == expected
