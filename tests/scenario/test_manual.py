import re
import tomllib

from scenario.cases import ROOT, STOP

from texsim.scenario.io import ready_scenarios as library
from texsim.scenario.io.reading import load
from texsim.scenario.keys import Scenario
from texsim.scenario.keys.validation import tables_under
from texsim.scenario.schema import with_current_tables

PAGE = (ROOT / "docs" / "scenario.md").read_text(encoding="utf-8")


def test_the_key_tables_are_current():
    remedy = "Run: python -m texsim.scenario.schema docs/scenario.md"
    assert with_current_tables(PAGE) == PAGE, remedy


def test_every_key_is_described_and_every_ready_scenario_is_listed():
    for _, table in tables_under(Scenario):
        assert f"<!-- table: {table.__name__} -->" in PAGE
        assert all(field.description for field in table.model_fields.values())
    assert all(f"`{name}`" in PAGE for name in library.names())


def test_the_examples_load():
    whole, *parts = map(tomllib.loads, re.findall(r"```toml\n(.*?)```", PAGE, re.DOTALL))
    load(whole)
    for part in parts:
        legs = part.pop("approaches", {})
        merged = {name: leg | legs.get(name, {}) for name, leg in STOP["approaches"].items()}
        load(part | {"approaches": merged})


def test_each_ready_scenario_says_what_it_is_for_texsim_new_to_list():
    assert [name for name in library.names() if not library.find(name).startswith("# ")] == []
