import os
from pathlib import Path

import pytest

from texsim.outputs import tables
from texsim.outputs.folder import open_new, run_folder, staged_folder


def write_results(out, mark, runs=1, failure=None):
    files = {
        "results.json": '{"format": 1, "version": ',
        "vehicles.csv": tables.VEHICLES_HEADER,
        "yellow.csv": tables.YELLOW_HEADER,
    }
    for run in range(1, runs + 1):
        files[f"{run_folder(run)}/trajectories.csv"] = tables.TRAJECTORIES_HEADER
    with staged_folder(out, [Path(name) for name in files]) as draft:
        for name, opening in files.items():
            with open_new(draft / name) as file:
                file.write(opening + mark)
        if failure:
            raise failure


def contents(folder):
    return {
        path.relative_to(folder).as_posix(): path.is_file() and path.read_text()
        for path in folder.rglob("*")
    }


def test_a_smaller_run_leaves_nothing_of_a_larger_one(tmp_path):
    write_results(tmp_path / "reused", "old", runs=3)
    write_results(tmp_path / "reused", "new")
    write_results(tmp_path / "fresh", "new")
    assert contents(tmp_path / "reused") == contents(tmp_path / "fresh")
    assert len(contents(tmp_path / "fresh")) == 5


def test_a_users_files_stay_even_with_a_familiar_name(tmp_path):
    write_results(tmp_path, "old", runs=3)
    own = dict.fromkeys(("notes.txt", "run-002/plot.png", "run-003/trajectories.csv"), "mine")
    for name, text in own.items():
        (tmp_path / name).write_text(text)
    write_results(tmp_path, "new")
    assert own.items() <= contents(tmp_path).items()
    assert not (tmp_path / "run-002/trajectories.csv").exists()


@pytest.mark.parametrize("name", ["vehicles.csv", "run-001"])
def test_a_users_file_in_the_way_is_refused_before_the_work(tmp_path, name):
    (tmp_path / name).write_text("plate,owner")
    with pytest.raises(FileExistsError, match="did not write"):
        write_results(tmp_path, "new", failure=AssertionError("the work began"))
    assert contents(tmp_path) == {name: "plate,owner"}


def test_an_interruption_leaves_the_earlier_results(tmp_path):
    write_results(tmp_path, "old", runs=2)
    before = contents(tmp_path)
    with pytest.raises(KeyboardInterrupt):
        write_results(tmp_path, "new", failure=KeyboardInterrupt())
    assert contents(tmp_path) == before


def test_a_failed_first_run_leaves_no_folder(tmp_path):
    with pytest.raises(RuntimeError):
        write_results(tmp_path / "study" / "am", "new", failure=RuntimeError())
    assert contents(tmp_path) == {}


@pytest.mark.parametrize("refused", range(8))
def test_a_file_that_will_not_move_undoes_the_moves_before_it(tmp_path, monkeypatch, refused):
    write_results(tmp_path, "old")
    before, moves, move = contents(tmp_path), iter(range(100)), Path.replace

    def locked(source, target):
        if next(moves) == refused:
            raise PermissionError(13, "In use")
        return move(source, target)

    monkeypatch.setattr(Path, "replace", locked)
    with pytest.raises(PermissionError, match="Close any program"):
        write_results(tmp_path, "new")
    assert contents(tmp_path) == before


def test_the_draft_of_a_killed_run_goes_once_it_is_old(tmp_path):
    old, recent = (tmp_path / f".texsim-draft-{digit * 12}" for digit in "01")
    old.mkdir()
    recent.mkdir()
    os.utime(old, (0, 0))
    write_results(tmp_path, "new")
    assert (old.exists(), recent.exists()) == (False, True)
