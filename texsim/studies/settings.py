"""What all studies take, and how each begins and ends."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypedDict, cast

from texsim import __version__
from texsim.problems import refusal, suggest
from texsim.scenario.io.overrides import Overrides
from texsim.stepping.own_code import CodeOptions
from texsim.studies.limits import DEFAULT_SEED, LIMITS, MOST_STUDY_RUNS, check_limit
from texsim.studies.runner import StudyRunner, open_runner
from texsim.studies.study_results import FORMAT, StudyResults, check_folder
from texsim.studies.workers import Progress

SEARCH_RUN = LIMITS["runs"][1] + 1
"""A search's runs are numbered from here, so that runs from 1 on are fresh ones to judge it by."""


class StudyOptions(TypedDict, total=False):
    overrides: Overrides
    seed: int
    jobs: int | None
    cluster: str | None
    out: str | os.PathLike[str] | None
    progress: Progress | None


class OptionsWithCode(StudyOptions, CodeOptions, total=False):
    """Of the studies that can run the user's own code."""


def without_code(options: OptionsWithCode) -> tuple[StudyOptions, CodeOptions]:
    rest: dict[str, Any] = dict(options)
    code = {name: rest.pop(name) for name in CodeOptions.__annotations__ if name in rest}
    return cast(StudyOptions, rest), cast(CodeOptions, code)


class StudySettings:
    def __init__(self, study: str, runs: int, options: StudyOptions) -> None:
        for name in options.keys() - StudyOptions.__annotations__.keys():
            raise TypeError(
                f"{study} takes no {name!r}. {suggest(name, StudyOptions.__annotations__)}"
            )
        self.study, self.runs, self._options = study, check_limit("runs", runs), options
        self.seed = check_limit("seed", options.get("seed", DEFAULT_SEED))
        self.overrides = options.get("overrides", ())
        self.out = None if (out := options.get("out")) is None else Path(out)
        self._jobs = None if (jobs := options.get("jobs")) is None else check_limit("jobs", jobs)

    @property
    def numbers(self) -> range:
        """The runs that `texsim run` makes too."""
        return range(1, self.runs + 1)

    def check_size(self, runs: int) -> None:
        if runs > MOST_STUDY_RUNS:
            fault = f"this would take {runs:,} runs, and the most is {MOST_STUDY_RUNS:,}."
            raise refusal(self.study, fault, "Ask for fewer cases or runs.")

    @contextmanager
    def runner(self, expected: int, scenarios: Iterable[str] = ()) -> Iterator[StudyRunner]:
        """`scenarios` names files that the study will write, beyond those of its kind."""
        self.check_size(expected)
        if self.out:
            check_folder(self.out, self.study, scenarios)
        jobs, cluster = self._jobs, self._options.get("cluster")
        with open_runner(jobs, cluster, self.out, self._options.get("progress")) as runner:
            runner.expected = expected
            yield runner

    def results(self, name: str, **contents: Any) -> StudyResults:
        return finish_study(self.study, name, self.out, seed=self.seed, runs=self.runs, **contents)


def finish_study(
    study: str, name: str, out: str | os.PathLike[str] | None, **contents: Any
) -> StudyResults:
    head = {"format": FORMAT, "study": study, "version": __version__, "name": name}
    results = StudyResults(head | contents)
    if out is not None:
        results.save(out)
    return results
