"""The numbers in a table's cells."""

import math
import re
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from texsim.readers.sheets import Row

MISSING = ("*", "-", "--", "x", "na", "n/a", "#n/a", "nan", "null", "none", "?")

Figures = NDArray[np.float64]


class _Numbers(dict[str, float]):
    """Each distinct cell is read once."""

    def __init__(self, decimals: bool) -> None:
        self.decimals = decimals
        """Whether 1.000 is one, rather than a thousand."""

    def __missing__(self, cell: str) -> float:
        if not self.decimals and re.fullmatch(r"[1-9]\d{0,2}[,. ']\d{3}([.,]0+)?", cell):
            value = float(re.sub(r"[,. '](\d{3}).*", r"\1", cell))
        elif re.fullmatch(r"(\+?[0-9]{1,15}([.,][0-9]*)?([eE]\+?[0-9]{1,2})?)?", cell):
            value = float(cell.replace(",", ".") or 0)
        else:
            value = math.nan if cell.casefold() in MISSING else math.inf
        self[cell] = value
        return value


def figures_in(rows: Sequence[Row], columns: Sequence[int]) -> Figures:
    """By column and row. A blank is zero, a missing figure NaN, and anything else infinite."""
    found = np.empty((len(columns), len(rows)))
    for decimals in (False, True):
        numbers = _Numbers(decimals)
        for at, n in enumerate(columns):
            found[at] = [numbers[cells[n]] if n < len(cells) else 0.0 for _, cells in rows]
        if not any(re.fullmatch(r"(0|\d\d+)[.,]000", cell) for cell in numbers):
            break
    return found


def known(figures: Figures) -> Figures:
    """With zero for whatever is no number."""
    return np.where(np.isfinite(figures), figures, 0.0)
