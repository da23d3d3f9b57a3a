"""The commands of the README and the walk-throughs, on short runs."""

import re
import shlex
import tomllib
from pathlib import Path

import pytest

import texsim
from texsim.cli import main

ROOT = Path(__file__).parents[1]
README = (ROOT / "README.md").read_text(encoding="utf-8")
TOURS = re.findall(r"```\n(.*?)```", (ROOT / "docs/tour.md").read_text(encoding="utf-8"), re.DOTALL)
SHORT = ["--set", "run.warmup=0", "--set", "run.duration=60", "--runs", "2", "--jobs", "1"]
OPTIONS = {"run": SHORT, "sweep": SHORT, "compare": SHORT, "optimize": [*SHORT, "--trials", "5"]}


@pytest.mark.parametrize("tour", TOURS, ids=lambda tour: tour.split()[2])
def test_a_walk_through_runs(tour, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for line in tour.splitlines():
        _, command, *arguments = shlex.split(line)
        assert main([command, *arguments, *OPTIONS.get(command, [])]) == 0, line


def test_the_readme_s_scenario_loads_and_its_test_command_is_ci_s():
    assert texsim.load(tomllib.loads(re.findall(r"```toml\n(.*?)```", README, re.DOTALL)[0]))
    command = next(line for line in README.splitlines() if "pytest" in line)
    assert command in (ROOT / ".ci/run").read_text(encoding="utf-8")


def test_the_manual_s_links_lead_somewhere_and_every_page_is_listed():
    pages = sorted((ROOT / "docs").glob("*.md"))
    assert all(f"(docs/{page.name})" in README for page in pages)
    for page in [ROOT / "README.md", *pages]:
        for target in re.findall(r"\]\((?!http|#)([^)#]+)", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), f"{page.name}: {target}"
