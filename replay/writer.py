"""Writing a replay as its run goes."""

from collections.abc import Mapping
from typing import Any, BinaryIO

from replay.container import END, FRAMES, LOG, OPENING, SCENE, SPAN, packed, packed_json


class Writer:
    """Takes the scene, then frames and the log a stretch at a time. `finish` makes it a replay."""

    def __init__(self, file: BinaryIO, scene: Mapping[str, Any]) -> None:
        self._file = file
        self._frames = 0
        file.write(OPENING + packed_json(SCENE, scene))

    def frames(self, encoded: bytes, count: int) -> None:
        """The next `count` frames, the first of which lists every vehicle as new."""
        self._file.write(packed(FRAMES, SPAN.pack(self._frames, count) + encoded))
        self._frames += count

    def log(self, entries: Mapping[str, Any]) -> None:
        """Any of "tracks", "marks" and "pedestrians"."""
        self._file.write(packed_json(LOG, entries))

    def finish(self) -> None:
        self._file.write(packed(END, b""))
