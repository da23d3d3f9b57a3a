import csv
import json
from collections import Counter

import pytest
from signals.sites import crossroads

from texsim.cli import main
from texsim.scenario.io.writing import to_toml


@pytest.fixture
def scenario(tmp_path):
    volumes = {"EB": {"T": 300}, "NB": {"T": 400}}
    advance = {7: {"approach": "EB", "setback": 200, "length": 6}}
    table = crossroads(volumes, side={"max_green": 8}, detectors=advance, stop_line_zones=True)
    (tmp_path / "site.toml").write_text(to_toml(table), encoding="utf-8")
    return [str(tmp_path / "site.toml"), "--runs", "1", "--jobs", "1"]


def rows(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def test_the_log_has_the_terminations_that_the_results_count(scenario, tmp_path, capsys):
    out = tmp_path / "out"
    assert main(["run", *scenario, "--events", "--out", str(out)]) == 0
    assert "Split" in capsys.readouterr().out
    log = rows(out / "run-001" / "events.csv")
    stamps = [row["TimeStamp"] for row in log]
    assert stamps == sorted(stamps)
    assert "2000-01-01 00:09:00.000" < stamps[-1] <= "2000-01-01 00:10:00.000"
    counts = Counter((row["EventId"], row["Parameter"]) for row in log)
    phase = json.loads((out / "results.json").read_text(encoding="utf-8"))["phases"]["4"]
    assert phase["gap_outs"]["mean"] == counts["4", "4"] > 0
    assert phase["max_outs"]["mean"] == counts["5", "4"] > 0
    functions = {
        (r["Parameter"], r["Phase"]): r["Function"] for r in rows(out / "run-001/detectors.csv")
    }
    assert (functions["7", "2"], functions["4", "4"]) == ("Advance", "Presence")

    assert main(["run", *scenario, "--out", str(out)]) == 0
    assert not list(out.glob("run-001/*.csv"))


def test_a_log_that_texsim_did_not_write_is_never_replaced(scenario, tmp_path):
    theirs = tmp_path / "out" / "run-001" / "events.csv"
    theirs.parent.mkdir(parents=True)
    theirs.write_text("TimeStamp,DeviceId,EventId,Parameter\n2024-04-15 12:00:00.000,1136,1,2\n")
    assert main(["run", *scenario, "--events", "--out", str(tmp_path / "out")]) != 0
    assert "2024" in theirs.read_text()


def test_events_need_a_folder(scenario, capsys):
    assert main(["run", *scenario, "--events", "--json"]) == 2
    assert "--out" in capsys.readouterr().err
