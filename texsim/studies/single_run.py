"""One run that its caller drives, and that ends with the usual results and files."""

from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path

from texsim.measures.summary import Summary
from texsim.outputs import folder
from texsim.records import RunRecord
from texsim.runs import Run
from texsim.studies.replicate import RunRequest, combine_runs, end_run, expected_files, start_run


class Abandoned(Exception):
    """Unwinds a draft, so that it is removed rather than published."""


class SingleRun:
    """Advance it through `recorder`, then `run_to_end` and `publish`. Always `close` it."""

    def __init__(self, study: RunRequest, run: Run, out: Path | None) -> None:
        self._study = study
        self._draft = None
        with ExitStack() as stack:
            if out is not None:
                self._draft = stack.enter_context(folder.staged_folder(out, expected_files(study)))
            self._files = stack.enter_context(ExitStack())
            self.recorder = start_run(study, run, self._draft, self._files)
            self._stack = stack.pop_all()

    def run_to_end(self) -> RunRecord:
        with self._files:
            return self.recorder.finish()

    def publish(self, record: RunRecord, notes: Sequence[str]) -> Summary:
        with self._stack:
            runs = [end_run(self._study, record, self._draft)]
            return combine_runs(self._study, runs, self._draft, notes=notes)

    def close(self) -> None:
        """Remove whatever has not been published."""
        self._stack.__exit__(Abandoned, Abandoned(), None)
