"""The MUTCD's warrants, against a case worked by hand and the manual's own points."""

import json
from pathlib import Path

import pytest

from texsim.cli import main
from texsim.warrants.thresholds import CURVES, eight_hour_volumes

MAJOR = [950, 790, 640, 620, 700, 680, 760, 900, 1050, 780]
MINOR = [170, 125, 125, 120, 140, 110, 125, 150, 160, 70]


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def write_count(hours, step=15, dates=("",)):
    """Each hour is veh/h by movement. They start at 7:00."""
    names = list(hours[0])
    lines = [",".join(["Date", "Time", *names])]
    for date in dates:
        scale = dates[date] if isinstance(dates, dict) else 1
        for at in range(0, 60 * len(hours), step):
            figures = (str(scale * hours[at // 60][name] * step / 60) for name in names)
            lines.append(",".join([date, f"{7 + at // 60}:{at % 60:02}", *figures]))
    Path("count.csv").write_text("\n".join(lines))


def worked_case(step=15):
    """The busier minor approach changes from hour to hour."""
    minors = [
        {"NBT": v, "SBT": 40} if n % 2 else {"NBT": 40, "SBT": v} for n, v in enumerate(MINOR)
    ]
    write_count(
        [{"EBT": 400, "WBT": v - 400, **m} for v, m in zip(MAJOR, minors, strict=True)], step
    )


def study(capsys, *flags, major='lanes = ["LTR"]', minor='lanes = ["LTR"]', top=""):
    """The scenario has no volumes."""
    tables = [f'[approaches.{way}]\ncontrol = "none"\n{major}' for way in ("EB", "WB")]
    tables += [f'[approaches.{way}]\ncontrol = "stop"\n{minor}' for way in ("NB", "SB")]
    Path("site.toml").write_text("\n".join([top, *tables]))
    assert main(["warrants", "count.csv", "site.toml", "--json", *flags]) == 0, capsys.readouterr()
    return json.loads(capsys.readouterr().out)


def hours_met(found):
    return {name: len(each["hours_met"]) for name, each in found["criteria"].items()}


def met(found):
    return [name for name, each in found["warrants"].items() if each["met"]]


@pytest.mark.parametrize("step", [15, 60])
def test_the_worked_case_at_35_mph(step, capsys):
    worked_case(step)
    found = study(capsys)
    assert list(hours_met(found).values())[:6] == [3, 5, 8, 10, 3, 0]
    assert (met(found), found["warrants"]["1"]["by"]) == (["1"], ["combination"])
    assert [each["start"] for each in found["criteria"]["2"]["hours_met"]] == [
        "07:00",
        "14:00",
        "15:00",
    ]
    curves = {
        n: [hour["criteria"][n]["minor_needed"] for hour in found["hours"]] for n in ("2", "3B")
    }
    assert curves["2"] == [108, 151, 203, 211, 181, 188, 161, 120, 87, 154]
    assert curves["3B"] == [224, 285, 351, 361, 324, 333, 297, 242, 192, 289]
    # The fourth hour meets condition A at 80% exactly.
    assert found["warrants"]["1"]["borderline"]
    assert not found["warrants"]["3"]["borderline"]


@pytest.mark.parametrize("step", [15, 60])
def test_the_worked_case_at_45_mph(step, capsys):
    worked_case(step)
    found = study(capsys, major='lanes = ["LTR"]\nspeed_limit = 45')
    assert (hours_met(found)["1A"], hours_met(found)["1B"]) == (9, 10)
    assert (met(found)[:3], found["warrants"]["1"]["by"]) == (["1", "2", "3"], ["A", "B"])
    assert any("100% values, warrant 2 is not met" in note for note in found["notes"])


@pytest.mark.parametrize(
    ("top", "keys", "flags", "percent"),
    [
        ("", "speed_limit = 40", [], 100),
        ("", "speed_limit = 40\nspeed_85 = 44", [], 70),
        ("", "speed_limit = 55", ["--full-values"], 100),
        ("", "", ["--small-community"], 70),
        ('units = "metric"', "speed_limit = 60", [], 100),
        ('units = "metric"', "speed_limit = 70", [], 70),
    ],
)
def test_when_the_reduced_values_apply(top, keys, flags, percent, capsys):
    worked_case(60)
    assert study(capsys, *flags, major=f'lanes = ["LTR"]\n{keys}', top=top)["percent"] == percent


def test_table_4c_1():
    def row(condition, lanes):
        return [eight_hour_volumes(condition, lanes, percent) for percent in (100, 80, 70, 56)]

    assert row("A", (2, 1)) == [(600, 150), (480, 120), (420, 105), (336, 84)]
    assert row("A", (1, 2)) == [(500, 200), (400, 160), (350, 140), (280, 112)]
    assert row("B", (1, 1)) == [(750, 75), (600, 60), (525, 53), (420, 42)]
    assert row("B", (2, 2)) == [(900, 100), (720, 80), (630, 70), (504, 56)]


@pytest.mark.parametrize(
    ("figure", "lanes", "first", "points"),
    [
        ("4C-3", (1, 1), 500, "420 360 325 285 245 200 175 150 130 120 100 100 100 100"),
        ("4C-3", (2, 1), 600, "460 420 360 325 285 250 220 190 155 145 120 100 100"),
        ("4C-3", (2, 2), 600, "590 540 475 425 370 340 285 250 220 180 170 150 150"),
        ("4C-4", (1, 1), 400, "260 220 170 145 120 100 80 75 75 75"),
        ("4C-4", (2, 1), 400, "340 280 245 200 160 140 120 100 80 75"),
        ("4C-4", (2, 2), 500, "370 315 260 225 175 150 120 100 100"),
    ],
)
def test_the_curves_pass_by_the_points_that_fhwa_describes(figure, lanes, first, points):
    for step, minor in enumerate(map(int, points.split())):
        assert abs(round(CURVES[figure][lanes].minor(first + 100 * step)) - minor) <= 15


def test_no_curve_turns_upward():
    for curve in (curve for figure in CURVES.values() for curve in figure.values()):
        minors = [curve.minor(major) for major in range(0, 4000, 10)]
        assert minors == sorted(minors, reverse=True)
        assert minors[-1] == curve.floor


def test_an_hour_may_start_on_any_quarter_but_hours_may_not_overlap(capsys):
    rows = [f"{7 + n // 4}:{15 * n % 60:02},400,0,{26 * (2 <= n < 7)},0" for n in range(12)]
    Path("count.csv").write_text("\n".join(["Time,EBT,WBT,NBT,SBT", *rows]))
    found = study(capsys)
    assert [each["start"] for each in found["criteria"]["3B"]["hours_met"]] == ["07:30"]
    assert found["warrants"]["3"]["met"] and found["warrants"]["3"]["borderline"]
    assert found["warrants"]["1"]["result"] == "too few hours"


def test_hours_of_a_and_of_b_are_not_added(capsys):
    only_a, only_b = {"EBT": 500, "NBT": 150}, {"EBT": 750, "NBT": 75}
    write_count([only_a] * 7 + [only_b] * 7, 60)
    assert "1" not in met(study(capsys))


def test_each_minor_approach_is_tested_against_its_own_lanes(capsys):
    write_count([{"EBT": 500, "NBT": 190, "SBT": 150}] * 8, 60)
    found = study(capsys, "--set", 'approaches.NB.lanes=["L", "TR"]')
    assert {each["approach"] for each in found["criteria"]["1A"]["hours_met"]} == {"SB"}
    assert hours_met(study(capsys, "--lanes", "1/2"))["1A"] == 0


@pytest.mark.parametrize(("lefts", "lanes"), [(50, 1), (250, 2)])
def test_a_major_left_turn_lane_counts_if_about_half_use_it(lefts, lanes, capsys):
    write_count([{"EBL": lefts, "EBT": 300, "NBT": 100}] * 2, 60)
    found = study(capsys, major='lanes = [{ turns = "L", bay = 200 }, "TR"]')
    assert found["major"]["lanes"] == lanes


def test_minor_right_turns(capsys):
    write_count([{"EBT": 600, "NBT": 100, "NBR": 120}] * 8, 60)
    found = study(capsys, minor='lanes = ["LT", "R"]')
    assert (found["hours"][0]["minor"]["NB"], found["minor"]["NB"]["lanes"]) == (220, 2)
    assert "none of the minor street's right turns, warrant 1 is not met" in found["notes"][0]
    assert study(capsys, "--right-turns", "25")["hours"][0]["minor"]["NB"] == 130
    found = study(capsys, minor='lanes = ["LT", { turns = "R", control = "yield" }]')
    assert (found["hours"][0]["minor"]["NB"], found["minor"]["NB"]["lanes"]) == (100, 1)


def test_the_major_street_of_a_signal_is_the_busier(capsys):
    write_count([{"EBT": 100, "WBT": 100, "NBT": 300, "SBT": 20}] * 2, 60)
    assert main(["warrants", "count.csv", "eight-phase", "--json"]) == 0
    assert set(json.loads(capsys.readouterr().out)["major"]["approaches"]) == {"NB", "SB"}
    assert "--major NB,SB" in study(capsys)["warnings"][0]
    assert study(capsys, "--major", "nb,sb")["hours"][0]["major"] == 320


def test_part_a_of_the_peak_hour_waits_for_a_measured_delay(capsys):
    write_count([{"EBT": 680, "NBT": 120}] * 2, 60)
    warrant = study(capsys)["warrants"]["3"]
    assert (warrant["met"], warrant["part_a"]["met"]) == (False, None)
    assert "120 s a vehicle on NB" in warrant["reason"]
    assert study(capsys, "--stopped-delay", "NB=4")["warrants"]["3"]["by"] == ["A"]
    assert not met(study(capsys, "--stopped-delay", "NB=3.9"))
    write_count([{"EBT": 679, "NBT": 120}] * 2, 60)
    assert not met(study(capsys, "--stopped-delay", "NB=9"))


def test_the_all_way_stop_adds_the_minor_approaches_or_takes_crashes(capsys):
    hour = {"EBT": 150, "WBT": 150, "NBT": 100, "SBT": 100}
    write_count([hour] * 8, 60)
    assert met(study(capsys)) == ["all_way_stop"]
    write_count([hour] * 7 + [hour | {"SBT": 99}], 60)
    assert not met(study(capsys, "--crashes", "4", "--crashes-3-years", "5"))
    assert met(study(capsys, "--crashes", "5")) == ["all_way_stop"]
    assert met(study(capsys, major='lanes = ["LTR"]\nspeed_limit = 45')) == ["all_way_stop"]


def test_several_days_give_the_mean_of_their_weekdays(capsys):
    days = {"2024-05-23": 1, "2024-05-24": 3, "2024-05-25": 9}
    write_count([{"EBT": 100, "NBT": 20}] * 2, dates=days)
    assert study(capsys)["hours"][0]["major"] == 200
    assert study(capsys, "--date", "2024-05-25")["hours"][0]["major"] == 900


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["diamond"], "several junctions"),
        (["two-way-stop", "--major", "EB,XX"], "cannot be its major street"),
        (["two-way-stop", "--stopped-delay", "EB=4"], "no minor approach"),
        (["two-way-stop", "--date", "2020-01-01"], "has nothing on 2020-01-01"),
    ],
)
def test_what_does_not_fit_is_refused(arguments, message, capsys):
    worked_case(60)
    assert main(["warrants", "count.csv", *arguments]) == 2
    assert message in capsys.readouterr().err


def test_the_page_plots_each_hour_keeps_text_as_text_and_destroys_no_file(capsys):
    worked_case()
    Path("site-warrants.html").write_text("mine")
    study(capsys, top='name = "<script>Elm"')
    assert main(["warrants", "count.csv", "site.toml"]) == 0
    assert "Warrant 1, eight hours: Met, borderline" in capsys.readouterr().out
    page = Path("site-warrants.html").read_text()
    assert "<script" not in page and "second-hand" in page
    assert page.count("; the curve is at ") == 20
    assert [path.read_text() for path in Path().glob("*.bak")] == ["mine"]
