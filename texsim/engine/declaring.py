"""How a behaviour parameter is declared: its key, unit, limits and value in each profile."""

import dataclasses
from typing import Any


class Key:
    """What a scenario file may say of one parameter in `[behavior]`."""

    def __init__(self, meaning: str, texas: object) -> None:
        self.meaning = meaning
        self.texas = texas
        """Its value in the "texas" profile. The parameter's default is that of "field"."""
        self.unit = ""
        self.limits: tuple[float, float] | None = None
        """For a number, in `unit`."""
        self.words: list[str] = []
        self.may_be_auto = False
        """Whether "auto" may stand for it, which is None inside."""


def number(
    meaning: str, unit: str, limits: tuple[float, float], *, field: object, texas: object
) -> Any:
    """A number, or a pair of them. The two values are in feet and seconds, whatever `unit`."""
    key = Key(meaning, texas)
    key.unit, key.limits = unit, limits
    key.may_be_auto = field is None or texas is None
    return dataclasses.field(default=field, metadata={"key": key})


def choice(meaning: str, *words: str, field: str, texas: str) -> Any:
    """One of `words`, which default to the two profiles' own."""
    key = Key(meaning, texas)
    key.words = list(words or (field, texas))
    return dataclasses.field(default=field, metadata={"key": key})


def flag(meaning: str, *, field: bool, texas: bool) -> Any:
    return dataclasses.field(default=field, metadata={"key": Key(meaning, texas)})


def implied_by(key: str, **values: object) -> Any:
    """A parameter with no key of its own, whose value follows from the word chosen for `key`."""
    return dataclasses.field(init=False, repr=False, metadata={"by": key, "values": values})
