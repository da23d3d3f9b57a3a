import pytest
from handmade import EBL, EBT, END, NBT, never_entered, record, small_site, summary_of, trip

from texsim.records import PhaseRecord


def grades(site, *trips, **changes):
    results = summary_of(record(*trips, **changes), site=site)
    sections = ("approaches", "movements", "lanes")
    named = {name: entry["los"] for key in sections for name, entry in results[key].items()}
    return {"all": results["intersection"]["los"], **named}


def everyone_delayed(delay):
    trips = [trip(delay=delay, movement=movement) for movement in (EBL, EBT, NBT)]
    return [*trips, trip(delay=delay, lane=1)]


@pytest.mark.parametrize(
    ("control", "limits"),
    [
        ("signal", (10, 20, 35, 55, 80)),
        ("stop", (10, 15, 25, 35, 50)),
        ("none", (10, 15, 25, 35, 50)),
    ],
)
def test_each_level_reaches_up_to_the_manuals_limit(control, limits):
    site = small_site(control, control)
    for limit, level, worse in zip(limits, "ABCDE", "BCDEF", strict=True):
        assert set(grades(site, *everyone_delayed(limit)).values()) == {level}
        assert set(grades(site, *everyone_delayed(limit + 0.1)).values()) == {worse}


@pytest.mark.parametrize("sign", ["stop", "yield"])
def test_a_two_way_stop_grades_only_those_who_give_way(sign):
    assert grades(small_site("none", sign), *everyone_delayed(18)) == {
        **dict.fromkeys(("all", "EB", "EBT", "EB2")),
        **dict.fromkeys(("EBL", "EB1", "NB", "NBT", "NB1"), "C"),
    }


def test_a_movement_without_traffic_has_no_level():
    assert grades(small_site(), trip())["NBT"] is None


def deterministic_queue(ratio, site):
    """900 veh/h arrive from the end of warm-up, at a lane that serves 1/ratio of them."""
    count = int(site.duration / 4)
    return [trip(site.warmup + 4 * n, delay=4 * n * (ratio - 1)) for n in range(count)]


def test_a_movement_over_capacity_is_f_though_its_delay_alone_is_e():
    site = small_site(duration=900.0)
    levels = grades(site, *deterministic_queue(1.15, site))  # 67 s on average
    assert (levels["EBT"], levels["EB1"], levels["EB"], levels["all"]) == ("F", "F", "E", "E")


@pytest.mark.parametrize("runs", [2, 3, 10])
def test_an_overload_is_flagged_with_any_number_of_runs(runs):
    site = small_site(duration=900.0)
    ratios = ([1.15, 1.6] * 5)[:runs]
    records = [record(*deterministic_queue(ratio, site)) for ratio in ratios]
    assert summary_of(*records, site=site)["movements"]["EBT"]["overloaded"]


def test_vehicles_on_their_way_at_the_end_of_a_short_run_are_not_unserved():
    site = small_site(warmup=0.0, duration=300.0)
    long_trips = [trip(n, exited=n + 120.0, free_time=120.0) for n in range(0, 300, 4)]
    assert grades(site, *long_trips)["EBT"] == "A"


def test_a_queue_held_by_one_long_red_is_not_unserved():
    site = small_site(duration=900.0)
    held = [trip(n, delay=100 * (n > 1060)) for n in range(300, 1200, 4)]
    assert grades(site, *held, phases={2: PhaseRecord([50.0] * 6)})["EBT"] == "B"


def test_a_movement_whose_vehicles_never_leave_is_f():
    served = [trip(400 + n) for n in range(200)]
    assert grades(small_site(), *served, never_entered(END - 1))["EBT"] == "F"
