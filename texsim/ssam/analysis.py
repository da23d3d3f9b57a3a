"""Finding the conflicts in trajectories as they come, in memory that does not grow with time."""

from collections import defaultdict

import numpy as np

from texsim.records import Conflict, Thresholds
from texsim.ssam.candidate import Candidate
from texsim.ssam.rectangles import Indices, X, Y, colliding_pairs
from texsim.ssam.severity import conflict_of
from texsim.ssam.trj import Dimensions, Steps, joined
from texsim.ssam.window import Window

Pair = tuple[int, int]


class Analysis:
    """Give it every step in order with `take`. As in SSAM, it trails by the PET threshold, so the
    last seconds are never examined."""

    def __init__(self, dimensions: Dimensions, thresholds: Thresholds, bounded: bool = True):
        """Unless `bounded`, vehicles outside the bounds in `dimensions` count too."""
        self.dimensions = dimensions
        self.thresholds = thresholds
        self.outside = 0
        """Records that were passed over for lying outside the bounds."""
        self.repeated = 0
        """Records that were passed over for giving a vehicle again within a step."""
        self._bounded = bounded
        self._waiting: Steps | None = None
        self._open: dict[Pair, Candidate] = {}
        self._found: list[Conflict] = []

    @property
    def conflicts(self) -> list[Conflict]:
        """Those that have closed so far, by the time of their lowest TTC."""
        return sorted(self._found, key=lambda each: (each.time, each.first, each.second))

    def take(self, steps: Steps) -> None:
        if self._waiting is not None:
            steps = joined(self._waiting, steps)
        window = Window(steps, self.dimensions, self.thresholds.pet)
        if window.ready:
            self._examine(window)
        done = int(steps.counts[: window.ready].sum())
        self._waiting = Steps(
            steps.times[window.ready :], steps.counts[window.ready :], steps.records[done:]
        )

    def _examine(self, window: Window) -> None:
        self.repeated += int(np.count_nonzero(window.repeated < window.ready))
        earlier, self._open = self._open, {}
        busy_until: dict[Pair, int] = defaultdict(int)
        for pair, candidate in earlier.items():
            one, two = map(window.first_row, pair)
            if one is not None and two is not None:
                busy_until[pair] = self._follow(candidate, window, (one, two))
        for pair, step, rows in self._openings(window):
            if step >= busy_until[pair]:
                busy_until[pair] = self._follow(Candidate(pair, self.thresholds), window, rows)

    def _follow(self, candidate: Candidate, window: Window, rows: Pair) -> int:
        """A candidate is lost when one of its vehicles is missing from a step."""
        reached = candidate.follow(window, rows)
        if candidate.is_conflict:
            self._found.append(conflict_of(candidate))
        elif reached == window.ready and not candidate.closed:
            self._open[candidate.vehicles] = candidate
        return reached

    def _openings(self, window: Window) -> list[tuple[Pair, int, Pair]]:
        """The vehicles, step and rows wherever two projections collide at the TTC threshold."""
        rows = self._within_bounds(window, np.flatnonzero(window.step < window.ready))
        boxes = window.projected(rows, self.thresholds.ttc)
        pairs = np.sort(rows[np.array(colliding_pairs(boxes, window.step[rows]))], axis=0)
        pairs = pairs[:, np.argsort(pairs[0], kind="stable")]
        vehicles, steps = window.vehicle[pairs].tolist(), window.step[pairs[0]].tolist()
        return list(
            zip(zip(*vehicles, strict=True), steps, zip(*pairs.tolist(), strict=True), strict=True)
        )

    def _within_bounds(self, window: Window, rows: Indices) -> Indices:
        if not self._bounded:
            return rows
        west, south, east, north = (self.dimensions.scale * each for each in self.dimensions.bounds)
        x, y = window.states[X, rows], window.states[Y, rows]
        inside: Indices = rows[(west <= x) & (x <= east) & (south <= y) & (y <= north)]
        self.outside += len(rows) - len(inside)
        return inside
