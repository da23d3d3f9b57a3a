"""Conflicts by post-encroachment time (PET) alone: two paths that cross within a short time.

SSAM sees only pairs that were on a collision course. It misses a turner who cuts in front of a
car with a second to spare, since neither had to brake. This search is separate from SSAM's, and
changes nothing in it.
"""

import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from texsim.records import PetConflict, Thresholds
from texsim.scenario.units import METRES_PER_FOOT
from texsim.ssam.rectangles import COS, HALF_LENGTH, SIN, Floats, Indices, X, Y, collide
from texsim.ssam.trj import Dimensions, Steps, joined
from texsim.ssam.window import SPEED, TIME, Window

SQUARE = 25.0
"""ft: the side of the squares in which pairs are looked for. It is twice the distance between the
records of a vehicle at 85 mph, and four grids are shifted by half of it, so no crossing is lost."""
PASSING = 8.0
"""s that a long, slow vehicle may take from its middle to its end passing a point."""
HEAD_ON = 170.0
"""Degrees between two headings beyond which they are opposing traffic, and do not cross."""
WALKING_PACE = 7.33
"""ft/s, or 5 mph: a vehicle that passes a pedestrian more slowly is yielding, and no threat."""

Crossing = tuple[float, float, float]
"""x and y, and the degrees between two headings there."""
Meeting = tuple[int, int]
"""A row of each of two vehicles, near where their paths may cross."""


class PetSearch:
    """Give it every step in order with `take`, and then call `finish`."""

    def __init__(
        self, dimensions: Dimensions, thresholds: Thresholds, first_pedestrian: float = math.inf
    ) -> None:
        """Numbers from `first_pedestrian` on are those of pedestrians."""
        self._dimensions = dimensions
        self._thresholds = thresholds
        self._first_pedestrian = first_pedestrian
        self._foot = METRES_PER_FOOT if dimensions.units == "metric" else 1.0
        walkers = thresholds.pedestrian_pet if first_pedestrian < math.inf else 0.0
        self._span = max(thresholds.pet_only or 0.0, walkers) + PASSING
        self._waiting: Steps | None = None
        self._done = -math.inf
        self._found: dict[frozenset[int], PetConflict] = {}

    def take(self, steps: Steps) -> None:
        self._waiting = steps = steps if self._waiting is None else joined(self._waiting, steps)
        until = float(steps.times[-1]) - self._span
        if until > max(self._done, float(steps.times[0])) + 2.0 * self._span:
            self._search(steps, until)
            old = int(np.searchsorted(steps.times, until - self._span))
            records = steps.records[int(steps.counts[:old].sum()) :]
            self._waiting = Steps(steps.times[old:], steps.counts[old:], records)

    def finish(self) -> list[PetConflict]:
        """In order of time. A pair counts once, with its lowest PET."""
        if self._waiting is not None:
            self._search(self._waiting, math.inf)
        return sorted(self._found.values())

    def _search(self, steps: Steps, until: float) -> None:
        if len(steps.records):
            window = Window(steps, self._dimensions, 0.0)
            for meeting in self._meetings(window):
                found = self._measure(window, meeting)
                if found is not None and self._done <= found.time < until:
                    pair = frozenset((found.first_vehicle, found.second_vehicle))
                    earlier = self._found.get(pair, found)
                    self._found[pair] = min(earlier, found, key=lambda each: each.pet)
        self._done = until

    def _meetings(self, window: Window) -> list[Meeting]:
        """The pairs that pass through one square at an angle, and at about the same time."""
        states, side = window.states, SQUARE * self._foot
        pairs = []
        for shift in ((0.0, 0.0), (0.5, 0.0), (0.0, 0.5), (0.5, 0.5)):
            column, row = np.floor(states[[X, Y]] / side + np.array(shift)[:, None])
            pairs += list(self._in_one_square(window, column + 1j * row))
        one, two = np.concatenate([np.empty((2, 0), np.intp), *pairs], axis=1)
        alike = states[COS, one] * states[COS, two] + states[SIN, one] * states[SIN, two]
        angle = np.degrees(np.arccos(np.clip(alike, -1.0, 1.0)))
        walkers = (window.vehicle[np.array([one, two])] >= self._first_pedestrian).sum(axis=0)
        # Headings change within a square, so this test is looser than the one at the crossing.
        across = (angle > 0.5 * self._thresholds.rear_end_angle) & (angle < HEAD_ON)
        chosen = (walkers == 1) | ((walkers == 0) & across & bool(self._thresholds.pet_only))
        rows = np.sort(np.array([one, two])[:, chosen], axis=0)
        places = np.unique(window.last[rows[0]] + 1j * window.last[rows[1]], return_index=True)[1]
        return list(zip(*rows[:, places].tolist(), strict=True))

    def _in_one_square(self, window: Window, square: NDArray[np.complex128]) -> Iterator[Indices]:
        times = window.states[TIME]
        changes = (np.diff(square) != 0) | (np.diff(window.last) != 0)
        comes = np.flatnonzero(np.concatenate([[True], changes]))
        goes = np.append(comes[1:], len(square)) - 1
        order = np.lexsort((times[comes], square[comes].imag, square[comes].real))
        comes, goes = comes[order], goes[order]
        # Each stay is paired with the next in its square, then the one after, until too late.
        one = np.arange(len(comes))
        for offset in range(1, len(comes)):
            one = one[: np.searchsorted(one, len(comes) - offset)]
            later = comes[one + offset]
            soon = times[later] - times[goes[one]] < self._span
            one = one[soon & (square[later] == square[comes[one]])]
            if not one.size:
                return
            yield np.array([(comes + goes)[one] // 2, (comes + goes)[one + offset] // 2])

    def _measure(self, window: Window, meeting: Meeting) -> PetConflict | None:
        reach = 4.0 * SQUARE * self._foot + float(window.states[HALF_LENGTH, meeting].sum())
        one, two = (_near(window, row, meeting[0], reach) for row in meeting)
        numbers = window.vehicle[list(meeting)].tolist()
        with_walker = max(numbers) >= self._first_pedestrian
        limit = self._thresholds.pedestrian_pet if with_walker else self._thresholds.pet_only or 0.0
        lags = two[TIME] - one[TIME, :, None]
        mine, theirs = np.nonzero(np.abs(lags) < limit - 1e-3)
        hit = collide(one[:TIME, mine], two[:TIME, theirs], or_inside=True)
        if not hit.any():
            return None
        closest = np.abs(lags[mine[hit], theirs[hit]]).argmin()
        poses = [one[:, mine[hit][closest]], two[:, theirs[hit][closest]]]
        # Pedestrians have the higher numbers, so the vehicle is the first of a meeting.
        crossing = self._at_pedestrian(*poses) if with_walker else _crossing(one, two)
        if crossing is None or (crossing[2] < self._thresholds.rear_end_angle and not with_walker):
            return None
        first, second = (0, 1) if poses[0][TIME] <= poses[1][TIME] else (1, 0)
        x, y, angle = (round(each, 2) + 0.0 for each in crossing)
        return PetConflict(
            time=round(float(poses[second][TIME]), 2),
            type="pedestrian" if with_walker else "crossing",
            pet=round(float(poses[second][TIME] - poses[first][TIME]), 2),
            x=x,
            y=y,
            angle=angle,
            first_vehicle=numbers[first],
            second_vehicle=numbers[second],
            first_speed=round(float(poses[first][SPEED]), 2),
            second_speed=round(float(poses[second][SPEED]), 2),
        )

    def _at_pedestrian(self, vehicle: Floats, walker: Floats) -> Crossing | None:
        """Any angle counts, since a car that turns tightly may run along the crosswalk."""
        if vehicle[SPEED] < WALKING_PACE * self._foot:
            return None
        alike = float(vehicle[COS] * walker[COS] + vehicle[SIN] * walker[SIN])
        angle = math.degrees(math.acos(max(-1.0, min(alike, 1.0))))
        return float(walker[X]), float(walker[Y]), angle


def _near(window: Window, row: int, centre: int, reach: float) -> Floats:
    """The states of the vehicle of one row, while it is within reach of the place of another."""
    last = int(window.last[row])
    states = window.states[:, int(np.searchsorted(window.last, last)) : last + 1]
    away = np.hypot(states[X] - window.states[X, centre], states[Y] - window.states[Y, centre])
    return states[:, away < reach]


def _crossing(one: Floats, two: Floats) -> Crossing | None:
    """Where the lines of two vehicles' middles cross most steeply, and at how many degrees.

    Those that follow one another, part or merge never cross at more than a slight angle.
    """
    lines = [states[X] + 1j * states[Y] for states in (one, two)]
    mine, theirs = np.diff(lines[0])[:, None], np.diff(lines[1])
    apart = lines[1][:-1] - lines[0][:-1, None]
    turn = mine.conj() * theirs
    with np.errstate(divide="ignore", invalid="ignore"):
        along = (apart.conj() * theirs).imag / turn.imag
        other = (apart.conj() * mine).imag / turn.imag
    rows, columns = np.nonzero((np.abs(along - 0.5) < 0.5001) & (np.abs(other - 0.5) < 0.5001))
    if not rows.size:
        return None
    angles = np.abs(np.degrees(np.angle(turn[rows, columns])))
    row, column = rows[angles.argmax()], columns[angles.argmax()]
    point = lines[0][row] + along[row, column] * mine[row, 0]
    return float(point.real), float(point.imag), float(angles.max())
