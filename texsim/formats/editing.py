"""Changing some keys of a TOML file, keeping its comments and its layout."""

import re
import tomllib
from collections import Counter
from collections.abc import Mapping
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import AoT, InlineTable, Table

from texsim.problems import refusal
from texsim.scenario.io.writing import inline

_STRING_OR_COMMENT = re.compile(
    r'''"""(?:\\.|[^\\])*?"""|\'\'\'.*?\'\'\'|"(?:\\.|[^"\\\n])*"|'[^'\n]*'|(#[^\n]*)''', re.DOTALL
)


def with_keys(source: str, text: str, changes: Mapping[tuple[str, ...], Any]) -> str:
    """`text` with each key set. Raises `ScenarioError` if its layout defeats that."""
    wanted = tomllib.loads(text)
    for key, value in changes.items():
        _parent(wanted, key)[key[-1]] = value
    try:
        changed = text
        for key, value in changes.items():
            document = tomlkit.parse(changed)
            _assign(_parent(document, key), key[-1], value)
            changed = document.as_string()
        is_right = tomllib.loads(changed) == wanted
    except (TOMLKitError, ValueError):
        is_right = False
    if not is_right:
        remedy = "Keep the keys of each approach together, under a heading such as [approaches.NB]."
        raise refusal(source, "is laid out in a way that cannot be changed safely.", remedy)
    if lost := list((_comments(text) - _comments(changed)).elements()):
        changed = "\n".join([changed.rstrip(), "", "# From values that were replaced:", *lost, ""])
    return changed


def _parent(document: Any, key: tuple[str, ...]) -> Any:
    """Tables that are missing on the way are added."""
    for depth, name in enumerate(key[:-1], start=2):
        if name not in document:
            is_plain = type(document) is dict
            document[name] = {} if is_plain else tomlkit.table(is_super_table=depth < len(key))
        document = document[name]
    return document


def _assign(table: Any, name: str, value: Any) -> None:
    """Tables are changed key by key, since comments hang on their keys."""
    old = table.get(name)
    if isinstance(old, Mapping) and not isinstance(old, InlineTable) and value:
        for key, item in value.items():
            _assign(table[name], key, item)
        for key in [key for key in table[name] if key not in value]:
            del table[name][key]
    elif isinstance(old, AoT):
        for entry, item in zip(old, value, strict=False):
            for key in [key for key in entry if key not in item]:
                del entry[key]
            for key in item:
                _assign(entry, key, item[key])
        del old[len(value) :]
        for item in value[len(old) :]:
            old.append({key: tomlkit.value(inline(each)) for key, each in item.items()})
    elif isinstance(value, list):
        _put(table, name, "[\n" + "".join(f"    {inline(item)},\n" for item in value) + "]")
    else:
        _put(table, name, inline(value))


def _put(table: Any, name: str, toml: str) -> None:
    """A new key goes above the comments that end a table, since they introduce the next one."""
    body = table.value.body if isinstance(table, Table) and name not in table else []
    trailing = []
    while body and body[-1][0] is None:
        trailing.append(body.pop())
    table[name] = tomlkit.value(toml)
    body.extend(reversed(trailing))


def _comments(text: str) -> Counter[str]:
    return Counter(found.rstrip() for found in _STRING_OR_COMMENT.findall(text) if found)
