"""`texsim validate`: its options, its exit status and what it writes."""

import json
import math
import re
import runpy
from pathlib import Path
from xml.etree import ElementTree

import pytest

from texsim.cli import main
from texsim.studies.validation import suite
from texsim.studies.validation.findings import Measured, Plot, Point, Scatter, Target, within

ROOT = Path(__file__).parents[2]
ONE = ["validate", "--only", "yield", "--jobs", "1"]


@pytest.fixture
def experiment(monkeypatch):
    """In place of a simulation, one that passes only if 1,900 veh/h was asked for."""

    def stand_in(bench):
        """Its <method>."""
        flow = bench.behavior.saturation_flow
        points = [
            Point("a <b>", Measured(flow, 10), within(1900, 3), 0, original=1316),
            Point("open", Measured(5), Target(low=0), 600, fitted=True),
        ]
        if flow < 1500:
            points.append(Point("lost", Measured(math.nan), within(1, 3), 900))
        clouds = [Scatter("dots", [(1, 2)])]
        curve = Plot("Curve", "s", "", points, 1, "x", clouds, source="field data")
        return [Plot("Cases", "veh/h", "", points), curve]

    monkeypatch.setitem(suite.EXPERIMENTS, "yield", suite.Experiment(stand_in, "HCM", True))


@pytest.mark.usefixtures("experiment")
def test_a_miss_is_shown_and_sets_the_exit_status(capsys):
    assert main(ONE) == 0
    assert "2 of 2 independent points" in capsys.readouterr().out
    assert main([*ONE, "--set", "behavior.saturation_flow=1710"]) == 1
    table = capsys.readouterr().out
    assert re.search(r"1,710 +10 +1,900 +1,843 to 1,957 +-10.0% +MISS +independent", table)
    assert "with saturation_flow = 1710" in table


@pytest.mark.usefixtures("experiment")
def test_fitted_and_independent_points_are_counted_apart_by_source(capsys):
    missing = [*ONE, "--set", "behavior.saturation_flow=1710"]
    main(missing)
    assert capsys.readouterr().out.splitlines()[-3:] == [
        "0 of 2 independent points meet their targets: "
        "0 of 1 against field data, 0 of 1 against the HCM's model.",
        "2 of 2 fitted points meet their targets: "
        "1 of 1 against field data, 1 of 1 against the HCM's model.",
        "Misses are in yield.",
    ]
    main([*missing, "--json"])
    document = json.loads(capsys.readouterr().out)
    assert document["tally"]["independent"]["HCM"] == {"met": 0, "points": 1}
    plots = document["experiments"]["yield"]["plots"]
    assert [plot["source"] for plot in plots] == ["HCM", "field data"]
    assert [point["kind"] for point in plots[0]["points"]] == ["independent", "fitted"]


@pytest.mark.usefixtures("experiment")
def test_every_point_is_fitted_unless_its_experiment_is_declared_independent(monkeypatch, capsys):
    stand_in = suite.EXPERIMENTS["yield"].carry_out
    monkeypatch.setitem(suite.EXPERIMENTS, "yield", suite.Experiment(stand_in, "theory"))
    main(ONE)
    table = capsys.readouterr().out
    assert "4 of 4 fitted points" in table
    assert "independent" not in table


@pytest.mark.usefixtures("experiment")
def test_the_readme_takes_its_counts_only_from_a_whole_run(capsys):
    script = runpy.run_path(str(ROOT / "benchmarks" / "validation_results.py"))
    main([*ONE, "--markdown"])
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    before, counts, after = re.split(
        "<!-- /?validation -->", script["with_counts"](readme, capsys.readouterr().out)
    )
    assert [before, after] == re.split("<!-- /?validation -->", readme)[::2]
    assert " ".join(counts.split()).startswith("2 of 2 independent points meet their targets: 1 of")
    assert "2 of 2 fitted" in counts
    assert "###" not in counts
    assert script["is_whole"](["--jobs", "2"])
    assert not script["is_whole"](["--jobs", "2", "--quick"])


@pytest.mark.usefixtures("experiment")
def test_markdown_has_the_original_beside_texsim(capsys):
    main([*ONE, "--markdown"])
    assert "| 1,900 | 10 | 1,900 | 1,843 to 1,957 | +0.0% | 1,316 | ok |" in capsys.readouterr().out


@pytest.mark.usefixtures("experiment")
def test_a_metric_scenario_lends_its_behavior(capsys):
    settings = ["--set", "behavior.standstill_gap=3.048", "--profile", "texas"]
    main(["validate", "metric", *ONE[1:], "--json", *settings])
    behavior = json.loads(capsys.readouterr().out)["behavior"]
    assert (behavior["profile"], behavior["standstill_gap"]) == ("texas", 10)


@pytest.mark.usefixtures("experiment")
def test_the_page_stands_alone_and_draws_each_verdict(tmp_path, capsys):
    out = tmp_path / "new" / "plots.html"
    assert main([*ONE, "--json", "--set", "behavior.saturation_flow=1400", "--out", str(out)]) == 1
    lost = json.loads(capsys.readouterr().out)["experiments"]["yield"]["plots"][0]["points"][2]
    assert (lost["value"], lost["passed"]) == (None, False)
    page = out.read_text(encoding="utf-8")
    assert not re.search(r"<script|<link|src=|https?:|<b>|<method>|\bnan\b|\binf\b", page)
    assert "2 of 3 missed" in page
    assert "2 independent and 1 fitted, against field data." in page
    charts = re.findall(r'<svg viewBox="[^>]* role="img".*?</svg>', page)
    assert len(charts) == 2
    for chart in charts:
        marks = [path.get("class") for path in ElementTree.fromstring(chart).iter("path")]
        assert sorted(marks) == ["fitted", "miss", "original"]


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        (["--only", "yeild"], "saturation-flow"),
        (["--set", "run.step=0.5"], "take only [behavior]"),
        (["--set", "behavior.saturation_flow=19000"], "too large"),
        (["--out", "site.toml"], "no HTML file"),
        (["absent.toml"], "absent.toml"),
    ],
)
def test_bad_input_is_refused_before_anything_runs(arguments, complaint, capsys):
    assert main(["validate", *arguments]) == 2
    assert complaint in capsys.readouterr().err


def test_the_original_drivers_are_found_slower_at_a_stop_sign_than_real_ones(capsys):
    arguments = ["--profile", "texas", "--only", "all-way-stop", "--quick", "--json"]
    assert main(["validate", *arguments]) == 1
    (plot,) = json.loads(capsys.readouterr().out)["experiments"]["all-way-stop"]["plots"]
    assert plot["points"][0]["value"] < 0.75 * plot["points"][0]["yardstick"]
