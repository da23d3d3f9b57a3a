"""Turning a table whose times run across into one with a row for each figure."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import takewhile

from texsim.formats.counts import words
from texsim.formats.counts.clock import period_in, stamp_in
from texsim.readers.sheets import Row, Sheet

MOST_LABELS = 8
"""Columns before the first time."""
TITLE_ROWS = 200
"""How far down a sheet its first row of times is looked for."""


def with_times_down(sheet: Sheet) -> Sheet:
    """Each new row keeps the line of the row that it came from."""
    if not any(map(_first_time, sheet.rows[:TITLE_ROWS])):
        return sheet
    rows: list[Row] = []
    at = 0
    while at < len(sheet.rows):
        top = sheet.rows[at]
        at += 1
        # A second row of times gives the ends of the intervals.
        first = _first_time(top)
        below = at + (
            first is not None and at < len(sheet.rows) and bool(_first_time(sheet.rows[at]))
        )
        following = (sheet.rows[n] for n in range(below, len(sheet.rows)))
        body = list(takewhile(lambda row: not _first_time(row), following)) if first else []
        if first and any(_names_a_turn(row.cells[:first]) for row in body[:3]):
            rows += _unfolded(top, body, first, rows[-1:])
            at = below + len(body)
        else:
            rows.append(top)
    return Sheet(sheet.name, tuple(rows))


def _is_time(cell: str) -> bool:
    stamp = stamp_in(cell)
    return bool(stamp and stamp.minute is not None and len(cell) > 2) or bool(period_in(cell))


def _names_a_turn(cells: Sequence[str]) -> bool:
    return any(words.classed_turn_in(cell) or words.movement_in(cell) for cell in cells)


def _first_time(row: Row) -> int | None:
    """The first column of a row that ends in times, and perhaps in their totals."""
    first = next((n for n, cell in enumerate(row.cells[:MOST_LABELS]) if _is_time(cell)), None)
    if not first or _names_a_turn(row.cells[:first]) or any(map(words.is_sum, row.cells[:first])):
        return None
    rest = [cell for cell in row.cells[first:] if cell and not words.is_sum(cell)]
    labelled = any(words.direction_in(c) or words.is_no_movement(c) for c in row.cells[:first] if c)
    if labelled and all(map(str.isdigit, rest)):
        return None  # Figures such as 100 and 115.
    if rest[3:] and rest[-1].isalpha():
        rest.pop()  # Such as "Remarks".
    return first if len(set(rest)) == len(rest) > 1 and all(map(_is_time, rest)) else None


def _meaning(cell: str) -> str:
    if _names_a_turn([cell]):
        return "Movement"
    return "Direction" if words.direction_among(cell) else "Class" if words.is_class(cell) else ""


def _direction_among(cells: Sequence[str]) -> str:
    return next(filter(words.direction_among, cells), "")


def _unfolded(top: Row, body: list[Row], first: int, above: list[Row]) -> Iterator[Row]:
    headings = []
    for index, label in enumerate(top.cells[:first]):
        cells = [cell for row in body if (cell := row.cell(index)) and not words.is_sum(cell)]
        meaning = next((name for name, _ in Counter(map(_meaning, cells)).most_common(1)), "")
        own = meaning == "Direction" and words.role_of(label) in ("direction", "exit")
        headings.append(label if own or not meaning else meaning)
    # With no column of directions, they are in the corner or in titles.
    titled = not any(words.role_of(heading) == "direction" for heading in headings)
    way = _direction_among(top.cells[:first]) or _direction_among(
        [c for r in above for c in r.cells]
    )
    yield Row(top.line, (*headings, *["Direction"] * titled, "Time", "Count"))
    labels = [""] * first
    for row in body:
        if len(row.cells) <= first:
            way = _direction_among(row.cells) or way
            yield row
            continue
        # A label that is written once holds for the rows below it.
        start = next((n for n in range(first) if row.cells[n]), first)
        labels = [*labels[:start], *row.cells[start:first]]
        for index, time in enumerate(top.cells):
            if index >= first and (_is_time(time) or words.is_sum(time)):
                yield Row(row.line, (*labels, *[way] * titled, time, row.cell(index) or "0"))
