"""HTML and SVG in which text stays text: every string but `Markup` is escaped."""

from collections.abc import Iterable, Sequence
from typing import TypeAlias

from replay.page import text
from texsim.measures.statistics import Estimate

NOTHING = "\N{EN DASH}"
TURN_NAMES = {"U": "U-turn", "L": "left", "T": "through", "R": "right"}


class Markup(str):
    """Safe to put in a page as it stands."""


Content: TypeAlias = str | Iterable["Content"] | None


def joined(content: Content) -> Markup:
    if isinstance(content, Markup):
        return content
    if isinstance(content, str):
        return Markup(text(content))
    return Markup("".join(map(joined, content or ())))


def tag(name: str, *children: Content, **attributes: str | float | None) -> Markup:
    """`name` may carry classes, as in "p.note". Attributes have "_" for "-"."""
    name, *classes = name.split(".")
    attributes = {"class": " ".join(classes) or None, **attributes}
    written = "".join(
        f' {key.replace("_", "-")}="{text(value if isinstance(value, str) else round(value, 2))}"'
        for key, value in attributes.items()
        if value is not None
    )
    return Markup(f"<{name}{written}>{joined(children)}</{name}>")


def section(title: str, *children: Content, kind: str = "") -> Markup:
    return tag(f"section{kind and '.'}{kind}", tag("h2", title), *children)


def table(headings: Sequence[str], rows: Iterable[Content], kind: str = "numbers") -> Markup:
    """A heading may have its unit after a line end."""
    cells = [
        tag("th", name, unit and tag("small", unit), scope="col")
        for name, _, unit in (heading.partition("\n") for heading in headings)
    ]
    return tag("div.wide", tag(f"table.{kind}", tag("thead", tag("tr", cells)), tag("tbody", rows)))


def row(name: str, *cells: Content, kind: str = "") -> Markup:
    heading = tag("th", name, scope="row")
    return tag(f"tr{kind and '.'}{kind}", heading, [tag("td", cell) for cell in cells])


def number(value: float | None, decimals: int = 0) -> str:
    return NOTHING if value is None else f"{value:,.{decimals}f}"


def with_interval(estimate: Estimate, decimals: int = 0) -> Markup:
    interval = estimate["ci95"]
    spread = None if interval is None else tag("span.spread", f" ± {number(interval, decimals)}")
    return joined([number(estimate["mean"], decimals), spread])


def grade(level: str | None) -> Markup:
    return tag(f"span.los.los-{level}", level) if level else joined(NOTHING)


def duration(seconds: float) -> str:
    return f"{seconds / 60:g} min" if seconds and seconds % 60 == 0 else f"{seconds:g} s"


def shortened(name: str, most: int) -> str:
    """Cut from the middle, since the end of a movement's name is what tells it from the next."""
    return name if len(name) <= most else f"{name[: most - 5]}…{name[-4:]}"
