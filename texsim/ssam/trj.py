"""The layout of a .trj file, and writing one in version 1.04."""

import struct
from typing import BinaryIO, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

FORMAT, DIMENSIONS, TIME, VEHICLE = range(4)
"""The first byte of each kind of record."""
PLAIN_VERSION = 1.04
"""The last without elevations."""
WHOLE_FIELDS = (("kind", "u1"), ("vehicle", "i4"), ("link", "i4"), ("lane", "u1"))
POINTS = ("front_x", "front_y", "rear_x", "rear_y")
REAL_FIELDS = (*POINTS, "length", "width", "speed", "acceleration")
ELEVATIONS = ("front_z", "rear_z")

Records = NDArray[np.void]


def vehicle_record(order: str = "<", *, elevations: bool = False) -> np.dtype[np.void]:
    """`order` is "<" or ">", as in `struct`."""
    reals = REAL_FIELDS + ELEVATIONS * elevations
    fields = (*WHOLE_FIELDS, *((name, "f4") for name in reals))
    return np.dtype([(name, order + kind) for name, kind in fields])


class Dimensions(NamedTuple):
    units: Literal["us", "metric"]
    scale: float
    """ft or m in one unit of the coordinates."""
    bounds: tuple[int, int, int, int]
    """The least x and y, then the greatest."""


class Steps(NamedTuple):
    """Consecutive time steps: the first `counts[0]` records belong to `times[0]`, and so on."""

    times: NDArray[np.float32]
    counts: NDArray[np.intp]
    records: Records


def joined(earlier: Steps, later: Steps) -> Steps:
    return Steps(
        np.concatenate([earlier.times, later.times]),
        np.concatenate([earlier.counts, later.counts]),
        np.concatenate([earlier.records, later.records]),
    )


def below(steps: Steps, number: int) -> Steps:
    """The records of the vehicles whose numbers are lower."""
    kept = steps.records["vehicle"] < number
    if kept.all():
        return steps
    step = np.repeat(np.arange(len(steps.counts)), steps.counts)
    counts = np.bincount(step[kept], minlength=len(steps.counts))
    return Steps(steps.times, counts, steps.records[kept])


class Writer:
    """Little-endian, as SSAM reads no other."""

    def __init__(self, file: BinaryIO, dimensions: Dimensions) -> None:
        self._file = file
        units, scale, bounds = dimensions
        file.write(struct.pack("<Bcf", FORMAT, b"L", PLAIN_VERSION))
        file.write(struct.pack("<BBf4i", DIMENSIONS, units == "metric", scale, *bounds))

    def write(self, steps: Steps) -> None:
        records, start = steps.records.tobytes(), 0
        ends = np.cumsum(steps.counts) * steps.records.itemsize
        for time, end in zip(steps.times.tolist(), ends.tolist(), strict=True):
            self._file.write(struct.pack("<Bf", TIME, time) + records[start:end])
            start = end
