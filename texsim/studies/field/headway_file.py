"""Observed headways, or the times of arrival that give them, from a CSV file or a workbook."""

import os
import re
from itertools import pairwise

from texsim.problems import listed, refusal
from texsim.readers.sheets import Row, Sheet, quoted, read_sheets, squash
from texsim.studies.field.cells import (
    is_blank,
    is_comment,
    is_total,
    number_in,
    split_heading,
    unit_named,
)

DAY = 86400.0
_HEADWAYS = re.compile(
    r"(observed|measured|time|vehicle)?(headways?|gaps?|interarrival(times?)?)|h"
)
_TIMES = re.compile(
    r"(arrival|passage|clock|date)?(times?|timestamps?)|arriv(al|als|ed)|timeofarrival|t"
)
_TALLIES = re.compile(r"frequency|freq|counts?|observed(frequency)?|numberof.*")
_STATISTICS = re.compile(
    r"avg|median|mode|(min|max)(imum)?|range|count|n|sd|st(d|andard)?dev(iation)?|std|var(iance)?"
)
_CLOCK = re.compile(r"(?:\S+[ t])??(?:(\d\d?):)?(\d+):(\d\d(?:[.,]\d+)?) ?(?:([ap])\.?m\.?|z)?")
_SECONDS = {"": 1.0, "s": 1.0, "ms": 0.001, "min": 60.0}


def read_headways(path: str | os.PathLike[str], column: str | None, times: bool) -> list[float]:
    """In s. `column` is a heading, or a number from 1. Its heading can show that it has `times`."""
    source = os.fspath(path)
    sheets = [
        sheet for sheet in read_sheets(source, seconds=True) if any(map(_has_numbers, sheet.rows))
    ]
    if len(sheets) != 1:
        fault = "has no numbers." if not sheets else "has numbers on several sheets."
        raise refusal(source, fault, "Give one sheet, with a column of headways in seconds.")
    (sheet,) = sheets
    rows = [row for row in sheet.rows if not is_comment(row.cells[0])]
    head, body = _heading_and_body(rows, column)
    index = _column(source, head, body, column)
    words, written = split_heading(head[index] if index < len(head) else "")
    unit = unit_named(written) or ""
    if unit not in _SECONDS:
        raise refusal(source, f"its column is in {quoted(written)}.", "Give it in seconds.")
    values = [(row, _seconds(source, sheet, row, row.cell(index), unit)) for row in body]
    if times or _TIMES.fullmatch(squash(words)):
        return _between(source, sheet, values, clock=any(":" in row.cell(index) for row in body))
    seconds = [value for _, value in values if value is not None]
    named = _HEADWAYS.fullmatch(squash(words))
    if len(seconds) > 5 and all(a < b for a, b in pairwise(seconds)) and not named:
        remedy = 'Add --times if they are times of arrival, or else the heading "headway".'
        raise refusal(source, "its numbers only rise.", remedy)
    return seconds


def _has_numbers(row: Row) -> bool:
    return any(number_in(cell) or _CLOCK.fullmatch(cell.casefold()) for cell in row.cells)


def _heading_and_body(rows: list[Row], column: str | None) -> tuple[tuple[str, ...], list[Row]]:
    def is_heading(row: Row) -> bool:
        names = [squash(split_heading(cell)[0]) for cell in row.cells]
        known = any(_HEADWAYS.fullmatch(name) or _TIMES.fullmatch(name) for name in names)
        return not _has_numbers(row) and (known or squash(column or "-") in filter(None, names))

    first = next((k for k, row in enumerate(rows) if _has_numbers(row)), len(rows))
    named = [k for k, row in enumerate(rows[:50]) if is_heading(row)]
    # A title can say "Headways" too; the heading is the last such row above the numbers.
    at = max((k for k in named if k < first), default=named[0] if named else first - 1)
    head = rows[at].cells if at >= 0 else ()
    body = [row for row in rows[at + 1 :] if row.cells != head]
    body = [
        r for r in body if not (is_total(r.cells[0]) or _STATISTICS.fullmatch(squash(r.cells[0])))
    ]
    if len(body) == 1 and len(head) <= 1:
        return head, [Row(body[0].line, (cell,)) for text in body[0].cells for cell in text.split()]
    halves = all(len(row.cells) <= 2 and "".join(row.cells).isdigit() for row in body)
    if len(head) == 1 and at in named and halves:
        # In a file of one column, decimal commas look like separators.
        body = [Row(row.line, (".".join(row.cells),)) for row in body]
    return head, body


def _column(source: str, head: tuple[str, ...], body: list[Row], column: str | None) -> int:
    names = [squash(split_heading(cell)[0]) for cell in head]
    width = max((len(row.cells) for row in body), default=1)
    if len(head) > 1 and any("".join(row.cells[len(head) :]).isdigit() for row in body):
        fault = "some rows have more cells than there are headings."
        raise refusal(source, fault, "Write numbers with a decimal point, or save with semicolons.")
    if column is not None:
        found = [k for k, cell in enumerate(head) if squash(column) in (squash(cell), names[k])]
        found = found or [k for k in range(width) if column.strip() == str(k + 1)]
    elif any(map(_TALLIES.fullmatch, names)):
        remedy = "List each headway on a row of its own; if they are, name their --column."
        raise refusal(source, "it looks like a table of frequencies.", remedy)
    else:
        found = [k for k, name in enumerate(names) if _HEADWAYS.fullmatch(name)]
        found = found or [k for k, name in enumerate(names) if _TIMES.fullmatch(name)]
        found = found or [k for k in range(width) if any(row.cell(k) for row in body)]
    if len(found) != 1:
        fault = f"has no column {quoted(column)}." if column else "has several columns."
        choices = listed(map(quoted, head[:12])) if head[1:] else f"a number from 1 to {width}"
        remedy = f"Give --column with {choices}."
        if not head[1:] and width == 2:
            remedy += ' If it has decimal commas, put the heading "headway" above them.'
        raise refusal(source, fault, remedy)
    return found[0]


def _seconds(source: str, sheet: Sheet, row: Row, cell: str, unit: str) -> float | None:
    if is_blank(cell):
        return None
    if clock := _CLOCK.fullmatch(cell.casefold()):
        hours = int(clock[1] or 0)
        hours = hours % 12 + 12 * (clock[4] == "p") if clock[4] else hours
        return 3600.0 * hours + 60.0 * int(clock[2]) + float(clock[3].replace(",", "."))
    number = number_in(cell)
    if number is None or number[0] < 0 or number[1] not in _SECONDS:
        fault = f"{sheet.place(row)}: {quoted(cell)} is not a time."
        raise refusal(source, fault, "Write seconds, 0 or more, or leave the cell empty.")
    return number[0] * _SECONDS[number[1] or unit]


def _between(
    source: str, sheet: Sheet, times: list[tuple[Row, float | None]], clock: bool
) -> list[float]:
    headways = []
    for (_, earlier), (row, later) in pairwise(times):
        if earlier is None or later is None:
            continue  # Across a missing time lie two headways, and neither is known.
        past_midnight = clock and earlier - later > DAY * 0.9
        if later < earlier and not past_midnight:
            fault = f"{sheet.place(row)}: the time is before the one above it."
            remedy = 'Sort the times; or, if they are headways, give them the heading "headway".'
            raise refusal(source, fault, remedy)
        headways.append(round(later - earlier + DAY * past_midnight, 6))
    return headways
