"""An alternative is shown and changed whole, but its file holds only what differs from its base."""

import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from texsim.editor.folder import Folder
from texsim.problems import Key, dotted
from texsim.readers.text import read_text
from texsim.scenario.io import ready_scenarios
from texsim.scenario.io.bases import BASE_KEYS, WHOLE_TABLES, on_its_base
from texsim.scenario.io.overrides import plain
from texsim.scenario.io.reading import from_toml
from texsim.scenario.io.rewriting import same

Keys = dict[str, Any]
"""A scenario, or one of its tables, as TOML gives it."""


def whole(folder: Folder, file: Path, own: Keys) -> Keys:
    """With the keys of its bases, which must lie in the folder or be ready scenarios."""

    def read(path: str) -> Keys:
        ready = None if os.path.isabs(path) else ready_scenarios.find(path)
        return from_toml(ready or read_text(folder.file(path)), path)

    return on_its_base(plain(own), str(file), str(file.parent), read) | _link(own)


def _link(keys: Keys) -> Keys:
    return {name: keys[name] for name in BASE_KEYS if name in keys}


def own_part(folder: Folder, file: Path, own: Keys, wanted: Keys) -> Keys:
    """What the file, which now holds `own`, must hold for the whole to be `wanted`."""
    if "base" not in wanted:
        return {name: value for name, value in wanted.items() if name not in BASE_KEYS}
    if not same(_link(own), _link(wanted)):
        return {name: value for name, value in own.items() if name not in BASE_KEYS} | _link(wanted)
    base = whole(folder, file, _link(own))
    part = _link(own) | _differing(base, wanted, own)
    if removed := [dotted(key) for key in _removed(base, wanted, ())]:
        earlier = own.get("without", [])
        part["without"] = [*([earlier] if isinstance(earlier, str) else earlier), *removed]
    return part


def _are_merged(name: str, one: Any, other: Any) -> bool:
    return isinstance(one, dict) and isinstance(other, dict) and name not in WHOLE_TABLES


def _differing(base: Keys, wanted: Keys, own: Any) -> Keys:
    """A key that the file repeats from its base stays, since its author may want it held."""
    part = {}
    for name, value in wanted.items():
        written = own.get(name) if isinstance(own, dict) else None
        if _are_merged(name, base.get(name), value):
            if (inner := _differing(base[name], value, written)) or written == {}:
                part[name] = inner
        elif not same(base.get(name), value) or same(written, value):
            part[name] = value
    return part


def _removed(base: Keys, wanted: Keys, key: Key) -> Iterator[Key]:
    for name, value in base.items():
        if name not in wanted:
            yield (*key, name)
        elif _are_merged(name, value, wanted[name]):
            yield from _removed(value, wanted[name], (*key, name))
