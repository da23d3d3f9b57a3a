"""Sight tables, against similar triangles and against rays traced with shapely."""

import random

import pytest
import shapely
from pytest import approx

from geopro import Obstruction, beside, build
from geopro.sight import upstream_point

from .designs import crossroads

SOUTH_EAST_BLOCK = ((60, -70), (900, -70), (900, -1200), (60, -1200))


def tables(*outlines, **legs):
    layout = build(crossroads(obstructions=tuple(map(Obstruction, outlines)), **legs))
    return layout, {(layout.roads[t.viewer].leg, layout.roads[t.seen].leg): t for t in layout.sight}


@pytest.mark.parametrize("outline", [SOUTH_EAST_BLOCK[:1], SOUTH_EAST_BLOCK])
def test_a_corner_limits_sight_by_similar_triangles(outline):
    _, found = tables(outline)
    # The two centrelines are x = 12 and y = 12, and the stop lines 44 ft from the centre.
    eyes = [44 + 12.5 + 25 * k for k in range(40)]
    expected = [
        min(12 + (60 - 12) * (eye + 12) / (eye - 70) - 44, 1000) if eye > 70 else 1000
        for eye in eyes
    ]
    assert found["south", "east"].visible == approx(expected)


def test_a_corner_hides_only_the_two_roads_beside_it():
    assert tables(SOUTH_EAST_BLOCK[:1])[1].keys() == {("south", "east"), ("east", "south")}


def test_an_open_site_has_no_tables():
    assert build(crossroads()).sight == ()


def test_a_point_can_be_given_from_a_leg():
    (site,) = crossroads(south={"offset": 5}).junctions
    assert beside(site, site.legs[2], 70, 55) == approx((60, -70))


@pytest.mark.parametrize("seed", range(6))
def test_the_view_is_clear_up_to_the_tabled_distance_and_blocked_just_beyond(seed):
    rng = random.Random(seed)
    x, y = rng.uniform(110, 160), rng.uniform(-130, -90)
    outline = [(x + rng.uniform(-40, 40), y + rng.uniform(-40, 40)) for _ in range(2 + seed % 2)]
    solid = shapely.MultiPoint(outline).convex_hull
    layout, found = tables(tuple(outline), south={"bearing": rng.uniform(175, 215)})
    table = found["south", "east"]
    for section, visible in enumerate(table.visible):
        eye = upstream_point(layout.roads[table.viewer], 25 * section + 12.5)
        stop, last, beyond = (
            upstream_point(layout.roads[table.seen], at) for at in (0, visible - 0.1, visible + 0.1)
        )
        assert not solid.intersects(shapely.Polygon([eye, stop, last]))
        assert visible == 1000 or solid.intersects(shapely.LineString([eye, beyond]))
