"""The kinds of value that a scenario holds, each with its own check and its own JSON Schema."""

import json
import math
import numbers
import re
from collections.abc import Callable, Mapping
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Annotated, Any, get_args

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    GetCoreSchemaHandler,
    GetJsonSchemaHandler,
)
from pydantic_core import CoreSchema, PydanticUndefined, core_schema

from geopro.mirror import KEEP_RIGHT, Mirror
from texsim.problems import listed, nearest
from texsim.scenario.keys.docstrings import key_docstrings
from texsim.scenario.units import PERCENT, Dimension, System

FILE_UNITS: ContextVar[System] = ContextVar("FILE_UNITS", default="us")
"""The units of the scenario being validated; defaults and limits are converted to them."""
FILE_MIRROR: ContextVar[Mirror] = ContextVar("FILE_MIRROR", default=KEEP_RIGHT)
"""Its side of the road, which decides the turn that is usually allowed on red."""


class Table(BaseModel):
    """A TOML table. The docstring under each key is its description in the schema and the docs."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)

    @classmethod
    def __pydantic_init_subclass__(cls, **kwargs: Any) -> None:
        # pydantic can do this too, but its search for each class adds 0.2 s to every command.
        for key, text in key_docstrings(cls.__module__).get(cls.__name__, {}).items():
            if key in cls.__pydantic_fields__:
                cls.__pydantic_fields__[key].description = text


class BadValue(ValueError):
    """Raised by a validator, with the two halves of the message."""

    def __init__(self, fault: str, remedy: str) -> None:
        super().__init__(f"{fault} {remedy}")
        self.fault = fault
        self.remedy = remedy


class _UsDefault(float):
    """Marks a number as a default, which `Number` converts and does not check."""


def us(default: float) -> Any:
    """A default in feet or mph. A metric file gets the same physical value."""
    return Field(
        default_factory=lambda: _UsDefault(default),
        validate_default=True,
        json_schema_extra={"default": default},
    )


def at_most(count: int, default: object = PydanticUndefined) -> Any:
    """A limit on the entries of a list or table."""
    return Field(default, max_length=count)


def shown(value: object) -> str:
    """A value much as the user typed it, cut short if it is long."""
    if isinstance(value, Mapping):
        return "a table"
    if isinstance(value, list | tuple):
        return "a list"
    if isinstance(value, int) and value.bit_length() > 64:
        return "the number"
    text = json.dumps(value, ensure_ascii=False) if isinstance(value, str | bool) else str(value)
    return text if len(text) <= 60 else f"{text[:57]}..."


@dataclass(frozen=True)
class Number:
    """A finite number within limits, which are given in US units."""

    dimension: Dimension
    low: float
    high: float
    whole: bool = False
    word: str | None = None
    """A word that is accepted in place of a number."""
    names: bool = False
    """Whether any text is."""

    def limits(self, system: System) -> str:
        low, high = (self.dimension.from_us(end, system) for end in (self.low, self.high))
        # Rounded inward, so that every number that the message offers is accepted.
        low, high = math.ceil(round(low * 100, 6)) / 100, math.floor(round(high * 100, 6)) / 100
        return f"{low:,.10g} to {high:,.10g} {self.dimension.label(system)}".strip()

    def check(self, value: Any) -> float | str:
        system = FILE_UNITS.get()
        if isinstance(value, _UsDefault):
            return self.dimension.from_us(float(value), system)
        if self.word and isinstance(value, str) and fold(value) == self.word:
            return self.word
        if self.names and isinstance(value, str):
            return value
        remedy = f"Give a {'whole ' if self.whole else ''}number from {self.limits(system)}"
        remedy += f', or "{self.word}"' if self.word else ""
        if isinstance(value, bool) or not isinstance(value, numbers.Real):
            hint = ", without quotes or a unit" if isinstance(value, str) else ""
            raise BadValue(f"{shown(value)} is not a number.", f"{remedy}{hint}.")
        number: Any = value
        if number != number:
            raise BadValue("nan is not a number.", f"{remedy}.")
        low, high = (self.dimension.from_us(end, system) for end in (self.low, self.high))
        if not low <= number <= high:
            size = "small" if number < low else "large"
            fault = "negative" if number < 0 <= low else f"too {size}"
            raise BadValue(f"{shown(value)} is {fault}.", f"{remedy}.")
        if self.whole and number != int(number):
            raise BadValue(f"{shown(value)} is not a whole number.", f"{remedy}.")
        return int(number) if self.whole else float(number)

    def __get_pydantic_core_schema__(self, _: Any, __: GetCoreSchemaHandler) -> CoreSchema:
        return core_schema.no_info_plain_validator_function(self.check)

    def __get_pydantic_json_schema__(self, _: Any, __: GetJsonSchemaHandler) -> dict[str, Any]:
        # One schema serves both systems, so it holds the wider of the two ranges.
        ends = [self.low, self.high]
        ends += [self.dimension.from_us(end, "metric") for end in ends]
        kind = "integer" if self.whole else "number"
        schema = {"type": kind, "minimum": min(ends), "maximum": max(ends)}
        if self.names:
            return {"anyOf": [schema, {"type": "string"}]}
        return {"anyOf": [schema, {"const": self.word}]} if self.word else schema


def fold(word: str) -> str:
    """A word without the differences that carry no meaning: case, spaces and hyphens."""
    return re.sub(r"[\s-]+", "_", word.strip().casefold())


def one_of(words: Any) -> BeforeValidator:
    """Accepts the words of a `Literal` however they are capitalised."""
    choices = get_args(words)
    spellings: dict[str, str] = {fold(choice): choice for choice in choices}

    def check(value: object) -> str:
        if isinstance(value, str) and fold(value) in spellings:
            return spellings[fold(value)]
        guess = nearest(value, choices) if isinstance(value, str) else None
        remedy = "Use " + listed(f'"{choice}"' for choice in choices) + "."
        raise BadValue(
            f"{shown(value)} is not one of the choices.",
            f'Did you mean "{guess}"? {remedy}' if guess else remedy,
        )

    return BeforeValidator(check)


@dataclass(frozen=True)
class Shorthand:
    """Expands a shorter way of writing a value, and adds that way to the JSON Schema."""

    expand: Callable[[Any], Any]
    json_type: str

    def __get_pydantic_core_schema__(self, kind: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        return core_schema.no_info_before_validator_function(self.expand, handler(kind))

    def __get_pydantic_json_schema__(
        self, schema: CoreSchema, handler: GetJsonSchemaHandler
    ) -> dict[str, Any]:
        return {"anyOf": [{"type": self.json_type}, handler(schema)]}


def text_means(key: str) -> Shorthand:
    """Lets a string stand for a table that holds only `key`."""
    return Shorthand(lambda value: {key: value} if isinstance(value, str) else value, "string")


def spelled(spelling: Callable[[str], str]) -> BeforeValidator:
    """Puts the names in a table into their usual spelling, and refuses a name given twice."""

    def respell(table: object) -> object:
        if not isinstance(table, Mapping):
            return table
        seen: dict[str, object] = {}
        for name in table:
            usual = spelling(str(name)).casefold()
            if usual in seen:
                raise BadValue(f'"{seen[usual]}" and "{name}" are the same name.', "Keep one.")
            seen[usual] = name
        return {spelling(str(name)): value for name, value in table.items()}

    return BeforeValidator(respell)


def _flag(value: object) -> bool:
    if isinstance(value, bool):
        return value
    if isinstance(value, str) and fold(value) in ("true", "false"):
        return fold(value) == "true"
    raise BadValue(f"{shown(value)} is neither true nor false.", "Write true or false.")


Flag = Annotated[bool, BeforeValidator(_flag)]
Percent = Annotated[float, Number(PERCENT, 0, 100)]
Shares = Annotated[dict[str, Percent], spelled(fold)]
