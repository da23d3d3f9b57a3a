"""Ordinary streets: bays, free turns, lanes that end, buses, pedestrians and medians."""

import pytest
from pytest import approx

import texsim
from texsim.engine import reasons
from texsim.runs import Run, simulate
from texsim.scenario.resolve.to_site import resolve, resolved

QUIET = {"lanes": ["T"], "volume": {"T": 10}}


def scenario(phases=None, duration=900, **legs):
    approaches = {name: {"heavy": 0} | legs.get(name, QUIET) for name in ("EB", "WB", "NB", "SB")}
    signal = {"signal": {"phases": dict(enumerate(phases, 1))}} if phases else {}
    return {"run": {"warmup": 120, "duration": duration}, "approaches": approaches} | signal


def green(seconds, *movements):
    return {"protected": list(movements), "green": seconds}


def results(keys, runs=1):
    found = texsim.run(texsim.load(keys), runs=runs, jobs=1).to_dict()
    groups = found["movements"] | found["lanes"] | found["approaches"]
    return lambda name, measure="control_delay": groups[name][measure]["mean"]


@pytest.mark.parametrize(("bays", "length"), [(2, 200), (2, 125), (3, 175)])
def test_every_bay_of_a_row_fills(bays, length):
    lanes = [{"turns": "L", "bay": length}] * bays + ["T"]
    legs = {"EB": {"lanes": lanes, "volume": {"L": 500 * bays}}}
    phases = [green(20, "EBL"), green(10, "EBT", "WBT"), green(80, "NBT", "SBT")]
    measure = results(scenario(phases, 480, **legs))
    # The HCM stores a car in 25 ft.
    assert min(measure(f"EB{lane}", "queue_max") for lane in range(1, bays + 1)) >= length / 25 - 1


def test_a_bay_beside_a_full_length_lane_fills_too():
    legs = {"EB": {"lanes": [{"turns": "L", "bay": 100}, "L", "T"], "volume": {"L": 500}}}
    phases = [green(20, "EBL"), green(5, "EBT", "WBT"), green(70, "NBT", "SBT")]
    assert results(scenario(phases, 480, **legs))("EB1", "queue_max") >= 4


def test_right_turners_take_a_free_lane_rather_than_queue_at_the_red():
    lanes = ["TR", {"turns": "R", "bay": 300, "control": "none"}]
    legs = {"EB": {"lanes": lanes, "volume": {"T": 10, "R": 600}}}
    measure = results(scenario([green(10, "EBT", "EBR", "WBT"), green(80, "NBT", "SBT")], **legs))
    assert measure("EBR") < 10


def test_an_arrow_does_not_wait_for_a_free_right():
    def left_delay(control):
        legs = {
            "EB": {"lanes": ["L", "T"], "volume": {"L": 380}},
            "WB": {
                "lanes": ["T", {"turns": "R", "bay": 300, "control": control}],
                "volume": {"R": 500},
            },
        }
        phases = [green(25, "EBL"), green(20, "EBT", "WBT"), green(25, "NBT", "SBT")]
        return results(scenario(phases, **legs))("EBL")

    assert left_delay("none") == approx(left_delay("yield"), rel=0.1)


@pytest.mark.parametrize(
    ("keys", "least", "most"), [({}, 0.15, 0.4), ({"lane_shares": [85, 15]}, 0.1, 0.2)]
)
def test_a_lane_that_ends_beyond_the_junction_carries_less(keys, least, most):
    legs = {
        "EB": {"lanes": ["T", "T"], "volume": {"T": 800}} | keys,
        "WB": QUIET | {"exit_lanes": [{}, {"ends_after": 300}]},
    }
    measure = results(scenario([green(45, "EBT", "WBT"), green(35, "NBT", "SBT")], 1800, **legs))
    assert least < measure("EB2", "volume") / measure("EBT", "volume") < most


def test_nobody_gives_up_a_turn_for_a_bus_at_its_stop():
    legs = {"EB": {"lanes": ["T", "TR"], "volume": {"T": 800, "R": 200}}}
    bus = {"time": 130, "every": 100, "movement": "EBT", "vehicle_class": "bus"}
    keys = scenario([green(45, "EBT", "EBR", "WBT"), green(25, "NBT", "SBT")], **legs)
    keys["special_vehicles"] = [bus | {"stop": {"approach": "EB", "at": 20, "dwell": 30}}]
    trips = simulate(resolve(texsim.load(keys)), 1, 1).trips
    assert len(trips) > 200 and all(trip.movement == trip.intended for trip in trips)


def test_two_lanes_that_feed_one_share_its_room():
    ramp = {"lanes": ["L", "LT", "R"], "heavy": 0, "volume": {"LT": 400, "T": 200}}
    street = {"lanes": ["TR"], "heavy": 0, "volume": {"TT": 50}}
    keys = {
        "run": {"warmup": 120, "duration": 900},
        "diamond": {"spacing": 150},
        "approaches": {
            "EB": street,
            "WB": street | {"lanes": ["T", "TR"]},
            "SB": ramp,
            "NB": ramp | {"volume": {}},
        },
        "signal": {
            "phases": {
                1: green(20, "NBL", "NBT", "NBR", "SBL", "SBT", "SBR"),
                2: green(26, "EBT", "EBR", "WBT", "WBR", "EBIT", "WBIT"),
                3: green(16, "EBIL", "WBIL", "EBIT", "WBIT"),
            }
        },
    }
    measure = results(keys)
    assert measure("SB2", "volume") > 0.5 * measure("SB1", "volume") > 0


def test_drivers_get_their_turn_among_crowds_at_an_all_way_stop():
    leg = {"lanes": ["L", "T", "TR"], "control": "stop", "volume": {"L": 30, "T": 120, "R": 30}}
    keys = scenario(None, 600, **dict.fromkeys(("EB", "WB", "NB", "SB"), leg))
    keys["crosswalks"] = {name: {"volume": 400} for name in keys["approaches"]}
    measure = results(keys)
    assert max(measure(name) for name in keys["approaches"]) < 35


def test_a_second_exit_lane_helps_those_who_turn_across_pedestrians():
    def served(exit_lanes):
        legs = {
            "EB": {"lanes": ["R"], "length": 300, "turn_on_red": False, "volume": {"R": 900}},
            "NB": QUIET | {"exit_lanes": exit_lanes},
        }
        walk = {"walk": 25, "ped_clearance": 15}
        keys = scenario([green(40, "EBR", "WBT") | walk, green(40, "NBT", "SBT")], 2700, **legs)
        keys["crosswalks"] = {"NB": {"volume": 500, "phase": 1}}
        return results(keys)("EBR", "volume")

    assert served(2) > served(1)


@pytest.mark.parametrize("turn", "LT")
def test_a_median_that_holds_a_car_lowers_the_minor_roads_delay(turn):
    def delay(median, **keys):
        major = {"lanes": ["T", "T"], "control": "none", "median": median, "volume": {"T": 600}}
        minor = {"lanes": [turn], "control": "stop", "volume": {turn: 110}} | keys
        found = scenario(None, 2700, EB=major, WB=major, NB=minor, SB=QUIET | {"control": "stop"})
        assert not simulate(resolve(texsim.load(found)), 1, 2).crashes
        return results(found)("NB")

    # The HCM's capacities are about twice as high in two stages.
    in_two_stages = delay(40)
    assert in_two_stages < 0.7 * delay(0)
    assert in_two_stages < 0.7 * delay(40, median_storage=0)


def test_people_who_cannot_cross_in_time_wait_on_a_median():
    def waits(median, clearance):
        major = {"lanes": ["T", "T"], "volume": {"T": 300}, "median": median}
        walk = {"walk": 7, "ped_clearance": clearance}
        keys = scenario(
            [green(45, "EBT", "WBT"), green(30, "NBT", "SBT") | walk], EB=major, WB=major
        )
        keys["crosswalks"] = {"EB": {"volume": 100}}
        crossings = simulate(resolve(texsim.load(keys)), 1, 1).crossings
        return sum(each[2] - each[1] for each in crossings) / len(crossings)

    # 68 ft take 19 s, so with 4 s of clearance everyone waits out most of an 85 s cycle half-way.
    assert 60 < waits(20, 4) - waits(20, 20) < 85
    assert waits(0, 4) == approx(waits(0, 20), abs=1)


def _standing_across_lanes(keys, seed):
    """The cars that stand for over 10 s in the middle of a change, with room in the new lane."""
    run, stuck = Run(resolve(texsim.load(keys)), seed, 1), set()
    while run.world.now < run.world.measured_to:
        run.advance_to(run.world.steps + run.steps_to(5.0))
        for me in run.world.present:
            if me.change and me.speed == 0.0 and run.world.now - me.stopped_at > 10.0:
                stuck |= {me.number} if me.x - me.length > me.lane.closed_to else set()
    return stuck


def test_drivers_finish_a_lane_change_before_they_join_a_queue():
    lanes = [{"turns": "L", "bay": 200}] * 2 + ["T", "T"]
    legs = {"EB": {"lanes": lanes, "speed_limit": 45, "volume": {"L": 365, "T": 1100}}}
    phases = [green(20, "EBL"), green(50, "EBT", "WBT"), green(55, "NBT", "SBT")]
    keys = scenario(phases, 1400, **legs)
    assert sum(len(_standing_across_lanes(keys, seed)) for seed in (1, 2, 3)) / 3 <= 2


@pytest.mark.parametrize("length", [300, 800])
def test_a_merge_in_turn_serves_about_a_lanes_saturation_flow(length):
    legs = {
        "EB": {"lanes": ["T", "T"], "lane_shares": [50, 50], "volume": {"T": 2600}},
        "WB": QUIET | {"exit_length": 1000, "exit_lanes": [{}, {"ends_after": length}]},
    }
    phases = [green(900, "EBT", "WBT"), green(10, "NBT", "SBT")]
    assert 1700 < results(scenario(phases, 600, **legs))("EBT", "volume") < 2200


@pytest.mark.parametrize("profile", ["field", "texas"])
def test_nobody_brakes_hard_for_a_driver_in_another_lane(profile):
    legs = {
        "EB": {"lanes": ["T", "T"], "speed_limit": 45, "volume": {"T": 1100}},
        "WB": QUIET | {"speed_limit": 45, "exit_lanes": [{}, {"ends_after": 300}]},
    }
    keys = scenario([green(45, "EBT", "WBT"), green(35, "NBT", "SBT")], **legs)
    run = Run(resolve(texsim.load(keys | {"behavior": {"profile": profile}})), 1, 1)
    aims = []
    while run.world.now < 400.0:
        run.advance_to(run.world.steps + 1)
        for me in run.world.present:
            if me.reason == reasons.LETTING_IN and me.jerk < 0.0 and me.stopping_room > 100.0:
                aims.append(-me.acceleration)
    # AASHTO's design rate for a stop.
    assert len(aims) > 10 and max(aims) < 11.2


def test_each_car_length_of_a_flare_adds_capacity():
    def served(*lanes):
        major = {"lanes": ["T"], "control": "none", "volume": {"T": 300}}
        minor = {"lanes": lanes, "control": "stop", "length": 300, "volume": {"T": 500, "R": 500}}
        far = QUIET | {"control": "stop"}
        return results(scenario(None, 1800, EB=major, WB=major, NB=minor, SB=far))("NB", "volume")

    one, two = (served("T", {"turns": "R", "bay": bay}) for bay in (25, 50))
    assert 1.03 * served("TR") < one < two


def _tee(median, **keys):
    major = {"lanes": ["T", "T"], "control": "none", "median": median, "volume": {"T": 700}}
    minor = {"lanes": ["L"], "control": "stop", "volume": {"L": 150}} | keys
    found = scenario(None, 2700, EB=major, WB=major, NB=minor)
    del found["approaches"]["SB"]
    return found


@pytest.mark.parametrize(("median", "cars", "expected"), [(12, 1, 23.6), (0, 2, 19.5)])
def test_a_left_turn_waits_in_a_two_way_left_turn_lane(median, cars, expected):
    # The HCM's two-stage capacities are 342 and 397 veh/h, and 220 in one stage.
    measure = results(_tee(median, median_storage=cars), runs=2)
    assert measure("NBL") == approx(expected, rel=0.25)
    assert measure("WBT") < 1.5


def test_that_lane_takes_the_medians_place_and_is_built_once():
    given = texsim.load(_tee(14, median_storage=1))
    once = resolved(given)
    assert once["approaches"]["EB"]["median"] == 2
    assert len(once["approaches"]["EB"]["exit_lanes"]) == 3
    assert resolve(texsim.load(once)).layout == resolve(given).layout
