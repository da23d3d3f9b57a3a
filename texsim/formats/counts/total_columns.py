"""Checking the figures that are read against a sheet's own columns of totals."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import product

import numpy as np

from texsim.formats.counts import words
from texsim.formats.counts.figures import figures_in, known
from texsim.formats.counts.headings import Column, Heading
from texsim.formats.counts.languages import in_english
from texsim.formats.counts.sites import Part
from texsim.readers.sheets import quoted

ROWS_TRIED = 100
"""To learn which columns a total adds."""
_NOT_OF_ONE_ROW = r"hour|\bhr|60|roll|cumul|running|exclu|peak|dai?l?y"


@dataclass
class Comparison:
    checked: int = 0
    """Totals."""
    differences: list[str] = field(default_factory=list)
    """The first of each column or row that differs, in words."""
    differing: int = 0
    omits_on_red: bool = False
    """Whether some totals agree only without the right turns on red."""


def is_total(label: str) -> bool:
    """Whether it heads plain sums of vehicles, and not shares, factors or car units."""
    plain = in_english(label)
    derived = re.search(r"%|percent|phf|factor|average|avg|rate|\bpc[ue]", plain)
    return bool(re.search(r"total|^sum\b|^tot\b|^ttl\b", plain)) and not derived


def compare_columns(part: Part, comparison: Comparison) -> None:
    heading = part.table.heading
    totals = sorted(index for index, label in heading.left_out.items() if is_total(label))
    if not totals or not heading.columns[0].turn:
        return
    indices = sorted({column.index for column in heading.columns} | heading.left_out.keys())
    sample = part.rows[:: len(part.rows) // ROWS_TRIED + 1]
    tried = dict(zip(indices, known(figures_in(sample, indices)), strict=True))
    on_red = {column.index for column in heading.columns if column.turn == words.ON_RED}
    for index in totals:
        label = heading.left_out[index]
        filled = [row for row in part.rows if row.cell(index)[:1].isdigit()]
        if re.search(_NOT_OF_ONE_ROW, in_english(label)) or words.kind_of(label) == "other":
            continue
        if len(filled) <= len(part.rows) / 2:
            continue  # A total on every fourth row is that of an hour.
        scopes = list(_scopes(heading, index, totals))
        scopes += [scope - on_red for scope in scopes if scope & on_red]
        if not scopes:
            continue
        errors = [abs(sum(tried[n] for n in scope) - tried[index]) for scope in scopes]
        best = min(range(len(scopes)), key=lambda n: ((errors[n] > 0.5).sum(), errors[n].sum()))
        comparison.omits_on_red |= bool(on_red) and any(
            scope - on_red == scopes[best] != scope for scope in scopes
        )
        ours = known(figures_in(filled, sorted(scopes[best]))).sum(axis=0)
        theirs = known(figures_in(filled, [index]))[0]
        wrong = np.flatnonzero(abs(ours - theirs) > 0.5)
        comparison.checked += len(filled)
        comparison.differing += len(wrong)
        comparison.differences += [
            f"{part.table.sheet.place(filled[at])}: {quoted(label)} is {theirs[at]:,g}, but the "
            f"figures read add up to {ours[at]:,g}"
            for at in wrong[:1]
        ]


def _scopes(heading: Heading, index: int, totals: list[int]) -> Iterator[frozenset[int]]:
    """The sets of columns that a total may fairly add: an approach, a street or all of them, with
    or without those on foot and on bicycles."""
    label = heading.left_out[index]
    before = [-1, *(n for n in totals if n < index)]
    after = next((n for n in totals if n > index), 10**6)
    spans = [range(start, index) for start in before[:-3:-1]] + [range(10**6), range(index, after)]
    aside = {n: text for n, text in heading.left_out.items() if n not in totals}
    aside |= {c.index: c.vehicles for c in heading.columns if words.kind_of(c.vehicles) == "other"}
    motor = [column for column in heading.columns if column.index not in aside]
    named = [column for column in motor if _is_named(column, label)]
    for span in dict.fromkeys(spans):
        if not any(column.index in span for column in motor):
            if unread := frozenset(n for n in aside if n in span):
                yield unread  # The total of a group such as the crosswalks.
            continue
        within = [column for column in named if column.index in span]
        parts = [column for column in within if words.kind_of(column.vehicles) != "all"]
        # Some columns may themselves be the sums of their classes.
        for columns in (parts, [column for column in within if column not in parts]):
            groups = _not_traffic({n: text for n, text in aside.items() if n in span})
            for extras in product(*(((), group) for group in groups)) if columns else ():
                yield frozenset(c.index for c in columns).union(*extras)


def _is_named(column: Column, label: str) -> bool:
    """Whether a column is among those of a total such as "NB Total" or "Total Trucks"."""
    rest = re.sub(r"\b(sub)?totals?\b", "", in_english(label)).strip()
    kind, way, turn = words.kind_of(rest), words.direction_in(rest), words.turn_in(rest)
    if kind in ("light", "heavy") and column.vehicles:
        own = in_english(column.vehicles)
        return own == rest or (
            words.kind_of(own) == kind and rest.startswith(("heav", "light", "hv"))
        )
    if way and column.direction and len(way.point) == 1:
        return way.point == column.direction.point or way.sense != column.direction.sense
    return turn in (None, column.turn)


def _not_traffic(labels: dict[int, str]) -> list[tuple[int, ...]]:
    """The columns of pedestrians, of bicycles, and of what else is known to be no movement."""
    groups: dict[str, list[int]] = {}
    for index, label in labels.items():
        if words.kind_of(label) == "other" or words.is_no_movement(label) or label in "PB":
            cycles = re.search("bike|cycl|pcl|^b$", in_english(label))
            group = "cycles" if cycles else "walkers" if re.search("(?i)p|cross", label) else ""
            groups.setdefault(group, []).append(index)
    return [tuple(group) for group in groups.values()]
