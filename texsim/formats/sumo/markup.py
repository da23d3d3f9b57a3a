"""SUMO's XML, its units and its names."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from xml.etree.ElementTree import Element, indent, tostring

from geopro.layout import Point
from texsim.scenario.units import METRES_PER_FOOT

VEHICLE_CLASSES = {
    "car": "passenger",
    "truck": "truck",
    "bus": "bus",
    "bicycle": "bicycle",
    "emergency": "emergency",
    "rail": "tram",
}


def element(tag: str, values: Mapping[str, object], children: Iterable[Element] = ()) -> Element:
    """Values that are None are left out."""
    made = Element(tag, {key: _text(value) for key, value in values.items() if value is not None})
    made.extend(children)
    return made


def _text(value: object) -> str:
    return f"{value:.6f}".rstrip("0").rstrip(".") if isinstance(value, float) else str(value)


def document(tag: str, children: Iterable[Element]) -> str:
    indent(root := element(tag, {}, children), "    ")
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, "unicode")}\n'


def metres(feet: float) -> float:
    """Or m/s, from ft/s."""
    return round(feet * METRES_PER_FOOT, 2)


def shape(points: Iterable[Point]) -> str:
    return " ".join(f"{metres(x)},{metres(y)}" for x, y in points)


def identifiers(names: Iterable[str]) -> list[str]:
    """Each name in the characters that SUMO allows, and different from the others."""
    made: list[str] = []
    for name in names:
        plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
        plain = re.sub(r"[^A-Za-z0-9_-]+", "_", plain) or "_"
        while plain in made:
            plain += "_"
        made.append(plain)
    return made
