import csv
import json
from xml.etree import ElementTree

import pytest
from ssam.paths import closing_up, packed

from texsim.cli import main
from texsim.report.conflict_symbols import SYMBOLS


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a&b.trj").write_bytes(packed(closing_up()))
    return tmp_path


def listed(capsys, *options):
    assert main(["conflicts", "a&b.trj", "--json", *options]) == 0
    return json.loads(capsys.readouterr().out)["conflicts"]


def test_it_prints_a_summary_and_writes_the_list_and_the_map(folder, capsys):
    (conflict,) = listed(capsys)
    assert len(list(folder.iterdir())) == 1
    assert main(["conflicts", "a&b.trj"]) == 0
    lines = capsys.readouterr().out.splitlines()
    assert "Rear end 1 1.20 2.10 30.00 20.00" in " ".join(" ".join(lines).split())
    assert max(map(len, lines)) <= 80
    with open("a&b-conflicts.csv", newline="") as file:
        assert list(csv.DictReader(file)) == [{key: str(value) for key, value in conflict.items()}]
    fills = [each.get("fill") for each in ElementTree.parse("a&b-conflicts.svg").iter()]
    # Each is in the key, and a conflict is on both panels.
    assert [fills.count(colour) for colour, _ in SYMBOLS.values()] == [3, 1, 1]


def test_options_narrow_and_widen_the_search(folder, capsys):
    for options in (["--ttc", "1"], ["--pet", "2"], ["--start", "5"], ["--end", "4.9"]):
        assert not listed(capsys, *options)
    (folder / "a&b.trj").write_bytes(packed(closing_up(link=0), bounds=5))
    assert not listed(capsys)
    (conflict,) = listed(capsys, "--ignore-bounds", "--rear-end-angle", "0")
    assert conflict["type"] == "lane change"


def test_a_file_with_no_vehicles_has_an_empty_map(folder, capsys):
    (folder / "a&b.trj").write_bytes(packed([]))
    assert listed(capsys, "--map", "map.png") == []
    assert (folder / "map.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["none.trj"], "none.trj: there is no such file"),
        (["."], "is not a file"),
        (["a&b.trj", "--ttc", "nan"], "Give a number from 0.1 to 5"),
        (["a&b.trj", "--rear-end-angle", "90"], "larger than --crossing-angle"),
        (["a&b.trj", "--start", "9", "--end", "3"], "--start is not before --end"),
        (["a&b.trj", "--csv", "./a&b.trj"], "would replace another"),
        (["a&b.trj", "--map", "map.pdf"], ".svg or .png"),
    ],
)
def test_bad_input_is_refused_and_nothing_is_written(folder, capsys, arguments, words):
    assert main(["conflicts", *arguments]) == 2
    assert words in capsys.readouterr().err
    assert [each.read_bytes() for each in folder.iterdir()] == [packed(closing_up())]
