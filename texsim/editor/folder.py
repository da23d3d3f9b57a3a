"""The folder in which the editor started. It reads and writes nothing outside it."""

import os
from collections.abc import Iterator
from contextlib import suppress
from itertools import count, islice
from pathlib import Path
from typing import Any

from texsim.files import write_whole
from texsim.problems import ScenarioError, refusal
from texsim.readers.text import read_text
from texsim.readers.toml import parse_toml

OWN = ".texsim-editor"
"""Holds unsaved work, and files on their way in or out."""
MOST_FOLDERS, MOST_FILES, DEEPEST = 300, 500, 3
"""How far the list of scenarios looks, so that starting in a home folder is still quick."""
LARGEST_SCENARIO = 2_000_000
"""Bytes. The whole text travels with each change."""


class Folder:
    def __init__(self, root: Path) -> None:
        self.root = root.resolve()

    def file(self, name: str | os.PathLike[str]) -> Path:
        """The real path of a name. Links are followed, and may not lead outside."""
        try:
            path = (self.root / name).resolve()
        except (OSError, ValueError, RuntimeError):
            raise refusal(repr(name), "is not a file's name.", "Choose another.") from None
        if not path.is_relative_to(self.root):
            remedy = f"Copy it into {self.root}, or start the editor in a folder that holds both."
            raise refusal(os.fspath(name), "is outside the editor's folder.", remedy)
        return path

    def name_of(self, path: Path) -> str:
        return path.relative_to(self.root).as_posix()

    def own(self, part: str) -> Path:
        """One of the editor's own folders, which is made if need be."""
        path = self.file(f"{OWN}/{part}")
        if not path.is_dir():
            path.mkdir(parents=True, exist_ok=True)
            write_whole(self.file(f"{OWN}/.gitignore"), "*\n")
        return path

    def free_name(self, name: str) -> str:
        """`name`, with a number added if a file has it already."""
        stem, suffix = os.path.splitext(name)
        names = (f"{stem}{f'-{k}' * (k > 1)}{suffix}" for k in count(1))
        return next(each for each in names if not os.path.lexists(self.root / each))

    def scenarios(self) -> list[dict[str, Any]]:
        """The scenario files, the newest first."""
        found = []
        for path in islice(self._toml_files(), MOST_FILES):
            with suppress(OSError, ScenarioError):
                if entry := self._entry(path):
                    found.append(entry)
        return sorted(found, key=lambda entry: -entry["modified"])

    def _entry(self, path: Path) -> dict[str, Any] | None:
        status = self.file(path).stat()
        if status.st_size > LARGEST_SCENARIO or not path.is_file():
            return None
        text = read_text(path)
        try:
            data = parse_toml(text)
        except (ValueError, RecursionError):
            # One that is broken is listed, since the editor is where to mend it.
            data = {"approaches": {}} if "approaches" in text else {}
        base = data.get("base")
        if "approaches" not in data and not isinstance(base, str):
            return None
        entry = {"path": self.name_of(path), "name": str(data.get("name", path.stem))}
        with suppress(ScenarioError):
            entry["base"] = self.name_of(self.file(path.parent / str(base))) if base else ""
        return entry | {"modified": status.st_mtime}

    def _toml_files(self) -> Iterator[Path]:
        for place, folders, names in islice(os.walk(self.root), MOST_FOLDERS):
            deep = len(Path(place).relative_to(self.root).parts) >= DEEPEST
            folders[:] = [] if deep else sorted(name for name in folders if name[0] != ".")
            yield from (Path(place, name) for name in names if name.lower().endswith(".toml"))
