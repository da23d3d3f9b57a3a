"""The tracks of vehicles near an intersection, as a camera above it would give them."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from texsim.engine.observers.trajectories import REALS, WHOLES, Traces, TrajectoryRecorder
from texsim.runs import Run

Series = NDArray[np.float64]

INTERVAL = 0.1
"""s between the samples of a track."""
SECOND = 10
HALF = 5
"""Samples in a second, and in half of one."""
REACH = 350.0
"""ft from the centre that the camera sees."""
LONGEST_CAR = 20.0
"""ft."""
STANDING = 1.0
"""ft/s."""
LEAST_SAMPLES = 30
LEAST_TRAVEL = 30.0
"""A track with fewer samples, or fewer ft, is too short to measure."""
IN_LINE = 4.5
SAME_WAY = 0.35
"""The most ft to one side, and radians of course, at which another vehicle is in the same lane."""
QUEUED = 50.0
"""ft between centres within which a car is queued behind another. Beyond them it is first."""


def rate(values: Series) -> Series:
    """The change over the second around each sample; NaN at the ends."""
    changes = np.full(len(values), np.nan)
    changes[HALF:-HALF] = values[SECOND:] - values[:-SECOND]
    return changes


class Track:
    """The centre of one body. `first` counts the samples from time 0 to its first."""

    def __init__(self, first: int, x: Series, y: Series, speed: Series, length: float) -> None:
        self.first, self.x, self.y, self.speed, self.length = first, x, y, speed, length
        self.is_car = length <= LONGEST_CAR
        self.time = (first + np.arange(len(x), dtype=np.float64)) * INTERVAL
        self.acceleration = rate(speed)
        # The small term keeps distance rising while a vehicle stands, as interpolation needs.
        moved = np.hypot(np.diff(x), np.diff(y)) + 1e-6
        self.distance: Series = np.concatenate([[0.0], np.cumsum(moved)])
        east, north = (
            np.interp(self.distance + 3.0, self.distance, along)
            - np.interp(self.distance - 3.0, self.distance, along)
            for along in (x, y)
        )
        self.course: Series = np.unwrap(np.arctan2(north, east))

    def at(self, distance: float, series: Series) -> float:
        """One of its series, that far along the track."""
        return float(np.interp(distance, self.distance, series))

    def halts(self) -> Iterator[tuple[int, int]]:
        """The first and last sample of each spell of standing."""
        edges = np.diff((self.speed < STANDING).astype(int), prepend=0, append=0)
        starts, ends = np.flatnonzero(edges == 1), np.flatnonzero(edges == -1) - 1
        return zip(starts.tolist(), ends.tolist(), strict=True)


class Leader(NamedTuple):
    track: Track
    spacing: float
    """ft between the two centres."""
    speed: float


class Recording:
    """Tracks on one clock."""

    def __init__(self, tracks: Sequence[Track]) -> None:
        self.tracks = tracks
        self.cars = [track for track in tracks if track.is_car]
        self._firsts = np.array([track.first for track in tracks])
        self._ends = np.array([track.first + len(track.x) for track in tracks])

    def queued_behind(self, track: Track, sample: int) -> Leader | None:
        """The nearest vehicle ahead in the same lane, unless this one is first."""
        now, course = track.first + sample, track.course[sample]
        cos, sin = float(np.cos(course)), float(np.sin(course))
        leader = None
        for index in np.flatnonzero((self._firsts <= now) & (now < self._ends)).tolist():
            other = self.tracks[index]
            then = now - other.first
            east, north = other.x[then] - track.x[sample], other.y[then] - track.y[sample]
            ahead = float(east * cos + north * sin)
            if (
                0.0 < ahead < (leader.spacing if leader else QUEUED)
                and abs(north * cos - east * sin) < IN_LINE
                and np.cos(other.course[then] - course) > np.cos(SAME_WAY)
            ):
                leader = Leader(other, ahead, float(other.speed[then]))
        return leader


def _seen(traces: Traces) -> Series:
    """A row for each vehicle and sample in view: its number, the sample, x, y, speed and length."""
    numbers = np.array(traces.wholes[::WHOLES], np.float64)
    reals = np.fromiter(traces.reals, np.float64, len(traces.reals)).reshape(-1, REALS)
    front_x, front_y, rear_x, rear_y, length, _, speed, _ = reals.T
    x, y = 0.5 * (front_x + rear_x), 0.5 * (front_y + rear_y)
    samples = np.repeat(np.round(np.array(traces.times) / INTERVAL), traces.counts)
    rows: Series = np.column_stack([numbers, samples, x, y, speed, length])[np.hypot(x, y) < REACH]
    return rows


def record(run: Run) -> Recording:
    """Take a run, whose step must be `INTERVAL`, through its measured period."""
    site = run.site
    assert site.step == INTERVAL
    run.advance_to(run.steps_to(site.warmup))
    last = run.steps_to(site.warmup + site.duration)
    batches: list[Series] = []
    camera = TrajectoryRecorder(run.world, 1, last, lambda traces: batches.append(_seen(traces)))
    camera.due = run.world.steps + 1
    run.world.add_observer(camera)
    run.advance_to(last)
    camera.hand_over()
    rows = np.concatenate(batches)
    rows = rows[np.argsort(rows[:, 0], kind="stable")]
    breaks = (np.diff(rows[:, 0]) != 0) | (np.diff(rows[:, 1]) != 1)
    tracks = []
    for own in np.split(rows, np.flatnonzero(breaks) + 1):
        _, samples, x, y, speed, length = own.T
        if len(own) > LEAST_SAMPLES and np.hypot(np.ptp(x), np.ptp(y)) > LEAST_TRAVEL:
            tracks.append(Track(int(samples[0]), x, y, speed, float(length[0])))
    return Recording(tracks)
