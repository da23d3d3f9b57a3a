"""Files of 80-column records, read by column, with messages that name the record and the field.

A record's layout is a dataclass whose attributes are annotated with their columns.
"""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Annotated, Any, NoReturn, TypeVar, cast, get_origin, get_type_hints

from texsim.problems import Problem, ScenarioError, listed, refusal

WIDTH = 80
MARKS = {"gdvdata": "#%&$DATAGDVC2=", "simdata": "#%&$DATASIMC2="}
RESAVE = "Save the project again from the TEXAS Model."
_NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)")

Layout = TypeVar("Layout")


@dataclass(frozen=True)
class Field:
    first: int
    last: int
    """Columns, counted from 1."""

    def read(self, card: "Card", name: str) -> Any:
        return card.text(self)

    def shifted(self, columns: int) -> "Field":
        return replace(self, first=self.first + columns, last=self.last + columns)


@dataclass(frozen=True)
class Number(Field):
    low: float = 0
    high: float = math.inf
    default: float = 0
    """What the model substitutes for a blank or a zero."""

    def read(self, card: "Card", name: str) -> float:
        card.need(self.last)
        text = card.text(self) or "0"
        if not _NUMBER.fullmatch(text):
            return self.reject(card, name, f"{quoted(text)} is not a number.")
        value = float(text) or float(self.default)
        if not self.low <= value <= self.high:
            return self.reject(card, name, f"{text} is out of range.")
        return value

    def reject(self, card: "Card", name: str, fault: str) -> float:
        span = f"from {self.low:g} to {self.high:g}"
        if math.isinf(self.high):
            span = f"of at least {self.low:g}"
        card.complain(self, name, fault, f"Write a number {span} in those columns.")
        return self.low


@dataclass(frozen=True)
class Count(Number):
    """A whole number that says where other records are, so that reading cannot go on without it."""

    def read(self, card: "Card", name: str) -> int:
        value = super().read(card, name)
        if value != int(value):
            self.reject(card, name, f"{value:g} is not a whole number.")
        return int(value)

    def reject(self, card: "Card", name: str, fault: str) -> NoReturn:
        super().reject(card, name, fault)
        card.deck.give_up()


@dataclass(frozen=True)
class Word(Field):
    choices: tuple[str, ...]
    default: str = ""

    def read(self, card: "Card", name: str) -> str:
        word = card.text(self).upper() or self.default
        if word in self.choices:
            return word
        card.need(self.last)
        fault = f"{quoted(word)} is not one of the choices." if word else "it is blank."
        card.complain(self, name, fault, f"Write {listed(filter(None, self.choices))}.")
        return self.choices[0]


@dataclass(frozen=True)
class Flag(Field):
    default: str = "NO"

    def read(self, card: "Card", name: str) -> bool:
        word = Word(self.first, self.last, ("NO", "YES", "OFF", "ON"), self.default)
        return word.read(card, name) in ("YES", "ON")


@dataclass(frozen=True)
class Letters(Field):
    """Any of `alphabet` in any order; they are returned in its order."""

    alphabet: str
    default: str = ""

    def read(self, card: "Card", name: str) -> str:
        text = card.text(self).upper().replace(" ", "") or self.default
        if not set(text) <= set(self.alphabet):
            remedy = f"Use the letters {listed(self.alphabet, 'and')}."
            card.complain(self, name, f"{quoted(text)} has an unknown letter.", remedy)
        return "".join(letter for letter in self.alphabet if letter in text)


@dataclass(frozen=True)
class Card:
    """One record."""

    deck: "Deck"
    number: int
    content: str
    subject: str
    """What the record describes, for messages: "leg 2"."""

    def text(self, field: Field) -> str:
        return self.content[field.first - 1 : field.last].strip()

    def read(self, layout: type[Layout], shift: int = 0, /, **others: Any) -> Layout:
        """Fill in a layout's annotated attributes, other than those given."""
        values = {
            name: field.shifted(shift).read(self, name)
            for name, field in _fields(cast(type, layout)).items()
            if name not in others
        }
        return layout(**values, **others)

    def series(self, field: Field, count: int, name: str) -> tuple[Any, ...]:
        """The values of `count` fields side by side, of which `field` is the first."""
        width = field.last - field.first + 1
        return tuple(field.shifted(index * width).read(self, name) for index in range(count))

    def need(self, column: int) -> None:
        """Refuse a file that is cut off before this column. Lost trailing blanks do no harm."""
        if (
            self.number == len(self.deck.records)
            and self.deck.ragged
            and len(self.content) < column
        ):
            self.deck.cut_short()

    def complain(self, field: Field, name: str, fault: str, remedy: str) -> None:
        columns = f"columns {field.first}-{field.last}"
        if field.first == field.last:
            columns = f"column {field.first}"
        what = ", ".join(filter(None, (self.subject, name.replace("_", " "))))
        place = f"record {self.number}, {columns} ({what})"
        self.deck.problems.append(Problem((), f"{place}: {fault}", remedy))


class Deck:
    """A file's records, a place in them, and the problems found so far."""

    def __init__(self, source: str, text: str, kind: str) -> None:
        self.source = source
        self.problems: list[Problem] = []
        self.position = 1
        text = text.lstrip("\n")
        text = f" {text}" if text.startswith(MARKS[kind]) else text
        _check_kind(source, text, kind)
        self.records = text.split("\n", 1)[:1]
        self.ragged = "\n" not in text
        """Whether the last record may have lost its end."""
        self.last = 1
        self.header: tuple[int, ...] = (0, *self.take().series(Count(16, 20, -9999), 11, "header"))
        """The eleven numbers of record 1, counted from 1. Most are record numbers."""
        self.last = self.pointer(11)
        self.records = self._split(text)
        self.version = "" if self.header[1] == 2 else self.take().text(Field(1, WIDTH))

    def _split(self, text: str) -> list[str]:
        """The original writes no line ends, but editors, mail and version control add them."""
        lines = text.removesuffix("\n").split("\n")
        if not "".join(lines[1:]).strip():
            del lines[1:]
        joined = "".join(lines)
        if len(lines) == 1 or len(joined) == self.last * WIDTH:
            self.ragged = len(joined) % WIDTH != 0
            return [joined[start : start + WIDTH] for start in range(0, len(joined), WIDTH)]
        for number, line in enumerate(lines[: self.last], start=1):
            if len(line.rstrip()) > WIDTH:
                fault = f"record {number} is {len(line.rstrip())} columns long."
                raise refusal(self.source, fault, f"Keep each line to one record of {WIDTH}.")
        self.ragged = not text.endswith("\n")
        return lines

    def pointer(self, index: int) -> int:
        """The record that a header number points to; its sign only marks a diamond."""
        number = abs(self.header[index])
        if number < 2 or (index != 11 and number > self.last):
            field = Field(11 + 5 * index, 15 + 5 * index)
            card = Card(self, 1, "", "")
            card.complain(field, "header", f"the file has no record {number}.", RESAVE)
            self.give_up()
        return number

    def seek(self, index: int) -> None:
        self.position = self.pointer(index)

    def take(self, subject: str = "") -> Card:
        """The next record."""
        number = self.position
        if number > self.last:
            fault = f"record {number} is needed, but the header ends the file at {self.last}."
            self.give_up(Problem((), fault, RESAVE))
        if number > len(self.records):
            self.cut_short()
        self.position += 1
        return Card(self, number, self.records[number - 1], subject)

    def table(
        self, field: Field, across: int, count: int, name: str, subject: str = ""
    ) -> tuple[Any, ...]:
        """A series of `count` values, `across` to a record, over as many records as it needs."""
        sizes = [min(across, count - done) for done in range(0, count, across)]
        return tuple(v for size in sizes for v in self.take(subject).series(field, size, name))

    def cut_short(self) -> NoReturn:
        whole = f" of {self.last}" if self.last > 1 else ""
        fault = f"the file is cut short: it ends at record {len(self.records)}{whole}."
        self.give_up(Problem((), fault, "Copy the whole file again."))

    def give_up(self, *problems: Problem) -> NoReturn:
        raise ScenarioError(self.source, [*self.problems, *problems])

    def finish(self) -> None:
        """Raise everything that was complained of."""
        if self.problems:
            self.give_up()


def check_total(card: Card, field: Field, name: str, percentages: Sequence[float]) -> None:
    """Complain unless the percentages total 100, give or take their rounding."""
    total = math.fsum(percentages)
    if abs(total - 100.0) > 0.55 and not card.deck.problems:
        card.complain(field, name, f"the percentages total {total:g}.", "Make them total 100.")


def quoted(text: str) -> str:
    return '"' + "".join(letter if letter.isprintable() else "?" for letter in text) + '"'


def _check_kind(source: str, text: str, kind: str) -> None:
    start = text[:WIDTH].upper()
    if start[1:].startswith(MARKS[kind]):
        return
    if not text.strip():
        raise refusal(source, "the file is empty.", f"Name the project's {kind} file.")
    if start[5:9] == "FILE":
        fault = f"record 1 is only a link to {quoted(text[19:WIDTH].strip())}."
        raise refusal(source, fault, "Name that file instead.")
    for other, mark in MARKS.items():
        if other != kind and mark in start:
            fault = f"record 1 marks it as a {other} file, where {kind} is expected."
            raise refusal(source, fault, "Give gdvdata first and simdata second.")
    fault = f'record 1, columns 1-15 (file mark): it is not " {MARKS[kind]}".'
    raise refusal(source, fault, f"Name the {kind} file of a TEXAS Model project.")


@cache
def _fields(layout: type) -> dict[str, Field]:
    hints = get_type_hints(layout, include_extras=True)
    return {name: h.__metadata__[0] for name, h in hints.items() if get_origin(h) is Annotated}
