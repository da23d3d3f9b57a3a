"""A study's tables, in words and rounded figures, and the text that its command prints."""

import textwrap
from typing import Any, NamedTuple

from rich.cells import cell_len

from texsim.report.measure_labels import format_number, measure_label, unit_of
from texsim.report.study.side_by_side import side_by_side_lines
from texsim.report.table import WIDTH, printable

StudyDocument = dict[str, Any]
"""The contents of study.json."""
Row = dict[str, Any]

INTERVAL = "_ci95"
"""Ends the name of the column that holds the half-width of another's 95% interval."""
PRINTED = {
    "compare": ("verdicts",),
    "evaluate": ("ranking",),
    "sweep": ("cases",),
    "optimize": ("plans", "timing"),
    "calibrate": ("parameters", "errors"),
    "sensitivity": ("indices",),
    "fit": ("distributions",),
}
MOST_PRINTED_ROWS = 60
PLANS = {"existing": "Existing", "webster": "Webster", "searched": "Searched"}

_HEADINGS = {
    "kind": "Measure",
    "count": "n",
    "percent": "Change\n%",
    "cycle": "Cycle\ns",
    "offset": "Offset\ns",
    "green": "Green\ns",
    "max_green": "Maximum\ns",
    "clearance": "Clearance\ns",
    "passage": "Passage\ns",
    "delay": "Control delay\ns",
    "control_delay": "Delay\ns/veh",
    "los": "LOS",
    "worst_movement": "Worst\nmovement",
    "worst_delay": "Its delay\ns/veh",
    "worst_los": "Its\nLOS",
    "v_c": "Highest\nv/c",
    "mu_star": "Mean effect\nmu*",
    "mu": "Signed\nmu",
    "sigma": "Spread\nsigma",
    "rmse": "RMSE",
    "rmsne": "RMSNE",
    "me": "ME",
    "mne": "MNE",
    "theil_u": "Theil's U",
    "geh": "GEH",
    "bic": "BIC\nover least",
    "ks": "K-S\ndistance",
    "chi_square": "Chi-\nsquare",
    "freedom": "df",
    "p_value": "p",
}
_EXACT = (
    "cycle",
    "offset",
    "green",
    "max_green",
    "clearance",
    "passage",
    "low",
    "high",
    "start",
    "observed",
)
"""Inputs, which are shown as they are."""


class FormattedTable(NamedTuple):
    headings: list[str]
    """Each may have its unit after a line end."""
    rows: list[list[str]]
    words: list[bool]
    """Which columns hold words rather than numbers."""


def title_of(name: str, units: str, separator: str = ", ") -> str:
    words = measure_label(name)
    return separator.join(filter(None, (words[0].upper() + words[1:], unit_of(name, units))))


def study_summary(contents: StudyDocument) -> str:
    """The line under the title."""
    if contents["study"] == "fit":
        return f"fit: {contents['count']:,} headways"
    runs = contents["runs"]
    code = "".join(f"; {each}" for each in dict.fromkeys(contents.get("own_code", ())) if each)
    return (
        f"{contents['study']}: {runs} run{'s' * (runs != 1)} of each, seed {contents['seed']}{code}"
    )


def format_table(contents: StudyDocument, rows: list[Row]) -> FormattedTable:
    columns = [
        name
        for name in rows[0]
        if not name.endswith(INTERVAL) and any(row[name] is not None for row in rows)
    ]
    return FormattedTable(
        [_heading(contents, name) for name in columns],
        [[_cell(contents, row, name) for name in columns] for row in rows],
        [any(isinstance(row[name], str) for row in rows) for name in columns],
    )


def _heading(contents: StudyDocument, column: str) -> str:
    if column in contents.get("keys", ()):
        first, *tied = column.split(",")
        return f"{first}\nand {len(tied)} more" if tied else first
    if column in (contents.get("measure"), *contents.get("measures", ())):
        return title_of(column, contents["units"], "\n")
    return _HEADINGS.get(column, column.replace("_", " ").capitalize())


def _cell(contents: StudyDocument, row: Row, column: str) -> str:
    value = row[column]
    if value is None:
        return "-"
    if column == "measure":
        return title_of(value, contents["units"])
    if column == "kind":
        return title_of(f".{value}", contents["units"])
    if column == "plan":
        return PLANS[value] + (" *" if value == contents["recommended"] else "")
    if isinstance(value, str | int):
        return str(value).lower() if isinstance(value, bool) else str(value)
    if column in (*_EXACT, *contents.get("keys", ())):
        return f"{value:g}"
    if column == "v_c":
        return f"{value:.2f}"
    if column == "percent":
        return f"{value:+.1f}"
    if (interval := row.get(column + INTERVAL)) is None:
        return format_number(value)
    like = max(abs(value), interval)
    return f"{format_number(value, like)} ± {format_number(interval, like)}"


def as_text(contents: StudyDocument) -> str:
    lines = [printable(contents["name"]), study_summary(contents)]
    if "side_by_side" in contents:
        lines += side_by_side_lines(contents["side_by_side"], contents["units"])
    for name in PRINTED[contents["study"]]:
        rows = contents["tables"][name]
        if name == "timing":
            rows = [row for row in rows if row["plan"] == contents["recommended"]]
        if name == "plans":
            lines += ["", f"{contents['objective_words']}; * marks the plan that is written"]
        elif name in ("verdicts", "indices"):
            lines += ["", title_of(contents["measure"], contents["units"])]
        if rows:
            lines += ["", *_aligned(format_table(contents, rows[:MOST_PRINTED_ROWS]))]
        if len(rows) > MOST_PRINTED_ROWS:
            lines.append(f"... and {len(rows) - MOST_PRINTED_ROWS:,} more in {name}.csv")
    lines.append("")
    for finding in contents["findings"]:
        text = printable(finding).replace(" ± ", "\0±\0")
        wrapped = textwrap.wrap(text, WIDTH, break_long_words=False, break_on_hyphens=False)
        lines += [line.replace("\0", " ") for line in wrapped]
    if "lines" in contents:
        lines += ["", *contents["lines"]]
    return "\n".join(lines)


def _aligned(table: FormattedTable) -> list[str]:
    upper, _, lower = zip(*(heading.partition("\n") for heading in table.headings), strict=True)
    head = [upper, lower] if any(lower) else [upper]
    rows = [[printable(cell) for cell in row] for row in (*head, *table.rows)]
    widths = [max(map(cell_len, column)) for column in zip(*rows, strict=True)]

    def line(cells: list[str]) -> str:
        gaps = (" " * (width - cell_len(cell)) for cell, width in zip(cells, widths, strict=True))
        parts = zip(cells, gaps, table.words, strict=True)
        return "  ".join(cell + gap if left else gap + cell for cell, gap, left in parts).rstrip()

    lines = list(map(line, rows))
    lines.insert(len(head), "-" * (sum(widths) + 2 * len(widths) - 2))
    return lines
