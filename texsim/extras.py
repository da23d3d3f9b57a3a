"""Libraries that only some commands need."""

from importlib import import_module
from typing import Any


class MissingExtra(ImportError):
    """Its message says what to install."""


def optional(module: str, extra: str) -> Any:
    try:
        return import_module(module)
    except ImportError as error:
        raise MissingExtra(
            f"This needs {module.partition('.')[0]}, which could not be loaded ({error}). "
            f'Install texsim with its "{extra}" extra: pip install ".[{extra}]" in its folder.'
        ) from None
