"""Rows of text from a CSV file or a workbook, however it was saved."""

import csv
import datetime
import io
import os
import re
import unicodedata
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache

from texsim.problems import ScenarioError, refusal
from texsim.readers.text import MAX_BYTES, read_text

MAX_UNPACKED = 4 * MAX_BYTES
MAX_CELLS = 10_000_000
_SEPARATORS = ",;\t|"
_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_UNWORKED = re.compile(rb'<c r="\w+"( s="\d+")?><f>[^<]*</f>(<v ?/>|<v></v>)?</c>')
"""A cell with a formula and no value. One whose value is empty text has a type."""


@dataclass(frozen=True, slots=True)
class Row:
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
    if start == _OLD_EXCEL:
        fault = "is an .xls workbook, or one with a password."
        raise refusal(source, fault, "Save it as .xlsx with no password, or as CSV.")
    sheets = _workbook(source, seconds) if start == _ZIP else [_delimited(source)]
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
        cells = [_clean(cell) for cell in raw]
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
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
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


def _workbook(source: str, seconds: bool) -> list[Sheet]:
    try:
        with zipfile.ZipFile(source) as archive:
            if sum(item.file_size for item in archive.infolist()) > MAX_UNPACKED:
                raise _too_large(source)
            parts = map(archive.read, archive.namelist())
            unworked = any(b'<f>"' in part or _UNWORKED.search(part) for part in parts)
        pages = _pages(source, seconds, formulas=False)
        if unworked:
            # A workbook that a program wrote has no values for its formulas, such as ="0015".
            for name, rows in _pages(source, seconds, formulas=True).items():
                for values, formulas in zip(pages[name], rows, strict=False):
                    for column, formula in enumerate(formulas):
                        if re.fullmatch(r'="[^"]*"', formula):
                            values[column] = formula
                        elif formula.startswith("=") and not values[column]:
                            values[column] = "a formula with no saved value"
    except ScenarioError:
        raise
    except Exception:  # A damaged workbook fails in the zip, XML or cell reader, each its own way.
        raise refusal(source, "is not a readable workbook.", "Save it as .xlsx or CSV.") from None
    return [Sheet(name, _rows(enumerate(rows, 1))) for name, rows in pages.items()]


def _pages(source: str, seconds: bool, formulas: bool) -> dict[str, list[list[str]]]:
    import openpyxl

    pages: dict[str, list[list[str]]] = {}
    cells = 0
    # Given an open file, openpyxl does not judge it by its name.
    with open(source, "rb") as file, warnings.catch_warnings(action="ignore"):
        for page in openpyxl.load_workbook(file, read_only=True, data_only=not formulas).worksheets:
            page.reset_dimensions()  # type: ignore[attr-defined, unused-ignore]
            pages[page.title] = []
            for values in page.iter_rows(values_only=True):
                if (cells := cells + len(values) + 1) > MAX_CELLS:
                    raise _too_large(source)
                pages[page.title].append([_as_text(value, seconds) for value in values])
    return pages


def _too_large(source: str) -> ScenarioError:
    return refusal(source, "is too large a workbook.", "Save the sheet you need as CSV.")


def _as_text(value: object, seconds: bool) -> str:
    if seconds and isinstance(value, datetime.time | datetime.datetime | datetime.timedelta):
        return str(value)
    if isinstance(value, datetime.time):
        value = datetime.datetime.combine(datetime.date.min, value) - datetime.datetime.min
    if isinstance(value, datetime.timedelta):
        return "{}:{:02}".format(*divmod(round(value.total_seconds() / 60), 60))
    if isinstance(value, datetime.datetime):
        # Times that were filled down a column drift by fractions of a second.
        value += datetime.timedelta(seconds=0.5)
        return (
            f"{value:%H:%M}"
            if value.year < 1905
            else f"{value:%Y-%m-%d %H:%M}".removesuffix(" 00:00")
        )
    return "" if value is None else str(value)
