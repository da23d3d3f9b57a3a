"""The scenario file described from its models: as JSON Schema, and as the tables of the manual.

`python -m texsim.scenario.schema docs/scenario.md` brings the manual's tables up to date.
"""

import json
import re
import sys
from pathlib import Path
from typing import Any, Literal, get_args, get_origin

from texsim.files import write_whole
from texsim.scenario.built_in_classes import VEHICLES
from texsim.scenario.io.writing import inline
from texsim.scenario.keys import Scenario
from texsim.scenario.keys.behavior import Behavior
from texsim.scenario.keys.fields import Table
from texsim.scenario.keys.validation import tables_under
from texsim.scenario.profiles import PROFILES
from texsim.scenario.resolve.behavior import written_behavior
from texsim.scenario.table_units import number_of

_GENERATED = re.compile(r"(<!-- table: (\w+) -->\n).*?(<!-- end -->)", re.DOTALL)


def _tables() -> dict[str, type[Table]]:
    """Every table's model by name, with those that others inherit their keys from."""
    kinds = (kind for _, table in tables_under(Scenario) for kind in table.__mro__)
    return {kind.__name__: kind for kind in kinds if issubclass(kind, Table)}


def _meaning(table: type[Table], key: str) -> str:
    return " ".join((table.model_fields[key].description or "").split())


def _limits(table: type[Table], key: str) -> str:
    """The range of a key's numbers in US units, and in metric ones where they differ."""
    number = number_of(table, key)
    if number is None:
        return ""
    us, metric = number.limits("us"), number.limits("metric")
    return us if us == metric else f"{us} ({metric})"


def json_schema() -> dict[str, Any]:
    schema = Scenario.model_json_schema()
    tables = _tables()
    for name, definition in (("Scenario", schema), *schema["$defs"].items()):
        for key, entry in definition["properties"].items():
            number = number_of(tables[name], key)
            entry["description"] = _meaning(tables[name], key)
            if number:
                entry["description"] += f" Range: {_limits(tables[name], key)}."
            if number and entry.get("default") and number.dimension.us != number.dimension.metric:
                metric = number.dimension.from_us(entry["default"], "metric")
                entry["description"] += f" The default in a metric file is {metric:g}."
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **schema}


def _words(annotation: Any) -> list[str]:
    if get_origin(annotation) is Literal:
        return [f"`{json.dumps(word)}`" for word in get_args(annotation)]
    if annotation is bool:
        return ["`true`", "`false`"]
    return [word for part in get_args(annotation) for word in _words(part)]


def _default(table: type[Table], key: str) -> str:
    field = table.model_fields[key]
    if field.is_required():
        return "required"
    if table is Behavior and key != "profile":
        values = (written_behavior(rules, "us")[key] for rules in PROFILES.values())
        return " / ".join(dict.fromkeys(f"`{inline(value)}`" for value in values))
    value = field.get_default(call_default_factory=True)
    return f"`{inline(value)}`" if isinstance(value, str | int | float) and value != "" else ""


def _markdown(rows: list[list[str]]) -> str:
    rows.insert(1, ["---"] * len(rows[0]))
    return "".join(f"| {' | '.join(row)} |\n" for row in rows)


def key_table(table: type[Table]) -> str:
    """A Markdown table of the keys that a model adds to those it inherits."""
    inherited = getattr(table.__base__, "model_fields", {})
    rows = [["Key", "Default", "Values", "Meaning"]]
    for key, field in table.model_fields.items():
        if key not in inherited:
            values = _limits(table, key) or ", ".join(_words(field.annotation))
            rows.append([f"`{key}`", _default(table, key), values, _meaning(table, key)])
    return _markdown(rows)


def _class_table() -> str:
    keys = ("length", "width", "responsiveness", "acceleration", "braking", "turning_radius")
    rows = [["Class", *(f"`{key}`" for key in (*keys, "share", "drivers"))]]
    for name, vehicle in VEHICLES.items():
        sizes = (f"{getattr(vehicle, key):g}" for key in (*keys, "share"))
        drivers = " / ".join(f"{share:g}" for share in vehicle.drivers.values())
        rows.append([f"`{name}`", *sizes, drivers])
    return _markdown(rows)


def with_current_tables(page: str) -> str:
    """`page` with what lies between each `<!-- table: Model -->` and `<!-- end -->` rewritten."""

    def rewrite(match: re.Match[str]) -> str:
        table = _class_table() if match[2] == "classes" else key_table(_tables()[match[2]])
        return f"{match[1]}{table}{match[3]}"

    return _GENERATED.sub(rewrite, page)


if __name__ == "__main__":
    manual = Path(sys.argv[1])
    write_whole(manual, with_current_tables(manual.read_text(encoding="utf-8")))
