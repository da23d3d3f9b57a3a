"""Exporting to SUMO. The tests that run it skip where it is not installed."""

import subprocess
from collections import Counter
from itertools import accumulate
from pathlib import Path
from xml.etree import ElementTree

import pytest
from pytest import approx

from texsim.cli import main
from texsim.formats.sumo.export import export, find_program
from texsim.scenario.io.reading import load
from texsim.scenario.resolve.to_site import resolve

SUMO = find_program("sumo")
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
    "name", ["two-way-stop", "lane-drop", "eight-phase", "coordinated", "diamond", "texas-diamond"]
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
