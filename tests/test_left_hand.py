"""A left-hand site is the mirror image of its right-hand twin, in every input and output."""

import io
import math
import subprocess
import tomllib
from dataclasses import replace
from xml.etree import ElementTree

import pytest
from connected.air import advance, centreline, listen, metres_from, values
from pytest import approx
from scenario.mirror_image import left_handed, renamed

import texsim
from geopro.drawing.compose import compose
from replay.encoding import LEFT_SIGNAL, RIGHT_SIGNAL
from replay.reader import Replay
from texsim.cli import main
from texsim.formats.sumo.export import find_program
from texsim.report.places import bay_names, crosswalk_names
from texsim.runs import simulate
from texsim.scenario.io import ready_scenarios
from texsim.scenario.resolve.to_site import resolve, resolved, warnings_of

SHORT = ["run.warmup=0", "run.duration=150"]


def twins(name, *settings):
    keys = tomllib.loads(ready_scenarios.find(name))
    return texsim.load(keys, [*SHORT, *settings]), texsim.load(
        left_handed(keys), [*SHORT, *settings]
    )


@pytest.mark.parametrize(
    "name",
    [
        "five-leg",
        "texas-diamond",
        "pedestrians",
        "sight-line",
        "one-way-streets",
        "roundabout",
        "slip-lanes",
    ],
)
def test_every_vehicle_makes_the_same_trip_as_in_the_twin(name):
    right, left = map(resolve, twins(name))
    assert [renamed(each.name) for each in right.movements] == [m.name for m in left.movements]
    trips = [simulate(site, 1, 1).trips for site in (right, left)]
    assert len(trips[0]) > 10
    assert repr(trips[0]) == repr(trips[1])


def test_a_curved_leg_of_a_roundabout_bends_the_other_way():
    right, left = map(resolve, twins("skewed-roundabout"))
    assert replace(left.layout, mirror=right.layout.mirror) == right.layout


@pytest.mark.parametrize("name", ["left-hand", "texas-diamond"])
def test_the_filled_in_scenario_means_the_same(name):
    scenario = texsim.load(name) if name == "left-hand" else twins(name)[1]
    assert resolve(texsim.load(resolved(scenario))).layout == resolve(scenario).layout


def test_northbound_drivers_keep_west_and_l_still_turns_left():
    with texsim.Simulation("left-hand", seed=1) as run:
        seen = []
        for _ in range(80):
            run.advance(3.0)
            seen += run.vehicles()
    assert {each.x < 0 for each in seen if (each.approach, each.lane) == ("NB", 2)} == {True}
    leaving = [each for each in seen if each.approach is None and each.lane]
    for movement, heading in {"EBL": 0, "EBT": 90, "EBR": 180}.items():
        last = [each.heading for each in leaving if each.movement == movement]
        assert min(abs(math.remainder(each - heading, 360)) for each in last) < 0.1


def test_replay_trajectories_and_crashes_are_mirrored(tmp_path):
    files, records = [], []
    for index, scenario in enumerate(
        twins("crashes", "hazards.run_red=100", "conflicts={}", "run.duration=300")
    ):
        with open(tmp_path / str(index), "wb") as file:
            records.append(simulate(resolve(scenario), 1, 1, replay=file, ssam=io.BytesIO()))
        files.append(Replay(tmp_path / str(index)))
    for kind in ("crashes", "conflicts"):
        right, left = ([(each.x, each.y) for each in getattr(r, kind)] for r in records)
        assert right
        assert math.dist(left[0], (-right[0][0], right[0][1])) < 1e-3
        assert len(left) == len(right)
    points = [[mark["point"] for mark in each.marks if "point" in mark] for each in files]
    assert points[1] == [[-x, y] for x, y in points[0]]
    signals = {0: 0, LEFT_SIGNAL: RIGHT_SIGNAL, RIGHT_SIGNAL: LEFT_SIGNAL}
    for frames in zip(*(each.frames() for each in files), strict=True):
        for one, other in zip(frames[0].vehicles, frames[1].vehicles, strict=True):
            (x, y, heading), mirrored = one.units[0], other.units[0]
            assert mirrored[:2] == (-x, y)
            assert abs(math.remainder(mirrored[2] + heading - math.pi, math.tau)) < 0.002
            assert other.flags & 3 == signals[one.flags & 3]
    right, left = (each.scene for each in files)
    assert left["pavement"] == [[[-x, y] for x, y in ring] for ring in right["pavement"]]
    assert [m["turn"] for m in left["movements"]] == [m["name"][-1] for m in left["movements"]]
    assert left["classes"] == right["classes"]


def test_map_has_the_lanes_on_the_left_and_bsms_lie_on_them():
    run, heard = listen("left-hand", "approaches.EB.turn_on_red=true")
    advance(run, 20)
    geometry = values(heard, "MAP")[0][1]["intersections"][0]
    origin, (bay, _, curb) = geometry["refPoint"], geometry["laneSet"][:3]
    assert (bay["maneuvers"][:6], curb["maneuvers"][:6]) == ("001000", "110010")
    x, y = centreline(curb, origin)[0]
    assert x < 0 < y
    cores = [value["coreData"] for _, value in values(heard, "BSM")]
    eastbound = [metres_from(origin, each) for each in cores if each["heading"] == 7200]
    assert min(abs(north - y) for east, north in eastbound if east < x) < 0.03


def test_change_left_is_toward_the_curb():
    bus = "special_vehicles=[{time=0, movement='EBT', lane=2, name='one'}]"
    order = "messages=[{vehicle='one', approach='EB', command='change-left', start=1, duration=6}]"
    scenario = texsim.load("left-hand", [bus, order, "demand.growth=-99"])
    with texsim.Simulation(scenario, seed=1) as run:
        run.advance(7.0)
        assert run.vehicles()[0].lane == 3


def test_problems_are_told_in_the_users_letters():
    with pytest.raises(texsim.ScenarioError) as raised:
        texsim.load("left-hand", ["approaches.NB.lanes=['LT']"])
    assert "approaches.NB.volume.R: 80 veh/h turn right, but no NB lane" in str(raised.value)
    assert 'Add "R" to a lane, for example lanes = ["RT", "TL"]' in str(raised.value)
    with pytest.raises(texsim.ScenarioError, match=r'across each other.*\["R", "T", "LT"\]'):
        texsim.load("left-hand", ["approaches.EB.lanes=['L', 'T', 'TR']"])
    shared = texsim.load("left-hand", ["approaches.EB.lanes=['TR', 'LT']"])
    assert "right-turners share a lane" in " ".join(warnings_of(shared))


def test_the_arrow_is_for_right_turns_and_the_turn_on_red_is_left():
    site = resolve(texsim.load("left-hand", ["approaches.NB.turn_on_red=true"]))
    phases = [phase for ring in site.signal.rings for group in ring for phase in group]
    arrows = {site.movements[k].name for p in phases if p.number % 2 for k in p.protected}
    assert arrows == {"EBR", "WBR"}
    assert bay_names(site)["EB1"] == "EB right-turn bay"
    northbound = next(each for each in site.approaches if each.name == "NB")
    assert [bool(each) for each in northbound.turn_on_red] == [False, True]


def test_crosswalks_and_the_drawing_are_on_the_real_sides():
    right, left = map(resolve, twins("pedestrians"))
    assert {renamed(k) for k in crosswalk_names(right)} == set(crosswalk_names(left))
    assert crosswalk_names(left)["EB"] == "west crosswalk"
    plans = [compose(site.layout, "", "us", {}, None).panels[1] for site in (right, left)]
    curbs = [plan.shapes[1].points for plan in plans]
    assert [x for x, _ in curbs[1]] == approx([plans[0].width - x for x, _ in curbs[0]])
    assert replace(left.layout, mirror=right.mirror).paths == right.layout.paths


@pytest.mark.skipif(find_program("sumo") is None, reason="SUMO is not installed")
def test_sumo_builds_and_runs_a_left_hand_network(tmp_path):
    assert main(["export", "sumo", "left-hand", "-o", str(tmp_path)]) == 0
    network = ElementTree.parse(tmp_path / "site.net.xml").getroot()
    assert network.get("lefthand") == "true"
    curb = network.find(".//lane[@id='NB_in.2_0']").get("shape").split()[0]
    assert float(curb.split(",")[0]) < -3
    turns = {
        each.get("fromLane"): each.get("dir") for each in network.findall("*[@from='NB_in.2']")
    }
    assert turns["1"] == "r"
    command = [find_program("sumo"), "-c", "site.sumocfg", "--end", "200"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    assert len(ElementTree.parse(tmp_path / "tripinfo.xml").getroot()) > 20
