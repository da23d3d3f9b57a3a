"""A reading is checked against the totals that its sheet has."""

from pathlib import Path

import pytest
from formats.counted import (
    MOVES,
    PEAK,
    TURNS,
    WAYS,
    WEIGHTS,
    clock,
    is_right,
    read,
    save,
    volume,
    wide,
)

SAMPLES = Path(__file__).parent / "counts"


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def sums(rows):
    return [sum(column) for column in zip(*(row[1:] for row in rows), strict=True)]


def approach_totals(extra="Peds", within=True):
    rows = [["", *(cell for way in WAYS.values() for cell in (way, "", "", "", ""))]]
    rows.append(["Time", *[*TURNS.values(), extra, "App. Total"] * 4, "Int. Total"])
    for at in WEIGHTS:
        turns = [[volume(at, way + turn) for turn in TURNS] for way in WAYS]
        cells = [n for each in turns for n in (*each, 4, sum(each) + 4 * within)]
        rows.append([clock(at), *cells, sum(cells[4::5])])
    return rows


def totals_without_pedestrians():
    return approach_totals(within=False)


def total_first():
    head, *rows = wide(number=int)
    return [["Time", "Total", *head[1:]], *([row[0], sum(row[1:]), *row[1:]] for row in rows)]


def totals_by_direction_at_the_end():
    head, *rows = wide(number=int)
    head += [f"{way} Total" for way in WAYS]
    return [head, *([*row, *(sum(row[n : n + 3]) for n in (1, 4, 7, 10))] for row in rows)]


def subtotals_over_two_pages():
    head, *rows = wide(number=int)
    first, second = [*rows[:6], ["Total", *sums(rows[:6])]], [*rows[6:], ["Total", *sums(rows[6:])]]
    ending = [["Grand Total", *sums(rows)], ["Total %", *[8] * 12], ["PHF", *[0.9] * 12]]
    return [head, *first, head, *second, *ending, ["Peak Hour Total", *PEAK.values()]]


def a_total_row_for_each_time():
    rows = [["Time", "Approach", *TURNS.values()]]
    for at in WEIGHTS:
        block = [[way, *(volume(at, way + turn) for turn in TURNS)] for way in WAYS]
        rows += [[clock(at), *row] for row in (*block, ["Total", *sums(block)])]
    return rows


def a_block_of_all_classes():
    cars, trucks = wide(number=lambda n: n - 1), wide(number=lambda _: 1)
    return [["Cars"], *cars, ["Trucks"], *trucks, ["All Vehicles"], *wide()]


@pytest.mark.parametrize(
    "layout",
    [
        approach_totals,
        totals_without_pedestrians,
        total_first,
        totals_by_direction_at_the_end,
        subtotals_over_two_pages,
        a_total_row_for_each_time,
        a_block_of_all_classes,
    ],
)
def test_one_wrong_figure_is_a_warning_and_none_is_not(layout):
    rows = layout()
    found = read(save(rows))
    assert is_right(found)
    assert found["sheet_totals"]["checked"] > found["sheet_totals"]["differing"] == 0
    rows[3][2] += 1
    (warning,) = read(save(rows))["warnings"]
    assert "own total" in warning


def test_a_lost_row_and_a_lost_column_are_noticed():
    rows = subtotals_over_two_pages()
    del rows[1]
    assert 'line 7: the total of "WBR" is 360' in read(save(rows))["warnings"][0]
    head, *rows = wide(number=int)
    rows = [[*head[:-1], "Slip", "Total"], *([*row, sum(row[1:])] for row in rows)]
    assert '"Total" is 234, but the figures read add up to 198' in read(save(rows))["warnings"][0]


def test_a_rolling_hour_is_no_total_of_its_row():
    head, *rows = wide(number=int)
    rows = [[*row, sum(sums(rows[max(0, n - 3) : n + 1]))] for n, row in enumerate(rows)]
    assert is_right(read(save([[*head, "Hourly Total"], *rows])))


def test_turns_on_red_are_added_if_the_sheet_adds_them():
    found = read(save(approach_totals("RTOR")))
    assert found["peak"]["movements"] == {m: PEAK[m] + 16 * (m[2] == "R") for m in MOVES}
    assert not found["warnings"]


def test_turns_on_red_outside_the_totals_are_a_warning_until_settled():
    path = SAMPLES / "turns-on-red-outside-totals.csv"
    assert read(path)["peak"]["volume"] == 1851
    assert "--turns-on-red add" in read(path)["warnings"][0]
    for choice, vehicles in (("add", 1915), ("omit", 1851)):
        found = read(path, on_red=choice)
        assert (found["peak"]["volume"], found["warnings"]) == (vehicles, [])
