"""Several runs of one scenario, measured, combined and written out."""

import shutil
import tempfile
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from texsim import __version__
from texsim.collector import collecting_seldom
from texsim.measures.one_run import RunMeasures, measure_run
from texsim.measures.spread import percentiles_of
from texsim.measures.summary import Summary, summarize
from texsim.outputs import events, folder, tables
from texsim.outputs.conflicts import conflict_rows, pet_conflict_rows
from texsim.outputs.results_json import FORMAT, as_json
from texsim.outputs.runs import run_rows
from texsim.records import Body, RunRecord
from texsim.report.movement_table import DesignTable, movement_rows
from texsim.report.spreadsheets import table_csv, table_xlsx
from texsim.report.table import about_runs
from texsim.report.warnings import warnings_about
from texsim.runs import Recorder, Run
from texsim.scenario.keys import Scenario
from texsim.scenario.radio import DEFAULT_START
from texsim.scenario.resolve.to_site import resolve, resolved, warnings_of
from texsim.scenario.site import Site
from texsim.simulation.recording.pedestrians import walkers
from texsim.stepping.own_code import OwnCode, notes_on
from texsim.studies.run_cache import FinishedRun, cache_key, unkept_key
from texsim.studies.runner import StudyRunner, open_runner
from texsim.studies.tolerance import LEAST_RUNS, Tolerance, shortfall
from texsim.studies.workers import Progress, run_tasks, usable_cores

JOINED_TABLES = {
    folder.VEHICLES: (tables.VEHICLES_HEADER, tables.vehicle_rows),
    folder.YELLOW: (tables.YELLOW_HEADER, tables.yellow_rows),
    folder.CRASHES: (tables.CRASHES_HEADER, tables.crash_rows),
    folder.RED_ENTRIES: (tables.RED_ENTRIES_HEADER, tables.red_entry_rows),
}
"""Each run writes its own rows, and the parts are joined in order."""
FIRST_REPLAY = f"{folder.run_folder(1)}/{folder.REPLAY}"
EVENT_FILES = {folder.EVENTS: events.event_rows, folder.DETECTORS: events.detector_rows}


@dataclass(frozen=True)
class RunRequest:
    """What to run, and what to keep of it."""

    site: Site
    scenario: Summary
    """Fully resolved, to be repeated in the results."""
    input_warnings: tuple[str, ...]
    runs: int
    seed: int
    trajectories: bool = False
    events: bool = False
    messages: bool = False
    pcap: bool = False
    ssam: bool = False
    code: OwnCode | None = None

    @classmethod
    def of(cls, scenario: Scenario, runs: int, seed: int, **files: Any) -> "RunRequest":
        warnings = tuple(warnings_of(scenario))
        return cls(resolve(scenario), resolved(scenario), warnings, runs, seed, **files)


def replicate(
    study: RunRequest,
    *,
    jobs: int | None,
    out: Path | None,
    progress: Progress | None = None,
    tolerance: Tolerance | None = None,
    cluster: str | None = None,
) -> Summary:
    """The contents of results.json. With `out`, the output folder is written as well."""

    def run_all(draft: Path | None) -> list[RunMeasures]:
        if tolerance is None and cluster is None:
            return _run_all(study, draft, jobs, progress)
        with open_runner(jobs, cluster, out, progress) as runner:
            return _run_to_tolerance(study, draft, runner, tolerance)

    if out is None:
        return combine_runs(study, run_all(None), None, tolerance)
    with folder.staged_folder(out, expected_files(study, tolerance)) as draft:
        return combine_runs(study, run_all(draft), draft, tolerance)


def expected_files(study: RunRequest, tolerance: Tolerance | None = None) -> list[Path]:
    expected = [
        Path(name) for name in (folder.RESULTS, folder.REPORT, FIRST_REPLAY, *JOINED_TABLES)
    ]
    expected += [Path(folder.TABLE), Path(folder.WORKBOOK)]
    if study.trajectories:
        expected += [Path(folder.run_folder(run), folder.TRAJECTORIES) for run in _numbers(study)]
    if study.events:
        expected += [
            Path(folder.run_folder(k), name) for k in _numbers(study) for name in EVENT_FILES
        ]
    for log, asked in ((folder.MESSAGES, study.messages), (folder.CAPTURE, study.pcap)):
        expected += [Path(folder.run_folder(run), log) for run in _numbers(study) if asked]
    for own, wanted in (
        (folder.SSAM, study.ssam),
        (folder.CONFLICTS, study.site.conflicts),
        (folder.PET_CONFLICTS, study.site.has_pet_conflicts),
        (folder.PEDESTRIANS, study.trajectories and study.site.crosswalks),
    ):
        expected += [Path(folder.run_folder(run), own) for run in _numbers(study) if wanted]
    return [*expected, Path(folder.RUNS)] if _lists_runs(study, tolerance) else expected


def _lists_runs(study: RunRequest, tolerance: Tolerance | None) -> bool:
    return bool(tolerance or study.site.demand_variation)


def combine_runs(
    study: RunRequest,
    runs: Sequence[RunMeasures],
    draft: Path | None,
    tolerance: Tolerance | None = None,
    notes: Sequence[str] = (),
) -> Summary:
    """Combine the runs, and write the files that cover them all. `notes` lead the warnings."""
    results = _results(study, runs, tolerance)
    own = [study.code.note(), *notes_on(runs)] if study.code else []
    results["warnings"][:0] = [*own, *notes]
    if draft:
        if _lists_runs(study, tolerance):
            folder.write_new(draft / folder.RUNS, "".join(run_rows(runs)))
        _write_shared_files(replace(study, runs=len(runs)), results, draft)
    return results


def _numbers(study: RunRequest) -> range:
    return range(1, study.runs + 1)


def _run_all(
    study: RunRequest, draft: Path | None, jobs: int | None, progress: Progress | None
) -> list[RunMeasures]:
    tasks = [partial(run_once, study, run, draft) for run in _numbers(study)]
    return run_tasks(tasks, jobs or usable_cores(), progress)


def _run_to_tolerance(
    study: RunRequest, draft: Path | None, runner: StudyRunner, tolerance: Tolerance | None
) -> list[RunMeasures]:
    """Add runs until the tolerance is met. Each comes with its files, since it may have been
    kept from earlier or made on another machine."""
    asked = {name: value for name, value in vars(study).items() if name not in ("site", "runs")}
    runs: list[RunMeasures] = []
    count = max(study.runs, LEAST_RUNS) if tolerance else study.runs
    while len(runs) < count:
        runner.expected = count
        tasks = (
            (
                unkept_key() if study.code else cache_key([asked, bool(draft)], study.seed, k),
                partial(_run_with_files, study, k, bool(draft)),
            )
            for k in range(len(runs) + 1, count + 1)
        )
        large = study.trajectories or study.messages or study.pcap or study.ssam
        for measures, files in runner.finish(tasks, 4 if large else 64):
            runs.append(measures)
            for name, content in files.items():
                assert draft is not None
                folder.write_new(draft / name, content)
        count = tolerance.next_count(runs) if tolerance else count
    return runs


def _run_with_files(
    study: RunRequest, run: int, with_files: bool, progress: Progress
) -> FinishedRun:
    with tempfile.TemporaryDirectory(prefix="texsim-") as scratch:
        measures = run_once(study, run, Path(scratch) if with_files else None, progress)
        paths = (path for path in Path(scratch).rglob("*") if path.is_file())
        return FinishedRun(
            measures, {p.relative_to(scratch).as_posix(): p.read_bytes() for p in paths}
        )


@collecting_seldom()
def run_once(study: RunRequest, run: int, draft: Path | None, progress: Progress) -> RunMeasures:
    """Runs in a worker. It writes the run's own files, so that only measures travel back."""
    with ExitStack() as files:
        if study.code is None:
            current, notes = Run(study.site, study.seed, run, events=study.events), list[str]()
        else:
            running = study.code.running(study.site, study.scenario, study.seed, run, study.events)
            current, notes = files.enter_context(running)
        record = start_run(study, current, draft, files, progress).finish()
        current.release()
    return end_run(study, record, draft)._replace(notes=tuple(notes))


def start_run(
    study: RunRequest,
    current: Run,
    draft: Path | None,
    files: ExitStack,
    progress: Progress | None = None,
) -> Recorder:
    """Open the files that are written as the run goes."""
    run = current.number
    observe = replay = ssam = None
    if draft and run == 1:
        (draft / FIRST_REPLAY).parent.mkdir(exist_ok=True)
        replay = files.enter_context((draft / FIRST_REPLAY).open("xb"))
    if draft and study.trajectories:
        observe = _trajectory_writer(current, draft / folder.run_folder(run), files)
    if draft and study.ssam:
        (draft / folder.run_folder(run)).mkdir(exist_ok=True)
        ssam = files.enter_context((draft / folder.run_folder(run) / folder.SSAM).open("xb"))
    sinks = _message_sinks(study, draft / folder.run_folder(run), files) if draft else ()
    return Recorder(
        current, observe=observe, progress=progress, replay=replay, messages=sinks, ssam=ssam
    )


def _trajectory_writer(
    current: Run, home: Path, files: ExitStack
) -> Callable[[float, list[Body]], None]:
    site = current.site
    file = files.enter_context(folder.open_new(home / folder.TRAJECTORIES))
    write_bodies = tables.TrajectoryWriter(site, file)
    if not site.crosswalks:
        return write_bodies
    people = files.enter_context(folder.open_new(home / folder.PEDESTRIANS))
    people.write(tables.PEDESTRIANS_HEADER)

    def write_both(time: float, bodies: list[Body]) -> None:
        write_bodies(time, bodies)
        people.writelines(tables.pedestrian_rows(site, time, walkers(current.walking, site.mirror)))

    return write_both


def end_run(study: RunRequest, record: RunRecord, draft: Path | None) -> RunMeasures:
    run = record.run
    if draft:
        for name, (_, rows) in JOINED_TABLES.items():
            with folder.open_new(draft / f"{name}.{run}") as part:
                part.writelines(rows(study.site, record))
    if draft and study.events and study.site.signal:
        for name, rows in EVENT_FILES.items():
            with folder.open_new(draft / folder.run_folder(run) / name) as file:
                file.writelines(rows(study.site, record))
    if draft and study.site.conflicts:
        with folder.open_new(draft / folder.run_folder(run) / folder.CONFLICTS) as file:
            file.writelines(conflict_rows(record.conflicts))
    if draft and study.site.has_pet_conflicts:
        with folder.open_new(draft / folder.run_folder(run) / folder.PET_CONFLICTS) as file:
            file.writelines(pet_conflict_rows(record.pet_conflicts))
    return measure_run(study.site, record)


def _message_sinks(
    study: RunRequest, home: Path, files: ExitStack
) -> list[Callable[[float, str, bytes], None]]:
    if not (study.messages or study.pcap):
        return []
    from texsim.outputs.messages import MessageLog, PcapWriter

    home.mkdir(exist_ok=True)
    sinks: list[Callable[[float, str, bytes], None]] = []
    if study.messages:
        sinks.append(MessageLog(files.enter_context((home / folder.MESSAGES).open("xb"))))
    if study.pcap:
        start = study.site.connected.start if study.site.connected else DEFAULT_START
        sinks.append(PcapWriter(files.enter_context((home / folder.CAPTURE).open("xb")), start))
    return sinks


def _results(
    study: RunRequest, runs: Sequence[RunMeasures], tolerance: Tolerance | None
) -> Summary:
    summary = summarize(study.site, runs)
    warnings = warnings_about(study.site, summary)
    summary["percentiles"] = percentiles_of(runs)
    if tolerance:
        summary["tolerance"] = tolerance.outcome(runs)
        warnings += shortfall(summary["tolerance"], study.site.units)
    return {
        "format": FORMAT,
        "version": __version__,
        "name": study.site.name,
        "units": study.site.units,
        "seed": study.seed,
        "runs": len(runs),
        "warnings": warnings,
        "input_warnings": list(study.input_warnings),
        **summary,
        "scenario": study.scenario,
    }


def _write_shared_files(study: RunRequest, results: Summary, draft: Path) -> None:
    """The files that cover all runs."""
    for name, (header, _) in JOINED_TABLES.items():
        with (draft / name).open("xb") as whole:
            whole.write(header.encode())
            for part in (draft / f"{name}.{run}" for run in _numbers(study)):
                with part.open("rb") as rows:
                    shutil.copyfileobj(rows, whole)
                part.unlink()
    with folder.open_new(draft / folder.RESULTS) as file:
        file.write(as_json(results))
    site = study.site
    by_movement = movement_rows(site, results)
    table = [DesignTable(design=site.name, rows=by_movement, warnings=results["warnings"])]
    folder.write_new(draft / folder.TABLE, table_csv(table, site.units))
    workbook = table_xlsx(site.name, about_runs(site, results), table, site.units)
    folder.write_new(draft / folder.WORKBOOK, workbook)
    # Imported here, so that a study that writes no files never loads it.
    from texsim.report.html.page import report

    lists = [draft / folder.run_folder(run) / folder.CONFLICTS for run in _numbers(study)]
    vehicles, replay = draft / folder.VEHICLES, draft / FIRST_REPLAY
    with folder.open_new(draft / folder.REPORT) as file:
        file.write(report(study.site, results, vehicles, replay, lists))
