"""The ready scenarios that come with texsim."""

from importlib import resources
from importlib.resources.abc import Traversable
from pathlib import Path


def _folder() -> Traversable:
    try:
        return resources.files("texsim.intersections")
    except ModuleNotFoundError:
        # A checkout that was never installed has the folder only under its own name.
        return Path(__file__).parents[3] / "intersections"


def names() -> list[str]:
    files = (entry.name for entry in _folder().iterdir())
    return sorted(name.removesuffix(".toml") for name in files if name.endswith(".toml"))


def find(name: str) -> str | None:
    """The text of the ready scenario of this name, with or without ".toml"."""
    stem = name.strip().casefold().replace("_", "-").removesuffix(".toml")
    return (_folder() / f"{stem}.toml").read_text(encoding="utf-8") if stem in names() else None


def summary(name: str) -> str:
    """What a ready scenario is: the comment on its first line."""
    return (find(name) or "").partition("\n")[0].removeprefix("#").strip()
