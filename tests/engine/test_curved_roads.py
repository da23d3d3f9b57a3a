"""Roundabouts, slip lanes and curved legs, from the scenario to the vehicles."""

import math
from dataclasses import replace

import pytest
from engine.random_sites import STEPS, random_scenario
from engine.streets import LEGS, Street, site, two_phases
from engine.watch import faults
from pytest import approx

import texsim
from geopro.plane import lane_pose, path_pose, trace
from texsim.engine import reasons
from texsim.engine.bodies.bent_line import BentLine
from texsim.engine.bodies.placement import Piece
from texsim.runs import simulate
from texsim.scenario.resolve.to_site import resolve, warnings_of
from texsim.simulation.recording.run_record import bodies
from texsim.simulation.traffic import COMPILED

SLIP = {"turns": "R", "bay": 150, "island": True}


def roundabout(bearings, lanes, **keys):
    legs = {f"Leg{k}": {"bearing": b, "lanes": lanes, "volume": {}} for k, b in enumerate(bearings)}
    return resolve(texsim.load({"roundabout": keys, "approaches": legs}))


def circle(extra=None, **legs):
    yielding = {name: {"control": "yield"} | legs.get(name, {}) for name in LEGS}
    return site(extra={"roundabout": {}} | (extra or {}), **yielding)


@pytest.mark.parametrize(
    "bearings", [(0, 120, 240), (0, 70, 187, 279), (0, 72, 144, 216, 288), range(0, 360, 60)]
)
@pytest.mark.parametrize("lanes", [["ULTR"], ["ULT", "TR"]])
def test_paths_join_their_lanes_smoothly_and_keep_off_the_island(bearings, lanes):
    if len(bearings) % 2:
        lanes = [turns.replace("T", "") for turns in lanes]
    layout = roundabout(bearings, lanes).layout
    area = layout.junctions[0]
    assert (
        len({(path.source.road, path.target.road) for path in layout.paths}) == len(bearings) ** 2
    )
    for path in layout.paths:
        ends = ((path.source, path.source.end, 0.0), (path.target, path.target.start, path.length))
        for lane, station, distance in ends:
            point, heading = lane_pose(layout.roads[lane.road], lane, station)
            on_path, path_heading = path_pose(path, distance)
            assert math.dist(point, on_path) < 0.01 and math.cos(heading - path_heading) > 0.9999
        nearest = min(math.dist(point, area.centre) for point in trace(path.segments, 2.0))
        assert nearest > area.circle.inner_radius + 3.0


def test_a_circle_that_is_too_small_is_refused_with_the_size_that_would_do():
    with pytest.raises(texsim.ScenarioError, match=r"Give it (\d+) ft or more") as refusal:
        roundabout(range(0, 360, 60), ["LTR"], diameter=70)
    enough = int(str(refusal.value).split("Give it ")[1].split()[0])
    assert roundabout(range(0, 360, 60), ["LTR"], diameter=enough).layout.paths


def test_an_entering_driver_gives_way_and_the_circulating_one_loses_no_time():
    def exits(*movements):
        street = Street(circle())
        sent = []
        for time, movement in movements:
            street.until(time)
            sent.append(street.send(movement))
        street.until(90)
        return [each.log.exited for each in sent]

    (circulating,), (entering,) = exits((0, "EBT")), exits((3, "NBT"))
    both = exits((0, "EBT"), (3, "NBT"))
    assert both[0] == approx(circulating, abs=0.2) and both[1] > entering + 1.0


def test_a_u_turn_goes_all_the_way_round_and_back_down_its_own_leg():
    street = Street(circle(NB={"lanes": ["ULTR"]}))
    street.send("NBU")
    track = [(b.front_x, b.front_y) for _ in street.steps(70) for b in bodies(street.world)]
    assert max(y for _, y in track) > 45 and track[-1][1] < -200 and track[-1][0] < 0 < track[0][0]


def test_a_longer_critical_gap_lets_fewer_enter():
    def served(gap):
        entry = {"volume": {"T": 1500}, "heavy": 0, "critical_gap": {"T": gap}}
        street = Street(circle(NB=entry, EB={"volume": {"T": 700}, "heavy": 0}))
        street.run.open = True
        street.until(600)
        return sum(
            each.route[0] == street.site.approaches[0].road for each in street.world.finished
        )

    # By the HCM's curve, 2.5 s more against 700 veh/h leaves exp(-700 * 2.5 / 3600) = 0.6.
    assert served(6.5) / served(4.0) == approx(0.6, abs=0.15)


def test_a_slip_lane_leaves_the_other_stop_lines_where_they_were():
    def stop_lines(lane):
        layout = site(signal=two_phases(), NB={"lanes": ["LT", lane]}).layout
        lines = {
            lane_pose(layout.roads[path.source.road], path.source, path.source.end)[0]
            for path in layout.paths
            if not path.source.branch
        }
        return [round(value, 1) for line in sorted(lines) for value in line]

    plain = site(signal=None, NB={"lanes": ["LT"]}).layout
    assert len(stop_lines(SLIP | {"control": "signal"})) == 8
    farthest = max(
        math.hypot(*lane_pose(plain.roads[p.source.road], p.source, p.source.end)[0])
        for p in plain.paths
    )
    assert max(map(abs, stop_lines(SLIP | {"control": "signal"}))) <= farthest


@pytest.mark.parametrize(("queued", "gets_by"), [(1, True), (12, False)])
def test_a_through_queue_blocks_the_entrance_of_a_slip_lane(queued, gets_by):
    signal = two_phases(green=80)
    signal["phases"][2]["permitted"].remove("EBR")
    street = Street(site(signal=signal, EB={"lanes": ["LT", SLIP]}))
    for k in range(queued):
        street.until(2.5 * k)
        street.send("EBT")
    street.until(32)
    turner = street.send("EBR")
    street.until(80)
    assert math.isnan(turner.log.exited) != gets_by


def test_a_curved_leg_brings_its_traffic_round_the_bend():
    street = Street(site(NB={"curve": {"radius": 500, "angle": 45, "distance": 50}}))
    street.send("NBT")
    headings = [
        math.degrees(math.atan2(b.front_x - b.rear_x, b.front_y - b.rear_y))
        for _ in street.steps(18)
        for b in bodies(street.world)
    ]
    assert headings[0] == approx(-45, abs=0.5) and headings[-1] == approx(0, abs=0.5)


@pytest.mark.skipif(not COMPILED, reason="too slow when interpreted")
@pytest.mark.parametrize("seed", [9, 10, 16])
def test_random_roundabouts_that_once_went_wrong(seed):
    """A jump at the yield line, corners that touched in a queue, and a path over the island."""
    scenario = random_scenario(seed, 310, STEPS, "roundabout")
    assert faults(resolve(texsim.load(scenario)), seed, 50) == []


def test_a_curve_that_is_too_tight_for_its_speed_limit_gets_the_radius_that_would_do():
    def warned(radius):
        curve = {"curve.radius": radius, "curve.angle": 30, "speed_limit": 45}
        changes = {f"approaches.NB.{key}": value for key, value in curve.items()}
        return [each for each in warnings_of(texsim.load("roundabout", changes)) if "tight" in each]

    # 66 ft/s at 0.25 g needs 542 ft.
    assert "542 ft or more" in warned(400)[0] and warned(542) == []


def test_giving_a_roundabout_its_default_gaps_changes_nothing():
    def trips(**keys):
        place = circle(NB={"volume": {"T": 600}} | keys, EB={"volume": {"T": 700}})
        return repr(simulate(replace(place, duration=200.0), 1, 1).trips)

    assert trips(critical_gap={"T": 4.98}, follow_up={"T": 2.61}) == trips()
    assert warnings_of(texsim.load("roundabout", {"approaches.NB.critical_gap.T": 4.5})) == []


def test_one_who_is_beside_a_widening_lane_moves_out_evenly():
    line = BentLine(
        Piece(0.0, 0.0, 0.0, 0.0, 0.0), 0.0, [[0.0, 0.0, 0.0, -1.0], [2.0, 0.0, 0.0, -1.2]]
    )
    assert [line.beside(at, 10.0)[1] for at in (-1.0, 0.5, 1.5, 3.0)] == pytest.approx(
        [-10.0, -10.5, -11.5, -12.0]
    )


def test_a_slip_lane_says_that_it_serves_only_the_nearer_of_two_right_turns():
    with pytest.raises(texsim.ScenarioError, match=r'nearest exit\. Add "SW"'):
        texsim.load("five-leg", {"approaches.NB.lanes.2.island": True})


def test_a_driver_whom_a_crowd_keeps_from_the_line_does_not_hold_the_right_to_enter():
    street = Street(circle({"crosswalks": {"NB": {"volume": 2000}}}, NB={"volume": {"T": 400}}))
    street.run.open = True
    holds = [
        me.right_of_way is not None
        for now in street.steps(200)
        for me in street.world.present
        if me.speed == 0.0 and me.reason == reasons.PEDESTRIANS and now > me.stopped_at + 1.0
    ]
    assert len(holds) > 100 and sum(holds) < 0.05 * len(holds) and len(street.world.finished) > 3


def test_an_empty_bypass_on_a_fast_road_has_about_the_hcms_delay():
    changes = {"demand.growth": -95, "run.duration": 1200, "approaches.EB.speed_limit": 50}
    results = texsim.run(texsim.load("two-lane-roundabout", changes), runs=1, jobs=1).to_dict()
    delays = {name: each["control_delay"]["mean"] for name, each in results["movements"].items()}
    assert delays["EBR"] == approx(3600 / 1380, abs=1.5)


def test_two_lanes_need_a_circle_that_a_semitrailer_does_not_span():
    with pytest.raises(texsim.ScenarioError, match="Give it 140 ft or more"):
        roundabout(range(0, 360, 90), ["LT", "TR"], diameter=110)
