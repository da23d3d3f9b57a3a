import codecs
import copy
import json
import tomllib

import pytest
from scenario.cases import SIGNAL, STOP, errors, road, shared, site

from texsim.scenario.io import ready_scenarios as library
from texsim.scenario.io.reading import load
from texsim.scenario.io.writing import to_toml
from texsim.scenario.resolve.to_site import resolve, resolved, warnings_of

TEXT = library.find("all-way-stop").replace("All-way stop", "Peña Blvd \u2013 5th")


@pytest.mark.parametrize(
    "data",
    [
        codecs.BOM_UTF8 + TEXT.encode(),
        TEXT.encode("utf-16"),
        codecs.BOM_UTF16_BE + TEXT.encode("utf-16-be"),
        TEXT.encode("utf-16-le"),
        TEXT.encode("utf-16-be"),
        TEXT.encode("cp1252"),
        TEXT.replace("\n", "\r\n").encode(),
        TEXT.replace("\n", "\r").encode(),
        TEXT.replace('"stop"', '" Stop"').replace('"LTR"', '"rtl"').encode(),
        TEXT.replace("NB =", "nb =").replace("T =", "t =").encode(),
    ],
    ids=range(10),
)
def test_a_file_means_the_same_however_it_was_saved(tmp_path, data):
    (tmp_path / "s.toml").write_bytes(data)
    assert site(tmp_path / "s.toml") == site(tomllib.loads(TEXT))


def test_words_and_movement_names_may_be_in_any_case():
    loose = ['signal.phases.2.permitted=["ebl", " Wbl"]', "signal.type=Pretimed", "units=US"]
    assert site(SIGNAL, *loose, "behavior.profile=FIELD") == site(SIGNAL)


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"", "approaches: is missing"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + b"x" * 99, "not a text file"),
        (b"\ncontrol = stop\n", "line 2"),
        ("name = \u201cOak\u201d".encode(), "curly"),
        (b"median = 3,5\n", "decimal point"),
        (b'lanes = ["L",', "cut short"),
        (b"a = " + b"[" * 5000, "nested"),
        (b" #%&$DATAGDVC2=    3", "texsim import texas"),
        (b'{"intersection": {}}', '"scenario"'),
        (b'{"scenario": {', "not valid JSON"),
    ],
    ids=range(10),
)
def test_a_file_that_is_no_scenario_is_refused_with_the_cause(tmp_path, data, words):
    (tmp_path / "s.toml").write_bytes(data)
    (line,) = errors(tmp_path / "s.toml")
    assert words in line


def test_a_wrong_name_suggests_a_ready_scenario():
    assert '"four-leg-signal"' in errors("fourleg-signal")[0]


def test_a_missing_file_is_not_replaced_by_the_ready_scenario_of_its_name(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert "no such file" in errors("yield.toml")[0]


@pytest.mark.parametrize("name", library.names())
def test_a_ready_scenario_is_clean_and_its_results_file_reproduces_it(name, tmp_path):
    scenario = load(name)
    assert warnings_of(scenario) == []
    results = tmp_path / "results.json"
    results.write_text(json.dumps({"format": 1, "scenario": resolved(scenario)}))
    assert site(results) == resolve(scenario)
    assert tomllib.loads(to_toml(resolved(scenario))) == resolved(scenario)


@pytest.mark.parametrize("name", ["all-way-stop", "benchmark", "two-phase", "two-way-stop"])
def test_the_reference_scenarios_load_with_all_their_traffic(name):
    file = shared(f"scenarios/{name}.toml")
    written = tomllib.loads(file.read_text())["approaches"].values()
    loaded = [sum(each.periods[0].volumes.values()) for each in site(file).approaches]
    assert loaded == [sum(each["volume"].values()) for each in written]


def test_overrides_reach_into_lists_and_short_forms():
    changed = site("four-leg-signal", "EB.lanes.2.width=11", "name=5", "EB.headway=constant")
    assert [lane.width for lane in road(changed, "EB").lanes] == [12, 11, 12]
    assert (changed.name, changed.approaches[0].periods[0].distribution) == ("5", "constant")


def test_overrides_by_mapping_can_remove_a_key_and_leave_the_source_alone():
    source = STOP | {"run": {"duration": 60}}
    before = copy.deepcopy(source)
    run = load(source, {"run.duration": None, "run.step": 0.5}).run
    assert (run.duration, run.step) == (3600, 0.5)
    assert source == before


@pytest.mark.parametrize(
    "setting", ["run.step", "=3", "NB.lanes.2=T", "NB.control.x=1", "NB.lanes=[L, T]"]
)
def test_an_override_that_cannot_be_applied_is_named(setting):
    (line,) = errors(STOP, setting)
    assert "--set" in line and setting in line


def test_written_toml_keeps_awkward_text_and_puts_comments_at_their_keys():
    data = {"approaches": {"Oak St.": {"length": 500.0, "median": None}}, "name": 'a"\\\n\x7fñ'}
    text = to_toml(data, {"": "Top\nlines", "approaches.Oak St..length": "Measured"})
    assert tomllib.loads(text) == {"name": data["name"], "approaches": {"Oak St.": {"length": 500}}}
    assert text.startswith("# Top\n# lines\n")
    assert text.endswith('[approaches."Oak St."]\n# Measured\nlength = 500\n')
