"""Observed volumes, delays and queues, from a CSV file or a workbook."""

import os
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from texsim.problems import ScenarioError, refusal, suggest
from texsim.readers.sheets import Row, Sheet, quoted, read_sheets, squash
from texsim.report.measure_labels import unit_of
from texsim.scenario.units import METRES_PER_FOOT
from texsim.studies.field.cells import (
    is_blank,
    is_comment,
    is_total,
    number_in,
    split_heading,
    unit_named,
)
from texsim.studies.measure_names import Measure, find_measure

Observed = str | os.PathLike[str] | Mapping[str, float]

HEADER_ROWS = 50
"""How far down a sheet its headings are looked for."""
MOST = 1e7
_PLACE_HEADINGS = ("approach", "direction", "movement", "turn", "lane", "place", "location", "name")
_VALUE_HEADINGS = ("value", "observed", "measured")
_PLACE_WORDS = (
    (r"^(north|south)(east|west)bound", lambda found: found[1][0] + found[2][0]),
    (r"^(north|south|east|west)bound", lambda found: found[1][0] + "b"),
    (r"(?<=..)(left|through|thru|right|uturn|lt|th|rt)(turns?)?$", lambda found: found[1][0]),
    (r"lane|approach", lambda _: ""),
    (r"^(overall|all)$", lambda _: "intersection"),
)
_MEASURE_WORDS = {
    "volume": r"(hourly)?(volume|vol|flow|flowrate|throughput)s?|vph",
    "control_delay": r"(mean|average|avg)?(control)?delays?",
    "stopped_delay": r"(mean|average|avg)?stop(ped)?delay",
    "queue_mean": r"(mean|average|avg)queue(length)?|queue(length)?(mean|average|avg)",
    "queue_95": r"95(th)?(percentile|ile)?queue(length)?|queue(length)?95(th)?(percentile)?|q95",
    "queue_max": r"(max|maximum|longest)queue(length)?|queue(length)?(max|maximum)",
}
_TO_UNIT = {("ft", "m"): METRES_PER_FOOT, ("m", "ft"): 1.0 / METRES_PER_FOOT, ("min", "s"): 60.0}


class Observations(NamedTuple):
    values: dict[Measure, float]
    unread: list[str]
    """Headings and rows that were passed over."""


class _Entry(NamedTuple):
    row: Row
    place: str
    heading: str
    cell: str


def read_observed(observed: Observed, measures: Sequence[Measure], units: str) -> Observations:
    if not isinstance(observed, Mapping):
        return _Reader(os.fspath(observed), measures, units).read()
    values = {find_measure(name, measures, "observed"): value for name, value in observed.items()}
    if not values or not all(0 <= value <= MOST for value in values.values()):
        raise refusal("observed", "its values are not allowed.", "Give numbers of 0 or more.")
    return Observations({measure: float(value) for measure, value in values.items()}, [])


def _columns(head: Row, headings: Sequence[str]) -> list[int]:
    return [k for k, cell in enumerate(head.cells) if squash(cell) in headings]


class _Reader:
    def __init__(self, source: str, measures: Sequence[Measure], units: str) -> None:
        self.source, self.measures, self.units = source, measures, units
        places = dict.fromkeys(measure[:-1] for measure in reversed(measures))
        self.places = {
            squash("".join(each[1:] or each)): each for each in places if each[0] != "phases"
        }
        self.places |= {squash("".join(each)): each for each in places}
        self.kinds = {squash(measure[-1]): measure[-1] for measure in measures}
        self.unread: list[str] = []

    def read(self) -> Observations:
        found = [(sheet, self._entries(sheet)) for sheet in read_sheets(self.source)]
        values: dict[Measure, float] = {}
        for sheet, entries in found:
            for entry in (entry for entry in entries if not is_blank(entry.cell)):
                if totals := [each for each in (entry.place, entry.heading) if is_total(each)]:
                    self.unread += totals
                    continue
                measure, value = self._observation(sheet.place(entry.row), entry)
                if measure in values:
                    fault = f"{sheet.place(entry.row)}: {'.'.join(measure)} is given again."
                    raise refusal(self.source, fault, "Give one value, for the whole period.")
                values[measure] = value
        if not values:
            remedy = (
                'Give it headings such as "movement,volume,delay", and a row for each movement.'
            )
            raise refusal(self.source, "no observations were found.", remedy)
        return Observations(values, list(dict.fromkeys(self.unread)))

    def _place(self, text: str) -> tuple[str, ...] | None:
        name = squash(text)
        for pattern, shorter in _PLACE_WORDS:
            name = name if name in self.places else re.sub(pattern, shorter, name)
        return self.places.get(name)

    def _kind(self, heading: str) -> str | None:
        """The measure that a heading names; "queue" if it does not say which."""
        for words in (heading, split_heading(heading)[0]):
            name = re.sub(r"^(observed|measured|field)|(observed|measured)$", "", squash(words))
            spelt = (kind for kind, each in _MEASURE_WORDS.items() if re.fullmatch(each, name))
            if kind := self.kinds.get(name) or next(spelt, None):
                return kind
        return "queue" if re.fullmatch(r"queues?(length)?", name) else None

    def _entries(self, sheet: Sheet) -> list[_Entry]:
        """Those under the first row that has the headings of any layout."""
        rows = [row for row in sheet.rows if not is_comment(row.cells[0])]
        for index, head in enumerate(rows[:HEADER_ROWS]):
            for layout in (self._listed, self._by_row, self._by_column):
                body = (row for row in rows[index + 1 :] if row.cells != head.cells)
                if entries := list(layout(sheet, head, body)):
                    return entries
        return []

    def _listed(self, sheet: Sheet, head: Row, body: Iterator[Row]) -> Iterator[_Entry]:
        """A row for each observation."""
        measures, values = _columns(head, ("measure",)), _columns(head, _VALUE_HEADINGS)
        if not measures or not values:
            return
        places, units = _columns(head, _PLACE_HEADINGS), _columns(head, ("unit", "units"))
        read = (*places, *units[:1], measures[0], values[0])
        self.unread += [cell for k, cell in enumerate(head.cells) if cell and k not in read]
        for row in body:
            self._check_width(sheet, head, row)
            place, heading = self._named(row, places), row.cell(measures[0])
            if not place and not self._kind(heading):
                place, _, heading = heading.rpartition(".")
            if units and not is_blank(unit := row.cell(units[0])):
                heading = f"{heading} ({unit})"
            yield _Entry(row, place or "intersection", heading, row.cell(values[0]))

    def _by_row(self, sheet: Sheet, head: Row, body: Iterator[Row]) -> Iterator[_Entry]:
        """A row for each place, and a column for each measure."""
        headings = {k: cell for k, cell in enumerate(head.cells) if self._kind(cell)}
        places = _columns(head, _PLACE_HEADINGS) or [min(headings, default=0) - 1]
        if not headings or places == [-1]:
            return
        self.unread += [c for k, c in enumerate(head.cells) if c and k not in (*headings, *places)]
        for index, row in enumerate(body):
            if index == 0 and not self._place(self._named(row, places)):
                units = {
                    k: row.cell(k).strip("()[]") for k in headings if not is_blank(row.cell(k))
                }
                if units and not any(map(number_in, units.values())):
                    headings |= {
                        k: f"{split_heading(headings[k])[0]} ({unit})" for k, unit in units.items()
                    }
                    continue
            self._check_width(sheet, head, row)
            place = self._named(row, places)
            yield from (_Entry(row, place, heading, row.cell(k)) for k, heading in headings.items())

    def _by_column(self, sheet: Sheet, head: Row, body: Iterator[Row]) -> Iterator[_Entry]:
        """A column for each place, and a row for each measure."""
        across = [k for k, cell in enumerate(head.cells) if k and self._place(cell)]
        rows = [(row, row.cell(across[0] - 1)) for row in body] if across else []
        if not any(self._kind(heading) for _, heading in rows):
            return
        self.unread += [
            c for k, c in enumerate(head.cells) if c and k > across[0] and k not in across
        ]
        for row, heading in rows:
            if self._kind(heading):
                self._check_width(sheet, head, row)
                yield from (_Entry(row, head.cells[k], heading, row.cell(k)) for k in across)
            elif heading:
                self.unread.append(heading)

    def _check_width(self, sheet: Sheet, head: Row, row: Row) -> None:
        if any(map(number_in, row.cells[len(head.cells) :])):
            fault = f"{sheet.place(row)} has more cells than there are headings."
            raise refusal(self.source, fault, "Write numbers with no comma in them.")

    def _named(self, row: Row, columns: list[int]) -> str:
        """An approach and a turn may have a column each, and the second may repeat the first."""
        cells = [cell for k in columns if (cell := row.cell(k))]
        ways = [
            " ".join(cells),
            " ".join(reversed(cells)),
            *sorted(cells, key=len, reverse=True)[:1],
        ]
        whole = [way for way in ways if self._place(way) and all(c in way for c in cells)]
        return whole[0] if whole else ways[0]

    def _observation(self, where: str, entry: _Entry) -> tuple[Measure, float]:
        def refused(fault: str, remedy: str) -> ScenarioError:
            return refusal(self.source, f"{where}: {fault}", remedy)

        if not (place := self._place(entry.place)):
            names = [
                each[-1] for each in self.places.values() if each[0] in ("movements", "approaches")
            ]
            fault = f"the scenario has no movement, approach or lane {quoted(entry.place)}."
            raise refused(fault, suggest(entry.place[:60], dict.fromkeys(reversed(names))))
        kind = self._kind(entry.heading)
        if kind == "queue":
            remedy = 'Write "mean queue", "95th queue" or "max queue".'
            raise refused(f"{quoted(entry.heading)} does not say which queue.", remedy)
        if kind is None or (*place, kind) not in self.measures:
            own = [each[-1] for each in self.measures if each[:-1] == place]
            fault = f"{quoted(entry.place)} has no measure {quoted(entry.heading)}."
            raise refused(fault, suggest(entry.heading[:60], own))
        written = "" if squash(entry.heading) in self.kinds else split_heading(entry.heading)[1]
        unit = unit_named(written)
        large = kind in ("volume", "demand") or unit in ("ft", "m") or kind.startswith("reach")
        number = number_in(entry.cell, large=large)
        if number is None or not 0 <= number[0] <= MOST:
            fault = f"{quoted(entry.cell)} under {quoted(entry.heading)} is not a clear amount."
            raise refused(fault, "Write a number of 0 or more, with no thousands separator.")
        unit = number[1] or unit
        if unit in ("ft", "m") and re.fullmatch("queue_(mean|95|max)", kind):
            kind = kind.replace("queue", "reach")
        wanted = unit_of(f".{kind}", self.units)
        if unit not in ("", wanted) and (unit, wanted) not in _TO_UNIT:
            fault = f"{quoted(entry.heading)} is in {quoted(unit or written)}."
            raise refused(fault, f"Give it in {wanted or 'no unit'}.")
        return (*place, kind), number[0] * _TO_UNIT.get((unit or "", wanted), 1.0)
