"""A warrant study as one printable page that needs no network."""

from texsim.report.html.markup import Content, Markup, number, row, section, table, tag
from texsim.report.html.standalone import standalone_page
from texsim.warrants.charts import curve_figure
from texsim.warrants.study import BORDERLINE, LIMITS, Document
from texsim.warrants.text import basis, result, shifted_hours

KIND = "warrants"
_STYLE = """
.headline div { flex-direction: column; justify-content: flex-start; }
.headline dd { font-size: 1.35em; white-space: normal; }
.headline .met, td.met { background: #d3eedb; }
.headline .spread { display: block; font-size: 0.65em; }
.hours td.mark, .hours thead th:nth-last-child(-n + 7) { text-align: center; }
.words th, .words td { vertical-align: top; }
.words th, thead + tbody td:nth-child(2) { white-space: nowrap; }
.words td { overflow-wrap: anywhere; }
section:has(figure, .hours) { break-inside: avoid; }
"""


def warrants_page(study: Document) -> str:
    warrants = study["warrants"]
    findings = [
        tag("li", tag("b", f"{w['title']}: {result(w).lower()}. "), w["reason"])
        for w in warrants.values()
    ]
    remarks = [tag("li", tag("b", "Warning: "), warning) for warning in study["warnings"]]
    remarks += [tag("li", note) for note in study["notes"]]
    sources = [*(warrant["source"] for warrant in warrants.values()), LIMITS]
    parts = [
        tag(
            "header",
            tag("h1", study["name"]),
            tag("p", "Warrants for a signal and for an all-way stop, after the 2023 MUTCD"),
            tag("dl.headline", map(_card, warrants.values())),
        ),
        section("Findings", tag("ul.findings", findings, remarks)),
        section("Basis", tag("table.words", [row(label, text) for label, text in basis(study)])),
        section(
            "Hourly volumes",
            _hourly_table(study),
            tag(
                "p.note",
                f"\N{CHECK MARK} The hour passes. ? It is borderline. {BORDERLINE} "
                "Numbers under warrants 2 and 3B are the minor volume that the curve asks for. "
                f"{shifted_hours(study)}",
            ),
        ),
        section(warrants["2"]["title"], curve_figure(study, "2")),
        section(warrants["3"]["title"], curve_figure(study, "3B")),
        section("Thresholds, and the hours that count", _thresholds(study)),
        section("Sources and limits", tag("ul.findings", [tag("li", each) for each in sources])),
        tag("footer", f"Made with texsim {study['version']}."),
    ]
    return standalone_page(f"{study['name']}: warrants", KIND, parts, _STYLE)


def _card(warrant: Document) -> Markup:
    doubt = tag("span.spread", "borderline") if warrant["borderline"] else None
    if warrant.get("by") == ["combination"]:
        doubt = tag(
            "span.spread", "by the combination only" + ", borderline" * warrant["borderline"]
        )
    value = tag("dd", warrant["result"].capitalize(), doubt)
    return tag("div.met" if warrant["met"] else "div", tag("dt", warrant["title"]), value)


def _hourly_table(study: Document) -> Markup:
    criteria = study["criteria"].values()
    headings = ["Hour from", "Major\nveh/h", *(f"{name}\nveh/h" for name in study["minor"])]
    headings += [criterion["title"].replace(" ", "\n") for criterion in criteria]
    rows = [
        tag(
            "tr",
            tag("th", hour["start"], scope="row"),
            [tag("td", number(volume)) for volume in (hour["major"], *hour["minor"].values())],
            map(_mark, hour["criteria"].values()),
        )
        for hour in study["hours"]
    ]
    totals = [
        tag(
            "td.mark.met" if len(each["hours_met"]) >= each["hours_needed"] else "td.mark",
            f"{len(each['hours_met'])} / {each['hours_needed']}",
        )
        for each in criteria
    ]
    heading = tag("th", "Hours met / needed", scope="row", colspan=2 + len(study["minor"]))
    return table(headings, [*rows, tag("tr.total", heading, totals)], "numbers.hours")


def _mark(point: Document) -> Markup:
    curve = "" if point["major_needed"] else number(point["minor_needed"])
    signs = "\N{CHECK MARK}" * point["met"] + "?" * point["borderline"]
    return tag("td.mark.met" if point["met"] else "td.mark", f"{curve} {signs}".strip())


def _thresholds(study: Document) -> Content:
    rows = [
        row(
            criterion["title"].replace(" ", " at "),
            criterion["needs"],
            ", ".join(map(_hour, criterion["hours_met"])) or "None",
        )
        for criterion in study["criteria"].values()
    ]
    return table(["Test", "Needs, veh/h", "Hours from, with major / minor veh/h"], rows, "words")


def _hour(point: Document) -> str:
    return f"{point['start']} ({point['major']:,} / {point['minor']:,})".replace(
        " ", "\N{NO-BREAK SPACE}"
    )
