"""The first study and the other worked examples, as the manual gives them."""

import json
import re
import shlex
import shutil
from pathlib import Path

import pytest

import texsim
from texsim.cli import main
from texsim.formats.utdf.convert import convert
from texsim.formats.utdf.sections import read_utdf

DOCS = Path(__file__).parents[1] / "docs"
SHORT = ["--set=run.duration=420", "--set=run.step=0.5", "--runs=2", "--jobs=1"]
SEARCH = [*SHORT, "--trials=5"]
OPTIONS = {"run": SHORT, "compare": SHORT, "optimize": SEARCH, "evaluate": SEARCH}


@pytest.fixture
def follow(tmp_path, monkeypatch):
    """Runs a page's commands in a copy of the examples, on short runs."""
    shutil.copytree(DOCS / "examples", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    examples = {path.read_text(encoding="utf-8") for path in tmp_path.glob("*.toml")}

    def run(page):
        text = (DOCS / page).read_text(encoding="utf-8")
        assert set(re.findall(r"```toml\n(.*?)```", text, re.DOTALL)) <= examples
        for line in re.findall(r"(?m)^texsim (?!edit).*", text):
            _, command, *arguments = shlex.split(line)
            assert main([command, *arguments, *OPTIONS.get(command, [])]) == 0, line

    return run


def study(folder):
    return json.loads(Path(folder, "study.json").read_text(encoding="utf-8"))


def test_the_first_study(follow):
    follow("tour.md")
    tables = study("first-compare")["side_by_side"]
    lefts = [next(row for row in each["rows"] if row["name"] == "EBL") for each in tables]
    assert [row["storage"] for row in lefts] == [125, 125, 300]
    assert Path("first-results/report.html").is_file()


@pytest.mark.parametrize(
    ("page", "start"),
    [
        ("safety.md", "texsim sweep dilemma-zone"),
        ("ssam.md", "texsim run conflict-study"),
        ("connected.md", "texsim run eight-phase"),
    ],
)
def test_a_guide_s_opening_command(page, start, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    line = re.search(f"(?m)^{start}.*", (DOCS / page).read_text(encoding="utf-8"))[0]
    brief = ["--set=run.warmup=0", "--set=run.duration=30", "--runs=2", "--jobs=1"]
    assert main([*shlex.split(line)[1:], *brief]) == 0


def test_the_impact_study(follow):
    follow("impact-study.md")
    for peak in ("am", "pm"):
        tables = study(f"{peak}-compare")["side_by_side"]
        lefts = [next(row for row in each["rows"] if row["name"] == "EBL") for each in tables]
        _, no_build, build, mitigated = lefts
        assert [row["storage"] for row in lefts] == [125, 125, 125, 225]
        assert no_build["demand"] < build["demand"] == mitigated["demand"]
        assert Path(f"{peak}-compare/movement-table.xlsx").is_file()
    assert build["v_c"] > max(no_build["v_c"], mitigated["v_c"])


def test_the_control_evaluation(follow, capsys):
    follow("control-evaluation.md")
    assert main(["warrants", "elm-count.csv", "elm.toml", "--json"]) == 0
    shown = capsys.readouterr().out
    warrants = json.loads(shown[shown.index('{\n  "') :])["warrants"]
    assert all(warrants[number]["met"] for number in "123")
    ranking = [row["control"] for row in study("elm-peak-evaluate")["tables"]["ranking"]]
    assert len(ranking) == 4 and ranking[0] == "Roundabout"


def test_the_retiming(follow):
    follow("retiming.md")
    back = texsim.load(convert(read_utdf("synchro-retimed.csv"), 1).scenario)
    assert back.signal == texsim.load("retimed.toml").signal
    assert back.approaches == texsim.load("node.toml").approaches
