"""Reading a table of emission rates: a row for each MOVES class and operating mode."""

import os
import re
from collections.abc import Iterable
from functools import cache
from importlib import resources

from texsim.problems import ScenarioError, listed, refusal, suggest
from texsim.readers.sheets import Row, Sheet, quoted, read_sheets, squash
from texsim.records import MODES, MOST_RATE, MOVES_CLASSES, QUANTITIES

BUILT_IN = resources.files(__package__) / "emission_rates.csv"
MOST_ROWS = 100_000
KEY_HEADINGS = {
    **dict.fromkeys(("class", "vehicleclass", "movesclass"), "class"),
    **dict.fromkeys(("mode", "opmode", "opmodeid", "operatingmode"), "mode"),
    **dict.fromkeys(("set", "rateset"), "set"),
}
NO_DATA = ("", "-", "na", "n/a", "#n/a")
SEE_TEMPLATE = "`texsim new --rates` writes a table to start from."

RateTable = dict[str, dict[str, list[float]]]
"""By MOVES class and quantity, the rates in the order of `MODES`."""

_UNIT = re.compile(r"[mk]?[gj].*|grams?.*|lbs?.*|btu.*|kwh?.*|tonn?e?s?.*|")


@cache
def built_in_rates() -> RateTable:
    with resources.as_file(BUILT_IN) as path:
        return read_rates(path)


def read_rates(path: str | os.PathLike[str], rate_set: str | None = None) -> RateTable:
    """Raises `ScenarioError`, naming the line."""
    source = os.fspath(path)
    for sheet in read_sheets(source):
        for place, row in enumerate(sheet.rows):
            if {"class", "mode"} <= {KEY_HEADINGS.get(squash(cell)) for cell in row.cells}:
                return _Reading(source, sheet, row).rates(sheet.rows[place + 1 :], rate_set)
    raise refusal(source, 'has no row of headings with "class" and "mode".', SEE_TEMPLATE)


class _Reading:
    def __init__(self, source: str, sheet: Sheet, heading: Row) -> None:
        self.source = source
        self.sheet = sheet
        self.heading = heading
        self.columns: dict[str, int] = {}
        for column, cell in enumerate(heading.cells):
            name = KEY_HEADINGS.get(squash(cell)) or self._quantity(cell)
            if name and self.columns.setdefault(name, column) != column:
                raise self._bad(heading, f"there are two columns of {name}.", "Keep one.")
        self.quantities = [name for name in QUANTITIES if name in self.columns]
        if not self.quantities:
            raise self._bad(heading, f"no column is {listed(QUANTITIES)}.", SEE_TEMPLATE)

    def _bad(self, row: Row, fault: str, remedy: str) -> ScenarioError:
        return refusal(self.source, f"{self.sheet.place(row)}: {fault}", remedy)

    def _quantity(self, heading: str) -> str | None:
        """A heading may give the unit too, which must then be the right one."""
        for name in QUANTITIES:
            unit = squash(heading).removeprefix(name)
            if squash(heading).startswith(name) and _UNIT.fullmatch(unit):
                wanted = "kJ" if name == "energy" else "g"
                if re.fullmatch(rf"({wanted.lower()}(rams)?(per)?(h|hr|hour))?", unit):
                    return name
                fault = f"{quoted(heading)} is not in {wanted} an hour."
                raise self._bad(self.heading, fault, f"Give {name} in {wanted}/h.")
        return None

    def _cell(self, row: Row, name: str) -> str:
        return row.cell(self.columns.get(name))

    def rates(self, rows: Iterable[Row], rate_set: str | None) -> RateTable:
        # A line with a single cell is a note, and a long table may repeat its headings.
        rows = [row for row in rows if len(row.cells) > 1 and row.cells != self.heading.cells]
        rows = [row for row in rows if not row.cells[0].startswith("#")]
        if not 0 < len(rows) <= MOST_ROWS:
            fault = f"has {len(rows):,} rows of rates."
            raise refusal(self.source, fault, f"Give {len(MODES)} for each class. {SEE_TEMPLATE}")
        rows = self._of_set(rows, rate_set)
        by_class: dict[str, dict[int, Row]] = {}
        for row in rows:
            name, mode = self._class(row), self._mode(row)
            if (earlier := by_class.setdefault(name, {}).setdefault(mode, row)) is not row:
                fault = f"{name} has mode {mode} already, on {self.sheet.place(earlier)}."
                raise self._bad(row, fault, "Keep one.")
        comma = self._has_decimal_commas(rows)
        return {name: self._of_class(name, own, comma) for name, own in sorted(by_class.items())}

    def _of_set(self, rows: list[Row], rate_set: str | None) -> list[Row]:
        sets = {squash(self._cell(row, "set")): self._cell(row, "set") for row in rows}
        names = listed(map(quoted, list(sets.values())[:10]))
        if rate_set is None and len(sets) > 1:
            fault = f"has {len(sets):,} sets of rates."
            raise refusal(self.source, fault, f"Choose one with emissions.rate_set: {names}.")
        if rate_set is not None and squash(rate_set) not in sets:
            remedy = f"Use {names}." if "set" in self.columns else "Leave emissions.rate_set out."
            raise refusal(self.source, f"has no set named {quoted(rate_set)}.", remedy)
        chosen = next(iter(sets)) if rate_set is None else squash(rate_set)
        return [row for row in rows if squash(self._cell(row, "set")) == chosen]

    def _class(self, row: Row) -> str:
        cell = self._cell(row, "class")
        for name in MOVES_CLASSES:
            if squash(name) == squash(cell):
                return name
        if not cell:
            remedy = "Name it on every row, and give units in the headings."
            raise self._bad(row, "there is no class.", remedy)
        fault = f"{quoted(cell)} is not a MOVES class."
        raise self._bad(row, fault, suggest(cell[:100], MOVES_CLASSES))

    def _mode(self, row: Row) -> int:
        cell = self._cell(row, "mode")
        whole = re.fullmatch(r"([0-9]{1,6})([.,]0*)?", cell)
        if not whole or int(whole[1]) not in MODES:
            raise self._bad(
                row, f"{quoted(cell)} is not an operating mode.", f"Use {listed(MODES)}."
            )
        return int(whole[1])

    def _has_decimal_commas(self, rows: list[Row]) -> bool:
        """The way of writing that fits more of the numbers. 1,234 fits both."""
        cells = [(row, self._cell(row, name)) for row in rows for name in self.quantities]
        both = [(_number(cell, False), _number(cell, True)) for _, cell in cells]
        lead = sum((point is None) - (comma is None) for point, comma in both)
        for (row, cell), (point, comma) in zip(cells, both, strict=True):
            if lead == 0 and point is not None and comma is not None and point != comma:
                fault = f"{quoted(cell)} could be {point:g} or {comma:g}."
                raise self._bad(row, fault, "Leave out thousands separators, or add a decimal.")
        return lead > 0

    def _of_class(self, name: str, rows: dict[int, Row], comma: bool) -> dict[str, list[float]]:
        if missing := [mode for mode in MODES if mode not in rows]:
            fault = f"{name} has no row for mode {listed(missing)}."
            raise refusal(self.source, fault, f"Give each class all {len(MODES)} modes.")
        for row in rows.values():
            if len(row.cells) > len(self.heading.cells):
                fault = "there are more cells than headings."
                raise self._bad(row, fault, "Look for a comma within a number.")
        return {
            quantity: [self._rate(rows[mode], quantity, comma) for mode in MODES]
            for quantity in self.quantities
            if any(self._cell(row, quantity).casefold() not in NO_DATA for row in rows.values())
        }

    def _rate(self, row: Row, quantity: str, comma: bool) -> float:
        cell = self._cell(row, quantity)
        if cell.casefold() in NO_DATA:
            remedy = "Give it for every mode of the class, or for none; a blank is not 0."
            raise self._bad(row, f"there is no rate of {quantity}.", remedy)
        value = _number(cell, comma)
        if value is None or not 0.0 <= value <= MOST_RATE:
            remedy = f"Give a number from 0 to {MOST_RATE:,.0f}, written as the others are."
            raise self._bad(row, f"{quantity} is {quoted(cell)}.", remedy)
        return value


def _number(cell: str, comma: bool) -> float | None:
    point, groups = (",", "[. '\u2019]") if comma else (r"\.", "[, '\u2019]")
    whole = rf"[0-9]*|[1-9][0-9]{{0,2}}({groups}[0-9]{{3}})+"
    if not re.fullmatch(rf"[-+]?(?=.?[0-9])({whole})({point}[0-9]*)?([eE][-+]?[0-9]+)?", cell):
        return None
    return float(re.sub(groups, "", cell).replace(",", "."))
