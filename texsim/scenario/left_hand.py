"""A left-hand scenario as its right-hand twin, and what is found of the twin in the user's terms.

Legs and movements keep the user's names: in the twin, NBR turns left. Each function is its own
inverse, and changes nothing where traffic keeps right.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, TypeVar

from geopro.mirror import Mirror
from texsim.problems import Key, Problem
from texsim.scenario.findings import Findings
from texsim.scenario.keys import Obstruction, Scenario
from texsim.scenario.keys.approach import COMPASS, Approach
from texsim.scenario.keys.fields import Table
from texsim.scenario.keys.lanes import TURNS, letters_in
from texsim.scenario.network.turning import Letters, Turning

AnyTable = TypeVar("AnyTable", bound=Table)

BY_TURN = ("volume", "heavy_by_turn", "critical_gap", "follow_up", "added")
"""Keys whose tables are by turn letters or destination."""
LETTERS = ("turn_on_red", "accepts")
"""Keys whose values are turn letters."""
PARTS = ("lanes", "exit_lanes", "periods")
"""An approach's lists of tables that have such keys."""


def mirrored_scenario(scenario: Scenario) -> Scenario:
    mirror, diamond = scenario.mirror, scenario.diamond
    if not mirror.keeps_left:
        return scenario
    return _with(
        scenario,
        approaches={name: _leg(name, scenario) for name in scenario.approaches},
        obstructions=tuple(_obstruction(each, mirror) for each in scenario.obstructions),
        diamond=diamond and _with(diamond, bearing=mirror.bearing(diamond.bearing)),
    )


def mirrored_turning(turning: Turning, mirror: Mirror) -> Turning:
    if not mirror.keeps_left:
        return turning

    def from_the_left(letters: Letters) -> Letters:
        """U-turns stay first."""
        return {
            name: {
                leg: mirror.letters(exits[leg])
                for leg in sorted(exits, key=lambda leg: exits[leg] == "U")[::-1]
            }
            for name, exits in letters.items()
        }

    return replace(
        turning,
        bearings={name: mirror.bearing(each) for name, each in turning.bearings.items()},
        exits={
            name: tuple(_turns(lane, mirror) for lane in lanes)
            for name, lanes in turning.exits.items()
        },
        letters=from_the_left(turning.letters),
        possible=from_the_left(turning.possible),
        movements=tuple(replace(m, turn=mirror.letters(m.turn)) for m in turning.movements),
    )


def mirrored_key(key: Key, mirror: Mirror) -> Key:
    if mirror.keeps_left and len(key) > 3 and key[-2] in BY_TURN:
        return (*key[:-1], _word(str(key[-1]), mirror))
    return key


def mirrored_problem(problem: Problem, mirror: Mirror) -> Problem:
    key = mirrored_key(problem.key, mirror)
    return Problem(key, mirror.words(problem.fault), mirror.words(problem.remedy))


def check_lane_order(twin: Scenario, found: Findings) -> None:
    """Lanes that were written for right-hand traffic, or from left to right, would cross."""
    for name, leg in twin.approaches.items() if twin.mirror.keeps_left else ():
        sides = [set(lane.turns) & {"L", "R"} for lane in leg.lanes]
        if sides and (sides[0], sides[-1]) == ({"R"}, {"L"}):
            found.error(
                ("approaches", name, "lanes"),
                "the median lane and the curb lane turn across each other, as traffic keeps left.",
                'List the lanes from the median to the curb, as in lanes = ["L", "T", "RT"].',
            )


def _with(table: AnyTable, **values: Any) -> AnyTable:
    """A key whose value stays the same does not come to count as given."""
    return table.model_copy(update={k: v for k, v in values.items() if v != getattr(table, k)})


def _leg(name: str, scenario: Scenario) -> Approach:
    leg, mirror = scenario.approaches[name], scenario.mirror
    bearing = leg.bearing if leg.bearing is not None else _implied_bearing(name, scenario)
    return _with(
        _turns(leg, mirror),
        bearing=bearing and mirror.bearing(bearing),
        offset=leg.offset and mirror.x(leg.offset),
        curve=leg.curve and _with(leg.curve, angle=mirror.x(leg.curve.angle)),
        **{
            key: tuple(_turns(table, mirror) for table in tables)
            for key in PARTS
            if (tables := getattr(leg, key))
        },
    )


def _implied_bearing(name: str, scenario: Scenario) -> float | None:
    """A diamond's exit, such as NBX, follows its frontage road if that is given."""
    road = name.removesuffix("X")
    if scenario.diamond and road != name and road in COMPASS and road not in scenario.approaches:
        return (COMPASS[road] + 180.0) % 360.0
    return COMPASS.get(name)


def _turns(table: AnyTable, mirror: Mirror) -> AnyTable:
    """The table with L and R exchanged in its own keys."""
    values: dict[str, Any] = {}
    for key, value in table:
        if key in BY_TURN and isinstance(value, Mapping):
            values[key] = {_word(word, mirror): each for word, each in value.items()}
        elif key in LETTERS and value:
            values[key] = letters_in(mirror.letters(value))
        elif key == "turns":
            letters = [turn for turn in TURNS if mirror.letters(turn) in value]
            values[key] = (*letters, *(word for word in value if word not in TURNS))
    return _with(table, **values)


def _word(word: str, mirror: Mirror) -> str:
    """A turn, a route's turns in order, or a destination."""
    return mirror.letters(word.upper()) if set(word.upper()) <= set(TURNS) else word


def _obstruction(obstruction: Obstruction, mirror: Mirror) -> Obstruction:
    point, polygon = obstruction.point, obstruction.polygon
    return _with(
        obstruction,
        point=point and mirror.point(point),
        polygon=polygon and tuple(map(mirror.point, polygon)),
    )
