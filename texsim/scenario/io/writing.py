"""Writing a scenario as TOML that a person would be content to edit."""

import json
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from texsim.problems import toml_key

WIDTH = 100
_SECTIONS = frozenset({"approaches", "vehicle_classes", "driver_classes", "signal", "crosswalks"})
"""Top-level tables whose own tables get headings even when they would fit on a line."""


def to_toml(mapping: Mapping[str, Any], comments: Iterable[str] | Mapping[str, str] = ()) -> str:
    """`mapping` as TOML, leaving out keys that are None.

    `comments` are lines for the top of the file, or a mapping from dotted keys to the comment
    that goes above each, with "" for the top.
    """
    if isinstance(comments, Mapping):
        notes = dict(comments)
    else:
        notes = {"": comments if isinstance(comments, str) else "\n".join(comments)}
    lines = [*_comment(notes.get("", "")), *_table(mapping, (), notes)]
    return "\n".join(lines).strip("\n") + "\n"


def _comment(text: str) -> list[str]:
    printable = ("".join(c if c.isprintable() else " " for c in line) for line in text.splitlines())
    return [f"# {line}".rstrip() for line in printable]


def _table(table: Mapping[Any, Any], path: tuple[str, ...], notes: dict[str, str]) -> Iterator[str]:
    entries = {(*path, str(name)): value for name, value in table.items() if value is not None}
    # In TOML, a table's plain keys must come before the heading of any table inside it.
    for key, value in sorted(entries.items(), key=lambda entry: _needs_heading(*entry)):
        note = _comment(notes.get(".".join(key), ""))
        heading = ".".join(map(toml_key, key))
        if not _needs_heading(key, value):
            yield from (*note, *_assignment(key[-1], value))
        elif isinstance(value, Mapping):
            body = list(_table(value, key, notes))
            if note or not body or body[0]:
                yield from ("", *note, f"[{heading}]")
            yield from body
        else:
            for position, item in enumerate(value):
                yield from ("", *(() if position else note), f"[[{heading}]]")
                yield from _table(item, key, notes)


def _needs_heading(key: tuple[str, ...], value: Any) -> bool:
    if isinstance(value, Mapping):
        section = len(key) == 1 or (len(key) == 2 and key[0] in _SECTIONS)
        return section or len(f"{key[-1]} = {inline(value)}") > WIDTH
    if isinstance(value, list | tuple) and value and all(isinstance(v, Mapping) for v in value):
        return len(key) == 1 or any(len(inline(item)) > WIDTH - 5 for item in value)
    return False


def _assignment(name: str, value: Any) -> list[str]:
    line = f"{toml_key(name)} = {inline(value)}"
    if len(line) <= WIDTH or not isinstance(value, list | tuple):
        return [line]
    return [f"{toml_key(name)} = [", *(f"    {inline(item)}," for item in value), "]"]


def inline(value: Any) -> str:
    """A value as TOML on one line."""
    if isinstance(value, Mapping):
        pairs = [f"{toml_key(str(k))} = {inline(v)}" for k, v in value.items() if v is not None]
        return f"{{ {', '.join(pairs)} }}" if pairs else "{}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(inline, value))}]"
    if isinstance(value, float):
        return repr(float(value)).removesuffix(".0")
    # JSON's strings, whole numbers and booleans are TOML's too, but for the DEL character.
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
