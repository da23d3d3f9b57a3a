"""The date and time of a row, from whichever of its cells have them."""

from texsim.formats.counts import words
from texsim.formats.counts.clock import NOON, Stamp, date_and_time, period_in, stamp_in
from texsim.formats.counts.headings import Heading
from texsim.readers.sheets import Row

_HALVES = frozenset(("am", "pm", "AM", "PM", "Am", "Pm"))
UNTIMED = Stamp(minute=NOON + 1, span=60, nominal=True)
"""For an hour that has neither a time nor a name."""

Dated = tuple[str, Stamp]
"""The date as written, and a stamp with none."""


class RowTimes:
    """For the rows under one heading."""

    def __init__(self, heading: Heading, serial: bool) -> None:
        self.heading, self.serial, roles = heading, serial, heading.roles
        self.named = roles.get("time", roles.get("end"))
        self.date, self.first = roles.get("date"), heading.columns[0].index
        spare = [n for n in range(self.first) if n not in roles.values()]
        unnamed = [*([] if self.date is None else [self.date]), *spare]
        self.columns = unnamed if self.named is None else [self.named]
        """Those that may have the time."""
        labels = heading.left_out | {n: heading.rows[-1].cell(n) for n in self.columns}
        units = {label.casefold().rstrip("s"): n for n, label in labels.items()}
        self.hour = units.get("hour", units.get("hr", units.get("heure", units.get("hora"))))
        self.minute = units.get("minute", units.get("min", units.get("minuto")))
        self.plain = self.named if self.hour is None or self.minute is None else None
        """The one column that has the whole time."""
        if self.plain is None and self.columns == [0]:
            self.plain = 0

    def of(self, row: Row, last: Dated | None) -> Dated | None:
        """None for a row with no time. `last` is that of the row before."""
        cells = row.cells
        # Nearly every row of a long count is settled here.
        if self.plain is not None and row.cell(self.first) and _HALVES.isdisjoint(cells):
            date, time = date_and_time(row.cell(self.plain), self.serial)
            if time and time.minute is not None:
                return date or self._date(row), time
        return self._searched(row, last)

    def of_an_hour(self, row: Row, period: Stamp | None) -> Dated | None:
        """For a table with no times, whose titles may name the `period`."""
        figures = [row.cell(column.index) for column in self.heading.columns]
        if sum(cell[:1].isdigit() for cell in figures) < min(2, len(figures)):
            return None
        return self._date(row), self._period(row) or period or UNTIMED

    def _period(self, row: Row) -> Stamp | None:
        labels = (cell for n, cell in enumerate(row.cells) if n != self.heading.roles.get("site"))
        return next(filter(None, map(period_in, labels)), None)

    def _date(self, row: Row) -> str:
        dated = stamp_in(row.cell(self.date), self.serial)
        return dated.date if dated else ""

    def _searched(self, row: Row, last: Dated | None) -> Dated | None:
        heading = self.heading
        half = next((c for n in heading.left_out if (c := row.cell(n)) in _HALVES), "")
        found = {n: stamp for n in self.columns if (stamp := stamp_in(row.cell(n), self.serial))}
        found |= {n: stamp for n in found if half and (stamp := stamp_in(f"{row.cell(n)} {half}"))}
        found = self._hour_and_minute(row) or found
        timed = {n: stamp for n, stamp in found.items() if stamp.minute is not None}
        if not any(row.cell(column.index) for column in heading.columns):
            # A time alone is an interval with no traffic. After a label, it is part of a title.
            if not timed or (
                row.cells[0][:1].isalpha() and not {0} & {*timed, heading.roles.get("site")}
            ):
                return None
        elif not any(row.cell(n) for n in self.columns) and last and self._is_labelled(row):
            return last  # The time is written once for all of its rows.
        # Spreadsheets write midnight as the date alone.
        timed = timed or found
        if not timed:
            return None
        time = timed[max(timed, key=lambda n: (":" in row.cell(n), not timed[n].date))]
        date = time.date or self._date(row) or next((s.date for s in found.values() if s.date), "")
        return date, time._replace(date="", minute=time.minute or 0, nominal=time.minute is None)

    def _hour_and_minute(self, row: Row) -> dict[int, Stamp]:
        """The time, if it is in two columns."""
        if self.hour is None or self.minute is None:
            return {}
        stamp = stamp_in(f"{row.cell(self.hour)}:{row.cell(self.minute):0>2}")
        return {self.hour: stamp} if stamp else {}

    def _is_labelled(self, row: Row) -> bool:
        roles = self.heading.roles
        turn, direction = row.cell(roles.get("turn")), row.cell(roles.get("direction"))
        return bool(
            words.turn_in(turn)
            or words.movement_in(turn)
            or words.direction_in(direction)
            or words.is_class(row.cell(roles.get("class")))
        )
