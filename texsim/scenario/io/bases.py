"""A scenario that names a `base`, and holds only what differs from it."""

import os
from collections.abc import Callable, Iterator
from typing import Any

from texsim.problems import Key, Problem, ScenarioError, dotted
from texsim.scenario.io import ready_scenarios
from texsim.scenario.io.overrides import assign, key_names, replaced_by_periods
from texsim.scenario.keys.fields import BadValue, fold, shown

MOST_BASES = 20
BASE_KEYS = ("base", "without")
WHOLE_TABLES = ("mix", "drivers", "headway")
"""Tables whose entries make sense only together, so that a new one replaces the old."""
_RIVALS = {"heavy": "mix", "mix": "heavy"}
"""Keys that say the same thing, so that giving one sets the base's other aside."""

Data = dict[str, Any]
Reader = Callable[[str], Data]


def on_its_base(data: Data, source: str, folder: str, read: Reader) -> Data:
    """The keys of `data`, which is called `source` and lies in `folder`, laid over its bases'."""
    return _merged(data, [source], folder, read)


def base_path(name: str, folder: str) -> str:
    """A file beside the scenario comes before a ready scenario of the same name."""
    path = os.path.join(folder, os.path.expanduser(name))
    is_bare = not os.path.dirname(name) and not os.path.splitext(name)[1]
    if is_bare and os.path.isfile(f"{path}.toml") and ready_scenarios.find(name):
        # A copy of a ready alternative names its base so, and may lie beside a copy of that.
        return f"{path}.toml"
    is_file = os.path.isfile(path) or os.path.isfile(f"{path}.toml")
    return name if is_bare and not is_file else path


def _merged(data: Data, chain: list[str], folder: str, read: Reader) -> Data:
    source, name = chain[-1], data.get("base")
    if name is None:
        if "without" in data:
            raise _refusal(source, ("without",), "there is no base.", "Name one, or remove this.")
        return data
    if not isinstance(name, str) or not name.strip():
        remedy = 'Write its name in quotes, as in base = "existing.toml".'
        raise _refusal(source, ("base",), f"{shown(name)} is not the name of a file.", remedy)
    path = base_path(name, folder)
    _check_chain(chain, path)
    try:
        base = read(path)
    except ScenarioError as error:
        problems = [Problem(("base",), f"{path}: {p.fault}", p.remedy) for p in error.problems]
        raise ScenarioError(source, problems) from None
    home = os.path.dirname(path)
    rates = base.get("emissions")
    if isinstance(rates, dict) and isinstance(rates.get("rate_file"), str):
        beside = os.path.join(home, os.path.expanduser(rates["rate_file"]))
        rates["rate_file"] = os.path.abspath(beside)
    merged = _merged(base, [*chain, path], home, read)
    problems = [*_check_units(data, merged), *_remove(merged, data.get("without", []))]
    own = {key: value for key, value in data.items() if key not in BASE_KEYS}
    problems += _lay_over(merged, own)
    if problems := problems or list(_hidden_by_periods(own, merged)):
        raise ScenarioError(source, problems)
    if "name" not in own and os.path.isfile(source):
        # Under its base's title, an alternative's report could be taken for the base's.
        merged["name"] = os.path.splitext(os.path.basename(source))[0]
    return merged


def _refusal(source: str, key: Key, fault: str, remedy: str) -> ScenarioError:
    return ScenarioError(source, [Problem(key, fault, remedy)])


def _check_chain(chain: list[str], path: str) -> None:
    files = [each for each in chain if os.path.isfile(each)]
    if os.path.isfile(path) and any(os.path.samefile(each, path) for each in files):
        fault = f"the bases go round in a circle: {' -> '.join([*chain, path])}."
        raise _refusal(chain[-1], ("base",), fault, "One of these must stand alone, with no base.")
    if len(chain) > MOST_BASES:
        fault = f"there are more than {MOST_BASES} bases, one upon another."
        raise _refusal(chain[0], ("base",), fault, "Name one nearer the start.")


def _check_units(data: Data, base: Data) -> Iterator[Problem]:
    theirs = str(base.get("units", "us"))
    if fold(str(data.get("units", theirs))) != fold(theirs):
        fault = f'the base is in "{theirs}" units, and its numbers are not converted.'
        yield Problem(("units",), fault, "Remove this, and give lengths and speeds as it does.")


def _remove(base: Data, keys: object) -> Iterator[Problem]:
    for key in keys if isinstance(keys, list) else [keys]:
        try:
            if not isinstance(key, str):
                raise BadValue("is not a key.", 'List keys in quotes, as in without = ["signal"].')
            if not assign(base, key_names(key), None):
                raise BadValue("is not in the base.", "Check the key, or take it off the list.")
        except BadValue as error:
            yield Problem(("without",), f"{shown(key)} {error.fault}", error.remedy)


def _lay_over(base: Data, own: Data) -> Iterator[Problem]:
    for names, value in _leaves(own, []):
        try:
            if value == {}:
                assign(base, [*names, ""], None)  # An empty table makes one, and clears nothing.
                continue
            if names[-1] in _RIVALS and names[0] == "approaches":
                given = _at(own, names[:-1])
                if _RIVALS[names[-1]] not in given:
                    assign(base, [*names[:-1], _RIVALS[names[-1]]], None)
            assign(base, names, value)
        except BadValue as error:
            yield Problem(tuple(names), error.fault, error.remedy)


def _leaves(table: Data, path: list[str]) -> Iterator[tuple[list[str], Any]]:
    for name, value in table.items():
        if isinstance(value, dict) and value and name not in WHOLE_TABLES:
            yield from _leaves(value, [*path, name])
        else:
            yield [*path, name], value


def _at(table: Any, names: list[str]) -> Any:
    for name in names:
        table = table[name]
    return table


def _hidden_by_periods(own: Data, merged: Data) -> Iterator[Problem]:
    """New traffic that the base's periods would silently replace."""
    run, legs = merged.get("run"), own.get("approaches")
    warmup = run.get("warmup") if isinstance(run, dict) else None
    for name, leg in legs.items() if isinstance(legs, dict) else ():
        if not isinstance(leg, dict) or "periods" in leg:
            continue
        whole = next(v for k, v in merged["approaches"].items() if fold(k) == fold(name))
        for key in leg.keys() & replaced_by_periods(whole.get("periods"), warmup):
            periods = dotted(("approaches", name, "periods"))
            remedy = f"Give {periods} too, or periods = [] for even traffic."
            yield Problem(
                ("approaches", name, key),
                "changing it does nothing, since the base's periods replace it.",
                remedy + " To add traffic, use added or demand.growth." * (key == "volume"),
            )
