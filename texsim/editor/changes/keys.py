"""Setting keys as `--set` does, and the short forms in which a file may write them."""

from typing import Any

from texsim.editor.design import Design, Keys
from texsim.problems import Key, Problem, ScenarioError, dotted
from texsim.scenario.io.overrides import apply_overrides, plain
from texsim.scenario.keys.fields import fold

_SHORT = {"lanes": "turns", "exit_lanes": "accepts"}
"""The key that a lane written as a string stands for."""


def spelling(table: Keys, name: str) -> str:
    """A name as the file has it: "nb" is "NB"."""
    return name if name in table else next((k for k in table if fold(k) == fold(name)), name)


def at(keys: Any, key: Key) -> Any:
    for part in key:
        if isinstance(keys, dict):
            keys = keys.get(spelling(keys, str(part)))
        elif isinstance(keys, list) and isinstance(part, int) and part < len(keys):
            keys = keys[part]
        else:
            return None
    return keys


def tables_in(table: Any) -> list[Keys]:
    """The entries of a list or table that are tables themselves."""
    entries = (
        table.values() if isinstance(table, dict) else table if isinstance(table, list) else ()
    )
    return [entry for entry in entries if isinstance(entry, dict)]


def spelled_out(keys: Keys) -> Keys:
    """A copy in which every lane and headway is a table."""
    whole: Keys = plain(keys)
    for approach in tables_in(whole.get("approaches")):
        for side, key in _SHORT.items():
            if isinstance(lanes := approach.get(side), list):
                approach[side] = [{key: lane} if isinstance(lane, str) else lane for lane in lanes]
        if isinstance(approach.get("headway"), str):
            approach["headway"] = {"distribution": approach["headway"]}
    return whole


def shorten_lanes(keys: Keys, before: Keys) -> None:
    """Where lanes have changed, one that has only its turns is written as a string."""
    for name, approach in keys["approaches"].items() if tables_in(keys.get("approaches")) else ():
        lanes = at(approach, ("lanes",))
        if isinstance(lanes, list) and lanes != at(before, ("approaches", name, "lanes")):
            for index, lane in enumerate(lanes):
                if (
                    isinstance(lane, dict)
                    and [*lane] == ["turns"]
                    and isinstance(lane["turns"], str)
                ):
                    lanes[index] = lane["turns"]


def approach_in(design: Design, keys: Keys, name: str) -> Keys:
    """An approach's table. One that a diamond only implies is written into the file."""
    approaches = keys.setdefault("approaches", {})
    if spelling(approaches, name) not in approaches:
        lanes = design.resolution_or_refusal().scenario.approaches[name].lanes
        written = [lane.model_dump(mode="json", exclude_defaults=True) for lane in lanes]
        approaches[name] = {"lanes": written}
    table: Keys = approaches[spelling(approaches, name)]
    return table


def set_keys(design: Design, keys: Keys, edits: list[dict[str, Any]]) -> None:
    """Each edit has a `key`, and a `value` or what was `typed`. With neither, the key goes."""
    problems: list[Problem] = []
    for edit in edits:
        key: Key = tuple(edit["key"])
        removes = "typed" not in edit and edit.get("value") is None
        if removes and at(spelled_out(keys), key) is None:
            continue
        if key[0] == "approaches" and len(key) > 2:
            approach_in(design, keys, str(key[1]))
        key = tuple(_as_spelled(keys, key))
        if "typed" in edit:
            found = apply_overrides(keys, [f"{dotted(key)}={edit['typed']}"])
        else:
            found = apply_overrides(keys, {dotted(key): edit.get("value")})
        problems += [Problem(key, each.fault.rpartition(": ")[2], "") for each in found]
    if problems:
        raise ScenarioError("", problems)


def _as_spelled(keys: Keys, key: Key) -> list[str | int]:
    tables = (at(keys, key[:depth]) for depth in range(len(key)))
    return [
        spelling(table, str(part)) if isinstance(table, dict) else part
        for table, part in zip(tables, key, strict=True)
    ]


def set_dotted(design: Design, keys: Keys, changes: dict[str, Any]) -> None:
    """The changes that a study recommends."""
    if problems := apply_overrides(keys, changes):
        raise ScenarioError("", problems)
