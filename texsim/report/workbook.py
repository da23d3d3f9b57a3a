"""What the workbooks share: text that stays text, and the same bytes for the same contents."""

import io
import re
import zipfile
from datetime import datetime
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from openpyxl import Workbook
    from openpyxl.cell.cell import Cell
    from openpyxl.worksheet.worksheet import Worksheet

_NOT_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")
_EPOCH = datetime(2000, 1, 1)
"""Stands for every date in a workbook."""


def put(sheet: "Worksheet", row: int, column: int, value: str | float | None) -> "Cell":
    from openpyxl.cell.cell import Cell

    cell = sheet.cell(row, column)
    assert isinstance(cell, Cell)
    cell.value = _NOT_XML.sub(" ", value) if isinstance(value, str) else value
    if isinstance(value, str):
        cell.data_type = "s"  # Whatever it begins with, it is no formula.
    return cell


def workbook_bytes(book: "Workbook") -> bytes:
    """Each sheet prints one page wide."""
    for sheet in book.worksheets:
        sheet.sheet_view.showGridLines = False
        sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
        assert sheet.sheet_properties.pageSetUpPr is not None
        sheet.sheet_properties.pageSetUpPr.fitToPage = True
    book.properties.creator = "texsim"
    book.save(packed := io.BytesIO())
    fixed = io.BytesIO()
    with zipfile.ZipFile(packed) as old, zipfile.ZipFile(fixed, "w") as new:
        for name in old.namelist():
            entry, content = zipfile.ZipInfo(name, (_EPOCH.year, 1, 1, 0, 0, 0)), old.read(name)
            entry.create_system = 0
            if name == "docProps/core.xml":
                content = re.sub(rb"\d{4}-[\d-]{5}T[\d:]{8}", _EPOCH.isoformat().encode(), content)
            new.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return fixed.getvalue()
