"""The cells of a workbook as text: .xlsx through openpyxl, and .xls and .ods through calamine."""

import datetime
import json
import re
import subprocess
import sys
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import suppress

from texsim.problems import ScenarioError, refusal
from texsim.readers.text import MAX_BYTES

MAX_UNPACKED = 4 * MAX_BYTES
ZIP, OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
"""The first bytes of a workbook."""
CALAMINE_BYTES, CALAMINE_SECONDS = 1 << 30, 60
_UNWORKED = re.compile(rb'<c r="\w+"( s="\d+")?><f>[^<]*</f>(<v ?/>|<v></v>)?</c>')
"""A cell with a formula and no value. One whose value is empty text has a type."""

Pages = dict[str, list[list[str]]]
"""The rows of each sheet, by its name."""
_Values = Iterator[tuple[str, Iterable[Iterable[object]]]]


def read_workbook(source: str, start: bytes, seconds: bool, most_cells: int) -> Pages:
    """`start` is `ZIP` or `OLD_EXCEL`. Raises `ScenarioError` unless the workbook can be read."""
    try:
        if start == ZIP:
            with zipfile.ZipFile(source) as archive:
                if sum(item.file_size for item in archive.infolist()) > MAX_UNPACKED:
                    raise _too_large(source)
                if not {"content.xml", "xl/workbook.bin"} & set(archive.namelist()):
                    return _xlsx(source, archive, seconds, most_cells)
        return _in_another_process(source, seconds, most_cells)
    except ScenarioError:
        raise
    except Exception:  # A damaged workbook fails in the zip, XML or cell reader, each its own way.
        remedy = "Save it again with no password, or save it as CSV."
        raise refusal(source, "is not a readable workbook.", remedy) from None


def _xlsx(source: str, archive: zipfile.ZipFile, seconds: bool, most_cells: int) -> Pages:
    pages = _pages(source, _openpyxl(source, formulas=False), seconds, most_cells)
    parts = map(archive.read, archive.namelist())
    if any(b'<f>"' in part or _UNWORKED.search(part) for part in parts):
        # A workbook that a program wrote has no values for its formulas, such as ="0015".
        written = _pages(source, _openpyxl(source, formulas=True), seconds, most_cells)
        for name, rows in written.items():
            for values, formulas in zip(pages[name], rows, strict=False):
                for column, formula in enumerate(formulas):
                    if re.fullmatch(r'="[^"]*"', formula):
                        values[column] = formula
                    elif formula.startswith("=") and not values[column]:
                        values[column] = "a formula with no saved value"
    return pages


def _openpyxl(source: str, formulas: bool) -> _Values:
    import openpyxl

    # Given an open file, openpyxl does not judge it by its name.
    with open(source, "rb") as file, warnings.catch_warnings(action="ignore"):
        for page in openpyxl.load_workbook(file, read_only=True, data_only=not formulas).worksheets:
            page.reset_dimensions()  # type: ignore[attr-defined, unused-ignore]
            yield page.title, page.iter_rows(values_only=True)


def _in_another_process(source: str, seconds: bool, most_cells: int) -> Pages:
    """calamine allocates whatever size a damaged file claims, and aborts if it cannot."""
    arguments = json.dumps([sys.path, source, seconds, most_cells])
    program = (
        "import json, sys; path, *rest = json.load(sys.stdin); sys.path[:] = path; "
        f"from {__name__} import _print_pages; _print_pages(*rest)"
    )
    done = subprocess.run(
        [sys.executable, "-P", "-c", program],
        input=arguments.encode(),
        capture_output=True,
        timeout=CALAMINE_SECONDS,
        check=True,
    )
    pages: Pages | None = json.loads(done.stdout)
    if pages is None:
        raise _too_large(source)
    return pages


def _print_pages(source: str, seconds: bool, most_cells: int) -> None:
    with suppress(ImportError, ValueError, OSError):  # Not every system has these limits.
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (CALAMINE_BYTES, CALAMINE_BYTES))
    try:
        print(json.dumps(_pages(source, _calamine(source, most_cells), seconds, most_cells)))
    except ScenarioError:
        print("null")


def _calamine(source: str, most_cells: int) -> _Values:
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    with open(source, "rb") as file:
        book = CalamineWorkbook.from_filelike(file)
    for index, about in enumerate(book.sheets_metadata):
        if about.typ == SheetTypeEnum.WorkSheet:
            page = book.get_sheet_by_index(index)
            last_row, last_column = page.end or (0, 0)
            if last_row * last_column > most_cells:
                raise _too_large(source)
            yield about.name, page.to_python(skip_empty_area=False)


def _pages(source: str, sheets: _Values, seconds: bool, most_cells: int) -> Pages:
    pages: Pages = {}
    cells = 0
    for name, rows in sheets:
        pages[name] = []
        for values in rows:
            pages[name].append(row := [_as_text(value, seconds) for value in values])
            if (cells := cells + len(row) + 1) > most_cells:
                raise _too_large(source)
    return pages


def _too_large(source: str) -> ScenarioError:
    return refusal(source, "is too large a workbook.", "Save the sheet you need as CSV.")


def _as_text(value: object, seconds: bool) -> str:
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return str(int(value))  # .xls and .ods store every number as a float.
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
