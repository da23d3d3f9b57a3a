"""Exporting to SUMO. The tests that run it skip where it is not installed."""

import math
import subprocess
from collections import Counter
from itertools import accumulate, pairwise
from pathlib import Path
from xml.etree import ElementTree

import pytest
import shapely
from pytest import approx

from geopro.plane import lane_point
from texsim.cli import main
from texsim.formats.sumo.export import export, find_program
from texsim.scenario.io.reading import load
from texsim.scenario.resolve.to_site import resolve

SUMO, NETCONVERT = find_program("sumo"), find_program("netconvert")
FOOT = 0.3048
needs_sumo = pytest.mark.skipif(SUMO is None, reason="SUMO is not installed")


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def exported(name, kind, *settings):
    files = export(resolve(load(name, settings))).files
    return ElementTree.fromstring(files[f"site.{kind}.xml"])


def test_a_bay_is_a_last_edge_of_its_length_with_one_more_lane():
    edges = {edge.get("id"): edge for edge in exported("peak-periods", "edg")}
    assert [edges[name].get("numLanes") for name in ("EB_in.1", "EB_in.2")] == ["1", "2"]
    assert float(edges["EB_in.2"].get("length")) == approx(150 * 0.3048, abs=0.01)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("crashes", "Drivers' faults"),
        ("messages", "Incidents and messages"),
        ("road-users", "Special vehicles"),
        ("road-users", "Pre-emption"),
    ],
)
def test_what_a_safety_study_loses_is_listed(name, words):
    assert any(note.startswith(words) for note in export(resolve(load(name))).notes)


def test_flows_follow_the_periods_in_order_of_time():
    flows = list(exported("peak-periods", "rou").iter("flow"))
    begins = [float(flow.get("begin")) for flow in flows]
    through = [flow for flow in flows if flow.get("route") == "EBT"]
    assert begins == sorted(begins)
    assert [flow.get("end") for flow in through] == ["1200", "2100", "3000", "3900"]
    rates = [3600 * float(flow.get("period")[4:-1]) for flow in through]
    assert rates == approx([480, 600, 740, 520], abs=0.01)


def test_a_pretimed_plan_keeps_its_intervals_and_offset():
    lights = exported("peak-periods", "tll", "signal.plans=[{ offset = 17 }]")
    logic, links = lights[0], lights.findall("connection")
    ends = list(accumulate(float(phase.get("duration")) for phase in logic))
    assert (ends, logic.get("offset")) == (approx([41, 44.6, 46, 70, 73.2, 75]), "17")
    shown = {
        link.get("to"): "".join(phase.get("state")[int(link.get("linkIndex"))] for phase in logic)
        for link in links
        if link.get("from") == "EB_in.2"
    }
    assert shown == {"SB_out": "gyrrrr", "WB_out": "Gyrrrr", "NB_out": "Gyssss"}


@pytest.mark.parametrize(
    ("name", "kind"),
    [
        ("all-way-stop", "allway_stop"),
        ("two-way-stop", "priority_stop"),
        ("yield", "priority"),
    ],
)
def test_signs_decide_the_type_of_junction(name, kind):
    assert exported(name, "nod")[0].get("type") == kind


def test_with_no_signs_the_busiest_street_gets_the_right_of_way():
    settings = [f'approaches.{way}.control="none"' for way in ("NB", "SB")]
    edges = exported("two-way-stop", "edg", *settings, "approaches.NB.volume.T=900")
    ranks = {edge.get("id")[:2]: edge.get("priority") for edge in edges if "_in" in edge.get("id")}
    assert ranks["NB"] == ranks["SB"] > ranks["EB"] == ranks["WB"]


def test_without_building_a_stale_network_goes_and_the_next_step_is_named(capsys):
    Path("yield-sumo").mkdir()
    Path("yield-sumo/site.net.xml").write_text("old")
    assert main(["export", "sumo", "yield", "--no-build"]) == 0
    assert "netconvert -c site.netccfg" in capsys.readouterr().err
    assert not Path("yield-sumo/site.net.xml").exists()


@needs_sumo
@pytest.mark.parametrize(
    "name",
    [
        *("two-way-stop", "lane-drop", "eight-phase", "coordinated", "diamond", "texas-diamond"),
        *("skewed-roundabout", "slip-lanes"),
    ],
)
def test_sumo_serves_the_demand_of_every_movement(name):
    """Evenly spaced arrivals leave only those still on the road unserved."""
    site = resolve(load(name))
    even = [f"--set=approaches.{way}.headway=constant" for way in load(name).approaches]
    times = ["--set=run.warmup=0", "--set=run.duration=900", "--set=run.step=1"]
    even = [setting for setting in even if "BI." not in setting]
    assert main(["export", "sumo", name, "-o", "out", *times, *even]) == 0
    subprocess.run(
        [SUMO, "-c", "out/site.sumocfg", "--end", "1150"], check=True, capture_output=True
    )
    trips = ElementTree.parse("out/tripinfo.xml").getroot()
    served = Counter(trip.get("id").split(".")[0] for trip in trips)
    for approach in site.approaches:
        for index, volume in approach.periods[0].volumes.items():
            assert served[site.movements[index].name] == approx(volume / 4, abs=1)
    assert 1 < sum(float(trip.get("timeLoss")) for trip in trips) / len(trips) < 80


def warnings_of(files):
    """What netconvert says as it builds them, and SUMO as it loads them."""
    for name, text in files.items():
        Path(name).write_text(text, encoding="utf-8")
    commands = ([NETCONVERT, "-c", "site.netccfg"], [SUMO, "-c", "site.sumocfg", "--end", "1"])
    return "".join(
        subprocess.run([*each, "-X", "never"], check=True, capture_output=True, text=True).stderr
        for each in commands
    )


def built(site):
    assert warnings_of(export(site).files) == ""
    return ElementTree.parse("site.net.xml").getroot()


def points(lane):
    return [tuple(map(float, each.split(","))) for each in lane.get("shape").split()]


@needs_sumo
@pytest.mark.parametrize(("side", "sense"), [("right", 1), ("left", -1)])
def test_a_roundabout_is_a_ring_that_entries_yield_to(side, sense):
    net = built(resolve(load("roundabout", [f"drive_on={side}"])))
    ring = net.find("roundabout").get("edges").split()
    assert len(ring) == 4
    for name in ring:
        line = points(net.find(f"edge[@id='{name}']/lane"))
        # The middle of an 18 ft lane in a circle of 140 ft.
        assert [math.hypot(*point) for point in line] == approx([61 * FOOT] * len(line), abs=0.05)
        (x, y), (to_x, to_y) = line[0], line[-1]
        assert sense * (x * to_y - y * to_x) > 0
    onto = [each for each in net.iter("connection") if each.get("to") in ring and each.get("via")]
    assert {(each.get("from") in ring, each.get("state")) for each in onto} == {
        (True, "M"),
        (False, "m"),
    }


@needs_sumo
@pytest.mark.parametrize(
    "case", [["skewed-roundabout"], ["slip-lanes"], ["roundabout", "drive_on=left"]]
)
def test_sumos_lanes_lie_on_the_curves_of_the_site(case):
    site = resolve(load(case[0], case[1:]))
    lines = shapely.MultiLineString(
        [
            [site.mirror.point(lane_point(road, lane, at)) for at in range(math.ceil(lane.end) + 2)]
            for road in site.layout.roads
            for lane in road.lanes
        ]
    )
    edges = [each for each in built(site).iter("edge") if each.get("id")[0] != ":"]
    lanes = [lane for edge in edges if "ring" not in edge.get("id") for lane in edge.iter("lane")]
    drawn = shapely.points([(x / FOOT, y / FOOT) for lane in lanes for x, y in points(lane)])
    assert len(drawn) > 100 and shapely.distance(drawn, lines).max() < 0.5


@needs_sumo
@pytest.mark.parametrize(
    ("control", "states"), [("yield", "m"), ("stop", "s"), ("none", "M"), ("signal", "Om")]
)
def test_a_slip_lane_is_an_edge_with_its_own_control_where_it_joins(control, states):
    lanes = f'["L", "T", {{ turns = "R", bay = 250, island = true, control = "{control}" }}]'
    net = built(resolve(load("slip-lanes", [f"approaches.EB.lanes={lanes}"])))
    slip = [each for each in net.iter("connection") if each.get("from").startswith("EB_in.slip")]
    through = net.find("connection[@from='NB_out.1']")
    assert ("".join(each.get("state") for each in slip), through.get("state")) == (states, "M")
    assert (slip[0].get("tl") == "signal") == (control == "signal")
    assert (slip[-1].get("toLane") == through.get("toLane")) == (control != "none")
    route = ElementTree.parse("site.rou.xml").find("route[@id='EBR']").get("edges").split()
    assert route[-len(slip) - 1 :] == [*(each.get("from") for each in slip), "NB_out.2"]


@needs_sumo
@pytest.mark.parametrize("name", ["five-leg", "road-users", "diamond", "messages"])
def test_sumo_loads_an_awkward_site_without_a_warning(name):
    """benchmarks/sumo_exports.py tries every ready scenario."""
    assert warnings_of(export(resolve(load(name))).files) == ""


@needs_sumo
def test_drivers_stop_at_a_stop_sign_and_only_give_way_at_a_yield_sign():
    net = built(resolve(load("two-way-stop", ["approaches.SB.control=yield"])))
    states = {
        each.get("from")[:2]: each.get("state")
        for each in net.iter("connection")
        if each.get("via", "").startswith(":junction1") and each.get("dir") == "s"
    }
    assert states == {"EB": "M", "WB": "M", "NB": "s", "SB": "m"}


@needs_sumo
def test_in_a_two_lane_ring_drivers_keep_their_lanes_and_a_bypass_keeps_out_of_it():
    net = built(resolve(load("two-lane-roundabout")))
    routes = {
        each.get("id"): each.get("edges")
        for each in ElementTree.parse("site.rou.xml").iter("route")
    }
    assert "ring" not in routes["EBR"] and routes["EBU"].count("ring") == 4
    assert routes["NBL"] == "NB_in ring.NB.WB ring.WB.SB ring.SB.EB EB_out"
    for pair in pairwise(routes["NBL"].split()):
        lanes = net.findall("connection[@from='{}'][@to='{}']".format(*pair))
        assert {(each.get("fromLane"), each.get("toLane")) for each in lanes} == {
            ("0", "0"),
            ("1", "1"),
        }
