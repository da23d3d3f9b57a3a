"""Checking the figures that are read against a sheet's own rows of totals."""

import re
from collections import defaultdict
from itertools import accumulate, groupby

import numpy as np
from numpy.typing import NDArray

from texsim.formats.counts import words
from texsim.formats.counts.clock import stamp_in
from texsim.formats.counts.figures import figures_in, known
from texsim.formats.counts.languages import in_english
from texsim.formats.counts.sites import Part
from texsim.formats.counts.total_columns import Comparison, is_total
from texsim.readers.sheets import Row, quoted

NEARBY = 1500
"""Rows above and below the total of an hour, among which that hour is looked for."""
_PLAIN_TOTAL = r"(grand |count |sub ?-?)?(totals?|sum)\W*"


def compare_rows(parts: list[Part], comparison: Comparison) -> None:
    # A total may add the tables of several pages.
    for _, run in groupby(parts, lambda p: (p.table.sheet.name, p.table.heading.columns)):
        pages = list(run)
        if any(part.table.sums for part in pages):
            _Pages(pages).compare(comparison)


class _Pages:
    """Tables that follow each other under the same heading."""

    def __init__(self, parts: list[Part]) -> None:
        self.table = parts[0].table
        self.rows = [row for part in parts for row in part.table.rows]
        self.columns = [column.index for column in self.table.heading.columns]
        starts = list(accumulate((len(part.table.rows) for part in parts), initial=0))
        self.sums: list[tuple[int, Row]] = []
        """Those that stand by the site's own rows."""
        edges = set(starts)
        for start, part in zip(starts, parts, strict=False):
            own = {at for span in part.positions for at in span}
            self.sums += [(start + at, row) for at, row in part.table.sums if max(at - 1, 0) in own]
            edges |= {start + at for at, _ in part.table.sums}
            edges |= {start + at for span in part.positions for at in (span.start, span.stop)}
        self.edges = np.array(sorted(edges))
        """Where the rows of a total may start or end."""
        self.weights = np.random.default_rng(0).integers(1, 1 << 30, len(self.columns))
        every = self._signatures(self.rows)
        motor = every * np.array([self._is_motor(row) for row in self.rows])
        self.signatures = [every] if (every == motor).all() else [every, motor]
        self.running = [np.concatenate(([0], np.cumsum(each))) for each in self.signatures]
        self.by_labels: dict[tuple[int, ...], dict[tuple[str, ...], list[int]]] = {}

    def _signatures(self, rows: list[Row]) -> NDArray[np.int64]:
        """One number for each row, which adds up as all of its figures do."""
        found = np.zeros(len(rows), np.int64)
        for index, weight in zip(self.columns, self.weights, strict=True):
            found += (
                known(figures_in(rows, [index]))[0].clip(0, 1e9).round().astype(np.int64) * weight
            )
        return found

    def _is_motor(self, row: Row) -> bool:
        roles = self.table.heading.roles
        labels = (row.cell(roles[role]) for role in ("class", "direction", "turn") if role in roles)
        return not any(words.kind_of(c) == "other" or words.is_no_movement(c) for c in labels if c)

    def compare(self, comparison: Comparison) -> None:
        totals = self._signatures([row for _, row in self.sums])
        for (at, row), total in zip(self.sums, totals, strict=True):
            labels = [c for n, c in enumerate(row.cells) if c and n < self.columns[0]]
            if not self._is_comparable(row, labels):
                continue
            comparison.checked += 1
            plain = any(re.fullmatch(_PLAIN_TOTAL, in_english(label)) for label in labels)
            plain &= not re.search(r"(?i)peak|hour|\bhr", " ".join(labels))
            if not (self._adds_a_run(at, total, plain) or self._adds_its_like(row, total)):
                comparison.differing += 1
                if not comparison.differences:
                    comparison.differences.append(self._difference(at, row))

    def _is_comparable(self, row: Row, labels: list[str]) -> bool:
        label = " ".join(labels)
        figures = [cell for index in self.columns if (cell := row.cell(index))]
        if len(figures) <= len(self.columns) / 2 or not all(c[0].isdigit() for c in figures):
            return False
        if "class" not in self.table.heading.roles and words.kind_of(label) not in (None, "all"):
            return False
        ranged = any((stamp := stamp_in(each)) and stamp.span for each in labels)
        derived = any(words.is_sum(each) and not is_total(each) for each in labels)
        return (ranged or any(map(is_total, labels))) and not derived

    def _adds_a_run(self, at: int, total: int, plain: bool) -> bool:
        """A plain total adds all the rows back, or on, to an edge. That of a peak may add any."""
        totals_lead = self.sums[0][0] == 0
        edges = self.edges if totals_lead else self.edges[self.edges <= at]
        for running in self.running:
            if (abs(running[edges] - running[at]) == total).any():
                return True
            near = running[max(0, at - NEARBY) : at + NEARBY]
            if not plain and np.isin(near + total, near).any():
                return True
        return False

    def _like(self, row: Row) -> list[int]:
        """The rows that have the labels of a total such as that of "NB" at "16:00"."""
        roles = self.table.heading.roles.values()
        columns = tuple(n for n in roles if row.cell(n) and not words.is_sum(row.cell(n)))
        if columns not in self.by_labels:
            self.by_labels[columns] = defaultdict(list)
            for at, each in enumerate(self.rows):
                self.by_labels[columns][tuple(map(each.cell, columns))].append(at)
        return self.by_labels[columns][tuple(map(row.cell, columns))]

    def _adds_its_like(self, row: Row, total: int) -> bool:
        return any(each[self._like(row)].sum() == total for each in self.signatures)

    def _difference(self, at: int, row: Row) -> str:
        """Against the rows that come nearest to the total."""
        theirs = known(figures_in([row], self.columns))[:, 0]
        figures = known(figures_in(self.rows, self.columns))
        sums = [figures[:, self._like(row)].sum(axis=1)]
        near = sorted(self.edges.tolist(), key=lambda edge: abs(edge - at))[:50]
        sums += [
            figures[:, min(at, edge) : max(at, edge)].sum(axis=1) for edge in near if edge != at
        ]
        ours = min(sums, key=lambda each: abs(each - theirs).sum())
        worst = int(abs(ours - theirs).argmax())
        return (
            f"{self.table.sheet.place(row)}: the total of "
            f"{quoted(self.table.heading.columns[worst].label)} is {theirs[worst]:,g}, but the "
            f"figures read add up to {ours[worst]:,g}"
        )
