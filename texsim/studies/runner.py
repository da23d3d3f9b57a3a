"""Gets a study's runs done: from those kept, on this machine's cores, or on a cluster."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any

from texsim.collector import collecting_seldom
from texsim.measures.one_run import RunMeasures, measure_run
from texsim.runs import Recorder, simulate
from texsim.scenario.site import Site
from texsim.stepping.own_code import OwnCode, notes_on
from texsim.studies import run_cache
from texsim.studies.cluster import Cluster, Task
from texsim.studies.designs import Design, Sample
from texsim.studies.measure_names import Measure, measure_value
from texsim.studies.run_cache import FinishedRun
from texsim.studies.workers import Progress, WorkerPool, usable_cores

BATCH = 512
"""Runs whose whole results are in memory at once."""


class StudyRunner:
    def __init__(
        self, workers: WorkerPool | Cluster, folder: Path | None, progress: Progress | None
    ) -> None:
        self.expected = 1
        """How many runs the whole study may ask for, which is what progress is a share of."""
        self.done = 0
        self._workers = workers
        self._folder = folder
        self._progress = progress

    def samples(
        self, designs: Sequence[Design], seed: int, runs: range, measures: Sequence[Measure]
    ) -> list[Sample]:
        """For each design, the measures of those runs. All designs get the same drivers."""
        return [sample_of(each, measures) for each in self.measured(designs, seed, runs)]

    def measured(
        self, designs: Sequence[Design], seed: int, runs: range
    ) -> Iterator[list[RunMeasures]]:
        """Design by design, everything that those runs measured."""
        finished = self.finish(_task(design, seed, run) for design in designs for run in runs)
        for design in designs:
            measured = [each.measures for each in islice(finished, len(runs))]
            if design.code:
                design.notes = notes_on(measured)
            yield measured

    def finish(
        self, named: Iterable[tuple[str, Task]], at_once: int = BATCH
    ) -> Iterator[FinishedRun]:
        """The results in order. Tasks with the same name must give the same result."""
        remaining = iter(named)
        while batch := list(islice(remaining, at_once)):
            tasks = dict(batch)
            results = {name: found for name in tasks if (found := self._cached(name))}
            missing = {name: task for name, task in tasks.items() if name not in results}
            self.done += len(batch) - len(missing)
            results |= self._do(missing)
            self.done += len(missing)
            self._report(0, 0.0)
            yield from (results[name] for name, _ in batch)

    def _do(self, tasks: dict[str, Task]) -> dict[str, FinishedRun]:
        names, report = list(tasks), partial(self._report, len(tasks))
        if isinstance(self._workers, WorkerPool):
            caching = [
                partial(_run_and_cache, task, self._path(name)) for name, task in tasks.items()
            ]
            return dict(zip(names, self._workers.run_tasks(caching, report), strict=True))
        results = {}
        for index, finished in self._workers.do(list(tasks.values())):
            results[names[index]] = finished
            if path := self._path(names[index]):
                run_cache.save_run(path, finished)
            report(len(results) / len(names))
        return results

    def _path(self, name: str) -> Path | None:
        is_kept = self._folder and not name.startswith(run_cache.UNKEPT)
        return Path(self._folder or "", f"{name}.zip") if is_kept else None

    def _cached(self, name: str) -> FinishedRun | None:
        path = self._path(name)
        return run_cache.load_run(path) if path else None

    def _report(self, count: int, fraction: float) -> None:
        if self._progress:
            self._progress(min(1.0, (self.done + count * fraction) / self.expected))


def sample_of(runs: Sequence[RunMeasures], measures: Sequence[Measure]) -> Sample:
    return {measure: [measure_value(measure, run) for run in runs] for measure in measures}


@contextmanager
def open_runner(
    jobs: int | None, cluster: str | None, out: Path | None, progress: Progress | None
) -> Iterator[StudyRunner]:
    """Runs are kept under `out`. Workers end, and a cluster is left, when the block ends."""
    with ExitStack() as stack:
        workers = WorkerPool(jobs or usable_cores()) if cluster is None else Cluster(cluster)
        stack.callback(workers.close)
        yield StudyRunner(workers, out and out / run_cache.FOLDER, progress)


def _task(design: Design, seed: int, run: int) -> tuple[str, Task]:
    if design.code is None:
        return run_cache.cache_key(design.text, seed, run), partial(
            _measure, design.site, seed, run
        )
    return run_cache.unkept_key(), partial(
        _measure_with, design.code, design.site, design.in_full, seed, run
    )


@collecting_seldom()
def _measure_with(
    code: OwnCode, site: Site, scenario: dict[str, Any], seed: int, run: int, progress: Progress
) -> FinishedRun:
    with code.running(site, scenario, seed, run) as (current, notes):
        record = Recorder(current, progress=progress).finish()
    return FinishedRun(measure_run(site, record)._replace(notes=tuple(notes)), {})


def _measure(site: Site, seed: int, run: int, progress: Progress) -> FinishedRun:
    return FinishedRun(measure_run(site, simulate(site, seed, run, progress=progress)), {})


def _run_and_cache(task: Task, path: Path | None, progress: Progress) -> FinishedRun:
    finished = task(progress)
    if path:
        run_cache.save_run(path, finished)
    return finished
