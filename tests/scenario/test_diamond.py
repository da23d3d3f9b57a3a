"""What a diamond's file implies, and what it is refused for."""

import math

import pytest
from pytest import approx
from scenario.cases import SIGNAL, errors, keys_of, movement, names, site, warnings

from texsim.control.plan import all_phases
from texsim.scenario.io.reading import load
from texsim.scenario.resolve.to_site import resolve, resolved

ARTERIAL = {"lanes": ["T", "TR"], "volume": {"TL": 100, "TT": 300, "R": 50}}
FRONTAGE = {"lanes": ["LT", "TR"], "volume": {"LL": 20, "LT": 90, "T": 150, "R": 60}}
SHORT = {
    "diamond": {},
    "approaches": {"EB": ARTERIAL, "WB": ARTERIAL, "NB": FRONTAGE, "SB": FRONTAGE},
    "signal": {"type": "texas_diamond"},
}
FREE_U_TURN = 'NB.lanes=[{ turns = "U", bay = 150 }, "LT", "TR"]'


def legs_of(built, name):
    last = [each for each in built.movements if each.name == name][-1]
    return [built.layout.roads[road].leg for road in last.route]


def volumes_of(built, name):
    approach = next(each for each in built.approaches if each.name == name)
    return {built.movements[k].name: volume for k, volume in approach.periods[0].volumes.items()}


def test_four_approaches_imply_the_internal_lanes_and_the_frontage_exits():
    built = site(SHORT)
    assert legs_of(built, "EBTL") == ["EB", "EBI", "NBX"]
    assert legs_of(built, "NBLL") == ["NB", "WBI", "SBX"]
    assert legs_of(built, "SBLT") == ["SB", "EBI", "WB"]
    assert legs_of(built, "EBR") == ["EB", "SBX"]
    assert [area.centre for area in built.layout.junctions] == [(-150, 0), (150, 0)]


@pytest.mark.parametrize("turned", [0, 25, 90, 200])
def test_turning_the_whole_interchange_changes_no_path(turned):
    bearings = {"EB": 90, "WB": 270, "NB": 0, "SB": 180}
    settings = [f"{name}.bearing={(each + turned) % 360}" for name, each in bearings.items()]
    built = site(SHORT, f"diamond.bearing={90 + turned}", *settings)
    lengths = [[path.length for path in each.layout.paths] for each in (built, site(SHORT))]
    assert lengths[0] == approx(lengths[1])


def test_a_metric_diamond_is_the_same_interchange():
    lengths = [
        [path.length for path in site(SHORT, FREE_U_TURN, f"units={units}").layout.paths]
        for units in ("us", "metric")
    ]
    assert lengths[0] == approx(lengths[1], abs=0.01)


def test_a_volume_by_exit_takes_the_free_u_turn_if_there_is_one():
    given = "NB.volume={ SBX = 70, EB = 30 }"
    assert volumes_of(site(SHORT, given), "NB") == {"NBLL": 70, "NBLT": 30}
    built = site(SHORT, FREE_U_TURN, given)
    assert volumes_of(built, "NB") == {"NBU": 70, "NBLT": 30}
    assert legs_of(built, "NBU") == ["NB", "NBU", "SBX"]


def test_two_way_frontage_roads_name_their_junctions():
    street = {"lanes": ["LTR"], "control": "stop"}
    main = {"lanes": ["LTR"], "control": "none", "volume": {"TR": 10}}
    approaches = {
        "EB": main,
        "WB": main,
        "NB": street | {"volume": {"LR": 10}},
        "SB": street | {"volume": {}},
        "NB_west": street | {"volume": {"RR": 10}, "bearing": 0, "junction": "left"},
        "SB_east": street | {"volume": {}, "bearing": 180, "junction": "right"},
        "EBI": {"lanes": ["LTR"]},
        "WBI": {"lanes": ["LTR"]},
    }
    built = site({"diamond": {}, "approaches": approaches})
    assert legs_of(built, "NBLR") == ["NB", "WBI", "SB"]
    assert legs_of(built, "NB_westRR") == ["NB_west", "EBI", "NB"]


@pytest.mark.parametrize(
    ("numbering", "numbers"), [("texas", (1, 2, 3, 5, 6, 7)), ("dallas", (2, 4, 1, 5, 6, 8))]
)
def test_the_texas_controller_has_the_standard_phases_and_overlaps(numbering, numbers):
    built = site(SHORT, FREE_U_TURN, f"signal.diamond.numbering={numbering}")
    served = {phase.number: names(built, phase.protected) for phase in all_phases(built.signal)}
    assert [served[number] for number in numbers] == [
        {"EBT", "EBR"},
        {"SBL", "SBT", "SBR"},
        {"WBIL"},
        {"EBIL"},
        {"WBT", "WBR"},
        {"NBU", "NBL", "NBT", "NBR"},
    ]
    assert [
        (set(each.parents), names(built, each.protected)) for each in built.signal.overlaps
    ] == [
        ({numbers[0], numbers[2]}, {"WBIT"}),
        ({numbers[3], numbers[4]}, {"EBIT"}),
    ]


def test_each_standard_detector_lies_in_the_lanes_of_its_role():
    built = site(SHORT, FREE_U_TURN, "signal.diamond.transfer_gap_7=2")
    lanes = {}
    for zone in built.zones:
        number = built.signal.detectors[zone.detector].number
        lanes.setdefault(number, []).append(f"{built.layout.roads[zone.road].leg}{zone.lane + 1}")
    assert [" ".join(lanes.get(number, ())) for number in built.signal.sequence.detectors] == [
        *("EB1 EB2", "SB1 SB2", "", "WBI1", "WBI2"),
        *("EBI1", "EBI2", "WB1 WB2", "NB2 NB3", "NB2 NB3"),
    ]


def test_the_resolved_scenario_gives_the_same_site():
    scenario = load(SHORT, [f"approaches.{FREE_U_TURN}", "signal.diamond.figure=3"])
    assert resolve(load(resolved(scenario))) == resolve(scenario)


def test_a_crosswalk_at_an_internal_stop_line_spans_both_directions():
    walk = ("signal.phases.7.walk=7", "signal.phases.7.ped_clearance=15")
    built = site(SHORT, *walk, "crosswalks.EBI={ phase = 7, volume = 20 }")
    (crosswalk,) = built.crosswalks
    assert crosswalk.junction == 1
    assert math.dist(*crosswalk.ends) >= 4 * 12


def test_a_yellow_trap_inside_names_the_traffic_of_its_own_junction():
    phases = {
        1: {"protected": ["EBT", "EBR"], "permitted": ["WBIL"], "green": 20},
        2: {"protected": ["EBT", "EBR"], "green": 10},
        3: {"protected": ["SBL", "SBT", "SBR", "NBL", "NBT", "NBR"], "green": 20},
        4: {"protected": ["WBT", "WBR", "WBIT", "EBIT"], "green": 20},
        5: {"protected": ["EBIL", "EBIT"], "green": 10},
    }
    traps = [each for each in warnings(SHORT | {"signal": {"phases": phases}}) if "trap" in each]
    assert len(traps) == 1
    assert "WBIL while EBT stays green" in traps[0]


def test_a_class_that_one_part_of_a_route_refuses_is_not_drawn_for_it():
    built = site(SHORT, 'approaches.EBI.lanes=[{ turns = "L", users = "car" }, "T", "T"]')
    heavy = {k for k, each in enumerate(built.vehicle_classes) if each.type != "car"}
    assert (movement(built, "EBTL").unfit, movement(built, "EBTT").unfit) == (heavy, set())


@pytest.mark.parametrize(
    ("setting", "key", "words"),
    [
        ("EB.volume={ T = 400 }", "approaches.EB.volume.T", "TL or TT"),
        ("EB.volume={ TR = 40 }", "approaches.EB.volume.TR", "no such route"),
        ("EB.volume={ TL = 4, NBX = 5 }", "approaches.EB.volume.NBX", "twice"),
        ("diamond.spacing=50", "diamond.spacing", "less than 10 ft"),
        ("EBI={ lanes = ['LT'], volume = { T = 9 } }", "approaches.EBI.volume", "outer"),
        ("EBI={ lanes = ['ULT'] }", "approaches.EBI.lanes", "U-turn"),
        ("WBI={ lanes = [{ turns = 'L', bay = 900 }, 'T'] }", "approaches.WBI.lanes.1.bay", "900"),
        ("NB.free_u_turn.gap=8", "approaches.NB.free_u_turn", "first lane"),
        ("NB.lanes=[{ turns = 'U', bay = 2000 }, 'LTR']", "approaches.NB.lanes.1.bay", "2000"),
        ("EB.lanes.1={ turns = 'T', accepts = 'T' }", "approaches.EB.lanes.1.accepts", "internal"),
        ("signal.diamond.figure=5", "signal.diamond.figure", "3, 4, 6 or 7"),
        ("signal.phases.4.max_green=20", "signal.phases.4", "1, 2, 3, 5, 6 and 7"),
    ],
)
def test_a_mistake_gives_one_error_with_its_key(setting, key, words):
    found = errors(SHORT, setting)
    assert keys_of(found) == [key]
    assert words in found[0]


def test_a_diamonds_keys_are_refused_at_one_intersection():
    assert keys_of(errors(SIGNAL, "NB.junction=left")) == ["approaches.NB.junction"]
    assert keys_of(errors(SIGNAL, "signal.type=texas_diamond")) == ["signal.type"]
    assert keys_of(errors(SIGNAL, "signal.diamond.figure=3")) == ["signal.diamond"]
