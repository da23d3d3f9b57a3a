import pytest
from pytest import approx

from texsim.measures.statistics import estimate, rank_percentile, student_t95, time_percentile


@pytest.mark.parametrize(
    ("freedom", "tabulated"),
    [(1, 12.706), (2, 4.303), (3, 3.182), (4, 2.776), (9, 2.262), (30, 2.042), (999, 1.962)],
)
def test_t_agrees_with_the_printed_tables(freedom, tabulated):
    assert student_t95(freedom) == approx(tabulated, abs=0.0005)


def test_the_interval_is_t_standard_errors():
    expected = {"mean": 12.0, "sd": 2.0, "ci95": 4.303 * 2.0 / 3**0.5}
    assert estimate([10.0, 12.0, 14.0]) == approx(expected, abs=0.001)


def test_one_run_has_no_spread_and_none_has_no_mean():
    assert estimate([None, 7.0]) == {"mean": 7.0, "sd": None, "ci95": None}
    assert estimate([None]) == {"mean": None, "sd": None, "ci95": None}


def test_the_95th_percentile_of_an_mm1_queue_follows_from_its_geometric_tail():
    # P(N > n) = 0.8^(n + 1), which first falls to 5% at n = 13.
    assert time_percentile([3600 * 0.2 * 0.8**n for n in range(200)], 0.95) == 13


def test_a_level_held_for_exactly_95_percent_of_the_time_is_the_percentile():
    assert time_percentile([sum([0.1] * 950), 5.0], 0.95) == 0


@pytest.mark.parametrize(("count", "expected"), [(20, 19), (21, 20), (100, 95), (1, 1), (0, None)])
def test_a_percentile_of_cycles_takes_the_nearest_rank(count, expected):
    assert rank_percentile(range(count, 0, -1), 95) == expected
