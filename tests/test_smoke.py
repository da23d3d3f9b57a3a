"""The briefest use of commands that lean on other libraries. `.ci/oldest` runs it interpreted."""

import json
from pathlib import Path

import pytest

from texsim.cli import main

INPUTS = Path(__file__).parent / "release" / "0.1.0" / "inputs"
BRIEF = "pretimed.toml --jobs 1 --runs 2 --set run.warmup=0 --set run.duration=40"


@pytest.mark.parametrize(
    ("command", "written"),
    [
        (f"run {BRIEF} --messages --set connected.equipped=10", "results.json"),
        (f"optimize {BRIEF} --trials 5", "study.json"),
        ("fit headways.csv", "study.json"),
    ],
    ids=["run", "optimize", "fit"],
)
def test_a_command_writes_its_results_and_a_page_of_charts(command, written, tmp_path, monkeypatch):
    monkeypatch.chdir(INPUTS)
    assert main([*command.split(), "--out", str(tmp_path)]) == 0
    assert json.loads((tmp_path / written).read_text(encoding="utf-8"))["format"] == 1
    [page] = tmp_path.glob("*.html")
    assert "<svg" in page.read_text(encoding="utf-8")
