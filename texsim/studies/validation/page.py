"""The results as one HTML page that needs no other file, script or network."""

from collections import Counter
from html import escape

from texsim.report.html.chart import legend
from texsim.report.html.markup import tag
from texsim.studies.validation import texas_model
from texsim.studies.validation.charts import chart, mark
from texsim.studies.validation.findings import ExperimentResult, Plot
from texsim.studies.validation.suite import Validation
from texsim.studies.validation.text import against, filled_rows, setting, tally

STYLE = """
body { font: 15px/1.45 system-ui, sans-serif; color: #1d2430; background: #fff;
  max-width: 1180px; margin: 0 auto; padding: 16px 20px 48px; }
h1 { margin-bottom: 4px; }
h2 { margin: 36px 0 4px; padding-top: 12px; border-top: 1px solid #d5dae1; font-size: 19px; }
h3 { margin: 0; font-size: 15px; }
p { margin: 4px 0; max-width: 80ch; }
nav, .key { display: flex; flex-wrap: wrap; gap: 4px 18px; margin: 12px 0; max-width: none; }
nav a { color: inherit; }
.plots { display: grid; gap: 20px 32px; margin-top: 12px;
  grid-template-columns: repeat(auto-fill, minmax(min(480px, 100%), 1fr)); }
figure { margin: 0; break-inside: avoid; min-width: 0; }
figure p, figure .key, .note, summary { color: #566070; font-size: 13px; }
summary { cursor: pointer; }
details { overflow-x: auto; }
table { border-collapse: collapse; font-size: 12px; font-variant-numeric: tabular-nums; }
th, td { padding: 2px 6px; text-align: right; border-bottom: 1px solid #e6e9ee; }
th:first-child, td:first-child { text-align: left; }
.verdict { font-size: 12px; font-weight: 600; padding: 1px 7px; border-radius: 9px;
  white-space: nowrap; color: #14532d; background: #dcf3e3; }
.verdict.missed { color: #fff; background: #b42318; }
svg text { font-size: 11px; fill: #1d2430; }
svg .faint { fill: #566070; }
.key { padding: 0; list-style: none; }
.key svg { width: 26px; height: 12px; vertical-align: -1px; margin-right: 4px; }
.band { fill: #7fb58f; opacity: 0.35; }
.yardstick { stroke: #2c6b41; stroke-width: 1.5; fill: none; }
.error { stroke: #1d2430; stroke-width: 1.5; }
.ok { fill: #14427a; }
.fitted { fill: #fff; stroke: #14427a; stroke-width: 2; }
.miss { stroke: #b42318; stroke-width: 2.5; }
.original { stroke: #7a6a55; stroke-width: 1.5; fill: #fff; }
.cloud0 { fill: #3c8dd0; } .cloud1 { fill: #e08a1e; } .cloud2 { fill: #6b3fa0; }
"""
KINDS = (
    "A point is fitted if its yardstick was an input to a fit, or was looked at while a constant "
    "was chosen. Only an independent point tests a prediction. The Highway Capacity Manual (HCM) "
    "is another model, not a measurement."
)
KEY = (
    (mark("ok", 13, 6), "independent, within tolerance"),
    (mark("fitted", 13, 6), "fitted, within tolerance"),
    (mark("miss", 13, 6), "a miss"),
    (tag("path.error", d="M3 6h20"), "95% sampling error"),
    (tag("path.yardstick", d="M3 6h20"), "yardstick"),
    (tag("path.band", d="M3 0h20v12h-20z"), "tolerance"),
    (mark("original", 13, 6), "the original TEXAS Model"),
)


def _verdict(misses: int, points: int) -> str:
    if misses:
        return f'<span class="verdict missed">{misses} of {points} missed</span>'
    return '<span class="verdict">met</span>' if points else ""


def _table(plot: Plot) -> str:
    if not plot.points:
        return ""
    heading, *body = filled_rows(plot)
    rows = [[f"<th>{escape(cell)}</th>" for cell in heading]]
    rows += [[f"<td>{escape(cell)}</td>" for cell in row] for row in body]
    table = "".join(f"<tr>{''.join(row)}</tr>" for row in rows)
    return f"<details><summary>Figures</summary><table>{table}</table></details>"


def _kinds(plot: Plot) -> str:
    counts = Counter(point.kind for point in plot.points)
    parts = [f"{count} {kind}" for kind, count in sorted(counts.items(), reverse=True)]
    return f"{' and '.join(parts)}, {against(plot)}." if parts else ""


def _figure(plot: Plot) -> str:
    verdict = _verdict(sum(not point.passed for point in plot.points), len(plot.points))
    clouds = [
        (tag(f"circle.cloud{index}", cx=13, cy=6, r=3), cloud.name)
        for index, cloud in enumerate(plot.clouds)
    ]
    words = f"{_kinds(plot)} {plot.rule}"
    caption = f"<h3>{escape(plot.title)} {verdict}</h3><p>{escape(words)}</p>"
    drawing = f"{chart(plot)}{legend(clouds) if clouds else ''}{_table(plot)}"
    return f"<figure><figcaption>{caption}</figcaption>{drawing}</figure>\n"


def _section(outcome: ExperimentResult) -> str:
    figures = "".join(map(_figure, outcome.plots))
    return (
        f'<section><h2 id="{outcome.name}">{outcome.name}</h2><p>{escape(outcome.method)}</p>\n'
        f'<div class="plots">{figures}</div></section>\n'
    )


def page(validation: Validation) -> str:
    links = "".join(
        f'<span><a href="#{each.name}">{each.name}</a> '
        f"{_verdict(each.misses, len(each.points))}</span>"
        for each in validation.outcomes
    )
    counts = "".join(f"<p><strong>{escape(line)}</strong></p>\n" for line in tally(validation))
    return (
        '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>texsim validation</title><style>{STYLE}</style></head><body>\n"
        f"<h1>texsim validation</h1><p>{escape(setting(validation))}</p>\n"
        f'{counts}<p class="note">{KINDS}</p>\n'
        f"<nav>{links}</nav>{legend(KEY)}\n"
        f'<p class="note">{escape(texas_model.SOURCE)}</p>\n'
        f"{''.join(map(_section, validation.outcomes))}</body></html>\n"
    )
