"""The sections of a UTDF file, with every value found by name."""

import os
import re
from dataclasses import dataclass, field

from texsim.problems import refusal
from texsim.readers.sheets import Row, quoted, read_sheets, squash

SECTIONS = ("network", "nodes", "links", "lanes", "timeplans", "phases")
LARGEST = 1e9
_BLANKS = ("", "-", "na", "n/a", "#n/a", "null")

Cells = dict[str, tuple[str, int]]
"""By column: the text, and the line that it is on."""


@dataclass(frozen=True)
class Records:
    """What one section says of one node."""

    source: str
    decimal_comma: bool
    rows: dict[str, Cells] = field(default_factory=dict)

    def columns(self, record: str) -> list[str]:
        """Those in which the record is not blank."""
        return list(self.rows.get(squash(record), ()))

    def text(self, record: str, column: str = "DATA") -> str:
        return self.rows.get(squash(record), {}).get(column, ("", 0))[0]

    def number(
        self, record: str, column: str = "DATA", low: float = 0, high: float = LARGEST
    ) -> float | None:
        """None for a blank. Raises `ScenarioError` for anything but a number within the limits."""
        text, line = self.rows.get(squash(record), {}).get(column, ("", 0))
        # An asterisk marks a value that the user overrode.
        word = text.strip("*% ").casefold()
        if word in _BLANKS:
            return None
        value = _parse({"true": "1", "false": "0"}.get(word, word), self.decimal_comma)
        if value is None or not low <= value <= high:
            name = record if column == "DATA" else f"{record} of {column}"
            wanted = f" from {low:,g} to {high:,g}" if high < LARGEST else ", 0 or more" * (not low)
            fault = f"line {line}: {name} is {quoted(text)}."
            raise refusal(self.source, fault, f"Give a number{wanted}.")
        return value

    def whole(
        self, record: str, column: str = "DATA", low: float = 0, high: float = LARGEST
    ) -> int | None:
        value = self.number(record, column, low, high)
        return None if value is None else round(value)


@dataclass(frozen=True)
class Utdf:
    source: str
    sections: dict[str, dict[int, Records]]
    """By name and then by node. The Network section is node 0's."""

    def of(self, section: str, node: int | None) -> Records:
        found = None if node is None else self.sections[section].get(node)
        return found or Records(self.source, False)


def read_utdf(path: str | os.PathLike[str]) -> Utdf:
    """Raises `ScenarioError` for a file that is not UTDF."""
    source = os.fspath(path)
    rows = [row for sheet in read_sheets(source) for row in sheet.rows]
    commas = any(re.fullmatch(r"\d+,\d\d?", cell) for row in rows for cell in row.cells)
    sections: dict[str, dict[int, Records]] = {name: {} for name in SECTIONS}
    section, header = "", list[str]()
    for row in rows:
        if name := re.fullmatch(r"\[(.*)\]", next(filter(None, row.cells))):
            section, header = squash(name[1]), []
        elif {"recordname", "intid"} & {squash(cell) for cell in row.cells[:3]}:
            header = [squash(cell).upper() for cell in row.cells]
        elif section in sections and header:
            _file_row(row, header, sections[section], Records(source, commas))
    if not sections["lanes"]:
        remedy = (
            "In Synchro, write the combined UTDF file. For a count, use `texsim import counts`."
        )
        raise refusal(source, "has no [Lanes] section with a RECORDNAME row and data.", remedy)
    return Utdf(source, sections)


def _file_row(row: Row, header: list[str], nodes: dict[int, Records], empty: Records) -> None:
    cells = {name: cell for name, cell in zip(header, row.cells, strict=False) if name and cell}
    record, label = cells.pop("RECORDNAME", ""), cells.pop("INTID", "")
    if not cells or not (record or label) or record.startswith("#") or label.startswith("#"):
        return
    node = _parse(label, empty.decimal_comma) if "INTID" in header else 0.0
    if node is None or not 0 <= node <= LARGEST:
        if squash(record or label).startswith("total"):
            return
        fault = f"line {row.line}: INTID is {quoted(label)}."
        raise refusal(empty.source, fault, "Give the number of the node.")
    rows = nodes.setdefault(round(node), empty).rows
    if "RECORDNAME" in header:
        found = {record: {column: (text, row.line) for column, text in cells.items()}}
    else:
        found = {column: {"DATA": (text, row.line)} for column, text in cells.items()}
    for name, values in found.items():
        kept = rows.setdefault(squash(name), {})
        for column, (text, line) in values.items():
            before, earlier = kept.setdefault(column, (text, line))
            if before != text:
                fault = f"lines {earlier} and {line} differ on {quoted(name)} at node {node:g}."
                raise refusal(empty.source, fault, "Remove one of them.")


def _parse(word: str, decimal_comma: bool) -> float | None:
    grouping = r"[. ']" if decimal_comma else r"[, ']"
    if re.fullmatch(rf"[-+]?[1-9]\d{{0,2}}({grouping}\d{{3}})+([.,]\d+)?", word):
        word = re.sub(grouping, "", word)
    word = word.replace(",", ".") if decimal_comma else word
    return float(word) if re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", word) else None
