"""Impossible designs are refused, with the place and a remedy."""

import math
import pickle
from dataclasses import fields, replace

import pytest

from geopro import Design, GeometryError, Junction, LaneDesign, Leg, Obstruction, Options, build

from .designs import crossroads, diamond, exits, lanes


def refusal(design):
    with pytest.raises(GeometryError) as caught:
        build(design)
    assert all(problem.message and problem.remedy for problem in caught.value.problems)
    return caught.value


def places(design):
    return {(problem.leg, problem.lane, problem.field) for problem in refusal(design).problems}


@pytest.mark.parametrize(
    ("south", "lane", "field"),
    [
        ({"length": 4001}, None, "length"),
        ({"inbound": lanes("L", *"TTTTTTT", "R")}, None, "inbound"),
        ({"inbound": (), "outbound": exits(9)}, None, "outbound"),
        ({"inbound": lanes("LT", "")}, 2, "turns"),
        ({"inbound": (LaneDesign(("nowhere",)),)}, 1, "turns"),
        ({"inbound": (*lanes("LTR"), *lanes("R", open_upstream=99))}, 2, "turns"),
        ({"inbound": (*lanes("L", open_downstream=1200), *lanes("TR"))}, 1, "open_downstream"),
        ({"inbound": lanes("LT", "TR", open_downstream=100)}, None, "inbound"),
        ({"inbound": lanes("T", stop_setback=95), "length": 100}, 1, "stop_setback"),
        ({"outbound": (*exits(1), LaneDesign(accepts=("S",)))}, 2, "accepts"),
        ({"outbound": (*exits(1), LaneDesign(users=frozenset()))}, 2, "users"),
    ],
)
def test_a_fault_is_placed_at_its_leg_lane_and_field(south, lane, field):
    assert places(crossroads(south=south)) == {("south", lane, field)}


def test_all_problems_come_at_once():
    design = crossroads(
        north={"inbound": lanes("LTR", width=1)},
        east={"median": -1},
        west={"outbound": ()},
        options=Options(max_radius=5),
    )
    assert places(design) == {
        ("north", 1, "width"),
        ("east", None, "median"),
        (None, None, "max_radius"),
        ("north", 1, "turns"),
        ("east", 1, "turns"),
        ("east", 2, "turns"),
        ("south", 1, "turns"),
    }


@pytest.mark.parametrize("value", [math.nan, math.inf, -math.inf])
def test_every_number_must_be_finite(value):
    for field in (each.name for each in fields(Leg) if "float" in str(each.type)):
        assert ("south", None, field) in places(crossroads(south={field: value}))
    for field in (each.name for each in fields(LaneDesign) if "float" in str(each.type)):
        inbound = (*lanes("LT"), *lanes("TR", **{field: value}))
        assert ("south", 2, field) in places(crossroads(south={"inbound": inbound}))
    obstructed = crossroads(obstructions=(Obstruction(((value, 0),)),))
    assert places(obstructed) == {(None, None, "obstructions")}


def test_a_movement_needs_an_exit_lane_for_its_vehicles():
    design = crossroads(
        south={"inbound": lanes("L", users=frozenset({"rail"}))},
        west={"outbound": exits(2, users=frozenset({"car"}))},
    )
    assert places(design) == {("south", 1, "turns")}


def test_legs_must_be_distinct_and_enough():
    assert ("north", None, "name") in places(crossroads(south={"name": "north"}))
    assert ("north", None, "bearing") in places(crossroads(east={"bearing": 357}))
    assert (None, None, "legs") in places(Design((Junction(()),)))
    assert (
        places(Design(())) == places(replace(diamond(), link=None)) == {(None, None, "junctions")}
    )


def test_given_stop_lines_are_not_moved_out_of_each_other():
    design = crossroads(
        south={"stop_line": 10, "inbound": lanes("T")},
        east={"exit_start": 5, "inbound": lanes("T")},
    )
    assert places(design) & {("east", None, "exit_start"), ("south", None, "stop_line")}


def test_a_turn_with_no_room_is_refused_rather_than_left_out():
    # The stop line is already past the exit lane that the left turn should end in.
    design = crossroads(south={"stop_line": -10, "inbound": lanes("L")})
    assert ("south", 1, "turns") in places(design)


def test_the_junctions_of_a_diamond_need_room_between_them():
    assert ("link", None, "centre") in places(diamond(spacing=60))


def test_the_legs_of_two_junctions_may_not_cross():
    west, east = diamond().junctions
    leaning = replace(west, legs=(replace(west.legs[0], bearing=40), *west.legs[1:]))
    assert places(replace(diamond(), junctions=(leaning, east))) == {("off-west", None, "bearing")}


@pytest.mark.parametrize(
    "outline",
    [((6, -300),), ((6, 6),), ((-90, -200), (90, -200)), ((-5e3, -5e3), (5e3, -5e3), (0, 9e3))],
)
def test_an_obstruction_may_not_stand_on_the_pavement(outline):
    assert "kiosk stands" in str(refusal(crossroads(obstructions=(Obstruction(outline, "kiosk"),))))


def test_the_error_crosses_between_processes():
    error = refusal(crossroads(south={"length": 0}))
    assert pickle.loads(pickle.dumps(error)).problems == error.problems
