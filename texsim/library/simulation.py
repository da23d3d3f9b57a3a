"""`texsim.Simulation`."""

import math
import os
import warnings
from collections.abc import Callable, Iterable, Mapping
from numbers import Integral
from pathlib import Path
from typing import Self

from texsim.library import warn_of_input
from texsim.library.results import Results
from texsim.scenario.io.reading import Source, load
from texsim.scenario.keys import Scenario
from texsim.stepping.laws import Law, by_class, maker_of
from texsim.stepping.simulation import RunningSimulation
from texsim.studies.limits import DEFAULT_SEED, check_limit
from texsim.studies.replicate import RunRequest
from texsim.studies.single_run import SingleRun


class Simulation(RunningSimulation):
    """One run of a scenario that the caller steps, watches and steers.

    Left alone, it is the run that `texsim.run` makes with the same seed and run number. Values are
    in the scenario's units. A `controller` takes the place of the scenario's: it is called before
    every step, and returns the phases that should be green. A `law` gives vehicles their
    acceleration. With `out`, `finish` writes the usual output folder.
    """

    def __init__(
        self,
        scenario: Scenario | Source,
        seed: int = DEFAULT_SEED,
        run: int = 1,
        *,
        controller: Callable[["Simulation"], Iterable[int]] | None = None,
        law: Law | Mapping[str, Law] | None = None,
        out: str | os.PathLike[str] | None = None,
        trajectories: bool = False,
        events: bool = False,
        messages: bool = False,
        ssam: bool = False,
    ) -> None:
        seed = check_limit("seed", seed)
        if isinstance(run, bool) or not isinstance(run, Integral) or run < 1:
            raise ValueError(f"run: {run!r} is not allowed. Give a whole number from 1.")
        files = {"trajectories": trajectories, "events": events, "messages": messages, "ssam": ssam}
        for name in (name for name, wanted in files.items() if wanted and out is None):
            raise ValueError(f"{name} is written to a file. Give a folder as out.")
        if out is not None and run != 1:
            raise ValueError("run: an output folder starts with run 1. Change the seed instead.")
        if not isinstance(scenario, Scenario):
            scenario = load(scenario)
        study = RunRequest.of(scenario, 1, seed, **files)
        decide = controller() if isinstance(controller, type) else controller
        laws = {name: maker_of(each, {}) for name, each in by_class(law).items()}
        super().__init__(study.site, study.scenario, seed, int(run), events, decide, laws)
        self._run.env.drive = self._advance_to
        warn_of_input(study)
        self._single: SingleRun = SingleRun(study, self._run, None if out is None else Path(out))
        self._results: Results | None = None

    def step(self) -> None:
        """Advance by the scenario's `run.step`."""
        self._advance_to(self._run.world.steps + 1)

    def advance(self, seconds: float) -> None:
        """Advance by whole steps until at least `seconds` have passed."""
        if not 0.0 <= seconds < math.inf:
            raise ValueError(f"seconds must be finite and not negative, but is {seconds}.")
        self._advance_to(self._run.world.steps + self._run.steps_to(seconds))

    def run_until(self, time: float) -> None:
        """Advance to the first step that ends at or after `time`, unless that has passed."""
        if not math.isfinite(time):
            raise ValueError(f"time must be finite, but is {time}.")
        self._advance_to(self._run.steps_to(time))

    def finish(self) -> Results:
        """Go on to `end`, and until the traffic of the measured period has left; then measure."""
        if self._results is None:
            self._advance_to(self._run.steps_to(self.end))
            try:
                record = self._single.run_to_end()
                self._results = Results(self._run.site, self._single.publish(record, self._notes))
            finally:
                self.close()
        return self._results

    def close(self) -> None:
        """Give up a run that is not finished. Earlier results in `out` stay as they were."""
        self._closed = True
        self._single.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _advance_to(self, step: int) -> None:
        self._check_open()
        if self._run.busy:
            raise RuntimeError("A process or a controller cannot advance its own simulation.")
        self._single.recorder.advance_to(step)

    def _warn(self, text: str) -> None:
        super()._warn(text)
        warnings.warn(text, RuntimeWarning, stacklevel=1)
