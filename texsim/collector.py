"""Keeping Python's garbage collector out of work that makes many objects and drops few."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

NEW_OBJECTS = 500_000
"""Between two collections. Python's own 700 would cost a run a tenth of its time."""


@contextmanager
def collecting_seldom() -> Iterator[None]:
    before = gc.get_threshold()
    gc.set_threshold(max(before[0], NEW_OBJECTS) if before[0] else 0)
    try:
        yield
    finally:
        gc.set_threshold(*before)
