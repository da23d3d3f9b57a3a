"""Two vehicles on a collision course, followed step by step until they are a conflict or not."""

import math

import numpy as np

from texsim.records import Thresholds
from texsim.ssam.rectangles import Floats, Indices, collide
from texsim.ssam.window import SPEED, TIME, Window

TTC_STEP = 0.1
BATCH = 48
"""Steps whose geometry is worked out together. Most candidates close within one or two batches."""
MEMORY = 30.0
"""s beyond the PET threshold for which poses are compared. It bounds the work for a pair that stays
on a collision course for minutes."""


class Candidate:
    """Its steps count from 0 at the opening; its two sides are 0 and 1, the lower number first."""

    def __init__(self, vehicles: tuple[int, int], thresholds: Thresholds) -> None:
        self.vehicles = vehicles
        self.thresholds = thresholds
        self.states: Floats = np.empty((14, 2, BATCH))
        """By value, side and step."""
        self.steps = 0
        self.closed = False
        self.on_course = True
        """Whether the TTC period goes on."""
        self.artefact = True
        """Whether the two have so far been on course only through faults of SSAM's projection."""
        self.last_on_course = 0
        self.ttc = math.inf
        self.ttc_step = 0
        self.pet = math.inf
        self.pet_step = -1
        """That of the first vehicle's pose which gave the lowest PET."""
        self.first: int | None = None
        """The side that was there first."""
        self.end = 0
        """The last step with a PET overlap."""
        count = math.floor(thresholds.ttc / TTC_STEP + 1e-6) + 1
        self._looks = np.maximum(thresholds.ttc - TTC_STEP * np.arange(count), 0.0)

    @property
    def is_conflict(self) -> bool:
        return self.closed and self.pet < float(np.float32(self.thresholds.pet))

    @property
    def top_speed(self) -> float:
        return float(self.states[SPEED, :, : self.last_on_course + 1].max())

    def follow(self, window: Window, rows: tuple[int, int]) -> int:
        """Go on from these rows until it closes, a vehicle is missing or the window has no more
        steps that are ready. Returns the first step of the window that it has not taken."""
        step = int(window.step[rows[0]])
        count = min(window.ready - step, *(int(window.last[row]) + 1 - row for row in rows))
        before = self.steps
        for start in range(0, count, BATCH):
            if not self.closed:
                self._take(window, np.add.outer(rows, np.arange(start, min(start + BATCH, count))))
        return step + self.steps - before

    def _take(self, window: Window, rows: Indices) -> None:
        start, stop = self.steps, self.steps + rows.shape[1]
        if stop > self.states.shape[2]:
            self.states = np.concatenate([self.states, np.empty_like(self.states)], axis=2)
        self.states[:, :, start:stop] = window.states[:, rows]
        # In single precision, as in SSAM, where rounding decides between equal PETs.
        times = self.states[TIME, 0, :stop].astype(np.float32)
        ttcs = self._ttcs(window, rows) if self.on_course else []
        stored = start + len(ttcs) if ttcs else self.last_on_course + 1
        forgotten = int(np.searchsorted(times, times[start] - self.thresholds.pet - MEMORY))
        oldest = max(self.pet_step + 1, forgotten)
        latest = [self._latest_overlaps(side, oldest, stored, start, stop) for side in (0, 1)]
        for place, step in enumerate(range(start, stop)):
            self.steps += 1
            self.on_course = place < len(ttcs)
            if self.on_course:
                self.last_on_course = step
                if ttcs[place] < self.ttc:
                    self.ttc, self.ttc_step = ttcs[place], step
            for side in (0, 1):
                pose = latest[side][place]
                if self.pet > 0.0 and pose > self.pet_step and self.first in (None, side):
                    self.end = step
                    if (pet := float(times[step] - times[pose])) < self.pet:
                        self.pet, self.pet_step, self.first = pet, pose, side
            if not self.on_course and (
                self.pet == 0.0
                or self.pet_step == self.last_on_course
                or times[step] - times[self.last_on_course] >= self.thresholds.pet
            ):
                self.closed = True
                return

    def _ttcs(self, window: Window, rows: Indices) -> list[float]:
        """The TTC of each step, up to the first that has none."""
        boxes = window.projected(rows[:, :, None], self._looks)
        hits = collide(boxes[:, 0], boxes[:, 1])
        # The first unbroken run of overlaps, scanning down from the threshold, ends at the TTC.
        ends = hits.copy()
        ends[:, :-1] &= ~hits[:, 1:]
        count = int(np.logical_and.accumulate(hits.any(axis=1)).sum())
        if self.artefact:
            boxes = window.projected(rows[:, :count, None], self._looks, sound=True)
            self.artefact = not collide(boxes[:, 0], boxes[:, 1], or_inside=True).any()
        ttcs: list[float] = self._looks[ends[:count].argmax(axis=1)].tolist()
        return ttcs

    def _latest_overlaps(
        self, side: int, oldest: int, stored: int, start: int, stop: int
    ) -> list[int]:
        """For each step, the latest stored pose of `side` that the other vehicle is on, or -1."""
        if oldest >= stored or self.pet == 0.0 or self.first not in (None, side):
            return [-1] * (stop - start)
        poses, steps = np.arange(oldest, stored), np.arange(start, stop)[:, None]
        hits = collide(
            self.states[:TIME, side, None, oldest:stored],
            self.states[:TIME, 1 - side, start:stop, None],
        )
        latest: list[int] = np.where(hits & (poses <= steps), poses, -1).max(axis=1).tolist()
        return latest
