import math

import pytest
from engine.streets import Street, site, two_phases
from pytest import approx

from texsim.runs import simulate
from texsim.simulation.recording import run_record as recording

TWO_LANES = {"lanes": ["LT", "TR"], "exit_lanes": 2}
MINOR = {"EB": {"control": "stop"}, "WB": {"control": "stop"}}


def test_a_forced_change_follows_a_cosine_of_three_and_a_half_seconds():
    street = Street(site("texas", NB=TWO_LANES | {"length": 1500}, SB=TWO_LANES, **MINOR))
    me = street.send("NBR", lane=0)
    track = []
    for _ in street.steps(28):
        (body,) = recording.bodies(street.world)
        track.append((body.front_y, body.front_x - 6.0))
    start = max(y for y, aside in track if aside < 1e-9)
    length = 3.5 * 44 / 1.1  # the large car's responsiveness
    for y, aside in track:
        phase = math.pi * min(max(y - start, 0.0) / length, 1.0)
        assert aside == approx(6.0 * (1.0 - math.cos(phase)), abs=0.05)
    assert (me.lane.number, me.log.lane_changes) == (1, 1)


@pytest.mark.parametrize("profile", ["field", "texas"])
def test_a_fast_driver_passes_a_slow_one(profile):
    street = Street(site(profile, NB=TWO_LANES | {"length": 4000}, SB=TWO_LANES, **MINOR))
    slow = street.send("NBT", lane=1, speed_factor=0.7)
    street.until(4)
    fast = street.send("NBT", lane=1, speed_factor=1.1)
    street.until(160)
    assert fast.log.exited < slow.log.exited - 20


def test_a_through_driver_moves_over_to_the_shorter_queue():
    street = Street(site("texas", signal=two_phases(green=60), EB=TWO_LANES, WB=TWO_LANES))
    for start in range(0, 12, 3):
        street.until(start)
        street.send("EBR", lane=1)
        street.world.roads[4].lanes[1].paths[-1].turn_on_red = False
    street.until(20)
    me = street.send("EBT", lane=1)
    street.until(50)
    assert me.lane.number == 0


@pytest.mark.parametrize(("profile", "gives_up"), [("texas", True), ("field", False)])
def test_a_driver_who_cannot_get_over_gives_up_only_in_the_original(profile, gives_up):
    lanes = {"lanes": ["T", "R"], "length": 300, "turn_on_red": False}
    street = Street(site(profile, signal=two_phases(green=80), EB=lanes))
    for start in range(0, 45, 3):
        street.until(start)
        street.send("EBR", lane=1)
    me = street.send("EBR", lane=0)
    street.until(330)
    assert me.log.exited > 0
    assert (me.movement != me.intended) == gives_up


def bay_times(volume):
    approach = {"lanes": [{"turns": "L", "bay": 75}, "TR"], "volume": volume, "heavy": 0}
    signal = two_phases(green=30)
    bay = simulate(site(step=0.5, duration=900, signal=signal, NB=approach), 1, 1).lanes[0]
    return bay.spillback_time, bay.starved_time


def test_a_full_bay_spills_back_and_a_long_through_queue_starves_it():
    spillback, starved = bay_times({"L": 550, "T": 50})
    assert spillback > 100 and starved < spillback / 3
    spillback, starved = bay_times({"L": 100, "T": 800})
    assert starved > 100 and spillback < starved / 3


def test_demand_that_cannot_enter_waits_outside_and_is_counted():
    approach = {"volume": {"T": 1800}, "control": "stop", "length": 200}
    record = simulate(site(step=0.5, duration=300, NB=approach), 1, 1)
    assert record.waiting > 40
    assert record.arrived == record.exited + record.present + record.waiting == len(record.trips)
    assert max(trip.entered - trip.arrived for trip in record.trips) > 100


@pytest.mark.parametrize(
    ("profile", "kind", "radius", "made"),
    [
        ("texas", "gas_truck", 10, "EBT"),
        ("texas", "gas_truck", 25, "EBR"),
        ("texas", "large_car", 10, "EBR"),
        ("field", "gas_truck", 10, "EBR"),
    ],
)
def test_only_the_originals_drivers_pass_a_turn_that_they_cannot_steer(profile, kind, radius, made):
    # The truck needs 28 ft and half its width; the path has the curb's radius and half a lane.
    corner = {"curb_radius": radius, "volume": {"R": 10}, "heavy": 50}
    street = Street(site(profile, step=0.5, **dict.fromkeys(("NB", "EB"), corner)))
    me = street.send("EBR", kind=[each.name for each in street.site.vehicle_classes].index(kind))
    street.until(60)
    assert me.log.exited > 0
    assert street.site.movements[me.movement].name == made
    assert street.site.movements[me.intended].name == "EBR"


def test_the_originals_turning_queue_discharges_about_as_fast_at_a_coarse_step():
    def served(step):
        queue = {"volume": {"L": 900}, "heavy": 0, "curb_radius": 8}
        legs = dict.fromkeys(("EB", "NB"), queue) | {"SB": {"curb_radius": 8}}
        street = Street(site("texas", step, 900, two_phases(), **legs))
        street.run.open = True
        street.until(900)
        return len(street.world.finished)

    assert served(0.5) == approx(served(0.1), rel=0.05)
