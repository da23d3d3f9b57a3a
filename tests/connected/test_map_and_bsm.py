import math
from collections import Counter, defaultdict
from itertools import accumulate, pairwise

import pytest
from connected.air import (
    FOOT,
    advance,
    centreline,
    distance_to,
    lane_errors,
    listen,
    metres_from,
    values,
)
from pytest import approx

from geopro.plane import lane_point


@pytest.mark.parametrize(
    "case",
    [
        ["eight-phase"],
        ["skewed", "connected={latitude=-33.87, longitude=179.9999}"],
        ["diamond", "connected={latitude=64.8, longitude=-147.7}"],
        ["lane-drop", "approaches.EB.length=3000"],
    ],
)
def test_a_vehicle_in_a_lane_is_on_that_lanes_centreline_in_the_map(case):
    errors = list(lane_errors(*listen(*case), seconds=90, every=20))
    assert len(errors) > 100
    assert max(errors) < 0.03


@pytest.mark.parametrize(
    "case",
    [
        ["skewed-roundabout"],
        ["two-lane-roundabout"],
        ["slip-lanes"],
        ["roundabout", "drive_on=left"],
    ],
)
def test_the_maps_lanes_follow_their_curves(case):
    run, heard = listen(*case)
    advance(run, 0.1)
    [geometry] = values(heard, "MAP")[0][1]["intersections"]
    lines = {x["laneID"]: centreline(x, geometry["refPoint"]) for x in geometry["laneSet"]}
    assert max(map(len, lines.values())) > 4
    for road, ids in zip(run.site.layout.roads, run.broadcast.lane_ids, strict=True):
        for lane, number in zip(road.lanes, sorted(ids), strict=True):
            start = lane.closed[1] if lane.closed else lane.paved_from or lane.start
            for station in range(math.ceil(start), int(lane.end), 5):
                x, y = run.site.mirror.point(lane_point(road, lane, station))
                assert distance_to(lines[number], (x * FOOT, y * FOOT)) < 0.11


def test_a_roundabouts_entry_yields_and_widens_from_12_to_16_ft():
    run, _ = listen("roundabout")
    [geometry] = run.broadcast.map.value["intersections"]
    entry = geometry["laneSet"][0]
    changes = [node.get("attributes", {}).get("dWidth", 0) for node in entry["nodeList"]["nodes"]]
    widths = [geometry["laneWidth"] + each for each in accumulate(changes)]
    assert (widths[0], widths[-1]) == (round(1600 * FOOT), round(1200 * FOOT))
    # Straight on, left, right and U-turn, each after yielding.
    assert entry["maneuvers"] == "111100001000"


def test_a_slip_lane_that_yields_has_no_signal_group():
    run, _ = listen("slip-lanes")
    through, slip = run.broadcast.map.value["intersections"][0]["laneSet"][2:4]
    assert "signalGroup" in through["connectsTo"][0] and "signalGroup" not in slip["connectsTo"][0]
    assert slip["maneuvers"] == "001000001000"


@pytest.mark.parametrize(
    "name", ["five-leg", "slip-lanes", "texas-diamond", "pedestrians", "two-way-stop"]
)
def test_the_maps_signal_groups_are_those_of_the_spat(name):
    run, heard = listen(name)
    advance(run, 0.1)
    lanes = values(heard, "MAP")[0][1]["intersections"][0]["laneSet"]
    links = [link for lane in lanes for link in lane.get("connectsTo", ())]
    states = [s for _, v in values(heard, "SPaT")[:1] for s in v["intersections"][0]["states"]]
    groups = {link["signalGroup"] for link in links if "signalGroup" in link}
    assert sorted(groups) == sorted(state["signalGroup"] for state in states)
    assert bool(groups) == (run.controller is not None)
    assert {link["connectingLane"]["lane"] for link in links} <= {x["laneID"] for x in lanes}


def test_the_map_has_the_types_of_lane_and_the_fields_that_cti_4501_wants():
    run, _ = listen("road-users", "connected.elevation=500")
    [geometry] = run.broadcast.map.value["intersections"]
    kinds = {lane["laneID"]: [*lane["laneAttributes"]["laneType"]] for lane in geometry["laneSet"]}
    seen = set()
    for road, ids in zip(run.site.layout.roads, run.broadcast.lane_ids, strict=True):
        for lane, number in zip(road.lanes, sorted(ids), strict=True):
            seen.add((*kinds[number], *sorted(lane.users or ())))
    assert {("bikeLane", "bicycle"), ("trackedVehicle", "rail"), ("vehicle",)} <= seen
    assert (geometry["id"], geometry["refPoint"]["elevation"]) == ({"region": 0, "id": 1}, 1524)
    fastest = max(road.speed_limit for road in run.site.layout.roads)
    assert geometry["speedLimits"] == [{"type": 5, "speed": round(fastest * FOOT / 0.02)}]


def test_each_connections_group_shows_what_its_drivers_see():
    run, heard = listen("eight-phase", "connected.equipped=0")
    advance(run, 0.1)
    lanes = values(heard, "MAP")[0][1]["intersections"][0]["laneSet"]
    links = [link for lane in lanes for link in lane.get("connectsTo", ())]
    groups = {link["connectionID"] - 1: link["signalGroup"] for link in links}
    assert set(groups.values()) == set(range(1, 9))
    seen = set()
    for time in range(1, 200):
        advance(run, time)
        states = values(heard[-1:], "SPaT")[0][1]["intersections"][0]["states"]
        shown = {s["signalGroup"]: s["state-time-speed"][0]["eventState"] for s in states}
        seen |= {(p.indication, shown[groups[p.index]]) for p in run.world.junctions[0].paths}
    assert seen == {(0, 3), (1, 7), (1, 8), (2, 5), (3, 6)}


@pytest.mark.parametrize("step", [0.04, 0.1, 0.25, 1])
def test_the_rates_are_ten_and_one_a_second_whatever_the_step(step):
    run, heard = listen("two-phase", f"run.step={step}")
    advance(run, 20)
    counts = Counter(kind for _, kind, _ in heard)
    assert (counts["SPaT"], counts["MAP"]) == (201, 21)
    first = [
        (t, v["coreData"]) for t, v in values(heard, "BSM") if v["coreData"]["id"] == "00000001"
    ]
    assert len(first) > 100
    for (before, one), (after, two) in pairwise(first):
        assert after - before == approx(0.1)
        assert (two["msgCnt"] - one["msgCnt"]) % 128 == 1
        assert (two["secMark"] - one["secMark"]) % 60_000 == 100
        assert math.hypot(*metres_from(one, two)) == approx(0.002 * one["speed"], abs=0.25)


def test_a_bsms_heading_yaw_and_size_agree_with_the_vehicle():
    run, heard = listen("two-phase")
    advance(run, 100)
    tracks = defaultdict(list)
    for _, value in values(heard, "BSM"):
        tracks[int(value["coreData"]["id"], 16)].append(value["coreData"])
    turns = set()
    for me in run.world.finished:
        track = tracks[me.number]
        movement = run.site.movements[me.movement]
        assert (
            track[0]["heading"] / 80 == {"NB": 0, "EB": 90, "SB": 180, "WB": 270}[movement.name[:2]]
        )
        turned = sum(core["accelSet"]["yaw"] for core in track) / 1000
        assert turned == approx({"L": -90, "T": 0, "R": 90}[movement.turn], abs=3)
        assert track[0]["size"]["length"] == round(100 * FOOT * me.length)
        turns.add(movement.turn)
    assert len(turns) > 1
