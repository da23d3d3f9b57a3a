"""A function or class that the user names as FILE.py:NAME. Only a command line or a caller can."""

import os
import sys
import traceback
from collections.abc import Iterable, Iterator
from types import ModuleType
from typing import Any, NamedTuple

from texsim.problems import ScenarioError, refusal, suggest

LARGEST = 5_000_000
"""Bytes in such a file."""


class NamedCode(NamedTuple):
    """It carries the file's text, so that every run and every worker has the very same."""

    file: str
    name: str
    path: str
    source: bytes

    @classmethod
    def read(cls, text: str) -> "NamedCode":
        file, _, name = text.rpartition(":")
        if not file or not name.strip().isidentifier():
            remedy = "Give a file and a function or class in it, as in mine.py:longest_queue."
            raise refusal(text, "is not FILE.py:NAME.", remedy)
        path = os.path.abspath(os.path.expanduser(file))
        try:
            with open(path, "rb") as opened:
                source = opened.read(LARGEST + 1)
        except (OSError, ValueError) as error:
            fault = f"cannot be read: {getattr(error, 'strerror', error)}."
            raise refusal(file, fault, "Give the path of a Python file.") from None
        if len(source) > LARGEST:
            raise refusal(file, f"is larger than {LARGEST:,} bytes.", "Keep data in other files.")
        return cls(file, name.strip(), path, source)

    def __str__(self) -> str:
        return f"{os.path.basename(self.file)}:{self.name}"

    def load(self, modules: dict[str, ModuleType]) -> Any:
        """Run the file, unless it is among `modules`, which it joins."""
        if self.path not in modules:
            module = modules[self.path] = ModuleType(f"texsim_own_code_{len(modules)}")
            module.__file__ = self.path
            sys.modules[module.__name__] = module  # Data classes look for it there.
            if (folder := os.path.dirname(self.path)) not in sys.path:
                sys.path.append(folder)  # Last, so that its neighbours hide no library.
            try:
                exec(compile(self.source, self.path, "exec", dont_inherit=True), vars(module))
            except (Exception, SystemExit) as error:
                raise failure(error, [self], "while it was loaded") from error
        found = vars(modules[self.path])
        if not callable(found.get(self.name)):
            own = [name for name, each in found.items() if callable(each)]
            remedy = suggest(self.name, own) if own else "Define it there."
            raise refusal(self.file, f"has no function or class {self.name}.", remedy)
        return found[self.name]


def failure(error: BaseException, named: Iterable[NamedCode], when: str) -> ScenarioError:
    """An exception in one line, which points at the last of the user's that it came through."""
    files = {each.path: each.file for each in named}
    places = [f"{files[path]}, line {line}" for path, line in _lines(error) if path in files]
    words = error.msg if isinstance(error, SyntaxError) else str(error)
    fault = f"{type(error).__name__} {when}{': ' if words else ''}{words.rstrip('.')}."
    return refusal(places[-1] if places else ", ".join(files.values()), fault, "")


def _lines(error: BaseException) -> Iterator[tuple[str | None, int | None]]:
    """SimPy raises a copy of what a process raised, so the causes are followed."""
    yield from ((each.filename, each.lineno) for each in traceback.extract_tb(error.__traceback__))
    if isinstance(error, SyntaxError):
        yield error.filename, error.lineno
    if error.__cause__ is not None:
        yield from _lines(error.__cause__)
