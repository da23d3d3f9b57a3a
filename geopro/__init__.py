"""Fixed geometry of an intersection: lanes, curb returns, paths, conflict points, sight lines.

Describe the site as a `Design`, then `build` it into a `Layout`.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from geopro.design import (
    Curve,
    Design,
    FreeUTurn,
    GeometryError,
    Junction,
    LaneDesign,
    Leg,
    Link,
    Obstruction,
    Options,
    Roundabout,
)
from geopro.layout import Layout
from geopro.plane import lane_point, path_pose
from geopro.turns import beside, turn_letters

__all__ = [
    "Curve",
    "Design",
    "FreeUTurn",
    "GeometryError",
    "Junction",
    "LaneDesign",
    "Layout",
    "Leg",
    "Link",
    "Obstruction",
    "Options",
    "Roundabout",
    "beside",
    "build",
    "conflicts_along",
    "draw",
    "lane_point",
    "path_pose",
    "turn_letters",
]

if TYPE_CHECKING:
    from geopro.builder import build
    from geopro.conflicts import conflicts_along
    from geopro.drawing import draw
else:
    _HOMES = {"build": "builder", "conflicts_along": "conflicts", "draw": "drawing"}

    def __getattr__(name: str) -> object:
        """Loads the machinery on first use, since most importers want only the records."""
        if name not in _HOMES:
            raise AttributeError(f"module 'geopro' has no attribute {name!r}")
        return getattr(import_module(f"geopro.{_HOMES[name]}"), name)
