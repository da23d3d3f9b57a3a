"""A drawing as a list of shapes. Units are pixels, with y running down."""

import math
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from geopro.layout import Point

INK = "#22272e"
FAINT_INK = "#5c6570"
PAPER = "#ffffff"


@dataclass(frozen=True)
class Line:
    points: Sequence[Point]
    colour: str
    width: float


@dataclass(frozen=True)
class Polygon:
    points: Sequence[Point]
    fill: str
    edge: str | None = None
    edge_width: float = 1.0


@dataclass(frozen=True)
class Text:
    at: Point
    """On its baseline."""
    words: str
    size: float = 14.0
    colour: str = INK
    anchor: Literal["start", "middle"] = "start"


Shape = Line | Polygon | Text


@dataclass(frozen=True)
class Panel:
    """A rectangle that clips its shapes, whose origin is its top left corner."""

    left: int
    top: int
    width: int
    height: int
    shapes: Sequence[Shape]


@dataclass(frozen=True)
class Sheet:
    title: str
    width: int
    height: int
    panels: Sequence[Panel]
    """From the back to the front."""


def rectangle(left: float, top: float, width: float, height: float) -> list[Point]:
    return [(left, top), (left + width, top), (left + width, top + height), (left, top + height)]


def regular(centre: Point, radius: float, sides: int, turned: float = 0.0) -> list[Point]:
    """A regular polygon with a corner at the top, then turned by a fraction of a side."""
    angles = (math.tau * (k + turned) / sides for k in range(sides))
    return [(centre[0] + radius * math.sin(a), centre[1] - radius * math.cos(a)) for a in angles]


def text_width(words: str, size: float) -> float:
    """A generous estimate, since the font of an SVG is the viewer's choice."""
    ems = sum(
        1.0 if unicodedata.east_asian_width(c) in "WF" else 0.74 if c.isupper() else 0.58
        for c in words
    )
    return size * ems


def printable(words: str, size: float = 0.0, room: float = math.inf) -> str:
    """A user's text on one line, without what XML forbids, and cut short to fit `room`."""
    words = "".join(" " if unicodedata.category(c) in ("Cc", "Cs", "Cn") else c for c in words)
    if text_width(words, size) <= room:
        return words
    words = words[: int(room / size * 2)]
    while words and text_width(words + "...", size) > room:
        words = words[:-1]
    return words + "..."
