"""Huge input is taken in its stride or refused at once, and what is said of it stays short."""

import tomllib

import pytest

import texsim
from texsim.problems import MOST_PROBLEMS
from texsim.readers.toml import parse_toml
from texsim.scenario.io import ready_scenarios
from texsim.scenario.resolve.to_site import warnings_of

STOP = ready_scenarios.find("two-way-stop")
DEEP = ".".join("a" * 30_000)


def loaded(folder, text):
    (folder / "big.toml").write_text(text)
    return texsim.load(folder / "big.toml")


def many(line, count):
    return "".join(line.replace("#", str(k)) + "\n" for k in range(count))


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        (f"name = 'x'\n{DEEP} = 1", "line 2: .*more than 32 names"),
        (f"[{DEEP}]", "more than 32 names"),
        ("x = { " + " . ".join(['"a"', "'b'"] * 9000) + " = 1 }", "more than 32 names"),
        ("x = " + "[" * 9000, "nested too deeply"),
        ("x = [" + "1," * 1_000_001 + "]", "more than 1,000,000 values"),
        ("x = " + '"\\' * 100_000, "not valid TOML"),
        ("a" * 100_000 + " = 1\n" + STOP, "unknown key"),
        (STOP + many("[approaches.leg#]", 3000), "3,004 legs"),
    ],
    ids=range(8),
)
def test_a_monstrous_file_gets_one_short_error(tmp_path, text, fault):
    with pytest.raises(texsim.ScenarioError, match=fault) as refused:
        loaded(tmp_path, text)
    assert len(str(refused.value)) < 1000


def test_a_deep_key_is_refused_on_the_command_line_too():
    with pytest.raises(texsim.ScenarioError, match="not valid TOML"):
        texsim.load("two-way-stop", [f"signal={{{DEEP}=1}}"])


@pytest.mark.parametrize(
    "form", ["# {}", 'x = "{}"', "x = '{}'", 'x = """\n"{}""""', "x = ['\\', '{}']"]
)
def test_dots_in_strings_and_comments_are_no_key(form):
    assert parse_toml(form.format(DEEP)) == tomllib.loads(form.format(DEEP))


@pytest.mark.parametrize(
    "text",
    [
        many("key# = 1", 3000) + STOP,
        STOP + many('[[special_vehicles]]\ntime=1\nmovement="X#"', 300),
    ],
    ids=["keys", "movements"],
)
def test_only_the_first_of_many_errors_are_listed(tmp_path, text):
    with pytest.raises(texsim.ScenarioError) as refused:
        loaded(tmp_path, text)
    *listed, last = str(refused.value).splitlines()
    assert len(listed) == MOST_PROBLEMS and "there are more errors" in last


@pytest.mark.parametrize(("count", "lines"), [(20, 20), (2000, 1)])
def test_a_flood_of_one_warning_is_told_once(tmp_path, count, lines):
    late = many('[[special_vehicles]]\ntime = 9000.#\nmovement = "NBT"', count)
    warnings = warnings_of(loaded(tmp_path, STOP + late))
    assert len(warnings) == lines and ("1,999 more like this" in warnings[0]) == (lines == 1)


def test_many_long_trains_are_refused_only_if_they_are_in_the_traffic(tmp_path):
    train = "[vehicle_classes.train#]\nunits = [" + "{ length = 10 }," * 20 + "]\nshare = "
    assert loaded(tmp_path, STOP + many(train + "0", 3))
    assert loaded(tmp_path, STOP + many(train + "1", 2))
    with pytest.raises(texsim.ScenarioError, match="too many classes of many units"):
        loaded(tmp_path, STOP + many(train + "1", 3))
