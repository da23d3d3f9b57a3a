"""The benchmarks are too long for the tests, but a renamed function must not break one unseen."""

import runpy
import sys
from pathlib import Path

import pytest

FOLDER = Path(__file__).parents[1] / "benchmarks"


@pytest.mark.parametrize("script", sorted(each.name for each in FOLDER.glob("*.py")))
def test_a_benchmark_finds_what_it_imports(script, monkeypatch):
    if script == "atspm_log.py":
        pytest.importorskip("atspm")
    monkeypatch.setattr(sys, "path", [str(FOLDER), *sys.path])
    assert runpy.run_path(str(FOLDER / script))["__doc__"]
