"""How results show themselves in a notebook: plain tables, which take the notebook's own style."""

from texsim.measures.summary import Summary
from texsim.report.html.markup import NOTHING, Markup, row, table, tag
from texsim.report.movement_table import DesignTable, cell_text, columns_of, movement_rows
from texsim.report.study.tables import (
    MOST_PRINTED_ROWS,
    PRINTED,
    StudyDocument,
    format_table,
    study_summary,
)
from texsim.report.table import about_runs
from texsim.scenario.site import Site


def results_html(site: Site, results: Summary) -> str:
    rows = movement_rows(site, results)
    columns = columns_of([DesignTable(design=site.name, rows=rows, warnings=[])], site.units)
    headings = ["", *(f"{column.title} \n{column.unit}" for column in columns)]
    lines = [row(each["name"], *(cell_text(each, c, NOTHING) for c in columns)) for each in rows]
    return _block(
        site.name, about_runs(site, results), [table(headings, lines)], results["warnings"]
    )


def study_html(study: StudyDocument) -> str:
    tables = []
    for rows in filter(None, (study["tables"].get(name) for name in PRINTED[study["study"]])):
        shown = format_table(study, rows[:MOST_PRINTED_ROWS])
        headings = [heading.replace("\n", " \n") for heading in shown.headings]
        tables.append(table(headings, [row(*cells) for cells in shown.rows]))
        if rows[MOST_PRINTED_ROWS:]:
            tables.append(tag("p", f"to_frame() has all {len(rows):,} rows."))
    return _block(study["name"], study_summary(study), tables, study["findings"])


def _block(name: str, about: str, tables: list[Markup], remarks: list[str]) -> str:
    title = tag("p", tag("strong", name), f" \N{EM DASH} {about}")
    return tag("div", title, tables, [tag("p", each) for each in remarks])
