"""New timing put into a node of a UTDF file, with every other byte left as it was."""

import codecs
import re
from pathlib import Path

from texsim.control.plan import SignalPlan, all_phases
from texsim.formats.utdf.convert import convert
from texsim.formats.utdf.from_signal import (
    CLOCK,
    Rows,
    Value,
    cell_text,
    ring_and_barrier_plan,
    timing_rows,
)
from texsim.formats.utdf.node import nodes_run_by, read_node
from texsim.formats.utdf.sections import Records, read_utdf
from texsim.problems import listed, refusal
from texsim.readers.sheets import squash
from texsim.readers.workbooks import OLD_EXCEL, ZIP
from texsim.scenario.io.reading import load
from texsim.scenario.resolve.to_site import resolve
from texsim.scenario.site import Site

_WIDE = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (b"[\0", "utf-16-le"),
    (b"\0[", "utf-16-be"),
)
_LAYOUT = ("BRP", "MaxGreen", "Yellow", "AllRed", "DontWalk")
"""A change to one of these, or to the cycle or the offset, moves the phases round the cycle."""


def with_new_timing(path: str, number: int, site: Site, source: str) -> tuple[bytes, list[str]]:
    """The file with the timing of `site`, which is called `source`, and notes on what was done."""
    file, plan = read_utdf(path), ring_and_barrier_plan(site, source)
    node = read_node(file, number)
    if not node.phases:
        remedy = "Leave out --into, to write the scenario as a new file."
        raise refusal(path, f"node {number} has no signal to retime.", remedy)
    stated = file.of("network", 0).whole("Metric") is not None
    old = resolve(load(convert(file, number, units=None if stated else site.units).scenario))
    old_plan = ring_and_barrier_plan(old, path)
    if _phasing(site, plan) != _phasing(old, old_plan):
        raise refusal(
            source,
            f"its phases, or what they serve, are not those of node {number} of {path}.",
            "Check --node. New phasing needs a new file: leave out --into.",
        )
    table = file.of("phases", node.controller)
    # Only what differs from the node as it was imported is written, so that nothing which the
    # import had to assume finds its way into the file.
    (old_timing, old_phases), (timing, phases) = (
        timing_rows(each, own, _reference(node.plan, own, old, site))
        for each, own in ((old, old_plan), (site, plan))
    )
    changed_timing, changed = _differences(old_timing, timing), _differences(old_phases, phases)
    if "BRP" in changed:
        changed["BRP"] = _reordered(plan, table)
    if changed_timing or changed.keys() & set(_LAYOUT):
        changed |= {record: phases[record] for record in ("MaxGreen", *CLOCK)}
        changed_timing["Cycle Length"] = timing["Cycle Length"]
    lines = _Lines(path)
    count = lines.write(node.plan, changed_timing) + lines.write(table, changed)
    notes = [
        f"{count} values of node {node.controller} are changed."
        if count
        else "The timing is as it was."
    ]
    if missing := [record for record in lines.missing if record not in (*CLOCK, "MinSplit")]:
        notes.append(f"The file has no row for {listed(missing)}, so that is not written.")
    if others := sorted(nodes_run_by(node.plan) - {number}):
        notes.append(
            f"The same controller runs node {listed(others, 'and')}, which is retimed too."
        )
    return lines.content(), notes


def _phasing(site: Site, plan: SignalPlan) -> list[list[set[object]]]:
    """All but the times, and the order within a ring between two barriers."""

    def names(indices: frozenset[int]) -> frozenset[str]:
        return frozenset(site.movements[index].name for index in indices)

    return [
        [{(p.number, names(p.protected), names(p.permitted)) for p in group} for group in ring]
        for ring in plan.rings
    ]


def _reference(rows: Records, plan: SignalPlan, *sites: Site) -> tuple[list[int], int] | None:
    """The file's own, unless the scenario has changed it."""
    references = {
        tuple((p.coordinated, p.reference) for p in site.signal.patterns[:1])
        for site in sites
        if site.signal
    }
    code, numbers = rows.whole("Reference Phase") or 0, {p.number for p in all_phases(plan)}
    named = [n for place in (3, 2, 1, 0) if (n := code // 100**place % 100) in numbers]
    return (
        (named, rows.whole("Referenced To", high=4) or 0)
        if named and len(references) == 1
        else None
    )


def _differences(old: Rows, new: Rows) -> Rows:
    changed = {
        record: {column: v for column, v in cells.items() if v != old[record][column]}
        for record, cells in new.items()
    }
    return {record: cells for record, cells in changed.items() if cells}


def _reordered(plan: SignalPlan, table: Records) -> dict[str, Value]:
    """The phases change places among those that they had, since unused ones hold the others."""
    places: dict[str, Value] = {}
    for group in (group for ring in plan.rings for group in ring):
        columns = [f"D{phase.number}" for phase in group]
        places |= zip(columns, sorted(table.whole("BRP", c) or 0 for c in columns), strict=True)
    return places


class _Lines:
    """A text file whose cells can be replaced where they lie."""

    def __init__(self, path: str) -> None:
        data = Path(path).read_bytes()
        if data.startswith((ZIP, OLD_EXCEL)):
            raise refusal(path, "is a workbook.", "Give --into the CSV file that Synchro wrote.")
        # Latin-1 gives every byte back, whichever encoding of single bytes the file is in.
        self.encoding = next((name for mark, name in _WIDE if data.startswith(mark)), "latin-1")
        self.lines = re.findall(r"[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+", data.decode(self.encoding))
        self.missing: list[str] = []

    def content(self) -> bytes:
        return "".join(self.lines).encode(self.encoding)

    def write(self, old: Records, rows: Rows) -> int:
        """Returns how many cells that changed."""
        count = 0
        for record, cells in rows.items():
            for column, value in cells.items():
                if old.number(record, column, low=-1e9) == value:
                    continue
                place = self._find(old, record)
                if place is None:
                    self.missing += [record] * (record not in self.missing)
                    continue
                text = cell_text(value)
                self._replace(*place, column, text.replace(".", ",") if old.decimal_comma else text)
                count += 1
        return count

    def _find(self, old: Records, record: str) -> tuple[int, int, str] | None:
        """The line of a record, that of its section's headings, and the separator.

        A row that is all blank is not among the records, so it is looked for beside those that are.
        """
        known = [line - 1 for cells in old.rows.values() for _, line in cells.values()]
        if not known:
            return None
        above = range(min(known), -1, -1)
        header = next(k for k in above if "recordname" in squash(self.lines[k][:40]))
        separator = max(",;\t|", key=self.lines[header].count)
        titles = [squash(cell) for cell in _split(self.lines[header], separator)]
        name, node = titles.index("recordname"), titles.index("intid")
        label = squash(_split(self.lines[min(known)], separator)[node])
        for index in range(header + 1, len(self.lines)):
            cells = [squash(cell) for cell in _split(self.lines[index], separator)]
            if "recordname" in cells:
                break
            if cells[name : name + 1] == [squash(record)] and cells[node : node + 1] == [label]:
                return index, header, separator
        return None

    def _replace(self, index: int, header: int, separator: str, column: str, text: str) -> None:
        place = [squash(cell) for cell in _split(self.lines[header], separator)].index(
            squash(column)
        )
        body = self.lines[index].rstrip("\r\n")
        cells = _split(body, separator)
        cells += [""] * (place + 1 - len(cells))
        quoted = cells[place].strip().startswith('"') or separator in text
        cells[place] = f'"{text}"' if quoted else text
        self.lines[index] = separator.join(cells) + self.lines[index][len(body) :]


def _split(line: str, separator: str) -> list[str]:
    """At each separator outside quotation marks. Joining the parts gives the line again."""
    return re.split(rf'{re.escape(separator)}(?=(?:[^"]*"[^"]*")*[^"]*$)', line)
