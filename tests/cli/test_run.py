import csv
import io
import json
import os
import re
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from pytest import approx

import texsim
from texsim.cli import main
from texsim.simulation import traffic
from texsim.studies import replicate

SCENARIO = """
name = "Peña [red]Street"
run = { warmup = 30, duration = 120, step = 0.5 }
approaches.NB = { lanes = ["T"], length = 400, volume = { T = 500 } }
approaches.SB = { lanes = ["T"], length = 400, volume = { T = 300 } }
approaches.EB = { lanes = ["T"], length = 400, volume = { T = 400 } }
approaches.WB = { lanes = ["T"], length = 400, volume = { T = 300 } }

[signal]
type = "pretimed"
rings = [[[2], [4]]]
phases.2 = { protected = ["NBT", "SBT"], green = 20, yellow = 4, red = 1 }
phases.4 = { protected = ["EBT", "WBT"], green = 15, yellow = 4, red = 1 }
"""
QUICK = ["run", "oak.toml", "--runs", "2", "--jobs", "1"]
OUT = Path("oak-results")


@pytest.fixture(autouse=True)
def scenario_in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("oak.toml").write_text(SCENARIO, encoding="utf-8")


def files(folder):
    paths = (path for path in Path(folder).rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


def rows(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))


def test_a_run_prints_the_table_and_writes_the_folder(capsys):
    assert main(QUICK) == 0
    out, err = capsys.readouterr()
    assert out.startswith("Peña [red]Street\n")
    assert re.search(r"^Intersection .* ± ", out, re.MULTILINE)
    assert "\x1b" not in out + err
    assert set(files(OUT)) == {
        "red-entries.csv",
        "results.json",
        "vehicles.csv",
        "yellow.csv",
        "movement-table.csv",
        "movement-table.xlsx",
        "crashes.csv",
        "report.html",
        "run-001/replay.txr",
    }


def test_the_files_agree_with_each_other():
    main([*QUICK, "--trajectories"])
    results, vehicles = json.loads((OUT / "results.json").read_text()), rows(OUT / "vehicles.csv")
    assert results["vehicles"] == {
        "arrived": len(vehicles),
        "exited": sum(bool(row["exited"]) for row in vehicles),
        "present": sum(bool(row["entered"] and not row["exited"]) for row in vehicles),
        "waiting": sum(not row["entered"] for row in vehicles),
    }
    served = sum(float(row["exited"] or 0) > 30 for row in vehicles)
    assert results["intersection"]["volume"]["mean"] == approx(served / 2 * 3600 / 120)
    assert results["phases"]["2"]["green"]["mean"] == approx(20)
    steps = rows(OUT / "run-002" / "trajectories.csv")
    assert float(steps[-1]["time"]) == 150
    at_the_end = {row["vehicle"] for row in steps if row["time"] == steps[-1]["time"]}
    present = [row for row in vehicles if row["entered"] and not row["exited"]]
    assert at_the_end == {row["vehicle"] for row in present if row["run"] == "2"}


def test_the_number_of_workers_does_not_change_the_files():
    # Enough runs for a worker to be in time for some of them.
    runs = "80" if traffic.COMPILED else "12"
    for jobs in "12":
        assert main(["run", "oak.toml", "--runs", runs, "--jobs", jobs, "--out", jobs]) == 0
    assert files("1") == files("2")


def test_another_seed_brings_other_drivers():
    for seed in "12":
        main([*QUICK, "--seed", seed, "--out", seed])
    assert files("1")["vehicles.csv"] != files("2")["vehicles.csv"]


def test_json_is_what_the_library_gives_and_writes_no_files(capsys):
    main([*QUICK, "--json", "--set", "approaches.NB.volume.T=100"])
    printed = json.loads(capsys.readouterr().out)
    assert printed["scenario"]["approaches"]["NB"]["volume"]["T"] == 100
    scenario = texsim.load("oak.toml", ["approaches.NB.volume.T=100"])
    assert texsim.run(scenario, runs=2, jobs=1).to_dict() == printed
    assert os.listdir() == ["oak.toml"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--runs 0", "from 1 to 1,000"),
        ("--runs 2.5", "from 1 to 1,000"),
        ("--jobs -1", "from 1 to 256"),
        ("--seed -1", "from 0 to 4,294,967,295"),
        ("--json --trajectories", "--out"),
        ("--out oak.toml", "Choose an output folder"),
        ("--set run.duraton=60", "duration"),
    ],
)
def test_bad_input_is_refused_before_simulating(arguments, message, capsys, monkeypatch):
    monkeypatch.setattr(replicate, "Run", None)
    assert main([*QUICK, *arguments.split()]) == 2
    assert message in capsys.readouterr().err
    assert os.listdir() == ["oak.toml"]


@pytest.mark.parametrize(("compiled", "notices"), [(True, 0), (False, 1)])
def test_an_interpreted_engine_is_mentioned_once(compiled, notices, capsys, monkeypatch):
    monkeypatch.setattr(traffic, "COMPILED", compiled)
    main([*QUICK, "--json"])
    assert capsys.readouterr().err.count("C compiler") == notices


def test_an_ascii_console_gets_the_table(monkeypatch):
    console = io.BytesIO()
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(console, "ascii"))
    assert main(QUICK) == 0
    assert b"Pe?a" in console.getvalue()
    assert b" +/- " in console.getvalue()


def test_a_terminal_gets_a_progress_bar(capsys, monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    main([*QUICK, "--json"])
    out, err = capsys.readouterr()
    assert "100%" in err
    assert json.loads(out)["runs"] == 2


@pytest.mark.skipif(os.name != "posix", reason="sends a signal")
def test_a_terminated_command_leaves_the_earlier_results():
    main(QUICK)
    before = files(OUT)
    command = [sys.executable, "-m", "texsim", "run", "oak.toml", "--runs=1000", "--jobs=2"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        while process.poll() is None and not any(OUT.glob(".*/new/*")):
            time.sleep(0.02)
        process.terminate()
        # Workers share this pipe, so it closes only when they have gone too.
        assert "Traceback" not in process.communicate(timeout=120)[1]
    assert process.returncode == 128 + signal.SIGTERM
    assert files(OUT) == before
