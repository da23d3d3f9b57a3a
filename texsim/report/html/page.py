"""The whole report, from a study's results and the files that its runs wrote."""

from collections.abc import Sequence
from importlib.resources import files
from pathlib import Path

from replay import Replay, page
from replay.reader import excerpt
from texsim.measures.summary import Summary
from texsim.report.html.conflicts import conflicts_section
from texsim.report.html.delays import Delays, delays_section
from texsim.report.html.emissions import emissions_section
from texsim.report.html.findings import findings
from texsim.report.html.inputs import inputs_section
from texsim.report.html.markup import Markup, duration, joined, section, tag
from texsim.report.html.plan_view import plan_view
from texsim.report.html.queues import queues_section
from texsim.report.html.results import headline, results_section
from texsim.report.html.run_variation import spread_section
from texsim.report.html.safety import crashes_section, yellow_section
from texsim.report.html.time_space import time_space_section
from texsim.report.html.timing import timing_section
from texsim.scenario.site import Site

MOST_ANIMATION_BYTES = 7_000_000
"""Of frames, so that the report can still be sent by mail."""


def report(
    site: Site, results: Summary, vehicles: Path, first_replay: Path, conflicts: Sequence[Path] = ()
) -> str:
    """The text of report.html. `vehicles` is the study's vehicles.csv, and `conflicts` are its
    runs' conflicts.csv."""
    replay = Replay(first_replay)
    crashes = vehicles.with_name("crashes.csv")
    runs = results["runs"]
    about = (
        f"Traffic simulation: {runs} run{'s' * (runs != 1)} of {duration(site.duration)} after "
        f"{duration(site.warmup)} of warm-up"
    )
    sentences = findings(site, results)
    parts = [
        tag("header", tag("h1", site.name), tag("p", about), headline(site, results)),
        plan_view(site, results, replay.scene),
        section("Findings", tag("ul.findings", [tag("li", each) for each in sentences])),
        _animation(site, replay),
        results_section(site, results),
        spread_section(site, results),
        queues_section(site, results),
        delays_section(site, Delays(site, vehicles)),
        timing_section(site, results, replay.scene),
        time_space_section(site, results, replay),
        yellow_section(site, results),
        crashes_section(site, results, replay.scene, crashes),
        conflicts_section(site, results, replay.scene, conflicts),
        emissions_section(site, results),
        inputs_section(site, results),
        tag("footer", f"Made with texsim {results['version']}, seed {results['seed']}."),
    ]
    body = tag("main.report", [joined([part, "\n"]) for part in parts])
    style = (files(__package__) / "report.css").read_text(encoding="utf-8")
    return page.document(site.name, body, style, "report")


def _animation(site: Site, replay: Replay) -> Markup:
    part = excerpt(replay, site.warmup, replay.end, MOST_ANIMATION_BYTES, {})
    note = "The first run. Press play, drag to pan, and click a vehicle to see what it is doing."
    if part.end < replay.end:
        note += f" This ends after {part.end / 60:,.0f} min; 'texsim view' shows the rest."
    player = Markup(page.animator([(site.name, part.data)], whole_page=False))
    return section("Animation", tag("p.note", note), player, kind="animation")
