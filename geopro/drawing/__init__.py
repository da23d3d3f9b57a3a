"""The scale drawing: `compose` lists its shapes once, and `svg` or `png` renders them."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Literal

from geopro.drawing.sheet import Sheet
from geopro.layout import Layout


def draw(
    layout: Layout,
    path: str | os.PathLike[str],
    *,
    title: str = "",
    units: Literal["us", "metric"] = "us",
    labels: Mapping[str, str] | None = None,
    reach: float | None = None,
) -> None:
    """Save a scale drawing as SVG or PNG, by the suffix of `path`, whole or not at all.

    `labels` replaces the names of legs. `reach` is how many ft the plan shows around each
    junction's centre; by default, enough for the bays and obstructions. Raises `ValueError` for
    another suffix or units, or a reach out of range, and `OSError` if it cannot write.
    """
    file = Path(path)
    suffix = file.suffix.lower()
    if suffix not in (".svg", ".png"):
        raise ValueError(f"{file}: a drawing is SVG or PNG. End the name in .svg or .png.")
    if units not in ("us", "metric"):
        raise ValueError(f'There are no units {units!r}. Use "us" or "metric".')
    if reach is not None and not 10 <= reach <= 10_000:
        raise ValueError(f"A drawing cannot reach {reach:g} ft. Use 10 to 10,000 ft.")
    # Imported here, so that a simulation never pays for shapely and Pillow.
    from geopro.drawing.compose import compose

    save(compose(layout, title, units, labels or {}, reach), file)


def save(sheet: Sheet, file: Path) -> None:
    """As SVG if the name ends so, and otherwise as PNG."""
    if file.suffix.lower() == ".svg":
        from geopro.drawing.svg import to_svg

        content = to_svg(sheet).encode()
    else:
        from geopro.drawing.png import to_png

        content = to_png(sheet)
    unfinished = file.with_name(f".{file.name}.{os.getpid()}")
    try:
        unfinished.write_bytes(content)
        unfinished.replace(file)
    finally:
        unfinished.unlink(missing_ok=True)
