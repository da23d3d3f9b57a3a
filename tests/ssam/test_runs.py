"""A run's ssam.trj, and its conflicts in the results."""

import csv
import io
import json
import math
from collections import defaultdict
from dataclasses import replace
from itertools import pairwise

import pytest
from pytest import approx
from scenario.cases import errors, site, warnings
from ssam.paths import closing_up, packed, studied, unpacked

import texsim
from replay import Replay
from texsim.cli import main
from texsim.runs import simulate

SHORT = ["run.warmup=30", "run.duration=90"]
TRUCKS = [f"approaches.{name}.heavy=30" for name in ("NB", "EB")]


def rows(path):
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


def trj(source, *settings):
    file = io.BytesIO()
    return simulate(site(source, *settings), 1, 1, ssam=file), file.getvalue()


@pytest.mark.parametrize(("name", "per_foot"), [("two-phase", 1.0), ("metric", 0.3048)])
def test_the_file_has_each_vehicles_own_size_and_bumpers(tmp_path, name, per_foot):
    scenario = texsim.load(name, ["run.warmup=0", "run.duration=60", *TRUCKS])
    texsim.run(scenario, runs=1, out=tmp_path, ssam=True, trajectories=True)
    header, steps = unpacked((tmp_path / "run-001" / "ssam.trj").read_bytes())
    assert header[:6] == (0, b"L", approx(1.04), 1, name == "metric", 1.0)
    assert list(steps) == [step / 10 for step in range(721)]
    classes = {each.name: each for each in site(name).vehicle_classes}
    made = {int(row["vehicle"]): classes[row["class"]] for row in rows(tmp_path / "vehicles.csv")}
    assert {len(each.units) for each in made.values()} == {1, 2}
    units = defaultdict(list)
    for row in rows(tmp_path / "run-001" / "trajectories.csv"):
        units[float(row["time"]), int(row["vehicle"])].append(row)
    assert set(units) == {(time, k) for time, step in steps.items() if time <= 60 for k in step}
    for (time, number), (head, *others) in units.items():
        tail, size = [head, *others][-1], made[number]
        ends = (head["front_x"], head["front_y"], tail["rear_x"], tail["rear_y"])
        sizes = (size.length * per_foot, size.width * per_foot)
        expected = map(float, (*ends, *sizes, head["speed"], head["acceleration"]))
        assert max(map(abs, map(float.__sub__, steps[time][number][2:], expected))) < 0.001


def test_the_file_avoids_what_ssams_reader_trips_on():
    (*_, west, south, east, north), steps = unpacked(trj("diamond", *SHORT)[1])
    seen = defaultdict(list)
    for time, vehicles in steps.items():
        for number, (link, lane, x, y, *_, speed, acceleration) in vehicles.items():
            assert number >= 0 and link >= 1 and 0 <= lane <= 127
            assert west < x < east and south < y < north
            seen[number].append((time, x, y, speed, acceleration))
    moves = [pair for each in seen.values() for pair in pairwise(each)]
    assert all(abs(b[0] - a[0] - 0.1) < 1e-6 for a, b in moves)
    assert max(abs(math.dist(a[1:3], b[1:3]) - 0.05 * (a[3] + b[3])) for a, b in moves) < 0.3
    misfits = [abs(10 * (b[3] - a[3]) - (a[4] + b[4]) / 2) for a, b in moves]
    assert sum(misfits) / len(misfits) < 0.05 and min(a[4] for a, _ in moves) < -5


@pytest.mark.parametrize(("step", "interval"), [(0.05, 0.1), (0.5, 0.5)])
def test_records_are_a_tenth_of_a_second_apart_where_the_step_allows(step, interval):
    _, steps = unpacked(trj("yield", "run.warmup=0", "run.duration=8", f"run.step={step}")[1])
    assert list(steps) == approx([k * interval for k in range(round(20 / interval) + 1)])


def test_tracing_changes_nothing_in_a_run_and_a_rerun_matches():
    record, data = trj("eight-phase", *SHORT)
    untraced = replace(record, conflicts=(), pet_conflicts=())
    assert repr(untraced) == repr(simulate(site("eight-phase", *SHORT), 1, 1))
    assert trj("eight-phase", *SHORT)[1] == data


def test_a_runs_conflicts_are_those_of_its_file_in_every_output(tmp_path, capsys):
    settings = [f"--set={each}" for each in (*SHORT, "conflicts.ttc=3")]
    options = ["--runs=1", "--ssam", f"--out={tmp_path}", *settings]
    assert main(["run", "metric", *options]) == 0
    assert "TTC, s" in capsys.readouterr().out
    own, again = tmp_path / "run-001", tmp_path / "again.csv"
    period = ["--ttc=3", "--start=30", "--end=120", "--json", f"--csv={again}"]
    assert main(["conflicts", str(own / "ssam.trj"), *period]) == 0
    found = json.loads(capsys.readouterr().out)["conflicts"]
    assert len(found) > 2 and (own / "conflicts.csv").read_text() == again.read_text()

    results = json.loads((tmp_path / "results.json").read_text())
    came_by = {int(row["vehicle"]): row["approach"] for row in rows(tmp_path / "vehicles.csv")}
    for name, entry in results["approaches"].items():
        count = sum(came_by[each["second_vehicle"]] == name for each in found)
        assert entry["conflicts"]["mean"] == approx(count * 3600 / 90)
    speeds = [3.6 * each["delta_s"] for each in found]
    assert results["intersection"]["conflict_delta_s"]["mean"] == approx(sum(speeds) / len(speeds))

    marks = [mark for mark in Replay(own / "replay.txr").marks if mark["kind"] == "ssam"]
    assert [mark["time"] for mark in marks] == [each["time"] for each in found]
    assert marks[0]["point"] == approx([found[0][key] / 0.3048 for key in "xy"], abs=0.06)
    assert "Map of the conflicts" in (tmp_path / "report.html").read_text(encoding="utf-8")

    # Results that did not ask for them leave none of these behind.
    texsim.run(texsim.load("yield", SHORT), runs=1, out=tmp_path)
    assert [each.name for each in own.iterdir()] == ["replay.txr"]


def test_a_semitrailers_one_rectangle_is_not_taken_for_a_collision(tmp_path):
    semis = [f"{name}.mix={{diesel_semi=50, large_car=50}}" for name in ("NB", "EB", "SB", "WB")]
    record, data = trj(
        "protected-permitted", "run.warmup=0", "run.duration=600", "conflicts={}", *semis
    )
    assert not record.crashes and all(each.pet > 0 for each in record.conflicts)
    assert any(each.pet == 0 and each.time < 600 for each in studied(tmp_path, data).conflicts)


def test_another_programs_ssam_file_is_not_replaced(tmp_path):
    (tmp_path / "run-001").mkdir()
    (tmp_path / "run-001" / "ssam.trj").write_bytes(packed(closing_up()))
    with pytest.raises(FileExistsError):
        texsim.run("yield", runs=1, out=tmp_path, ssam=True)


def test_settings_that_cannot_work_are_pointed_out():
    assert "larger than crossing_angle" in errors("yield", "conflicts.rear_end_angle=85")[0]
    assert "meant for 0.1 s" in warnings("yield", "conflicts={}", "run.step=0.5")[0]
    assert site("yield", "conflicts.enabled=false").conflicts is None
    assert main(["run", "yield", "--json", "--ssam"]) == 2
    with pytest.raises(ValueError, match="Give a folder"):
        texsim.run("yield", ssam=True)
