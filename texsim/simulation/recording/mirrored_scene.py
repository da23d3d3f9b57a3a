"""The parts of a scene or a log, as they lie where traffic keeps left."""

from typing import Any

from geopro.mirror import Mirror

_NOT_POINTS = frozenset({"closed", "units"})
"""Keys that hold other pairs of numbers."""


def mirrored(value: Any, mirror: Mirror, key: str = "") -> Any:
    """Any list of two numbers is a point. Offsets are left to be measured toward the curb, and a
    road's `side` says which way that is."""
    if not mirror.keeps_left or key in _NOT_POINTS:
        return value
    if isinstance(value, dict):
        side = {"side": -1} if "lanes" in value else {}
        return {name: mirrored(each, mirror, name) for name, each in value.items()} | side
    if isinstance(value, list):
        if len(value) == 2 and all(isinstance(each, int | float) for each in value):
            return [mirror.x(value[0]), value[1]]
        return [mirrored(each, mirror, key) for each in value]
    if key == "heading":
        return round(mirror.heading(value), 6)
    if key == "curvature":
        return mirror.x(value)
    return mirror.letters(value) if key == "turn" else value
