"""Reading a scenario from a file, the library or a mapping, and checking all of it."""

import json
import os
import re
from collections.abc import Mapping
from typing import Any

from texsim.problems import Problem, ScenarioError, nearest, refusal
from texsim.readers.text import read_text
from texsim.readers.toml import parse_toml
from texsim.scenario.io import ready_scenarios as library
from texsim.scenario.io.bases import BASE_KEYS, base_path, on_its_base
from texsim.scenario.io.overrides import (
    Overrides,
    apply_overrides,
    ineffective_overrides,
    key_and_value,
    plain,
)
from texsim.scenario.keys import Scenario
from texsim.scenario.keys.validation import validate
from texsim.scenario.resolve.to_site import examine

Source = str | os.PathLike[str] | Mapping[str, Any]


def load(source: Source, overrides: Overrides = ()) -> Scenario:
    """A scenario that is fit to run. Raises `ScenarioError` with everything that is wrong.

    `source` is a TOML file, a `results.json`, the name of a ready scenario, or a mapping.
    `overrides` are "dotted.key=VALUE" strings, or a mapping of dotted keys to values in which
    None removes a key.
    """
    label = "scenario" if isinstance(source, Mapping) else os.fspath(source)
    try:
        data = plain(source if isinstance(source, Mapping) else _read(label))
        folder = "" if isinstance(source, Mapping) else os.path.dirname(label)
        overrides, of_base = _parted(overrides)
        named_base = data.get("base")
        problems = apply_overrides(data, of_base)
        # One that is named on the command line is looked for from the current folder.
        data = whole(data, label, folder if data.get("base") == named_base else "")
        named_in_file, unchanged = _rate_file(data), plain(data)
        problems += apply_overrides(data, overrides)
    except RecursionError:
        raise refusal(label, "is nested too deeply to be a scenario.", "Check the file.") from None
    if (rate_file := _rate_file(data)) is not None:
        from texsim.scenario.io.rate_file import take_in_rate_file

        problems += take_in_rate_file(data, folder if rate_file == named_in_file else "")
    scenario, found = _check(plain(data))
    if bad_units := [problem for problem in found if problem.key == ("units",)]:
        # Limits depend on the units, so judge the rest in those that suit it better.
        either = (_check(plain(data) | {"units": units})[1] for units in ("us", "metric"))
        found = bad_units + min(either, key=len)
    if scenario is not None and not found:
        found = list(ineffective_overrides(unchanged, plain(data), scenario.run.warmup))
    if scenario is None or problems or found:
        raise ScenarioError(label, problems + _in_file_order(found, data))
    return scenario


def whole(data: dict[str, Any], source: str, folder: str) -> dict[str, Any]:
    """The keys of a scenario that lies in `folder`, with those of its bases. Not yet checked."""
    return on_its_base(data, source, folder, lambda path: plain(_read(path)))


def _parted(overrides: Overrides) -> tuple[Overrides, Overrides]:
    """Those of the whole scenario, and those that choose its base and so come first."""
    if isinstance(overrides, Mapping):
        first = {key: value for key, value in overrides.items() if key in BASE_KEYS}
        return {key: value for key, value in overrides.items() if key not in first}, first
    settings = [overrides] if isinstance(overrides, str) else list(overrides)
    early = [each for each in settings if key_and_value(each)[0] in BASE_KEYS]
    return [each for each in settings if each not in early], early


def files_in_full(data: dict[str, Any], source: str | os.PathLike[str]) -> dict[str, str]:
    """The overrides, if any are needed, that let the file `source` be read in another folder."""
    folder, found = os.path.dirname(source), {}
    if isinstance(name := _rate_file(data), str):
        beside = os.path.join(folder, os.path.expanduser(name))
        found["emissions.rate_file"] = os.path.abspath(beside)
    if isinstance(name := data.get("base"), str) and os.path.isfile(base_path(name, folder)):
        found["base"] = os.path.abspath(base_path(name, folder))
    return found


def _rate_file(data: dict[str, Any]) -> object:
    table = data.get("emissions")
    return table.get("rate_file") if isinstance(table, dict) else None


def _in_file_order(problems: list[Problem], data: dict[str, Any]) -> list[Problem]:
    """Those of one table together, so that the file can be put right from top to bottom."""
    tables = [
        (top, inner)
        for top, value in data.items()
        for inner in (None, *(value if isinstance(value, dict) else ()))
    ]
    order = {table: position for position, table in enumerate(tables)}

    def position(problem: Problem) -> int:
        top, inner, *_ = (*problem.key, None, None)
        return order.get((str(top), inner), order.get((str(top), None), len(order)))

    return sorted(problems, key=position)


def _check(data: dict[str, Any]) -> tuple[Scenario | None, list[Problem]]:
    reading = validate(data)
    problems = list(reading.problems)
    if reading.scenario is not None:
        problems += examine(reading.scenario, reading.unreadable).errors
    return reading.scenario, problems


def _read(source: str) -> dict[str, Any]:
    # A file comes before a ready scenario of the same name, but an output folder does not.
    if not os.path.exists(source) or os.path.isdir(source):
        if not source.casefold().endswith(".toml") and (ready := library.find(source)):
            return from_toml(ready, source)
        raise _not_found(source)
    text = read_text(source)
    if "$DATAGDV" in text[:20] or "$DATASIM" in text[:20]:
        remedy = "Convert it with `texsim import texas GDVDATA SIMDATA -o FILE`."
        raise refusal(source, "is a file of the original TEXAS Model.", remedy)
    if text.lstrip().startswith("{"):
        return _from_json(text, source)
    return from_toml(text, source)


def _not_found(source: str) -> ScenarioError:
    if os.path.isdir(source):
        return refusal(source, "is a folder.", "Name a scenario file, or a results.json, in it.")
    remedy = "Check the name; `texsim new --list` shows the ready scenarios."
    stem = os.path.splitext(os.path.basename(source))[0]
    if os.path.isfile(f"{source}.toml"):
        remedy = f"Did you mean {source}.toml?"
    elif guess := nearest(stem, library.names()):
        remedy = f'Check the name. Or did you mean the ready scenario "{guess}"?'
    return refusal(source, "there is no such file or ready scenario.", remedy)


def _from_json(text: str, source: str) -> dict[str, Any]:
    try:
        data: dict[str, Any] = json.loads(text)
    except ValueError as error:
        remedy = "Use a whole results.json, or a TOML scenario."
        raise refusal(source, f"is not valid JSON: {error}.", remedy) from None
    scenario = data.get("scenario", None if "intersection" in data else data)
    if not isinstance(scenario, dict):
        remedy = "Use a results.json that `texsim run` wrote, or a TOML scenario."
        raise refusal(source, 'holds no "scenario" table.', remedy)
    return scenario


def from_toml(text: str, source: str) -> dict[str, Any]:
    try:
        return parse_toml(text)
    except ValueError as error:
        complaint = str(error)
    place = re.search(r" \(at (?:line (\d+), column (\d+)|end of document)\)", complaint)
    lines = text.rstrip().split("\n")
    number = min(int(place[1]), len(lines)) if place and place[1] else len(lines)
    line = "".join(c if c.isprintable() else " " for c in lines[number - 1]).strip()[:120]
    reason = complaint[: place.start()] if place else "a number is too long"
    where = f"line {number}: " if place else ""
    fault = f"{where}not valid TOML ({reason[0].lower()}{reason[1:]}) in `{line}`."
    raise refusal(source, fault, _toml_remedy(lines[number - 1], complaint))


def _toml_remedy(line: str, complaint: str) -> str:
    if "more than" in complaint or "too deeply" in complaint:
        return "No scenario needs that. Check that this is the right file."
    if re.search("[\u201c\u201d\u2018\u2019]", line):
        return 'Replace the curly quotes with straight ones (").'
    if re.search("[\u00a0\u200b\u202f\ufeff]", line):
        return "The line holds a non-breaking or invisible space; type it again."
    if "overwrite" in complaint or "twice" in complaint or "Duplicate" in complaint:
        return "Give each key and table only once."
    if re.search(r"= *-?\d+,\d", line):
        return "Write numbers with a decimal point, and no thousands separator."
    if re.search(r"= *[\d.]+ *[A-Za-z%]", line):
        return "Write numbers without their units."
    if complaint.endswith("(at end of document)"):
        return "The file may be cut short; close every quote, bracket and brace."
    if "Invalid value" in complaint:
        return 'Put words in double quotes, as in control = "stop"; true and false are lower case.'
    return "Write one key = value to a line, and keep each { ... } on a single line."
