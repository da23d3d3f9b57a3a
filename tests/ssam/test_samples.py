"""Against what SSAM 3 itself finds in a run of SUMO."""

import csv
import json

import pytest
from pytest import approx
from scenario.cases import shared
from ssam.paths import studied

from texsim.cli import main
from texsim.ssam import reading

NAMES = {
    "time": "tMinTTC",
    "x": "xMinPET",
    "y": "yMinPET",
    "ttc": "TTC",
    "pet": "PET",
    "max_s": "MaxS",
    "delta_s": "DeltaS",
    "dr": "DR",
    "max_d": "MaxD",
    "max_delta_v": "MaxDeltaV",
    "angle": "ConflictAngle",
    **{
        f"{role}_{name}": role.capitalize() + name.capitalize()
        for role in ("first", "second")
        for name in ("link", "lane", "heading")
    },
}


@pytest.mark.parametrize("version", ["v104", "v30"])
def test_every_measure_of_ssams_18_conflicts_is_matched(version, capsys):
    file = shared(f"data/ssam/sumo_4leg_{version}.trj")
    with file.with_suffix(".conflicts.csv").open(newline="") as rows:
        expected = {(int(r["FirstVID"]), int(r["SecondVID"])): r for r in csv.DictReader(rows)}
    assert main(["conflicts", str(file), "--json"]) == 0
    found = json.loads(capsys.readouterr().out)["conflicts"]
    assert len(found) == len(expected) == 18
    for ours in found:
        theirs = expected.pop((ours["first_vehicle"], ours["second_vehicle"]))
        assert ours["type"] == theirs["ConflictType"]
        wanted = {name: float(theirs[column]) for name, column in NAMES.items()}
        assert {name: ours[name] for name in NAMES} == approx(wanted, abs=0.002)


def test_how_much_is_read_at_once_changes_nothing(tmp_path, monkeypatch):
    data = shared("data/ssam/sumo_4leg_v104.trj").read_bytes()
    whole = studied(tmp_path, data).conflicts
    monkeypatch.setattr(reading, "CHUNK", 7001)
    assert studied(tmp_path, data).conflicts == whole
