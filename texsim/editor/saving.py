"""Opening and saving a design: its scenario file, and the overlay that places its aerial image."""

import codecs
import hashlib
import os
import threading
from pathlib import Path
from typing import Any

from texsim.editor.folder import LARGEST_SCENARIO, Folder
from texsim.files import write_whole
from texsim.problems import refusal
from texsim.readers.text import read_text
from texsim.readers.toml import parse_toml
from texsim.safekeeping import backup_note, write_for_editing
from texsim.scenario.io.rewriting import rewritten

Aerial = dict[str, Any] | None
"""An overlay's [aerial] table, with `image` named from the editor's folder."""

_saving = threading.Lock()
"""Held from looking at a file to replacing it, since two tabs may save at once."""


def _scenario_file(folder: Folder, name: str) -> Path:
    if not name.lower().endswith(".toml"):
        raise refusal(name, "is not a scenario file.", "End its name in .toml.")
    path = folder.file(name)
    if path.exists() and not path.is_file():
        raise refusal(name, "is not a file.", "Choose another name.")
    return path


def _overlay_file(folder: Folder, path: Path) -> Path:
    return folder.file(path.with_suffix(".overlay.toml"))


def stamp_of(folder: Folder, name: str) -> str | None:
    """Changes whenever the design's files do. None if there is no such file."""
    path = _scenario_file(folder, name)
    if not path.exists():
        return None
    files = (each for each in (path, _overlay_file(folder, path)) if each.is_file())
    return "".join(hashlib.sha256(each.read_bytes()).hexdigest() for each in files)


def opened(folder: Folder, name: str) -> dict[str, Any]:
    path = _scenario_file(folder, name)
    if path.exists() and path.stat().st_size > LARGEST_SCENARIO:
        fault = f"is larger than the {LARGEST_SCENARIO:,} bytes that the editor takes."
        raise refusal(name, fault, "Change it in a text editor.")
    with _saving:
        stamp, text = stamp_of(folder, name), read_text(path)
        aerial = _aerial_of(folder, path)
    return {"path": folder.name_of(path), "text": text, "aerial": aerial, "stamp": stamp}


def save(
    folder: Folder, name: str, text: str, aerial: Aerial, stamp: str | None, replace: bool = False
) -> dict[str, Any]:
    """`stamp` is that of the file as the page last saw it. If the file is otherwise, it is written
    only with `replace`, and what it held is kept beside it. Saving over what the page shows is
    the user's own edit, and needs no backup."""
    path = _scenario_file(folder, name)
    with _saving:
        found = stamp_of(folder, name)
        unseen = found not in (stamp, None)
        if unseen and not replace:
            return {"conflict": "changed" if stamp else "exists"}
        overlay = _overlay_text(folder, path, aerial)
        backup = None
        if unseen:
            backup = write_for_editing(path, text)
        elif found is None or read_text(path) != text:
            write_whole(path, _encoded(text, path.read_bytes() if found else b""))
        if overlay is not None:
            (write_for_editing if unseen else write_whole)(_overlay_file(folder, path), overlay)
        note = backup and backup_note(folder.name_of(path), folder.name_of(backup))
        return {"path": folder.name_of(path), "stamp": stamp_of(folder, name), "note": note}


def _encoded(text: str, old: bytes) -> bytes:
    """As UTF-8, with the line ends and any byte-order mark that the file had."""
    mark = codecs.BOM_UTF8 if old.startswith(codecs.BOM_UTF8) else b""
    return mark + text.replace("\n", "\r\n" if b"\r" in old else "\n").encode()


def _aerial_of(folder: Folder, path: Path) -> Aerial:
    overlay = _overlay_file(folder, path)
    try:
        table = parse_toml(read_text(overlay))["aerial"]
        east, north = map(float, table.get("centre", (0, 0)))
        return {
            "image": folder.name_of(folder.file(overlay.parent / table["image"])),
            "width": float(table["width"]),
            "centre": [east, north],
            "rotation": float(table.get("rotation", 0)),
        }
    except (ValueError, LookupError, TypeError, AttributeError):
        return None


def _overlay_text(folder: Folder, path: Path, aerial: Aerial) -> str | None:
    """None if the overlay need not change. Its lines, arcs and comments are kept."""
    if aerial == _aerial_of(folder, path):
        return None
    overlay = _overlay_file(folder, path)
    text = read_text(overlay) if overlay.exists() else "# For `texsim view --overlay`.\n"
    try:
        table = parse_toml(text)
    except ValueError:
        remedy = "Mend it or move it away, and save again."
        raise refusal(folder.name_of(overlay), "is not valid TOML.", remedy) from None
    table.pop("aerial", None)
    if aerial:
        image = Path(os.path.relpath(folder.file(aerial["image"]), overlay.parent)).as_posix()
        table["aerial"] = aerial | {"image": image}
    return rewritten(text, table)
