from handmade import (
    EBL,
    EBT,
    END,
    NBT,
    NEVER,
    RUN_END,
    WARMUP,
    means,
    never_entered,
    record,
    small_site,
    summary_of,
    trip,
)
from pytest import approx

from texsim.records import Crash


def whole(*trips, site=None):
    return summary_of(record(*trips), site=site)["intersection"]


def test_the_originals_measures_count_exits_and_control_delay_counts_arrivals():
    results = whole(
        trip(WARMUP - 100, delay=1),
        trip(WARMUP - 10, delay=10),
        trip(1000, delay=20),
        trip(END - 10, delay=90),
    )
    assert means(results, "volume", "total_delay") == [4, 15]
    assert means(results, "demand", "control_delay") == [4, 55]


def test_the_wait_outside_is_control_delay_but_not_total_delay():
    results = whole(trip(delay=5, outside=40))
    assert means(results, "total_delay", "entry_delay", "control_delay") == [5, 40, 45]


def test_slowing_for_a_turn_is_total_delay_but_not_control_delay():
    assert means(whole(trip(delay=4, free_time=34.0)), "total_delay", "control_delay") == [4, 0]


def test_beating_the_desired_speed_does_not_offset_anothers_delay():
    assert means(whole(trip(delay=-2), trip(delay=10)), "total_delay", "control_delay") == [5, 5]


def test_unfinished_vehicles_count_the_delay_that_they_have_had():
    stuck = trip(RUN_END - 1000, stop_line=NEVER, exited=NEVER, distance=880.0, free_time=20.0)
    results = whole(stuck, never_entered(RUN_END - 950))
    assert means(results, "control_delay", "entry_delay") == [(980 + 950) / 2, 950 / 2]
    assert means(results, "unfinished", "volume", "total_delay") == [2, 0, None]


def test_a_delay_is_given_as_a_sum_a_count_a_share_and_two_averages():
    results = whole(trip(queue_delay=30.0), trip(queue_delay=10.0), trip(), trip(), trip())
    names = [f"queue_delay{kind}" for kind in ("_sum", "_vehicles", "_percent", "_affected", "")]
    assert means(results, *names) == [40, 2, 40, 20, 8]


def test_time_mean_speed_is_arithmetic_and_space_mean_speed_is_harmonic():
    results = whole(trip(), trip(delay=30))  # 30 and 15 mph over a quarter of a mile
    assert means(results, "time_mean_speed", "space_mean_speed") == approx([22.5, 20])
    assert means(results, "vehicle_distance", "travel_time", "desired_speed") == [0.5, 45, 30]


def test_peaks_are_reported_as_the_uniform_rates_that_vehicles_are_rated_by():
    results = whole(trip(peak_acceleration=8.5, peak_braking=16.0))
    assert means(results, "uniform_acceleration", "uniform_deceleration") == approx([5, 6])


def test_a_metric_scenario_gets_metres_and_kilometres_an_hour():
    results = whole(trip(peak_braking=80 / 3), site=small_site(units="metric"))
    names = ("distance", "vehicle_distance", "space_mean_speed", "uniform_deceleration")
    assert means(results, *names) == approx([402.336, 0.402336, 48.28032, 3.048])


def test_the_number_present_follows_littles_law():
    steady = [trip(arrived, delay=20) for arrived in range(0, int(END), 10)]
    assert means(whole(*steady, never_entered(1000)), "present_mean") == approx([0.1 * 50])


def test_trips_are_grouped_by_lane_movement_and_approach():
    results = summary_of(
        record(
            trip(delay=10, movement=EBL),
            trip(delay=20),
            trip(delay=60, lane=1),
            trip(delay=6, movement=NBT),
        )
    )
    delays = {
        name: entry["control_delay"]["mean"]
        for section in ("lanes", "movements", "approaches")
        for name, entry in results[section].items()
    }
    assert delays == {
        "EB1": 15,
        "EB2": 60,
        "NB1": 6,
        "EBL": 10,
        "EBT": 40,
        "NBT": 6,
        "EB": 30,
        "NB": 6,
    }
    assert means(results["movements"]["EBT"], "turn_percent") == approx([200 / 3])


def test_a_run_without_a_movements_vehicles_counts_for_its_volume_but_not_its_delay():
    results = summary_of(record(trip(delay=12, movement=EBL)), record())
    assert means(results["movements"]["EBL"], "volume", "control_delay") == [1, 12]


def test_a_destination_given_up_is_demand_for_one_movement_and_volume_for_another():
    movements = summary_of(record(trip(movement=EBT, intended=EBL)))["movements"]
    assert means(movements["EBL"], "demand", "volume", "gave_up") == [2, 0, 1]
    assert means(movements["EBT"], "demand", "volume", "gave_up") == [0, 2, 0]


def test_a_crash_counts_once_in_each_group_that_it_involves():
    crashes = [Crash(20.0, (1, 2), 0.0, 0.0), Crash(1010.0, (2, 3), 0.0, 0.0)]
    results = summary_of(record(trip(10), trip(10), trip(movement=NBT), crashes=crashes))
    groups = (results["intersection"], *results["approaches"].values(), results["lanes"]["EB2"])
    assert [group["crashes"]["mean"] for group in groups] == [2, 2, 1, 0]


def test_vehicle_counts_are_summed_over_runs():
    run = record(arrived=10, exited=6, present=3, waiting=1)
    assert summary_of(run, run)["vehicles"] == {
        "arrived": 20,
        "exited": 12,
        "present": 6,
        "waiting": 2,
    }
