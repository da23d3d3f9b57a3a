"""Where lanes lie, which letter each movement has, and which lanes are joined."""

import math

import pytest
from pytest import approx

from geopro import LaneDesign, Leg, Options, build, lane_point, turn_letters

from .designs import crossroads, diamond, exits, junction, lanes, paths_between


def road(layout, leg, inbound=True):
    return next(r for r in layout.roads if r.leg == leg and (r.to_junction is not None) == inbound)


def stop_line(layout, leg, number=1):
    inbound = road(layout, leg)
    lane = inbound.lanes[number - 1]
    return lane_point(inbound, lane, lane.end)


def joined(design, source, target):
    paths = paths_between(build(design), source, target)
    return [(path.source.number, path.target.number) for path in paths]


def letters_from_the_south(*bearings, **fields):
    legs = [Leg(str(bearing), bearing, outbound=exits(1)) for bearing in bearings]
    letters = turn_letters(junction(Leg("south", 180, lanes("T"), **fields), *legs))
    return "".join(letters["south", leg.name] for leg in legs)


def test_only_the_straightest_exit_within_the_limit_is_through():
    assert letters_from_the_south(270, 330, 10, 40) == "LLTR"
    assert letters_from_the_south(270, 45) == "LT"
    assert letters_from_the_south(270, 30, straight_limit=20) == "LR"


def test_a_symmetrical_fork_has_no_through_movement():
    assert letters_from_the_south(330, 30) == "LR"


def test_an_exit_near_a_reversal_is_a_u_turn():
    assert letters_from_the_south(200, 0) == "LT"
    assert letters_from_the_south(200, 0, u_turn_limit=25) == "UT"


def test_the_stop_line_is_at_the_end_of_the_curb_return():
    layout = build(crossroads(south={"median": 10, "offset": 3}))
    assert stop_line(layout, "south") == approx((3 + 5 + 6, -(24 + 20)))
    assert stop_line(layout, "west") == approx((3 - 5 - 24 - 20, -6))


def test_an_acute_corner_sets_the_stop_line_back():
    layout = build(crossroads(north={"bearing": 30}, south={"bearing": 210}))
    assert stop_line(layout, "east")[0] == approx((24 + 20) / math.tan(math.radians(30)))


def test_a_right_turn_follows_its_curb_return_wherever_the_stop_line_is():
    layout = build(crossroads(north={"bearing": 40}, south={"bearing": 220}))
    assert [path.radius for path in layout.paths if path.turn == "R"] == approx([20 + 6] * 4)


def test_setbacks_add_to_a_given_stop_line():
    inbound = (LaneDesign(("L", "T"), stop_setback=15), *lanes("TR"))
    layout = build(crossroads(south={"inbound": inbound, "stop_line": 60, "setback": 5}))
    assert [stop_line(layout, "south", number)[1] for number in (1, 2)] == approx([-80, -65])


def test_the_top_of_a_tee_is_square():
    layout = build(
        junction(
            Leg("east", 90, lanes("LT"), exits(1)),
            Leg("west", 270, lanes("TR"), exits(1)),
            Leg("south", 180, lanes("LR"), exits(1)),
        )
    )
    assert stop_line(layout, "east")[0] == approx(12 + 25)
    assert sorted(c.kind for c in layout.conflicts) == ["crossing"] * 3 + ["merge"] * 3


def test_lanes_close_at_either_end_or_in_the_middle():
    inbound = (
        LaneDesign(("L",), open_downstream=150),
        LaneDesign(("T",), open_upstream=300, open_downstream=200),
        LaneDesign(("T", "R")),
        LaneDesign(open_upstream=600),
    )
    layout = build(crossroads(south={"inbound": inbound}))
    closures = [lane.closed for lane in road(layout, "south").lanes]
    assert closures == [(0, 850), (300, 800), None, (600, 1000)]


def test_lefts_pair_from_the_median_and_rights_from_the_curb():
    wide = {"outbound": exits(3)}
    design = crossroads(south={"inbound": lanes("L", "LT", "TR", "R")}, east=wide, west=wide)
    assert joined(design, "south", "west") == [(1, 1), (2, 2)]
    assert joined(design, "south", "east") == [(3, 2), (4, 3)]


def test_surplus_lanes_merge_into_the_last_exit_lane():
    design = crossroads(south={"inbound": lanes("LT", "T", "TR")})
    assert joined(design, "south", "north") == [(1, 1), (2, 2), (3, 2)]


def test_through_traffic_takes_the_exit_lane_ahead_unless_told_otherwise():
    south = {"inbound": lanes("L", "TR")}
    assert joined(crossroads(south=south), "south", "north") == [(2, 2)]
    told = {"outbound": exits(2, accepts=("L", "T", "R"))}
    assert joined(crossroads(south=south, north=told), "south", "north") == [(2, 1)]


@pytest.mark.parametrize(
    "first",
    [LaneDesign(accepts=("T", "R")), LaneDesign(accepts=("east",)), LaneDesign(open_downstream=90)],
)
def test_a_turn_skips_an_exit_lane_that_is_not_open_to_it(first):
    design = crossroads(west={"outbound": (first, *exits(1))})
    assert joined(design, "south", "west") == [(1, 2)]


def test_a_bicycle_lane_does_not_take_the_place_of_right_turning_cars():
    bicycle = {"width": 5, "users": frozenset({"bicycle"})}
    design = crossroads(
        south={"inbound": (*lanes("LT", "TR"), *lanes("R", **bicycle))},
        east={"outbound": (*exits(2), *exits(1, **bicycle))},
    )
    assert joined(design, "south", "east") == [(2, 2), (3, 3)]


def test_a_u_turn_may_end_in_any_exit_lane():
    layout = build(crossroads(south={"inbound": lanes("UL", "TR"), "median": 20}))
    assert [path.radius for path in paths_between(layout, "south", "south")] == approx([16, 22])


def test_a_destination_picks_one_of_two_exits_with_the_same_letter():
    def design(*turns):
        legs = [Leg(f"to {bearing}", bearing, outbound=exits(1)) for bearing in (0, 60, 120)]
        return junction(Leg("south", 180, (LaneDesign(turns),)), *legs)

    assert len(build(design("R")).paths) == 2
    assert len(build(design("to 60")).paths) == len(joined(design("to 60"), "south", "to 60")) == 1


def test_lane_shifting_paths_are_an_option():
    layout = build(crossroads(options=Options(lane_shifts=True)))
    paths = paths_between(layout, "south", "north")
    shifts = {(path.source.number, path.target.number): path.shifts_lane for path in paths}
    assert shifts == {(1, 1): False, (1, 2): True, (2, 1): True, (2, 2): False}


def test_a_path_is_no_faster_than_either_of_its_roads():
    layout = build(crossroads(south={"speed_limit": 60}, north={"exit_speed_limit": 40}))
    assert [path.speed_limit for path in paths_between(layout, "south", "north")] == [40, 40]


def test_a_link_runs_from_one_junction_to_the_other_both_ways():
    forward, backward = build(diamond(spacing=300)).roads[-2:]
    assert (forward.from_junction, forward.to_junction) == (0, 1)
    assert (backward.from_junction, backward.to_junction) == (1, 0)
    lane = forward.lanes[0]
    assert lane_point(forward, lane, lane.start) == approx((12 + 25, -6))
    assert lane_point(forward, lane, lane.end) == approx((300 - 12 - 25, -6))
