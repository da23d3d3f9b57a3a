"""`texsim.run`."""

import os
import warnings
from dataclasses import replace
from pathlib import Path
from typing import Unpack

from texsim.library import INTERPRETED, warn_of_input
from texsim.library.results import Results
from texsim.scenario.io.reading import Source, load
from texsim.scenario.keys import Scenario
from texsim.simulation import traffic
from texsim.stepping.own_code import CodeOptions, OwnCode
from texsim.studies.limits import DEFAULT_MAX_RUNS, DEFAULT_RUNS, DEFAULT_SEED, check_limit
from texsim.studies.replicate import RunRequest, replicate
from texsim.studies.tolerance import Tolerance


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
    **own: Unpack[CodeOptions],
) -> Results:
    """Simulate a scenario `runs` times on `jobs` cores, by default all that are usable.

    With a `tolerance`, runs are added until `measure` is known that closely, up to `max_runs`.
    The caller's own `controller`, `applications` or `law` runs in each, with its `params`.
    Files are written only when `out` names a folder. Raises ScenarioError for a bad scenario,
    ValueError for a bad argument, and OSError when the folder cannot be written.
    """
    runs, max_runs = check_limit("runs", runs), check_limit("max_runs", max_runs)
    seed, jobs = check_limit("seed", seed), None if jobs is None else check_limit("jobs", jobs)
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
    study = replace(study, code=OwnCode.of(own, study.site))
    warn_of_input(study)
    if not traffic.COMPILED:
        # Attributed to this line rather than the caller's, it is shown once in all.
        warnings.warn(INTERPRETED, RuntimeWarning, stacklevel=1)
    aim = None if tolerance is None else Tolerance.read(tolerance, study.site, measure, max_runs)
    folder = None if out is None else Path(out)
    contents = replicate(study, jobs=jobs, out=folder, tolerance=aim, cluster=cluster)
    return Results(study.site, contents)
