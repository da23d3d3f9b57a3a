"""What the workers do. Each calls the library as the command of the same purpose does."""

import tempfile
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from replay import Replay, page
from replay.overlay import additions
from replay.reader import excerpt
from texsim.editor.jobs import News, Tell
from texsim.measures.one_run import RunMeasures
from texsim.measures.summary import Summary
from texsim.outputs.folder import REPORT
from texsim.problems import Key
from texsim.report.movement_table import movement_rows
from texsim.report.study.tables import format_table
from texsim.runs import simulate
from texsim.scenario.keys import Scenario
from texsim.scenario.resolve.to_site import resolve
from texsim.scenario.site import Site
from texsim.studies.limits import DEFAULT_RUNS, DEFAULT_SEED
from texsim.studies.replicate import RunRequest, combine_runs, replicate, run_once

MEASURES = ("control_delay", "volume", "los", "v_c", "capacity", "back_of_queue_95", "storage")
"""Those that the page shows."""
MOST_FRAME_BYTES = 50_000_000


def live(scenario: Scenario, tell: Tell, runs: int = DEFAULT_RUNS) -> News:
    """The runs of `texsim run`, with the results so far after each."""
    request = RunRequest.of(scenario, runs, DEFAULT_SEED)
    done: list[RunMeasures] = []
    news: News = {}
    for number in range(1, runs + 1):
        done.append(run_once(request, number, None, lambda _: tell((len(done)) / runs)))
        news = {"results": _brief(request.site, combine_runs(request, done, None)) | {"of": runs}}
        tell(news)
    return news


def _brief(site: Site, results: Summary) -> dict[str, Any]:
    def brief(place: Summary) -> dict[str, Any]:
        return {name: place[name] for name in MEASURES if name in place}

    # As in the report's table, an approach shows the worst v/c and queue of its movements.
    for row in (row for row in movement_rows(site, results) if row["kind"] != "movement"):
        whole = (
            results["intersection"]
            if row["kind"] == "total"
            else results["approaches"][row["name"]]
        )
        whole |= {name: {"mean": row[name]} for name in ("v_c", "back_of_queue_95")}
    places = ("approaches", "movements", "routes")
    return {
        **{key: results[key] for key in ("runs", "units", "warnings")},
        **{key: {k: brief(v) for k, v in results.get(key, {}).items()} for key in places},
        "intersection": brief(results["intersection"]),
    }


def report(scenario: Scenario, scratch: Path, cores: int | None, tell: Tell) -> News:
    with tempfile.TemporaryDirectory(dir=scratch) as place:
        out, request = Path(place, "results"), RunRequest.of(scenario, DEFAULT_RUNS, DEFAULT_SEED)
        replicate(request, jobs=cores, out=out, progress=tell)
        return {"page": (out / REPORT).read_text(encoding="utf-8")}


def animation(scenario: Scenario, scratch: Path, overlay: dict[str, Any], tell: Tell) -> News:
    """The first run, from the end of its warm-up."""
    site = resolve(scenario)
    extra = additions(overlay, scratch, metric=site.units == "metric")
    with tempfile.TemporaryDirectory(dir=scratch) as place:
        path = Path(place, "replay.txr")
        with path.open("xb") as file:
            simulate(site, DEFAULT_SEED, 1, replay=file, progress=tell)
        replay = Replay(path)
        part = excerpt(replay, site.warmup, replay.end, MOST_FRAME_BYTES, extra)
    shown = page.animator([(site.name, part.data)], whole_page=True)
    return {"page": page.document(site.name, shown)}


def optimize(scenario: Scenario, options: dict[str, Any], cores: int | None, tell: Tell) -> News:
    from texsim.studies.timing.optimize import optimize

    study = optimize(scenario, jobs=cores, progress=tell, **options).to_dict()
    return {
        **{key: study[key] for key in ("findings", "changes", "objective_words")},
        "table": format_table(study, study["tables"]["plans"])._asdict(),
    }


def compare(scenarios: list[Scenario], cores: int | None, tell: Tell) -> News:
    from texsim.report.study.page import study_page
    from texsim.studies.compare import compare

    return {"page": study_page(compare(scenarios, jobs=cores, progress=tell).to_dict())}


def evaluate(scenario: Scenario, cores: int | None, tell: Tell) -> News:
    """The ranking, each control with the edits that give it."""
    from texsim.report.study.page import study_page
    from texsim.studies.controls.evaluate import evaluate
    from texsim.studies.controls.kinds import KINDS

    study = evaluate(scenario, jobs=cores, progress=tell).to_dict()
    (before,), files = study["scenarios"], {kind.title: f"{kind.name}.toml" for kind in KINDS}
    ranking = []
    for row in study["tables"]["ranking"]:
        after = tomllib.loads(study["scenario_files"][files[row["control"]]])
        edits = _edits(before | {"name": None}, after | {"name": None}, ())
        assumed = next(each for each in study["assumptions"] if each.startswith(row["control"]))
        ranking.append(row | {"edits": list(edits), "assumed": assumed})
    return {"ranking": ranking, "findings": study["findings"], "page": study_page(study)}


def _edits(old: Any, new: Any, key: Key) -> Iterator[dict[str, Any]]:
    if isinstance(old, dict) and isinstance(new, dict):
        for name in new | old:
            yield from _edits(old.get(name), new.get(name), (*key, name))
    elif (
        isinstance(old, list)
        and isinstance(new, list)
        and key[-1] == "lanes"
        and len(old) == len(new)
    ):
        for index, pair in enumerate(zip(old, new, strict=True)):
            yield from _edits(pair[0], pair[1], (*key, index))
    elif old != new:
        yield {"key": key, "value": new}
