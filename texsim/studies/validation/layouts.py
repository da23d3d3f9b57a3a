"""The plain intersections that the experiments are made on. Traffic is cars, unless stated."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from texsim.studies.validation.harness import Table

LEGS = ("NB", "SB", "EB", "WB")
SHORT = 200
"""ft: enough for a queue at a sign, and for an exit. Every standing car costs time to simulate."""
SATURATING = 2800
"""veh/h, more than any lane can carry. The excess waits outside, at no cost."""


class Timing(NamedTuple):
    """Of the north-south phase of a two-phase pretimed signal, which is green from time 0."""

    green: float
    cycle: float
    yellow: float = 4.0
    red: float = 1.0


def leg(lanes: Sequence[Any], volume: dict[str, float] | None = None, **keys: Any) -> Table:
    return {"lanes": lanes, "volume": volume or {}, "heavy": 0, "exit_length": SHORT, **keys}


def saturated(turn: str, **keys: Any) -> Table:
    """One lane that always has a queue."""
    return leg([turn], {turn: SATURATING}, headway="constant", **{"length": SHORT, **keys})


def crossroads(lanes: int = 1, speed: float = 35, **legs: Table) -> Table:
    """Four legs. Those not given are empty, with `lanes` through lanes each way."""
    usual = {"speed_limit": speed, "exit_lanes": lanes}
    return {
        "approaches": {name: usual | legs.get(name, leg(["T"] * lanes)) for name in LEGS},
    }


def with_signs(scenario: Table, north_south: str, east_west: str) -> Table:
    controls = dict(zip(LEGS, (north_south, north_south, east_west, east_west), strict=True))
    legs = scenario["approaches"]
    return scenario | {"approaches": {k: legs[k] | {"control": controls[k]} for k in legs}}


def with_signal(scenario: Table, timing: Timing, permitted: Sequence[str] = ()) -> Table:
    """North-south and then east-west; no turns on red. Lefts are protected unless `permitted`."""
    legs = {name: each | {"turn_on_red": False} for name, each in scenario["approaches"].items()}

    def served(*names: str) -> list[str]:
        turns = (
            name + turn
            for name in names
            for lane in legs[name]["lanes"]
            for turn in (lane if isinstance(lane, str) else lane["turns"])
        )
        return [movement for movement in dict.fromkeys(turns) if movement not in permitted]

    change = {"yellow": timing.yellow, "red": timing.red}
    rest = timing.cycle - timing.green - 2.0 * (timing.yellow + timing.red)
    phases = {
        2: {"protected": served("NB", "SB"), "permitted": permitted, "green": timing.green},
        4: {"protected": served("EB", "WB"), "green": rest},
    }
    signal = {"phases": {number: phase | change for number, phase in phases.items()}}
    return scenario | {"approaches": legs, "signal": signal}


def lone_approach(approach: Table, timing: Timing, lanes: int = 1, speed: float = 35) -> Table:
    """A signal at which only NB has traffic. The south leg's exit is all that is opposite."""
    return with_signal(crossroads(lanes, speed, NB=approach, SB=leg([])), timing)


def at_step(scenario: Table, step: float) -> Table:
    return scenario | {"run": scenario.get("run", {}) | {"step": step}}
