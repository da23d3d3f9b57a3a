"""Reading a replay. Frames stay on disk until they are asked for."""

import errno
import math
import os
from collections.abc import Iterator, Mapping
from typing import Any, BinaryIO, NamedTuple

from replay import container
from replay.container import END, FRAMES, LOG, OPENING, SCENE, SPAN, Chunk
from replay.frames import Vehicle, decode

_ROUNDING = 1e-6


class Frame(NamedTuple):
    time: float
    vehicles: tuple[Vehicle, ...]


class _Part(NamedTuple):
    first: int
    frames: int
    chunk: Chunk


class Replay:
    """One run, in feet and in seconds from the start of warm-up.

    Raises ReplayError for a file that is foreign, cut short or damaged, and OSError for one that
    cannot be read.
    """

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self._name = os.fspath(path)
        self.scene: dict[str, Any] = {}
        self.tracks: dict[str, list[list[float]]] = {}
        """By name, a row for each change: its time, then the new values."""
        self.marks: list[dict[str, Any]] = []
        self.pedestrians: list[list[float]] = []
        self._parts: list[_Part] = []
        with open(path, "rb") as file:
            if not file.seekable():
                raise OSError(errno.ESPIPE, "A replay must be a file, not a pipe.", self._name)
            try:
                for chunk in container.chunks(file, self._name):
                    self._take(file, chunk)
                self.interval = float(self.scene["interval"])
                self._unit_counts = [len(kind["units"]) for kind in self.scene["classes"]]
                self.start = self._parts[0].first * self.interval
                self.end = (self._parts[-1].first + self._parts[-1].frames - 1) * self.interval
            except container.ReplayError:
                raise
            except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
                raise container.damaged(self._name) from None
        if not 0 < self.interval < math.inf:
            raise container.damaged(self._name)

    def _take(self, file: BinaryIO, chunk: Chunk) -> None:
        if chunk.tag == SCENE:
            self.scene = container.json_contents(file, chunk, self._name)
        elif chunk.tag == LOG:
            entries = container.json_contents(file, chunk, self._name)
            for name, rows in entries.get("tracks", {}).items():
                self.tracks.setdefault(name, []).extend(rows)
            self.marks += entries.get("marks", [])
            self.pedestrians += entries.get("pedestrians", [])
        elif chunk.tag == FRAMES:
            file.seek(chunk.offset)
            first, frames = SPAN.unpack(file.read(SPAN.size).ljust(SPAN.size))
            if self._parts and first != self._parts[-1].first + self._parts[-1].frames:
                raise container.damaged(self._name)
            self._parts.append(_Part(first, frames, chunk))

    def frames(self, start: float = 0.0, end: float = math.inf) -> Iterator[Frame]:
        """The frames from `start` to `end`, both included."""
        with open(self._name, "rb") as file:
            for part in self._between(start, end):
                data = container.contents(file, part.chunk, self._name)[SPAN.size :]
                try:
                    frames = list(decode(data, part.frames, self._unit_counts))
                except ValueError:
                    raise container.damaged(self._name) from None
                for number, vehicles in enumerate(frames, part.first):
                    time = round(number * self.interval, 6)
                    if start - _ROUNDING <= time <= end + _ROUNDING:
                        yield Frame(time, vehicles)

    def frame(self, time: float) -> Frame:
        """The frame nearest to a time."""
        nearest = round(min(max(time, self.start), self.end) / self.interval) * self.interval
        return next(self.frames(nearest, nearest))

    def _between(self, start: float, end: float) -> list[_Part]:
        return [
            part
            for part in self._parts
            if part.first * self.interval <= end + _ROUNDING
            and (part.first + part.frames - 1) * self.interval >= start - _ROUNDING
        ]


class Excerpt(NamedTuple):
    data: bytes
    """A replay file."""
    end: float


def excerpt(
    replay: Replay, start: float, end: float, most_bytes: int, additions: Mapping[str, Any]
) -> Excerpt:
    """The whole chunks that cover a time, as far as they fit, with `additions` to the scene."""
    start = min(max(start, replay.start), replay.end)
    parts: list[_Part] = []
    size = 0
    for part in replay._between(start - replay.interval, max(start, end)):
        size += part.chunk.length
        if parts and size > most_bytes:
            break
        parts.append(part)
    first = parts[0].first * replay.interval
    last = (parts[-1].first + parts[-1].frames - 1) * replay.interval
    log = {
        "tracks": {name: _in_force(rows, first, last) for name, rows in replay.tracks.items()},
        "marks": [mark for mark in replay.marks if first <= mark["time"] <= last],
        "pedestrians": [row for row in replay.pedestrians if row[0] <= last and row[1] >= first],
    }
    pieces = [OPENING, container.packed_json(SCENE, {**replay.scene, **additions})]
    with open(replay._name, "rb") as file:
        for part in parts:
            data = container.contents(file, part.chunk, replay._name)
            pieces.append(container.packed(FRAMES, data))
    pieces += [container.packed_json(LOG, log), container.packed(END, b"")]
    return Excerpt(b"".join(pieces), last)


def _in_force(rows: list[list[float]], start: float, end: float) -> list[list[float]]:
    """Two rows from before the start are kept, since a yellow is drawn after the green it ends."""
    earlier = [row for row in rows if row[0] < start]
    return earlier[-2:] + [row for row in rows if start <= row[0] <= end]
