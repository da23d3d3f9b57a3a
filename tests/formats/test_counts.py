"""Reading turning-movement counts."""

import datetime
import json

import pytest
from formats import counted
from formats.counted import (
    DATA,
    LEGS,
    MOVES,
    PEAK,
    TURNS,
    WAYS,
    WEIGHTS,
    camera,
    clock,
    is_right,
    long,
    read,
    save,
    stacked,
    twelve,
    volume,
    wide,
    workbook,
)

from texsim.cli import main
from texsim.formats.counts.choices import Choices
from texsim.formats.counts.peak import chosen
from texsim.formats.counts.reading import read_count
from texsim.formats.counts.summary import as_json
from texsim.problems import ScenarioError

LAYOUTS = [wide, stacked, camera, long]


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@counted.needs_data
def test_every_real_count_is_read_as_listed():
    files = json.loads((DATA / "counts" / "expected.json").read_text())
    del files["about"]
    for name, listed in files.items():
        for site, wanted in ({None: listed} if "peak" in listed else listed).items():
            count = read_count(DATA / "counts" / name, Choices(site))
            found = as_json(count, chosen(count))
            found["starred_cells"] = found["missing"]
            found["unassigned_left_out"] = found["left_out"].get("Unassigned")
            if site:
                day = datetime.date(2025, 11, 18)
                found["peak_on_2025_11_18"] = as_json(count, chosen(count, date=day))["peak"]
            for hour in found.values():
                if isinstance(hour, dict):
                    hour.pop("heavy", None)
            assert {key: found[key] for key in wanted} == wanted


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize(
    ("separator", "encoding", "case"),
    [(",", "utf-8", str), (";", "utf-8-sig", str.upper), ("\t", "utf-16", str.lower)],
)
def test_a_layout_is_read_however_it_is_saved(layout, separator, encoding, case):
    rows = [["Café Rd, north side"], [], *layout(), ["", ""], ["Average", *[999] * 12]]
    rows = [[case(f" {cell} ") for cell in row] for row in rows]
    assert is_right(read(save(rows, separator=separator, encoding=encoding)))


@pytest.mark.parametrize(
    "time",
    [
        twelve,
        lambda at: twelve(at, half=False),
        lambda at: twelve(at, half=at in (690, 720)),
        lambda at: twelve(at).replace(" AM", "a.m.").replace(" PM", "p.m."),
        lambda at: f'="{clock(at).replace(":", "")}"',
        lambda at: clock(at).replace(":", "."),
        lambda at: f"{clock(at)}:00",
        lambda at: f"{clock(at)}-{clock(at + 15)}",
        lambda at: f"{clock(at)} \u2013 {clock(at + 14)}",
        lambda at: f"{twelve(at, half=False)} - {twelve(at + 15)}",
        lambda at: f"{twelve(at)} to {twelve(at + 15)}",
        lambda at: f"Wed, May 22, 2024 {twelve(at)}",
        lambda at: f"22.05.2024 {clock(at)}",
        lambda at: f"2024-05-22T{clock(at)}:00.000-07:00",
        lambda at: f"2024-05-22 {clock(at)} - {clock(at + 15)}",
        lambda at: at / 1440,
        lambda at: 45434 + at / 1440,
    ],
)
def test_the_form_of_the_times_does_not_matter(time):
    assert is_right(read(save(wide(time=time))))


@pytest.mark.parametrize(
    "name",
    [
        lambda move: f"{WAYS[move[:2]]} {TURNS[move[2]]}",
        lambda move: f"{move[:2]}_{TURNS[move[2]].replace('Thru', 'Through')}",
        lambda move: f"{TURNS[move[2]]} ({WAYS[move[:2]]})",
        lambda move: f"From {LEGS[move[:2]]} {TURNS[move[2]]}",
        lambda move: move[:2] + {"L": "LT", "T": "TH", "R": "RT"}[move[2]],
    ],
)
def test_the_spelling_of_movements_does_not_matter(name):
    assert is_right(read(save(wide(name=name))))


@pytest.mark.parametrize(
    ("heading", "ways"),
    [
        ("Intersection Name,Start Time,Vehicle Type,Entry Direction,Turn,Volume", LEGS),
        ("location_id,datetime_bin,classification,leg,movement_name,qty", LEGS),
        ("Junction,Date,Mode,Direction,Manoeuvre,Vehicles", WAYS),
        ("INTID,Date/Time,Class,Direction of travel,Movement,Count", {w: w[0] for w in WAYS}),
    ],
)
def test_the_long_layout_is_known_by_what_its_headings_mean(heading, ways):
    rows = long(heading, ways)
    assert is_right(read(save(rows)))
    assert is_right(read(save([row[::-1] for row in [rows[0], *rows[:0:-1]]])))


def test_decimal_commas_and_rows_in_any_order():
    heading, *rows = wide(number=lambda count: f"{count},0")
    assert is_right(read(save([heading, *rows[::-1]], separator=";")))


def test_totals_among_the_rows_and_columns_are_left_out():
    rows = wide(time=lambda at: f"{clock(at)}-{clock(at + 15)}", number=int)
    rows = [[*rows[0], ""], *([*row, sum(row[1:])] for row in rows[1:])]
    rows[0][-1] = "Int. Total"
    rows[7:7] = [["12:00-13:00", *PEAK.values()], ["Hourly Total"], rows[0]]
    assert is_right(read(save(rows)))


def test_a_row_for_each_approach_with_the_time_written_once():
    rows = [["Time", "Approach", *TURNS.values()]]
    for at in WEIGHTS:
        rows += [[clock(at) * (w == "NB"), w, *(volume(at, w + t) for t in TURNS)] for w in WAYS]
    assert is_right(read(save(rows)))


def test_the_turn_follows_from_the_legs_of_entry_and_exit():
    exits = dict(zip(MOVES, "WNEESWNESSWN", strict=True))
    rows = [[clock(at), LEGS[m[:2]], exits[m], volume(at, m)] for at in WEIGHTS for m in MOVES]
    assert is_right(read(save([["Time", "From", "To", "Count"], *rows])))


def test_directions_may_be_centred_over_their_turns():
    above = ["", *(cell for way in WAYS for cell in ("", f"Elm St ({WAYS[way]})", ""))]
    assert is_right(read(save([above, *wide(name=lambda move: move[2])])))


@pytest.mark.parametrize("moves", ["NBL NBR EBT EBR WBL WBT", "SBR SBL WBR WBT EBT EBL"])
def test_at_a_t_a_direction_may_stand_over_its_second_turn(moves):
    moves = moves.split()
    rows = [["", *(c for move in moves[::2] for c in ("", WAYS[move[:2]]))]]
    rows += [["Time", *(TURNS[move[2]] for move in moves)]]
    rows += [[clock(at), *(volume(at, move) for move in moves)] for at in WEIGHTS]
    assert read(save(rows))["peak"]["movements"] == {move: PEAK[move] for move in moves}


def test_a_second_row_of_turns_may_have_another_order():
    rows = [["", *(cell for way in WAYS.values() for cell in (way, "", ""))]]
    for order, times in (("LTR", list(WEIGHTS)[:3]), ("RTL", list(WEIGHTS)[3:])):
        moves = [way + turn for way in WAYS for turn in order]
        rows += [["Time", *(TURNS[move[2]] for move in moves)]]
        rows += [[clock(at), *(volume(at, move) for move in moves)] for at in times]
    assert is_right(read(save(rows)))


def test_classes_are_added_but_not_their_total_or_those_on_foot():
    found = read(save(stacked(("Lights", "Buses", "Bicycles on Road", "Totals"))))
    assert is_right(found)
    assert found["peak"]["heavy"]["NB"] == round(100 * 12 / (24 * 6), 1)
    assert found["left_out"] == {"Bicycles on Road": 50 * 120}


def test_trucks_beside_a_total_are_a_share_of_it():
    found = read(save(stacked(("All Vehicles", "Heavy Vehicles"))))
    assert found["peak"]["volume"] == sum(PEAK.values()) - 48
    assert found["peak"]["heavy"]["NB"] == round(100 * 12 / (24 * 6 - 12), 1)


def test_classes_under_each_turn():
    rows = [["", *(c for move in MOVES for c in (move, ""))], ["Time", *["Cars", "Trucks"] * 12]]
    rows += [[clock(at), *(n for m in MOVES for n in (volume(at, m) - 1, 1))] for at in WEIGHTS]
    assert is_right(read(save(rows)))


def test_a_workbook_may_have_a_sheet_for_each_class():
    def time(at):
        return datetime.time(*divmod(at, 60))

    sheets = {"Cars": wide(time, number=lambda n: n - 1), "Trucks": wide(time, number=lambda _: 1)}
    assert is_right(read(workbook({"Notes": [["Sunny"]], **sheets, "Pedestrians": wide()})))


def test_a_workbook_may_keep_leading_zeros_by_formulas():
    assert is_right(read(workbook({"A": wide(lambda at: f'="{clock(at).replace(":", "")}"')})))


def test_a_title_that_only_mentions_a_class_is_no_class():
    rows = wide()
    assert is_right(read(save([["Bike Trail and Main"], *rows[:7], ["Heavy rain"], *rows[7:]])))


def test_other_sheets_with_the_same_times_are_sites():
    path = workbook({"Elm": wide(number=int), "Oak": wide(number=lambda _: 1)})
    with pytest.raises(ScenarioError, match='--site: "Elm" or "Oak"'):
        read(path)
    assert is_right(read(path, site="elm"))


def test_five_minute_intervals_make_only_whole_quarters():
    rows = [["Time", "NBT", "SBT"], *([clock(at), 1, 2] for at in range(425, 505, 5))]
    found = read(save(rows))
    assert (found["intervals"], found["peak"]["start"], found["peak"]["volume"]) == (4, "07:15", 36)


def test_a_peak_stays_within_one_date_and_is_the_earliest_on_a_tie():
    counts = [1, 1, 1, 1, 9, 9, 9, 9, 1, 1, 1, 1]
    rows = [[clock((1350 + 15 * n) % 1440), count, 0] for n, count in enumerate(counts)]
    found = read(save([["Date", "2024-05-22"], ["Time", "NBT", "SBT"], *rows]))
    assert (found["peak"]["start"], found["peak"]["volume"]) == ("2024-05-22 23:00", 20)
    assert found["am"]["start"] == "2024-05-23 00:00"


def test_times_that_end_their_intervals():
    rows = wide(time=lambda at: clock(at + 15))
    assert read(save(rows))["peak"]["start"] == "12:15"
    assert is_right(read(save(rows), times="end"))
    rows[0][0] = "Interval ending"
    assert is_right(read(save(rows)))


def test_an_ambiguous_letter_is_a_warning_that_names_its_flag():
    path = save(long("site,time,class,direction,movement,count"))
    assert "--directions" in read(path)["warnings"][0]
    assert is_right(read(path, directions="leg"))
    assert read(path, directions="travel")["peak"]["movements"]["SBL"] == PEAK["NBL"]


def test_an_unknown_class_is_a_warning_that_names_its_flag():
    path = save(stacked(("Fiacres", "Drays", "Sedan chairs")))
    assert "--class" in read(path)["warnings"][0]
    assert is_right(read(path, classes=("fiacres", "drays")))


def test_the_order_of_day_and_month_is_shown_and_can_be_given():
    path = save(wide(time=lambda at: f"5/12/2026 {clock(at)}"))
    assert "--dates dmy" in read(path)["notes"][0]
    assert read(path, dates="dmy")["peak"]["start"] == "2026-12-05 12:00"


def test_a_figure_that_is_missing_from_the_peak_is_a_warning():
    rows = wide()
    rows[4][2] = "*"
    found = read(save(rows))
    assert found["missing"] == {"NBT": 1}
    assert "NBT" in found["warnings"][0]


def test_a_row_that_has_lost_its_time_is_a_warning():
    rows = wide()
    rows[1][0] = "rain"
    assert "line 2" in read(save(rows))["warnings"][0]


@pytest.mark.parametrize(
    ("row", "column", "cell", "message"),
    [
        (3, 2, "-4", 'line 4: "NBT" is "-4"'),
        (3, 2, "1e9", 'line 4: "NBT" is "1e9"'),
        (3, 0, "12:6O", 'line 4: "12:6O" is not a time'),
        (3, 0, "11:30", "an earlier row for the same time"),
        (0, 2, "NB Left", "columns 2 and 3"),
        (3, 0, "31/31/2024 12:00", "is not a date"),
    ],
)
def test_a_bad_cell_is_named(row, column, cell, message, capsys):
    rows = wide()
    rows[row][column] = cell
    assert main(["import", "counts", save(rows)]) == 2
    assert message in capsys.readouterr().err


def test_intervals_longer_than_an_hour_are_refused():
    with pytest.raises(ScenarioError, match="120 minutes apart"):
        read(save([["Time", "NBT", "SBT"], *([clock(120 * n), 1, 2] for n in range(3, 9))]))


def test_the_command_takes_a_given_hour_or_says_what_the_count_covers(capsys):
    assert main(["import", "counts", save(wide()), "--hour", "4pm", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["peak"]["quarters"] == [702, 312, 234, 234]
    assert main(["import", "counts", "count.csv", "--hour", "12:15"]) == 2
    assert "11:30 to 13:00, 16:00 to 17:00" in capsys.readouterr().err


def test_the_summary_shows_the_reading(capsys):
    assert main(["import", "counts", save(long())]) == 0
    shown = capsys.readouterr().out
    for words in ("entry leg", "start of 1-minute", "Pedestrians 700", "12:00: 1,872 vehicles"):
        assert words in shown
