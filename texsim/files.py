"""Writing a file whole or not at all."""

import os
import stat
from contextlib import suppress
from itertools import count
from pathlib import Path

WORKBOOK_MARK = b"tx\x06\x00texsim"
"""An extra field in the zip headers of a workbook that texsim wrote. Spreadsheets drop it."""


def not_a_formula(text: str) -> str:
    """A user's text, which no spreadsheet that opens it in a CSV file will calculate."""
    starts_one = text.lstrip().startswith(("=", "+", "-", "@")) or text.startswith(("\t", "\r"))
    return "'" * starts_one + text


def write_whole(path: str | os.PathLike[str], content: str | bytes) -> None:
    """Replace the file at `path` in one step, so that a failure leaves the old one intact.

    Text is written as UTF-8 with its line ends unchanged. Missing folders are made.
    An OSError names `path`.
    """
    data = content.encode() if isinstance(content, str) else content
    try:
        if os.path.exists(path) and not os.path.isfile(path):
            # A pipe or a device such as /dev/stdout must be written to, never replaced.
            Path(path).write_bytes(data)
        else:
            _replace(Path(os.path.realpath(path)), data)
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fspath(path)) from None


def write_keeping_old(path: str | os.PathLike[str], text: str | bytes) -> str | None:
    """For a file that people edit. If it held anything else, that is kept beside it, and the
    sentence that says where is returned."""
    note, new = None, text.encode() if isinstance(text, str) else text
    if os.path.isfile(path) and (old := Path(path).read_bytes()) not in (b"", new):
        names = (f"{os.fspath(path)}{f'.{k}' * (k > 1)}.bak" for k in count(1))
        kept = next(name for name in names if not os.path.lexists(name))
        write_whole(kept, old)
        note = f"The earlier {os.fspath(path)} is kept as {kept}."
    write_whole(path, text)
    return note


def _replace(target: Path, data: bytes) -> None:
    if not target.parent.exists():
        target.parent.mkdir(parents=True, exist_ok=True)
    draft = target.with_name(f".texsim-{os.urandom(6).hex()}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):
            draft.chmod(stat.S_IMODE(target.stat().st_mode))
        draft.replace(target)
    finally:
        with suppress(OSError):
            draft.unlink()
