"""`texsim validate`: its options, its exit status and what it writes."""

import json
import math
import re
from xml.etree import ElementTree

import pytest

from texsim.cli import main
from texsim.studies.validation import suite
from texsim.studies.validation.findings import Measured, Plot, Point, Scatter, Target, within

ONE = ["validate", "--only", "yield", "--jobs", "1"]


@pytest.fixture
def experiment(monkeypatch):
    """In place of a simulation, one that passes only if 1,900 veh/h was asked for."""

    def stand_in(bench):
        """Its <method>."""
        flow = bench.behavior.saturation_flow
        points = [
            Point("a <b>", Measured(flow, 10), within(1900, 3), 0, original=1316),
            Point("open", Measured(5), Target(low=0), 600),
        ]
        if flow < 1500:
            points.append(Point("lost", Measured(math.nan), within(1, 3), 900))
        clouds = [Scatter("dots", [(1, 2)])]
        return [Plot("Cases", "veh/h", "", points), Plot("Curve", "s", "", points, 1, "x", clouds)]

    monkeypatch.setitem(suite.EXPERIMENTS, "yield", stand_in)


@pytest.mark.usefixtures("experiment")
def test_a_miss_is_shown_and_sets_the_exit_status(capsys):
    assert main(ONE) == 0
    assert "4 of 4 points" in capsys.readouterr().out
    assert main([*ONE, "--set", "behavior.saturation_flow=1710"]) == 1
    table = capsys.readouterr().out
    assert re.search(r"1,710 +10 +1,900 +1,843 to 1,957 +-10.0% +MISS", table)
    assert "with saturation_flow = 1710" in table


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
    charts = re.findall(r'<svg viewBox="[^>]* role="img".*?</svg>', page)
    assert len(charts) == 2
    for chart in charts:
        marks = [path.get("class") for path in ElementTree.fromstring(chart).iter("path")]
        assert sorted(marks) == ["miss", "ok", "original"]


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
