"""Rows of text from a CSV file or a workbook, however it was saved."""

import csv
import os
import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from texsim.problems import refusal
from texsim.readers.text import MAX_BYTES, read_text
from texsim.readers.workbooks import OLD_EXCEL, ZIP, read_workbook

MAX_CELLS = 10_000_000
_SEPARATORS = ",;\t|"


class Row(NamedTuple):
    line: int
    cells: tuple[str, ...]
    """Trimmed, and never all blank."""

    def cell(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""


@dataclass(frozen=True)
class Sheet:
    name: str
    """Empty for a text file."""
    rows: tuple[Row, ...]

    def place(self, row: Row) -> str:
        return f'sheet "{self.name}", row {row.line}' if self.name else f"line {row.line}"


def read_sheets(path: str | os.PathLike[str], *, seconds: bool = False) -> list[Sheet]:
    """Raises `ScenarioError` for a file that holds no table.

    A workbook's times are cut to the minute, unless their `seconds` are wanted.
    """
    source, start = os.fspath(path), b""
    if os.path.isfile(source) and os.access(source, os.R_OK):
        with open(source, "rb") as file:
            start = file.read(4)
    if start not in (ZIP, OLD_EXCEL):
        sheets = [_delimited(source)]
    elif os.path.getsize(source) > MAX_BYTES:
        raise refusal(source, f"is larger than {MAX_BYTES:,} bytes.", "Save the sheet you need.")
    else:
        pages = read_workbook(source, start, seconds, MAX_CELLS)
        sheets = [Sheet(name, _rows(enumerate(rows, 1))) for name, rows in pages.items()]
    if not any(sheet.rows for sheet in sheets):
        raise refusal(source, "is empty.", "Check the name of the file.")
    return sheets


def squash(heading: str) -> str:
    """A heading without its case, spaces and punctuation."""
    return re.sub(r"[\W_]+", "", heading.casefold())


def quoted(text: str) -> str:
    """A cell as a message may show it."""
    return '"' + "".join(c if c.isprintable() else " " for c in text[:60]) + '"'


def _rows(numbered: Iterable[tuple[int, Iterable[str]]]) -> tuple[Row, ...]:
    rows = []
    for line, raw in numbered:
        cells = list(map(_clean, raw))
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            rows.append(Row(line, tuple(cells)))
    return tuple(rows)


@lru_cache(maxsize=4096)  # Cells repeat, so this also lets rows share their strings.
def _clean(cell: str) -> str:
    if not cell.isascii():
        cell = re.sub("[\ufeff\u200b]", "", unicodedata.normalize("NFKC", cell))
        cell = re.sub("[\u2010-\u2015\u2212]", "-", cell)
    # Spreadsheets keep leading zeros with ="0015" or '0015.
    return " ".join(cell.split()).lstrip("='").strip('"').strip()


def _delimited(source: str) -> Sheet:
    text = read_text(source)
    if re.match(r"(?i)\s*<(\?xml|!doctype|html|table)", text):
        fault = "is a web page or XML, whatever its name says."
        raise refusal(source, fault, "Open it in a spreadsheet, and save it as .xlsx or CSV.")
    if hint := re.match(r'"?sep=([^\w" \n])"?\n', text, re.IGNORECASE):
        separator, text = hint[1], text[hint.end() - 1 :]
    else:
        # Decimal commas can be many, but they never outnumber the separators beside them.
        sample = re.sub(r'"[^"\n]*"', "", text)
        separator = max(reversed(_SEPARATORS), key=sample.count)
    if text.count(separator) + text.count("\n") > MAX_CELLS:
        raise refusal(source, f"has over {MAX_CELLS:,} cells.", "Save only the rows you need.")
    return Sheet("", _rows(_records(source, text, separator)))


def _records(source: str, text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    # A StringIO would hold four bytes for each character.
    lines = (found[0] for found in re.finditer(r".*\n|.+", text))
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            # An unclosed quote swallows the rows that follow it.
            if reader.line_num > line and any(
                "\n" in cell and cell.count(separator) > 5 for cell in cells
            ):
                raise csv.Error("a quotation mark is not closed")
            yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        raise refusal(source, f"line {line}: {error}.", "Check its quotation marks.") from None
