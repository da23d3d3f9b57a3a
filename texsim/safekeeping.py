"""The rule for every command that writes: a user's file is never destroyed.

A file is texsim's only while it holds exactly what texsim last wrote there. Any other is kept as
NAME.bak, NAME.2.bak and so on before it is replaced or removed, and standard error says so.

What texsim wrote is listed by digest, a folder at a time. The lists lie in the user's cache, to
keep their folders clean. Losing one costs only a backup that was not needed.
"""

import filecmp
import hashlib
import json
import os
import shutil
import sys
from collections.abc import Iterable
from contextlib import suppress
from itertools import count
from pathlib import Path

from texsim.files import write_whole

FORMAT = 1
MOST_LISTS = 20_000
"""Folders that are remembered. Beyond this, the older half is forgotten."""
LOCAL_LIST = ".texsim-written"
"""The list's name in the folder itself, for a user who has no cache that can be written to."""

FileName = str | os.PathLike[str]


def write_output(path: FileName, content: str | bytes) -> Path | None:
    """Write a result, in place of an earlier one. Returns the backup, if one was needed."""
    backup = None if is_untouched(path) else _back_up(path, content)
    write_whole(path, content)
    remember([path])
    return backup


def write_for_editing(path: FileName, content: str | bytes) -> Path | None:
    """Write a file such as a scenario, which is the user's from the start."""
    backup = _back_up(path, content)
    write_whole(path, content)
    return backup


def remove_output(path: Path) -> None:
    """Take away a result that would be mistaken for a current one."""
    if path.is_file():
        if not is_untouched(path):
            _back_up(path, b"")
        path.unlink()


def needs_backup(path: Path, successor: Path) -> bool:
    """Whether anything of the user's is lost if `path` goes. `successor` need not exist."""
    if is_untouched(path):
        return False
    return not (successor.is_file() and filecmp.cmp(path, successor, shallow=False))


def backup_name(path: FileName) -> Path:
    """The first that is free."""
    names = (f"{os.fspath(path)}{f'.{k}' * (k > 1)}.bak" for k in count(1))
    return Path(next(name for name in names if not os.path.lexists(name)))


def announce_backup(path: FileName, backup: FileName) -> None:
    print(backup_note(path, backup), file=sys.stderr)


def backup_note(path: FileName, backup: FileName) -> str:
    return f"The earlier {os.fspath(path)} is kept as {os.fspath(backup)}."


def _back_up(path: FileName, new: str | bytes) -> Path | None:
    """Copy the file, unless it is empty or holds `new`. It stays in place until it is replaced."""
    data = new.encode() if isinstance(new, str) else new
    size = os.path.getsize(path) if os.path.isfile(path) else 0
    if size == 0 or (size == len(data) and Path(path).read_bytes() == data):
        return None
    # /dev/stdout is a link to the file that a shell has redirected it to.
    if os.path.abspath(path).startswith(("/dev/std", "/dev/fd/", "/proc/")):
        return None
    backup = backup_name(path)
    # Creating it fails, rather than overwrites, if another process has just taken the name.
    backup.touch(mode=0o600, exist_ok=False)
    try:
        shutil.copyfile(path, backup)
    except BaseException:
        backup.unlink()
        raise
    with suppress(OSError):
        shutil.copystat(path, backup)
    announce_backup(path, backup)
    return backup


def is_untouched(path: FileName) -> bool:
    """Whether the file holds exactly what texsim last wrote there."""
    real = Path(os.path.realpath(path))
    try:
        digest = _written_in(real.parent).get(real.name) if real.is_file() else None
        return digest is not None and digest == _digest(real)
    except OSError:
        return False


def remember(paths: Iterable[FileName]) -> None:
    """List these files, as they now stand, as texsim's."""
    by_folder: dict[Path, dict[str, str]] = {}
    for real in (Path(os.path.realpath(path)) for path in paths):
        with suppress(OSError):
            if real.is_file():
                by_folder.setdefault(real.parent, {})[real.name] = _digest(real)
    for folder, digests in by_folder.items():
        earlier = {k: v for k, v in _written_in(folder).items() if os.path.lexists(folder / k)}
        text = json.dumps({"format": FORMAT, "sha256": earlier | digests}, sort_keys=True)
        for place in _lists_of(folder):
            with suppress(OSError):
                write_whole(place, text, durable=False)
                break
    with suppress(OSError):
        _forget_old_lists()


def _digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _cache() -> Path:
    home = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
    return Path(home or os.path.expanduser("~/.cache"), "texsim", "written")


def _lists_of(folder: Path) -> list[Path]:
    """Where a folder's list may lie, the better place first."""
    cached = _cache() / hashlib.sha256(os.fsencode(folder)).hexdigest()[:32]
    local = folder / LOCAL_LIST
    return [cached] * cached.is_absolute() + [local] * (not local.is_symlink())


def _written_in(folder: Path) -> dict[str, str]:
    digests: dict[str, str] = {}
    for place in reversed(_lists_of(folder)):
        with suppress(OSError, ValueError, LookupError, TypeError, AttributeError, RecursionError):
            contents = json.loads(place.read_bytes()) if place.is_file() else {}
            if contents["format"] == FORMAT:
                digests |= contents["sha256"].items()
    return digests


def _forget_old_lists() -> None:
    with os.scandir(_cache()) as found:
        lists = list(found)
    if len(lists) > MOST_LISTS:
        for entry in sorted(lists, key=lambda each: each.stat().st_mtime)[: len(lists) // 2]:
            os.unlink(entry)
