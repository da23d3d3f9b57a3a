"""Fixed geometry of an intersection: lanes, curb returns, paths, conflict points, sight lines.

Describe the site as a `Design`, then `build` it into a `Layout`.
"""

from geopro.builder import build
from geopro.conflicts import conflicts_along
from geopro.design import (
    Design,
    GeometryError,
    Junction,
    LaneDesign,
    Leg,
    Link,
    Obstruction,
    Options,
)
from geopro.drawing import draw
from geopro.layout import Layout
from geopro.plane import lane_point, path_pose
from geopro.turns import beside, turn_letters

__all__ = [
    "Design",
    "GeometryError",
    "Junction",
    "LaneDesign",
    "Layout",
    "Leg",
    "Link",
    "Obstruction",
    "Options",
    "beside",
    "build",
    "conflicts_along",
    "draw",
    "lane_point",
    "path_pose",
    "turn_letters",
]
