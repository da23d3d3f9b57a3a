"""Checking a mapping against the models, and going on past what is wrong in order to find more."""

from dataclasses import dataclass
from functools import cache
from typing import Any, get_args, get_origin

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from texsim.problems import MOST_PROBLEMS, Key, Problem, dotted, listed, nearest
from texsim.scenario.findings import overlap
from texsim.scenario.keys import Scenario
from texsim.scenario.keys.fields import BadValue, Table, fold, shown

_REQUIRED: dict[str | int, tuple[object, str]] = {
    "approaches": (
        {},
        "Add a table for each leg, such as [approaches.NB]; `texsim new` writes one.",
    ),
    "lanes": ([], 'List them from the median, as in lanes = ["L", "TR"], or [] for an exit only.'),
    "parents": ([1], "List the phases that it is green with, as in parents = [2, 3]."),
    "approach": ("", 'Name the approach that it lies on, as in approach = "NB".'),
    "phase": (1, "Give the number of the phase."),
    "start": (0, "Give the seconds from the start of warm-up at which it begins."),
    "length": (20, "Give the length of the unit."),
    "distance": (1000, "Give the distance from that signal's stop line to this one."),
    "cycle": (600, "Give that signal's cycle in seconds."),
    "green": (2, "Give the seconds of the green that sends the platoon."),
}
"""For each key that has no default: a stand-in that lets checking go on, and the remedy."""
_EXAMPLES: dict[str | int, str] = {
    "lanes": '["L", "TR"]',
    "volume": "{ L = 50, T = 400 }",
    "added": "{ L = 45, R = 30 }",
    "critical_gap": "{ L = 6.8 }",
    "follow_up": "{ L = 3.2 }",
    "mix": "{ medium_car = 90, gas_truck = 10 }",
    "drivers": "{ average = 70, slow = 30 }",
    "lane_shares": "[40, 60]",
    "rings": "[[[1, 2], [3, 4]], [[5, 6], [7, 8]]]",
    "protected": '["NBT", "NBR"]',
    "permitted": '["NBL"]',
    "dilemma_zone": "[2.5, 5.5]",
    "point": "[40, -35]",
    "polygon": "[[40, -35], [90, -35], [90, -80]]",
    "periods": "[{ start = 1200, volume = { T = 500 } }]",
    "obstructions": "[{ point = [40, -35] }]",
    "splits": "{ 2 = 45, 4 = 25 }",
    "greens": "{ 2 = 40, 4 = 20 }",
    "coordinated": "[2, 6]",
    "parents": "[2, 3]",
    "classes": "[[25, 80]]",
    "schedule": "[{ start = 900, duration = 60 }]",
    "users": '["bus", "bicycle"]',
}
_MEANT = {
    "right_turn": "left_turn",
    "trucks": "heavy",
    "speed": "speed_limit",
    "storage": "bay",
    "amber": "yellow",
    "all_red": "red",
    "heading": "bearing",
    "angle": "bearing",
    "title": "name",
    "flow": "volume",
    "extension": "passage",
    "vehicle_extension": "passage",
    "patterns": "plans",
    "coordination": "plans",
    "pedestrians": "crosswalks",
}
"""Other words that engineers use for a key."""
_ROUNDS = 6


@dataclass(frozen=True)
class Validation:
    scenario: Scenario | None
    """With stand-ins where `unreadable` says; None if too little was left."""
    problems: tuple[Problem, ...]
    unreadable: tuple[Key, ...]


def validate(data: dict[str, Any]) -> Validation:
    """Check `data`, which is altered: whatever is refused is taken out."""
    problems: list[Problem] = []
    unreadable: list[Key] = []
    for attempt in range(_ROUNDS):
        try:
            return Validation(Scenario.model_validate(data), tuple(problems), tuple(unreadable))
        except ValidationError as invalid:
            errors = invalid.errors(include_url=False)
        # An unknown key comes first, since it may be the one that is then found missing.
        errors.sort(key=lambda error: error["type"] != "extra_forbidden")
        if too_many := len(errors) > 2 * MOST_PROBLEMS:
            of_format = [error for error in errors if error["loc"] == ("format",)]
            errors = of_format or [error for error in errors if error["type"] != "too_short"]
            errors = errors[: 2 * MOST_PROBLEMS]
        misspelt = [meant for error in errors if (meant := _intended(error))]
        for error in errors:
            key: Key = error["loc"]
            known = misspelt if error["type"] == "missing" else []
            known = [*known, *unreadable] if attempt else known
            if not any(overlap(key, other) for other in known) and not _is_echo(error, errors):
                problems.append(_problem(error, data))
        unreadable += [_set_aside(data, error) for error in errors] + misspelt
        if any(problem.key == ("format",) for problem in problems):
            # A newer format's other keys are not ours to judge.
            return Validation(None, tuple(p for p in problems if p.key == ("format",)), ())
        if too_many and problems:
            break
    return Validation(None, tuple(problems), tuple(unreadable))


def _is_echo(error: ErrorDetails, errors: list[ErrorDetails]) -> bool:
    """Whether a list is called too short only because some of its entries were refused."""
    return error["type"] == "too_short" and any(
        other is not error and overlap(other["loc"], error["loc"]) for other in errors
    )


def _steps(data: Any, key: Key) -> list[tuple[Any, Any]]:
    """Each container on the way to `key`, with the name or position in it, as far as they exist."""
    steps: list[tuple[Any, Any]] = []
    for part in key:
        if isinstance(data, dict) and isinstance(part, str):
            name = part if part in data else next((k for k in data if fold(k) == fold(part)), None)
            if name is None:
                break
            steps.append((data, name))
        elif isinstance(data, list) and isinstance(part, int) and part < len(data):
            steps.append((data, part))
        else:
            break
        data = data[steps[-1][1]]
    return steps


def _set_aside(data: dict[str, Any], error: ErrorDetails) -> Key:
    """Take out, or stand in for, what an error is about. Returns the key that is affected."""
    key: Key = error["loc"]
    steps = _steps(data, key)
    if error["type"] == "missing" and key[-1] in _REQUIRED:
        if len(steps) == len(key) - 1:
            table: Any = steps[-1][0][steps[-1][1]] if steps else data
            table[key[-1]] = _REQUIRED[key[-1]][0]
        return key
    inner = steps[-1][0][steps[-1][1]] if steps else None
    if len(steps) < len(key) and isinstance(inner, dict):
        return key  # It went with an earlier error.
    # Taking one entry out of a list would renumber the others, so the whole list goes.
    while steps and isinstance(steps[-1][0], list):
        steps.pop()
    if steps:
        del steps[-1][0][steps[-1][1]]
    return key[: len(steps)]


def _tables_in(annotation: Any) -> list[type[Table]]:
    if get_origin(annotation) is None and isinstance(annotation, type):
        return [annotation] if issubclass(annotation, Table) else []
    return [table for part in get_args(annotation) for table in _tables_in(part)]


def _is_collection(annotation: Any) -> bool:
    return get_origin(annotation) in (dict, tuple) or any(map(_is_collection, get_args(annotation)))


def tables_under(table: type[Table], key: Key = ()) -> list[tuple[Key, type[Table]]]:
    """`table` and every table inside it, each with its key; "*" stands for a name or position."""
    tables = [(key, table)]
    for name, field in table.model_fields.items():
        for inner in _tables_in(field.annotation):
            each = ("*",) if _is_collection(field.annotation) else ()
            tables += tables_under(inner, (*key, name, *each))
    return tables


@cache
def _all_tables() -> list[tuple[Key, type[Table]]]:
    return tables_under(Scenario)


def _keys_beside(key: Key) -> list[str]:
    tables = _all_tables()
    table = next(t for place, t in tables if len(place) == len(key) - 1 and overlap(place, key))
    return list(table.model_fields)


def _homes(name: str) -> list[str]:
    """The tables that do have a key of this name."""
    places = [place for place, table in _all_tables() if name in table.model_fields]
    names = [".".join(str(part).replace("*", "NAME") for part in place) for place in places]
    return [f"in [{name}]" if name else "at the top of the file" for name in names]


def _intended(error: ErrorDetails) -> Key | None:
    """The key that an unknown one was probably meant to be."""
    if error["type"] != "extra_forbidden":
        return None
    key: Key = error["loc"]
    name, valid = fold(str(key[-1])), _keys_beside(key)
    guess = _MEANT.get(name) if _MEANT.get(name) in valid else nearest(name, valid)
    return (*key[:-1], guess) if guess else None


def _unknown_key(error: ErrorDetails) -> str:
    key: Key = error["loc"]
    intended, homes = _intended(error), _homes(str(key[-1]))
    remedies = [f'Did you mean "{intended[-1]}"?'] if intended else []
    remedies += [f"{dotted(key[-1:])} belongs {homes[0]}."] if homes else []
    return " ".join(remedies) or f"The keys here are {listed(_keys_beside(key), 'and')}."


def _problem(error: ErrorDetails, data: dict[str, Any]) -> Problem:
    key: Key = error["loc"]
    kind, context, value = error["type"], error.get("ctx", {}), shown(error["input"])
    name = next((part for part in reversed(key) if isinstance(part, str)), "")
    example = f", as in {name} = {_EXAMPLES[name]}." if name in _EXAMPLES else "."
    if isinstance(context.get("error"), BadValue):
        # A value written the short way has no inner key for the user to look for.
        return Problem(
            key[: len(_steps(data, key))], context["error"].fault, context["error"].remedy
        )
    if kind == "extra_forbidden":
        return Problem(key, "unknown key.", _unknown_key(error))
    if kind == "missing" and key[-1] in _REQUIRED:
        return Problem(key, "is missing.", _REQUIRED[key[-1]][1])
    if kind == "missing":
        return Problem(key[:-1], "has too few entries.", f"Give two numbers{example}")
    if kind in ("too_long", "string_too_long"):
        limit = f"{context['max_length']:,} {'entries' if kind == 'too_long' else 'characters'}"
        return Problem(key, f"has more than {limit}.", f"Give at most {limit}.")
    if kind == "too_short":
        return Problem(
            key, "has too few entries.", f"Give at least {context['min_length']}{example}"
        )
    if kind == "tuple_type" and len(key) == 1 and isinstance(error["input"], dict):
        return Problem(key, "is a list of tables.", f"Head each with two brackets: [[{key[0]}]].")
    if kind == "tuple_type":
        return Problem(key, f"{value} stands where a list belongs.", f"Use brackets{example}")
    if kind in ("dict_type", "model_type"):
        return Problem(
            key, f"{value} stands where a table belongs.", f"Give keys and values{example}"
        )
    if kind == "string_type":
        return Problem(key, f"{value} is not text.", f"Put the words in double quotes{example}")
    return Problem(key, f"{value} cannot be used.", f"{error['msg']}.")
