"""Results as pandas data frames."""

from collections.abc import Iterator, Mapping
from typing import Any

from texsim.extras import optional
from texsim.measures.summary import Summary
from texsim.problems import suggest
from texsim.report.study.tables import INTERVAL, StudyDocument


def results_frame(results: Summary, section: str) -> Any:
    """Entries that are nested, as lanes are in their approaches, are named as in "EB.1"."""
    sections = {name: dict(_entries(name, part)) for name, part in results.items()}
    known = [name for name, entries in sections.items() if entries and name != "scenario"]
    if section not in known:
        raise ValueError(f"These results have no section {section!r}. {suggest(section, known)}")
    rows = {name.removeprefix(f"{section}."): _row(e) for name, e in sections[section].items()}
    frame = optional("pandas", "pandas").DataFrame.from_dict(rows, orient="index")
    return frame.rename_axis(section)


def study_frame(study: StudyDocument, table: str | None) -> Any:
    tables = study["tables"]
    if table is not None and table not in tables:
        raise ValueError(f"This study has no table {table!r}. {suggest(table, tables)}")
    return optional("pandas", "pandas").DataFrame(tables[table or next(iter(tables))])


def _is_estimate(value: object) -> bool:
    return isinstance(value, Mapping) and {"mean", "ci95"} <= value.keys()


def _entries(name: str, part: object) -> Iterator[tuple[str, Mapping[str, Any]]]:
    if isinstance(part, Mapping):
        if any(map(_is_estimate, part.values())):
            yield name, part
        for key, inner in part.items():
            yield from _entries(f"{name}.{key}", inner)


def _row(entry: Mapping[str, Any]) -> dict[str, Any]:
    row: dict[str, Any] = {}
    for name, value in entry.items():
        if _is_estimate(value):
            # NaN keeps a column numeric in which nothing was measured.
            for column, key in ((name, "mean"), (name + INTERVAL, "ci95")):
                row[column] = float("nan") if value[key] is None else value[key]
        elif not isinstance(value, Mapping | list):
            row[name] = value
    return row
