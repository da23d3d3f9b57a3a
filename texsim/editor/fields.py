"""Every key of a scenario as a field, from the schema, so that a new key appears by itself."""

from functools import cache
from typing import Any

from texsim.scenario.keys import Scenario
from texsim.scenario.keys.fields import Table
from texsim.scenario.keys.validation import tables_under
from texsim.scenario.schema import json_schema
from texsim.scenario.table_units import number_of
from texsim.scenario.units import System

Schema = dict[str, Any]
SYSTEMS: tuple[System, ...] = ("us", "metric")


@cache
def fields() -> dict[str, dict[str, Schema]]:
    """By table and key."""
    schema = json_schema()
    models = {model.__name__: model for _, model in tables_under(Scenario)}
    return {
        name: {key: _field(models[name], key, entry) for key, entry in table["properties"].items()}
        for name, table in {"Scenario": schema, **schema["$defs"]}.items()
    }


def _field(model: type[Table], key: str, entry: Schema) -> Schema:
    declared = model.model_fields[key]
    field: Schema = _kind(entry) | {
        "help": " ".join((declared.description or "").split()),
        "required": declared.is_required(),
        "optional": any(form.get("type") == "null" for form in _forms(entry)),
    }
    number, default = number_of(model, key), entry.get("default")
    for system in SYSTEMS:
        field[system] = {"default": default}
        if number and "table" not in field:
            dimension = number.dimension
            field[system] |= {"unit": dimension.label(system), "range": number.limits(system)}
            if isinstance(default, int | float):
                field[system]["default"] = round(dimension.from_us(default, system), 3)
    return field


def _forms(entry: Schema) -> list[Schema]:
    return (
        [form for each in entry["anyOf"] for form in _forms(each)] if "anyOf" in entry else [entry]
    )


def _table_in(entry: object) -> str | None:
    forms = _forms(entry) if isinstance(entry, dict) else []
    return next((form["$ref"].rpartition("/")[2] for form in forms if "$ref" in form), None)


def _kind(entry: Schema) -> Schema:
    forms = [form for form in _forms(entry) if form.get("type") != "null"]
    types = {form.get("type") for form in forms}
    if table := _table_in(entry):
        return {"kind": "table", "table": table}
    for form in forms:
        if table := _table_in(form.get("additionalProperties")):
            return {"kind": "named tables", "table": table}
        # Where a number may stand for a table, as for a detector's phases, a list is plainer.
        items = _forms(form.get("items", {}))
        if (table := _table_in(form.get("items"))) and {"type": "integer"} not in items:
            return {"kind": "tables", "table": table}
    if len(forms) == 1 and "enum" in forms[0]:
        return {"kind": "choice", "choices": forms[0]["enum"]}
    if types == {"boolean"}:
        return {"kind": "choice", "choices": [True, False]}
    if "array" in types:
        return {"kind": "list"}
    if "object" in types:
        return {"kind": "pairs"}
    if types == {"string"}:
        return {"kind": "text"}
    return {"kind": "number" if types & {"number", "integer"} else "word"}
