import re
from pathlib import Path

import pytest

import texsim

MANUAL = (Path(__file__).parents[1] / "docs" / "library.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("number", range(MANUAL.count("```python")))
def test_the_manuals_examples_run(number, capsys):
    exec(re.findall(r"```python\n(.*?)```", MANUAL, re.DOTALL)[number], {})
    assert capsys.readouterr().out


@pytest.mark.parametrize("name", texsim.__all__)
def test_every_public_name_exists_and_is_in_the_manual(name):
    assert getattr(texsim, name)
    assert re.search(rf"`(texsim\.)?{name}\b", MANUAL)


@pytest.mark.parametrize(
    "arguments",
    [{"runs": 0}, {"runs": 2.0}, {"runs": True}, {"seed": -1}, {"jobs": 0}, {"trajectories": True}],
)
def test_a_bad_argument_is_named(arguments):
    with pytest.raises(ValueError, match=f"^{next(iter(arguments))}"):
        texsim.run("benchmark", **arguments)


def test_a_missing_file_is_a_scenario_error(tmp_path):
    with pytest.raises(texsim.ScenarioError, match="absent"):
        texsim.run(tmp_path / "absent.toml")
