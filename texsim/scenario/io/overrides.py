"""Changing single keys of a scenario before it is checked, as `--set` does."""

import math
import numbers
import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from texsim.problems import Key, Problem, dotted
from texsim.readers.toml import parse_toml
from texsim.scenario.keys import Run
from texsim.scenario.keys.fields import BadValue, fold, shown
from texsim.scenario.keys.lanes import MAX_LANES
from texsim.scenario.keys.traffic import Traffic

Overrides = Iterable[str] | Mapping[str, Any]

_SHORT_FORMS = {"lanes": "turns", "exit_lanes": "accepts", "headway": "distribution"}
"""The key that a string stands for, by the key that it is found under."""
_BY_TURN = ("volume", "added", "critical_gap", "follow_up")
_NAMED_BY_USER = (
    *("approaches", "crosswalks", *_BY_TURN),
    *("mix", "drivers", "vehicle_classes", "driver_classes"),
)


def plain(value: Any) -> Any:
    """A copy made of dicts with string keys and of lists, as TOML gives. None means left out."""
    if isinstance(value, Mapping):
        return {str(name): plain(item) for name, item in value.items() if item is not None}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    # NumPy's numbers and arrays.
    return value.tolist() if hasattr(value, "tolist") else value


def apply_overrides(data: dict[str, Any], overrides: Overrides) -> list[Problem]:
    """Change `data` in place, and return the problems of those that could not be applied."""
    problems = []
    settings = [overrides] if isinstance(overrides, str) else overrides
    for setting in settings:
        try:
            if isinstance(settings, Mapping):
                assign(data, key_names(setting), plain(settings[setting]))
            else:
                assign(data, *_parse(setting))
        except BadValue as error:
            problems.append(Problem((), f"--set {setting}: {error.fault}", error.remedy))
    return problems


def ineffective_overrides(
    before: dict[str, Any], after: dict[str, Any], warmup: float
) -> Iterator[Problem]:
    """Changes to traffic that the approach's periods replace for all of the measured time.

    `after` is a valid scenario, which overrides made of `before`.
    """
    for name, new in after["approaches"].items():
        old = before["approaches"].get(name) if isinstance(before.get("approaches"), dict) else None
        periods = new.get("periods")
        if not periods or not isinstance(old, dict) or old.get("periods") != periods:
            continue
        begun = sum(period.get("start", math.inf) <= warmup for period in periods)
        for key in replaced_by_periods(periods, warmup):
            if old.get(key) != new.get(key):
                place = dotted(("approaches", name, "periods"))
                yield Problem(
                    ("approaches", name, key),
                    "changing it does nothing, since the periods replace it while results are "
                    "measured.",
                    f"Change {place}.{begun}.{key} and so on, or remove them: --set '{place}=[]'.",
                )


def replaced_by_periods(periods: object, warmup: object) -> list[str]:
    """The keys of an approach that its periods replace for all of the measured time."""
    warmup = warmup if isinstance(warmup, int | float) else Run().warmup
    tables = [p for p in periods if isinstance(p, dict)] if isinstance(periods, list) else []
    starts = [period.get("start") for period in tables]
    begun = sum(isinstance(start, int | float) and start <= warmup for start in starts)
    keys = Traffic.model_fields if begun else ()
    return [key for key in keys if all(key in each for each in tables[begun - 1 :])]


def key_and_value(setting: str) -> tuple[str, str]:
    """The two sides of the first "=" that is not within a quoted name."""
    found = re.match(r"""((?:"[^"]*"|[^="])*+)=(.*)""", setting, re.DOTALL)
    key, value = found.groups() if found else setting.partition("=")[::2]
    return key.strip(), value.strip()


def _parse(setting: str) -> tuple[list[str], Any]:
    key, text = key_and_value(setting)
    if not text:
        raise BadValue("there is no value.", "Write KEY=VALUE, as in run.duration=900.")
    names = key_names(key)
    try:
        (value,) = parse_toml(f"value = {text}").values()
    except (ValueError, RecursionError):
        if text[0] in "[{\"'":
            raise BadValue(
                "the value is not valid TOML.",
                "Quote the words in it, and the whole for the shell: "
                """--set 'approaches.NB.lanes=["L", "TR"]'.""",
            ) from None
        return names, text
    is_title = names[-1] == "name" and not isinstance(value, str)
    return names, text if is_title else value


def key_names(key: str) -> list[str]:
    try:
        table: Any = parse_toml(f"{key} = 0")
    except (ValueError, RecursionError):
        names = [name.strip() for name in key.split(".")]  # Names with spaces or accents.
    else:
        names = []
        while isinstance(table, dict) and table:
            name, table = next(iter(table.items()))
            names.append(name)
    if not names or not all(names):
        raise BadValue("the key is incomplete.", "Join names with dots, as in run.duration.")
    return names


def assign(data: dict[str, Any], names: list[str], value: Any) -> bool:
    """None removes the key. Returns whether anything was set or removed."""
    container: Any = data
    key: Key = ()
    for name in names[:-1]:
        place = _place(container, name, key)
        key = (*key, place)
        inner = container[place] if isinstance(place, int) else container.get(place, {})
        container[place] = container = _opened(inner, key)
    place = _place(container, names[-1], key)
    if value is not None:
        container[place] = value
    elif isinstance(place, int) or place in container:
        del container[place]
    else:
        return False
    return True


def _place(container: Any, name: str, key: Key) -> Any:
    if isinstance(container, dict):
        if key and key[-1] in _NAMED_BY_USER:
            return next((known for known in container if fold(known) == fold(name)), name)
        return name
    if name in map(str, range(1, len(container) + 1)):
        return int(name) - 1
    raise BadValue(
        f"{dotted(key)} is a list of {len(container)}, with no entry {name}.",
        "Count its entries from 1, or set the whole list.",
    )


def _opened(value: Any, key: Key) -> Any:
    """A value as the table or list that it stands for."""
    if isinstance(value, dict | list):
        return value
    under = key[-2] if isinstance(key[-1], int) else key[-1]
    if isinstance(value, str) and isinstance(under, str) and under in _SHORT_FORMS:
        return {_SHORT_FORMS[under]: value}
    if (
        key[-1] == "exit_lanes"
        and isinstance(value, numbers.Real)
        and value in range(MAX_LANES + 1)
    ):
        return [{} for _ in range(int(float(value)))]
    raise BadValue(
        f"{dotted(key)} is {shown(value)}, which has no keys inside it.",
        f"Set {dotted(key)} itself.",
    )
