"""`texsim.run` and its `Results`."""

import copy
import os
import warnings
from pathlib import Path
from typing import Any

from texsim.measures.summary import Summary
from texsim.problems import ScenarioWarning
from texsim.report.table import results_table
from texsim.scenario.io.reading import Source, load
from texsim.scenario.keys import Scenario
from texsim.scenario.site import Site
from texsim.simulation import traffic
from texsim.studies.limits import DEFAULT_MAX_RUNS, DEFAULT_RUNS, DEFAULT_SEED, check_limit
from texsim.studies.replicate import RunRequest, replicate
from texsim.studies.tolerance import Tolerance

INTERPRETED = (
    "The engine is not compiled, so runs take many times as long; the results are the same. "
    "Install a C compiler (gcc, the Xcode command line tools or the Visual Studio Build Tools) "
    "and Python's headers, then install texsim again with pip's --force-reinstall --no-cache-dir."
)


class Results:
    """What `run` returns. Printing it gives the table that `texsim run` shows."""

    def __init__(self, site: Site, contents: Summary) -> None:
        self._site = site
        self._contents = contents

    def to_dict(self) -> dict[str, Any]:
        """The contents of results.json, as a copy that the caller may change."""
        return copy.deepcopy(self._contents)

    def __str__(self) -> str:
        return results_table(self._site, self._contents)

    def __repr__(self) -> str:
        runs, seed = self._contents["runs"], self._contents["seed"]
        return f"<Results of {self._site.name!r}: runs={runs}, seed={seed}>"


def warn_of_input(study: RunRequest) -> None:
    """Each warning points at the line that called the caller."""
    for warning in study.input_warnings:
        warnings.warn(warning, ScenarioWarning, stacklevel=3)


def run(
    scenario: Scenario | Source,
    *,
    runs: int = DEFAULT_RUNS,
    seed: int = DEFAULT_SEED,
    jobs: int | None = None,
    tolerance: float | str | None = None,
    measure: str = "control_delay",
    max_runs: int = DEFAULT_MAX_RUNS,
    cluster: str | None = None,
    out: str | os.PathLike[str] | None = None,
    trajectories: bool = False,
    events: bool = False,
    messages: bool = False,
    pcap: bool = False,
    ssam: bool = False,
) -> Results:
    """Simulate a scenario `runs` times on `jobs` cores, by default all that are usable.

    With a `tolerance`, runs are added until `measure` is known that closely, up to `max_runs`.
    Files are written only when `out` names a folder. Raises ScenarioError for a bad scenario,
    ValueError for a bad argument, and OSError when the folder cannot be written.
    """
    check_limit("runs", runs)
    check_limit("max_runs", max_runs)
    check_limit("seed", seed)
    if jobs is not None:
        check_limit("jobs", jobs)
    if trajectories and out is None:
        raise ValueError("trajectories are written to files. Give a folder as out.")
    if events and out is None:
        raise ValueError("events are written to files. Give a folder as out.")
    if (messages or pcap) and out is None:
        name = "messages" if messages else "pcap"
        raise ValueError(f"{name} is written to a file. Give a folder as out.")
    if ssam and out is None:
        raise ValueError("ssam trajectories are written to files. Give a folder as out.")
    if not isinstance(scenario, Scenario):
        scenario = load(scenario)
    files = {"trajectories": trajectories, "events": events, "messages": messages, "pcap": pcap}
    study = RunRequest.of(scenario, runs, seed, ssam=ssam, **files)
    warn_of_input(study)
    if not traffic.COMPILED:
        # Attributed to this line rather than the caller's, it is shown once in all.
        warnings.warn(INTERPRETED, RuntimeWarning, stacklevel=1)
    aim = None if tolerance is None else Tolerance.read(tolerance, study.site, measure, max_runs)
    folder = None if out is None else Path(out)
    contents = replicate(study, jobs=jobs, out=folder, tolerance=aim, cluster=cluster)
    return Results(study.site, contents)
