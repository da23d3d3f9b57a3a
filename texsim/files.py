"""Writing a file whole or not at all. Commands write through `texsim.safekeeping`."""

import os
import stat
from contextlib import suppress
from pathlib import Path


def not_a_formula(text: str) -> str:
    """A user's text, which no spreadsheet that opens it in a CSV file will calculate."""
    starts_one = text.lstrip().startswith(("=", "+", "-", "@")) or text.startswith(("\t", "\r"))
    return "'" * starts_one + text


def write_whole(path: str | os.PathLike[str], content: str | bytes, durable: bool = True) -> None:
    """Replace the file at `path` in one step, so that a failure leaves the old one intact.

    Text is written as UTF-8 with its line ends unchanged. Missing folders are made.
    An OSError names `path`. What the file held is lost, so this is for texsim's working files.
    Unless `durable`, it does not wait for the disk.
    """
    data = content.encode() if isinstance(content, str) else content
    try:
        if os.path.exists(path) and not os.path.isfile(path):
            # A pipe or a device such as /dev/stdout must be written to, never replaced.
            Path(path).write_bytes(data)
        else:
            _replace(Path(os.path.realpath(path)), data, durable)
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fspath(path)) from None


def _replace(target: Path, data: bytes, durable: bool) -> None:
    if not target.parent.exists():
        target.parent.mkdir(parents=True, exist_ok=True)
    draft = target.with_name(f".texsim-{os.urandom(6).hex()}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(data)
            if durable:
                file.flush()
                os.fsync(file.fileno())
        with suppress(OSError):
            draft.chmod(stat.S_IMODE(target.stat().st_mode))
        draft.replace(target)
    finally:
        with suppress(OSError):
            draft.unlink()
