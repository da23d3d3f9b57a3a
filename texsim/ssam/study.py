"""The conflicts of one .trj file, with what a reader needs to judge them."""

import math
from dataclasses import dataclass

import numpy as np

from texsim.problems import refusal
from texsim.records import Conflict, PetConflict, Thresholds
from texsim.scenario.resolve.conflicts import COARSE_STEP, LONGEST_STEP
from texsim.ssam.analysis import Analysis
from texsim.ssam.pet_only import PetSearch
from texsim.ssam.reading import TrajectoryFile
from texsim.ssam.rectangles import CrowdedError, Floats
from texsim.ssam.trj import POINTS

MOST_BODIES = 200_000
"""In the sample that shows where the roads are."""


@dataclass(frozen=True)
class Survey:
    """What a file holds."""

    start: float
    end: float
    steps: int
    vehicles: int
    records: int

    @property
    def interval(self) -> float:
        return (self.end - self.start) / max(self.steps - 1, 1)


@dataclass(frozen=True)
class FileStudy:
    file: TrajectoryFile
    survey: Survey
    thresholds: Thresholds
    period: tuple[float, float]
    """The time that was examined and asked for."""
    conflicts: list[Conflict]
    bodies: Floats
    """A sample of the records, a row each: front x and y, rear x and y, and width."""
    warnings: list[str]
    pet_conflicts: list[PetConflict]
    """Empty unless `thresholds.pet_only` is set."""


def study_file(
    file: TrajectoryFile,
    thresholds: Thresholds,
    period: tuple[float, float] = (-math.inf, math.inf),
    bounded: bool = True,
) -> FileStudy:
    # Surveying takes a small part of the time, so damage anywhere in the file is found at once.
    survey = _survey(file)
    analysis = Analysis(file.dimensions, thresholds, bounded)
    search = PetSearch(file.dimensions, thresholds)
    share, chance = MOST_BODIES / max(survey.records, 1), np.random.default_rng(0)
    bodies = []
    try:
        for steps in file.steps():
            analysis.take(steps)
            if thresholds.pet_only:
                search.take(steps)
            sample = steps.records[chance.random(len(steps.records)) < share]
            points = [sample[name] * np.float64(file.dimensions.scale) for name in POINTS]
            bodies.append(np.column_stack([*points, sample["width"]]))
    except CrowdedError:
        fault = "has crowds of vehicles on top of one another."
        raise refusal(file.source, fault, "Check the scale and units of the export.") from None
    start = max(period[0], survey.start)
    examined = (start, max(start, min(period[1], round(survey.end - thresholds.pet, 2))))
    return FileStudy(
        file,
        survey,
        thresholds,
        examined,
        [each for each in analysis.conflicts if period[0] <= each.time < period[1]],
        np.concatenate(bodies),
        _warnings(survey, analysis, examined),
        [each for each in search.finish() if examined[0] <= each.time < examined[1]],
    )


def _survey(file: TrajectoryFile) -> Survey:
    vehicles: set[int] = set()
    start, end, count, records = math.inf, -math.inf, 0, 0
    for steps in file.steps():
        start, end = min(start, float(steps.times[0])), float(steps.times[-1])
        count, records = count + len(steps.times), records + len(steps.records)
        vehicles.update(np.unique(steps.records["vehicle"]).tolist())
    return Survey(round(start, 2), round(end, 2), count, len(vehicles), records)


def _warnings(survey: Survey, analysis: Analysis, examined: tuple[float, float]) -> list[str]:
    found = []
    if examined[0] == examined[1]:
        found.append(
            f"There is no time to examine: the file runs from {survey.start:g} to {survey.end:g} "
            f"s, and as in SSAM its last {analysis.thresholds.pet:g} s are left out."
        )
    if survey.interval > 1.05 * LONGEST_STEP:
        found.append(f"The file's steps are {survey.interval:.2g} s. {COARSE_STEP}")
    if analysis.outside:
        found.append(
            f"{analysis.outside:,} of {survey.records:,} vehicle records lie outside the bounds in "
            "the file's header, where SSAM looks for no conflicts. --ignore-bounds takes them in."
        )
    if analysis.repeated:
        found.append(
            f"{analysis.repeated:,} vehicle records repeat a number within a time step, and are "
            "ignored as in SSAM."
        )
    return found
