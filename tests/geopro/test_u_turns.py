import math
from dataclasses import replace

import pytest
from pytest import approx

from geopro import FreeUTurn, GeometryError, build, lane_point, path_pose

from .designs import diamond, paths_between

U_TURN = FreeUTurn("round", "off-east", "on-west", gap=6, radius=20, exit_radius=30)


def with_u_turn(spacing=300.0, **changes):
    return replace(diamond(spacing), free_u_turns=(replace(U_TURN, **changes),))


def test_a_free_u_turn_is_two_quarter_circles_and_a_lane_beside_the_link():
    layout = build(with_u_turn())
    (entry,), (leaving,) = (
        paths_between(layout, *legs) for legs in (("off-east", "round"), ("round", "on-west"))
    )
    assert (entry.length, leaving.length) == approx((26 * math.pi / 2, 36 * math.pi / 2))
    # Two 12 ft lanes, the gap and half its own lane south of the link's centreline. The added
    # lanes' centres are 18 ft inside each junction's.
    road = layout.roads[-1]
    assert lane_point(road, road.lanes[0], 0) == approx((300 - 18 - 26, -36))
    assert road.lanes[0].end == approx(300 - 2 * 18 - 26 - 36)
    assert (entry.junction, leaving.junction) == (1, 0)


def test_a_free_u_turn_moves_no_other_path_and_crosses_none():
    plain, layout = build(diamond()), build(with_u_turn())
    assert layout.conflicts == plain.conflicts
    for before, path in zip(plain.paths, layout.paths, strict=False):
        assert path.segments == before.segments
        start = lane_point(layout.roads[path.source.road], path.source, path.source.end)
        end = lane_point(layout.roads[path.target.road], path.target, path.target.start)
        assert (*start, *end) == approx((*path_pose(path, 0)[0], *path_pose(path, path.length)[0]))


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"spacing": 100.0}, "radius"),
        ({"bay": 2000}, "bay"),
        ({"merge_length": 400}, "merge_length"),
        ({"source": "east"}, "source"),
        ({"target": "on-east"}, "target"),
    ],
)
def test_a_free_u_turn_that_does_not_fit_is_refused(changes, field):
    with pytest.raises(GeometryError) as caught:
        build(with_u_turn(**changes))
    assert [(each.leg, each.field) for each in caught.value.problems] == [("round", field)]
