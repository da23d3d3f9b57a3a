"""The user's own additions to a scene: an aerial image, lines and arcs, from a table of keys."""

import math
import warnings
from base64 import b64encode
from collections.abc import Mapping
from io import BytesIO
from pathlib import Path
from typing import Any

METRE = 1 / 0.3048
"""ft."""
FURTHEST = 100_000.0
MOST_IMAGE_BYTES = 30_000_000
_IMAGE_TYPES = {b"\x89PNG\r\n\x1a\n": "png", b"\xff\xd8\xff": "jpeg"}
_DEGREES_A_CHORD = 3.0


class OverlayError(ValueError):
    """The message names the key and the remedy."""


def additions(table: Mapping[str, Any], folder: Path, *, metric: bool) -> dict[str, Any]:
    """The scene's "aerial" and "lines". An image is looked for in `folder`."""
    scale = METRE if metric else 1.0
    _check_keys(table, "", (), ("aerial", "lines", "arcs"))
    lines = [_line(each, key, scale) for key, each in _tables(table, "lines")]
    lines += [_arc(each, key, scale) for key, each in _tables(table, "arcs")]
    if "aerial" not in table:
        return {"lines": lines}
    return {"lines": lines, "aerial": _aerial(table["aerial"], folder, scale)}


def _tables(table: Mapping[str, Any], name: str) -> list[tuple[str, Any]]:
    found = table.get(name, [])
    if not isinstance(found, list):
        raise OverlayError(f"{name}: must be a list of tables. Head each with [[{name}]].")
    return [(f"{name}[{place}].", each) for place, each in enumerate(found, 1)]


def _check_keys(table: Any, key: str, needed: tuple[str, ...], optional: tuple[str, ...]) -> None:
    keys = ", ".join(needed + optional)
    if not isinstance(table, Mapping):
        raise OverlayError(f"{key.rstrip('.')}: must be a table. Give it the keys {keys}.")
    for name in table:
        if name not in needed + optional:
            raise OverlayError(f"{key}{name}: is not a key here. Use {keys}.")
    for name in needed:
        if name not in table:
            raise OverlayError(f"{key}{name}: is missing. Add it.")


def _number(value: Any, key: str, lowest: float = -FURTHEST, highest: float = FURTHEST) -> float:
    if type(value) not in (int, float) or not lowest <= value <= highest:
        raise OverlayError(
            f"{key}: {value!r} is not allowed. Give a number from {lowest:,g} to {highest:,g}."
        )
    return float(value)


def _point(value: Any, key: str, scale: float) -> list[float]:
    if not isinstance(value, list) or len(value) != 2:
        raise OverlayError(
            f"{key}: {value!r} is not a point. Write [east, north], as in [40, -35]."
        )
    return [_number(each, key) * scale for each in value]


def _line(table: Any, key: str, scale: float) -> list[list[float]]:
    _check_keys(table, key, ("points",), ())
    if not isinstance(table["points"], list) or len(table["points"]) < 2:
        raise OverlayError(f"{key}points: needs two points or more, as in [[0, 50], [80, 50]].")
    return [_point(each, f"{key}points", scale) for each in table["points"]]


def _arc(table: Any, key: str, scale: float) -> list[list[float]]:
    _check_keys(table, key, ("centre", "radius"), ("start", "sweep"))
    x, y = _point(table["centre"], f"{key}centre", scale)
    radius = _number(table["radius"], f"{key}radius", 0.1) * scale
    start = _number(table.get("start", 0), f"{key}start", -360, 360)
    sweep = _number(table.get("sweep", 360), f"{key}sweep", -360, 360)
    chords = max(1, math.ceil(abs(sweep) / _DEGREES_A_CHORD))
    bearings = (math.radians(start + sweep * k / chords) for k in range(chords + 1))
    return [[x + radius * math.sin(each), y + radius * math.cos(each)] for each in bearings]


def image_type(data: bytes) -> str:
    """ "png" or "jpeg". The image is decoded, since a browser cannot show one that is cut short."""
    from PIL import Image

    kind = next((kind for mark, kind in _IMAGE_TYPES.items() if data.startswith(mark)), None)
    if kind is None or len(data) > MOST_IMAGE_BYTES:
        raise OverlayError("will not do. Use a PNG or JPEG of up to 30 MB.")
    try:
        with warnings.catch_warnings(action="error", category=Image.DecompressionBombWarning):
            Image.open(BytesIO(data)).load()
    except (Image.DecompressionBombWarning, Image.DecompressionBombError):
        raise OverlayError("has too many pixels. Reduce it to under 80 million.") from None
    except (OSError, ValueError, SyntaxError):
        raise OverlayError("is damaged or cut short. Save or download it again.") from None
    return kind


def _aerial(table: Any, folder: Path, scale: float) -> dict[str, Any]:
    _check_keys(table, "aerial.", ("image", "width"), ("centre", "rotation"))
    path = folder / str(table["image"])
    try:
        with path.open("rb") as file:
            data = file.read(MOST_IMAGE_BYTES + 1)
    except (OSError, ValueError):
        raise OverlayError(f"aerial.image: cannot read {path}. Check the name.") from None
    try:
        kind = image_type(data)
    except OverlayError as error:
        raise OverlayError(f"aerial.image: {path} {error}") from None
    return {
        "image": f"data:image/{kind};base64,{b64encode(data).decode()}",
        "centre": _point(table.get("centre", [0, 0]), "aerial.centre", scale),
        "width": _number(table["width"], "aerial.width", 1) * scale,
        "rotation": math.radians(_number(table.get("rotation", 0), "aerial.rotation", -360, 360)),
    }
