"""Fixed geometry of an intersection: lanes, curb returns, paths, conflict points, sight lines.

Describe the site as a `Design`, then `build` it into a `Layout`.
"""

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
from geopro.layout import Layout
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
    "turn_letters",
]


def build(design: Design) -> Layout:
    """Work out a design's roads, paths, conflicts and sight tables, or raise `GeometryError`."""
    raise NotImplementedError
