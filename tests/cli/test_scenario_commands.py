"""`new`, `check`, `schema` and `plot`."""

import json
from pathlib import Path
from xml.etree import ElementTree

import pytest

from texsim.cli import main
from texsim.scenario.io import ready_scenarios as library


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_new_alone_lists_the_templates_and_writes_nothing(capsys):
    assert main(["new"]) == 0
    assert set(library.names()) <= set(capsys.readouterr().out.split())
    assert not list(Path().iterdir())


@pytest.mark.parametrize(
    ("arguments", "file", "template"),
    [
        ("yield", "yield.toml", "yield"),
        ("yield.toml", "yield.toml", "yield"),
        ("oak.toml", "oak.toml", "four-leg-signal"),
        ("-o oak.toml", "oak.toml", "four-leg-signal"),
        ("skewed -o sites/oak.toml", "sites/oak.toml", "skewed"),
        ("oak.toml --template skewed", "oak.toml", "skewed"),
    ],
)
def test_new_copies_a_template_with_its_comments(arguments, file, template):
    assert main(["new", *arguments.split()]) == 0
    assert Path(file).read_text() == library.find(template)


def test_new_replaces_a_file_only_when_forced(capsys):
    Path("oak.toml").write_text("mine")
    assert main(["new", "oak.toml"]) == 2
    assert "--force" in capsys.readouterr().err
    assert Path("oak.toml").read_text() == "mine"
    assert main(["new", "oak.toml", "--force"]) == 0
    assert Path("oak.toml").read_text() != "mine"


def test_new_suggests_a_template(capsys):
    assert main(["new", "all-way"]) == 2
    assert '"all-way-stop"' in capsys.readouterr().err


def test_check_summarises_and_sends_warnings_to_standard_error(capsys):
    assert main(["check", "four-leg-signal", "--set", "approaches.EB.lanes.1.bay=50"]) == 0
    out, err = capsys.readouterr()
    assert "80 s cycle" in out and "L 50 ft | T | TR" in out
    assert err.startswith("Warning: approaches.EB.lanes.1.bay")


def test_check_gives_status_2_and_a_line_for_each_problem(capsys):
    assert main(["check", "yield", "--set", "run.stp=1", "--set", "approaches.NB.volume.T=9"]) == 2
    out, err = capsys.readouterr()
    assert (out, len(err.splitlines())) == ("", 2)


def test_check_prints_the_defaults_in_the_files_units(capsys):
    assert main(["check", "metric", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["approaches"]["NB"]["exit_length"] == 121.92


def test_the_schema_gives_units_defaults_and_short_forms(capsys):
    assert main(["schema"]) == 0
    approach = json.loads(capsys.readouterr().out)["$defs"]["Approach"]
    length = approach["properties"]["length"]
    assert length["default"] == 1000 and "4,000 ft" in length["description"]
    assert {"type": "string"} in approach["properties"]["lanes"]["items"]["anyOf"]
    assert (approach["required"], approach["additionalProperties"]) == (["lanes"], False)


def test_plot_draws_svg_by_default_and_png_on_request():
    assert main(["plot", "yield"]) == 0
    assert "yield sign" in "".join(ElementTree.parse("yield.svg").getroot().itertext())
    assert main(["plot", "metric", "--reach", "60", "-o", "plans/t.png"]) == 0
    assert Path("plans/t.png").read_bytes().startswith(b"\x89PNG")


def test_plot_refuses_other_formats(capsys):
    assert main(["plot", "yield", "-o", "plan.pdf"]) == 2
    assert ".svg or .png" in capsys.readouterr().err
