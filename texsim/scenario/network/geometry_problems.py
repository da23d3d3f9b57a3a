"""Putting what geopro finds wrong in the file's own keys and units."""

import re
from dataclasses import replace

import geopro
from geopro.design import Problem as GeometryProblem
from texsim.problems import Key
from texsim.scenario.findings import Findings
from texsim.scenario.keys import Geometry, Scenario
from texsim.scenario.keys.approach import Approach
from texsim.scenario.keys.free_u_turn import FreeUTurn
from texsim.scenario.keys.roundabout import Roundabout
from texsim.scenario.keys.traffic import Traffic
from texsim.scenario.network.description import Network
from texsim.scenario.units import LENGTH

_OUR_KEYS = {
    "inbound": "lanes",
    "outbound": "exit_lanes",
    "forward": "lanes",
    "backward": "lanes",
    "open_upstream": "ends_after",
    "open_downstream": "bay",
    "stop_setback": "setback",
    "start_setback": "setback",
    "straight_limit": "through_angle",
    "u_turn_limit": "u_turn_angle",
}
_SHAPE_KEYS = tuple(
    key
    for key in Approach.model_fields
    if key not in (*Traffic.model_fields, "control", "turn_on_red", "periods")
)


def report_problems(
    error: geopro.GeometryError, scenario: Scenario, network: Network, found: Findings
) -> None:
    reports = [(problem, _key_of(problem, scenario, network)) for problem in error.problems]
    # All are weighed before any is recorded, since none follows from another.
    for problem, key in [report for report in reports if not found.doubts(_basis(report[0]))]:
        fault, remedy = (_reworded(text, found) for text in (problem.message, problem.remedy))
        found.error(key, fault, remedy)


def _key_of(problem: GeometryProblem, scenario: Scenario, network: Network) -> Key:
    field = _OUR_KEYS.get(problem.field, problem.field)
    if field == "centre":
        return network.spacing_key
    for bypass in network.bypasses:
        source: Key = ("approaches", bypass.source)
        if problem.leg == bypass.name and field in FreeUTurn.model_fields:
            return (*source, "free_u_turn", field)
        if problem.leg == bypass.name:
            return (*source, "lanes", bypass.lane, field if field == "bay" else "turns")
        # geopro numbers the lanes without the one that leads to the bypass.
        own = problem.leg == bypass.source and problem.side == "inbound"
        if own and problem.lane and problem.lane > bypass.lane:
            problem = replace(problem, lane=problem.lane + 1)
    if problem.side == "backward":
        backward = next(link.backward for link in network.links if link.forward == problem.leg)
        problem = replace(problem, leg=backward)
    if problem.leg is None:
        if field in Roundabout.model_fields:
            return ("roundabout", field)
        if field in Geometry.model_fields:
            return ("geometry", field)
        return ("obstructions",) if field in ("obstructions", "outline") else ("approaches",)
    key: Key = ("approaches", problem.leg)
    if problem.lane is not None:
        side = _OUR_KEYS[problem.side or "inbound"]
        if getattr(scenario.approaches[problem.leg], side) is None:
            return (*key, side)
        return (*key, side, problem.lane - 1, field)
    return (*key, field) if field in Approach.model_fields else key


def _basis(problem: GeometryProblem) -> list[Key]:
    if problem.leg is None:
        return [("obstructions",), ("geometry",)]
    return [("approaches", problem.leg, key) for key in _SHAPE_KEYS]


def _reworded(sentence: str, found: Findings) -> str:
    for theirs, ours in _OUR_KEYS.items():
        if "_" in theirs:
            sentence = sentence.replace(theirs, ours)
    if found.system == "us":
        return sentence

    def in_metres(match: re.Match[str]) -> str:
        # geopro rounds to whole feet, so a long length has no tenths of a metre left in it.
        metres = LENGTH.from_us(float(match[1].replace(",", "")), "metric")
        return f"{round(metres, 0 if metres >= 100 else 1):,g} m"

    return re.sub(r"(\d[\d,]*(?:\.\d+)?) ft\b(?!/)", in_metres, sentence)
