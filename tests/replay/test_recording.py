import math
from collections import defaultdict
from functools import cache

import pytest
from pytest import approx

import texsim
from replay import Flag, Replay
from texsim.engine import reasons
from texsim.engine.observers import frame_encoder
from texsim.engine.vehicle import DriverType, Vehicle
from texsim.runs import Run, simulate
from texsim.scenario.resolve.to_site import resolve
from texsim.simulation.recording.scene import REASONS


@pytest.fixture(scope="module")
def recorded(tmp_path_factory):
    @cache
    def recorded_run(scenario, *changes):
        site = resolve(texsim.load(scenario, ["run.warmup=0", "run.duration=100", *changes]))
        path, bodies = tmp_path_factory.mktemp("replay") / "replay.txr", {}
        with path.open("wb") as file:
            record = simulate(
                site, 1, 1, replay=file, observe=lambda t, now: bodies.update({round(t, 3): now})
            )
        return site, record, Replay(path), bodies

    return recorded_run


TOWN = ("pedestrians", "run.step=0.25", "approaches.EB.heavy=30")
SHORT_BAY = (
    "four-leg-signal",
    "run.step=0.5",
    "run.duration=150",
    'approaches.NB={lanes=[{turns="L", bay=60}, "TR"], length=400, volume={L=900, T=100}}',
)


@pytest.mark.parametrize("scenario", [TOWN, ("skewed", "run.step=0.3"), SHORT_BAY])
def test_every_unit_is_where_the_simulation_had_it(recorded, scenario):
    site, _, replay, bodies = recorded(*scenario)
    assert site.duration - replay.end < replay.interval
    for time, vehicles in replay.frames(0.1):
        units = [(vehicle, unit) for vehicle in vehicles for unit in vehicle.units]
        for (vehicle, unit), body in zip(units, bodies[time], strict=True):
            half = math.dist(body[1:3], body[3:5]) / 2
            nose = (unit.x + half * math.cos(unit.heading), unit.y + half * math.sin(unit.heading))
            assert vehicle.number == body.vehicle
            assert math.dist(nose, (body.front_x, body.front_y)) < 0.07
            assert abs(vehicle.speed - body.speed) < 0.051
            assert abs(vehicle.acceleration - body.acceleration) < 0.051


def test_recording_does_not_change_the_run(recorded, tmp_path):
    site, _, watched, _ = recorded(*TOWN)
    with (tmp_path / "replay.txr").open("wb") as file:
        assert repr(simulate(site, 1, 1, replay=file)) == repr(simulate(site, 1, 1))
    unwatched = Replay(tmp_path / "replay.txr")
    assert list(unwatched.frames()) == list(watched.frames())
    assert unwatched.tracks == watched.tracks


def test_signals_change_at_their_exact_times_between_frames(recorded):
    timing = "signal.phases.1={protected=['EBL', 'WBL'], green=10.2, yellow=3.6, red=1.4}"
    _, _, replay, _ = recorded("four-leg-signal", "run.duration=20", "run.step=0.5", timing)
    left = next(k for k, path in enumerate(replay.scene["paths"]) if path["turn"] == "L")
    assert replay.tracks[f"signal.{left}"] == [[0, 3], [10.2, 1], [13.8, 0]]
    started = [row[:3] for row in replay.tracks["ring.0"] if row[1]]
    assert started == [[0, 1, 2], [10.2, 1, 3], [13.8, 1, 4], [15.2, 2, 2]]


def test_drivers_signal_the_turn_that_they_make_and_show_brake_lights(recorded):
    _, record, replay, _ = recorded(*TOWN)
    expected = {"L": Flag.LEFT_SIGNAL, "T": 0, "R": Flag.RIGHT_SIGNAL}
    seen = set()
    for trip in (each for each in record.trips if each.stop_line < replay.end - 1):
        me = next(v for v in replay.frame(trip.stop_line).vehicles if v.number == trip.vehicle)
        turn = replay.scene["movements"][me.movement]["turn"]
        assert me.flags & (Flag.LEFT_SIGNAL | Flag.RIGHT_SIGNAL) == expected[turn]
        seen.add(turn)
    assert len(seen) > 1
    everyone = [vehicle for frame in replay.frames() for vehicle in frame.vehicles]
    assert {bool(v.flags & Flag.BRAKING) for v in everyone if v.acceleration < -3} == {True}
    assert {bool(v.flags & Flag.BRAKING) for v in everyone if v.acceleration > 1} == {False}


def test_a_standing_driver_loses_a_second_a_second(recorded):
    standing = defaultdict(list)
    for time, vehicles in recorded(*SHORT_BAY)[2].frames():
        for vehicle in (each for each in vehicles if each.speed == 0):
            standing[vehicle.number, vehicle.units].append((time, vehicle.delay))
    (start, first), *_, (end, last) = max(standing.values(), key=len)
    assert last - first == approx(end - start, abs=1.5)
    assert end - start > 10


def test_detectors_count_vehicles_in_and_out(recorded):
    _, record, replay, _ = recorded(*TOWN)
    counts = [[row[1] for row in rows] for k, rows in replay.tracks.items() if "detector" in k]
    entries = sum(b > a for each in counts for a, b in zip([0, *each], each, strict=False))
    assert entries >= sum(trip.stop_line < replay.end for trip in record.trips) > 10
    assert min(map(min, counts)) == 0


def test_pedestrians_wait_at_the_curb_until_they_start(recorded):
    _, record, replay, _ = recorded(*TOWN)
    waited = [c for c in record.crossings if c.arrived + 2 < c.started < replay.end - 2]
    assert waited
    for crosswalk, arrived, started in waited:
        own = [row for row in replay.pedestrians if row[2] == crosswalk]
        waits = [(start, end) for start, end, *_, first, last in own if first == last]
        assert approx((arrived, started), abs=0.76) in waits


def test_an_overflowing_bay_is_marked_at_its_mouth(recorded):
    replay = recorded(*SHORT_BAY)[2]
    mark = next(each for each in replay.marks if each["words"] == "Bay NB1 overflows")
    assert mark["kind"] == "spill-back"
    assert -140 < mark["point"][1] < -60


def test_an_emergency_vehicle_is_marked_once_as_it_crosses_the_line(recorded):
    callout = "special_vehicles=[{time=5, every=90, movement='NBT', vehicle_class='ambulance'}]"
    site, record, replay, _ = recorded("four-leg-signal", "run.step=0.5", callout)
    kinds = [each.type for each in site.vehicle_classes]
    first, too_late = (trip for trip in record.trips if kinds[trip.vehicle_class] == "emergency")
    (mark,) = (each for each in replay.marks if each["kind"] == "emergency")
    assert mark["time"] == approx(first.stop_line, abs=0.001) and too_late.stop_line > replay.end


def test_max_outs_are_marked(recorded):
    short = [f"signal.phases.4.{key}" for key in ("max_green=6", "walk=4", "ped_clearance=1")]
    _, record, replay, _ = recorded(*TOWN[:2], *short, "approaches.NB.volume.T=900")
    marks = [each for each in replay.marks if each["words"] == "Phase 4 maxes out"]
    assert len(marks) == record.phases[4].max_outs > 0


@pytest.mark.parametrize("cut", [False, True])
@pytest.mark.parametrize(
    ("speed", "accelerations", "evasions"),
    [
        (40, (0, -10, -18, -24), [0, 0, 1, 0]),
        (20, (-12, -14, -16, -18), [0, 0, 0, 0]),  # The end of a planned stop.
        (5, (0, -10, -18, -24), [0, 0, 0, 0]),
        (40, (0, -7, -14, -7), [0, 0, 0, 0]),
    ],
)
def test_only_abrupt_hard_braking_at_speed_is_an_evasion(speed, accelerations, evasions, cut):
    run = Run(resolve(texsim.load("yield")), 1, 1)
    lane = run.world.roads[0].lanes[0]
    me = Vehicle(1, next(filter(None, run.prepared.vehicle_types)), DriverType(0, 1.0, 1.0), lane)
    encoder, seen = frame_encoder.FrameEncoder(), []
    for frame, acceleration in enumerate(accelerations):
        me.speed, me.acceleration = float(speed), float(acceleration)
        encoder.take([me], 0.5 * frame)
        seen.append(len(encoder.evading))
        if cut:
            encoder.cut()
    assert seen == evasions


def test_the_engine_and_the_reader_agree_on_the_flags():
    assert {flag.name: getattr(frame_encoder, flag.name) for flag in Flag} == dict(Flag.__members__)


def test_every_reason_of_the_engine_has_words():
    assert set(REASONS) == {code for name, code in vars(reasons).items() if name.isupper()}


def test_only_lanes_that_must_stop_have_a_stop_line(recorded):
    paint = recorded("skewed", "run.step=0.3")[2].scene["paint"]
    lines = [mark["points"] for mark in paint if mark["kind"] == "stop line"]
    assert len(lines) == 2
    assert all(abs(y) > 20 for line in lines for _, y in line)
