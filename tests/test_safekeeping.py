"""No command destroys a file that texsim did not write, or that has been edited since."""

import ast
import os
import re
import shutil
from pathlib import Path

import pytest

import texsim
from texsim import safekeeping
from texsim.cli import main
from texsim.safekeeping import remove_output, write_for_editing, write_output

ROOT = Path(__file__).parents[1]
SHORT = "--set run.duration=60 --set run.warmup=0 --runs 2 --jobs 1"


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="module")
def trj(tmp_path_factory):
    out = tmp_path_factory.mktemp("ssam")
    assert main(["run", "two-way-stop", *SHORT.split(), "--ssam", "--out", str(out)]) == 0
    return out / "run-001/ssam.trj"


def files():
    return {path.as_posix(): path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def test_each_edit_has_its_own_backup_and_an_untouched_result_has_none(capsys):
    for edit in ("first", "second"):
        write_output("a.csv", "old result")
        write_output("a.csv", "result")
        Path("a.csv").write_text(edit)
    remove_output(Path("a.csv"))
    assert files() == {"a.csv.bak": b"first", "a.csv.2.bak": b"second"}
    assert capsys.readouterr().err.splitlines() == [
        "The earlier a.csv is kept as a.csv.bak.",
        "The earlier a.csv is kept as a.csv.2.bak.",
    ]


def test_an_edit_that_keeps_the_size_and_the_date_is_noticed():
    write_output("a.csv", "100")
    before = os.stat("a.csv")
    Path("a.csv").write_text("200")
    os.utime("a.csv", ns=(before.st_atime_ns, before.st_mtime_ns))
    write_output("a.csv", "300")
    assert files() == {"a.csv": b"300", "a.csv.bak": b"200"}


def test_a_scenario_is_the_users_from_the_start():
    for text in ("a", "a", "b"):
        write_for_editing("my.toml", text)
    assert files() == {"my.toml": b"b", "my.toml.bak": b"a"}


def test_a_file_is_not_replaced_if_its_backup_fails(monkeypatch):
    def full(*_):
        raise OSError(28, "No space left on device")

    Path("a.csv").write_text("mine")
    monkeypatch.setattr(shutil, "copyfile", full)
    with pytest.raises(OSError, match="No space"):
        write_output("a.csv", "result")
    assert files() == {"a.csv": b"mine"}


@pytest.mark.parametrize("damage", ["", "[]", '{"format": 1, "sha256": 3}', "[" * 9999])
def test_without_a_cache_the_list_lies_in_the_folder_and_may_be_damaged(monkeypatch, damage):
    Path("no-folder").touch()
    monkeypatch.setenv("XDG_CACHE_HOME", os.path.abspath("no-folder"))
    write_output("a.csv", "one")
    assert write_output("a.csv", "two") is None
    Path(safekeeping.LOCAL_LIST).write_text(damage)
    assert write_output("a.csv", "three").read_text() == "two"


def test_the_cache_does_not_grow_without_end(monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", os.path.abspath("cache"))
    monkeypatch.setattr(safekeeping, "MOST_LISTS", 4)
    for folder in "abcdefghij":
        write_output(f"{folder}/a.csv", "result")
    assert 2 <= len(os.listdir("cache/texsim/written")) <= 4


@pytest.mark.parametrize(
    "command",
    [
        "schema -o my.json",
        "plot two-way-stop -o plan.svg",
        "new two-way-stop --force",
        "export sumo two-way-stop --no-build",
        "export timing four-leg-signal",
        "export utdf four-leg-signal",
        "conflicts {trj} --csv my.toml --map map.svg",
        f"run two-way-stop {SHORT} --trajectories",
        f"sweep two-way-stop {SHORT} --vary approaches.NB.volume.T=10,20",
    ],
)
def test_a_command_keeps_each_of_its_files_that_was_edited(command, trj, capsys):
    words = [word.format(trj=trj) for word in command.split()]
    assert main(words) == 0
    results = {name: content for name, content in files().items() if "kept-runs" not in name}
    for name, content in results.items():
        Path(name).write_bytes(content + b"\n\n")
    assert results and main(words) == 0
    said, after = capsys.readouterr().err.replace(os.sep, "/"), files()
    for name, content in results.items():
        assert after[f"{name}.bak"] == content + b"\n\n"
        assert f"{name} is kept as {name}.bak" in said
    assert main(words) == 0 and files().keys() == after.keys()


def test_the_library_keeps_an_edited_file_of_a_run_that_is_no_longer_made(capsys):
    scenario = texsim.load("two-way-stop", {"run.duration": 60, "run.warmup": 0})
    texsim.run(scenario, runs=3, jobs=1, out="out", trajectories=True)
    with open("out/run-002/trajectories.csv", "a") as file:
        file.write("my note")
    texsim.run(scenario, runs=1, seed=2, out="out")
    (backup,) = Path().rglob("*.bak")
    assert backup.read_text().endswith("my note") and str(backup) in capsys.readouterr().err
    assert not list(Path().rglob("trajectories.csv"))


DESTROYS = re.compile(
    r"(.*\.)?(write_whole|write_text|write_bytes|unlink|rename|renames|truncate|rmtree|copyfile"
    r"|copytree|savefig|savetxt|savez\w*|tofile|to_csv|to_excel)"
    r"|os\.(remove|replace)|shutil\.(move|copy2?)|(np|numpy)\.save|geopro\.draw"
)
MAY_DESTROY = {
    "texsim/files.py": "the means",
    "texsim/safekeeping.py": "the rule",
    "texsim/outputs/folder.py:_move_all": "moves what `_publish` has put to the rule",
    "texsim/outputs/folder.py:_publish": "untouched results",
    "texsim/outputs/folder.py:_prepare": "drafts",
    "texsim/outputs/folder.py:staged_folder": "drafts",
    "texsim/studies/replicate.py:_write_shared_files": "parts in a draft",
    "texsim/studies/run_cache.py:save_run": "kept runs, named by digest",
    "texsim/studies/settings.py:finish_study": "`StudyResults.save` follows the rule",
    "texsim/editor/saving.py:save": "the user's own edit of a file that they have open",
    "texsim/editor/drafts.py": "the editor's own folder",
    "texsim/editor/folder.py:own": "the editor's own folder",
    "texsim/editor/imports.py": "a temporary folder",
    "texsim/cli/plot.py:execute": "a temporary folder",
    "texsim/formats/sumo/export.py:built_network": "a temporary folder",
    "texsim/scenario/schema.py:": "the manual, for developers",
    "texsim/report/workbook.py:workbook_bytes": "memory",
}


def destroys(call):
    name = ast.unparse(call.func)
    if re.fullmatch(r"(.*\.)?(open|ZipFile|FileIO)", name):
        given = [*call.args[:2], *(each.value for each in call.keywords if each.arg == "mode")]
        modes = [str(each.value) for each in given if isinstance(each, ast.Constant)]
        return any(re.fullmatch(r"[bt]?(w|a|r[bt]?\+)[bt+]*", mode) for mode in modes)
    # Path.replace takes one argument, and str.replace two.
    moves = name.endswith(".replace") and len(call.args) == 1 and not call.keywords
    saves = name.endswith(".save") and "saving" not in name
    return moves or saves or bool(DESTROYS.fullmatch(name))


def destroyers(node, function=""):
    """The name of the function around each call that could destroy a file."""
    if isinstance(node, ast.Call) and destroys(node):
        yield function
    function = node.name if isinstance(node, ast.FunctionDef) else function
    for child in ast.iter_child_nodes(node):
        yield from destroyers(child, function)


@pytest.mark.parametrize(
    ("line", "found"),
    [
        ("out.write_text(page)", True),
        ("open(out, 'wb')", True),
        ("out.open(mode='a')", True),
        ("draft.replace(out)", True),
        ("book.save(out)", True),
        ("out.open('xb')", False),
        ("name.replace('a', 'b')", False),
    ],
)
def test_the_search_knows_the_ways_to_destroy_a_file(line, found):
    assert bool(list(destroyers(ast.parse(line)))) == found


def test_nothing_writes_except_by_the_rule():
    """If this fails, write with `write_output` or `write_for_editing`."""
    places = {
        (path.relative_to(ROOT).as_posix(), function)
        for package in ("texsim", "replay")
        for path in (ROOT / package).rglob("*.py")
        for function in destroyers(ast.parse(path.read_bytes()))
    }
    found = {file if file in MAY_DESTROY else f"{file}:{function}" for file, function in places}
    assert found == MAY_DESTROY.keys()
