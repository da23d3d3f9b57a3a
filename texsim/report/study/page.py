"""study.html: the findings, the charts and the tables, in one file that needs no network."""

from texsim.report.html.markup import Markup, section, table, tag
from texsim.report.html.standalone import standalone_page
from texsim.report.study.charts import CHARTS
from texsim.report.study.side_by_side import STYLE, side_by_side_sections
from texsim.report.study.tables import StudyDocument, format_table, study_summary

MOST_ROWS = 500
TITLES = {
    "verdicts": "Designs",
    "differences": "Differences from the first design",
    "ranking": "Ranking",
    "cases": "Cases",
    "plans": "Plans on fresh runs, against Webster's",
    "timing": "Timing",
    "parameters": "Parameters",
    "errors": "Errors on fresh runs",
    "observations": "Observations",
    "indices": "Indices",
    "distributions": "Distributions, the best first",
}
"""The tables that are shown."""
LEADING = ("ranking",)
"""Those that come before the charts."""
_STYLE = ".numbers :is(td, th).name { text-align: left; white-space: normal; }"


def study_page(contents: StudyDocument) -> str:
    tables = [name for name in contents["tables"] if name in TITLES]
    designs, charts = contents.get("side_by_side"), CHARTS.get(contents["study"])
    parts = [
        tag("header", tag("h1", contents["name"]), tag("p", f"texsim {study_summary(contents)}")),
        section(
            "Findings",
            tag("ul.findings", [tag("li", each) for each in contents["findings"]]),
            tag("pre", "\n".join(contents["lines"])) if "lines" in contents else None,
        ),
        *(_table(contents, name) for name in tables if name in LEADING),
        *(side_by_side_sections(designs, contents["units"]) if designs else ()),
        _assumptions(contents),
        section("Charts", charts(contents)) if charts else None,
        *(_table(contents, name) for name in tables if name not in LEADING),
        tag("footer", f"Made with texsim {contents['version']}. study.json holds every input."),
    ]
    return standalone_page(contents["name"], "study", parts, _STYLE + STYLE)


def _assumptions(contents: StudyDocument) -> Markup | None:
    if "assumptions" not in contents:
        return None
    items = tag("ul.findings", [tag("li", each) for each in contents["assumptions"]])
    return section("What was assumed", items, contents["timing"] and tag("pre", contents["timing"]))


def _table(contents: StudyDocument, name: str) -> Markup | None:
    if not (rows := contents["tables"][name]):
        return None
    headings, cells, _ = format_table(contents, rows[:MOST_ROWS])
    body = [
        tag("tr", tag("td.name", first), [tag("td", c) for c in rest]) for first, *rest in cells
    ]
    note = f"The first {MOST_ROWS} of {len(rows):,} rows; {name}.csv has all."
    return section(
        TITLES[name], table(headings, body), tag("p.note", note) if rows[MOST_ROWS:] else None
    )
