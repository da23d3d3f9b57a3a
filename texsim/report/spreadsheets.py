"""The table of one design or several, as CSV and as a formatted workbook."""

import csv
import io
from collections.abc import Sequence
from typing import TYPE_CHECKING

from texsim.files import not_a_formula
from texsim.report.movement_table import (
    Column,
    DesignTable,
    Line,
    Row,
    columns_of,
    exceeds_storage,
    notes_on,
    side_by_side,
)
from texsim.report.workbook import put, workbook_bytes

if TYPE_CHECKING:
    from openpyxl.worksheet.worksheet import Worksheet

_SHADES = {"D": "FBE191", "E": "F9B37C", "F": "F08A8F"}
_GREY, _ALARM = "F1F4F7", "B3202A"
_HEADING_ROW = 5
_NAME_WIDTH, _COLUMN_WIDTH = 15, 9


def table_csv(tables: Sequence[DesignTable], units: str) -> bytes:
    """With a byte-order mark, without which Excel misreads names that are not ASCII."""
    columns, text = columns_of(tables, units), io.StringIO()
    names = [f"{table['design']}: " * (len(tables) > 1) for table in tables]
    titles = [each.title + f" ({each.unit})" * bool(each.unit) for each in columns]
    writer = csv.writer(text, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow(["Movement", *(not_a_formula(a + b) for a in names for b in titles)])
    for line in side_by_side(tables):
        values = (_value(row, column) for row in line.rows for column in columns)
        writer.writerow([not_a_formula(line.name), *values])
    return text.getvalue().encode("utf-8-sig", errors="replace")


def _value(row: Row | None, column: Column) -> str | float | None:
    value: str | float | None = row[column.key] if row else None
    if value is None or isinstance(value, str):
        return value
    return round(value, column.decimals) if column.decimals else round(value)


def table_xlsx(title: str, about: str, tables: Sequence[DesignTable], units: str) -> bytes:
    # Imported here, since it is slow to load and only the files need it.
    from openpyxl import Workbook
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book, columns = Workbook(), columns_of(tables, units)
    sheet = book.worksheets[0]
    sheet.title = "Results"
    put(sheet, 1, 1, title).font = Font(bold=True, size=14)
    put(sheet, 2, 1, about)
    _headings(sheet, tables, columns)
    lines = side_by_side(tables)
    for number, line in enumerate(lines, start=_HEADING_ROW + 1):
        _line(sheet, number, line, columns)
    notes = [*notes_on(columns), "Red marks a queue that exceeds its storage, or a v/c above 1."]
    notes += [f"{table['design']}: {each}" for table in tables for each in table["warnings"]]
    width = 1 + len(tables) * len(columns)
    _notes(sheet, _HEADING_ROW + len(lines) + 2, notes, width)
    for index in range(1, width + 1):
        size = _NAME_WIDTH if index == 1 else _COLUMN_WIDTH
        sheet.column_dimensions[get_column_letter(index)].width = size
    sheet.freeze_panes = f"B{_HEADING_ROW + 1}"
    return workbook_bytes(book)


def _headings(sheet: "Worksheet", tables: Sequence[DesignTable], columns: list[Column]) -> None:
    from openpyxl.styles import Alignment, Border, Font, Side

    titles = ["Movement", *[f"{c.title}\n{c.unit}".strip() for c in columns] * len(tables)]
    for index, title in enumerate(titles, start=1):
        cell = put(sheet, _HEADING_ROW, index, None)
        cell.value, cell.font = title, Font(bold=True)
        cell.alignment = Alignment("center" if index > 1 else "left", "top", wrap_text=True)
        cell.border = Border(bottom=Side("medium"))
    sheet.row_dimensions[_HEADING_ROW].height = 46
    for index, table in enumerate(tables if len(tables) > 1 and columns else ()):
        first, row = 2 + index * len(columns), _HEADING_ROW - 1
        cell = put(sheet, row, first, table["design"])
        cell.font, cell.alignment = Font(bold=True), Alignment("center")
        cell.border = Border(left=Side("thin"), bottom=Side("thin"))
        sheet.merge_cells(None, row, first, row, first + len(columns) - 1)


def _line(sheet: "Worksheet", number: int, line: Line, columns: list[Column]) -> None:
    from openpyxl.styles import Alignment, Border, Font, PatternFill, Side

    sums_up = line.kind != "movement"
    grey = PatternFill("solid", fgColor=_GREY) if sums_up else PatternFill()
    name = put(sheet, number, 1, line.name)
    name.font, name.fill, name.alignment = Font(bold=sums_up), grey, Alignment(indent=not sums_up)
    cells = ((row, column) for row in line.rows for column in columns)
    for index, (row, column) in enumerate(cells, start=2):
        cell = put(sheet, number, index, value := _value(row, column))
        is_over = column.key.endswith("v_c") and isinstance(value, float) and value > 1.0
        is_over |= column.key == "back_of_queue_95" and bool(row and exceeds_storage(row))
        cell.font = Font(bold=sums_up or is_over, color=_ALARM if is_over else None)
        cell.fill = PatternFill("solid", fgColor=_SHADES[str(value)]) if value in _SHADES else grey
        cell.alignment = Alignment("center" if isinstance(value, str) else "right")
        bound = '">"' * bool(row and row["lower_bound"] and column.key == "control_delay")
        cell.number_format = f"{bound}#,##0.{'0' * column.decimals}".rstrip(".")
        cell.border = Border(left=Side("thin") if column is columns[0] else None)


def _notes(sheet: "Worksheet", first: int, notes: list[str], width: int) -> None:
    from openpyxl.styles import Alignment, Font

    letters = _NAME_WIDTH + _COLUMN_WIDTH * (width - 1)
    for row, note in enumerate(notes, start=first):
        cell = put(sheet, row, 1, note)
        cell.font, cell.alignment = Font(size=9), Alignment(vertical="top", wrap_text=True)
        sheet.merge_cells(None, row, 1, row, width)
        sheet.row_dimensions[row].height = 13 * (1 + len(note) // letters)
