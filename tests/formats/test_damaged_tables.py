"""A damaged count or network gives a result or a plain refusal, and never a traceback."""

import csv
from pathlib import Path

import openpyxl
import pytest
from formats.counted import camera, long, stacked, wide
from formats.mutations import mutated
from formats.networks import rows_of
from fuzzing import seeds

from texsim.cli import main
from texsim.readers import sheets


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    ("rows", "command"),
    [
        *((layout(), ["counts"]) for layout in (wide, stacked, camera, long)),
        *(
            (list(csv.reader(path.read_text().splitlines())), ["counts"])
            for path in sorted((Path(__file__).parent / "counts").glob("*.csv"))
        ),
        (rows_of(Timeplans={"Control Type": 3}), ["utdf", "--node", "1"]),
    ],
)
def test_seeded_damage(rows, command, capsys):
    statuses = set()
    for seed in seeds(25):
        Path("file.csv").write_bytes(mutated(rows, seed))
        statuses.add(status := main(["import", *command, "file.csv"]))
        errors = capsys.readouterr().err
        assert status == 0 or errors.startswith("file.csv: ")
    assert statuses == {0, 2}


def test_a_workbook_that_is_cut_short_or_too_large(capsys, monkeypatch):
    book = openpyxl.Workbook()
    for row in wide():
        book.active.append(row)
    book.save("whole.xlsx")
    Path("cut.xlsx").write_bytes(Path("whole.xlsx").read_bytes()[:2000])
    assert main(["import", "counts", "cut.xlsx"]) == 2
    assert "not a readable workbook" in capsys.readouterr().err
    monkeypatch.setattr(sheets, "MAX_CELLS", 100)
    assert main(["import", "counts", "whole.xlsx"]) == 2
    assert "too large" in capsys.readouterr().err
