"""Gathering the figures of a site's tables, by class and movement."""

import math
import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from texsim.formats.counts import words
from texsim.formats.counts.clock import DAY
from texsim.formats.counts.figures import Figures, figures_in, known
from texsim.formats.counts.headings import Column
from texsim.formats.counts.sites import Part
from texsim.formats.counts.words import Direction, Role
from texsim.problems import ScenarioError, refusal
from texsim.readers.sheets import Row, quoted, squash

MOST_IN_A_CELL = 5000
"""Vehicles; four times as many an hour is the most that a scenario takes."""
PER_DATE = 8 * DAY
"""A `When` is its minute, which may run past midnight, plus this times its date's number."""
_REPEATED_HOURS = range(60, 180)
"""The minutes that come twice on the night when clocks go back."""
_LABELS: tuple[Role, ...] = ("class", "heavy", "direction", "turn", "exit")

Whens = NDArray[np.int64]


class What(NamedTuple):
    vehicles: str
    """The class; empty if the count has none."""
    direction: Direction
    turn: str | Direction
    """Or the direction of the exit."""


class Series(NamedTuple):
    whens: Whens
    """In order, and each once."""
    values: Figures
    """NaN where a figure is marked as missing."""


@dataclass
class Tally:
    """One site's figures, as the file has them."""

    figures: dict[What, Series] = field(default_factory=dict)
    whens: Whens = field(default_factory=lambda: np.empty(0, np.int64))
    """Of every row, in order."""
    dates: dict[str, int] = field(default_factory=lambda: {"": 0})
    """The number of each date, as it is written."""
    spellings: dict[str, str] = field(default_factory=dict)
    """The first of each class, for those that differ in case or punctuation."""
    parts: list[Part] = field(default_factory=list)
    left_out: Counter[str] = field(default_factory=Counter)
    repeated: set[Row] = field(default_factory=set)
    """Rows that gave a figure for the second time."""
    added: set[Row] = field(default_factory=set)
    """Rows of the same time, class and movement that differ in some other way."""


class _Piece(NamedTuple):
    """Some rows of one column."""

    part: Part
    column: Column
    positions: Whens
    whens: Whens
    values: Figures


def tally_of(source: str, parts: list[Part]) -> Tally:
    """Raises `ScenarioError` for a cell that cannot be read, and for rows that disagree."""
    tally, vehicles, seen = Tally(), "", set[int]()
    times = [_whens(tally, part) for part in parts]
    pieces: dict[What, list[_Piece]] = defaultdict(list)
    in_blocks = bool(np.isin([whens[0] for whens in times[1:]], times[0]).any())
    # A summary is read last, so that it only adds what the other sheets lack.
    for part, whens in sorted(
        zip(parts, times, strict=True), key=lambda each: _is_summary(each[0].table.sheet.name)
    ):
        table, again = part.table, whens[0] in seen
        if again and _is_summary(table.title + table.sheet.name):
            continue
        is_class = words.is_class(table.title)
        kind = words.kind_of(table.title) if is_class else None
        if kind is None and part.sheet_is_class:
            vehicles = table.sheet.name
        # Any other title over new times is a page heading, and the class carries on.
        elif kind not in (None, "all") or (
            _may_be_class(table.title, first=not tally.parts)
            and (again or (in_blocks and not tally.parts))
        ):
            vehicles = table.title
        tally.parts.append(part)
        _Reader(source, part, vehicles, tally).cut(whens, pieces)
        seen.update(whens.tolist() if parts[1:] else ())
    tally.whens = np.unique(np.concatenate(times))
    tally.figures = {what: _joined(source, tally, each) for what, each in pieces.items()}
    return tally


def _may_be_class(title: str, first: bool) -> bool:
    """Not if it is a direction, or the name of the whole report."""
    of_report = first and re.search("(?i)count|summar|report|study|survey|movement", title)
    return words.is_class(title) or bool(title and not (of_report or words.direction_in(title)))


def _is_summary(title: str) -> bool:
    return bool(re.search("(?i)peak|summary", title))


def _whens(tally: Tally, part: Part) -> Whens:
    numbers = [tally.dates.setdefault(date, len(tally.dates)) for date in part.dates]
    return np.array(numbers, np.int64) * PER_DATE + np.array(part.minutes, np.int64)


def _joined(source: str, tally: Tally, pieces: list[_Piece]) -> Series:
    """One figure for each time."""
    whens = np.concatenate([piece.whens for piece in pieces]) if pieces[1:] else pieces[0].whens
    values = np.concatenate([piece.values for piece in pieces]) if pieces[1:] else pieces[0].values
    if (whens[1:] > whens[:-1]).all():
        return Series(whens, values)
    times, firsts, places = np.unique(whens, return_index=True, return_inverse=True)
    kept = values[firsts]
    owners = np.repeat(np.arange(len(pieces)), [len(piece.whens) for piece in pieces])
    positions = np.concatenate([piece.positions for piece in pieces])
    for at in np.flatnonzero(firsts[places] != np.arange(len(whens))):
        piece, first = pieces[owners[at]], firsts[places[at]]
        row, earlier = (
            piece.part.rows[positions[at]],
            pieces[owners[first]].part.rows[positions[first]],
        )
        before, value = kept[places[at]], values[at]
        if math.isnan(before) or math.isnan(value):
            kept[places[at]] = np.fmax(before, value)
        elif not piece.part.table.heading.is_wide:
            # Rows may differ in a column that means nothing here, such as the lane.
            kept[places[at]] += value
            (tally.repeated if row.cells == earlier.cells else tally.added).add(row)
        elif whens[at] > PER_DATE and whens[at] % PER_DATE in _REPEATED_HOURS:
            kept[places[at]] += value
        elif before == value:
            tally.repeated.add(row)
        else:
            fault = (
                f"{quoted(piece.column.label)} is {value:g}, but an earlier row for the same "
                f"time has {before:g}."
            )
            raise _refusal(
                source, piece.part, row, fault, _how_to_tell_apart(piece.part, row, earlier)
            )
    return Series(times, kept)


def _how_to_tell_apart(part: Part, row: Row, earlier: Row) -> str:
    for index, label in part.table.heading.left_out.items():
        if row.cell(index) != earlier.cell(index) and not words.is_sum(label):
            name = quoted(label)[:-1]
            return (
                f'If {name}" tells them apart, add --label {name}=class" or --label {name}=site".'
            )
    return "Remove one, or tell them apart by a time, date, site or class."


def _refusal(source: str, part: Part, row: Row, fault: str, remedy: str) -> ScenarioError:
    return refusal(source, f"{part.table.sheet.place(row)}: {fault}", remedy)


class _Reader:
    """Says what each figure of a part counts."""

    def __init__(self, source: str, part: Part, vehicles: str, tally: Tally) -> None:
        self.source, self.part, self.vehicles, self.tally = source, part, vehicles, tally
        self.heading = part.table.heading

    def cut(self, whens: Whens, pieces: dict[What, list[_Piece]]) -> None:
        heading, rows = self.heading, self.part.rows
        self._check_columns()
        figures = figures_in(rows, [column.index for column in heading.columns])
        self._check_figures(figures)
        others = {
            index: label
            for index, label in heading.left_out.items()
            if heading.is_wide and not words.is_sum(label) and index > heading.columns[0].index
        }
        beside = known(figures_in(rows, list(others)))
        for labels, positions in self._rows_by_labels():
            some = positions if len(positions) < len(rows) else slice(None)
            for column, values in zip(heading.columns, figures, strict=True):
                what = self._what(rows[positions[0]], labels, column)
                if isinstance(what, What):
                    pieces[what].append(
                        _Piece(self.part, column, positions, whens[some], values[some])
                    )
                else:
                    self.tally.left_out[what] += round(np.nansum(values[some]))
            on_foot = words.kind_of(labels["class"]) == "other"
            for label, values in zip(others.values(), beside, strict=True):
                # Coordinates and the like count nothing.
                if (values == values.round()).all() and words.role_of(label) != "site":
                    self.tally.left_out[labels["class"] if on_foot else label] += round(
                        values[some].sum()
                    )

    def _rows_by_labels(self) -> list[tuple[dict[Role, str], Whens]]:
        """The positions of the rows that have the same class, direction, turn and exit."""
        rows, roles = self.part.rows, self.heading.roles
        present = [role for role in _LABELS if role in roles]
        columns = [[row.cell(roles[role]) for row in rows] for role in present]
        for role, cells in zip(present, columns, strict=True):
            if role in ("class", "direction") and "" in cells:
                for at in range(1, len(cells)):
                    cells[at] = cells[at] or cells[at - 1]
        groups: dict[tuple[str, ...], list[int]] = defaultdict(list)
        for at, key in enumerate(zip(*columns, strict=True)):
            groups[key].append(at)
        blank = dict.fromkeys(_LABELS, "")
        return [
            (blank | dict(zip(present, key, strict=True)), np.array(positions))
            for key, positions in groups.items()
        ] or [(blank, np.arange(len(rows)))]

    def _check_columns(self) -> None:
        first: dict[object, Column] = {}
        for column in self.heading.columns:
            other = first.setdefault((column.direction, column.turn, column.vehicles), column)
            if other is not column:
                fault = f"columns {other.index + 1} and {column.index + 1} are both "
                remedy = "Head each approach with its own direction, or give --columns."
                raise self._refusal(
                    self.heading.rows[-1], f"{fault}{quoted(column.label)}.", remedy
                )

    def _check_figures(self, figures: Figures) -> None:
        if (bad := figures > MOST_IN_A_CELL).any():
            at, index = np.argwhere(bad.T)[0]
            row, column = self.part.rows[at], self.heading.columns[index]
            fault = f"{quoted(column.label)} is {quoted(row.cell(column.index))}."
            remedy = f"Give a count from 0 to {MOST_IN_A_CELL:,}, or * if it is missing."
            raise self._refusal(row, fault, remedy)

    def _what(self, row: Row, labels: dict[Role, str], column: Column) -> What | str:
        """Or, for a figure that is not of motor vehicles making a movement, its label."""
        roles = self.heading.roles
        direction = column.direction or words.direction_among(labels["direction"])
        turn, named = column.turn, ""
        if not turn and (alone := words.classed_turn_in(labels["turn"])):
            turn, named = alone
        elif not turn and (whole := words.movement_in(labels["turn"])):
            direction, turn, named = whole
        elif not turn and not labels["turn"]:
            turn = words.direction_among(labels["exit"])
        vehicles = column.vehicles or labels["class"] or named or self.vehicles
        if "heavy" in roles and "class" not in roles:
            is_heavy = squash(labels["heavy"]) in ("1", "true", "t", "yes", "y")
            vehicles = "Heavy" if is_heavy else "Light"
        if words.kind_of(vehicles) == "other":
            return vehicles
        if direction and turn:
            spelling = self.tally.spellings.setdefault(squash(vehicles), vehicles)
            return What(spelling, direction, turn)
        role: Role = "direction" if turn else "turn" if "turn" in roles else "exit"
        if role not in roles:
            remedy = 'Head a column "Direction", or give --columns.'
            raise self._refusal(row, "nothing gives the direction.", remedy)
        if words.is_no_movement(labels[role]):
            return labels[role] or f"No {role}"
        example = "Left, Thru, Right or U-turn" if role == "turn" else "NB or South leg"
        cell = quoted(labels[role])[:-1]
        old = (
            f'"{self.heading.rows[-1].cell(roles[role])}:{cell[1:]}'
            if labels[role].isdigit()
            else cell
        )
        remedy = f'Say what it means with --label {old}=...", such as {example}.'
        raise self._refusal(row, f'{cell}" is no {role}.', remedy)

    def _refusal(self, row: Row, fault: str, remedy: str) -> ScenarioError:
        return _refusal(self.source, self.part, row, fault, remedy)
