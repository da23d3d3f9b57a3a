"""A timing sheet as a page to print, a workbook or a CSV file."""

import csv
import io
from collections.abc import Callable

from texsim.files import not_a_formula
from texsim.report.html.markup import row, section, table, tag
from texsim.report.html.standalone import standalone_page
from texsim.report.timing_sheet.blocks import Block, Cell
from texsim.report.workbook import put, workbook_bytes

SUBTITLE = "Signal timing sheet"
SIGN_OFF = ("Prepared by", "Checked by", "Entered by", "Date")
_STYLE = """
.sheet :is(td, thead th + th) { text-align: center; border-left: 1px solid #e3e7ec; }
.sheet tbody th { font-weight: 400; white-space: nowrap; }
.sheet tbody tr:nth-child(even) { background: #f6f8fa; }
.sign-off { display: flex; gap: 2em; margin-top: 4em; break-inside: avoid; }
.sign-off p { flex: 1; border-top: 1px solid; font-size: 0.85em; }
"""


def _text(cell: Cell) -> str:
    return cell or "" if cell is None or isinstance(cell, str) else f"{cell:g}"


def as_page(title: str, blocks: list[Block]) -> bytes:
    parts = [tag("header", tag("h1", title), tag("p", SUBTITLE))]
    for name, (head, *body) in blocks:
        rows = [row(*map(_text, cells)) for cells in body]
        parts.append(section(name, table(list(map(_text, head)), rows, "sheet")))
    parts.append(tag("div.sign-off", [tag("p", each) for each in SIGN_OFF]))
    return standalone_page(title, "timing sheet", parts, _STYLE).encode(errors="replace")


def as_csv(title: str, blocks: list[Block]) -> bytes:
    rows: list[list[Cell]] = [[title], [SUBTITLE]]
    for name, own in blocks:
        rows += [[], [name], *own]
    text = io.StringIO()
    csv.writer(text, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC).writerows(
        [not_a_formula(cell) if isinstance(cell, str) else cell for cell in each] for each in rows
    )
    return text.getvalue().encode("utf-8-sig", errors="replace")


def as_workbook(title: str, blocks: list[Block]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.styles import Alignment, Border, Font, Side
    from openpyxl.utils import get_column_letter

    book, rule = Workbook(), Side("thin", color="AAB2BC")
    sheet = book.worksheets[0]
    sheet.title = "Timing"
    put(sheet, 1, 1, title).font = Font(bold=True, size=14)
    put(sheet, 2, 1, SUBTITLE)
    for name, rows in blocks:
        top = sheet.max_row + 2
        put(sheet, top, 1, name).font = Font(bold=True, size=12)
        for line, cells in enumerate(rows, start=top + 1):
            for column, value in enumerate(cells, start=1):
                cell = put(sheet, line, column, value)
                cell.font, cell.border = Font(bold=line == top + 1), Border(rule, rule, rule, rule)
                cell.alignment = Alignment("center" if column > 1 else "left", wrap_text=True)
    for column in range(1, sheet.max_column + 1):
        sheet.column_dimensions[get_column_letter(column)].width = 24 if column == 1 else 14
    return workbook_bytes(book)


FORMS: dict[str, Callable[[str, list[Block]], bytes]] = {
    ".html": as_page,
    ".htm": as_page,
    ".xlsx": as_workbook,
    ".csv": as_csv,
}
"""By the ending of the file's name."""
