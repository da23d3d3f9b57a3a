"""Finding the tables of a sheet, each with what its titles say of it."""

import re
from dataclasses import dataclass, field, replace

from texsim.formats.counts import words
from texsim.formats.counts.clock import Stamp, date_among, stamp_in
from texsim.formats.counts.headings import (
    ROWS_ABOVE,
    Heading,
    heading_at,
    with_classes,
    with_heavy_counted,
    with_strange_classes,
)
from texsim.problems import refusal
from texsim.readers.sheets import Row, Sheet, quoted, squash

WIDEST = 500
"""Columns."""
_SITE_LABELS = ("intersection", "site", "location", "studyname")


@dataclass
class Table:
    sheet: Sheet
    heading: Heading
    site: str
    date: str
    title: str
    """The class that its titles name, or else the last title since the table before it."""
    afternoon: bool = False
    """Whether its titles say so."""
    rows: list[tuple[Row, Stamp]] = field(default_factory=list)
    passed_over: list[Row] = field(default_factory=list)
    """Those with figures but no time."""


def tables_in(source: str, sheet: Sheet) -> list[Table]:
    """Raises `ScenarioError` for a row of figures whose time cannot be read."""
    tables: list[Table] = []
    table, above = None, list[Row]()
    site = date = ""
    serial = any(re.fullmatch(r"0[.,]\d{4,}", c) for row in sheet.rows for c in row.cells[:3])
    for row in sheet.rows:
        if len(row.cells) > WIDEST:
            fault = f"{sheet.place(row)} has more than {WIDEST:,} columns."
            raise refusal(source, fault, "Check the name of the file.")
        if table and (stamp := _stamp(table, row, serial)):
            if above:
                site, date = _site_in(above) or site, _date_in(above) or date
                title = _class_in(
                    [each for each in above if not any(map(words.is_sum, each.cells))]
                )
                if title or (site, date) != (table.site, table.date):
                    tables.append(table := Table(sheet, table.heading, site, date, title))
            above.clear()
            if not any(words.is_sum(row.cell(n)) for n in _labels(table.heading)):
                table.rows.append((row, stamp))
        elif table and not table.rows and (finer := with_classes(table.heading, row)):
            table.heading = finer
        elif heading := heading_at(row, above[-ROWS_ABOVE:]) or _bare_turns(sheet, table, row):
            titles = [each for each in above if each not in heading.rows]
            site, date = _site_in(titles) or site, _date_in(titles) or date
            title = _class_in(titles) or _title_in(titles)
            tables.append(table := Table(sheet, heading, site, date, title, _says_pm(titles)))
            above.clear()
        else:
            if table:
                _pass_over(source, table, row)
            above.append(row)
    for table in tables:
        rows = [row for row, _ in table.rows]
        table.heading = with_heavy_counted(with_strange_classes(table.heading, rows), rows)
    return [table for table in tables if table.rows]


def _bare_turns(sheet: Sheet, table: Table | None, row: Row) -> Heading | None:
    """Turns with no directions above them take the last table's, or the name of the sheet."""
    return heading_at(row, table.heading.rows[:-1] if table else [Row(0, (sheet.name,))])


def _labels(heading: Heading) -> list[int]:
    """The columns in which the word "Total" marks a row that repeats others."""
    marks = [heading.roles.get(role) for role in ("date", "direction", "turn", "exit")]
    spare = (n for n in range(heading.columns[0].index) if n not in heading.roles.values())
    return [n for n in marks if n is not None] + [n for n in spare if n not in heading.left_out]


def _time_columns(heading: Heading) -> list[int]:
    roles = heading.roles
    if named := [roles[role] for role in ("time", "end") if role in roles]:
        return named[:1]
    spare = (n for n in range(heading.columns[0].index) if n not in roles.values())
    return [*([roles["date"]] if "date" in roles else []), *spare]


def _stamp(table: Table, row: Row, serial: bool) -> Stamp | None:
    """The row's time, with the date from whichever cell has it. None for a row with no time."""
    heading, columns = table.heading, _time_columns(table.heading)
    half = next((c for n in heading.left_out if (c := row.cell(n)).casefold() in ("am", "pm")), "")
    found = {n: stamp for n in columns if (stamp := stamp_in(row.cell(n), serial))}
    found |= {n: stamp for n in found if half and (stamp := stamp_in(f"{row.cell(n)} {half}"))}
    found = _hour_and_minute(heading, row) or found
    timed = {n: stamp for n, stamp in found.items() if stamp.minute is not None}
    if not any(row.cell(column.index) for column in heading.columns):
        # A time alone is an interval with no traffic. After a label, it is part of a title.
        if not timed or (
            row.cells[0][:1].isalpha() and not {0} & {*timed, heading.roles.get("site")}
        ):
            return None
    elif not any(row.cell(n) for n in columns) and table.rows and _names_a_movement(heading, row):
        return table.rows[-1][1]  # The time is written once for all of its rows.
    # Spreadsheets write midnight as the date alone.
    timed = timed or found
    if not timed:
        return None
    time = timed[max(timed, key=lambda n: (":" in row.cell(n), not timed[n].date))]
    dated = stamp_in(row.cell(heading.roles.get("date")), serial)
    date = next((each.date for each in (time, dated, *found.values()) if each and each.date), "")
    if date == time.date and time.minute is not None:
        return time
    return replace(time, date=date, minute=time.minute or 0)


def _hour_and_minute(heading: Heading, row: Row) -> dict[int, Stamp]:
    """The time, if it is in two columns."""
    units = {label.casefold().rstrip("s"): n for n, label in heading.left_out.items()}
    hour, minute = units.get("hour", units.get("hr")), units.get("minute", units.get("min"))
    if hour is None or minute is None:
        return {}
    stamp = stamp_in(f"{row.cell(hour)}:{row.cell(minute):0>2}")
    return {hour: stamp} if stamp else {}


def _names_a_movement(heading: Heading, row: Row) -> bool:
    turn = row.cell(heading.roles.get("turn"))
    direction = row.cell(heading.roles.get("direction"))
    return bool(words.turn_in(turn) or words.movement_in(turn) or words.direction_in(direction))


def _pass_over(source: str, table: Table, row: Row) -> None:
    """A row with no time is a title or a sum, unless it has figures that nothing explains."""
    figures = sum(row.cell(column.index).isdigit() for column in table.heading.columns)
    if figures < min(2, len(table.heading.columns)) or any(map(words.is_sum, row.cells)):
        return
    for cell in (row.cell(index) for index in _time_columns(table.heading)):
        if re.search(r"(?i)hour|hr|peak", cell) or words.kind_of(cell) or words.direction_in(cell):
            return
        if cell[:1].isdigit():
            fault = f"{table.sheet.place(row)}: {quoted(cell)} is not a time."
            raise refusal(source, fault, "Write it as 16:15, 4:15 PM or 2024-05-02 16:15.")
    table.passed_over.append(row)


def _pairs(rows: list[Row]) -> list[tuple[str, str]]:
    """Labels and their values, from "Site: Elm" in one cell or in two."""
    pairs = []
    for row in rows:
        cells = [cell for cell in row.cells if cell]
        for cell, following in zip(cells, [*cells[1:], ""], strict=True):
            label, value, *_ = *re.split(r":(?!\d\d)|(?<!\d):", cell, maxsplit=1), ""
            pairs.append((squash(label), value.strip() or following.lstrip(": ")))
    return pairs


def _site_in(rows: list[Row]) -> str:
    values = {label: value for label, value in _pairs(rows) if value and "peakh" not in label}
    named = (value for label, value in values.items() if words.role_of(label) == "site")
    return next((values[label] for label in _SITE_LABELS if label in values), next(named, ""))


def _date_in(rows: list[Row]) -> str:
    pairs = _pairs(rows)
    labelled = (stamp_in(value) for label, value in pairs if words.role_of(label) == "date")
    if date := next((stamp.date for stamp in labelled if stamp and stamp.date), ""):
        return date
    own = (
        row for row in rows if not re.search("(?i)print|export|generat|creat", " ".join(row.cells))
    )
    return next((date for row in own for cell in row.cells if (date := date_among(cell))), "")


def _class_in(rows: list[Row]) -> str:
    for row in reversed(rows):
        cells = list(dict.fromkeys(filter(None, row.cells)))
        if any(map(str.isdigit, cells)) and words.is_sum(cells[0]):
            continue
        if len(cells) == 1 and words.is_class(tail := re.split(" - |: ", cells[0])[-1]):
            return tail
        labelled = len(cells) > 1 and words.role_of(cells[0]) == "class"
        if len(cells) <= 2 + labelled and (labelled or words.is_class(cells[0])):
            return cells[labelled]
    return ""


def _says_pm(rows: list[Row]) -> bool:
    """As "PM Peak Period" does, but not the time at which a report was printed."""
    untimed = (" ".join(row.cells) for row in rows if not re.search(r"\d:\d", "".join(row.cells)))
    halves = re.findall(r"\b(am|pm|afternoon|evening)\b", " ".join(untimed).casefold())
    return bool(halves) and "am" not in halves


def _title_in(rows: list[Row]) -> str:
    lone = (set(row.cells) - {""} for row in reversed(rows))
    return next((cells.pop() for cells in lone if len(cells) == 1), "")
