"""Curves between poses, against the formulas of the TEXAS Model."""

import math

import pytest
from pytest import approx

from geopro.curves import curve_speed, join
from geopro.design import MPH

START = ((0.0, 0.0), 0.0)


def curve(ahead, left, degrees, **options):
    return join(START, ((ahead, left), math.radians(degrees)), **options)


def shape(segments):
    """The length and signed radius of each piece; 0 is a tangent."""
    return [approx((each.length, each.curvature and 1 / each.curvature)) for each in segments]


def test_a_tangent_makes_up_the_longer_side_of_a_turn():
    assert shape(curve(62, 50, 90)) == [(12, 0), (25 * math.pi, 50)]
    assert shape(curve(26, -40, -90)) == [(13 * math.pi, -26), (14, 0)]


def test_parallel_lanes_are_joined_by_two_equal_arcs():
    radius = (12**2 + 88**2) / (4 * 12)
    length = radius * math.asin(44 / radius)
    assert shape(curve(88, -12, 0)) == [(length, -radius), (length, radius)]


def test_a_reverse_curve_at_an_angle_has_the_root_of_the_models_quadratic():
    x, y, angle = 30.0, 80.0, math.radians(15)
    first, second = curve(y, x, 15)
    radius = 1 / first.curvature
    linear = 2 * (x * (1 + math.cos(angle)) - y * math.sin(angle))
    assert 2 * (1 - math.cos(angle)) * radius**2 + linear * radius == approx(x * x + y * y)
    assert second.curvature == -first.curvature


def test_a_u_turn_is_a_semicircle_with_a_tangent_for_the_stagger():
    assert shape(curve(10, 40, 180)) == [(10, 0), (20 * math.pi, 20)]
    assert shape(curve(-10, 40, 180)) == [(20 * math.pi, 20), (10, 0)]


def test_a_bend_flatter_than_the_maximum_radius_is_a_chord():
    # The reverse curve's radius is (3² + 88²) / (4·3) = 646 ft.
    assert shape(curve(88, 3, 0, max_radius=640)) == [(math.hypot(88, 3), 0)]
    assert len(curve(88, 3, 0, max_radius=650)) == 2


def test_a_slight_bend_near_one_end_is_eased_rather_than_kinked():
    # The lanes' lines meet 1 ft from the end, where a single arc would have an 11 ft radius.
    segments = curve(90, math.sin(math.radians(10)), 10)
    assert min(1 / abs(each.curvature) for each in segments) > 150


@pytest.mark.parametrize("pose", [(20, 30, 0), (-20, 0, 0), (-10, 30, 90), (30, -10, 120)])
def test_no_curve_reaches_a_lane_that_is_behind_or_too_far_aside(pose):
    assert curve(*pose) is None


@pytest.mark.parametrize("radius", [6, 50, 1 / (15 * 0.00013951), 1000, 1030, 5000])
def test_the_speed_on_a_curve_uses_up_the_side_friction(radius):
    mph = curve_speed(radius) / MPH
    # The linear fit takes over where it gives 46.7 mph.
    if radius > 46.7**2 / (15 * (0.19 - 0.0467)):
        friction = 0.19 - 0.001 * mph
    else:
        friction = 0.49671 - 0.014036 * mph + 0.00013951 * mph**2
    assert mph**2 == approx(15 * radius * friction)
