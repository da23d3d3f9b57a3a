"""Operating modes and totals against the figures of the method's description."""

import csv

import numpy as np
import pytest
from pytest import approx
from scenario.cases import shared, site

from texsim.engine.observers.emissions import Load, ModeHistory, power
from texsim.measures.emissions import amounts
from texsim.readers.emission_rates import built_in_rates, read_rates
from texsim.records import MODES, QUANTITIES


def emitter(moves_class="passenger_car"):
    return site("yield", f"emissions.classes.sports_car={moves_class}").emitters[0]


def driven(speeds, moves_class="passenger_car", grade=0.0):
    """The mode of each second, and the totals."""
    pipe = ModeHistory(Load(*emitter(moves_class).load), float(speeds[0]))
    modes = [pipe.add(float(speed), grade, 1.0) for speed in speeds]
    return modes, amounts(emitter(moves_class), np.array(pipe.seconds)).tolist()


def test_the_worked_example_of_a_car_starting_from_rest():
    speeds = [0, 0, 3, 7, 11, 15, 18, 20, 20, 17]
    changes = np.diff(speeds, prepend=0.0).tolist()
    car = Load(*emitter().load)
    powers = [power(car, float(v), a, 0.0) for v, a in zip(speeds, changes, strict=True)]
    assert powers == approx([0, 0, 1.94, 5.95, 9.39, 12.86, 11.90, 9.29, 1.29, -9.16], abs=0.005)
    modes, totals = driven(speeds)
    assert modes == [1, 1, 12, 13, 15, 16, 15, 15, 12, 0]
    expected = [381.3, 27.41, 0.1975, 0.02294, 0.005007, 0.0001455, 0.003084]
    assert [float(f"{each:.4g}") for each in totals] == expected


@pytest.mark.parametrize(
    ("moves_class", "kw", "mode", "mpg", "idle", "nox", "pm25"),
    [
        ("passenger_car", 3.264, 23, 31.6, 0.39, 0.176, 0.00146),
        ("passenger_truck", 3.658, 23, 25.0, 0.51, 0.315, 0.00195),
        ("single_unit_truck", 0.873, 22, 9.6, 0.81, 5.76, 0.143),
        ("semitrailer_short_haul", 2.700, 22, 8.6, 0.84, 11.0, 0.310),
        ("semitrailer_long_haul", 2.842, 22, 8.6, 0.85, 6.86, 0.216),
    ],
)
def test_each_class_at_35_mph_and_at_idle(moves_class, kw, mode, mpg, idle, nox, pm25):
    assert power(Load(*emitter(moves_class).load), 35.0, 0.0, 0.0) == approx(kw, abs=0.0005)
    modes, (*made, gallons) = driven([35], moves_class)
    miles = 35 / 3600
    assert (modes, round(miles / gallons, 1)) == ([mode], mpg)
    assert (made[3] / miles, made[5] / miles) == approx((nox, pm25), rel=0.005)
    assert round(3600 * driven([0], moves_class)[1][-1], 2) == idle


@pytest.mark.parametrize(
    ("speeds", "modes"),
    [
        ([20, 18], [12, 0]),
        ([20, 18.5, 17, 15.5, 14.5], [12, 11, 11, 0, 11]),
        ([2.5, 0.5, 0.9, 1], [12, 1, 1, 12]),
        ([24.9, 25], [12, 22]),
        ([49.9, 50], [24, 35]),
    ],
)
def test_idle_comes_before_braking_and_a_range_holds_its_lower_bound(speeds, modes):
    assert driven(speeds)[0] == modes


def test_a_grade_adds_its_share_of_gravity_to_the_power():
    # 5% at 35 mph is 9.81 * 0.0499 * 15.65 = 7.7 kW a tonne, on top of 3.3.
    assert [driven([35], grade=grade)[0] for grade in (0.05, -0.05)] == [[25], [21]]


def test_a_grade_counts_in_the_test_for_braking():
    # 6% is worth 1.31 mph/s, and 10% is worth 2.18.
    assert driven([35] * 4, grade=-0.06)[0] == [21, 21, 0, 0]
    assert driven([35, 33], grade=0.06)[0] == [27, 21]
    assert [driven([speed], grade=-0.10)[0] for speed in (35, 0)] == [[0], [1]]


def test_the_built_in_rates_are_the_sources():
    file = shared("data/emission_rates.csv")
    with file.open(newline="") as lines:
        rows = [row for row in csv.reader(lines) if row[0] == "i710"]
    assert len(rows) == 5 * len(MODES)
    for _, name, _, mode, *rates in rows:
        ours = [built_in_rates()[name][each][MODES.index(int(mode))] for each in QUANTITIES]
        assert ours == [float(each) for each in rates]
    assert read_rates(file, "i710") == built_in_rates()
    assert "pm25" not in read_rates(file, "MOVESLite 2011")["passenger_car"]
