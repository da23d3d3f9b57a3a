"""Whatever a release offered is still there, and its files open whole. Additions are allowed.

No simulated number is pinned. If one of these fails, mend the code: a pinned folder never changes.
"""

import json
import shutil
import tomllib

import pytest
from release import compatibility, pin, surface
from release.compatibility import lost

import texsim


@pytest.fixture(params=pin.releases(), ids=lambda folder: folder.name)
def release(request):
    return request.param


def read(path):
    return json.loads(path.read_text(encoding="utf-8"))


def pinned(release, section):
    return read(release / "surface.json")[section]


def stored(release, pattern):
    paths = sorted((release / "stored").glob(pattern))
    assert paths
    return paths


def test_the_first_release_is_among_those_checked():
    assert pin.releases()[0].name == "0.1.0"


def test_every_export_is_called_as_it_was(release):
    assert compatibility.library_breaks(pinned(release, "library"), surface.library()) == []


def test_every_command_and_flag_is_given_as_it_was(release):
    assert compatibility.input_breaks(pinned(release, "commands"), surface.commands()) == []


def test_every_scenario_key_takes_the_values_that_it_took(release):
    released = pinned(release, "scenario keys")
    assert compatibility.input_breaks(released, surface.scenario_keys()) == []


def test_every_ready_scenario_is_there(release):
    assert lost(pinned(release, "ready scenarios"), surface.ready_scenarios()) == []


def test_every_output_file_key_and_column_is_written_over_the_stored_ones(release, tmp_path):
    pytest.importorskip("SALib")
    # Were the stored files no longer known as texsim's own, the commands would refuse the folders.
    shutil.copytree(release / "stored", tmp_path, dirs_exist_ok=True)
    for path in tmp_path.rglob("*.read.json"):
        path.unlink()
    pin.write_outputs(release / "inputs", tmp_path)
    keys, columns = surface.output_keys(tmp_path), surface.csv_columns(tmp_path)
    assert compatibility.output_breaks(pinned(release, "output keys"), keys) == []
    assert compatibility.column_breaks(pinned(release, "CSV columns"), columns) == []


def test_a_scenario_file_means_what_it_meant(release):
    for path in stored(release, "run-*/results.json"):
        source = release / "inputs" / f"{path.parent.name.removeprefix('run-')}.toml"
        then, now = read(path)["scenario"], json.loads(surface.command("check", source, "--json"))
        given = tomllib.loads(source.read_text(encoding="utf-8"))
        assert lost(compatibility.only_given(then, given), now) == []


def test_a_results_file_gives_back_its_whole_scenario(release):
    for path in stored(release, "run-*/results.json"):
        assert texsim.load(path).name == read(path)["name"]
        assert (
            lost(read(path)["scenario"], json.loads(surface.command("check", path, "--json"))) == []
        )


def test_a_replay_reads_as_it_did_and_can_be_viewed(release, tmp_path):
    for path in stored(release, "*/*/replay.txr"):
        then = read(path.with_suffix(".read.json"))
        assert lost(then, pin.replay_contents(path, then["fields"])) == []
        page = tmp_path / f"{path.parents[1].name}.html"
        surface.command("view", path, "-o", page)
        assert page.stat().st_size > path.stat().st_size


def test_a_study_gives_its_tables_and_page_again(release, tmp_path):
    for path in stored(release, "*/study.json"):
        study, out = texsim.StudyResults(read(path)), tmp_path / path.parent.name
        study.save(out)
        assert lost(read(path), read(out / "study.json")) == []
        assert read(path)["name"] in str(study)
        assert "<svg" in (out / "study.html").read_text(encoding="utf-8")
        for table in path.parent.glob("*.csv"):
            assert (out / table.name).read_bytes() == table.read_bytes()


def test_messages_decode_as_they_did_and_encode_to_the_same_bytes(release):
    for path in stored(release, "*/*/messages.jsonl"):
        assert lost(read(path.with_suffix(".read.json")), pin.message_contents(path)) == []
        for line in map(json.loads, path.read_text(encoding="utf-8").splitlines()):
            value = texsim.Message.decode(bytes.fromhex(line["hex"])).value
            assert texsim.Message(line["type"], value).data.hex() == line["hex"]
