"""Hand-built paths give known measures, and a collision needs overlapping bodies."""

import numpy as np
import pytest
import shapely
from pytest import approx
from ssam.paths import Car, closing_up, packed, studied

from texsim.records import Thresholds
from texsim.ssam.rectangles import collide, colliding_pairs
from texsim.ssam.severity import conflict_type


def conflicts(folder, cars, **thresholds):
    return studied(folder, packed(cars), **thresholds).conflicts


def test_closing_up_on_a_slower_car_has_the_measures_of_its_gap_and_speeds(tmp_path):
    (found,) = conflicts(tmp_path, closing_up())
    assert (found.type, found.first.vehicle, found.second.vehicle) == ("rear end", 1, 2)
    # At 4.9 s the gap is 22.5 ft and closing at 20 ft/s; then 20.5 ft are covered at 10 ft/s.
    # Both times are rounded up to a tenth.
    assert (found.time, found.ttc, found.pet) == (4.9, 1.2, 2.1)
    assert (found.max_s, found.delta_s, found.max_delta_v, found.angle) == (30, 20, 10, 0)
    assert found.dr == found.max_d == -200


def test_a_crossing_has_the_times_at_which_each_reaches_the_others_path(tmp_path):
    # Car 1 blocks the other's path from 4.63 to 5.37 s. Car 2 would reach it at 5.25 s, but slows
    # after the step at 4.8 s, and gets there at 5.95 s.
    cars = [Car(1, (0, 0), 0, (30, 30)), Car(2, (0, -21.5), 90, (30, 10), change=4.9, link=2)]
    (found,) = conflicts(tmp_path, cars)
    assert (found.type, found.time, found.ttc, found.pet) == ("crossing", 4.8, 0.5, 1.2)
    assert (found.x, found.y, found.angle) == (-6, 0, 90)
    assert found.delta_s == approx(30 * 2**0.5, abs=1e-3)


def test_the_lighter_vehicle_takes_more_of_the_change_in_speed(tmp_path):
    truck = Car(1, (44.5, 0), 0, (10, 10), size=(32, 9))
    (found,) = conflicts(tmp_path, [truck, closing_up()[1]])
    assert found.max_delta_v == 20 * 288 / (288 + 96)


@pytest.mark.parametrize(
    ("thresholds", "count"), [({"ttc": 1.1}, 0), ({"ttc": 1.2}, 1), ({"pet": 2}, 0)]
)
def test_both_thresholds_must_be_met(tmp_path, thresholds, count):
    assert len(conflicts(tmp_path, closing_up(), **thresholds)) == count


@pytest.mark.parametrize(("aside", "pets"), [(6.05, []), (5.95, [0.0])])
def test_a_collision_needs_overlapping_bodies(tmp_path, aside, pets):
    passing = [Car(1, (0, 0), 0, (10, 10)), Car(2, (0, aside), 0, (30, 30))]
    found = conflicts(tmp_path, passing)
    assert [each.pet for each in found] == [each.ttc for each in found] == pets


def test_a_vehicle_that_stops_in_time_is_projected_no_farther_than_it_goes(tmp_path):
    assert not conflicts(tmp_path, [Car(1, (20, 0), 0, (0, 0)), Car(2, (0, 0), 0, (30, 0))])


def test_a_vehicle_missing_from_a_step_loses_its_conflict(tmp_path):
    assert not conflicts(tmp_path, closing_up(absent=(6.0,)))
    assert conflicts(tmp_path, closing_up(absent=(15.0,)))


def test_the_last_five_seconds_are_not_examined(tmp_path):
    # The conflict closes at 9.9 s, the PET threshold after its collision course ends.
    counts = [len(studied(tmp_path, packed(closing_up(), end)).conflicts) for end in (14.8, 15.0)]
    assert counts == [0, 1]


@pytest.mark.parametrize(("z", "count"), [(5.0, 1), (5.5, 0)])
def test_vehicles_on_separate_levels_do_not_conflict(tmp_path, z, count):
    assert len(studied(tmp_path, packed(closing_up(z=z), version=3.0)).conflicts) == count


@pytest.mark.parametrize(
    ("start", "end", "angle", "kind"),
    [
        ("11 11", "11 11", 100, "rear end"),
        ("11 11", "12 11", 0, "lane change"),
        ("11 11", "21 11", 29, "rear end"),
        ("11 11", "21 11", 100, "lane change"),
        ("11 12", "11 11", 0, "lane change"),
        ("11 21", "31 31", 0, "rear end"),
        ("11 21", "11 21", -80, "lane change"),
        ("11 21", "11 21", -81, "crossing"),
        ("01 01", "01 01", 100, "crossing"),
    ],
)
def test_the_type_follows_from_links_and_lanes_before_the_angle(start, end, angle, kind):
    places = (tuple((int(w[0]), int(w[1])) for w in each.split()) for each in (start, end))
    assert conflict_type(*places, angle, Thresholds()) == kind


def test_rectangles_collide_when_their_edges_cross_and_the_search_finds_every_pair():
    chance, count = np.random.default_rng(1), 300
    x, y, turn, long, wide = (chance.random((count, 5)) * [150, 150, 6.3, 25, 8] + 0.5).T
    cos, sin = np.cos(turn), np.sin(turn)
    corners = [
        (x + a * long * cos - b * wide * sin, y + a * long * sin + b * wide * cos)
        for a, b in ((1, 1), (1, -1), (-1, -1), (-1, 1))
    ]
    edges = shapely.linearrings(np.transpose(corners, (2, 0, 1)))
    crossing = np.triu(shapely.intersects(edges[:, None], edges), 1)
    assert shapely.contains_properly(shapely.polygons(edges)[:, None], edges).any()
    boxes, groups = np.array([x, y, cos, sin, long, wide, 0 * x]), np.arange(count) % 3
    assert (np.triu(collide(boxes[:, :, None], boxes[:, None]), 1) == crossing).all()
    found = sorted(map(sorted, np.transpose(colliding_pairs(boxes, groups)).tolist()))
    assert found == np.argwhere(crossing & (groups[:, None] == groups)).tolist()
