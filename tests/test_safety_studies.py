"""The questions of a safety study, asked of the ready scenarios."""

import csv
import json
from dataclasses import replace

import pytest
from pytest import approx
from ssam.paths import unpacked

import texsim
from texsim.cli import main
from texsim.measures.safety import change_intervals, is_trapped
from texsim.runs import simulate
from texsim.scenario.resolve.to_site import resolve


def results(name, *settings, runs=1, **more):
    scenario = texsim.load(name, ["run.step=0.25", *settings])
    return texsim.run(scenario, runs=runs, jobs=1, **more).to_dict()


def on_highway(measure, *settings):
    approaches = results("dilemma-zone", *settings)["approaches"]
    return sum(approaches[name][measure]["mean"] for name in ("EB", "WB"))


NO_ADVANCE = [f"signal.detectors.{number}.setback=0" for number in (1, 2)]


def test_lengthening_a_short_yellow_lowers_red_entries_and_frees_the_trapped():
    for measure in ("red_entries", "trapped"):
        short, long = (
            on_highway(measure, *NO_ADVANCE, f"signal.phases.2.yellow={yellow}")
            for yellow in (3, 6)
        )
        assert short > 10 and long < 0.3 * short


def test_advance_detection_lowers_the_number_caught_in_the_zone():
    assert on_highway("dilemma_zone") < 0.5 * on_highway("dilemma_zone", *NO_ADVANCE)


def test_removing_an_obstruction_raises_the_entry_speed_at_a_yield_sign():
    hidden, clear = (
        results("sight-line", "hazards={}", *more)["approaches"]["NB"]["stop_line_speed"]["mean"]
        for more in ((), ["obstructions=[]"])
    )
    assert clear > hidden + 3


def test_the_chance_of_stopping_follows_the_curve_that_is_set():
    """Row 11 of the pitfalls. The curve is logistic, so half stop in the middle of the zone."""
    for near, far in ((2.5, 5.5), (4.0, 7.0)):
        plan = "{2={protected=['EBT','EBR','WBT','WBR'],green=60,yellow=6},4={green=1,yellow=3}}"
        settings = [f"behavior.dilemma_zone=[{near},{far}]", f"signal={{phases={plan}}}"]
        settings += [f"approaches.{leg}.volume={{}}" for leg in ("NB", "SB")]
        site = replace(resolve(texsim.load("dilemma-zone", settings)), step=0.5, duration=14000)
        yellows = [choice for choice in simulate(site, 1, 1).yellows if choice.speed > 66]

        def stopping(middle, yellows=yellows):
            band = [not each.went for each in yellows if abs(each.time_to_line - middle) < 0.5]
            return sum(band) / len(band)

        shares = [stopping(time) for time in (near, (near + far) / 2, far)]
        assert shares == approx([0.1, 0.5, 0.9], abs=0.15)


def test_crashes_reach_the_results_the_log_and_the_report(tmp_path):
    given = results("crashes", "run.duration=600", "hazards.run_red=60", out=tmp_path)
    with (tmp_path / "crashes.csv").open() as file:
        rows = list(csv.DictReader(file))
    assert 0 < len(rows) == given["intersection"]["crashes"]["mean"]
    for part, column in (("crash_kinds", "kind"), ("crash_causes", "cause")):
        for name, count in given[part].items():
            assert count["mean"] == sum(row[column] == name for row in rows)
    vehicles = given["vehicles"]
    assert vehicles["arrived"] == vehicles["exited"] + vehicles["present"] + vehicles["waiting"]
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "Map of the crashes" in page and "Yellow and red" in page
    assert "By cause: running a red" in page and "Hazards: run_red 60%" in page


def test_vehicles_with_borrowed_rates_or_none_are_named(tmp_path, capsys):
    short = ["--set", "run.warmup=0", "--set", "run.duration=5", "--runs", "1"]
    assert main(["run", "road-users", "--emissions", *short, "--out", str(tmp_path)]) == 0
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    for text in (" ".join(capsys.readouterr().out.split()), page):
        assert "no fuel for bicycle and tram; the rates of passenger_truck for ambulance" in text


def rows(path):
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


def test_entries_on_red_their_close_calls_and_crash_rates_are_reported(tmp_path):
    settings = ("run.warmup=0", "run.duration=600", "hazards.late_entry=100", "hazards.run_red=30")
    given = results("late-entries", *settings, out=tmp_path)
    whole, entries = given["intersection"], rows(tmp_path / "red-entries.csv")
    assert len(entries) * 6 == whole["red_entries"]["mean"]
    assert {"late_entry", "run_red"} <= {row["cause"] for row in entries}
    assert 0 < 6 * sum(bool(row["pet"]) for row in entries) == whole["conflicts_red_entry"]["mean"]
    close = rows(tmp_path / "run-001" / "pet-conflicts.csv")
    assert len(close) * 6 == whole["conflicts_pet_only"]["mean"]
    crashes, rate = rows(tmp_path / "crashes.csv"), whole["crash_rate"]
    assert rate["mean"] == approx(1e6 * len(crashes) / whole["entering_vehicles"]["mean"])
    assert 0 < rate["low"] < rate["mean"] < rate["high"]
    serious = sum(float(row["serious_risk"]) for row in crashes)
    assert whole["serious_crashes"]["mean"] == approx(serious, abs=1e-4)
    assert "formula, which is no simulation" in (tmp_path / "report.html").read_text("utf-8")


def test_protected_lefts_have_far_fewer_crossing_conflicts():
    permitted, protected = (
        results(name, "run.warmup=60", "run.duration=600")["intersection"]["conflicts_pet_only"]
        for name in ("permitted-lefts", "protected-lefts")
    )
    assert permitted["mean"] > 60 and protected["mean"] < 0.2 * permitted["mean"]


def test_pedestrians_are_in_the_trajectories_the_stepping_api_and_the_conflicts(tmp_path):
    settings = ["run.warmup=0", "run.duration=150", "hazards.fail_to_yield=100"]
    settings += ["conflicts={pedestrian_pet=4,ssam_pedestrians=true}", "run.step=0.25"]
    scenario = texsim.load("turning-pedestrians", settings)
    with texsim.Simulation(scenario, out=tmp_path, trajectories=True, ssam=True) as simulation:
        simulation.run_until(73)
        people = simulation.pedestrians()
        given = simulation.finish().to_dict()
    home = tmp_path / "run-001"
    listed = [row for row in rows(home / "pedestrians.csv") if row["time"] == "73.0"]
    assert [int(row["pedestrian"]) for row in listed] == [each.number for each in people]
    traced = unpacked((home / "ssam.trj").read_bytes())[1][73.0]
    crossing = [each for each in people if each.crossing]
    assert crossing and {each.heading for each in crossing} <= {90, 270}
    for each in crossing:
        front_x, front_y, rear_x = traced[each.number][2:5]
        assert ((front_x + rear_x) / 2, front_y) == approx((each.x, each.y), abs=0.01)
    conflicts = rows(home / "pet-conflicts.csv")
    drivers = {min(int(row["first_vehicle"]), int(row["second_vehicle"])) for row in conflicts}
    assert 0 < 24 * len(drivers) == approx(given["intersection"]["conflicts_pedestrian"]["mean"])


def test_an_entering_driver_who_misjudges_a_gap_at_a_roundabout_has_a_merging_crash(tmp_path):
    settings = ("run.warmup=0", "run.duration=240", "hazards.misjudge_gap=100")
    given = results("roundabout", *settings, "crashes.clearance=0", out=tmp_path)
    kinds = [
        row["kind"] for row in rows(tmp_path / "crashes.csv") if row["cause"] == "misjudge_gap"
    ]
    assert kinds.count("merging") >= 5 and "crossing" not in kinds
    assert given["crash_prediction"] is None


@pytest.mark.parametrize("name", ["roundabout", "slip-lanes"])
def test_curved_sites_give_the_same_conflicts_in_the_run_and_from_its_file(name, tmp_path, capsys):
    settings = ("run.warmup=0", "run.duration=150", "conflicts={ttc=3}", "run.step=0.1")
    given = results(name, *settings, out=tmp_path, ssam=True)
    assert given["intersection"]["crashes"]["mean"] == 0
    home = tmp_path / "run-001"
    assert main(["conflicts", str(home / "ssam.trj"), "--ttc=3", "--end=150", "--json"]) == 0
    from_file = json.loads(capsys.readouterr().out)
    assert from_file["warnings"] == []
    pairs = [(c["first_vehicle"], c["second_vehicle"]) for c in from_file["conflicts"] if c["pet"]]
    own = rows(home / "conflicts.csv")
    assert own and [(int(c["first_vehicle"]), int(c["second_vehicle"])) for c in own] == pairs


def test_the_ites_intervals_trap_no_car_at_the_limit_nor_one_that_leaves_a_queue():
    leg = {"lanes": ["L", "TR"], "volume": {"L": 300, "T": 500}, "left_turn": "protected"}
    legs = dict.fromkeys(("EB", "WB", "NB", "SB"), leg | {"speed_limit": 45, "heavy": 0})
    site = resolve(texsim.load({"run": {"warmup": 0, "duration": 300}, "approaches": legs}))
    intervals, choices = change_intervals(site), simulate(site, 1, 1).yellows
    assert {site.movements[each.movement].turn for each in choices} == {"L", "T"}
    for choice in choices:
        speed = 66.0 if site.movements[choice.movement].turn == "T" else 15.0
        for tenths in range(60):
            driver = choice._replace(speed=speed, time_to_line=tenths / 10)
            assert not is_trapped(site, driver, intervals)
