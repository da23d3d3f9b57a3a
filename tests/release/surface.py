"""The public surface of the installed texsim, as tables of a name and a line that describes it."""

import argparse
import ast
import contextlib
import dataclasses
import enum
import inspect
import io
import json
import re
import typing
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from unittest import mock

from texsim.cli import main

PACKAGES = ("texsim", "geopro", "replay")
ONLY_RETURNED = ("texsim.Results", "texsim.StudyResults", "texsim.Scenario")
"""Classes that a user is handed and never calls."""
SPECIAL_METHODS = ("__call__", "__enter__", "__exit__", "__getitem__", "__iter__", "__len__")
NAMED_BY_THE_SCENARIO = (
    *("approaches", "movements", "routes", "lanes"),
    *("phases", "dilemma_zone", "crosswalks"),
)
"""Tables of the results whose keys are the user's own names."""
OF_SCENARIO_KEYS = ("scenario", "scenarios[]", "changes", "webster_changes")
STATISTICS = ("mean", "sd", "ci95", "p5", "p50", "p85", "p95")
ASSIGNED = re.compile(r"\bself\.(\w+)(?=(?:, self\.\w+)*(?::[^=\n]+)? = )")

Entries = Iterator[tuple[str, str]]


def command(*words: object) -> str:
    """What a texsim command prints."""
    printed, errors = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(printed), contextlib.redirect_stderr(errors):
        status = main([str(word) for word in words])
    if status:
        raise RuntimeError(f"texsim {' '.join(map(str, words))}: {errors.getvalue()}")
    return printed.getvalue()


def library() -> dict[str, str]:
    """Exports, their members, and the fields of the records that they hand out.

    Such a record is named by the way to it, as `geopro.Layout.paths > length`: its class is free
    to be renamed.
    """
    exports = {
        f"{package}.{name}": getattr(import_module(package), name)
        for package in PACKAGES
        for name in import_module(package).__all__
    }
    exported = [each for each in exports.values() if inspect.isclass(each)]
    found: dict[str, str] = {}
    for name, export in exports.items():
        if inspect.isclass(export):
            built_in = issubclass(export, BaseException | enum.Enum)
            is_called = not built_in and name not in ONLY_RETURNED
            found[name] = _signature(export) if is_called else "class"
            for base in export.__mro__[1:-1]:
                if base.__module__ in ("builtins", "enum"):
                    found[f"{name} is a {base.__name__}"] = "base class"
            found.update(_members(f"{name}.", export, exported))
        elif callable(export):
            found[name] = _signature(export)
            found.update(_records(name, _hints(export).get("return"), exported))
        else:
            found[name] = "attribute"
    return found


def _is_ours(kind: object) -> bool:
    return inspect.isclass(kind) and kind.__module__.partition(".")[0] in PACKAGES


def _hints(owner: object) -> dict[str, object]:
    try:
        return typing.get_type_hints(owner)
    except NameError:  # It names something that is imported only for the type checker.
        return {}


def _members(prefix: str, kind: type, seen: list[type]) -> Entries:
    if issubclass(kind, enum.Enum):
        yield from ((prefix + name, repr(each.value)) for name, each in kind.__members__.items())
        return
    if hasattr(kind, "model_fields"):  # A scenario's fields are its keys.
        yield from ((prefix + name, "attribute") for name in kind.model_fields)
        return
    hints, places = _hints(kind), getattr(kind, "_fields", ())
    names = set(hints)
    for base in filter(_is_ours, kind.__mro__):
        names |= set(vars(base))
        with contextlib.suppress(OSError, TypeError):
            names |= set(ASSIGNED.findall(inspect.getsource(base)))
    for name in sorted(names):
        if name.startswith("_") and name not in SPECIAL_METHODS:
            continue
        member, hint = getattr(kind, name, None), hints.get(name)
        if inspect.isroutine(member):
            unbound = inspect.isfunction(inspect.getattr_static(kind, name))
            yield prefix + name, _signature(member, skip=int(unbound))
            hint = _hints(member).get("return")
        else:
            yield prefix + name, f"item {places.index(name)}" if name in places else "attribute"
            if isinstance(member, property):
                hint = _hints(member.fget).get("return")
        yield from _records(prefix + name, hint, seen)


def _records(way: str, hint: object, seen: list[type]) -> Entries:
    for inner in typing.get_args(hint):
        yield from _records(way, inner, seen)
    is_record = dataclasses.is_dataclass(hint) or hasattr(hint, "_fields")
    if _is_ours(hint) and is_record and hint not in seen:
        yield from _members(f"{way} > ", hint, [*seen, hint])


def _signature(function: object, skip: int = 0) -> str:
    """Without annotations, and with the keywords that `**options: Unpack[...]` stands for."""
    parameters = []
    for each in list(inspect.signature(function).parameters.values())[skip:]:
        if typing.get_origin(each.annotation) is typing.Unpack:
            (options,) = typing.get_args(each.annotation)
            parameters += [
                inspect.Parameter(name, each.KEYWORD_ONLY, default=...)
                for name in options.__annotations__
            ]
            continue
        default = each.default
        if default is not each.empty:
            try:
                ast.literal_eval(repr(default))
            except (ValueError, SyntaxError):
                default = ...
        parameters.append(each.replace(annotation=each.empty, default=default))
    return str(inspect.Signature(parameters)).replace("=Ellipsis", "=...")


def commands() -> dict[str, str]:
    """Each command, its flags, and its other arguments by their place."""
    found: dict[str, str] = {}

    def parser_for(*words: str) -> argparse.ArgumentParser:
        stop = {"autospec": True, "side_effect": SystemExit}
        with mock.patch.object(argparse.ArgumentParser, "parse_args", **stop) as parse:
            main([*words, "--help"])
        return parse.call_args.args[0]

    def walk(words: list[str], parser: argparse.ArgumentParser) -> None:
        prefix, place = " ".join(["texsim", *words]), 0
        found[prefix] = "command"
        for action in parser._actions:
            if isinstance(action, argparse._SubParsersAction):
                for name, inner in action.choices.items():
                    walk([*words, name], inner if words else _inner(parser_for(name), name))
            elif not action.option_strings:
                place += 1
                found[f"{prefix} argument {place}"] = _argument(action)
            elif not isinstance(action, argparse._HelpAction):
                found.update({f"{prefix} {f}": _argument(action) for f in action.option_strings})

    walk([], parser_for())
    return found


def _inner(parser: argparse.ArgumentParser, name: str) -> argparse.ArgumentParser:
    (commands,) = (a for a in parser._actions if isinstance(a, argparse._SubParsersAction))
    return commands.choices[name]


def _argument(action: argparse.Action) -> str:
    counts = {0: ["no value"], None: ["a value"], "?": ["no value", "a value"]}
    counts |= {"+": ["a value", "values"], "*": ["no value", "a value", "values"]}
    forms = counts.get(action.nargs, [f"{action.nargs} values"])
    if action.choices:
        forms = [json.dumps(each) for each in action.choices]
    if isinstance(action, argparse._AppendAction):
        forms.append("repeated")
    if action.default not in (None, False, [], argparse.SUPPRESS):
        forms.append(f"default {action.default}")
    if action.required and action.nargs != "*":
        forms.append("required")
    return " | ".join(forms)


def scenario_keys() -> dict[str, str]:
    """Each key with the values that it takes. Defaults may be corrected, so they are left out."""
    schema = json.loads(command("schema"))
    forms: dict[str, dict[str, None]] = {}

    def walk(key: str, node: dict) -> None:
        own = forms.setdefault(key, {})
        if "$ref" in node:
            walk(key, schema["$defs"][node["$ref"].rpartition("/")[2]])
        for option in (*node.get("anyOf", ()), *node.get("oneOf", ()), *node.get("allOf", ())):
            walk(key, option)
        if "enum" in node or "const" in node:
            own.update(dict.fromkeys(map(json.dumps, node.get("enum") or [node["const"]])))
        elif node.get("type") in ("number", "integer"):
            low = node.get("minimum", node.get("exclusiveMinimum", "-inf"))
            high = node.get("maximum", node.get("exclusiveMaximum", "inf"))
            own[f"{node['type']} {low} to {high}"] = None
        elif node.get("type", "null") != "null":
            own[node["type"]] = None
        for name, inner in node.get("properties", {}).items():
            walk(f"{key}.{name}", inner)
            if name in node.get("required", ()):
                forms[f"{key}.{name}"]["required"] = None
        for inner in (
            node.get("additionalProperties"),
            *node.get("patternProperties", {}).values(),
        ):
            if isinstance(inner, dict):
                walk(f"{key}.*", inner)
        for inner in (node.get("items"), *node.get("prefixItems", ())):
            if isinstance(inner, dict):
                walk(f"{key}[]", inner)

    walk("", schema)
    return {key[1:]: " | ".join(own) for key, own in forms.items() if key}


def ready_scenarios() -> dict[str, str]:
    listing = command("new", "--list").split("\n\n")[0]
    return {line.split()[0]: "scenario" for line in listing.splitlines()}


def output_keys(folder: Path) -> dict[str, str]:
    """The files in the folders within `folder`, and the keys of those that are JSON."""
    found: dict[str, str] = {}

    def walk(key: str, value: object) -> None:
        last = re.split("[ .]", key)[-1]
        if isinstance(value, list):
            # Whether a list has entries may hang on what happened in the run.
            found[key] = "list" if value or found.get(key) == "list" else "empty list"
            for each in value:
                walk(f"{key}[]", each)
        elif isinstance(value, dict):
            # Three lines for each measure would bury the rest.
            statistics = [name for name in STATISTICS if name in value]
            found[key] = " | ".join(["table", *statistics])
            if last not in OF_SCENARIO_KEYS:
                for name in value.keys() - statistics:
                    walk(f"{key}.{'*' if last in NAMED_BY_THE_SCENARIO else name}", value[name])
        else:
            found.setdefault(key, "value")

    for name, path in _files(folder):
        found[name] = "file"
        if path.suffix in (".json", ".jsonl"):
            text = path.read_text(encoding="utf-8")
            for document in text.splitlines() if path.suffix == ".jsonl" else [text]:
                for key, value in json.loads(document).items():
                    walk(f"{name} {key}", value)
    return dict(sorted(found.items()))


def csv_columns(folder: Path) -> dict[str, str]:
    return {
        name: path.read_text(encoding="utf-8").partition("\n")[0]
        for name, path in _files(folder)
        if path.suffix == ".csv"
    }


def _files(folder: Path) -> Iterator[tuple[str, Path]]:
    """The folders `run-signs` and `run-actuated` are both the work of `run`, and so on."""
    for path in sorted(folder.glob("*/**/*.*")):
        first, *rest = path.relative_to(folder).parts
        if rest[0] != "kept-runs":  # A cache, which only the build that wrote it reads.
            yield f"{first.partition('-')[0]}: {'/'.join(rest)}", path
