"""Random numbers for one approach in one run, and drawing from shares with them."""

import hashlib

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]


def stream(seed: int, run: int, approach: str, source: str) -> np.random.Generator:
    """The generator of one source of randomness, such as "headway" or "speed".

    It depends on the approach's name, not its place in the file, so that a change to one approach
    leaves the drivers of the others as they were. Python's own `hash` differs between processes.
    A left-hand site gives the name that the approach has in its right-hand twin.
    """
    digest = hashlib.sha256(f"{seed}/{run}/{approach}/{source}".encode()).digest()
    return np.random.Generator(np.random.PCG64(int.from_bytes(digest, "big")))


def choose(random: np.random.Generator, weights: Floats, rows: Indices, *, exact: bool) -> Indices:
    """For each vehicle, draw a column of `weights` in proportion to the vehicle's own row.

    With `exact`, the vehicles of a row are dealt evenly spaced numbers in a random order, so each
    column gets its quota to within one vehicle.
    """
    draws = random.random(len(rows))
    chosen = np.zeros(len(rows), dtype=np.intp)
    for row in np.flatnonzero(np.bincount(rows)):
        members = np.flatnonzero(rows == row)
        points = draws[members]
        if exact:
            points = (np.argsort(points) + random.random()) / len(members)
        columns = np.flatnonzero(weights[row])
        bounds = np.cumsum(weights[row, columns])
        chosen[members] = columns[np.searchsorted(bounds[:-1], points * bounds[-1], side="right")]
    return chosen
