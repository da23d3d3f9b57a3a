from dataclasses import replace

import pytest
from handmade import (
    EBL,
    END,
    NBT,
    lanes,
    never_entered,
    record,
    services,
    small_site,
    summary_of,
    trip,
)
from rich.cells import cell_len

from texsim.records import Crash, RedEntry
from texsim.report.places import crosswalk_names
from texsim.report.table import results_table
from texsim.report.warnings import bay_troubles, warnings_about
from texsim.scenario.io.reading import load
from texsim.scenario.resolve.to_site import brief_warnings, resolve


def table(*records, site=None):
    site = site or small_site()
    return results_table(site, {"runs": len(records), "seed": 1, **summary_of(*records, site=site)})


def rows(text):
    return {line.split()[0]: line.split()[1:] for line in text.splitlines() if line}


def test_a_row_gives_volume_delay_with_its_interval_level_and_queue():
    queue = services(NB1=[75.0])
    runs = [record(trip(delay=d, movement=NBT, stops=1), services=queue) for d in (20, 22, 24)]
    found = rows(table(*runs))
    assert " ".join(found["NBT"]) == "2 2 22.0 ± 5.0 C - 22.0 1.00 75"
    assert found["Intersection"] == found["NB"] == found["NBT"]
    assert "EBT" not in found


def test_entries_on_red_and_crashes_are_told_only_when_there_are_any():
    assert "on red" not in (quiet := table(record(trip()))) and "crash" not in quiet
    entries = [RedEntry(1000.0, 1, 0, 0.4), RedEntry(1100.0, 2, 0, 1.5)]
    crash = Crash(1.0, (1, 2), 0.0, 0.0)._replace(cause="run_red", major=True)
    text = " ".join(table(record(trip(), trip(), red_entries=entries, crashes=[crash])).split())
    assert "Entries on red come to 4.0 an hour, 2.0 of them over 1 s into it." in text
    # The exact Poisson limits of one event are 0.025 and 5.572.
    assert "1.0 (0.0 to 5.6) crashes a run, warm-up included, and 1.0 are major." in text
    assert "By cause: running a red" in text


def test_a_delay_that_was_cut_short_is_marked():
    text = table(record(never_entered(END - 100)))
    assert rows(text)["EBT"][2:4] == [">1000", "F"]
    assert "lower bound" in text


def test_names_are_shown_as_written_within_80_columns_and_cannot_drive_the_terminal():
    site = small_site(name="[bold]Main[/] \x1b[2J" + "街" * 60, units="metric")
    long_names = tuple(
        replace(each, name=f"Martin Luther King Boulevard {each.name}") for each in site.movements
    )
    runs = [record(trip(delay=d, movement=EBL), never_entered(400)) for d in (1, 20000)]
    text = table(*runs, site=replace(site, movements=long_names))
    assert text.startswith("[bold]Main[/]")
    assert "\x1b" not in text
    assert "... EBL" in text
    assert max(cell_len(line) for line in text.splitlines()) == 80


@pytest.mark.parametrize(
    ("run", "expected"),
    [
        (record(), "No vehicle arrived"),
        (record(never_entered(1000)), "exceeds capacity on EBT."),
        (record(never_entered(1000)), "had still not left"),
        (record(trip(outside=30.0)), "Raise approaches.EB.length"),
        (record(trip(intended=EBL)), "took another exit"),
        (record(trip(), trip(), crashes=[Crash(1.0, (1, 2), 0.0, 0.0)]), "1.0 crashes a run"),
    ],
)
def test_trouble_is_told_in_words(run, expected):
    assert expected in " ".join(warnings_about(small_site(), summary_of(run)))


def test_bays_are_named_in_one_warning_of_each_kind_and_the_worst_comes_first():
    site = resolve(load("eight-phase"))
    quiet = {"spillback_time": {"mean": 0.0}, "starved_time": {"mean": 0.0}}
    summary = {"lanes": {f"{name}1": dict(quiet) for name in ("EB", "WB", "NB", "SB")}}
    summary["lanes"]["EB1"] |= {"spillback_time": {"mean": 180}, "starved_time": {"mean": 720}}
    summary["lanes"]["NB1"] |= {"spillback_time": {"mean": 360}, "starved_time": {"mean": 36}}
    assert list(bay_troubles(site, summary)) == [
        "Turning traffic overflows the NB left-turn bay for 10% of the time and the EB left-turn "
        "bay for 5%.",
        "The queue in the next lane blocks the EB left-turn bay for 20% of the time.",
    ]


def test_crosswalks_are_named_by_their_side():
    names = crosswalk_names(resolve(load("pedestrians")))
    assert (names["NB"], names["EB"]) == ("south crosswalk", "west crosswalk")


def test_warnings_of_one_kind_about_the_input_are_told_once():
    scenario = load("eight-phase", [f"signal.phases.{n}.yellow=3" for n in (2, 4, 6, 8)])
    (warning,) = brief_warnings(scenario)
    assert "phases.2.yellow" in warning and "3 more like this" in warning


def test_an_ordinary_run_has_no_warnings():
    run = record(trip(delay=40, outside=1), lanes=lanes(EB1={"waiting_max": 2}))
    assert warnings_about(small_site(), summary_of(run)) == []
