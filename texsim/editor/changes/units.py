"""Changing between US and metric units, so that the street stays the same size."""

from typing import Any

from texsim.editor.changes.keys import tables_in
from texsim.editor.design import Design, Keys
from texsim.scenario.keys import Scenario
from texsim.scenario.keys.validation import tables_under
from texsim.scenario.table_units import number_of
from texsim.scenario.units import System

_DECIMALS = {"us": 3, "metric": 5}
"""Enough for a number at its key's limit to stay within it, and to come back as it was."""


def set_units(design: Design, keys: Keys, units: System) -> None:
    if units == design.resolution_or_refusal().scenario.units:
        return
    for place, model in tables_under(Scenario):
        for table in _tables_at(keys, place):
            for name in table.keys() & model.model_fields.keys():
                number = number_of(model, name)
                if number and (factor := number.dimension.metric_per_us) != 1:
                    scale = factor if units == "metric" else 1 / factor
                    table[name] = _scaled(table[name], scale, _DECIMALS[units])
    keys["units"] = units


def _tables_at(keys: Keys, place: tuple[str | int, ...]) -> list[Keys]:
    tables = [keys]
    for part in place[:-1]:
        tables = _inside(tables, part)
    return tables_in(_inside(tables, place[-1])) if place else tables


def _inside(holders: list[Any], part: str | int) -> list[Any]:
    if part == "*":
        return [table for holder in holders for table in tables_in(holder)]
    return [holder[part] for holder in holders if isinstance(holder, dict) and part in holder]


def _scaled(value: Any, scale: float, decimals: int) -> Any:
    if isinstance(value, list):
        return [_scaled(item, scale, decimals) for item in value]
    return round(value * scale, decimals) if type(value) in (int, float) else value
