"""Finding the tables of a sheet, each with what its titles say of it."""

import re
from collections import Counter
from dataclasses import dataclass, field

from texsim.formats.counts import titles, words
from texsim.formats.counts.clock import Stamp, period_in, stamp_in
from texsim.formats.counts.headings import (
    ROWS_ABOVE,
    Heading,
    heading_at,
    with_classes,
    with_heavy_counted,
    with_roles_by_content,
    with_strange_classes,
)
from texsim.formats.counts.row_times import Dated, RowTimes
from texsim.problems import refusal
from texsim.readers.sheets import Row, Sheet, quoted

WIDEST = 500
"""Columns."""
SUMMARY_ROWS = 5
"""A table with no times and more rows than this is no summary, and has lost them."""


@dataclass(eq=False)
class Table:
    sheet: Sheet
    heading: Heading
    site: str
    date: str
    title: str
    """The class that its titles name, or else the last title since the table before it."""
    afternoon: bool = False
    """Whether its titles say so."""
    rows: list[Row] = field(default_factory=list)
    dates: list[str] = field(default_factory=list)
    stamps: list[Stamp] = field(default_factory=list)
    """One of each for each row. A date is empty where the row has none."""
    sums: list[tuple[int, Row]] = field(default_factory=list)
    """The rows that are worked out from others, each with the number of `rows` above it."""
    passed_over: list[str] = field(default_factory=list)
    """The places of rows with figures but no time."""
    unread: list[Row] = field(default_factory=list)
    """The headings of tables below it that count by approach, and not by turn."""


def tables_in(source: str, sheet: Sheet, given: Heading | None, timed: bool) -> list[Table]:
    """`given` takes the place of the sheet's headings. Unless `timed`, each row is a whole hour.

    A table that has lost its times has no rows. Raises `ScenarioError` for a row of figures
    whose time cannot be read.
    """
    finder = _Finder(source, sheet, given, timed)
    for row in sheet.rows:
        finder.take(row)
    # Dates alone are no times.
    tables = [t for t in finder.tables if not all(timed and stamp.nominal for stamp in t.stamps)]
    for table in tables:
        heading = with_roles_by_content(table.heading, table.rows)
        table.heading = with_heavy_counted(with_strange_classes(heading, table.rows), table.rows)
        _read_bare_hours(table)
        _set_aside_longer_ranges(table)
    return tables + [t for t in finder.tables if not t.rows and len(t.passed_over) > SUMMARY_ROWS]


class _Finder:
    """Goes down a sheet, and tells headings, titles, figures and sums apart."""

    def __init__(self, source: str, sheet: Sheet, given: Heading | None, timed: bool) -> None:
        self.source, self.sheet, self.given, self.timed = source, sheet, given, timed
        self.tables: list[Table] = []
        self.above: list[Row] = []
        """The rows since the last that had figures."""
        self.site = self.date = ""
        self.last: Dated | None = None
        self.period: Stamp | None = None
        starts = (cell for row in sheet.rows for cell in row.cells[:3] if cell[1:2] in ".,")
        self.serial = any(re.fullmatch(r"0[.,]\d{4,}", cell) for cell in starts if cell[5:])
        if given:
            self._open(given)

    def take(self, row: Row) -> None:
        if len(row.cells) > WIDEST:
            fault = f"{self.sheet.place(row)} has more than {WIDEST:,} columns."
            raise refusal(self.source, fault, "Check the name of the file.")
        table = self.tables[-1] if self.tables else None
        if table and (dated := self._when(row)):
            if not table.unread:
                self._add(row, dated)
            else:
                self.above.clear()
        elif (
            table and not (table.rows or self.given) and (finer := with_classes(table.heading, row))
        ):
            self._use(finer)
        elif not self.given and (heading := self._heading(row)):
            self.above = [each for each in self.above if each not in heading.rows]
            self._open(heading)
        else:
            if table and (table.rows or not self.given) and not table.unread:
                self._pass_over(table, row)
            self.above.append(row)

    def _when(self, row: Row) -> Dated | None:
        if self.timed:
            return self.times.of(row, self.last)
        if any(words.is_sum(cell) for cell in row.cells[: self.times.first]):
            return None
        self.period = self._period() or self.period
        return self.times.of_an_hour(row, self.period)

    def _period(self) -> Stamp | None:
        return next(
            (at for row in reversed(self.above) if (at := period_in(" ".join(row.cells)))), None
        )

    def _heading(self, row: Row) -> Heading | None:
        """Turns with no directions above them take the last table's, or the name of the sheet."""
        before = self.tables[-1].heading.rows[:-1] if self.tables else [Row(0, (self.sheet.name,))]
        own = heading_at(row, self.above[-ROWS_ABOVE:], self.timed)
        return own or heading_at(row, before, self.timed)

    def _open(self, heading: Heading) -> None:
        above = self.above
        self.site, self.date = (
            titles.site_in(above) or self.site,
            titles.date_in(above) or self.date,
        )
        self.period = self._period() or period_in(self.sheet.name)
        title = titles.class_in(above) or titles.title_in(above)
        self.tables.append(
            Table(self.sheet, heading, self.site, self.date, title, titles.says_pm(above))
        )
        self._use(heading)
        self.last = None
        above.clear()

    def _use(self, heading: Heading) -> None:
        self.tables[-1].heading = heading
        self.times = RowTimes(heading, self.serial)
        marks = [heading.roles.get(role) for role in ("date", "direction", "turn", "exit")]
        spare = (n for n in range(heading.columns[0].index) if n not in heading.roles.values())
        self.marks = [n for n in marks if n is not None]
        """The columns in which the word "Total" marks a row that repeats others."""
        self.marks += [n for n in spare if n not in heading.left_out]

    def _heads_another_table(self, row: Row) -> bool:
        """Directions that are not this table's, with no turns under them."""
        ways = {cell for cell in row.cells if words.direction_in(cell)}
        own = (each.cells for each in self.tables[-1].heading.rows)
        return len(ways) > 2 and not self.given and row.cells not in own

    def _add(self, row: Row, dated: Dated) -> None:
        table = self.tables[-1]
        if above := self.above:
            if table.rows and self._heads_another_table(above[-1]):
                table.unread.append(above[-1])
                return
            if not table.rows and not words.is_class(table.title):
                # Such as "Peak Hour Analysis", between the heading and the figures.
                table.title = titles.title_in(above) or table.title
            self.site = titles.site_in(above) or self.site
            self.date = titles.date_in(above) or self.date
            title = titles.class_in(
                [each for each in above if not any(map(words.is_sum, each.cells))]
            )
            if title or (self.site, self.date) != (table.site, table.date):
                self.tables.append(
                    table := Table(self.sheet, table.heading, self.site, self.date, title)
                )
            above.clear()
        for index in self.marks:
            if words.is_sum(row.cell(index)):
                table.sums.append((len(table.rows), row))
                return
        # The name of a site may hold the word, as "Summit Ave" and "Total Way" do.
        if row.cell(table.heading.roles.get("site")).casefold() in (
            "total",
            "totals",
            "grand total",
        ):
            table.sums.append((len(table.rows), row))
            return
        self.last = dated
        table.rows.append(row)
        table.dates.append(dated[0])
        table.stamps.append(dated[1])

    def _pass_over(self, table: Table, row: Row) -> None:
        """A row with no time is a title or a sum, unless it has figures that nothing explains."""
        columns = table.heading.columns
        if any(map(words.is_sum, row.cells)):
            table.sums.append((len(table.rows), row))
            return
        if sum(row.cell(column.index).isdigit() for column in columns) < min(2, len(columns)):
            return
        for cell in (row.cell(index) for index in self.times.columns):
            if re.search(r"(?i)hour|hr|peak", cell) or words.kind_of(cell) or words.is_class(cell):
                return
            if words.direction_in(cell):
                return
            if cell[:1].isdigit() and (table.rows or not self._is_untimed(table)):
                fault = f"{self.sheet.place(row)}: {quoted(cell)} is not a time."
                raise refusal(self.source, fault, "Write it as 16:15, 4:15 PM or 2024-05-02 16:15.")
        table.passed_over.append(self.sheet.place(row))

    def _is_untimed(self, table: Table) -> bool:
        """Whether the columns before the figures have headings, and none says time."""
        return self.times.named is None and set(self.times.columns) <= table.heading.left_out.keys()


def _read_bare_hours(table: Table) -> None:
    """Times that are all whole numbers up to 24 are hours, and not the minutes after midnight."""
    if table.stamps[0].nominal or any((stamp.minute or 0) > 24 for stamp in table.stamps):
        return
    columns = RowTimes(table.heading, False).columns
    if not any(":" in row.cell(index) for row in table.rows for index in columns):
        hours = {stamp: stamp_in(f"{stamp.minute}:00") or stamp for stamp in set(table.stamps)}
        table.stamps = [hours[stamp] for stamp in table.stamps]


def _set_aside_longer_ranges(table: Table) -> None:
    """Among ranges of time, a longer one is the total of the others."""
    spans = Counter(stamp.span or 0 for stamp in table.stamps)
    longest = 2 * (min(spans, key=lambda span: (-spans[span], span)) or 15)
    if max(spans) < longest:
        return
    kept: list[int] = []
    before = [0]
    for at, stamp in enumerate(table.stamps):
        kept += [at] * ((stamp.span or 0) < longest)
        before.append(len(kept))
    longer = [(at, row) for at, row in enumerate(table.rows) if before[at] == before[at + 1]]
    table.sums = [(before[at], row) for at, row in (*table.sums, *longer)]
    table.rows = [table.rows[at] for at in kept]
    table.dates = [table.dates[at] for at in kept]
    table.stamps = [table.stamps[at] for at in kept]
