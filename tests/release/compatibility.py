"""What counts as breaking a release. Each function lists the breaks between then and now."""

import inspect
import re
from inspect import Parameter

Table = dict[str, str]


def lost(then: object, now: object, key: str = "") -> list[str]:
    """Whatever of a JSON document is gone or changed. Its tables may have gained keys."""
    if isinstance(then, list) and isinstance(now, list) and len(then) == len(now):
        then, now = dict(enumerate(then)), dict(enumerate(now))
    if isinstance(then, dict) and isinstance(now, dict):
        gone = [f"{key}.{name} is gone" for name in then if name not in now]
        kept = (name for name in then if name in now)
        return gone + [each for n in kept for each in lost(then[n], now[n], f"{key}.{n}")]
    return [] if then == now else [f"{key} was {then!r:.80}, and is {now!r:.80}"]


def only_given(filled: object, given: object) -> object:
    """A scenario with its defaults filled in, cut back to the keys that its file gave."""
    if isinstance(filled, dict) and isinstance(given, dict):
        return {key: only_given(filled[key], given[key]) for key in given if key in filled}
    if isinstance(filled, list) and isinstance(given, list):
        return [only_given(*pair) for pair in zip(filled, given, strict=True)]
    return filled


def _changes(then: Table, now: Table, still_serves) -> list[str]:
    return [
        f"{name} was {line}, and is {now.get(name, 'gone')}"
        for name, line in then.items()
        if name not in now or (line != now[name] and not still_serves(line, now[name]))
    ]


def library_breaks(then: Table, now: Table) -> list[str]:
    def still_serves(old: str, new: str) -> bool:
        if old.startswith("(") and new.startswith("("):
            return _takes_the_same_calls(_parameters(old), _parameters(new))
        return old == "attribute" and new.startswith("item")

    return _changes(then, now, still_serves)


def _parameters(signature: str) -> list[Parameter]:
    function = eval(f"lambda {signature[1:-1]}: None")
    return list(inspect.signature(function).parameters.values())


def _takes_the_same_calls(old: list[Parameter], new: list[Parameter]) -> bool:
    by_name = {each.name: each for each in new}
    for place, before in enumerate(old):
        after = by_name.pop(before.name, None)
        if after is None or after.kind not in (before.kind, Parameter.POSITIONAL_OR_KEYWORD):
            return False
        if before.kind <= Parameter.POSITIONAL_OR_KEYWORD and new.index(after) != place:
            return False
        if before.default is not Parameter.empty and after.default != before.default:
            return False
    gathering = (Parameter.VAR_POSITIONAL, Parameter.VAR_KEYWORD)
    return all(p.default is not Parameter.empty or p.kind in gathering for p in by_name.values())


def input_breaks(then: Table, now: Table) -> list[str]:
    """Of commands or scenario keys: each form is still taken, and nothing more is required."""

    def still_serves(old: str, new: str) -> bool:
        before, after = set(old.split(" | ")), set(new.split(" | "))
        if "required" in after - before:
            return False
        return all(any(_covers(a, b) for a in after) for b in before - {"required"})

    def owner(name: str) -> str:
        return re.sub(r"( argument \d+| -\S+|\.?[^.\s]+)$", "", name)

    return _changes(then, now, still_serves) + [
        f"{name} is new, and required"
        for name, line in now.items()
        if name not in then and line.endswith("required") and owner(name) in {"", *then}
    ]


def _covers(new: str, old: str) -> bool:
    ranges = [re.fullmatch(r"(number|integer) (\S+) to (\S+)", each) for each in (new, old)]
    if not all(ranges):
        return new == old or (new == "string" and old.startswith('"'))
    (kind, low, high), (old_kind, old_low, old_high) = (each.groups() for each in ranges)
    is_wider = float(low) <= float(old_low) and float(high) >= float(old_high)
    return is_wider and kind in ("number", old_kind)


def output_breaks(then: Table, now: Table) -> list[str]:
    def still_serves(old: str, new: str) -> bool:
        before, after = (set(each.removeprefix("empty ").split(" | ")) for each in (old, new))
        return before <= after

    empty = tuple(f"{name}[]" for name, line in now.items() if line == "empty list")
    visible = {name: line for name, line in then.items() if not name.startswith(empty)}
    return _changes(visible, now, still_serves)


def column_breaks(then: Table, now: Table) -> list[str]:
    """Spreadsheets refer to columns by place, so new ones go at the end."""
    return _changes(then, now, lambda old, new: new.startswith(f"{old},"))
