"""Designs side by side, for the terminal and for the page."""

import math
from collections.abc import Sequence

from texsim.report.html.markup import NOTHING, Content, Markup, grade, section, tag
from texsim.report.movement_table import (
    Column,
    DesignTable,
    Row,
    cell_text,
    columns_of,
    exceeds_storage,
    notes_on,
    side_by_side,
)
from texsim.report.table import fitted

_WIDTHS = {"los": 4, "control_delay": 6, "v_c": 5, "back_of_queue_95": 6}
"""The columns that the terminal has room for."""
_SHORT = {"back_of_queue_95": "Queue", "storage": "Bay"}
_PAGE = (*_WIDTHS, "storage")
_PEAK = ("peak_los", "peak_control_delay", "peak_v_c")
NAME_WIDTH, MOST_PRINTED, MOST_ON_PAGE = 13, 3, 4
STYLE = """
.beside { font-size: 0.8em; } .beside :is(th, td) { padding: 0.25em 0.3em; }
.beside .first { border-left: 1px solid #cfd5dc; }
.beside thead th[colspan] { text-align: center; overflow-wrap: anywhere; }
.beside thead th[scope] { text-align: right; }
"""


def _blocks(tables: Sequence[DesignTable], most: int) -> list[Sequence[DesignTable]]:
    size = math.ceil(len(tables) / math.ceil(len(tables) / most))
    return [tables[start : start + size] for start in range(0, len(tables), size)]


def side_by_side_lines(tables: Sequence[DesignTable], units: str) -> list[str]:
    columns = [each for each in columns_of(tables, units) if each.key in _WIDTHS]
    width, lines = sum(_WIDTHS[each.key] for each in columns) + 1, list[str]()

    def line(name: str, cells: Sequence[str]) -> str:
        return (fitted(name, NAME_WIDTH) + "".join(cells)).rstrip()

    def cells(texts: Sequence[str], mark: str = " ") -> str:
        sized = zip(texts, columns, strict=True)
        return "".join(f" {text}".rjust(_WIDTHS[each.key]) for text, each in sized) + mark

    for block in _blocks(tables, MOST_PRINTED) if columns else ():
        titles = cells([_SHORT.get(each.key, each.title) for each in columns])
        lines += [
            "",
            line("", [" " + fitted(table["design"], width - 1) for table in block]),
            line("", [titles] * len(block)),
            line("", [cells([each.unit for each in columns])] * len(block)),
            "-" * (NAME_WIDTH + width * len(block) - 1),
        ]
        for name, kind, rows in side_by_side(block):
            marks = ["*" if row and exceeds_storage(row) else " " for row in rows]
            texts = [[cell_text(row, each) for each in columns] for row in rows]
            lines.append(line("  " * (kind == "movement") + name, list(map(cells, texts, marks))))
    if any(exceeds_storage(row) for table in tables for row in table["rows"]):
        lines += ["", "* The 95th-percentile back of queue is longer than the turn bay."]
    return lines


def side_by_side_sections(tables: Sequence[DesignTable], units: str) -> list[Markup | None]:
    columns = columns_of(tables, units)
    hour, peak = ([each for each in columns if each.key in keys] for keys in (_PAGE, _PEAK))
    blocks = _blocks(tables, MOST_ON_PAGE)
    note = tag("p.note", " ".join(notes_on(hour)), " Red marks a queue that exceeds its storage.")
    warnings = [
        [tag("h3", table["design"]), tag("ul.findings", [tag("li", w) for w in table["warnings"]])]
        for table in tables
        if table["warnings"]
    ]
    return [
        section("By movement", [_table(block, hour) for block in blocks], note) if hour else None,
        section("Peak quarter hour", [_table(block, peak) for block in blocks]) if peak else None,
        section("Warnings", warnings) if warnings else None,
    ]


def _table(tables: Sequence[DesignTable], columns: list[Column]) -> Markup:
    def kind(name: str, column: Column) -> str:
        return name + ".first" * (column is columns[0])

    designs = [tag("th.first", table["design"], colspan=str(len(columns))) for table in tables]
    titles = [
        tag(
            kind("th", each), _SHORT.get(each.key, each.title), tag("small", each.unit), scope="col"
        )
        for each in columns
    ]
    head = [tag("tr", tag("th"), designs), tag("tr", tag("th"), titles * len(tables))]
    body = [
        tag(
            f"tr.{line.kind}",
            tag("th", line.name, scope="row"),
            [tag(kind("td", each), html_cell(row, each)) for row in line.rows for each in columns],
        )
        for line in side_by_side(tables)
    ]
    return tag("div.wide", tag("table.numbers.beside", tag("thead", head), tag("tbody", body)))


def html_cell(row: Row | None, column: Column) -> Content:
    if row and column.key.endswith("los"):
        return grade(row[column.key])
    text = cell_text(row, column, "" if column.key == "storage" else NOTHING)
    is_over = row and column.key == "back_of_queue_95" and exceeds_storage(row)
    return tag("span.over", text) if is_over else text
