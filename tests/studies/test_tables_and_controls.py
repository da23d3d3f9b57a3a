"""The table that `run` and `compare` write, sweeps among equals, and `evaluate`."""

import csv
import json
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from small_studies import OAK, oak

import texsim
from texsim.cli import main
from texsim.report.movement_table import side_by_side
from texsim.studies.controls import evaluate as evaluation
from texsim.studies.controls.kinds import KINDS, Conversion, Kind, roundabout
from texsim.studies.designs import Design
from texsim.studies.ranking import level_with

QUICK = ["--runs=2", "--jobs=1"]
SHORT = {"run": {"warmup": 60, "duration": 300, "step": 0.5}}


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("oak.toml").write_text(OAK)


def rows_of(path):
    with open(path, encoding="utf-8-sig") as file:
        return {row["Movement"]: row for row in csv.DictReader(file)}


def test_compare_shows_each_design_as_run_does_and_keeps_its_warnings(capsys):
    Path("b.toml").write_text('base = "oak.toml"\nname = "=Build"\napproaches.NB.added.T = 1500')
    assert main(["run", "b.toml", *QUICK]) == 0
    results = json.loads(Path("b-results/results.json").read_text())
    capsys.readouterr()
    assert main(["compare", "oak.toml", "b.toml", *QUICK]) == 0
    assert "=Build: Demand exceeds capacity on NBT" in capsys.readouterr().err

    alone, both = (rows_of(f"{k}/movement-table.csv") for k in ("b-results", "oak-compare"))
    entry = results["movements"]["NBT"]
    assert float(alone["NBT"]["v/c"]) == round(entry["v_c"]["mean"], 2) > 1
    for name, row in alone.items():
        assert all(both[name][f"'=Build: {k}"] == v for k, v in list(row.items())[1:])

    cells = [
        c for row in openpyxl.load_workbook("oak-compare/movement-table.xlsx").active for c in row
    ]
    assert "f" not in {cell.data_type for cell in cells}
    values = [cell.value for cell in cells]
    assert "=Build" in values and round(entry["control_delay"]["mean"], 1) in values


def test_a_workbook_repeats_exactly_and_is_backed_up_once_saved_anew():
    path, command = Path("oak-results/movement-table.xlsx"), ["run", "oak.toml", *QUICK]
    assert main(command) == 0
    first = path.read_bytes()
    assert main(command) == 0 and path.read_bytes() == first
    openpyxl.load_workbook(path).save(path)
    edited = path.read_bytes()
    assert main(command) == 0 and path.read_bytes() == first
    assert Path(f"{path}.bak").read_bytes() == edited


def test_a_driveway_that_only_one_design_has_takes_its_place_in_the_table():
    def table(names):
        kinds = {2: "approach", 3: "movement"}
        return {"rows": [{"name": n, "kind": kinds.get(len(n), "total")} for n in names.split()]}

    lines = side_by_side([table("EB EBT EBR NB NBL Total"), table("EB EBL EBT SB SBL Total")])
    assert " ".join(line.name for line in lines) == "EB EBL EBT EBR SB SBL NB NBL Total"
    assert lines[1].rows[0] is None


def test_the_best_of_equal_cases_is_seldom_told_from_any():
    random, found = np.random.default_rng(1), 0
    for _ in range(200):
        cases = random.normal(size=(8, 10))
        found += len(level_with(int(cases.mean(axis=1).argmin()), cases.tolist())) < 7
    assert found <= 0.075 * 200
    cases[3] -= 5
    assert level_with(3, cases.tolist()) == []


def test_a_sweep_names_a_winner_only_when_there_is_one():
    def findings(key, values):
        return texsim.sweep(oak(), {key: values}, runs=3, jobs=1).to_dict()["findings"]

    assert "no clear difference" in findings("approaches.NB.speed_85", [40, 40.001, 40.002])[0]
    assert "with demand.growth = -50" in findings("demand.growth", [-50, 200])[0]


def crossroads(major, minor):
    def leg(volume, control):
        return {"lanes": ["L", "TR"], "control": control, "volume": {"L": 30, "T": volume}}

    legs = {"EB": leg(major, "none"), "WB": leg(major, "none")}
    return SHORT | {"approaches": legs | {"NB": leg(minor, "stop"), "SB": leg(minor, "stop")}}


@pytest.mark.parametrize(
    ("major", "minor", "best"), [(150, 10, {"Two-way stop"}), (700, 400, {"Signal", "Roundabout"})]
)
def test_light_traffic_is_best_left_to_signs_and_heavy_to_a_signal_or_roundabout(
    major, minor, best
):
    study = evaluation.evaluate(crossroads(major, minor), runs=2, trials=5, jobs=1, out="out")
    first, *_ = leaders = study.to_dict()["tables"]["ranking"][: len(best)]
    assert {each["control"] for each in leaders} == best
    file = f"out/{first['control'].lower().replace(' ', '-')}.toml"
    again = texsim.run(file, runs=2, jobs=1).to_dict()
    assert again["intersection"]["control_delay"]["mean"] == first["control_delay"]
    page = Path("out/study.html").read_text(encoding="utf-8")
    assert "Roundabout: It is" in page and "Priority goes to EB and WB" in page


def test_one_more_entry_adds_a_control_and_one_that_cannot_run_is_named(monkeypatch):
    def yields(design):
        data = design.data
        data["approaches"]["NB"]["control"] = data["approaches"]["SB"]["control"] = "yield"
        return Conversion(data, "The minor street yields.")

    broken = Kind("broken", "Broken", lambda design: Conversion({}, ""))
    monkeypatch.setattr(evaluation, "KINDS", (*KINDS[:2], Kind("yield", "Yield", yields), broken))
    study = evaluation.evaluate(crossroads(200, 50), runs=2, jobs=1).to_dict()
    assert "Yield" in [row["control"] for row in study["tables"]["ranking"]]
    assert "Broken was not weighed" in study["findings"][-1]


@pytest.mark.parametrize(
    "name",
    ["pedestrians", "five-leg", "skewed", "speed-advice", "road-users", "roundabout"],
)
def test_other_sites_take_every_kind_of_control(name):
    for kind in KINDS:
        site = Design.read(kind.convert(Design.read(name)).scenario).site
        assert (site.signal is not None) == kind.is_retimed


@pytest.mark.parametrize(
    ("through", "lanes", "entry"),
    [
        # 30 + 30 + 100 pc/h pass EB, so the HCM gives one lane 1,172 pc/h, of which 85% is 996.
        (950, ["L", "TR"], ["LTR"]),
        (980, ["L", "TR"], ["L", "TR"]),
        (1200, ["L", "TR"], ["LT", "TR"]),
        (100, ["L", "T", "T", "TR"], ["LT", "TR"]),
    ],
)
@pytest.mark.parametrize("side", ["right", "left"])
def test_a_roundabouts_entry_has_two_lanes_for_traffic_or_street(through, lanes, entry, side):
    def seen(turns):
        return turns.translate(str.maketrans("LR", "RL"))[::-1] if side == "left" else turns

    data = crossroads(100, 100) | {"drive_on": side}
    data["approaches"]["EB"] |= {"lanes": lanes, "volume": {"L": 30, "T": through}}
    for leg in data["approaches"].values():
        leg["lanes"], leg["heavy"] = [seen(each) for each in leg["lanes"]], 0
        leg["volume"] = {seen(turn): flow for turn, flow in leg["volume"].items()}
    made, assumed = roundabout(Design.read(data))
    assert [x["turns"] for x in made["approaches"]["EB"]["lanes"]] == [seen(x) for x in entry]
    assert ("Two lanes enter from EB" in assumed) == (len(entry) == 2)
