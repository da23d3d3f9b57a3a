"""What the charts of reports, studies and validation share: axes, lines, labels and legends."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from texsim.report.html.markup import Content, Markup, tag

WIDTH = 760
_RULE = "#d5dae0"
SERIES = ("#1659b5", "#c2510a", "#0d7a55", "#7a2fb8", "#a8800a", "#c2307a")
DASHES = (None, "7 3", "2 3", "9 3 2 3", "12 4", "4 4")
"""Lines differ in pattern as well as in colour, for a report printed in grey."""
LETTER = 6.2
"""The width that a letter of a label is allowed."""

Points = Iterable[Sequence[float]]


def svg(description: str, width: float, height: float, *children: Content) -> Markup:
    """The style sheet is told its width, so that on a phone it scrolls and does not shrink."""
    box, style = f"0 0 {width:g} {height:g}", f"--drawn-width: {width:g}px"
    return tag("svg", children, viewBox=box, style=style, role="img", aria_label=description)


def coordinates(points: Points) -> str:
    return " ".join(f"{x:.1f},{y:.1f}" for x, y in points)


def line(points: Points, colour: str, width: float = 1.0, dashes: str | None = None) -> Markup:
    return tag(
        "polyline",
        points=coordinates(points),
        fill="none",
        stroke=colour,
        stroke_width=width,
        stroke_dasharray=dashes,
    )


def box(left: float, top: float, width: float, height: float, fill: str, tip: str = "") -> Markup:
    title = tip and tag("title", tip)
    return tag("rect", title, x=left, y=top, width=max(width, 0.0), height=height, fill=fill)


def label(words: str, x: float, y: float, anchor: str = "start", kind: str = "") -> Markup:
    """`y` is the middle of the letters."""
    return tag(f"text{kind and '.'}{kind}", words, x=x, y=y + 4.0, text_anchor=anchor)


def margin_for(names: Sequence[str]) -> float:
    return 16.0 + LETTER * max(map(len, names))


def legend(entries: Iterable[tuple[Content, str]]) -> Markup:
    """Each entry is a symbol, drawn in a space of 26 by 12, and its meaning."""
    items = [
        tag("li", tag("svg", symbol, viewBox="0 0 26 12", aria_hidden="true"), words)
        for symbol, words in entries
    ]
    return tag("ul.key", items)


def line_symbol(colour: str, width: float, dashes: str | None = None) -> Markup:
    return line([(0, 6), (26, 6)], colour, width, dashes)


def round_step(span: float, most: int, choices: Sequence[float] = (1, 2, 5, 10)) -> float:
    """The least round number of which `most` cover a span."""
    least = max(span, 1e-3) / most
    decade = 10.0 ** math.floor(math.log10(least))
    return next(choice * decade for choice in choices if choice * decade >= least * (1 - 1e-9))


@dataclass(frozen=True)
class Axis:
    title: str
    first: float
    last: float
    """The values at the left and right, or at the bottom and top."""
    step: float
    written: Callable[[float], str] = "{:,g}".format

    @classmethod
    def up_to(cls, title: str, highest: float, ticks: int = 5) -> "Axis":
        step = round_step(max(highest, 1.0), ticks)
        return cls(title, 0.0, step * max(1, math.ceil(highest / step)), step)

    @classmethod
    def around(cls, title: str, values: Sequence[float], ticks: int = 5) -> "Axis":
        """From a round number at or below the values to one at or above them."""
        low, high = min(values), max(values)
        step = round_step(high - low or abs(high) or 1.0, ticks)
        first = math.floor(low / step + 1e-9)
        return cls(title, first * step, max(first + 1, math.ceil(high / step - 1e-9)) * step, step)

    def share(self, value: float) -> float:
        return (value - self.first) / (self.last - self.first)

    def clamp(self, value: float) -> float:
        """A value beyond the axis, such as an open end of a range, is held at its end."""
        low, high = sorted((self.first, self.last))
        return min(max(value, low), high)

    def ticks(self) -> list[float]:
        low, high = sorted((self.first / self.step, self.last / self.step))
        return [k * self.step for k in range(math.ceil(low - 1e-9), math.floor(high + 1e-9) + 1)]


@dataclass(frozen=True)
class Chart:
    across: Axis
    up: Axis | None
    width: float
    height: float
    left: float = 52.0
    top: float = 10.0

    @property
    def right(self) -> float:
        return self.width - 18.0

    @property
    def bottom(self) -> float:
        return self.height - 40.0

    def x(self, value: float) -> float:
        return self.left + self.across.share(value) * (self.right - self.left)

    def y(self, value: float) -> float:
        assert self.up is not None
        return self.bottom - self.up.share(value) * (self.bottom - self.top)

    def drawn(self, description: str, *marks: Content, wider: float = 0.0) -> Markup:
        """`wider` leaves room on the right for marks of the caller's."""
        frame = [label(self.across.title, (self.left + self.right) / 2, self.height - 9, "middle")]
        for tick in self.across.ticks():
            x = self.x(tick)
            frame.append(
                line([(x, self.bottom if self.up else self.top), (x, self.bottom + 4)], _RULE)
            )
            frame.append(label(self.across.written(tick), x, self.bottom + 13, "middle", "faint"))
        if self.up:
            for tick in self.up.ticks():
                y = self.y(tick)
                frame.append(line([(self.left - 4, y), (self.right, y)], _RULE, 0.7))
                frame.append(label(self.up.written(tick), self.left - 7, y, "end", "faint"))
            turned = f"translate(9 {(self.top + self.bottom) / 2}) rotate(-90)"
            frame.append(tag("g", label(self.up.title, 0, 0, "middle"), transform=turned))
        return svg(description, self.width + wider, self.height, frame, marks)
