"""Counts as vendors and agencies lay them out, and as a user describes the rest."""

import json
import tomllib
import zipfile
from pathlib import Path

import pytest
from formats.counted import (
    LEGS,
    MOVES,
    PEAK,
    TURNS,
    WAYS,
    WEIGHTS,
    clock,
    is_right,
    long,
    read,
    save,
    stacked,
    volume,
    wide,
    workbook,
)

from texsim.cli import main
from texsim.formats.counts.choices import Choices
from texsim.formats.counts.reading import read_count
from texsim.problems import ScenarioError

SAMPLES = Path(__file__).parent / "counts"
EXITS = dict(zip(MOVES, "WNEESWNESSWN", strict=True))
ARMS = {"N": "A", "E": "B", "S": "C", "W": "D"}
COMPASS = {"N": "North", "E": "East", "S": "South", "W": "West"}
ONE_TRUCK_A_CELL = round(100 * 12 / 144, 1)
"""Percent of NB in the peak hour."""


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def imported(capsys, *arguments):
    assert main(["import", "counts", *map(str, arguments), "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def by_movement(heading, cells):
    return [heading, *([clock(at), *cells(m), volume(at, m)] for at in WEIGHTS for m in MOVES)]


@pytest.mark.parametrize(
    ("name", "start", "heavy"),
    [
        ("arm-to-arm.csv", "16:30", 2.7),
        ("class-column-in-french.csv", "2024-05-14 16:30", 2.7),
        ("class-in-each-heading.csv", "16:30", 2.7),
        ("class-per-sheet.xlsx", "2024-05-14 16:30", None),
        ("classes-in-title.csv", "16:30", None),
        ("entry-and-exit-names.csv", "2024-05-14 16:30", 2.7),
        ("old-workbook.xls", "16:30", None),
        ("peak-hour-only.csv", None, None),
        ("times-across.csv", "16:30", None),
    ],
)
def test_one_count_in_nine_layouts(name, start, heavy):
    found = read(SAMPLES / name)
    peak = found["peak"]
    assert (peak["volume"], peak["movements"]["NBL"], peak["movements"]["EBT"]) == (1851, 45, 511)
    assert (peak["start"], peak["phf"]) == (start, start and 0.907)
    assert (peak["heavy"].get("NB"), found["warnings"]) == (heavy, [])


@pytest.mark.parametrize(
    "title",
    [
        "Groups Printed- Cars - Trucks - Buses",
        "Groups Printed- Unshifted - Heavy Vehicles",
        "Groups Printed- Pass Veh - Bikes - Trucks",
        "Groups Printed - Cars + - Trucks - Pedestrians",
        "Turning Count - Lights - Mediums - Articulated Trucks",
        "Classes: Cars, Trucks",
        "All Vehicles (including Trucks)",
        "Cars & Heavy Vehicles",
        "Vehicle classes: Lights - Buses - Bicycles",
    ],
)
def test_a_title_that_lists_the_classes_added_gives_no_heavy_share(title):
    found = read(save([[title], *wide()]))
    assert is_right(found)
    assert found["peak"]["heavy"] == {}


def test_a_count_is_all_trucks_only_if_the_user_says_so():
    path = save([["Vehicles - Trucks"], *wide()])
    assert read(path)["peak"]["heavy"] == {}
    assert "--class" in read(path)["warnings"][0]
    assert read(path, classes=("trucks",))["peak"]["heavy"]["NB"] == 100


def test_pages_of_each_class_after_the_page_of_all():
    rows = [["Groups Printed- Cars - Trucks"], *wide()]
    rows += [["Groups Printed- Cars"], *wide(number=lambda n: n - 1)]
    found = read(save([*rows, ["Groups Printed- Trucks"], *wide(number=lambda _: 1)]))
    assert is_right(found)
    assert found["peak"]["heavy"]["NB"] == ONE_TRUCK_A_CELL


@pytest.mark.parametrize("street", ["Elm St", ""])
def test_a_report_repeats_its_peak_hour_under_the_same_heading(street):
    heading = [["", *(street, "", "") * 4], ["", *(c for w in WAYS.values() for c in (w, "", ""))]]
    turns, *rows = wide(name=lambda move: TURNS[move[2]])
    peak = [
        *heading,
        turns,
        ["Peak Hour Begins at 12:00 PM"],
        *rows[2:6],
        ["Total Volume", *PEAK.values()],
    ]
    found = read(save([["Groups Printed- Cars - Peds"], *heading, turns, *rows, *peak]))
    assert is_right(found)
    assert not found["notes"][1:]


def test_a_table_by_approach_below_the_count_is_left_out():
    rows = [
        ["Two-Hour Count"],
        *wide(),
        ["Time", *WAYS, "Total"],
        *([clock(at), 2, 2, 2, 2, 8] for at in WEIGHTS),
    ]
    found = read(save([*rows, ["Heavy Vehicles"], *wide(number=lambda _: 1)]))
    assert is_right(found)
    assert found["peak"]["heavy"]["NB"] == ONE_TRUCK_A_CELL
    assert "line 13 has no turns" in found["notes"][0]


@pytest.mark.parametrize("in_corner", [True, False])
def test_times_across_in_a_block_for_each_direction(in_corner):
    rows = []
    for way, name in WAYS.items():
        rows += [[name] * (not in_corner), [name * in_corner, *map(clock, WEIGHTS)]]
        rows += [[TURNS[t], *(volume(at, way + t) for at in WEIGHTS)] for t in TURNS]
    assert is_right(read(save(rows)))


def test_a_row_for_each_date_may_not_be_an_hour():
    rows = [["Date", *MOVES], *([f"2024-05-2{day}", *[900] * 12] for day in range(3))]
    assert "read as that of an hour" in read(save(rows))["warnings"][0]


def test_an_open_document_spreadsheet():
    def cell(value):
        if isinstance(value, int):
            return f'<table:table-cell office:value-type="float" office:value="{value}"/>'
        if ":" in value:
            time = "PT{}H{}M00S".format(*value.split(":"))
            return f'<table:table-cell office:value-type="time" office:time-value="{time}"/>'
        return f'<table:table-cell office:value-type="string" office:string-value="{value}"/>'

    rows = "".join(
        f"<table:table-row>{''.join(map(cell, r))}</table:table-row>" for r in wide(number=int)
    )
    with zipfile.ZipFile("count.ods", "w") as book:
        book.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        book.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        book.writestr("content.xml", f'<table:table table:name="Count">{rows}</table:table>')
    assert is_right(read("count.ods"))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ((SAMPLES / "old-workbook.xls").read_bytes()[:1500], "not a readable workbook"),
        (b"<html><table><tr><td>NBL", "is a web page"),
    ],
    ids=["cut short", "web page"],
)
def test_an_xls_that_is_none(content, message):
    Path("count.xls").write_bytes(content)
    with pytest.raises(ScenarioError, match=message):
        read("count.xls")


@pytest.mark.parametrize(
    "heading",
    ["entry_name,entry_dir_name,exit_name,exit_dir_name", "From Street,From Leg,To Street,To Leg"],
)
def test_the_column_of_compass_points_beats_that_of_street_names(heading):
    rows = by_movement(
        ["Time", *heading.split(","), "Volume"],
        lambda m: ["North St", LEGS[m[:2]], "Oak", EXITS[m]],
    )
    assert is_right(read(save(rows)))


def test_a_site_is_chosen_by_its_number_or_its_name():
    head, *rows = wide()
    rows = [["study_id", "study_name", *head], *([501, "Elm / 3rd", *row] for row in rows)]
    path = save([*rows, *([502, "Oak / 4th", *row] for row in wide(number=lambda _: 1)[1:])])
    assert all(is_right(read(path, site=name)) for name in ("501", "Elm / 3rd", "elm"))
    with pytest.raises(ScenarioError, match=r'"501" \(Elm / 3rd\) or "502"'):
        read(path)


@pytest.mark.parametrize(
    ("heading", "classes"),
    [
        ("Heure,Code,Banque", ["Camions légers", "Camions articulés", "Piétons"]),
        ("Hora,Clase,Tipo", ["Automóviles", "Camiones", "Bicicletas"]),
        ("Uhrzeit,Nr,Art", ["Pkw", "Lkw", "Fußgänger"]),
        ("Time,Class,Description", ["Cars", "Trucks", "Bikes"]),
    ],
)
def test_a_column_of_classes_is_known_by_its_cells(heading, classes):
    rows = [[*heading.split(","), *MOVES]]
    for at in WEIGHTS:
        for code, name in enumerate(classes):
            rows.append([clock(at), code, name, *([volume(at, m) - 1, 1, 7][code] for m in MOVES)])
    found = read(save(rows, separator=";", encoding="cp1252"))
    assert is_right(found)
    assert found["peak"]["heavy"]["NB"] == ONE_TRUCK_A_CELL


def test_directions_and_turns_in_french():
    legs = {"NB": "Sud", "SB": "Nord", "EB": "Ouest", "WB": "Est"}
    turns = {"L": "Gauche", "T": "Tout droit", "R": "Droite"}
    heading = ["Période", "Approche", "Mouvement", "Débit"]
    assert is_right(read(save(by_movement(heading, lambda m: [legs[m[:2]], turns[m[2]]]))))


@pytest.mark.parametrize("form", ["{turn} {kind}", "{kind}_{turn}", "{turn} Turn ({kind})"])
@pytest.mark.parametrize("in_rows", [True, False])
def test_a_class_in_the_heading_of_each_turn(form, in_rows):
    names = [
        form.format(kind=k, turn=t)
        for k in ("Cars", "Heavy Trucks", "Bikes")
        for t in TURNS.values()
    ]

    def cells(at, way):
        return [*(volume(at, way + turn) - 1 for turn in TURNS), 1, 1, 1, 5, 5, 5]

    if in_rows:
        rows = [
            ["Time", "Approach", *names],
            *([clock(at), w, *cells(at, w)] for w in WAYS for at in WEIGHTS),
        ]
    else:
        rows = [["", *(c for way in WAYS.values() for c in (way, *[""] * 8))], ["Time", *names * 4]]
        rows += [[clock(at), *(n for way in WAYS for n in cells(at, way))] for at in WEIGHTS]
    found = read(save(rows))
    assert is_right(found)
    assert found["peak"]["heavy"]["NB"] == ONE_TRUCK_A_CELL


def two_sheets(first, second, titles=()):
    cars, trucks = wide(number=lambda n: n - 1), wide(number=lambda _: 1)
    return {first: [*titles, *cars], second: [*titles, *trucks]}


def test_the_banks_of_a_count_board_are_classes_that_the_user_can_name():
    path = workbook({"Combined": wide(), **two_sheets("Unshifted", "Bank 2")})
    assert is_right(read(path))
    assert read(path, labels=(("bank 2", "Trucks"),))["peak"]["heavy"]["NB"] == ONE_TRUCK_A_CELL


def test_a_sheet_that_has_lost_its_times_is_not_dropped_quietly():
    sheets = two_sheets("Cars", "Vans")
    sheets["Cars"] = [row[1:] for row in sheets["Cars"]]
    assert 'from sheet "Cars", row 2' in read(workbook(sheets))["warnings"][0]


def test_sheets_whose_titles_name_one_site_are_its_classes():
    sheets = two_sheets("Tab A", "Tab B", [["Site Code:", "12"]])
    found = read(workbook({**sheets, "Print": [["Site Code:", "12"], *wide()]}))
    assert found["peak"]["movements"] == PEAK
    assert "--class" in found["warnings"][0]
    assert read("count.xlsx", site="Tab B")["peak"]["volume"] == 48


def test_sheets_for_the_days_of_one_site_are_not_added():
    path = workbook(two_sheets("Tuesday", "Wed", [["Site Code:", "12"]]))
    with pytest.raises(ScenarioError, match='"12 Tuesday" or "12 Wed"'):
        read(path)


def test_sheets_of_unknown_classes_can_be_added():
    assert is_right(read(workbook(two_sheets("One", "Two")), classes=("one", "two")))


def test_a_copy_of_a_sheet_is_not_added_to_it():
    rows = [["Site Code:", "12"], *wide()]
    assert read(workbook({"Data": rows, "Print": rows}))["peak"]["movements"] == PEAK


KEYS = [
    [[f"Arm {arm}", f"High St ({COMPASS[leg]})"] for leg, arm in ARMS.items()],
    [[f"{arm} - High St {COMPASS[leg]}"] for leg, arm in ARMS.items()],
    [[f"Arm {arm} = {COMPASS[leg]}" for leg, arm in ARMS.items()]],
    [[arm, "High St", leg] for leg, arm in ARMS.items()],
]


@pytest.mark.parametrize(
    ("key", "form"),
    list(zip(KEYS, ["{}-{}", "Arm {} to Arm {}", "{} > {}", "{} - {}"], strict=True)),
)
def test_movements_from_arm_to_arm(key, form):
    rows = wide(name=lambda m: form.format(ARMS[LEGS[m[:2]]], ARMS[EXITS[m]]))
    assert is_right(read(save([*key, *rows])))


def test_arms_with_no_key_need_their_legs():
    path = save(wide(name=lambda m: f"{ARMS[LEGS[m[:2]]]} to {ARMS[EXITS[m]]}"))
    with pytest.raises(ScenarioError, match="--label A=north"):
        read(path)
    assert is_right(read(path, labels=tuple((arm, COMPASS[leg]) for leg, arm in ARMS.items())))


def test_arms_in_rows_above_exits_and_in_blocks():
    rows = by_movement(
        ["Time", "From Arm", "To Arm", "Count"], lambda m: [ARMS[LEGS[m[:2]]], ARMS[EXITS[m]]]
    )
    assert is_right(read(save([*KEYS[0], *rows])))
    above = ["", *(cell for way in WAYS for cell in (f"From Arm {ARMS[LEGS[way]]}", "", ""))]
    assert is_right(read(save([*KEYS[0], above, *wide(name=lambda m: f"To {ARMS[EXITS[m]]}")])))
    rows = [*KEYS[0]]
    for move in MOVES:
        rows += [
            [f"{ARMS[LEGS[move[:2]]]} to {ARMS[EXITS[move]]}"],
            ["Time", "P/C", "M/C", "CAR", "OGV2", "TOT", "PCU"],
        ]
        rows += [
            [clock(at), 3, 1, (n := volume(at, move)) - 2, 1, n + 3, n + 1.3] for at in WEIGHTS
        ]
    assert is_right(read(save(rows)))


@pytest.mark.parametrize(("name", "line"), [("arm-to-arm.csv", 2), ("times-across.csv", 0)])
def test_a_last_column_of_remarks_is_no_class_or_time(name, line):
    lines = (SAMPLES / name).read_text().splitlines()
    lines[line:] = [f"{lines[line]},Remarks", *(f"{each},checked" for each in lines[line + 1 :])]
    Path(name).write_text("\n".join(lines))
    assert read(name) == read(SAMPLES / name)


def test_movements_from_leg_to_leg():
    assert is_right(
        read(save(wide(name=lambda m: f"{COMPASS[LEGS[m[:2]]]} to {COMPASS[EXITS[m]]}")))
    )


@pytest.mark.parametrize(
    ("heading", "labels"),
    [
        ([""], lambda m: [m]),
        (["Time"], lambda m: [f"{WAYS[m[:2]]} {TURNS[m[2]]}"]),
        (["", ""], lambda m: [WAYS[m[:2]] * (m[2] == "L"), TURNS[m[2]]]),
        (["Site", "Date", "Leg", "Turn"], lambda m: ["Elm", "2024-05-22", LEGS[m[:2]], m[2]]),
    ],
)
def test_times_across_with_their_totals(heading, labels):
    rows = [["Elm and 3rd"], [*heading, *map(clock, WEIGHTS), "Total"]]
    for move in MOVES:
        figures = [volume(at, move) for at in WEIGHTS]
        rows.append([*labels(move), *figures, sum(figures)])
    rows.append(["Total", *[""] * (len(heading) - 1), *(78 * n for n in WEIGHTS.values())])
    found = read(save(rows))
    assert is_right(found)
    assert found["sheet_totals"]["checked"] >= 22


@pytest.mark.parametrize(
    ("heading", "time"),
    [
        ("Time", lambda hour: f"{hour}:00"),
        ("Hour", str),
        ("Time", lambda hour: f"{hour}-{hour + 1}"),
        ("Time", lambda hour: f"{hour - 12}-{hour - 11} PM"),
        ("Period", lambda hour: f"{hour}:00-{hour}:59"),
        ("Hour ending", lambda hour: f"{hour + 1}00"),
    ],
)
def test_an_hourly_count_has_no_peak_hour_factor(heading, time):
    rows = [[heading, "NBT", "SBT"], *([time(h), n, 1] for h, n in ((15, 5), (16, 9), (17, 7)))]
    found = read(save(rows))
    peak = found["peak"]
    assert (peak["start"], peak["volume"], peak["phf"], peak["quarters"]) == ("16:00", 10, None, [])
    assert (found["total"], found["warnings"]) == (24, [])


@pytest.mark.parametrize("step", [10, 20, 30])
def test_other_intervals_that_make_an_hour(step):
    rows = [[clock(at), step * (450 <= at < 520), 0] for at in range(420, 600, step)]
    peak = read(save([["Time", "NBT", "SBT"], *rows]))["peak"]
    assert (peak["start"], peak["volume"], peak["phf"]) == (
        "07:40" if step == 20 else "07:30",
        60,
        None,
    )


@pytest.mark.parametrize(
    "rows",
    [
        [["Period", *MOVES, "PHF"], ["AM Peak", *[1] * 12, 0.9], ["PM Peak", *PEAK.values(), 0.9]],
        [["Movement", "AM", "PM"], *([move, 1, PEAK[move]] for move in MOVES)],
        [["Peak hour", *MOVES], ["7:15-8:15", *[1] * 12], ["16:30-17:30", *PEAK.values()]],
        [
            ["AM Peak Hour"],
            ["Approach", *TURNS.values()],
            *([way, 1, 1, 1] for way in WAYS),
            ["PM Peak Hour"],
            ["Approach", *TURNS.values()],
            *([w, *(PEAK[w + t] for t in TURNS)] for w in WAYS),
        ],
    ],
)
def test_a_morning_and_an_evening_peak_hour(rows):
    found = read(save(rows))
    assert (found["am"]["volume"], found["pm"]["movements"], found["warnings"]) == (12, PEAK, [])


@pytest.mark.parametrize(
    "rows",
    [
        [MOVES, list(PEAK.values())],
        [["Movement", "Volume"], *PEAK.items()],
        [["", *TURNS.values()], *([w, *(PEAK[w + t] for t in TURNS)] for w in WAYS)],
        [["Site", "Date", *MOVES], ["1st & Elm", "2024-05-22", *PEAK.values()]],
        [[c for way in WAYS.values() for c in (way, "", "")], [*"LTR" * 4], list(PEAK.values())],
    ],
)
def test_an_hour_with_no_time(rows):
    found = read(save(rows))
    assert (found["peak"]["movements"], found["peak"]["start"], found["am"]) == (PEAK, None, None)


def test_an_hour_with_no_quarters_goes_into_a_scenario_evenly():
    assert main(["new", "two-way-stop", "-o", "site.toml"]) == 0
    for name in ("times-across.csv", "hourly.csv"):
        assert main(["import", "counts", str(SAMPLES / name), "--into", "site.toml"]) == 0
    north = tomllib.loads(Path("site.toml").read_text())["approaches"]["NB"]
    assert (north["volume"], north["periods"]) == ({"L": 40, "T": 253, "R": 32}, [])


def test_the_user_says_what_the_columns_are(capsys):
    rows = [["Mvt", "x", *range(1, 13)], *([row[0], 99, *row[1:]] for row in wide()[1:])]
    assert main(["import", "counts", save(rows)]) == 2
    assert "--columns" in capsys.readouterr().err
    assert is_right(imported(capsys, "count.csv", "--columns", f"time,skip,{','.join(MOVES)}"))
    assert is_right(
        imported(capsys, save(long()[1:]), "--columns", "site,time,class,leg,turn,count")
    )
    assert main(["import", "counts", "count.csv", "--columns", "time,NBQ"]) == 2
    assert '"NBQ" is no known heading' in capsys.readouterr().err


def test_the_user_says_what_a_code_means(capsys):
    path = save(
        by_movement(["Time", "Dir", "Turn", "Count"], lambda m: [m[:2], "LTR".index(m[2]) + 1])
    )
    assert main(["import", "counts", path]) == 2
    assert '--label "Turn:1=' in capsys.readouterr().err
    labels = [f"--label=Turn:{n}={turn}" for n, turn in enumerate(TURNS.values(), 1)]
    assert is_right(imported(capsys, path, *labels))
    assert main(["import", "counts", path, "--label", "Trun:1=Left"]) == 2


def test_given_columns_still_see_blocks_of_classes():
    count = read_count(save(stacked()), Choices(columns=("time", *MOVES)))
    assert list(count.by_class) == ["Lights", "Mediums"]


@pytest.mark.parametrize(
    ("hours", "start"),
    [
        ("7-9", "08:00"),
        ("7:00-8:30", "07:30"),
        ("11-1", "12:00"),
        ("4-6pm", "17:00"),
        ("16-18", "17:00"),
        ("22-24", "23:00"),
        ("7:15-7:30", "07:15"),
    ],
)
def test_the_peak_within_a_range_of_hours(hours, start, capsys):
    path = save([["Time", "NBT", "SBT"], *([clock(at), at, 1] for at in range(0, 1440, 15))])
    found = imported(capsys, path, "--hour", hours)
    assert found["peak"]["start"] == start
    assert "starts at 11:45, after 10:00" in found["notes"][0]


def test_a_morning_peak_at_ten_needs_no_note():
    assert not read(
        save([["Time", "NBT", "SBT"], *([clock(at), at, 1] for at in range(420, 660, 15))])
    )["notes"]
