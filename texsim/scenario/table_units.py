"""Moving a whole table between a file's units and feet and seconds.

Each key's unit is read from its model, so a new key needs no conversion of its own.
"""

from functools import cache
from typing import Any, get_args

from texsim.scenario.keys.fields import Number, Table
from texsim.scenario.units import Dimension, System


@cache
def number_of(table: type[Table], key: str) -> Number | None:
    """The limits and unit of the number, or the numbers, that a key holds."""
    field = table.model_fields[key]
    parts = [*field.metadata, field.annotation]
    while parts:
        part = parts.pop(0)
        if isinstance(part, Number):
            return part
        parts.extend(get_args(part))
    return None


def _converted(table: type[Table], key: str, value: Any) -> Dimension | None:
    number = number_of(table, key) if isinstance(value, float) else None
    return number.dimension if number and number.dimension.us != number.dimension.metric else None


def given_inside(table: Table, system: System) -> dict[str, Any]:
    """The keys of `table` that have a value, with single numbers in feet and seconds."""
    given = {key: value for key, value in table if value is not None}
    for key, value in given.items():
        if dimension := _converted(type(table), key, value):
            given[key] = dimension.to_inside(value, system)
    return given


def as_written(table: type[Table], record: object, system: System) -> dict[str, Any]:
    """The attributes of `record` that are keys of `table`, in the units of a file."""
    values = {key: getattr(record, key) for key in table.model_fields if hasattr(record, key)}
    for key, value in values.items():
        if dimension := _converted(table, key, value):
            values[key] = dimension.from_inside(value, system)
        elif isinstance(value, tuple):
            values[key] = list(value)
    return values
