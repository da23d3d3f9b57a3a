"""Decoding a chunk of frames. Each frame holds only what has changed since the one before."""

import enum
import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from replay import encoding
from replay.encoding import (
    DELAY,
    FLAGS,
    GONE,
    MOVED,
    MOVEMENT,
    PACE,
    PER_ACCELERATION,
    PER_FOOT,
    PER_SPEED,
    PER_TURN,
    REASON,
    TURNED,
)


class Flag(enum.IntFlag):
    LEFT_SIGNAL = encoding.LEFT_SIGNAL
    RIGHT_SIGNAL = encoding.RIGHT_SIGNAL
    BRAKING = encoding.BRAKING
    CRASHED = encoding.CRASHED
    BLOCKED_BY_CRASH = encoding.BLOCKED_BY_CRASH
    LIGHT_BAR = encoding.LIGHT_BAR
    HEEDS_EMERGENCY = encoding.HEEDS_EMERGENCY
    HEEDS_MESSAGE = encoding.HEEDS_MESSAGE


class Unit(NamedTuple):
    """The centre of a rigid unit in ft, and its heading in radians counter-clockwise from east."""

    x: float
    y: float
    heading: float


class Vehicle(NamedTuple):
    number: int
    vehicle_class: int
    movement: int
    """Both are indices into lists of the scene."""
    units: tuple[Unit, ...]
    speed: float
    acceleration: float
    flags: Flag
    reason: int
    """An index into the scene's `reasons`, in whose words `about` replaces "{}"."""
    about: int
    delay: int
    """Whole seconds lost so far."""


class _Numbers:
    """Reads whole numbers of seven bits a byte, the lowest first."""

    def __init__(self, data: bytes) -> None:
        self.byte = iter(data).__next__

    def unsigned(self) -> int:
        value = self.byte()
        if value < 128:
            return value
        value -= 128
        for shift in range(7, 56, 7):
            byte = self.byte()
            value |= (byte & 127) << shift
            if byte < 128:
                return value
        raise ValueError("a number has no end")

    def signed(self) -> int:
        value = self.unsigned()
        return ~(value >> 1) if value & 1 else value >> 1


class _Running:
    """A vehicle's values so far, in the file's whole numbers."""

    def __init__(self, number: int, vehicle_class: int, units: int) -> None:
        self.places = [[0, 0, 0, 0] for _ in range(units)]
        """x, y, and how far each changed in the last frame."""
        self.headings = [0] * units
        self.speed = self.acceleration = 0
        self.seen = False
        self.vehicle = Vehicle(number, vehicle_class, 0, (), 0.0, 0.0, Flag(0), 0, 0, 0)

    def update(self, mask: int, numbers: _Numbers) -> None:
        for place in self.places:
            if mask & MOVED:
                place[2] += numbers.signed()
                place[3] += numbers.signed()
                place[0] += place[2]
                place[1] += place[3]
            if not (mask & MOVED and self.seen):
                place[2] = place[3] = 0
        if self.seen and not mask:
            return
        self.seen = True
        if mask & TURNED:
            self.headings = [(old + numbers.signed()) % PER_TURN for old in self.headings]
        if mask & PACE:
            self.speed += numbers.signed()
            self.acceleration += numbers.signed()
        old = self.vehicle
        flags = Flag(numbers.unsigned()) if mask & FLAGS else old.flags
        why = (numbers.unsigned(), numbers.unsigned()) if mask & REASON else (old.reason, old.about)
        self.vehicle = Vehicle(
            old.number,
            old.vehicle_class,
            numbers.unsigned() if mask & MOVEMENT else old.movement,
            tuple(
                Unit(place[0] / PER_FOOT, place[1] / PER_FOOT, heading * math.tau / PER_TURN)
                for place, heading in zip(self.places, self.headings, strict=True)
            ),
            self.speed / PER_SPEED,
            self.acceleration / PER_ACCELERATION,
            flags,
            *why,
            old.delay + (numbers.signed() if mask & DELAY else 0),
        )


def decode(data: bytes, count: int, unit_counts: Sequence[int]) -> Iterator[tuple[Vehicle, ...]]:
    """The vehicles of each frame, given how many units each class has.

    Raises ValueError if the data makes no sense.
    """
    numbers = _Numbers(data)
    present: list[_Running] = []
    try:
        for _ in range(count):
            staying = []
            for running in present:
                if not (mask := numbers.byte()) & GONE:
                    running.update(mask, numbers)
                    staying.append(running)
            for _ in range(numbers.unsigned()):
                number, vehicle_class = numbers.unsigned(), numbers.unsigned()
                staying.append(_Running(number, vehicle_class, unit_counts[vehicle_class]))
                staying[-1].update(numbers.byte(), numbers)
            present = staying
            yield tuple(running.vehicle for running in present)
    except (StopIteration, IndexError):
        raise ValueError("the frames end too soon, or name an unknown class") from None
