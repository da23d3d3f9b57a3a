"""Reading a .trj file of version 1.04 or 3.0, a few megabytes at a time."""

import math
import os
import re
import struct
from collections.abc import Iterator

import numpy as np

from texsim.problems import ScenarioError, refusal
from texsim.ssam import trj
from texsim.ssam.trj import Dimensions, Steps

CHUNK = 1 << 22
"""Bytes read at once."""
MOST_VEHICLES = 100_000
"""In one time step."""
SHORTEST_STEP = 0.005
LATEST_TIME = 1e7
LIMITS = {
    **dict.fromkeys(trj.POINTS + trj.ELEVATIONS, (-1e9, 1e9)),
    "length": (0.0, 1e4),
    "width": (0.0, 100.0),
    "speed": (-1e4, 1e4),
    "acceleration": (-1e6, 1e6),
}
"""Wide enough for any simulator's output in either unit, so what lies outside is damage."""
AGAIN = "Export or copy it again."

_TIME_SIZE = 5
_HEAD = 1 << 16


class TrajectoryFile:
    """Raises `ScenarioError` for a file that is foreign, cut short or damaged."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.source = os.fspath(path)
        head = self._head()
        self._order = "<" if head[1:2] == b"L" else ">"
        self.version = round(struct.unpack_from(self._order + "f", head, 2)[0], 2)
        if not 1.0 <= self.version <= 3.0:
            fault = f"is of version {self.version:g}."
            raise refusal(self.source, fault, "Export it as version 1.04 or 3.0.")
        has_flag = self.version > trj.PLAIN_VERSION
        self._start = 6 + has_flag + 22
        if len(head) < self._start:
            raise refusal(self.source, "is cut short, within its header.", AGAIN)
        self.dimensions = self._dimensions(head[6 + has_flag : self._start])
        # SSAM expects elevations whatever the flag says, and some writers obey the flag.
        layouts = [True, False] if has_flag and head[6] in b"\0 " else [has_flag]
        self._record = max(
            (trj.vehicle_record(self._order, elevations=each) for each in layouts),
            key=lambda record: _readable(head, self._start, record.itemsize),
        )

    def _head(self) -> bytes:
        if not os.path.isfile(self.source):
            fault = "is not a file." if os.path.exists(self.source) else "there is no such file."
            remedy = "Name a .trj file, such as the run-001/ssam.trj of `texsim run --ssam`."
            raise refusal(self.source, fault, remedy)
        with open(self.source, "rb") as file:
            head = file.read(_HEAD)
        if not head:
            raise refusal(self.source, "is empty.", AGAIN)
        if not (head[:2] in (b"\0L", b"\0B") or head == b"\0"):
            remedy = "Name a binary .trj file; `texsim run --ssam` writes one."
            raise refusal(self.source, "is not an SSAM trajectory file.", remedy)
        if len(head) < 6:
            raise refusal(self.source, "is cut short, within its header.", AGAIN)
        return head

    def _dimensions(self, record: bytes) -> Dimensions:
        kind, units, scale, west, south, east, north = struct.unpack(self._order + "BBf4i", record)
        if kind != trj.DIMENSIONS:
            raise self._damaged("the dimensions do not follow the format record")
        if units > 1:
            raise self._damaged(f"its units are {units}, neither 0 for feet nor 1 for metres")
        if not 1e-6 <= scale <= 1e6:
            raise self._damaged(f"its scale is {scale:g}")
        return Dimensions("metric" if units else "us", scale, (west, south, east, north))

    def check(self) -> None:
        """Read all of it, which takes a small part of the time that analysing does."""
        for _ in self.steps():
            pass

    def steps(self) -> Iterator[Steps]:
        size = self._record.itemsize
        pattern, offset, rest, last = _step_pattern(size), self._start, b"", -math.inf
        with open(self.source, "rb") as file:
            file.seek(offset)
            while True:
                more = file.read(CHUNK)
                data, at, found = rest + more, 0, []
                # A step that reaches the end of the chunk may go on in the next.
                sure = len(data) - size if more else len(data)
                while (step := pattern.match(data, at)) and step.end() <= sure:
                    found.append(step.groups())
                    at = step.end()
                if found:
                    steps = self._decoded(found, last)
                    last = float(steps.times[-1])
                    yield steps
                rest, offset = data[at:], offset + at
                if rest and not step and (not more or len(rest) >= _TIME_SIZE):
                    raise self._broken(rest, offset, last)
                if len(rest) > (MOST_VEHICLES + 2) * size:
                    raise self._too_full()
                if not more:
                    break
        if last == -math.inf:
            raise refusal(self.source, "has a header, but no time steps.", AGAIN)

    def _decoded(self, found: list[tuple[bytes, ...]], last: float) -> Steps:
        times, bodies = zip(*found, strict=True)
        steps = Steps(
            np.frombuffer(b"".join(times), self._order + "f4").astype(np.float32),
            np.array([len(body) for body in bodies], np.intp) // self._record.itemsize,
            np.frombuffer(b"".join(bodies), self._record),
        )
        if steps.counts.max() > MOST_VEHICLES:
            raise self._too_full()
        for time in steps.times.tolist():
            if not abs(time) <= LATEST_TIME:
                raise self._damaged(f"{_after(last)} comes a time of {time:g} s")
            if time < last + SHORTEST_STEP:
                fault = f"a time of {time:g} s follows one of {last:g} s."
                remedy = f"Times must rise, by {SHORTEST_STEP} s or more. {AGAIN}"
                raise refusal(self.source, fault, remedy)
            last = time
        self._check_values(steps)
        return steps

    def _check_values(self, steps: Steps) -> None:
        for name in (self._record.names or ())[len(trj.WHOLE_FIELDS) :]:
            values, (low, high) = steps.records[name], LIMITS[name]
            with np.errstate(invalid="ignore"):
                sound = (values >= low) & (values <= high)
            if not sound.all():
                row = int(sound.argmin())
                time = np.repeat(steps.times, steps.counts)[row]
                vehicle, what = steps.records["vehicle"][row], name.replace("_", " ")
                raise self._damaged(
                    f"at {time:g} s, the {what} of vehicle {vehicle} is {values[row]:g}"
                )

    def _broken(self, rest: bytes, offset: int, last: float) -> ScenarioError:
        if rest[0] == trj.TIME or (rest[0] == trj.VEHICLE and last > -math.inf):
            fault = f"is cut short: it ends within a record, {_after(last)}."
            return refusal(self.source, fault, AGAIN)
        return self._damaged(
            f"at byte {offset:,}, {_after(last)}, is a record of type {rest[0]} where none belongs"
        )

    def _too_full(self) -> ScenarioError:
        fault = f"has over {MOST_VEHICLES:,} vehicles in one time step."
        return refusal(self.source, fault, "Export a smaller part of the network.")

    def _damaged(self, fault: str) -> ScenarioError:
        return refusal(self.source, f"is damaged: {fault}.", AGAIN)


def _after(last: float) -> str:
    return "after the header" if last == -math.inf else f"after the step at {last:g} s"


def _step_pattern(size: int) -> re.Pattern[bytes]:
    """A time record, and all the whole vehicle records that follow it."""
    return re.compile(rb"\x02(.{4})((?:\x03.{%d})*+)" % (size - 1), re.DOTALL)


def _readable(data: bytes, at: int, size: int) -> int:
    """How far `data` makes sense if vehicle records have this size."""
    pattern = _step_pattern(size)
    while step := pattern.match(data, at):
        at = step.end()
    # The last record may be cut off by the end of `data`.
    return min(at, len(data) - 2 * size) + (at == len(data))
