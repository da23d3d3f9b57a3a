"""Converting made-up Synchro nodes, one rule at a time."""

import json
import tomllib
from pathlib import Path

import pytest
from formats.counted import save
from formats.networks import COLUMNS, converted, phases, row, rows_of
from pytest import approx

from texsim.cli import main
from texsim.formats.utdf.convert import convert
from texsim.formats.utdf.sections import read_utdf
from texsim.scenario.io.reading import load
from texsim.scenario.resolve.to_site import resolve


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_a_plain_node():
    scenario, _ = converted()
    north, east = scenario["approaches"]["NB"], scenario["approaches"]["EB"]
    assert (north["bearing"], north["lanes"], north["heavy"]) == (9, ["LTR"], 5)
    assert east["lanes"] == [{"turns": "L", "bay": 150}, "T", "TR"]
    assert (east["volume"], east["speed_limit"]) == ({"L": 60, "T": 600, "R": 40}, 40)
    assert scenario["approaches"]["SB"]["length"] == 600
    assert scenario["behavior"] == {"saturation_flow": 1800}
    assert scenario["signal"]["rings"] == [[[1, 2], [4]], [[5, 6], [8]]]
    served = {"protected": ["NBT", "NBR"], "permitted": ["NBL"]}
    assert scenario["signal"]["phases"]["8"] == served | {"green": 20, "yellow": 3.5, "red": 1.5}


@pytest.mark.parametrize(("separator", "encoding"), [(";", "cp1252"), ("\t", "utf-16")])
def test_padding_case_and_decimal_commas_change_nothing(separator, encoding):
    rows = [[str(cell).replace(".", ",") for cell in cells] + [""] * 9 for cells in rows_of()]
    rows = [[first.upper(), *others] for first, *others in rows]
    path = save([["Exported on Monday"], *rows], "other.csv", separator, encoding)
    assert convert(read_utdf(path), 1).scenario == converted()[0]


def test_the_peak_hour_factor_shapes_the_quarters_and_keeps_the_hour():
    scenario, _ = converted(Lanes={"PHF": row(*[0.8] * 12), "Growth": {"EBT": 110}})
    periods = scenario["approaches"]["EB"]["periods"]
    rates = [period["volume"]["T"] for period in periods]
    assert [period["start"] for period in periods] == [300, 1200, 2100, 3000]
    assert (sum(rates) / 4, max(rates)) == approx((660, 660 / 0.8))


def test_a_metric_file_stays_metric():
    lanes = {"Width": row(*[3.5] * 12), "Storage": {"EBL": 45, "WBL": 40}}
    for network in ({"Metric": 1}, None):
        scenario, _ = converted(Network=network, Lanes=lanes)
        road = next(road for road in resolve(load(scenario)).layout.roads if road.leg == "EB")
        assert (road.speed_limit, road.lanes[1].width) == approx((40 / 3.6 / 0.3048, 3.5 / 0.3048))


def test_with_only_lanes_and_timing_the_through_column_gives_speed_and_length():
    lanes = {"Speed": {"EBT": 45}, "Distance": {"EBT": 700}}
    scenario, notes = converted(Network=None, Nodes=None, Links=None, Lanes=lanes)
    east = scenario["approaches"]["EB"]
    assert (east["speed_limit"], east["length"], scenario["units"]) == (45, 700, "us")
    assert "states no units" in notes


def test_the_destination_outranks_the_letter():
    lanes = {"Dest Node": {"NBL": 5, "NBR": 4}, "PermPhase1": {"NBR": 8}}
    scenario, notes = converted(Lanes=lanes)
    assert scenario["approaches"]["NB"]["volume"] == {"R": 20, "T": 100, "L": 30}
    assert "NBL is named NBR" in notes


def test_bays_that_disagree_with_lanes():
    storage = {"Storage": {"NBR": 70, "EBT": 200, "SBT": 0}, "StLanes": {"EBL": 1, "WBL": 0}}
    scenario, notes = converted(Lanes=storage | {"Lanes": {"EBL": 2}})
    lanes = {name: approach["lanes"] for name, approach in scenario["approaches"].items()}
    assert lanes["EB"] == [{"turns": "L", "bay": 150}, "L", "T", "TR"]
    assert (lanes["WB"], lanes["NB"]) == (["L", "T", "TR"], ["LTR"])
    assert all(f"storage of {name} is left out" in notes for name in ("NBR", "EBT", "WBL"))


def test_order_comes_from_brp_with_three_barriers_and_an_empty_ring():
    scenario, _ = converted(Phases={"BRP": {"D1": 112, "D2": 111, "D8": 311}})
    assert scenario["signal"]["rings"] == [[[2, 1], [4], [8]], [[5, 6], [], []]]


def test_a_short_ring_holds_its_green_to_the_barrier():
    scenario, notes = converted(Phases={"MaxGreen": {"D6": 12}})
    assert scenario["signal"]["phases"]["6"]["green"] == 35
    assert "Phase 6 is held 23 s more" in notes


def test_a_turn_in_two_phases_and_a_channelised_one():
    lanes = {"Lanes": {"NBR": 1, "SBR": 1}, "Shared": {"NBT": 1, "SBT": 1}, "Phase1": {"NBR": 1}}
    lanes |= {"PermPhase1": {"NBR": 8}, "Right Channeled": {"SBR": 1}, "Allow RTOR": {"NBR": 0}}
    scenario, _ = converted(Lanes=lanes)
    served, approaches = scenario["signal"]["phases"], scenario["approaches"]
    assert "NBR" in served["1"]["protected"]
    assert "NBR" in served["8"]["permitted"]
    assert approaches["SB"]["lanes"] == ["LT", {"turns": "R", "island": True, "control": "yield"}]
    assert approaches["NB"]["turn_on_red"] is False


@pytest.mark.parametrize(
    ("code", "control"), [(1, "yield"), (2, "none"), (3, "stop"), (4, "signal")]
)
def test_a_channelised_right_branches_off_a_shared_lane(code, control):
    lanes = {"Right Channeled": {"EBR": code}, "Right Radius": {"EBR": 60}}
    scenario, _ = converted(
        Lanes=lanes | {"Add Lanes": {"EBR": int(code == 2)}}, Timeplans={"Control Type": 1}
    )
    site = resolve(load(scenario))
    east = next(each for each in site.approaches if each.name == "EB")
    assert east.controls == ("signal", "signal", "signal", control)
    assert site.layout.roads[east.road].lanes[-1].branch
    assert scenario["approaches"]["EB"]["curb_radius"] == 60
    assert len(load(scenario).approaches["NB"].exit_lanes) == 1 + (code == 2)
    assert ("EBR" in scenario["signal"]["phases"]["2"]["protected"]) == (code == 4)


def test_an_island_that_cannot_be_built_leaves_a_plain_lane_and_a_note():
    lanes = {"Lanes": {"EBR": 2, "NBR": 1, "SBR": 1}, "Shared": {"EBT": 0, "NBT": 1, "SBT": 1}}
    lanes |= {"Right Channeled": {"EBR": 1, "NBR": 1, "SBR": 1}, "Right Radius": {"NBR": 290}}
    scenario, notes = converted(Lanes=lanes, Links={"Distance": {"NB": 200}, "Speed": {"NB": 15}})
    curbs = {name: leg["lanes"][-1] for name, leg in scenario["approaches"].items()}
    assert curbs["EB"] == curbs["NB"] == {"turns": "R", "control": "yield"}
    assert curbs["SB"]["island"]
    assert "EBR has no island" in notes and "NBR has no island" in notes


@pytest.mark.parametrize(("radii", "diameter"), [((52, 86), 172), ((10, 35), None)])
def test_a_roundabout_has_the_files_size_if_its_lanes_fit_and_no_leftover_signal(radii, diameter):
    rows = rows_of(Lanes={"Lanes": {"EBL": 0, "WBL": 0}, "Shared": {"EBT": 3, "WBT": 3}})
    head = rows.index(["INTID", "TYPE", "X", "Y"])
    rows[head] += ["Inside Radius", "Outside Radius", "Roundabout Lanes"]
    rows[head + 1] = [1, 4, 0, 0, *radii, 2]
    conversion = convert(read_utdf(save(rows, "net.csv")), 1)
    scenario = load(tomllib.loads(conversion.text))
    assert (scenario.roundabout.diameter, scenario.signal) == (diameter, None)
    assert resolve(scenario).layout.junctions[0].circle.lanes == 2
    assert any("usual size" in note for note in conversion.notes) == (diameter is None)


def test_detectors_recalls_and_pedestrians():
    detector = {"numDetects": 2, "DetectPhase1": 2, "DetectPos1": 0, "DetectSize1": 6}
    detector |= {"DetectPos2": 94, "DetectSize2": 6, "DetectType2": 2 + 32, "DetectExtend2": 1.5}
    scenario, notes = converted(
        Timeplans={"Control Type": 1},
        Links={"Crosswalk Width": {"NB": 16}},
        Lanes={key: {"EBT": value} for key, value in detector.items()} | {"Peds": {"EBR": 40}},
        Phases={"Recall": {"D2": 2, "D6": 3}, "Walk": {"D2": 7}, "DontWalk": {"D2": 12}},
    )
    signal = scenario["signal"]
    place = {"approach": "EB", "lanes": [2, 3], "setback": 94, "length": 6, "phases": [2]}
    assert place | {"calls": False, "lock": "yellow", "extend": 1.5} in signal["detectors"].values()
    assert (signal["phases"]["2"]["ped_recall"], signal["phases"]["6"]["recall"]) == (True, "max")
    assert scenario["crosswalks"] == {"NB": {"volume": 40, "phase": 2, "width": 16}}
    assert "Stop-line detectors are added for NBT" in notes


def test_coordination():
    scenario, _ = converted(Timeplans={"Control Type": 3, "Offset": 12.5, "Referenced To": 1})
    splits = {"1": 15, "2": 40, "4": 25, "5": 15, "6": 40, "8": 25}
    plan = {"cycle": 80, "splits": splits, "coordinated": [2, 6], "offset": 12.5}
    assert scenario["signal"]["plans"] == [plan | {"reference": "yellow"}]


def test_signs():
    signs = {"SignControl": {"NBT": 1, "SBT": 2, "EBT": 0, "WBT": 0}}
    scenario, _ = converted(Nodes={1: (3, 0, 0)}, Lanes=signs, Timeplans=None, Phases=None)
    controls = [approach["control"] for approach in scenario["approaches"].values()]
    assert controls == ["stop", "yield", "none", "none"]


def test_implausible_values_are_named():
    scenario, notes = converted(Links={"Distance": {"EB": 99}}, Lanes={"Volume": {"EBT": 7732}})
    assert scenario["approaches"]["EB"]["length"] == round(8 * 40 * 22 / 15)
    assert "EBT has 7,732 veh/h in 2 lanes" in notes


def test_another_writers_zeros_and_spare_columns_change_nothing():
    ways = ("NB", "SB", "EB", "WB", "NE", "NW", "SE", "SW")
    spare = {
        w + t: 0 for w in ways for t in ("U", "L2", "L", "T", "R", "R2") if w + t not in COLUMNS
    }
    records = ("Dest Node", "Lanes", "Shared", "Volume", "Phase1", "PHF", "Speed", "Width")
    lanes = dict.fromkeys(records, spare) | {"Storage": spare | {"NBT": 0}, "Taper": {}}
    unused = {key: 0 for key in phases(*[0] * 32) if int(key[1:]) > 8}
    timing = dict.fromkeys(("BRP", "MaxGreen", "Yellow"), unused)
    assert converted(Lanes=lanes, Phases=timing) == converted()


def test_the_command_lists_nodes_and_converts_one(capsys):
    save(rows_of(), "net.csv")
    assert main(["import", "utdf", "net.csv", "--json"]) == 0
    entry = {"node": 1, "control": "pretimed", "cycle": 80, "volume": 1595}
    assert json.loads(capsys.readouterr().out)["nodes"] == [entry | {"streets": "Café St & Main"}]
    assert main(["import", "utdf", "net.csv", "--node", "1", "-o", "main.toml"]) == 0
    assert "Traffic arrives at random" in capsys.readouterr().err
    assert load("main.toml") == load(converted()[0])


@pytest.mark.parametrize(
    ("changes", "arguments", "message"),
    [
        ({}, "--node 2", "node 2 is an external node. Choose 1."),
        ({}, "--node 1 --units metric", "has Metric 0"),
        ({"Phases": None}, "", "the file has no timing for it"),
        ({"Lanes": None}, "", "no [Lanes] section"),
        ({"Lanes": {"Volume": {"NBT": "many"}}}, "", 'Volume of NBT is "many"'),
        ({"Lanes": {"Phase1": {"EBL": ""}}}, "", "--force"),
    ],
)
def test_a_refusal_gives_its_reason_and_writes_nothing(changes, arguments, message, capsys):
    save(rows_of(**changes), "net.csv")
    assert main(["import", "utdf", "net.csv", "-o", "main.toml", *arguments.split()]) == 2
    assert message in capsys.readouterr().err
    assert not Path("main.toml").exists()


def test_with_no_detectors_a_left_that_is_also_permitted_calls_its_own_arrow():
    scenario, _ = converted(
        Timeplans={"Control Type": 2},
        Lanes={"PermPhase1": {"EBL": 2}},
        Phases={"Recall": {"D2": 1}},
    )
    signal = scenario["signal"]
    assert "recall" not in signal["phases"]["5"]
    bay = {"approach": "EB", "lanes": [1], "setback": 0, "phases": [5]}
    assert bay in signal["detectors"].values()


def test_a_span_of_detectors_a_lanes_grade_and_through_pedestrians_are_not_lost():
    lanes = {"FirstDetect": {"EBT": 300}, "LastDetect": {"EBT": 294}, "Peds": {"EBT": 30}}
    scenario, notes = converted(
        Timeplans={"Control Type": 2},
        Links={"Grade": {"NB": 0}},
        Lanes=lanes | {"Grade": {"NBT": 6}},
    )
    advance = {"approach": "EB", "lanes": [2, 3], "setback": 294, "length": 6, "phases": [2]}
    assert advance in scenario["signal"]["detectors"].values()
    assert scenario["approaches"]["NB"]["grade"] == 6
    assert "The Peds of EBT are left out" in notes


def test_importing_again_keeps_the_edited_scenario():
    command = ["import", "utdf", save(rows_of(), "net.csv"), "-o", "my.toml"]
    assert main(command) == main(command) == 0 and not Path("my.toml.bak").exists()
    Path("my.toml").write_text("# Edited.")
    assert main(command) == 0
    assert Path("my.toml.bak").read_text() == "# Edited." and load("my.toml")
