"""Whole streets against the HCM's delays."""

import pytest
from engine.test_streets import green, results, scenario
from pytest import approx


def _volumes(*flows):
    return {"volume": dict(zip("LTR", flows, strict=True))}


def test_the_city_centre_example_is_within_a_quarter_by_approach():
    main = {"lanes": ["L", "T", "TR"], "heavy": 2}
    side = main | {"lane_width": 10, "heavy": 5, "turn_on_red": False, "parking": 5}
    keys = scenario(
        EB=side | _volumes(71, 318, 106),
        WB=side | _volumes(118, 600, 24),
        NB=main | _volumes(133, 1644, 111) | {"length": 2500},
        SB=main | _volumes(194, 933, 111),
    )

    def through(leg, most, clearance):
        moves = {"protected": [f"{leg}T", f"{leg}R"], "permitted": [f"{leg}L"]}
        times = {"max_green": most, "walk": 5, "ped_clearance": clearance}
        return moves | times | {"dual_entry": True}

    phases = {2: through("EB", 30, 14), 6: through("WB", 30, 14)}
    phases |= {8: through("NB", 50, 16), 4: through("SB", 50, 16)}
    phases |= {k: {"protected": [left], "max_green": 25} for k, left in ((3, "NBL"), (7, "SBL"))}
    keys["signal"] = {
        "type": "actuated",
        "rings": [[[2], [3, 4]], [[6], [7, 8]]],
        "phases": {k: phase | {"yellow": 4, "red": 0} for k, phase in phases.items()},
    }
    walkers = {"NB": 120, "SB": 120, "EB": 40, "WB": 40}
    keys["crosswalks"] = {leg: {"volume": count} for leg, count in walkers.items()}
    keys["behavior"] = {"area": "cbd", "counts": "exact"}
    measure = results(keys, runs=8)
    expected = {"EB": 32.4, "WB": 37.0, "NB": 70.0, "SB": 19.6}
    assert {leg: measure(leg) for leg in expected} == approx(expected, rel=0.25)


def test_the_two_stage_example_is_within_a_quarter_by_approach():
    bay, flare = {"turns": "L", "bay": 200}, {"turns": "R", "bay": 25}
    major = {"lanes": [bay, "T", "TR"], "median": 50, "heavy": 10, "control": "none"}
    minor = {"lanes": ["LT", flare], "heavy": 10, "control": "stop"}
    keys = scenario(
        duration=1800,
        EB=major | _volumes(33, 250, 50),
        WB=major | _volumes(66, 300, 100),
        NB=minor | _volumes(44, 132, 55),
        SB=minor | _volumes(11, 110, 28),
    )
    measure = results(keys, runs=8)
    assert [measure("NB"), measure("SB")] == approx([18.3, 15.6], rel=0.25)


@pytest.mark.parametrize(("bay", "expected"), [(200, 86), (600, 67)])
def test_dual_left_bays_add_only_the_delay_of_being_blocked(bay, expected):
    # The HCM has 67 s at any length. An ideal queue that stores 8 cars in each lane has 86 s,
    # since the through queue keeps late arrivals from their arrow.
    lanes = [{"turns": "L", "bay": bay}] * 2 + ["T", "T"]
    leg = {"lanes": lanes, "length": 1500, "speed_limit": 45, "volume": {"L": 365, "T": 1100}}
    phases = [green(20, "EBL"), green(50, "EBT", "WBT"), green(52, "NBT", "SBT")]
    keys = scenario([phase | {"yellow": 4, "red": 2} for phase in phases], 1800, EB=leg)
    measure = results(keys | {"behavior": {"counts": "exact"}}, runs=4)
    assert [measure("EBL"), measure("EBT")] == approx([expected, 49], rel=0.25)
