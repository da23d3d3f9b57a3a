"""A project's two files, read together."""

import os
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TypeVar

from texsim.formats.texas.gdvdata import Gdvdata, read_gdvdata
from texsim.formats.texas.simdata import Simdata, read_simdata
from texsim.problems import Problem, ScenarioError, refusal
from texsim.readers.text import read_text

Contents = TypeVar("Contents")


@dataclass(frozen=True)
class Project:
    gdvdata: Gdvdata
    simdata: Simdata


def read_project(gdvdata: str | os.PathLike[str], simdata: str | os.PathLike[str]) -> Project:
    """Raises `ScenarioError` with the faults of both files, or if they do not belong together."""
    problems: list[Problem] = []

    def attempt(reader: Callable[[str, str], Contents], path: str) -> Contents | None:
        try:
            return reader(path, read_text(path))
        except ScenarioError as error:
            problems.extend(replace(p, fault=f"{path}: {p.fault}") for p in error.problems)
            return None

    geometry = attempt(read_gdvdata, os.fspath(gdvdata))
    control = attempt(read_simdata, os.fspath(simdata))
    if geometry is None or control is None:
        raise ScenarioError("", problems)
    _check_pair(geometry, control)
    return Project(geometry, control)


def _check_pair(gdvdata: Gdvdata, simdata: Simdata) -> None:
    """simdata lists controls and greens lane by lane, so it must count the same lanes."""
    summary = simdata.geometry_summary
    mine = [
        sum(leg == name and lane != "U" for leg, lane in simdata.lane_control)
        for name in summary.groups
    ]
    theirs = [len(leg.inbound_lanes) for leg in gdvdata.legs]
    if gdvdata.diamond:
        theirs = [len(gdvdata.diamond.rightward), *theirs, len(gdvdata.diamond.leftward)]
    if mine != theirs:
        raise refusal(
            simdata.source,
            f"record {summary.record} (geometry summary): its legs have {_joined(mine)} inbound "
            f"lanes, but those of {gdvdata.source} have {_joined(theirs)}.",
            "Give the two files of one project.",
        )


def _joined(counts: list[int]) -> str:
    return ", ".join(map(str, counts))
