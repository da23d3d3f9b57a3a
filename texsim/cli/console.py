"""What the commands that simulate share: notes on standard error, and a tidy end."""

import argparse
import signal
import sys
import textwrap
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


def folder_name(text: str) -> Path:
    if not text.strip():
        raise argparse.ArgumentTypeError("the name is empty. Name a folder.")
    return Path(text)


def print_notice(kind: str, message: str) -> None:
    from texsim.report.table import WIDTH, printable

    text = f"{kind}: {printable(message)}"
    if sys.stderr.isatty():
        text = textwrap.fill(
            text, WIDTH, subsequent_indent="  ", break_long_words=False, break_on_hyphens=False
        )
    print(text, file=sys.stderr)


def plus_minus() -> str:
    return "±" if "±".encode(sys.stdout.encoding or "utf-8", "ignore") else "+/-"


@contextmanager
def exit_on_termination() -> Iterator[None]:
    """Turn a request to end into an exit, so that workers and half-written files go too."""
    names = ("SIGTERM", "SIGHUP") if threading.current_thread() is threading.main_thread() else ()
    numbers = [getattr(signal, name) for name in names if hasattr(signal, name)]
    # One that is ignored, as under nohup, stays so.
    numbers = [number for number in numbers if signal.getsignal(number) == signal.SIG_DFL]
    for number in numbers:
        signal.signal(number, lambda received, _: sys.exit(128 + received))
    try:
        yield
    finally:
        for number in numbers:
            signal.signal(number, signal.SIG_DFL)
