"""Making a TOML file say something new, while every line that need not change stays as it is.

tomlkit would hang the comment that introduces a table on the table before it, and so move or drop
it when tables come and go. Here the file is a list of statements, and comments stay where they are.
"""

import re
import tomllib
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Literal

from texsim.problems import Key, toml_key
from texsim.readers.toml import STRING, parse_toml
from texsim.scenario.io.writing import WIDTH, inline, to_toml

_TOKEN = re.compile(rf"{STRING}|#[^\n]*|[][{{}}=\n]", re.DOTALL)


@dataclass
class _Statement:
    kind: Literal["heading", "value", "remark"]
    """A remark is a comment on a line of its own, or a blank line."""
    text: str
    key: Key = ()
    table: Key = ()
    """The heading that it comes under."""
    value: slice | None = None
    """Where in `text` its value is."""


def rewritten(text: str, wanted: dict[str, Any]) -> str:
    """`text`, which is valid TOML, changed so that it reads as `wanted`."""
    old = parse_toml(text)
    if same(old, wanted):
        return text
    file = _File(text)
    file.change((), old, wanted)
    try:
        if same(tomllib.loads(file.text), wanted):
            return file.text
    except tomllib.TOMLDecodeError:
        pass
    # A layout too strange to edit in place is written afresh, under its comments.
    return "".join(f"{comment}\n" for comment in _comments(text)) + to_toml(wanted)


def same(one: Any, other: Any) -> bool:
    """As ==, but true is not 1, and nan is nan."""
    if isinstance(one, dict) and isinstance(other, dict):
        return one.keys() == other.keys() and all(same(one[key], other[key]) for key in one)
    if isinstance(one, list) and isinstance(other, list):
        return len(one) == len(other) and all(map(same, one, other))
    if isinstance(one, bool) != isinstance(other, bool):
        return False
    return bool(one == other or (one != one and other != other))


def _comments(text: str) -> list[str]:
    return [token for token in _TOKEN.findall(text) if token.startswith("#")]


def _names(key: str) -> Key:
    names, table = [], tomllib.loads(f"{key} = 0")
    while isinstance(table, dict):
        ((name, table),) = table.items()
        names.append(name)
    return tuple(names)


def _lines(text: str) -> Iterator[tuple[str, int | None, int]]:
    """Each statement's text, the place of its "=", and where it ends but for a comment."""
    start, depth, equals, end = 0, 0, None, None
    for token in _TOKEN.finditer(text):
        word, place = token[0], token.start() - start
        depth += (word in "[{") - (word in "]}")
        if depth == 0 and word == "=":
            equals = place
        elif depth == 0 and word[0] == "#":
            end = place
        elif depth == 0 and word == "\n":
            line = text[start : token.end()]
            yield line, equals, len(line[:end].rstrip())
            start, equals, end = token.end(), None, None


def _statements(text: str) -> list[_Statement]:
    statements: list[_Statement] = []
    table: Key = ()
    entries: Counter[Key] = Counter()
    for line, equals, end in _lines(text if text.endswith("\n") or not text else f"{text}\n"):
        words = line[:end].strip()
        if equals is not None:
            start = len(line) - len(line[equals + 1 :].lstrip())
            key = (*table, *_names(line[:equals]))
            statements.append(_Statement("value", line, key, table, slice(start, end)))
        elif words:
            *outer, last = _names(words.strip("[]"))
            table = ()
            for name in outer:
                table = (*table, name)
                table = (*table, entries[table] - 1) if entries[table] else table
            table = (*table, last)
            if words.startswith("[["):
                entries[table] += 1
                table = (*table, entries[table] - 1)
            statements.append(_Statement("heading", line, table, table))
        else:
            statements.append(_Statement("remark", line))
    return statements


def _are_tables(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(v, dict) for v in value)


def _dotted(key: Key) -> str:
    return ".".join(toml_key(name) for name in key if isinstance(name, str))


def _written(lead: str, value: Any) -> str:
    """A list that is too long for its line has a line for each entry."""
    if len(lead + inline(value)) <= WIDTH or not isinstance(value, list):
        return inline(value)
    return "[\n" + "".join(f"    {inline(item)},\n" for item in value) + "]"


def _section(key: Key, value: Any) -> str:
    """A table, or a list of tables, under headings."""
    if isinstance(value, dict) and len(key) == 1:
        return f"\n{to_toml({str(key[0]): value})}"
    heading = f"[[{_dotted(key)}]]" if isinstance(value, list) else f"[{_dotted(key)}]"
    lines = []
    for table in value if isinstance(value, list) else [value]:
        leads = {name: f"{toml_key(name)} = " for name in table}
        lines += ["", heading, *(leads[k] + _written(leads[k], v) for k, v in table.items())]
    return "".join(f"{line}\n" for line in lines)


class _File:
    def __init__(self, text: str) -> None:
        self.statements = _statements(text)

    @property
    def text(self) -> str:
        return "".join(statement.text for statement in self.statements)

    def change(self, key: Key, old: Any, new: Any) -> None:
        if same(old, new):
            return
        own = next((s for s in self.statements if s.kind == "value" and s.key == key), None)
        if own:
            self._replace(own, new)
        elif isinstance(old, dict) and isinstance(new, dict):
            # Adding comes first, so that a new key has neighbours to stand beside.
            for name in (name for name in new if name not in old):
                self._add((*key, name), new[name])
            for name in old:
                if name in new:
                    self.change((*key, name), old[name], new[name])
                else:
                    self._remove((*key, name))
            if key and not self._under(key):
                self._add(key, new)
        elif _are_tables(old) and _are_tables(new):
            self._change_entries(key, old, new)
        else:
            self._remove(key)
            self._add(key, new)

    def _change_entries(self, key: Key, old: list[Any], new: list[Any]) -> None:
        """Of a list of tables that each have a heading."""
        old = list(old)
        while len(old) > len(new):
            gone = next((k for k, entry in enumerate(new) if not same(old[k], entry)), len(new))
            self._remove((*key, gone))
            del old[gone]
        for index, entry in enumerate(new):
            if index < len(old):
                self.change((*key, index), old[index], entry)
            else:
                self._insert(self._end_of(key), _section(key, [entry]))

    def _under(self, key: Key) -> list[int]:
        return [
            index
            for index, statement in enumerate(self.statements)
            if statement.kind != "remark" and statement.key[: len(key)] == key
        ]

    def _end_of(self, key: Key) -> int:
        """The first place after everything under `key` at which a heading may stand."""
        while key and not self._under(key):
            key = key[:-1]
        last = max(self._under(key), default=len(self.statements) - 1)
        table = self.statements[last].table if last >= 0 else ()
        return 1 + max([last, *(k for k in self._under(()) if self.statements[k].table == table)])

    def _insert(self, index: int, text: str) -> None:
        self.statements.insert(index, _Statement("remark", text))
        self.statements = _statements(self.text)

    def _replace(self, statement: _Statement, value: Any) -> None:
        assert statement.value
        lead, tail = statement.text[: statement.value.start], statement.text[statement.value.stop :]
        # Comments between the entries of a list move to the lines above it.
        above = "".join(f"{each}\n" for each in _comments(statement.text[statement.value]))
        statement.text = f"{above}{lead}{_written(lead, value)}{tail}"

    def _remove(self, key: Key) -> None:
        for index in self._under(key):
            statement = self.statements[index]
            statement.text = "".join(f"{each}\n" for each in _comments(statement.text))
            above = self.statements[index - 1]
            if statement.kind == "heading" and index and not above.text.strip():
                above.text = ""
        self.statements = _statements(self.text)

    def _add(self, key: Key, value: Any) -> None:
        parent = key[:-1]
        siblings = [self.statements[k] for k in self._under(parent)]
        lines = [s for s in siblings if s.kind == "value" and len(s.table) <= len(parent)]
        heading = next((s for s in siblings if s.kind == "heading" and s.key == parent), None)
        is_table = isinstance(value, dict) or _are_tables(value)
        headed = any(s.kind == "heading" and len(s.key) > len(parent) for s in siblings)
        too_long = isinstance(value, dict) and len(inline(value)) > WIDTH and heading is not None
        in_a_list = any(isinstance(part, int) for part in key)
        if is_table and not in_a_list and (headed or not parent or too_long):
            self._insert(self._end_of(parent), _section(key, value))
            return
        after = lines[-1] if lines else heading
        lead = f"{_dotted(key[len(after.table if after else parent) :])} = "
        line = f"{lead}{_written(lead, value)}\n"
        if after:
            self._insert(self._index(after) + 1, line)
        elif not siblings:
            self._insert(self._end_of(parent), f"\n[{_dotted(parent)}]\n" * bool(parent) + line)
        else:
            # The table has been implied by those inside it. Its heading goes before the first.
            opening = f"[{_dotted(parent)}]\n" if parent else ""
            self._insert(self._index(siblings[0]), f"{opening}{line}\n")

    def _index(self, statement: _Statement) -> int:
        return next(k for k, each in enumerate(self.statements) if each is statement)
