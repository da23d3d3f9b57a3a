"""Counts whose headings and titles could be misread."""

import openpyxl
import pytest
from formats.counted import (
    MOVES,
    PEAK,
    TURNS,
    WAYS,
    WEIGHTS,
    clock,
    read,
    save,
    stacked,
    volume,
    wide,
)

from texsim.formats.counts.reading import read_count
from texsim.problems import ScenarioError

DIRECTIONS = ["", *(cell for way in WAYS.values() for cell in (way, "", ""))]


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def peak(rows):
    assert not read_count(save(rows)).doubts
    return read(save(rows))["peak"]


def by_movement(heading, cells):
    rows = [[clock(at), m[:2], TURNS[m[2]], *cells(volume(at, m))] for at in WEIGHTS for m in MOVES]
    return [["Time", "Direction", "Movement", *heading], *rows]


@pytest.mark.parametrize("label", ["Heavy", "Trucks"])
@pytest.mark.parametrize("trucks", [1, 2])
def test_a_column_of_trucks_beside_the_volume_is_a_share_of_it(label, trucks):
    found = peak(by_movement(["Volume", label], lambda count: [count, trucks]))
    assert found["movements"] == PEAK
    assert found["heavy"]["NB"] == round(100 * 12 * trucks / 144, 1)


def test_a_column_that_tells_two_rows_apart_is_a_flag():
    rows = by_movement(["Volume", "Heavy"], lambda count: [count - 1, 0])
    found = peak(rows + by_movement([], lambda _: [1, 1])[1:])
    assert (found["movements"], found["heavy"]["NB"]) == (PEAK, round(100 * 12 / 144, 1))


def test_s_between_l_and_r_is_straight():
    assert peak([DIRECTIONS, *wide(name=lambda m: m[2].replace("T", "S"))])["movements"] == PEAK


def test_a_row_of_directions_settles_the_initials_below_it():
    assert peak([DIRECTIONS, *wide(name=lambda move: move[0] + move[2])])["movements"] == PEAK


def test_an_unknown_column_among_the_movements_is_not_dropped_quietly():
    (doubt,) = read_count(save(wide(name=lambda move: move.replace("EBT", "EB Thur")))).doubts
    assert '"EB Thur" is no known movement' in doubt


def test_a_summary_of_the_peak_hour_is_no_second_site():
    rows = wide()
    title = ["Peak Hour for Entire Intersection Begins at 12:00 PM"]
    assert peak([*rows, title, *rows[2:4]])["movements"] == PEAK


def test_the_hour_and_the_minute_may_be_two_columns():
    rows = [[*divmod(at, 60), *(volume(at, move) for move in MOVES)] for at in WEIGHTS]
    assert peak([["Hour", "Minute", *MOVES], *rows])["movements"] == PEAK


def test_classes_may_stand_between_directions_and_turns():
    rows = [["", *(cell for way in WAYS.values() for cell in (way, *[""] * 5))]]
    rows += [["", *("Cars", "", "", "Trucks", "", "") * 4], ["Time", *"LTR" * 8]]
    for at in WEIGHTS:
        cars = ([volume(at, way + turn) - 1 for turn in "LTR"] for way in WAYS)
        rows.append([clock(at), *(count for each in cars for count in (*each, 1, 1, 1))])
    assert peak(rows)["movements"] == PEAK


def test_each_direction_may_have_a_sheet_and_a_formula_needs_its_value():
    book = openpyxl.Workbook()
    for way, name in WAYS.items():
        sheet = book.create_sheet(name)
        sheet.append(["Time", *TURNS.values()])
        for at in WEIGHTS:
            sheet.append([clock(at), *(volume(at, way + turn) for turn in TURNS)])
    book.save("count.xlsx")
    assert read("count.xlsx")["peak"]["movements"] == PEAK
    sheet["B2"] = "=1+2"
    book.save("count.xlsx")
    with pytest.raises(ScenarioError, match="a formula with no saved value"):
        read("count.xlsx")


def test_an_unknown_class_beside_known_ones_is_added_with_a_warning():
    path = save(by_movement(["Cars", "Drays", "Trucks"], lambda count: [count - 2, 1, 1]))
    assert read(path)["peak"]["movements"] == PEAK
    assert '"Drays" is no known class' in read_count(path).doubts[0]


def test_trucks_are_not_quietly_taken_for_part_of_cars_and_buses():
    path = save(stacked(("Cars and Buses", "Trucks")))
    assert "is taken to be part of" in read_count(path).doubts[0]
    assert read(path, classes=("Cars and Buses", "Trucks"))["peak"]["movements"] == PEAK
    assert not read_count(save(stacked(("Cars and Trucks", "Trucks")))).doubts


def test_a_class_may_end_a_longer_title():
    rows = [*wide(), ["Count Total", 9], ["Two-Hour Count - Heavy Vehicles"], wide()[0]]
    found = peak(rows + [[clock(at), *[1] * 12] for at in WEIGHTS])
    assert (found["movements"], found["heavy"]["NB"]) == (PEAK, round(100 * 12 / 144, 1))


@pytest.mark.parametrize("heading", ["15 Min Period Ending", "Time (ending)"])
def test_a_heading_may_say_that_times_end_their_intervals(heading):
    head, *rows = wide(time=lambda at: clock(at + 15))
    assert peak([[heading, *head[1:]], *rows]) == peak(wide())


def test_a_title_or_a_column_may_give_the_afternoon():
    rows = [[f"4:{minute:02}", *[5] * 12] for minute in range(0, 60, 15)]
    assert peak([["PM Peak Period"], ["Time", *MOVES], *rows])["start"] == "16:00"
    assert peak([["Time", *MOVES, "AM/PM"], *([*row, "PM"] for row in rows)])["start"] == "16:00"
