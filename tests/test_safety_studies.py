"""The questions of a safety study, asked of the ready scenarios."""

import csv
from dataclasses import replace

from pytest import approx

import texsim
from texsim.cli import main
from texsim.runs import simulate
from texsim.scenario.resolve.to_site import resolve


def results(name, *settings, runs=1, **more):
    scenario = texsim.load(name, ["run.step=0.25", *settings])
    return texsim.run(scenario, runs=runs, jobs=1, **more).to_dict()


def on_highway(measure, *settings):
    approaches = results("dilemma-zone", *settings)["approaches"]
    return sum(approaches[name][measure]["mean"] for name in ("EB", "WB"))


NO_ADVANCE = [f"signal.detectors.{number}.setback=0" for number in (1, 2)]


def test_lengthening_a_short_yellow_lowers_red_entries_and_frees_the_trapped():
    for measure in ("red_entries", "trapped"):
        short, long = (
            on_highway(measure, *NO_ADVANCE, f"signal.phases.2.yellow={yellow}")
            for yellow in (3, 6)
        )
        assert short > 10 and long < 0.3 * short


def test_advance_detection_lowers_the_number_caught_in_the_zone():
    assert on_highway("dilemma_zone") < 0.5 * on_highway("dilemma_zone", *NO_ADVANCE)


def test_removing_an_obstruction_raises_the_entry_speed_at_a_yield_sign():
    hidden, clear = (
        results("sight-line", "hazards={}", *more)["approaches"]["NB"]["stop_line_speed"]["mean"]
        for more in ((), ["obstructions=[]"])
    )
    assert clear > hidden + 3


def test_the_chance_of_stopping_follows_the_curve_that_is_set():
    """Row 11 of the pitfalls. The curve is logistic, so half stop in the middle of the zone."""
    for near, far in ((2.5, 5.5), (4.0, 7.0)):
        plan = "{2={protected=['EBT','EBR','WBT','WBR'],green=60,yellow=6},4={green=1,yellow=3}}"
        settings = [f"behavior.dilemma_zone=[{near},{far}]", f"signal={{phases={plan}}}"]
        settings += [f"approaches.{leg}.volume={{}}" for leg in ("NB", "SB")]
        site = replace(resolve(texsim.load("dilemma-zone", settings)), step=0.5, duration=14000)
        yellows = [choice for choice in simulate(site, 1, 1).yellows if choice.speed > 66]

        def stopping(middle, yellows=yellows):
            band = [not each.went for each in yellows if abs(each.time_to_line - middle) < 0.5]
            return sum(band) / len(band)

        shares = [stopping(time) for time in (near, (near + far) / 2, far)]
        assert shares == approx([0.1, 0.5, 0.9], abs=0.15)


def test_crashes_reach_the_results_the_log_and_the_report(tmp_path):
    given = results("crashes", "run.duration=600", "hazards.run_red=60", out=tmp_path)
    with (tmp_path / "crashes.csv").open() as file:
        rows = list(csv.DictReader(file))
    assert 0 < len(rows) == given["intersection"]["crashes"]["mean"]
    for part, column in (("crash_kinds", "kind"), ("crash_causes", "cause")):
        for name, count in given[part].items():
            assert count["mean"] == sum(row[column] == name for row in rows)
    vehicles = given["vehicles"]
    assert vehicles["arrived"] == vehicles["exited"] + vehicles["present"] + vehicles["waiting"]
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "Map of the crashes" in page and "Yellow and red" in page
    assert "By cause: running a red" in page and "Hazards: run_red 60%" in page


def test_vehicles_with_borrowed_rates_or_none_are_named(tmp_path, capsys):
    short = ["--set", "run.warmup=0", "--set", "run.duration=5", "--runs", "1"]
    assert main(["run", "road-users", "--emissions", *short, "--out", str(tmp_path)]) == 0
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    for text in (" ".join(capsys.readouterr().out.split()), page):
        assert "no fuel for bicycle and tram; the rates of passenger_truck for ambulance" in text
