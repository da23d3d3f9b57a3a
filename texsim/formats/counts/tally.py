"""Adding the figures of a count's tables, by time, class and movement."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

from texsim.formats.counts import words
from texsim.formats.counts.clock import NOON, Stamp, unwound
from texsim.formats.counts.headings import Column, Heading
from texsim.formats.counts.tables import Table
from texsim.formats.counts.words import Direction
from texsim.problems import ScenarioError, refusal
from texsim.readers.sheets import Row, quoted, squash

MOST_IN_A_CELL = 5000
"""Vehicles; four times as many an hour is the most that a scenario takes."""
_MISSING = ("*", "-", "--", "x", "na", "n/a", "#n/a", "nan", "null", "none", "?")
_REPEATED_HOURS = range(60, 180)
"""The minutes that come twice on the night when clocks go back."""

When = tuple[str, int]
"""The date as written, and the minute."""


class What(NamedTuple):
    vehicles: str
    """The class; empty if the count has none."""
    direction: Direction
    turn: str | Direction
    """Or the direction of the exit."""


@dataclass
class Tally:
    """One site's figures, as the file has them."""

    figures: dict[When, dict[What, float | None]] = field(default_factory=dict)
    """None where a figure is marked as missing."""
    tables: list[Table] = field(default_factory=list)
    left_out: Counter[str] = field(default_factory=Counter)
    stamps: dict[When, Stamp] = field(default_factory=dict)
    repeated: int = 0
    """Rows that gave a figure for the second time."""
    added: int = 0
    """Rows of the same time, class and movement that differ in some other way."""
    unwound: bool = False
    """Whether the order of the rows changed any time."""


@dataclass(frozen=True)
class Entry:
    """A row of figures, with what it takes from the rows and titles above it."""

    row: Row
    stamp: Stamp
    site: str
    when: When


def entries_of(table: Table) -> list[Entry]:
    """A site or a date that is written once holds for the rows below it."""
    column = table.heading.roles.get("site")
    first = next(filter(None, (row.cell(column) for row, _ in table.rows)), "")
    site, date, placed = first or table.site, table.date, []
    for row, stamp in table.rows:
        site, date = row.cell(column) or site, stamp.date or date
        placed.append((row, stamp, site, date))
    entries = []
    for (site, date), run in groupby(placed, key=lambda each: each[2:]):
        rows = list(run)
        stamps = [each[1] for each in rows]
        if table.heading.columns[0].direction:
            minutes = unwound(stamps)
        else:
            # With many rows to a time, each time counts once in the order.
            times = list(dict.fromkeys(stamps))
            known = dict(zip(times, unwound(times), strict=True))
            minutes = [known[stamp] for stamp in stamps]
        if table.afternoon and all(each.either_half for each in stamps) and max(minutes) < NOON:
            minutes = [minute + NOON for minute in minutes]
        entries += [
            Entry(row, stamp, site, (date, minute))
            for (row, stamp, *_), minute in zip(rows, minutes, strict=True)
        ]
    # Among ranges of time, a longer one is the total of the others.
    spans = Counter(entry.stamp.span or 0 for entry in entries)
    usual = min(spans, key=lambda span: (-spans[span], span))
    return [entry for entry in entries if (entry.stamp.span or 0) < 2 * (usual or 15)]


def tally_of(source: str, parts: list[tuple[Table, list[Entry]]]) -> Tally:
    """Raises `ScenarioError` for a cell that cannot be read, and for rows that disagree."""
    tally, vehicles = Tally(), ""
    opening = {entry.when for entry in parts[0][1]}
    in_blocks = any(entries[0].when in opening for _, entries in parts[1:])
    for table, entries in parts:
        again = entries[0].when in tally.figures
        if again and re.search("(?i)peak|summary", table.title + table.sheet.name):
            continue
        kind = words.kind_of(table.title) if words.is_class(table.title) else None
        if kind is None and words.kind_of(table.sheet.name):
            vehicles = table.sheet.name
        # Any other title over new times is a page heading, and the class carries on.
        elif kind not in (None, "all") or (
            table.title and (again or (in_blocks and not tally.tables))
        ):
            vehicles = table.title
        tally.tables.append(table)
        _Adder(source, table, vehicles, tally).add(entries)
    return tally


class _Adder:
    def __init__(self, source: str, table: Table, vehicles: str, tally: Tally) -> None:
        self.source, self.table, self.vehicles, self.tally = source, table, vehicles, tally
        self.heading: Heading = table.heading
        self.labels: dict[str, str] = defaultdict(str)
        """The row's class, direction, turn and exit, by role."""
        cells = (row.cell(column.index) for row, _ in table.rows for column in self.heading.columns)
        self.decimals = any(re.fullmatch(r"(0|\d\d+)[.,]000", cell) for cell in cells)
        """Whether 1.000 is one, rather than a thousand."""

    def add(self, entries: list[Entry]) -> None:
        tally, seen = self.tally, set[tuple[str, ...]]()
        long = not self.heading.columns[0].direction
        others = {
            index: label
            for index, label in self.heading.left_out.items()
            if not long and not words.is_sum(label) and index > self.heading.columns[0].index
        }
        self._check_columns()
        for entry in entries:
            tally.stamps[entry.when] = entry.stamp
            tally.unwound |= entry.when[1] != entry.stamp.minute
            figures = tally.figures.setdefault(entry.when, {})
            for role in ("class", "heavy", "direction", "turn", "exit"):
                if role in self.heading.roles:
                    cell = entry.row.cell(self.heading.roles[role])
                    self.labels[role] = cell or self.labels[role] * (role in ("class", "direction"))
            repeats = long and entry.row.cells in seen
            seen.add(entry.row.cells)
            for column, what, value in self._figures(entry.row):
                before = figures.get(what)
                if before is None or value is None:
                    figures[what] = value if before is None else before
                elif long or (entry.when[1] in _REPEATED_HOURS and entry.stamp.date):
                    # Rows may differ in a column that means nothing here, such as the lane.
                    figures[what] = before + value
                    tally.added += long and not repeats
                elif before == value:
                    repeats = True
                else:
                    raise self._refusal(
                        entry.row,
                        f"{quoted(column.label)} is {value:g}, but an earlier row for the same "
                        f"time has {before:g}.",
                        "Remove one, or tell them apart by a date, site or class.",
                    )
            tally.repeated += repeats
            for index, cell in enumerate(entry.row.cells):
                if cell and index in others:
                    tally.left_out[others[index]] += round(_number(cell, self.decimals) or 0)

    def _check_columns(self) -> None:
        first: dict[object, Column] = {}
        for column in self.heading.columns:
            other = first.setdefault((column.direction, column.turn, column.vehicles), column)
            if other is not column:
                fault = f"columns {other.index + 1} and {column.index + 1} are both "
                remedy = "Head each approach with its own direction, or remove one column."
                raise self._refusal(
                    self.heading.rows[-1], f"{fault}{quoted(column.label)}.", remedy
                )

    def _figures(self, row: Row) -> Iterator[tuple[Column, What, float | None]]:
        for column in self.heading.columns:
            cell = row.cell(column.index)
            value = _number(cell, self.decimals)
            if (value is None and cell.casefold() not in _MISSING) or (value or 0) > MOST_IN_A_CELL:
                fault = f"{quoted(column.label)} is {quoted(cell)}."
                remedy = f"Give a count from 0 to {MOST_IN_A_CELL:,}, or * if it is missing."
                raise self._refusal(row, fault, remedy)
            what = self._what(row, column)
            if isinstance(what, What):
                yield column, what, value
            else:
                self.tally.left_out[what] += round(value or 0)

    def _what(self, row: Row, column: Column) -> What | str:
        """Or, for a figure that is not of motor vehicles making a movement, its label."""
        labels, roles = self.labels, self.heading.roles
        vehicles = column.vehicles or labels["class"] or self.vehicles
        if "heavy" in roles and "class" not in roles:
            is_heavy = squash(labels["heavy"]) in ("1", "true", "t", "yes", "y")
            vehicles = "Heavy" if is_heavy else "Light"
        if words.kind_of(vehicles) == "other":
            return vehicles
        direction = column.direction or _direction(labels["direction"])
        turn: str | Direction | None = column.turn or words.turn_in(labels["turn"])
        if not turn and (whole := words.movement_in(labels["turn"])):
            direction, turn, _ = whole
        elif "turn" not in roles and not turn:
            turn = _direction(labels["exit"])
        if direction and turn:
            return What(vehicles, direction, turn)
        role = "direction" if turn else "turn" if "turn" in roles else "exit"
        if role not in roles:
            raise self._refusal(row, "nothing gives the direction.", 'Add a column "Direction".')
        if words.is_no_movement(labels[role]):
            return labels[role] or f"No {role}"
        example = "Left, Thru, Right or U-turn" if role == "turn" else "NB, Northbound or South leg"
        raise self._refusal(row, f"{quoted(labels[role])} is no {role}.", f"Write {example}.")

    def _refusal(self, row: Row, fault: str, remedy: str) -> ScenarioError:
        return refusal(self.source, f"{self.table.sheet.place(row)}: {fault}", remedy)


_direction = lru_cache(maxsize=256)(words.direction_among)


@lru_cache(maxsize=4096)
def _number(cell: str, decimals: bool) -> float | None:
    """A blank is zero."""
    if not decimals and re.fullmatch(r"[1-9][,. ']\d{3}([.,]0+)?", cell):
        return float(cell[0] + cell[2:5])
    if re.fullmatch(r"(\+?[0-9]{1,15}([.,][0-9]*)?([eE]\+?[0-9]{1,2})?)?", cell):
        return float(cell.replace(",", ".") or 0)
    return None
