"""Conflict points of small layouts whose answers are known."""

import math
from collections import Counter

from pytest import approx

from geopro import Options, build, conflicts_along

from .designs import crossroads, exits, lanes, paths_between


def two_lane_streets(curb_radius, **fields):
    leg = {"inbound": lanes("LTR"), "outbound": exits(1), "curb_radius": curb_radius}
    return build(crossroads(north=leg, east=leg, south=leg, west=leg, **fields))


def test_two_two_lane_streets_have_the_textbook_sixteen_crossings():
    kinds = Counter(conflict.kind for conflict in two_lane_streets(25).conflicts)
    # Three movements end in each of four exits, and make three pairs.
    assert kinds == {"crossing": 16, "merge": 12}


def test_opposing_lefts_side_swipe_within_the_conflict_distance():
    # Each is a quarter circle of radius 12 + 15 + 6 about its own corner.
    gap = 2 * (math.sqrt(2) * (12 + 15) - (12 + 15 + 6))
    assert 10 < gap < 11
    for distance, count in ((10, 0), (11, 2)):
        layout = two_lane_streets(15, options=Options(conflict_distance=distance))
        swipes = [conflict for conflict in layout.conflicts if conflict.kind == "side-swipe"]
        assert len(swipes) == count
    for swipe in swipes:
        assert swipe.point == approx((0, 0), abs=1e-6)
        assert swipe.angle == approx(180)
        assert swipe.distances == approx([33 * math.pi / 4] * 2)


def test_dual_left_turns_run_abreast_without_conflict():
    dual = {"inbound": lanes("L", "L", "TR")}
    layout = build(crossroads(south=dual, options=Options(conflict_distance=20)))
    pair = tuple(map(layout.paths.index, paths_between(layout, "south", "west")))
    assert len(pair) == 2
    assert pair not in [conflict.paths for conflict in layout.conflicts]


def test_a_path_lists_its_conflicts_from_the_stop_line():
    layout = two_lane_streets(25)
    (through,) = paths_between(layout, "south", "north")
    ahead = conflicts_along(layout, layout.paths.index(through))
    assert [each.distance for each in ahead] == sorted(each.distance for each in ahead)
    square = [each for each in ahead if each.conflict.angle == approx(90)]
    assert [(each.distance, each.other_distance) for each in square] == [
        approx((37 - 6, 37 + 6)),
        approx((37 + 6, 37 - 6)),
    ]
    assert [each.conflict.kind for each in ahead] == ["crossing"] * 4 + ["merge"] * 2
